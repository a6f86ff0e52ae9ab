"""The live order that users hold."""

from collections.abc import Callable, Hashable
from decimal import Context, Decimal
from typing import Any, NamedTuple

from .events import Quantity, Request, RequestKind
from .states import FINISHED, OrderStatus

EXACT = Context(prec=50)
"""Our own, so that an application's decimal context cannot round our sums."""
_AVERAGE = Context(prec=28)
_UNANSWERED = (OrderStatus.PENDING_NEW, OrderStatus.PENDING_CANCEL, OrderStatus.PENDING_REPLACE, OrderStatus.UNKNOWN)


class Fill(NamedTuple):
    exec_id: str | None
    qty: Quantity
    price: Decimal | None


class OrderState(NamedTuple):
    """An order at one moment."""

    status: OrderStatus
    qty: Quantity
    filled_qty: Quantity
    open_qty: Quantity
    price: Decimal | None
    priced_qty: Quantity = 0
    notional: Decimal = Decimal(0)

    @property
    def avg_price(self) -> Decimal | None:
        return _AVERAGE.divide(self.notional, self.priced_qty) if self.priced_qty else None


class Order:
    """One order through all its replaces. Any thread may read it; `state` gives figures that belong together."""

    __slots__ = (
        "_busted_qty",
        "_decode",
        "_earlier_qty",
        "_fill_qty",
        "_fills",
        "_latest_wire",
        "_phase",
        "_remaining",
        "_seen",
        "_wire",
        "adopted",
        "buys",
        "ids",
        "instrument",
        "order_id",
        "overnight",
        "pending",
        "reject_reason",
        "state",
        "triggered",
    )

    def __init__(self, request: Request, decode: Callable[[bytes], Any], adopted: bool = False) -> None:
        self.ids: tuple[str, ...] = (request.id,)
        """Our ids that the venue has accepted, oldest first."""
        self.order_id: str | None = None
        """The venue's latest id."""
        self.instrument: Hashable = request.instrument
        self.buys = request.buys
        self.overnight = request.overnight
        self.adopted = adopted
        """True if we learnt of it from a report, as on a drop copy."""
        self.triggered = False
        self.reject_reason: str | None = None
        """Why the order, or else its latest cancel or replace, was rejected."""
        self.pending: tuple[Request, ...] = () if adopted else (request,)
        """Requests that the venue has not answered."""
        qty = request.qty or 0
        self.state = OrderState(OrderStatus.PENDING_NEW, qty, 0, qty, request.price)

        self._decode = decode
        # Bytes weigh less than messages, and the garbage collector never walks them.
        self._wire = self._latest_wire = request.wire
        self._phase = OrderStatus.PENDING_NEW
        self._remaining: Quantity = qty
        self._fills: list[Fill] | None = None
        self._fill_qty: Quantity = 0
        self._earlier_qty: Quantity = 0
        self._busted_qty: Quantity = 0
        self._seen: dict[Hashable, None] | None = None

    def __repr__(self) -> str:
        state = self.state
        return f"<Order {self.id!r} {state.status.name} filled={state.filled_qty} open={state.open_qty}>"

    @property
    def id(self) -> str:
        """The ClOrdID or token that the order goes by now."""
        return self.ids[-1]

    @property
    def next_target(self) -> str:
        """The id that a further change must name: that of a replace on its way, if there is one."""
        replaces = [r.id for r in self.pending if r.kind is RequestKind.REPLACE and not r.lost]
        return replaces[-1] if replaces else self.id

    @property
    def intended_qty(self) -> Quantity:
        """The total that the order will have if a replace on its way is accepted."""
        for request in reversed(self.pending):
            if request.kind is RequestKind.REPLACE and not request.lost and request.qty is not None:
                return request.qty + (self.filled_qty if request.qty_is_remainder else 0)
        return self.qty

    @property
    def status(self) -> OrderStatus:
        return self.state.status

    @property
    def qty(self) -> Quantity:
        return self.state.qty

    @property
    def price(self) -> Decimal | None:
        return self.state.price

    @property
    def filled_qty(self) -> Quantity:
        return self.state.filled_qty

    @property
    def open_qty(self) -> Quantity:
        return self.state.open_qty

    @property
    def avg_price(self) -> Decimal | None:
        """Over `fills`; None before the first."""
        return self.state.avg_price

    @property
    def fills(self) -> tuple[Fill, ...]:
        """The fills that stand: a busted one is gone."""
        return tuple(self._fills or ())

    @property
    def is_done(self) -> bool:
        return self.state.status in FINISHED

    @property
    def is_acknowledged(self) -> bool:
        """Whether the venue has answered everything that was asked about it, in whatever way."""
        return self.state.status not in _UNANSWERED

    @property
    def request(self) -> Any:
        """The message that entered the order; for an adopted one, the first report."""
        return self._decode(self._wire)

    @property
    def terms(self) -> Any:
        """The latest replace that was accepted or is on its way, or else `request`."""
        replaces = [r.wire for r in self.pending if r.kind is RequestKind.REPLACE and not r.lost]
        return self._decode(replaces[-1] if replaces else self._latest_wire)
