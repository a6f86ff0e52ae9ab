"""How Binance's orders differ from standard FIX.

There is no replace message. A smaller quantity is an amendment (XAK). Anything else is a cancel and a new order (XCN),
which Binance counts from zero under a new OrderID. Where `client.replace` has asked for that, the two stay one Order.
"""

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, ClassVar, cast

from attrs import evolve

from fixsdk import Message, ValidationError, Violation
from fixsdk.adapter import FixOrders, describe, read
from fixsdk.orders import EventKind, Order, OrderEvent, Orders, Quantity, Request, RequestKind

from . import messages as m

E = EventKind
CancelAndNew = m.OrderCancelRequestAndNewOrderSingle
Amendment = m.OrderAmendKeepPriorityRequest
_OUTCOME_UNKNOWN = (-1006, -1007)
"""Errors after which the request may have been carried out all the same."""
_TRIGGER_TAGS, _PEG_TAGS = (1100, 1101, 1102, 1107, 1109, 25009), (211, 835, 836, 1094)
_WORKING = (m.OrdStatus.NEW, m.OrdStatus.PARTIALLY_FILLED)


def _refused(rule: str, field: str, text: str) -> ValidationError:
    return ValidationError([Violation(rule=rule, tag=None, field=field, text=text, section="client")])


def cancel_id_for(id: str) -> str:
    """Marks, on the wire and so in the journal, a cancel-and-new that continues its order."""
    return f"R_{id[-34:]}"


def _replace_behind(order: Order | None, cancel_id: str | None) -> Request | None:
    requests = (*order.pending, *order.belief.notes.lapsed) if order else ()
    return next((each for each in requests if each.qty_is_remainder and cancel_id_for(each.id) == cancel_id), None)


def _failure_in(message: Message) -> tuple[int | None, str | None]:
    """The error code and text. A ListStatus may have them in an entry."""
    holders = (message, *(message.orders if isinstance(message, m.ListStatus) else ()))
    found: Iterator[tuple[int | None, str | None]] = (read(holder, 25016, 58) for holder in holders)
    return next(filter(any, found), (None, None))


def _sure_of(order: Order, change: Any) -> Message:
    """After a break, its ClOrdID may have passed to another order of the account, so the OrderID is named too."""
    is_in_doubt = order.belief.notes.out_of_sight and order.order_id and change.orig_cl_ord_id == order.id
    return cast(Message, evolve(change, order_id=int(order.order_id or 0)) if is_in_doubt else change)


def filled_earlier(order: Order) -> Quantity:
    """What the order had traded under OrderIDs that it no longer has. Binance's figures leave that out."""
    if order.belief.notes.parts or not (order.earlier_ids and order.filled_qty) or order.adopted:
        return order.belief.filled_earlier
    # A journal of format 1 or 2 has no record of it.
    size = read(order.accepted_terms, 38)[0]
    return 0 if size is None else max(min(order.qty - size, order.filled_qty), 0)


