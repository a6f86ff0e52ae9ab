"""What a venue must say about its messages for orders to be tracked."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

from ..wire.message import Message
from .events import OrderEvent, Quantity, Request
from .order import Order
from .tracker import Orders


class OrderDialect(ABC):
    id_field: str
    qty_field: str
    cancels_have_ids = True
    """False where a cancel only repeats the order's own id."""

    @abstractmethod
    def requests(self, message: Any) -> Sequence[Request]:
        """What an outgoing message asks for."""

    @abstractmethod
    def event(self, message: Any, orders: Orders) -> OrderEvent | None:
        """What an incoming message says has happened. Any field of it may be None."""

    @abstractmethod
    def cancel(self, order: Order, id: str) -> Message: ...

    @abstractmethod
    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        """`qty` is the new total; a `price` of None leaves the price as it is."""

    @abstractmethod
    def is_cancel(self, message: Message) -> bool:
        """Cancels pass throttles and the kill switch, and are always resent."""

    def mass_cancel(self, id: str) -> Message | None:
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

    def is_resend(self, message: Message) -> bool:
        """Whether the message repeats an id on purpose, in a way that the venue understands."""
        return False
