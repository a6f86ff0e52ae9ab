"""The simulator's order lists: what one order of a list does to the others."""

from attrs import asdict, define

from fixsdk.orders import EventKind
from fixsdk.testing import BookOrder, Exchange, News, Participant, Refusal

from . import messages as m

E = EventKind


@define(eq=False)
class LiveList:
    who: Participant
    message: m.NewOrderList
    number: int
    orders: list[BookOrder]
    waiting: list[BookOrder]
    """The pending orders, until the working one is filled."""
    pair: list[BookOrder]
    """The two orders of which one cancels the other, if there are such."""


class OrderLists:
    def __init__(self, exchange: Exchange) -> None:
        self._exchange = exchange
        self._live: list[LiveList] = []

    def home_of(self, order: BookOrder) -> LiveList | None:
        return next((home for home in self._live if order in home.orders), None)

    def has(self, cl_list_id: str) -> bool:
        return any(home.message.cl_list_id == cl_list_id for home in self._live)

    def enter(self, who: Participant, message: m.NewOrderList, orders: list[BookOrder]) -> None:
        exchange = self._exchange
        waiting = orders[1:] if message.contingency_type == m.ContingencyType.ONE_TRIGGERS_THE_OTHER else []
        starting = [order for order in orders if order not in waiting]
        if any(map(self._would_take, starting)):
            exchange.refuse(who, message, Refusal.WOULD_TRADE, "a post-only order would have traded")
            return
        pair = orders[-2:] if len(waiting) != 1 else []
        self._live.append(home := LiveList(who, message, next(exchange.numbers), orders, waiting, pair))
        self._tell(home, m.ListStatusType.EXEC_STARTED)
        for order in orders:
            who.orders[order.id] = order
            exchange.report(News(E.ACCEPTED, order))
        for order in starting:
            exchange.work(order)

    def amended(self, order: BookOrder) -> None:
        if home := self.home_of(order):
            self._tell(home, m.ListStatusType.UPDATED)

    def follow(self) -> None:
        """Until nothing moves, since a released order can trade, and so set off stops and other lists."""
        while any(self._step(home) for home in self._live):
            self._exchange.trigger_stops()

    def _step(self, home: LiveList) -> bool:
        """Take the next step that is due, if there is one."""
        spent = [order for order in home.pair if order.executions or order.triggered or not order.open_qty]
        if home.waiting and not home.orders[0].open_qty:
            self._release(home)
        elif len(spent) == 1:
            self._exchange.end(next(order for order in home.pair if order not in spent), E.EXPIRED)
        elif not any(order.open_qty for order in home.orders):
            self._tell(home, m.ListStatusType.ALL_DONE)
            self._live.remove(home)
        else:
            return False
        return True

    def _release(self, home: LiveList) -> None:
        exchange, working = self._exchange, home.orders[0]
        released, home.waiting = [order for order in home.waiting if order.open_qty], []
        for order in released:
            if working.filled_qty < working.qty or self._would_take(order):
                exchange.end(order, E.EXPIRED)
            else:
                exchange.report(News(E.ACCEPTED, order))
                exchange.work(order)

    def _would_take(self, order: BookOrder) -> bool:
        return order.terms.post_only and any(self._exchange.book.matches(order))

    def _tell(self, home: LiveList, kind: m.ListStatusType) -> None:
        message, is_done = home.message, kind is m.ListStatusType.ALL_DONE
        status = m.ListStatus(
            list_id=str(home.number),
            cl_list_id=message.cl_list_id,
            orig_cl_list_id=message.cl_list_id,
            contingency_type=message.contingency_type,
            list_status_type=kind,
            list_order_status=m.ListOrderStatus.ALL_DONE if is_done else m.ListOrderStatus.EXECUTING,
            transact_time=self._exchange.now(),
            orders=tuple(
                m.ListedOrder(
                    symbol=sent.symbol,
                    order_id=order.number,
                    cl_ord_id=order.id,
                    instructions=tuple(
                        m.ReportedInstruction(**asdict(each, recurse=False)) for each in sent.instructions
                    ),
                )
                for sent, order in zip(message.orders, home.orders, strict=True)
            ),
        )
        for who in self._exchange.dialect.audience(home.who):
            self._exchange.send(who, [status])
