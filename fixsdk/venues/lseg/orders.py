"""How SOLA's orders differ from standard FIX."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from typing import Any, cast

from attrs import evolve

from fixsdk import Message
from fixsdk.adapter import Entry, FixOrders, Holders, facts
from fixsdk.orders import EventKind, Order, OrderEvent, Orders, Quantity, Request, RequestKind
from fixsdk.rules import ValidationError, Violation

from . import messages as m

_ELIMINATED = frozenset(status for status in m.OrdStatus if status.name.startswith("ELIMINATED"))
_PROPOSAL_NEWS = {"0": EventKind.ACCEPTED, "F": EventKind.ACCEPTED, "4": EventKind.CANCELLED}
"""By the ExecType of a Trade Capture Report: waiting, approved, refused."""
TRIGGERED_AS = {
    m.OrdType.STOP_MARKET: m.OrdType.MARKET,
    m.OrdType.STOP_LIMIT: m.OrdType.LIMIT,
    m.OrdType.STOP_US_MARKET: m.OrdType.US_MARKET,
}


def _series(
    symbol: str | None,
    month: str | None,
    day: int | None,
    strike: Decimal | None,
    right: str | None,
    attribute: str | None,
) -> str:
    """Such as `FTSE 20270319 7500C`; a strategy goes by its symbol."""
    if month is None:
        return str(symbol)
    name = f"{symbol} {month}{day or '':0>2}".removesuffix("00")
    if strike is not None:
        name += f" {f'{Decimal(strike):.4f}'.rstrip('0').removesuffix('.')}{'C' if right == '1' else 'P'}"
    return f"{name} {attribute}" if attribute else name


class LsegOrders(FixOrders):
    not_copied = (37, 60)
    reopens_filled_orders = False
    trade_reports_work = True
    unpriced_types = ("1", "3", "V", "W")
    types_without_a_stop = ("1", "2", "V", "C", "P")

    def instrument(self, message: Entry) -> Hashable:
        symbol, *series = facts(message, 55, 200, 205, 202, 201, 206)
        return _series(symbol, *series) if symbol else None

    def instrument_of(self, holders: Holders) -> Hashable:
        if isinstance(holders[0], m.ProposedLeg | m.AcceptedLeg):
            return _series(*facts(holders[0], 600, 610, 16454, 612, 1358, 613))
        return super().instrument_of(holders)

    def requests(self, message: Message) -> Sequence[Request]:
        requests = () if _declines(message) else super().requests(message)
        for request in requests:
            request.qty_is_remainder = request.kind is RequestKind.REPLACE
            # No TimeInForce means Day, on a replace too.
            request.validity = request.validity or m.TimeInForce.DAY
        return requests

    def untracked(self, message: Message) -> Sequence[Request]:
        return () if _declines(message) else super().untracked(message)

    def events(self, message: Message, orders: Orders) -> Sequence[OrderEvent]:
        if not isinstance(message, m.TradeCaptureReport):
            return super().events(message, orders)
        kind = _PROPOSAL_NEWS.get(message.exec_type or "")
        ours = [leg for leg in message.legs if leg.cl_ord_id in orders] if kind else []
        return [OrderEvent(kind, leg.cl_ord_id, message=message) for leg in ours if kind]

    def report(self, message: m.ExecutionReport, orders: Orders) -> OrderEvent | None:
        event = super().report(message, orders)
        if event is None:
            return None
        event.session = message.cl_ord_link_id
        order = orders.find(event)
        if event.kind is not EventKind.ACCEPTED and (order or event.leaves_qty is not None):
            # After a replace, OrderQty is the remainder unless the member has chosen otherwise.
            event.total_qty = None
        if message.best_price_setter is not None and order:
            # This notice runs ahead of the fill that it already counts (8.2).
            event.cum_qty = event.leaves_qty = None
            event.is_snapshot = False
        if message.ord_status in _ELIMINATED and event.kind is not EventKind.BUST:
            event.kind, event.reason = EventKind.CANCELLED, message.ord_status.name
        elif event.kind is EventKind.BUST and message.ord_status == m.OrdStatus.CANCELLED:
            # Here Cancelled may be said of the trade alone (8.7), so LeavesQty decides.
            event.status, event.leaves_qty = None, event.leaves_qty or 0
        elif event.kind is EventKind.REPLACED and order and event.id == order.id and message.cxl_qty:
            event.kind = EventKind.RESTATED
            if event.leaves_qty is None:
                event.leaves_qty = max(order.open_qty - message.cxl_qty, 0)
        elif event.kind is EventKind.ACCEPTED and order and order.order_id and _has_triggered(order, event):
            event.kind = EventKind.TRIGGERED
        return event

    def is_in_that_leg(self, order: Order | None, event: OrderEvent) -> bool:
        return order is not None and getattr(order.request, "security_type", None) != m.SecurityType.STRATEGY

    def can_cancel(self, order: Order) -> bool:
        # A cross trades or is rejected on arrival (8.9), and a proposal waits for the other firms.
        return order.adopted or isinstance(order.request, m.NewOrderSingle)

    def cancel(self, order: Order, id: str) -> Message:
        if not self.can_cancel(order):
            text = "a side of a cross, or a leg of a proposal, cannot be cancelled"
            raise ValidationError(
                [Violation(rule="change-possible", tag=41, field="orig_cl_ord_id", text=text, section="8.9")]
            )
        return self.derive("F", order, {11: id, 41: order.next_target, 38: None, 58: None})

    def unchanged_qty(self, order: Order) -> Quantity:
        # After a bust, less is open than the total suggests.
        return order.intended_qty if order.belief.replace_on_its_way else order.filled_qty + order.open_qty

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        remainder = qty - order.filled_qty
        if remainder <= 0 and not order.is_done:
            text = f"the new total must be above the {order.filled_qty} already filled; cancel to leave nothing"
            raise ValidationError(
                [Violation(rule="quantity-filled", tag=38, field="order_qty", text=text, section="5.5")]
            )
        if (getattr(order.terms, "max_show", None) or 0) >= remainder:
            changes = {"max_show": None} | changes
        replace = cast(m.OrderCancelReplaceRequest, super().replace(order, id, max(remainder, 1), price, **changes))
        if replace.stop_px is None and "stop_px_condition" not in changes:
            replace = evolve(replace, stop_px_condition=None)
        return replace


def _declines(message: Message) -> bool:
    return isinstance(message, m.TradeCaptureReportAck) and not message.legs


def _has_triggered(order: Order, event: OrderEvent) -> bool:
    return order.belief.terms.order_type in TRIGGERED_AS and event.order_type in TRIGGERED_AS.values()
