"""The live order that users hold."""

from collections.abc import Callable, Hashable
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any, NamedTuple, Self

from ..wire.message import Message
from .events import Fee, OrderStatus, Quantity, Request
from .machine.belief import FINISHED, Belief
from .machine.ledger import Execution, Ledger
from .machine.step import entered
from .machine.volume import AVERAGE
from .machine.volume import EXACT as EXACT

_UNANSWERED = (OrderStatus.PENDING_NEW, OrderStatus.PENDING_CANCEL, OrderStatus.PENDING_REPLACE, OrderStatus.UNKNOWN)


class _Fill(NamedTuple):
    exec_id: str | None
    qty: Quantity
    price: Decimal | None


class Costs:
    """What a fill has besides the values that it unpacks to."""

    venue_time: datetime | None = None
    """When the venue says that it happened; None if the report does not say."""
    fees: tuple[Fee, ...] = ()
    """What the venue has charged for it."""

    def with_costs_of(self, execution: Execution) -> Self:
        if execution.venue_time is not None:
            self.venue_time = datetime.fromtimestamp(execution.venue_time, UTC)
        self.fees = tuple(Fee(*fee) for fee in execution.fees)
        return self


class Fill(_Fill, Costs):
    """One trade of an order. It unpacks to `exec_id`, `qty` and `price`."""


class OrderState(NamedTuple):
    """An order at one moment."""

    status: OrderStatus
    """As `Order.status`."""
    qty: Quantity
    """The total."""
    filled_qty: Quantity
    """What has traded."""
    open_qty: Quantity
    """What can still trade."""
    price: Decimal | None
    """The limit."""
    priced_qty: Quantity = 0
    """The part of `filled_qty` whose price is known."""
    notional: Decimal = Decimal(0)
    """Price times quantity, over that part."""

    @property
    def avg_price(self) -> Decimal | None:
        """The average price of that part."""
        return AVERAGE.divide(self.notional, self.priced_qty) if self.priced_qty else None


