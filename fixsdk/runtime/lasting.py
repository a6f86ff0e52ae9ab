"""What a client keeps from one `start` to the next."""

import itertools
from collections import deque

from ..adapter.venue import Venue
from ..errors import printable
from ..market.subscriptions import Subscriptions
from ..orders.risk.halt import Halt
from ..orders.risk.references import ReferencePrices
from ..settings.settings import Settings
from .bookkeeping.books import Books
from .callbacks.watchers import Watchers
from .outbound.changes import Changes
from .outbound.throttle import Throttle
from .status import Counts


class Lasting:
    def __init__(self, venue: Venue, settings: Settings) -> None:
        self.name = _session_name(venue, settings)
        self.books = Books(venue)
        """Each start reads them anew from the state folder, into the same `Orders`."""
        self.halt = Halt(settings.risk_limits.halt if settings.risk_limits else None)
        self.references = settings.risk_limits.references if settings.risk_limits else ReferencePrices()
        self.subscriptions: Subscriptions | None = None
        """From the first `subscribe` on."""
        self.request_numbers = itertools.count(1)
        self.changes = Changes(venue, settings, self.books.orders)
        self.throttle, self.counts, self.watchers = Throttle(settings), Counts(), Watchers()
        self.numbers_by_hand: deque[tuple[int | None, int | None]] = deque()
        """The next number in and the next out, from each call of `set_sequence_numbers` since the last logon."""


def _session_name(venue: Venue, settings: Settings) -> str:
    ids = (settings.sender_comp_id, settings.target_comp_id)
    name = "->".join(filter(None, ids)) if venue.catalog.is_fix else venue.identity(settings)
    return printable("/".join(filter(None, (name, settings.header.get(57), settings.session_qualifier))))
