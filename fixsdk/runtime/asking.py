"""Asks the venue how orders stand, outside the session if its adapter can, and otherwise inside."""

from collections.abc import Sequence

from ..adapter.inquiry import Inquiry
from ..adapter.venue import Venue
from ..errors import FixsdkError
from ..journal import records
from ..orders import Order
from ..settings.settings import Settings
from ..wire.message import Message
from .lasting import Lasting
from .outside import Outside


def look_up(
    venue: Venue, settings: Settings, lasting: Lasting, outside: Outside, orders: Sequence[Order], timeout: float
) -> list[records.Entry] | None:
    """What is to be journalled; None if the session must be asked. It may take seconds, so no lock may be held."""
    books = lasting.books
    inquiry = Inquiry(
        orders=orders, books=books.orders, since=books.since, settings=settings, clock=outside.clock, timeout=timeout
    )
    if (reports := outside.look_up(venue, inquiry)) is None:
        return None
    return [(records.LOOKED_UP, 0, venue.examine(report)[0].encode("latin-1")) for report in reports]


def status_requests(venue: Venue, lasting: Lasting, orders: Sequence[Order]) -> Sequence[Message]:
    asked = [order for order in orders if order.belief.unaccounted or not order.is_done]
    if (requests := venue.dialect.status_requests(asked, lasting.changes.new_id)) is None:
        raise FixsdkError(f"{venue.name} has no message that asks about an order, so it cannot be reconciled")
    return requests
