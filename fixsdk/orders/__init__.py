"""Order state from a stream of events. No I/O."""

from ..wire.message import MakesNoOrder, MakesOrder, MayMakeOrder
from .dialect import OrderDialect
from .errors import Discrepancy
from .events import EventKind, Fee, OrderEvent, OrderStatus, Quantity, Request, RequestKind
from .order import Fill, Order, OrderState
from .request_rules import request_rule
from .tracker import Orders

__all__ = [
    "Discrepancy",
    "EventKind",
    "Fee",
    "Fill",
    "MakesNoOrder",
    "MakesOrder",
    "MayMakeOrder",
    "Order",
    "OrderDialect",
    "OrderEvent",
    "OrderState",
    "OrderStatus",
    "Orders",
    "Quantity",
    "Request",
    "RequestKind",
    "request_rule",
]
