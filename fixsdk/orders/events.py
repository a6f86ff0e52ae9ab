"""What we ask of a venue, and what it answers, in words that all venues share."""

from collections.abc import Hashable
from datetime import date, datetime
from decimal import Decimal
from enum import StrEnum
from typing import NamedTuple

from attrs import define

from ..wire.message import Message
from .instruments import Naming

Quantity = int | Decimal
"""A whole number of shares or lots, or a Decimal where the venue allows fractions."""


class Fee(NamedTuple):
    """One charge on a fill. A rebate is negative."""

    amount: Decimal
    """What is paid; a rebate is negative."""
    currency: str | None
    """None if the report does not say."""
    kind: str | None = None
    """`commission`, or the venue's name for any other fee."""


class RequestKind(StrEnum):
    """What a request asks of the venue."""

    NEW = "new"
    """To enter an order."""
    CANCEL = "cancel"
    """To cancel one."""
    REPLACE = "replace"
    """To change one."""


class EventKind(StrEnum):
    """What has happened to an order."""

    ACCEPTED = "accepted"
    """The venue has taken the order."""
    FILL = "fill"
    """Some or all of it has traded."""
    BUST = "bust"
    """The venue has undone a fill."""
    CORRECTED = "corrected"
    """A fill has a new quantity or price."""
    REPLACED = "replaced"
    """A replace has taken effect."""
    RESTATED = "restated"
    """The venue changed the order, or brought it back on a new day."""
    TRIGGERED = "triggered"
    """A stop has been set off."""
    STATUS = "status"
    """A report that only says how the order stands, such as a pending replace or an answer to a query."""
    REDUCED = "reduced"
    """Some of the open quantity was cancelled."""
    CANCELLED = "cancelled"
    """What remained of it has been cancelled."""
    EXPIRED = "expired"
    """Its time has run out."""
    DONE_FOR_DAY = "done_for_day"
    """It will not trade again today."""
    SUSPENDED = "suspended"
    """The venue keeps it, but will not trade it for now."""
    REJECTED = "rejected"
    """The venue has refused the order."""
    CANCEL_REJECTED = "cancel_rejected"
    """The venue has refused a cancel."""
    REPLACE_REJECTED = "replace_rejected"
    """The venue has refused a replace."""
    NOT_SENT = "not_sent"
    """The venue missed a request, and it was not sent again."""
    FATE_UNKNOWN = "fate_unknown"
    """A request is unanswered, and its connection has ended or its number has been gap-filled."""
    WRITTEN_OFF = "written_off"
    """The application has said that the venue no longer has the order."""


AMENDS = (EventKind.BUST, EventKind.CORRECTED)
"""These events change an earlier fill."""


class OrderStatus(StrEnum):
    """How an order stands."""

    PENDING_NEW = "pending_new"
    """It has been sent, and the venue has not accepted it yet."""
    NEW = "new"
    """It is working, and nothing has traded."""
    PARTIALLY_FILLED = "partially_filled"
    """It is working, and some of it has traded."""
    PENDING_CANCEL = "pending_cancel"
    """A cancel is waiting for its answer."""
    PENDING_REPLACE = "pending_replace"
    """A replace is waiting for its answer."""
    DONE_FOR_DAY = "done_for_day"
    """Not trading any more today. That finishes a day order; the venue keeps any other for the next day."""
    SUSPENDED = "suspended"
    """The venue has the order, but will not trade it for now."""
    UNKNOWN = "unknown"
    """The venue may or may not have had a request about it. The order may be live."""
    FILLED = "filled"
    """All of it has traded."""
    CANCELLED = "cancelled"
    """What had not traded was cancelled."""
    EXPIRED = "expired"
    """Its time ran out."""
    REJECTED = "rejected"
    """The venue refused it."""
    NOT_SENT = "not_sent"
    """The venue cannot have acted on it."""