class Order:
    """One order through all its replaces. Any thread may read it; `state` gives figures that belong together.

    `belief`, `ledger`, `earlier_ids` and `serial` are the tracker's to change.
    """

    __slots__ = ("__weakref__", "_decode", "adopted", "belief", "earlier_ids", "entered_at", "ledger", "serial", "wire")

    def __init__(self, request: Request, decode: Callable[[bytes], Any], adopted: bool = False) -> None:
        self._begin(entered(request, adopted), request.wire, decode, adopted)
        self.entered_at = request.sent_at

    @classmethod
    def in_state(cls, belief: Belief, wire: bytes, decode: Callable[[bytes], Any], adopted: bool) -> Self:
        """An order that is being read back."""
        (order := cls.__new__(cls))._begin(belief, wire, decode, adopted)
        return order

    def _begin(self, belief: Belief, wire: bytes, decode: Callable[[bytes], Any], adopted: bool) -> None:
        self.belief, self.serial, self.entered_at = belief, -1, 0.0
        self.adopted = adopted
        """True if we learnt of it from a report, as on a drop copy."""
        self.wire = wire
        """`request`, as it went out or came in."""
        self.ledger: Ledger | None = None
        self.earlier_ids: dict[str, None] | None = None
        self._decode = decode

    def __repr__(self) -> str:
        state = self.state
        return f"<Order {self.id!r} {state.status.name} filled={state.filled_qty} open={state.open_qty}>"

    def become(self, other: "Order") -> None:
        """Take over the state of the same order as it was replayed from the journal."""
        self.belief, self.ledger, self.earlier_ids = other.belief, other.ledger, other.earlier_ids
        self.serial = other.serial

    @property
    def state(self) -> OrderState:
        """The status and the quantities of one moment."""
        belief = self.belief
        status, terms, volume = belief.status, belief.terms, belief.volume
        left = 0 if status in FINISHED else belief.open or 0
        qty = max(terms.qty or 0, volume.filled) if self.adopted or terms.qty is None else terms.qty
        return OrderState(status, qty, volume.filled, left, terms.price, volume.priced, volume.notional)

    @property
    def id(self) -> str:
        """The ClOrdID or token that the order goes by now."""
        return self.belief.identity.id

    @property
    def first_id(self) -> str:
        """The id under which it was entered."""
        return next(iter(self.earlier_ids)) if self.earlier_ids else self.id

    @property
    def ids(self) -> tuple[str, ...]:
        """Our ids that the venue has accepted, oldest first."""
        id = self.id
        return (*(earlier for earlier in tuple(self.earlier_ids or ()) if earlier != id), id)

    @property
    def order_id(self) -> str | None:
        """The venue's latest id."""
        return self.belief.identity.order_id

    @property
    def instrument(self) -> Hashable:
        """The key of its position."""
        return self.belief.identity.instrument

    @property
    def buys(self) -> bool:
        """True for a purchase, and False for a sale."""
        return self.belief.identity.buys

    @property
    def overnight(self) -> bool:
        """Whether it outlives the trading day."""
        return self.belief.terms.overnight

    @property
    def triggered(self) -> bool:
        """Whether it is a stop that has been set off."""
        return self.belief.terms.triggered

    @property
    def reject_reason(self) -> str | None:
        """Why the order, or else its latest cancel or replace, was rejected."""
        return self.belief.notes.reject_reason

    @property
    def pending(self) -> tuple[Request, ...]:
        """Requests that the venue has not answered."""
        return self.belief.pending

    @property
    def next_target(self) -> str:
        """The id that a further change must name: that of a replace on its way, if there is one."""
        belief = self.belief
        replace = belief.replace_on_its_way
        return belief.notes.cancel_again or (replace.id if replace else belief.identity.id)

    @property
    def intended_qty(self) -> Quantity:
        """The total that the order will have if a replace on its way is accepted."""
        belief = self.belief
        replace = belief.replace_on_its_way
        return (belief.total_after(replace) or 0) if replace else self.qty

    @property
    def status(self) -> OrderStatus:
        """How it stands."""
        return self.belief.status

    @property
    def qty(self) -> Quantity:
        """The total. An order by cash amount has 0 until the venue gives it one."""
        return self.state.qty

    @property
    def price(self) -> Decimal | None:
        """Its limit, or None if it has none."""
        return self.belief.terms.price

    @property
    def filled_qty(self) -> Quantity:
        """How much has traded, less what was busted."""
        return self.belief.volume.filled

    @property
    def open_qty(self) -> Quantity:
        """How much can still trade."""
        return self.state.open_qty

    @property
    def avg_price(self) -> Decimal | None:
        """Over the fills that have a price; None before the first."""
        return self.state.avg_price

    @property
    def fills(self) -> tuple[Fill, ...]:
        """The fills that stand. Quantity that no execution explains comes last, with no id and no price."""
        executions, unexplained = tuple(self.ledger.executions if self.ledger else ()), self.belief.volume.unexplained
        fills = tuple(Fill(*each[:3]).with_costs_of(each) for each in executions if each.stands)
        return (*fills, Fill(None, unexplained, None)) if unexplained else fills

    @property
    def is_done(self) -> bool:
        """Whether it has finished, in whatever way."""
        return self.belief.is_done

    @property
    def is_acknowledged(self) -> bool:
        """Whether the venue has answered everything that was asked about it, in whatever way."""
        belief = self.belief
        return belief.status not in _UNANSWERED and not belief.notes.cancel_again

    @property
    def request(self) -> Message:
        """The message that entered the order; for an adopted one, the first report."""
        message: Message = self._decode(self.wire)
        return message

    @property
    def accepted_terms(self) -> Message:
        """The order, or the latest replace that the venue has accepted."""
        message: Message = self._decode(self.belief.terms.wire)
        return message

    @property
    def terms(self) -> Message:
        """The latest replace that was accepted or is on its way, or else `request`."""
        belief = self.belief
        replace = belief.replace_on_its_way
        message: Message = self._decode(replace.wire if replace else belief.terms.wire)
        return message
