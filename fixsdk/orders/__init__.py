"""Order state from a stream of events. No I/O."""

from .dialect import OrderDialect
from .events import EventKind, OrderEvent, Request, RequestKind
from .order import Fill, Order, OrderState
from .states import OrderStatus
from .tracker import Orders

__all__ = [
    "EventKind",
    "Fill",
    "Order",
    "OrderDialect",
    "OrderEvent",
    "OrderState",
    "OrderStatus",
    "Orders",
    "Request",
    "RequestKind",
]
