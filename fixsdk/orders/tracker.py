"""All the orders of one session."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from typing import Any

from .changes import Change
from .events import EventKind, OrderEvent, Quantity, Request, RequestKind
from .order import Order
from .states import FINISHED

Update = tuple[Order, OrderEvent]
_CANNOT_INTRODUCE = (EventKind.CANCEL_REJECTED, EventKind.REPLACE_REJECTED, EventKind.NOT_SENT)


class Orders(Mapping[str, Order]):
    """Finds an order by any ClOrdID or token of its chain; iterating gives each order once, by its first id.

    Any thread may read it. Only the client changes it, and under its own lock.
    """

    def __init__(self, decode: Callable[[bytes], Any]) -> None:
        self.decode = decode
        self._all: list[Order] = []
        self._live: dict[Order, None] = {}
        self._by_id: dict[str, Order] = {}
        self._by_session_id: dict[tuple[str, str], Order] = {}
        self._by_order_id: dict[str, Order] = {}
        self._other_ids: set[str] = set()
        self._positions: dict[Hashable, Quantity] = {}

    def __getitem__(self, id: str) -> Order:
        return self._by_id[id]

    def __iter__(self) -> Iterator[str]:
        return (order.ids[0] for order in self._all[:])

    def __len__(self) -> int:
        return len(self._all)

    def __repr__(self) -> str:
        return f"<Orders: {len(self._live)} live of {len(self._all)}>"

    def all(self) -> list[Order]:
        """Every order, even those of a drop copy whose ids clash."""
        return self._all[:]

    def live(self) -> list[Order]:
        return list(self._live)

    @property
    def live_count(self) -> int:
        return len(self._live)

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        """Bought less sold, by instrument, over the fills that this client has seen."""
        return self._positions.copy()

    def is_used(self, id: str) -> bool:
        return id in self._by_id or id in self._other_ids

    def use_ids(self, ids: Iterable[str]) -> None:
        self._other_ids.update(ids)

    def add(self, order: Order) -> None:
        self._all.append(order)
        self._live[order] = None
        for id in order.ids:
            self._by_id.setdefault(id, order)
        if order.order_id:
            self._by_order_id[order.order_id] = order

    def sent(self, request: Request) -> Order | None:
        if request.kind is RequestKind.NEW:
            # A possible resend repeats an order's id on purpose.
            order = self._by_id.get(request.id)
            if order is None or order.is_done:
                order = self._by_id[request.id] = Order(request, self.decode)
                self._all.append(order)
                self._live[order] = None
            return order
        order = self._by_id.get(request.target or "")
        if order is None:
            self._other_ids.add(request.id)
            return None
        self._by_id.setdefault(request.id, order)
        # Asking again takes the place of a question that was lost.
        kept = (r for r in order.pending if not (r.lost and r.kind is request.kind is RequestKind.CANCEL))
        order.pending = (*kept, request)
        Change(order, OrderEvent(EventKind.STATUS)).publish()
        return order

    def find(self, event: OrderEvent) -> Order | None:
        if event.session is None:
            order = self._by_id.get(event.id or "") or self._by_id.get(event.orig_id or "")
        else:
            by_id = self._by_session_id.get
            order = by_id((event.session, event.id or "")) or by_id((event.session, event.orig_id or ""))
        return order or self._by_order_id.get(event.order_id or "")

    def apply(self, event: OrderEvent) -> Order | None:
        """The order that the event changed, or None if it was a repeat or concerns no order."""
        order = self.find(event) or self._adopt(event)
        if order is None:
            return None
        if order._fills is None and event.instrument is not None:
            # The venue's own name for an instrument is the same on every order; ours need not be.
            order.instrument = event.instrument
        before, ids = order._fill_qty, order.ids
        if not Change(order, event).apply():
            return None
        if traded := order._fill_qty - before:
            held = self._positions.get(order.instrument, 0)
            self._positions[order.instrument] = held + traded if order.buys else held - traded
        if event.order_id and event.order_id not in self._by_order_id:
            self._by_order_id[event.order_id] = order
            order.order_id = event.order_id
        if order.ids is not ids:
            self._index(order, event.session)
        if order.state.status in FINISHED:
            self._live.pop(order, None)
        else:
            self._live[order] = None
        return order

    def _index(self, order: Order, session: str | None) -> None:
        self._by_id.setdefault(order.id, order)
        if session is not None:
            self._by_session_id[session, order.id] = order

    def _adopt(self, event: OrderEvent) -> Order | None:
        # The id on a report that answers a cancel or a mass cancel is the request's, not the order's.
        id = event.orig_id or (None if event.id in self._other_ids else event.id) or event.order_id
        if id is None or event.kind in _CANNOT_INTRODUCE or event.request_only:
            return None
        this_fill = (event.last_qty or 0) if event.kind is EventKind.FILL else 0
        earlier = max((event.cum_qty or 0) - this_fill, 0)
        remaining = max((event.total_qty or 0) - earlier, 0)
        if event.leaves_qty is not None:
            remaining = event.leaves_qty + this_fill
        request = Request(
            RequestKind.NEW,
            id,
            qty=event.total_qty or earlier + remaining,
            price=event.price,
            instrument=event.instrument,
            buys=event.buys,
            overnight=event.overnight,
            wire=event.message.raw if event.message else b"",
        )
        order = Order(request, self.decode, adopted=True)
        order._earlier_qty, order._remaining = earlier, remaining
        order.state = order.state._replace(filled_qty=earlier, open_qty=remaining)
        self.add(order)
        self._index(order, event.session)
        return order

    def connection_ended(self, connection: int) -> list[Update]:
        """Mark what was unanswered on this connection or an earlier one."""
        updates = []
        for order in self._live:
            unanswered = [r for r in order.pending if r.connection <= connection and not r.lost]
            for request in unanswered:
                request.lost = True
            if unanswered:
                event = OrderEvent(EventKind.FATE_UNKNOWN, unanswered[-1].id)
                Change(order, event).publish()
                updates.append((order, event))
        return updates

    def end_day(self) -> list[Update]:
        """Expire day orders, which some venues do without a word, and forget all that has ended."""
        updates = []
        for order in self.live():
            if not order.overnight:
                event = OrderEvent(EventKind.EXPIRED, order.id, reason="the trading day has ended")
                Change(order, event).apply()
                del self._live[order]
                updates.append((order, event))
        self.forget(order for order in self._all if order not in self._live)
        for order in self._live:
            # Execution ids may start again tomorrow.
            order._seen = None
        return updates

    def forget(self, orders: Iterable[Order]) -> None:
        """Drop finished orders, and the ids that belong to no order."""
        gone = set(orders)
        self._all = [order for order in self._all if order not in gone]
        self._by_id = {id: order for id, order in self._by_id.items() if order not in gone}
        self._by_session_id = {id: order for id, order in self._by_session_id.items() if order not in gone}
        self._by_order_id = {id: order for id, order in self._by_order_id.items() if order not in gone}
        self._other_ids = set()
