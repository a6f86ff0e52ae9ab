"""The errors that order tracking reports."""

from ..errors import FixsdkError, printable
from .events import OrderEvent
from .order import Order


class Discrepancy(FixsdkError):
    """Reported when the venue's figures and the executions that we have seen do not add up."""

    def __init__(self, order: Order, event: OrderEvent) -> None:
        super().__init__(printable(f"order {order.id}: {event.discrepancy}"))
        self.order, self.event = order, event
