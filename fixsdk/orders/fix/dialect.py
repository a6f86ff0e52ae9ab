"""Orders as standard FIX has them. A venue overrides the places where it differs."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from functools import partial
from typing import Any, ClassVar

from attrs import evolve

from ...errors import FixsdkError
from ...wire.declare import Catalog
from ...wire.layout import layout_of
from ...wire.message import Message, origin_of
from ..dialect import OrderDialect
from ..events import AMENDS, EventKind, OrderEvent, OrderStatus, Quantity, Request, RequestKind
from ..instruments import Naming
from ..machine.volume import minus, plus
from ..order import Order
from ..tracker import Orders
from . import trade_reports
from .changes import derived, sources_of, stated_terms, value_of
from .fees import fees_of
from .naming import naming_of
from .requests import (
    Holders,
    has_inner_orders,
    inherited,
    kind_of,
    only_cancels,
    orders_in,
    quotes_in,
)
from .tags import Facts, facts
from .tags import describe as describe
from .tags import read as read
from .tags import reader as reader

E, S = EventKind, OrderStatus
# Python 3.11 is slow to look up a member of an enum, and every order or report needs these.
_NEW, _FILL, _ACCEPTED, _RESTATED = RequestKind.NEW, E.FILL, E.ACCEPTED, E.RESTATED
_EXEC_TYPES = {
    "0": E.ACCEPTED,
    **dict.fromkeys("12F", E.FILL),
    "G": E.CORRECTED,
    "H": E.BUST,
    "3": E.DONE_FOR_DAY,
    "4": E.CANCELLED,
    "5": E.REPLACED,
    "8": E.REJECTED,
    "9": E.SUSPENDED,
    "C": E.EXPIRED,
    "D": E.RESTATED,
    "L": E.TRIGGERED,
    # Pending, stopped, calculated, and trades that are moving through clearing: none is a new fill.
    **dict.fromkeys("6AE7BJKM", E.STATUS),
}
_STATUSES = {
    **dict.fromkeys("0157D", S.NEW),
    "2": S.FILLED,
    **dict.fromkeys("3B", S.DONE_FOR_DAY),
    "4": S.CANCELLED,
    "6": S.PENDING_CANCEL,
    "8": S.REJECTED,
    "9": S.SUSPENDED,
    "A": S.PENDING_NEW,
    "C": S.EXPIRED,
    "E": S.PENDING_REPLACE,
}
_ENDING_STATUSES = {"3": E.DONE_FOR_DAY, "4": E.CANCELLED, "8": E.REJECTED, "C": E.EXPIRED}
_BY_TRANSACTION = {"1": E.BUST, "2": E.CORRECTED}
_BUYS = dict.fromkeys("13BD", True) | dict.fromkeys("2456CEH", False)
_NO_ID = frozenset({"0", "NONE", "None", "none", "N/A", "[N/A]"})
_STATUS_REPORT, _DUPLICATE_ORDER, _UNKNOWN_ORDER, _LEG, _REFUSED, _CANCEL_ORDERS = "3", "6", "1", "2", "0", "3"
_STOPPED = "7"
_CANCEL_BY_VALUE = frozenset({"CA", trade_reports.REPORT})
_ANSWER_TRADE_REPORTS = frozenset({"j", trade_reports.REPORT, trade_reports.ACK})
_REQUEST_TAGS = (11, 41, 37, 38, 152, 44, 54, 40, 59, 99, 432, 126)
_REQUEST = Facts(*_REQUEST_TAGS)
_EXECUTION = Facts(11, 41, 37, 17, 20, 150, 39, 32, 31, 14, 151, 442)
_TERMS = Facts(38, 44, 54, 40, 59, 99, 432, 126, 6, 152)
_COSTS = Facts(60, 12, 136, 2639)
_FILLS = Facts(1362)


class FixOrders(OrderDialect):
    """Orders as standard FIX has them."""

    id_field, qty_field = "cl_ord_id", "order_qty"
    reopens_filled_orders = True
    overnight: tuple[str, ...] = ("1", "6")
    """The times in force that outlive the day."""
    session_tag: int | None = None
    """Where a drop copy names the session that entered the order, if in the header."""
    not_copied: tuple[int, ...] = (37, 58, 60)
    """Tags that a cancel or replace does not take over from the order."""
    unpriced_types: ClassVar[tuple[str, ...]] = ("1", "3", "5", "J", "K")
    """The values of OrdType that have no limit price."""
    types_without_a_stop: ClassVar[tuple[str, ...]] = ("1", "2")
    """The values of OrdType that have no stop price."""
    mass_cancel_report_comes_last: ClassVar[bool] = False
    """Whether the mass cancel report follows each order's own, so that an order still open then was not cancelled."""
    trade_reports_work: ClassVar[bool] = False
    """Whether the sides of a trade report wait to trade like orders. If not, the report's acknowledgement ends them."""
    _has_standard_keys = False

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        own = type(self)
        self._has_standard_keys = (own.instrument, own.instrument_of) == (FixOrders.instrument, FixOrders.instrument_of)

    def instrument(self, message: Any) -> Hashable:
        """Such as `ACME`, `ES 202703` or `ES 20270319 5000C`. An adapter that overrides it has no other names."""
        return naming.names[0] if (naming := naming_of(message)) else None

    # What we send.

    def target_path(self, message: Any) -> str:
        return "orig_cl_ord_id"

    def id_path(self, message: Any, index: int) -> str:
        paths = [path for path, holders in orders_in(message) if inherited(holders, 11)[0]]
        return paths[index] + self.id_field if index < len(paths) else self.id_field

    def is_cancel(self, message: Message) -> bool:
        if message.MSG_TYPE in _CANCEL_BY_VALUE:
            return facts(message, 1373)[0] == _CANCEL_ORDERS or trade_reports.cancels_a_report(message)
        return only_cancels(type(message))

    def is_resend(self, message: Message) -> bool:
        return origin_of(message).carries_header and message.header.poss_resend

    def requests(self, message: Any) -> Sequence[Request]:
        kind = kind_of(type(message))
        if kind and message.MSG_TYPE == trade_reports.REPORT and not self.trade_reports_work:
            sides = () if trade_reports.changes_a_report(message) else self._reported(message)
            return [side for side in sides if side.id]
        if kind and not has_inner_orders(type(message)):
            request = self.request(kind, (message,))
            return [request] if request.id else []
        requests = [self.request(kind, holders) for _, holders in orders_in(message)] if kind else []
        return [request for request in requests if request.id]

    def _reported(self, message: Any) -> list[Request]:
        sides = (self.request(_NEW, holders) for _, holders in orders_in(message))
        return [evolve(side, is_report=True, overnight=False) for side in sides]

    def request(self, kind: RequestKind, holders: Holders) -> Request:
        """What one message or entry asks for. Its id is empty if it has none."""
        found = _REQUEST[type(holders[0])](holders[0]) if len(holders) == 1 else inherited(holders, *_REQUEST_TAGS)
        id, target, order_id, qty, cash, price, side, order_type, validity, stop, date, time = found
        if len(holders) > 1 or side is None:
            leg_side, leg_qty, leg_price, last_qty, last_px = inherited(holders, 624, 687, 566, 32, 31)
            side, qty = side or leg_side, next((each for each in (leg_qty, qty, last_qty) if each is not None), None)
            price = next((each for each in (leg_price, price, last_px) if each is not None), None)
        at_market = order_type in self.unpriced_types
        naming = self._naming(holders) if self._has_standard_keys else None
        request = Request(
            kind,
            id if isinstance(id, str) else "",
            None if kind is _NEW else target,
            qty,
            None if at_market else price,
            naming.names[0] if naming else self.instrument_of(holders),
            _BUYS.get(side, False),
            validity in self.overnight,
        )
        # Set one by one, since passing these as keywords would double the cost of the call.
        request.cash, request.at_market, request.has_side = cash, at_market, side in _BUYS
        request.order_type, request.validity, request.stop_price = order_type, validity, stop
        request.expires, request.target_order_id = date or time, order_id
        request.is_resend, request.naming = self.is_resend(holders[-1]), naming
        return request

    def instrument_of(self, holders: Holders) -> Hashable:
        """The instrument of an entry, or of the message around it."""
        if len(holders) == 1:
            return self.instrument(holders[0])
        naming = next((each for each in holders if any(facts(each, 55, 48))), None)
        return next(filter(None, facts(holders[0], 602, 600)), None) if naming is None else self.instrument(naming)

    @staticmethod
    def _naming(holders: Holders) -> Naming | None:
        return naming_of(holders[0]) or next(filter(None, map(naming_of, holders[1:])), None)

    def untracked(self, message: Any) -> Sequence[Request]:
        kind = kind_of(type(message))
        if kind and message.MSG_TYPE == trade_reports.REPORT and not self.trade_reports_work:
            sides = () if self.is_cancel(message) else self._reported(message)
            if trade_reports.changes_a_report(message):
                return [evolve(side, kind=RequestKind.REPLACE, target=side.id) for side in sides]
            return [side for side in sides if not side.id]
        if kind is None and message.MSG_TYPE in ("S", "i"):
            return [each for holders in quotes_in(message) for each in self._quoted(holders)]
        if kind is None or kind is RequestKind.CANCEL:
            return ()
        return [self.request(kind, holders) for _, holders in orders_in(message) if not inherited(holders, 11)[0]]

    def _quoted(self, holders: Holders) -> list[Request]:
        bid, offer, bid_size, offer_size = facts(holders[0], 132, 133, 134, 135)
        instrument, sides = self.instrument_of(holders), ((True, bid_size, bid), (False, offer_size, offer))
        naming = self._naming(holders) if self._has_standard_keys else None
        return [
            Request(RequestKind.NEW, "", None, size, price, instrument, buys, naming=naming)
            for buys, size, price in sides
            if size or (size is None and price is not None)
        ]

    def other_ids(self, message: Any) -> Sequence[tuple[str, str]]:
        # Any other request that has a ClOrdID names an order by it.
        is_mass_action = not kind_of(type(message)) and (only_cancels(type(message)) or message.MSG_TYPE == "CA")
        id = read(message, 11)[0] if is_mass_action else None
        return ((self.id_field, id),) if isinstance(id, str) else ()

    def mass_cancel_scope(self, message: Any) -> tuple[str, Callable[[Order], bool]] | None:
        if message.MSG_TYPE != "q":
            return None
        id, scope, side = facts(message, 11, 530, 54)
        instrument = self.instrument(message) if scope == "1" else None
        naming = naming_of(message) if instrument is not None and self._has_standard_keys else None

        def covers(order: Order) -> bool:
            is_named = scope == "7" or (instrument is not None and order.instrument == instrument)
            if naming and not is_named and (its := naming_of(order.request)):
                is_named = not (set(naming.names).isdisjoint(its.names) or naming.differs_from(its))
            return is_named and _BUYS.get(side, order.buys) == order.buys and not trade_reports.is_trade_report(order)

        return (id, covers) if id else None

    # What the venue says.

    def events(self, message: Any, orders: Orders) -> Sequence[OrderEvent]:
        if message.MSG_TYPE in ("r", "j") and (answers := self._mass_cancel_answers(message, orders)):
            return answers
        is_about_reports = message.MSG_TYPE in _ANSWER_TRADE_REPORTS and not self.trade_reports_work
        if is_about_reports and (answers := trade_reports.answers(message, orders)):
            return answers
        event = self.event(message, orders)
        if event is None:
            return ()
        (fills,) = _FILLS[type(message)](message)
        return _each_fill(event, fills) if type(fills) is tuple and fills and event.kind not in AMENDS else (event,)

    def _mass_cancel_answers(self, message: Message, orders: Orders) -> list[OrderEvent]:
        id, referred_to, response, affected = facts(message, 11, 379, 531, 533)
        id, refused = id or referred_to, message.MSG_TYPE == "j" or response == _REFUSED
        if id not in orders.other_ids or not (refused or affected == 0 or self.mass_cancel_report_comes_last):
            return []
        reason = describe(*read(message, 532, 380, 58)) if refused else "the mass cancel did not cover it"
        # An order that it has passed over is one that the venue does not have.
        answer = partial(OrderEvent, message=message, reason=reason, order_unknown=not refused)
        return [
            answer(E.CANCEL_REJECTED, id, order.id, order.order_id)
            for order in orders.live()
            if any(request.id == id for request in order.pending)
        ]

    def event(self, message: Any, orders: Orders) -> OrderEvent | None:
        if message.MSG_TYPE == "8":
            return self.report(message, orders)
        if message.MSG_TYPE == "9":
            return self.cancel_reject(message)
        if message.MSG_TYPE == "j":
            id, msg_type = facts(message, 379, 372)
            refused = self._catalog.get(msg_type or "")
            if id in orders and (msg_type is None or (refused and (kind := kind_of(refused)))):
                is_cancel = msg_type is not None and kind is RequestKind.CANCEL
                event = OrderEvent(E.CANCEL_REJECTED if is_cancel else E.REJECTED, id, request_only=True)
                event.message, event.reason = message, self.refusal(message)
                return event
        return None

    def cancel_reject(self, message: Any) -> OrderEvent:
        """What an OrderCancelReject says."""
        id, orig_id, order_id, status, response_to, code = facts(message, 11, 41, 37, 39, 434, 102)
        reason, text, more = read(message, 102, 58, 1328)
        return OrderEvent(
            E.REPLACE_REJECTED if response_to == "2" else E.CANCEL_REJECTED,
            id,
            orig_id,
            message=message,
            reason=describe(reason, more or text),
            order_unknown=code == _UNKNOWN_ORDER or (code is None and order_id in _NO_ID),
            status=_STATUSES.get(status),
        )

    def refusal(self, message: Any) -> str:
        return describe(*read(message, 373, 380, 58))

    def report(self, message: Any, orders: Orders) -> OrderEvent | None:
        """What an ExecutionReport says; None if it is not about an order of ours."""
        id, orig_id, order_id, exec_id, transaction, exec_type, status, last_qty, last_px, cum, leaves, part = (
            _EXECUTION[type(message)](message)
        )
        total, price, side, order_type, validity, stop, date, time, average, cash = _TERMS[type(message)](message)
        is_status = transaction == _STATUS_REPORT or exec_type == "I"
        if is_status:
            kind = _ENDING_STATUSES.get(status, E.STATUS)
        else:
            # A code that we do not know must not hide a fill.
            guess = _FILL if last_qty else _ENDING_STATUSES.get(status, E.STATUS)
            kind = _BY_TRANSACTION.get(transaction) or _EXEC_TYPES.get(exec_type or status, guess)
            if exec_type is None and last_qty and kind not in AMENDS and status != _STOPPED:
                # FIX 4.0 has no ExecType. A report of another kind may repeat the last fill, and then CumQty stands.
                kind = _FILL if cum is None or cum > getattr(orders.get(id), "filled_qty", 0) else kind
        if status == _STOPPED and kind is E.FILL and cum == getattr(orders.get(id), "filled_qty", 0):
            # LastQty and LastPx are a guarantee, and nothing has traded yet.
            kind = E.STATUS
        naming = naming_of(message) if self._has_standard_keys else None
        event = OrderEvent(
            kind,
            id,
            orig_id,
            None if order_id in _NO_ID else order_id,
            None if exec_id in _NO_ID else exec_id,
            last_qty,
            last_px,
            cum,
            leaves,
            total,
            None if order_type in self.unpriced_types and not price else price,
            orders.instruments.key_for(naming) if naming else self.instrument(message),
            _BUYS.get(side, False),
            message,
            validity in self.overnight,
        )
        event.status, event.has_side, event.avg_price = _STATUSES.get(status or exec_type), side in _BUYS, average
        event.order_type, event.validity, event.stop_price = order_type, validity, stop or None
        event.expires, event.is_snapshot = date or time, is_status or kind is _RESTATED
        event.naming, event.cash = naming, cash
        if last_qty or kind is _FILL:
            event.venue_time, commission, others, commissions = _COSTS[type(message)](message)
            if commission is not None or others or commissions:
                event.fees = fees_of(message, event)
        if origin_of(message).carries_header:
            header = message.header
            event.may_be_repeat = header.poss_resend
            event.session = header.get(self.session_tag or 0)
        if kind is not _FILL and kind is not _ACCEPTED:
            self._explain(event, message, orders, is_status)
        return None if part == _LEG and not self.is_in_that_leg(orders.find(event), event) else event

    def _explain(self, event: OrderEvent, message: Message, orders: Orders, is_status: bool) -> None:
        (event.busted_exec_id, code), (reason, text, more) = facts(message, 19, 103), read(message, 103, 58, 1328)
        event.reason = describe(reason, more or text) if event.kind is E.REJECTED else more
        if event.kind is E.REJECTED:
            # The rejection of a duplicate has the status of the order that had the id first.
            is_duplicate = code == _DUPLICATE_ORDER or event.status not in (None, S.REJECTED)
            event.request_only, event.order_unknown = is_duplicate and event.id in orders, is_status
            event.cum_qty = event.cum_qty if event.status is not S.REJECTED else None
            event.is_snapshot = False

    def is_in_that_leg(self, order: Order | None, event: OrderEvent) -> bool:
        """A strategy's own report carries its fill, so a leg's counts only for an order in that very instrument."""
        if order is None or (order.instrument, order.buys) != (event.instrument, event.buys):
            return False
        request = order.request
        return {request.MSG_TYPE, *facts(request, 167, 442)}.isdisjoint(("AB", "MLEG", "3"))

    # Changing an order.

    def can_cancel(self, order: Order) -> bool:
        # To take a trade back is not what `cancel_all` is asked for.
        return not trade_reports.is_trade_report(order)

    def cancel(self, order: Order, id: str) -> Message:
        if trade_reports.is_trade_report(order):
            return trade_reports.cancel_of(order, id)
        # FIX 4.0 requires CxlType, to say that all that remains is meant.
        whole = {125: "F"} if getattr(layout_of(self._class("F")).by_tag.get(125), "required", False) else {}
        return self.derive("F", order, {11: id, 41: order.next_target, **whole, **self._size("F", order, order.qty)})

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        if trade_reports.is_trade_report(order):
            raise FixsdkError("a trade report is replaced by sending one that names it in TradeReportRefID")
        msg_type = "AC" if order.request.MSG_TYPE == "AB" and self._catalog.get("AC") else "G"
        sources, names = sources_of(order), layout_of(self._class(msg_type)).by_tag
        given = stated_terms(order, sources)
        order_type = given.get(40) or value_of(40, sources)
        order_type = str(changes.get(names[40].name, order_type) if 40 in names else order_type)
        if order_type in self.unpriced_types:
            given[44] = None
        if order_type in self.types_without_a_stop:
            given[99] = None
        if 59 in names and names[59].name in changes and changes[names[59].name] != "6":
            given |= {432: None, 126: None}
        given |= {11: id, 41: order.next_target, **self._size(msg_type, order, qty)}
        if 152 in names and changes.get(names[152].name) is not None:
            given[38] = None
        return self.derive(msg_type, order, given | ({} if price is None else {44: price}), **changes)

    def status_requests(self, orders: Sequence[Order], new_id: Callable[[], str]) -> Sequence[Message] | None:
        mass, single = (cls if cls and cls.DIRECTION != "in" else None for cls in map(self._catalog.get, ("AF", "H")))
        # A request for one order is answered even if that has ended, which a mass status is not.
        if single:
            return [self.derive("H", order, {11: order.id, 37: order.order_id}) for order in orders]
        return [derived(mass, (), {584: new_id(), 585: "7"}, (), {})] if mass else None

    def _size(self, msg_type: str, order: Order, qty: Quantity) -> dict[int, Any]:
        """A message gives a quantity or a cash amount, never both."""
        has_room = 152 in layout_of(self._class(msg_type)).by_tag
        by_cash = has_room and value_of(152, sources_of(order)) is not None and not order.adopted
        return {38: None} if by_cash and qty in (order.qty, order.intended_qty) else {38: qty or None, 152: None}

    def _class(self, msg_type: str) -> Any:
        if (cls := self._catalog.get(msg_type)) is None:
            raise FixsdkError(f"{self._catalog.title} has no message of type {msg_type}")
        return cls

    def derive(self, msg_type: str, order: Order, given: dict[int, Any], /, **changes: Any) -> Message:
        """A message with the `given` tags, and the order's own value for each other tag that it has."""
        cls = self._class(msg_type)
        by_tag = layout_of(cls).by_tag
        has_no_id_of_ours = 41 not in by_tag or order.id == order.order_id
        if 37 in by_tag and (by_tag[37].required or has_no_id_of_ours):
            given = {37: order.order_id, **given}
        return derived(cls, sources_of(order), given, self.not_copied, changes)