@define(eq=False)
class Request:
    """One thing that a message asks for. On a replace, None leaves a term as it is."""

    kind: RequestKind
    """A new order, a cancel or a replace."""
    id: str
    """Its ClOrdID or token."""
    target: str | None = None
    """The id of the order to cancel or replace."""
    qty: Quantity | None = None
    """None if it states none."""
    price: Decimal | None = None
    """The limit; None if it states none."""
    instrument: Hashable = None
    """The instrument's key."""
    buys: bool = True
    """True for a purchase."""
    overnight: bool = False
    """Whether the order outlives the trading day."""
    qty_is_remainder: bool = False
    """`qty` is what is to be open, and not the total."""
    wire: bytes = b""
    """The message as it went out."""
    sent_at: float = 0.0
    """When that was, in seconds since 1970."""
    connection: int = 0
    """Tells the connection on which it went from later ones."""
    lost: bool = False
    """Its connection ended before an answer came."""
    cash: Decimal | None = None
    """The size of an order that is given as an amount of money."""
    at_market: bool = False
    """The order has no limit, whatever price it had or names."""
    has_side: bool = True
    """False if the side is neither a purchase nor a sale."""
    order_type: str | None = None
    """OrdType, as on the wire."""
    validity: str | None = None
    """TimeInForce, as on the wire."""
    stop_price: Decimal | None = None
    """The price that triggers a stop order."""
    expires: date | None = None
    """A date, or a datetime."""
    target_order_id: str | None = None
    """The venue's id of the order to change, where `target` is not given."""
    is_resend: bool = False
    """It repeats an order on purpose, under the same id."""
    is_mass: bool = False
    """The cancel stands for a mass cancel that covers this order."""
    reopens: bool = False
    """The replace may put a filled order back to work."""
    day: int = 0
    """The trading day in which it was sent, as `Orders.day` counts them."""
    naming: Naming | None = None
    """All that the message says of its instrument, where that is more than the key."""
    moves: bool = False
    """The replace gives the order another instrument, or turns a purchase into a sale."""
    is_report: bool = False
    """It reports a trade that has been agreed, and may name the ClOrdID of the order behind that."""
    is_guarded: bool = False
    """Its quantity is a remainder, but the venue refuses it if a fill comes first."""
    leaves_out_earlier: bool = False
    """Its quantity counts only what the order has under its latest OrderID."""


@define(eq=False)
class OrderEvent:
    """One thing that happened to an order. A quantity is None where the venue does not say."""

    kind: EventKind
    """What has happened."""
    id: str | None = None
    """The ClOrdID or token in the report."""
    orig_id: str | None = None
    """The id that a cancel or replace named."""
    order_id: str | None = None
    """The venue's own id of the order."""
    exec_id: str | None = None
    """The venue's id of the report or fill."""
    last_qty: Quantity | None = None
    """The quantity of this fill."""
    last_px: Decimal | None = None
    """The price of this fill."""
    cum_qty: Quantity | None = None
    """How much has been filled in all."""
    leaves_qty: Quantity | None = None
    """How much is still open."""
    total_qty: Quantity | None = None
    """The order's whole quantity, if the report gives it."""
    price: Decimal | None = None
    """Its limit, if the report gives one."""
    instrument: Hashable = None
    """The instrument's key, as in `client.positions`."""
    buys: bool = True
    """True for a purchase."""
    message: Message | None = None
    """The message that told of it, if one did."""
    overnight: bool = False
    """Whether the order outlives the trading day."""
    busted_exec_id: str | None = None
    """The fill that a bust or correction is about."""
    reason: str | None = None
    """The venue's words for a rejection or cancellation."""
    session: str | None = None
    """On a drop copy, the session that entered the order; ids are unique only within one."""
    request_only: bool = False
    """A rejection of this one message, such as a duplicate, which leaves an accepted order alone."""
    order_unknown: bool = False
    """The venue says that it has no such order."""
    status: OrderStatus | None = None
    """What the venue says that the order's status is now."""
    has_side: bool = True
    """False if the report does not say whether the order buys or sells."""
    avg_price: Decimal | None = None
    """The venue's average price of the fills so far."""
    order_type: str | None = None
    """OrdType, as on the wire."""
    validity: str | None = None
    """TimeInForce, as on the wire."""
    stop_price: Decimal | None = None
    """The price that triggers a stop order."""
    expires: date | None = None
    """When a good-till-date order ends."""
    is_snapshot: bool = False
    """The report gives the whole order as it stands now, as the answer to a status request does."""
    may_be_repeat: bool = False
    """The venue has marked the report as one that we may have had before."""
    time: float = 0.0
    """When the client received it, in seconds since 1970."""
    discrepancy: str | None = None
    """Why the venue's figures and the fills do not add up. `on_error` gets it as a `Discrepancy`."""
    has_lost_its_stop: bool = False
    """The order was a stop that has been triggered, and is an ordinary order from now on."""
    naming: Naming | None = None
    """All that the report says of its instrument, where that is more than the key."""
    cash: Decimal | None = None
    """The size of an order that is given as an amount of money."""
    venue_time: datetime | None = None
    """When the venue says that a fill happened."""
    fees: tuple[Fee, ...] = ()
    """What the venue has charged for a fill."""
    is_looked_up: bool = False
    """It comes from `Venue.look_up`, and not from the session."""
    trade_id: str | None = None
    """A second id of a fill, which is the same whether the session or `look_up` tells of it."""
    counted_from: Quantity | None = None
    """Not None where the venue counts CumQty and OrderQty for each OrderID, and frees a ClOrdID when its order ends.

    It is what the order is thought to have had filled under earlier OrderIDs, should the books have no record of that.
    """
