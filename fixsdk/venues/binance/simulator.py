"""Binance's answers. Every session belongs to one account, and other people's orders are the test's liquidity."""

from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from decimal import Decimal
from typing import Any, ClassVar
from uuid import uuid4

from fixsdk import Message, Violation
from fixsdk.adapter import Inquiry
from fixsdk.orders import EventKind, RequestKind
from fixsdk.testing import BookOrder, Exchange, FixDialect, News, Participant, Refusal, Tags, Terms

from . import messages as m
from .feed import BinanceFeed
from .forms import Order, subscription
from .looking_up import look_up
from .rest import Allowance, Rest
from .simulator_lists import OrderLists
from .simulator_rest import RestApi, serving
from .simulator_sessions import Sessions
from .venue import Venue

E = EventKind
SAMPLE_SYMBOL = "BTCUSDT"
_NEW_ORDER_REJECTED, _CANCEL_REJECTED, _AMEND_REJECTED, _BAD_MESSAGE, _BAD_SYMBOL = -2010, -2011, -2038, -1013, -1121


class Answers(FixDialect):
    SERVES_TLS = True
    FEED = BinanceFeed
    REFUSES_LOGON_WITH = m.Reject.MSG_TYPE
    SESSION_IN_USE: ClassVar[Tags] = {58: "another session of the account has this SenderCompID"}
    SECOND_LOGON: ClassVar[Tags] = {25016: -1176, 58: "this session is logged on already"}
    LOGOUT_ANSWER: ClassVar[Tags] = {58: "Logout acknowledgment."}

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        assert isinstance(exchange.venue, Venue)
        self._venue, self._lists = exchange.venue, OrderLists(exchange)
        self._sessions = Sessions(exchange, self._venue._key)
        self._rest, self._allowance = RestApi(exchange, self._sessions.is_signed), Allowance()
        self._rest_url: str | None = None

    # The session.

    def trust(self, public_key: bytes, api_key: str | None) -> None:
        self._sessions.trust(public_key, api_key)

    def venue_for_tcp(self) -> Venue:
        # A copy, so that the user's added and waived rules come along.
        keyed = copy(self._venue)
        keyed._key, keyed.rest_url, keyed._allowance = self._sessions.keys.own, self._rest_url, self._allowance
        return keyed

    def look_up(self, inquiry: Inquiry) -> Sequence[Message]:
        return look_up(Rest(self._rest.fetch, self._sessions.keys.own.sign, inquiry, self._allowance), inquiry)

    @contextmanager
    def serve_rest(self, host: str, lock: AbstractContextManager[object]) -> Iterator[str]:
        with serving(self._rest, host, lock) as url:
            self._rest_url = url
            yield url

    def check_logon(self, logon: m.Logon) -> tuple[bool, Tags]:
        if refusal := self._sessions.fault_of(logon):
            return False, {45: logon.header.msg_seq_num, 372: logon.MSG_TYPE} | refusal
        self.exchange.participant(logon.header[49]).drop_copy = bool(logon.drop_copy_flag)
        return True, {141: None, 25037: uuid4()}

    def screen(self, who: Participant, message: Message) -> Sequence[Message]:
        if fault := self._sessions.admit(who, message):
            return self._turned_away(message, fault)
        # Here, because a drop copy may ask this and nothing else.
        if isinstance(message, m.LimitQuery):
            return [m.LimitResponse(req_id=message.req_id, limits=(self._sessions.usage(who),))]
        return ()

    def _turned_away(self, message: Message, fault: Tags) -> Sequence[Message]:
        return self.make("3", {45: message.header.msg_seq_num, 372: message.MSG_TYPE} | fault)

    def audience(self, owner: Participant) -> Sequence[Participant]:
        return self._sessions.hearing_reports()

    def announce_maintenance(self, seconds: float) -> None:
        self._sessions.announce_maintenance(seconds)

    def time_passed(self) -> None:
        self._sessions.count_down()

    def logged_off(self, who: Participant) -> None:
        self._sessions.forget(who)

    # Samples.

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> Message:
        return m.NewOrderSingle(
            cl_ord_id=id,
            symbol=SAMPLE_SYMBOL,
            side=m.Side.BUY if buys else m.Side.SELL,
            order_qty=Decimal(qty),
            ord_type=m.OrdType.MARKET if price is None else m.OrdType.LIMIT,
            price=price,
            time_in_force=None if price is None else m.TimeInForce.GTC,
        )

    def sample_subscriptions(self) -> Sequence[Message]:
        return subscription("BOOK", SAMPLE_SYMBOL, depth=5), subscription("TRADES", SAMPLE_SYMBOL)

    # Reports.

    def terms(self, original: Order, latest: Order) -> Terms:
        lacking = {
            "pegged orders": original.peg_price_type,
            "trailing stops": original.trigger_trailing_delta_bips,
            "orders without a quantity": original.order_qty is None,
            "icebergs": original.max_floor,
            "self-trade prevention": original.self_trade_prevention_mode not in (None, m.SelfTradePreventionMode.NONE),
            "smart order routing": getattr(original, "sor", None),
        }
        return Terms(
            immediate=original.time_in_force in (m.TimeInForce.IOC, m.TimeInForce.FOK),
            min_qty=(original.order_qty or 0) if original.time_in_force == m.TimeInForce.FOK else 0,
            post_only=original.exec_inst is not None,
            stop=original.trigger_price,
            stop_on_rise=original.trigger_price_direction == m.TriggerPriceDirection.UP,
            unmodelled=next((what for what, is_needed in lacking.items() if is_needed), None),
        )

    def report_tags(self, news: News) -> Tags:
        order, execution = news.order, news.execution
        if news.kind is E.BUST:
            raise ValueError("Binance has no way to bust a fill")
        if news.kind is E.REJECTED:
            return super().report_tags(news) | {17: None, 37: None, 103: None, 32: 0, 25016: _NEW_ORDER_REJECTED}
        self._rest.note(news)
        home = self._lists.home_of(order)
        is_waiting = home is not None and order in home.waiting
        tags = super().report_tags(news) | {37: order.number, 32: execution.qty if execution else 0}
        tags |= {17: str(tags[17]).lstrip("E0"), 66: home and str(home.number), 58: None}
        tags[25017] = sum((each.qty * each.price for each in order.executions), Decimal(0))
        tags[636] = not is_waiting and (order.terms.stop is None or order.triggered)
        if execution:
            tags |= {1003: str(execution.id), 1057: execution.aggressor}
        elif news.kind is E.TRIGGERED:
            tags[150] = m.ExecType.NEW
        elif news.kind is E.CANCELLED and not (news.request_id or news.reason):
            tags |= {150: m.ExecType.EXPIRED, 39: m.OrdStatus.EXPIRED}
        elif news.kind is E.ACCEPTED and is_waiting:
            tags[39] = m.OrdStatus.PENDING_NEW
        return tags

    def refusal(
        self, who: Participant, message: Message, why: Refusal, text: str, code: int | None
    ) -> Sequence[Message]:
        if why in (Refusal.UNKNOWN_ORDER, Refusal.TOO_LATE):
            text = "Unknown order sent."
        elif why is Refusal.DUPLICATE:
            text = "Duplicate order sent."
        match message:
            case m.NewOrderSingle():
                return self._rejected(who, message, text)
            case m.OrderCancelRequest():
                return self.make("9", {434: "1", 25016: _CANCEL_REJECTED, 58: text}, message)
            case m.OrderCancelRequestAndNewOrderSingle():
                tags = {11: message.cancel_cl_ord_id or message.cl_ord_id, 434: "1", 25016: _CANCEL_REJECTED, 58: text}
                return [*self.make("9", tags, message), *self._rejected(who, message, "the cancel failed")]
            case m.OrderAmendKeepPriorityRequest():
                return self.make("XAR", {38: message.order_qty or 0, 25016: _AMEND_REJECTED, 58: text}, message)
            case m.OrderMassCancelRequest():
                return self.make("r", {531: "0", 532: "99", 25016: _CANCEL_REJECTED, 58: text}, message)
            case m.NewOrderList():
                tags = {429: "2", 431: "7", 1386: "99", 25016: _NEW_ORDER_REJECTED, 58: text}
                return self.make("N", tags, message)
            case m.MarketDataRequest():
                return self.make("Y", {25016: _BAD_MESSAGE, 58: text}, message)
        return self.malformed(message, text, None)

    def malformed(self, message: Message, text: str, violation: Violation | None) -> Sequence[Message]:
        return self.make("3", {25016: _BAD_MESSAGE}, *super().malformed(message, text, violation))

    def _made(self, who: Participant, message: Order) -> BookOrder:
        order = self.exchange.make_order(who, message, self._venue.dialect.request(RequestKind.NEW, (message,)))
        order.terms = self.terms(message, message)
        return order

    def _rejected(self, who: Participant, message: Order, text: str) -> Sequence[Message]:
        (order := self._made(who, message)).open_qty = 0
        return self.report(News(E.REJECTED, order, reason=text))

    # Requests.

    def handle(self, who: Participant, message: Message) -> bool:
        exchange = self.exchange
        match message:
            case m.NewOrderSingle():
                self._enter(who, message)
            case m.OrderCancelRequest():
                self._cancel(who, message, message.cl_ord_id)
            case m.OrderCancelRequestAndNewOrderSingle():
                self._cancel_and_enter(who, message)
            case m.OrderAmendKeepPriorityRequest():
                self._amend(who, message)
            case m.OrderMassCancelRequest():
                orders = [order for order in self._live_orders() if order.instrument == message.symbol]
                for order in orders:
                    exchange.end(order, E.CANCELLED, message.cl_ord_id)
                exchange.send(who, self.make("r", {531: "1", 533: len(orders)}, message))
            case m.NewOrderList():
                self._enter_list(who, message)
            case m.InstrumentListRequest():
                self._list_instruments(who, message)
            case _:
                return super().handle(who, message)
        return True

    def _live_orders(self) -> list[BookOrder]:
        """Those of the account, whichever session placed them."""
        orders = (order for who in self.exchange.participants.values() for order in who.live_orders())
        return sorted(orders, key=lambda order: order.number)

    def _named(self, request: Message) -> BookOrder | None:
        """The live order that every id of the request names."""

        def is_named(order: BookOrder) -> bool:
            home = self._lists.home_of(order)
            own: dict[str, object]
            own = {"orig_cl_ord_id": order.id, "order_id": order.number, "symbol": order.instrument}
            own |= {"list_id": home and str(home.number), "orig_cl_list_id": home and home.message.cl_list_id}
            return all(getattr(request, field, None) in (None, value) for field, value in own.items())

        return next(filter(is_named, self._live_orders()), None)

    def _is_in_use(self, id: str) -> bool:
        return any(order.id == id for order in self._live_orders())

    def _enter(self, who: Participant, message: Any) -> None:
        if self._is_in_use(message.cl_ord_id):
            self.exchange.refuse(who, message, Refusal.DUPLICATE, "")
        else:
            # An id is free again once its order has ended.
            who.used_ids.discard(message.cl_ord_id)
            self.exchange.take(who, message, self._venue.dialect.requests(message)[0])

    def _obstacle(self, request: Any) -> tuple[Refusal, str] | None:
        order = self._named(request)
        if order is None:
            return Refusal.UNKNOWN_ORDER, ""
        holds = m.CancelRestrictions.ONLY_PARTIALLY_FILLED if order.executions else m.CancelRestrictions.ONLY_NEW
        if request.cancel_restrictions not in (None, holds):
            return Refusal.INVALID, "the order is not in the state that the cancel is restricted to"
        return None

    def _cancel(self, who: Participant, request: Any, id: str) -> bool:
        if obstacle := self._obstacle(request):
            self.exchange.refuse(who, request, *obstacle)
            return False
        order = self._named(request)
        assert order is not None
        for each in home.orders if (home := self._lists.home_of(order)) else [order]:
            if each.open_qty:
                self.exchange.end(each, E.CANCELLED, id)
        return True

    def _cancel_and_enter(self, who: Participant, request: m.OrderCancelRequestAndNewOrderSingle) -> None:
        exchange, obstacle = self.exchange, self._obstacle(request)
        if lacking := self.terms(request, request).unmodelled:
            # Before the cancel, so that a gap in the simulator does not cost the test its order.
            exchange.refuse(who, request, Refusal.UNMODELLED, f"the simulator does not model {lacking}")
            return
        if obstacle and request.mode == m.OrderCancelRequestAndNewOrderSingleMode.ALLOW_FAILURE:
            exchange.send(who, self.refusal(who, request, *obstacle, None)[:1])
        elif not self._cancel(who, request, request.cancel_cl_ord_id or uuid4().hex):
            return
        self._enter(who, *self.make("D", {}, request))

    def _amend(self, who: Participant, request: m.OrderAmendKeepPriorityRequest) -> None:
        order, qty = self._named(request), request.order_qty or 0
        if order is None:
            self.exchange.refuse(who, request, Refusal.UNKNOWN_ORDER, "")
        elif not order.filled_qty < qty < order.qty:
            self.exchange.refuse(who, request, Refusal.INVALID, "the quantity must fall, and leave something open")
        elif request.cl_ord_id != order.id and self._is_in_use(request.cl_ord_id):
            self.exchange.refuse(who, request, Refusal.DUPLICATE, "")
        else:
            news = News(E.REPLACED, order, previous_id=order.id)
            order.id, order.qty, order.open_qty = request.cl_ord_id, qty, qty - order.filled_qty
            (order.owner or who).orders[order.id] = order
            self.exchange.report(news)
            self._lists.amended(order)

    def _list_instruments(self, who: Participant, request: m.InstrumentListRequest) -> None:
        tick, step = Decimal("0.01"), Decimal("0.00001")
        sample = m.Instrument(
            symbol=SAMPLE_SYMBOL, currency="USDT", min_trade_vol=step, min_qty_increment=step, min_price_increment=tick
        )
        known = {SAMPLE_SYMBOL: sample, **self._venue.instruments}
        if wanted := tuple(each for symbol, each in known.items() if request.symbol in (None, symbol)):
            self.exchange.send(who, [m.InstrumentList(instrument_req_id=request.instrument_req_id, instruments=wanted)])
        else:
            self.exchange.send(who, self._turned_away(request, {25016: _BAD_SYMBOL, 58: "the symbol is not known"}))

    def _enter_list(self, who: Participant, message: m.NewOrderList) -> None:
        orders, ids = [self._made(who, order) for order in message.orders], {o.cl_ord_id for o in message.orders}
        lacking = "OPO lists" if message.opo else next(filter(None, (o.terms.unmodelled for o in orders)), None)
        if lacking:
            self.exchange.refuse(who, message, Refusal.UNMODELLED, f"the simulator does not model {lacking}")
        elif len(ids) < len(orders) or any(map(self._is_in_use, ids)) or self._lists.has(message.cl_list_id):
            self.exchange.refuse(who, message, Refusal.DUPLICATE, "")
        else:
            self._lists.enter(who, message, orders)

    # The market.

    def settled(self) -> None:
        self._lists.follow()
        super().settled()
