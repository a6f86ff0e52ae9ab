"""What each event does to one order's quantities. `states` says what it does to the phase."""

from collections.abc import Callable, Hashable
from decimal import Decimal

from .events import EventKind, OrderEvent, Quantity, Request, RequestKind
from .order import EXACT, Fill, Order, OrderState
from .states import FINISHED, PHASES, OrderStatus, status_of

E = EventKind
_REFUSALS = {RequestKind.CANCEL: E.CANCEL_REJECTED, RequestKind.REPLACE: E.REPLACE_REJECTED}
_ABOUT_A_REQUEST = (E.CANCEL_REJECTED, E.REPLACE_REJECTED, E.FATE_UNKNOWN)


class Change:
    """One event on its way through one order. Readers see nothing until `publish`."""

    __slots__ = ("event", "filled", "notional", "order", "price", "priced", "qty")

    def __init__(self, order: Order, event: OrderEvent) -> None:
        self.order, self.event = order, event
        _, self.qty, self.filled, _, self.price, self.priced, self.notional = order.state

    def apply(self) -> bool:
        """False if the event is a repeat, or is about something that has been overtaken."""
        order, event = self.order, self.event
        if not _HANDLERS.get(event.kind, Change._take_totals)(self):
            return False
        if event.kind not in _ABOUT_A_REQUEST and (event.kind is not E.NOT_SENT or event.id == order.ids[0]):
            order._phase = PHASES[order._phase].get(event.kind, order._phase)
            if order.pending and order.pending[0].kind is RequestKind.NEW:
                order.pending = order.pending[1:]
            if order._phase in FINISHED and order._phase is not OrderStatus.NOT_SENT:
                order.pending = ()
        self.publish()
        return True

    def publish(self) -> None:
        order = self.order
        status = status_of(order._phase, self.qty, self.filled, order._remaining, order.pending)
        open_qty = 0 if status in FINISHED else order._remaining
        order.state = OrderState(status, self.qty, self.filled, open_qty, self.price, self.priced, self.notional)

    def _is_new(self, key: Hashable) -> bool:
        order = self.order
        if order._seen is None:
            order._seen = {}
        elif key in order._seen:
            return False
        order._seen[key] = None
        return True

    def _pending(self, *kinds: RequestKind) -> Request | None:
        return next((r for r in self.order.pending if r.id == self.event.id and r.kind in kinds), None)

    def _raise_filled(self, to: Quantity) -> None:
        if to > self.filled:
            self.order._remaining = max(self.order._remaining - (to - self.filled), 0)
            self.filled = to

    def _take_totals(self) -> bool:
        # Venues differ on whether CumQty drops after a bust, so from then on only our own sum counts.
        if self.event.cum_qty and not self.order._busted_qty:
            self._raise_filled(self.event.cum_qty)
        return True

    def _resize(self, leaves: Quantity | None, total: Quantity | None) -> None:
        order, cum = self.order, self.event.cum_qty
        self._take_totals()
        if leaves is not None:
            filled_since = self.filled - cum if cum is not None and not order._busted_qty else 0
            order._remaining = max(leaves - filled_since, 0)
            self.qty = self.filled + order._remaining if total is None else total
        elif total is not None:
            order._remaining, self.qty = max(total - self.filled, 0), total

    def _accept(self) -> bool:
        order, event = self.order, self.event
        if self._pending(RequestKind.REPLACE) or (order.ids[1:] and event.id == order.id and not event.exec_id):
            event.kind = E.REPLACED
            return self._replace()
        if order.adopted and event.total_qty is not None and self.qty <= self.filled:
            self._resize(None, event.total_qty)
        return self._take_totals() and (order._phase is OrderStatus.PENDING_NEW or self._is_new(event.exec_id))

    def _replace(self) -> bool:
        order, event = self.order, self.event
        if event.id in order.ids[:-1] or not self._is_new((event.id, event.exec_id, event.leaves_qty)):
            return False
        if request := self._pending(RequestKind.REPLACE):
            self._enact(request)
        elif event.kind is E.REPLACED and event.id and event.id != order.id:
            order.ids += (event.id,)
        self._resize(event.leaves_qty, event.total_qty)
        self.price = self.price if event.price is None else event.price
        return True

    def _restate(self) -> bool:
        event = self.event
        if not self._is_new((event.kind, event.exec_id, event.leaves_qty)):
            return False
        self._resize(event.leaves_qty, event.total_qty)
        self.price = self.price if event.price is None else event.price
        return True

    def _enact(self, request: Request) -> None:
        order = self.order
        overtaken = order.pending[: order.pending.index(request) + 1]
        order.ids += tuple(r.id for r in overtaken if r.kind is RequestKind.REPLACE)
        order.pending = tuple(r for r in order.pending if r.kind is RequestKind.CANCEL or r not in overtaken)
        order._latest_wire, order.overnight = request.wire, request.overnight
        self.price = self.price if request.price is None else request.price
        if request.qty is not None:
            self.qty = request.qty + (self.filled if request.qty_is_remainder else 0)
            order._remaining = max(self.qty - self.filled, 0)

    def _fill(self) -> bool:
        order, event = self.order, self.event
        qty, cum, before = event.last_qty, event.cum_qty, self.filled
        if not qty:
            return self._take_totals()
        if event.exec_id is not None:
            if not self._is_new(event.exec_id):
                return False
        elif cum and cum <= order._fill_qty + order._earlier_qty and not order._busted_qty:
            return False
        if order.pending and (request := self._pending(RequestKind.REPLACE)):
            self._enact(request)
        if order._fills is None:
            order._fills = []
        order._fills.append(Fill(event.exec_id, qty, event.last_px))
        self._book(qty, event.last_px)
        if order._busted_qty:
            self._raise_filled(before + qty)
        else:
            self._raise_filled(max(cum, order._fill_qty) if cum else order._fill_qty + order._earlier_qty)
        if event.leaves_qty is not None and self.filled > before and event.id not in order.ids[:-1]:
            order._remaining = min(order._remaining, event.leaves_qty)
        if order.adopted:
            self.qty = max(self.qty, self.filled)
        return True

    def _book(self, qty: Quantity, price: Decimal | None) -> None:
        self.order._fill_qty += qty
        if price is not None:
            self.priced += qty
            self.notional = EXACT.fma(price, qty, self.notional)

    def _bust(self) -> bool:
        order, event = self.order, self.event
        busted = event.busted_exec_id
        if not self._is_new((E.BUST, busted or event.exec_id)):
            return False
        fills = order._fills or []
        same = (f for f in reversed(fills) if (f.exec_id == busted if busted else f.qty == event.last_qty))
        if fill := next(same, None):
            # A new list, so that a reader in another thread never meets one that is being cut.
            order._fills = [other for other in fills if other is not fill]
            self._book(-fill.qty, fill.price)
            event.last_qty, event.last_px, qty = fill.qty, fill.price, fill.qty
        else:
            # The fill is from before our time, or is still to come and must then be ignored.
            self._is_new(busted)
            qty = min(event.last_qty or 0, self.filled - order._fill_qty)
        self.filled -= qty
        order._busted_qty += qty
        if event.leaves_qty is not None:
            order._remaining = event.leaves_qty
        return True

    def _reduce(self) -> bool:
        order, event = self.order, self.event
        if event.id in order.ids[:-1]:
            return False
        if request := self._pending(RequestKind.REPLACE):
            self._enact(request)
        if request := self._pending(RequestKind.CANCEL):
            order.pending = tuple(other for other in order.pending if other is not request)
        removed = min(event.last_qty or 0, order._remaining)
        order._remaining -= removed
        if order._remaining:
            self.qty -= removed
        elif all(other.kind is not RequestKind.REPLACE for other in order.pending):
            event.kind = E.CANCELLED
        return True

    def _trigger(self) -> bool:
        self.order.triggered = True
        return self._take_totals()

    def _end(self) -> bool:
        return self.event.kind in PHASES[self.order._phase] and self._take_totals()

    def _reject(self) -> bool:
        order, event = self.order, self.event
        if self._pending(RequestKind.REPLACE) or (event.id not in order.ids and self._pending(RequestKind.CANCEL)):
            return self._refuse_change()
        accepted = order._phase not in (OrderStatus.PENDING_NEW, OrderStatus.NOT_SENT)
        if accepted and (event.request_only or self.filled or event.id not in (None, order.ids[0]) or order.ids[1:]):
            return False
        if not self._end():
            return False
        order.reject_reason = event.reason
        return True

    def _refuse_change(self) -> bool:
        order, event = self.order, self.event
        request = self._pending(RequestKind.CANCEL) if event.kind is not E.REJECTED else None
        request = request or self._pending(RequestKind.REPLACE, RequestKind.CANCEL)
        request = request or next((r for r in order.pending if r.target and r.target == event.id), None)
        if request is None:
            return order.adopted
        order.pending = tuple(other for other in order.pending if other is not request)
        if event.kind is not E.NOT_SENT:
            event.kind = _REFUSALS[request.kind]
            order.reject_reason = order.reject_reason if order._phase is OrderStatus.REJECTED else event.reason
        if event.order_unknown and order._phase is OrderStatus.PENDING_NEW and order.pending[:1]:
            first = order.pending[0]
            if first.kind is RequestKind.NEW and first.lost:
                order._phase, order.pending = OrderStatus.NOT_SENT, ()
        return True

    def _not_sent(self) -> bool:
        return bool(self._pending(RequestKind.NEW)) or (bool(self._pending(*_REFUSALS)) and self._refuse_change())


_HANDLERS: dict[EventKind, Callable[[Change], bool]] = {
    E.ACCEPTED: Change._accept,
    E.FILL: Change._fill,
    E.BUST: Change._bust,
    E.REPLACED: Change._replace,
    E.RESTATED: Change._restate,
    E.TRIGGERED: Change._trigger,
    E.REDUCED: Change._reduce,
    E.CANCELLED: Change._end,
    E.EXPIRED: Change._end,
    E.DONE_FOR_DAY: Change._end,
    E.REJECTED: Change._reject,
    E.CANCEL_REJECTED: Change._refuse_change,
    E.REPLACE_REJECTED: Change._refuse_change,
    E.NOT_SENT: Change._not_sent,
}