def _each_fill(report: OrderEvent, entries: Sequence[Any]) -> list[OrderEvent]:
    """One event for each entry of NoFills, with its own CumQty and LeavesQty; then the report, unless it is a fill."""
    events = [] if report.kind is E.FILL else [evolve(report, last_qty=None, last_px=None)]
    cum, leaves, status = report.cum_qty, report.leaves_qty, report.status if report.kind is E.FILL else None
    for place, entry in reversed(list(enumerate(entries))):
        exec_id, price, qty = facts(entry, 1363, 1364, 1365)
        exec_id = exec_id or (report.exec_id and (f"{report.exec_id}/{place}" if place else report.exec_id))
        fill = evolve(report, kind=E.FILL, exec_id=exec_id, last_qty=qty, last_px=price, avg_price=None)
        # The report's fees are for all its fills, and count once.
        fill.fees = report.fees if place == len(entries) - 1 else ()
        events.append(evolve(fill, cum_qty=cum, leaves_qty=leaves, status=status, is_snapshot=False))
        cum, status = None if cum is None else minus(cum, qty or 0), None
        leaves = None if leaves is None else plus(leaves, qty or 0)
    if report.kind in (E.CANCELLED, E.EXPIRED, E.DONE_FOR_DAY):
        events[1:] = [evolve(event, leaves_qty=None) for event in events[1:]]
    return events[::-1]
