"""What we ask of a venue, and what it answers, in words that all venues share."""

from collections.abc import Hashable
from decimal import Decimal
from enum import StrEnum

from attrs import define

from ..wire.message import Message

Quantity = int | Decimal


class RequestKind(StrEnum):
    NEW = "new"
    CANCEL = "cancel"
    REPLACE = "replace"


class EventKind(StrEnum):
    ACCEPTED = "accepted"
    FILL = "fill"
    BUST = "bust"
    REPLACED = "replaced"
    RESTATED = "restated"
    """The venue changed the order, or brought it back on a new day."""
    TRIGGERED = "triggered"
    STATUS = "status"
    """A report that changes nothing by itself, such as a pending replace or an answer to a query."""
    REDUCED = "reduced"
    """Some of the open quantity was cancelled."""
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    DONE_FOR_DAY = "done_for_day"
    REJECTED = "rejected"
    CANCEL_REJECTED = "cancel_rejected"
    REPLACE_REJECTED = "replace_rejected"
    NOT_SENT = "not_sent"
    """The venue missed a request, and it was not sent again."""
    FATE_UNKNOWN = "fate_unknown"
    """The connection ended with a request unanswered."""


@define(eq=False)
class Request:
    kind: RequestKind
    id: str
    target: str | None = None
    """The id of the order to cancel or replace."""
    qty: Quantity | None = None
    price: Decimal | None = None
    instrument: Hashable = None
    buys: bool = True
    overnight: bool = False
    """Whether the order outlives the trading day."""
    qty_is_remainder: bool = False
    wire: bytes = b""
    sent_at: float = 0.0
    connection: int = 0
    lost: bool = False
    """Its connection ended before an answer came."""


@define(eq=False)
class OrderEvent:
    """One thing that happened to an order. A quantity is None where the venue does not say."""

    kind: EventKind
    id: str | None = None
    orig_id: str | None = None
    order_id: str | None = None
    exec_id: str | None = None
    last_qty: Quantity | None = None
    last_px: Decimal | None = None
    cum_qty: Quantity | None = None
    leaves_qty: Quantity | None = None
    total_qty: Quantity | None = None
    price: Decimal | None = None
    instrument: Hashable = None
    buys: bool = True
    message: Message | None = None
    overnight: bool = False
    busted_exec_id: str | None = None
    reason: str | None = None
    session: str | None = None
    """On a drop copy, the session that entered the order; ids are unique only within one."""
    request_only: bool = False
    """A rejection of this one message, such as a duplicate, which leaves an accepted order alone."""
    order_unknown: bool = False
    """The venue says that it has no such order."""
