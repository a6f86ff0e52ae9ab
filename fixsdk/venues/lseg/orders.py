"""How SOLA's orders differ from standard FIX."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from typing import Any

from ...orders import EventKind, Order, OrderEvent, Orders, Request, RequestKind
from ...orders.events import Quantity
from ...orders.fix import FixOrders
from ...rules import ValidationError, Violation
from ...wire.message import Message
from . import messages as m

_ELIMINATED = frozenset(status for status in m.OrdStatus if status.name.startswith("ELIMINATED"))
TRIGGERED_AS = {
    m.OrdType.STOP_MARKET: m.OrdType.MARKET,
    m.OrdType.STOP_LIMIT: m.OrdType.LIMIT,
    m.OrdType.STOP_US_MARKET: m.OrdType.US_MARKET,
}


def _is_waiting_stop(order: Order) -> bool:
    return not order.triggered and getattr(order.terms, "stop_px", None) is not None


class LsegOrders(FixOrders):
    not_copied = (37, 60)

    def instrument(self, message: Any) -> Hashable:
        """Such as `FTSE 20270319 7500C`; a strategy goes by its symbol."""
        if message.maturity_month_year is None:
            return str(message.symbol)
        name = f"{message.symbol} {message.maturity_month_year}{message.maturity_day or '':0>2}".removesuffix("00")
        if message.strike_price is not None:
            strike = f"{Decimal(message.strike_price):.4f}".rstrip("0").removesuffix(".")
            name += f" {strike}{'C' if message.put_or_call == m.PutOrCall.CALL else 'P'}"
        return f"{name} {message.opt_attribute}" if message.opt_attribute else name

    def requests(self, message: Any) -> Sequence[Request]:
        if isinstance(message, m.NewOrderCross):
            qty, price, instrument = message.order_qty, message.price, self.instrument(message)
            return [
                Request(RequestKind.NEW, side.cl_ord_id, None, qty, price, instrument, side.side == m.Side.BUY)
                for side in message.sides
            ]
        requests = super().requests(message)
        if isinstance(message, m.OrderCancelReplaceRequest):
            for request in requests:
                request.qty_is_remainder = True
        return requests

    def id_path(self, message: Any, index: int) -> str:
        return f"sides[{index}].cl_ord_id" if isinstance(message, m.NewOrderCross) else self.id_field

    def other_ids(self, message: Any) -> Sequence[tuple[str, str]]:
        legs: Any = message.legs if isinstance(message, m.TradeCaptureReport | m.TradeCaptureReportAck) else ()
        return [(f"legs[{index}].cl_ord_id", leg.cl_ord_id) for index, leg in enumerate(legs) if leg.cl_ord_id]

    def is_resend(self, message: Message) -> bool:
        return message.header.poss_resend

    def report(self, message: Any, orders: Orders) -> OrderEvent | None:
        event = super().report(message, orders)
        assert event is not None
        event.session = message.cl_ord_link_id
        order = orders.find(event)
        if message.multi_leg_reporting_type == m.MultiLegReportingType.LEG:
            # A strategy's own report carries its fill. A leg counts only for an order in that outright.
            original = order.request if order else None
            if getattr(original, "security_type", m.SecurityType.STRATEGY) == m.SecurityType.STRATEGY:
                return None
        if event.kind is not EventKind.ACCEPTED:
            # After a replace, OrderQty is the remainder unless the member has chosen otherwise.
            event.total_qty = None if order or event.leaves_qty is not None else event.total_qty
        if message.ord_status in _ELIMINATED and event.kind is not EventKind.BUST:
            event.kind, event.reason = EventKind.CANCELLED, message.ord_status.name
        elif event.kind is EventKind.BUST and message.ord_status == m.OrdStatus.CANCELLED:
            event.leaves_qty = 0
        elif event.kind is EventKind.REPLACED and order and event.id == order.id and message.cxl_qty:
            event.kind = EventKind.RESTATED
            if event.leaves_qty is None:
                event.leaves_qty = max(order.open_qty - message.cxl_qty, 0)
        elif event.kind is EventKind.ACCEPTED and order and order.order_id and _is_waiting_stop(order):
            event.kind = EventKind.TRIGGERED if message.ord_type in TRIGGERED_AS.values() else event.kind
        return event

    def cancel(self, order: Order, id: str) -> Message:
        return self.derive("F", order, {11: id, 41: order.next_target, 38: None, 58: None})

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        remainder = qty - order.filled_qty
        if remainder <= 0 and not order.is_done:
            text = f"the new total must be above the {order.filled_qty} already filled; cancel to leave nothing"
            raise ValidationError(
                [Violation(rule="quantity-filled", tag=38, field="order_qty", text=text, section="5.5")]
            )
        if order.triggered:
            # The exchange has turned the stop into the order that it stood for.
            was = order.terms.ord_type
            changes = {"ord_type": TRIGGERED_AS.get(was, was), "stop_px": None, "stop_px_condition": None} | changes
        if (getattr(order.terms, "max_show", None) or 0) >= remainder:
            changes = {"max_show": None} | changes
        return super().replace(order, id, max(remainder, 1), price, **changes)