class BinanceOrders(FixOrders):
    # There is no trading day, so every order outlives it.
    overnight: tuple[Any, ...] = (None, *m.TimeInForce)
    reopens_filled_orders = False
    mass_cancel_report_comes_last = True
    not_copied = (37, 66, 25002, 25015, 25038)
    unpriced_types: ClassVar[tuple[str, ...]] = (m.OrdType.MARKET, m.OrdType.STOP)

    # What we send.

    def requests(self, message: Message) -> Sequence[Request]:
        if isinstance(message, Amendment):
            return [evolve(request, leaves_out_earlier=True) for request in super().requests(message)]
        if not isinstance(message, CancelAndNew):
            return super().requests(message)
        replace = self.request(RequestKind.REPLACE, (message,))
        if message.cancel_cl_ord_id == cancel_id_for(message.cl_ord_id):
            is_guarded = message.cancel_restrictions == m.CancelRestrictions.ONLY_NEW
            replace.qty_is_remainder, replace.is_guarded, replace.at_market = True, is_guarded, message.price is None
            return [replace]
        new = self.request(RequestKind.NEW, (message,))
        if message.cancel_cl_ord_id is None:
            return [new]
        return [new, evolve(replace, kind=RequestKind.CANCEL, id=message.cancel_cl_ord_id, qty=None, price=None)]

    def is_resend(self, message: Message) -> bool:
        # An amendment may keep the order's own id.
        return isinstance(message, Amendment) and message.orig_cl_ord_id in (None, message.cl_ord_id)

    def cancel(self, order: Order, id: str) -> Message:
        return _sure_of(order, super().cancel(order, id))

    def unchanged_qty(self, order: Order) -> Quantity:
        # What self-trade prevention has taken is neither filled nor open.
        return order.qty if order.is_done or order.belief.open is None else order.filled_qty + order.open_qty

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        if order.belief.replace_on_its_way:
            raise _refused("in-flight", "orig_cl_ord_id", "a replace is still in flight; wait for its answer")
        less = self.unchanged_qty(order) - qty
        if less > 0 and price in (None, order.price) and not changes and qty >= order.filled_qty:
            size = order.qty - filled_earlier(order) - less
            symbol = str(order.instrument)
            return _sure_of(
                order, Amendment(cl_ord_id=id, orig_cl_ord_id=order.id, symbol=symbol, order_qty=Decimal(size))
            )
        if isinstance(order.request, m.NewOrderList) or read(order.request, 66)[0]:
            raise _refused(
                "list-member", "orig_cl_ord_id", "is in a list, which a cancel would end; it can only shrink"
            )
        if read(order.request, 25032)[0]:
            raise _refused("smart-routed", "orig_cl_ord_id", "is smart-routed, which a new order here cannot be")
        if qty <= order.filled_qty:
            raise _refused("quantity-filled", "order_qty", f"must be above the {order.filled_qty} already filled")
        is_untouched = order.filled_qty == filled_earlier(order)
        given = {
            11: id,
            41: order.id,
            25034: cancel_id_for(id),
            25033: m.OrderCancelRequestAndNewOrderSingleMode.STOP_ON_FAILURE,
            # Otherwise a fill that crosses this request would come on top of the new quantity.
            25002: m.CancelRestrictions.ONLY_NEW if is_untouched else None,
            38: qty - order.filled_qty,
            152: None,
        }
        order_type = changes.get("ord_type", order.belief.terms.order_type)
        if order.triggered and "ord_type" not in changes:
            # With its trigger, it would be a new stop.
            given |= dict.fromkeys(_TRIGGER_TAGS)
            order_type = given[40] = m.OrdType.LIMIT if order_type == m.OrdType.STOP_LIMIT else order_type
        given |= self._fitted(order, order_type, price, qty - order.filled_qty, changes)
        return _sure_of(order, self.derive("XCN", order, given, **changes))

    def _fitted(
        self, order: Order, order_type: str | None, price: Decimal | None, qty: Quantity, changes: dict[str, Any]
    ) -> dict[int, Any]:
        """Leaves out what Binance would refuse in the new order, by which time it has cancelled the old one."""
        limit, visible, maker, validity = read(order.terms, 44, 111, 18, 59)
        # A report of a pegged order may give the price that the peg has set.
        is_pegged = order.belief.terms.order_type == m.OrdType.PEGGED
        tags: dict[int, Any] = {44: price if price is not None else (limit or None) if is_pegged else order.price}
        if order_type in self.unpriced_types:
            tags |= {44: price, **dict.fromkeys((18, 59, 111))}
        elif changes.get("exec_inst", maker):
            tags[59] = None
        elif validity is None:
            tags[59] = m.TimeInForce.GTC
        if not 0 < (visible or 0) < qty:
            tags[111] = None
        if order_type in (m.OrdType.MARKET, m.OrdType.LIMIT):
            tags |= dict.fromkeys(_TRIGGER_TAGS)
        if is_pegged and order_type != m.OrdType.PEGGED:
            tags |= dict.fromkeys(_PEG_TAGS)
        return tags

    # What Binance says.

    def events(self, message: Message, orders: Orders) -> Sequence[OrderEvent]:
        if isinstance(message, m.ListStatus):
            events = self._list_rejected(message, orders)
        elif isinstance(message, m.OrderCancelReject | m.OrderAmendReject):
            events = [self._change_rejected(message, orders)]
        else:
            events = list(super().events(message, orders))
        if _failure_in(message)[0] in _OUTCOME_UNKNOWN:
            return [OrderEvent(E.FATE_UNKNOWN, each.id, each.orig_id, reason=self.refusal(message)) for each in events]
        return events

    def refusal(self, message: Message) -> str:
        return describe(*read(message, 373), *_failure_in(message))

    def kind_of_refusal(self, message: Message) -> EventKind:
        return E.FATE_UNKNOWN if read(message, 25016)[0] in _OUTCOME_UNKNOWN else E.REJECTED

    def _list_rejected(self, status: m.ListStatus, orders: Orders) -> list[OrderEvent]:
        waiting = (order for order in orders.live() if order.order_id is None)
        return [
            OrderEvent(E.REJECTED, order.id, message=status, reason=self.refusal(status))
            for order in (waiting if status.list_order_status == m.ListOrderStatus.REJECT else ())
            if read(order.request, 25014)[0] == status.cl_list_id is not None
        ]

    def _change_rejected(self, reject: m.OrderCancelReject | m.OrderAmendReject, orders: Orders) -> OrderEvent:
        replace = _replace_behind(orders.get(reject.orig_cl_ord_id or ""), reject.cl_ord_id)
        return OrderEvent(
            E.REPLACE_REJECTED if replace or isinstance(reject, m.OrderAmendReject) else E.CANCEL_REJECTED,
            replace.id if replace else reject.cl_ord_id,
            reject.orig_cl_ord_id,
            message=reject,
            reason=self.refusal(reject),
            # One code stands for this and for a cancel restriction that did not hold.
            order_unknown=(reject.text or "").startswith("Unknown order"),
        )

    def report(self, message: m.ExecutionReport, orders: Orders) -> OrderEvent | None:
        event = super().report(message, orders)
        if event is None:
            return None
        # Both kinds of id start from 0.
        event.order_id = None if message.order_id is None or message.order_id < 0 else str(message.order_id)
        event.exec_id, event.counted_from = message.exec_id, 0
        if event.kind is E.FILL and message.cum_qty:
            # No fill is ever undone here, so this names it over FIX and REST alike, be it a trade or an allocation.
            event.trade_id = f"{event.order_id}/{message.cum_qty.normalize():f}"
        if event.kind is E.EXPIRED and message.expiry_reason:
            event.reason = describe(message.expiry_reason)
        if event.kind is E.REJECTED:
            event.reason = self.refusal(message)
        elif event.kind is E.EXPIRED and message.ord_status in _WORKING:
            # Self-trade prevention has taken only a part.
            event.kind = E.RESTATED
        elif event.kind is E.CANCELLED and (named := orders.get(event.orig_id or "")):
            # One cancel ends every order of a list, and each report has its id.
            event.id = event.id if orders.get(event.id or "", named) is named else named.id
        if order := orders.find(event):
            self._place_in_its_chain(event, message, order)
        elif message.trigger_type and message.working_indicator and event.kind in (E.ACCEPTED, E.STATUS):
            event.kind = E.TRIGGERED
        return event

    def _place_in_its_chain(self, event: OrderEvent, message: m.ExecutionReport, order: Order) -> None:
        event.counted_from = filled_earlier(order)
        requests = (*order.pending, *order.belief.notes.lapsed)
        if event.kind is E.REJECTED and any(each.qty_is_remainder and each.id == event.id for each in requests):
            event.kind, event.status, event.cum_qty, event.total_qty = E.REPLACE_REJECTED, None, None, None
        elif event.kind is E.CANCELLED and _replace_behind(order, event.id):
            event.kind, event.id, event.last_qty = E.REDUCED, order.id, order.open_qty
            event.status = event.leaves_qty = None
        elif message.trigger_type and message.working_indicator and event.order_id == order.order_id:
            is_news = event.kind is E.ACCEPTED or (event.kind is E.STATUS and not order.triggered)
            event.kind = E.TRIGGERED if is_news else event.kind
