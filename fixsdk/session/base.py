"""What Client and AsyncClient offer alike, because it never waits."""

from collections.abc import Hashable
from decimal import Decimal

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..errors import FixsdkError
from ..orders import Order, Orders, Quantity
from ..runtime.locking import uninterrupted
from ..runtime.status import Status
from ..settings.settings import Settings
from .arguments import Until
from .core import Core


class BaseClient:
    venue: Venue
    """The one that it was given."""
    settings: Settings
    """Those that it was given, with the venue's defaults."""

    def __init__(self, core: Core) -> None:
        self._core, self.venue, self.settings = core, core.venue, core.settings

    def __repr__(self) -> str:
        state = "logged on" if self.is_logged_on else "not logged on"
        return f"<{type(self).__name__} of {self.venue.name}, {state}>"

    @property
    def is_logged_on(self) -> bool:
        """Whether `send` can be called now."""
        return (runtime := self._core.runtime) is not None and runtime.is_logged_on

    @property
    def is_running(self) -> bool:
        """Whether it has been started and not stopped, be it logged on or not."""
        return self._core.is_running

    @property
    def is_in_memory(self) -> bool:
        """Whether it is joined straight to a simulator."""
        return (runtime := self._core.runtime) is not None and runtime.outside.is_in_memory

    @property
    def status(self) -> Status:
        """One moment of the connection. It never waits."""
        return self._core.status

    @property
    def orders(self) -> Orders:
        """Read from the journal by `start`, and live from then on."""
        return self._core.orders

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        """What was bought less what was sold, by instrument, over all the days in the state folder."""
        return self.orders.positions

    @property
    def venue_state(self) -> VenueState:
        """What the venue's adapter remembers besides orders."""
        return self._core.venue_state

    @property
    def kill_switch(self) -> bool:
        """While True, only cancels go out."""
        return self._core.halt.kill_switch

    @kill_switch.setter
    def kill_switch(self, on: bool) -> None:
        self._core.halt.turn_kill_switch(on)

    def set_sequence_numbers(self, *, next_out: int | None = None, next_in: int | None = None) -> None:
        """Set the next number to send, the next to expect, or both, for the next logon."""
        for number in (next_out, next_in):
            if number is not None and (type(number) is not int or not 0 < number < 10**18):
                raise ValueError(f"a sequence number is a whole number from 1, not {number!r}")
        if self.is_logged_on:
            raise FixsdkError("sequence numbers cannot be set while logged on; stop the client first")
        self._core.set_numbers(next_in, next_out)

    def set_position(self, instrument: Hashable, qty: Quantity) -> None:
        """State a position that was learnt elsewhere. It is journalled, and later fills are added to it."""
        self._core.set_position(instrument, qty)

    def set_reference_price(self, instrument: Hashable, price: Decimal | int | None) -> None:
        """Give the price from which `max_price_deviation` is measured, or take it away with None."""
        self._core.references.set(instrument, price)

    def new_id(self) -> str:
        """A ClOrdID or token that fits the venue's dictionary and has not been used, or the next of `make_id`."""
        return uninterrupted(self._core.changes.new_id)

    def has_reached(self, order: Order, until: Until) -> bool:
        """Whether `wait` would return now. Raises NotConnected if it never could."""
        return self._core.has_reached(order, until)


def core_of(client: BaseClient) -> Core:
    return client._core
