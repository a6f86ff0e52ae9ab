"""What a venue must say about its messages for orders to be tracked."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from datetime import datetime
from decimal import Decimal
from typing import Any

from ..wire.message import Message
from .events import EventKind, OrderEvent, Quantity, Request
from .order import Order
from .tracker import Orders


class OrderDialect(ABC):
    """Turns a venue's messages into requests and events, and builds its cancels and replaces."""

    id_field: str
    """The name of the field with a request's id, for violations."""
    qty_field: str
    """The same for its quantity."""
    cancels_have_ids = True
    """False where a cancel only repeats the order's own id."""
    reopens_filled_orders = False
    """Whether a replace may raise the quantity of an order that is filled."""

    @abstractmethod
    def requests(self, message: Any) -> Sequence[Request]:
        """What an outgoing message asks for."""

    @abstractmethod
    def event(self, message: Any, orders: Orders) -> OrderEvent | None:
        """What an incoming message says has happened. Any field of it may be None."""

    def events(self, message: Any, orders: Orders) -> Sequence[OrderEvent]:
        """Override this where one message can hold several."""
        event = self.event(message, orders)
        return (event,) if event else ()

    def time_of(self, fill: OrderEvent) -> datetime | None:
        """The venue's time of a fill whose message has no date. `fill.time` is when it arrived."""
        return None

    def untracked(self, message: Any) -> Sequence[Request]:
        """What the message could trade without having an id to track it by. The risk limits hold it too."""
        return ()

    def can_cancel(self, order: Order) -> bool:
        """False for an order that the venue has no way to cancel, which `cancel_all` then passes over."""
        return True

    def unchanged_qty(self, order: Order) -> Quantity:
        """The total for a replace that is not meant to change the quantity."""
        return order.intended_qty

    @abstractmethod
    def cancel(self, order: Order, id: str) -> Message:
        """The message that cancels an order, under this fresh id."""

    @abstractmethod
    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        """`qty` is the new total; a `price` of None leaves the price as it is."""

    @abstractmethod
    def is_cancel(self, message: Message) -> bool:
        """Cancels pass throttles and the kill switch, and are always resent."""

    def status_requests(self, orders: Sequence[Order], new_id: Callable[[], str]) -> Sequence[Message] | None:
        """The messages that make the venue report on these orders; None if it has none."""
        return None

    def mass_cancel(self, id: str) -> Message | None:
        """The message that cancels every order of the session; None if the venue has none."""
        return None

    def mass_cancel_scope(self, message: Any) -> tuple[str, Callable[[Order], bool]] | None:
        """For a mass cancel: its id, and a test for the orders that it is known to cover."""
        return None

    def other_ids(self, message: Any) -> Sequence[tuple[str, str]]:
        """Field and id for each ClOrdID that the message spends without making an order."""
        return ()

    def id_path(self, message: Any, index: int) -> str:
        """The field that holds the id of the message's request number `index`."""
        return self.id_field

    @abstractmethod
    def target_path(self, message: Any) -> str:
        """The field that names the order to cancel or replace."""

    def refusal(self, message: Any) -> str:
        """The reason in a reject that names a message by its sequence number."""
        return ""

    def kind_of_refusal(self, message: Any) -> EventKind:
        """FATE_UNKNOWN for such a reject after which the request may have been carried out all the same."""
        return EventKind.REJECTED

    def is_resend(self, message: Message) -> bool:
        """Whether the message repeats an id on purpose, in a way that the venue understands."""
        return False
