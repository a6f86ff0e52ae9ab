"""How orders differ from those of 1.1: crosses, restated stops, price limits and the technical halt."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from fixsdk import Client, Message
from fixsdk.adapter import facts, read
from fixsdk.orders import EventKind, Order, OrderEvent, Orders, Quantity

from ..lme.orders import LmeOrders
from . import messages as m

TRIGGER_FIELDS = ("trigger_type", "trigger_price", "trigger_new_price")


def is_restated_stop(order: Order) -> bool:
    """Whether the order was a stop that has been triggered, and has come back on a later day as a limit (3.9)."""
    terms = order.belief.terms
    return terms.triggered and terms.stop_price is None and terms.order_type in (None, m.OrdType.LIMIT)


def cross_id_of(order: Order) -> str | None:
    id: str | None = read(order.request, 548)[0]
    return id


def clear_after_technical_halt(client: Client) -> list[Order]:
    """Write off every live order, persisted ones too, and return them. Nothing is sent.

    Call it when market data announces a technical halt: the exchange has dropped them all, and reports none (2.8).
    """
    return [client.write_off(order, "the exchange declared a technical halt") for order in client.orders.live()]


class RevisedOrders(LmeOrders):
    def events(self, message: Message, orders: Orders) -> Sequence[OrderEvent]:
        if not isinstance(message, m.BusinessMessageReject):
            return super().events(message, orders)
        # It may name a cross, or the cancel of one, by its CrossID alone (4.9.1).
        msg_type, cross_id = facts(message, 372, 379)
        asked = (request for order in orders.unanswered() for request in order.pending if b"\x01548=" in request.wire)
        sent = ((request, orders.decode(request.wire)) for request in asked)
        answer = partial(
            OrderEvent, EventKind.REJECTED, message=message, reason=self.refusal(message), request_only=True
        )
        return [
            answer(request.id, request.target)
            for request, ours in sent
            if ours.cross_id == cross_id and msg_type in (None, ours.MSG_TYPE)
        ] or super().events(message, orders)

    def report(self, message: m.ExecutionReport, orders: Orders) -> OrderEvent | None:
        event = super().report(message, orders)
        if event is None:
            return None
        event.stop_price = message.stop_px if message.stop_px is not None else message.trigger_price
        is_renewal = message.exec_restatement_reason == m.ExecRestatementReason.RENEWAL
        if is_renewal and message.ord_type == m.OrdType.LIMIT and event.stop_price is None:
            order = orders.find(event)
            if order and read(order.request, 99, 1102) != (None, None):
                event.order_type, event.has_lost_its_stop = m.OrdType.LIMIT, True
        if event.kind in (EventKind.REJECTED, EventKind.CANCELLED):
            event.reason = _with_limits(event.reason, message)
        return event

    def cancel_reject(self, message: m.OrderCancelReject) -> OrderEvent:
        event = super().cancel_reject(message)
        event.reason = _with_limits(event.reason, message)
        return event

    def parties_of(self, order: Order) -> set[object]:
        # A mass cancel that matches one side of a cross takes both (4.11.10).
        cross = order.request
        sides = cross.sides if isinstance(cross, m.NewOrderCross) else ()
        return super().parties_of(order).union(*(side.parties for side in sides))

    def cancel(self, order: Order, id: str) -> Message:
        """Either side of a cross stands for both."""
        cross = order.request
        if not (isinstance(cross, m.NewOrderCross | m.ExecutionReport) and cross.cross_id):
            return super().cancel(order, id)
        ids: dict[m.Side, str]
        if isinstance(cross, m.NewOrderCross):
            ids = {side.side: side.cl_ord_id for side in cross.sides}
        else:
            ids = {cross.side: order.id}
        # Each side needs an id of its own. The end of ours is the part that differs from the next.
        sides = (m.CancelledSide(side=s, orig_cl_ord_id=ids.get(s), cl_ord_id=s.name[0] + id[-17:]) for s in m.Side)
        kind, prioritized = read(cross, 549, 550)
        return m.CrossOrderCancelRequest(
            cross_id=id,
            orig_cross_id=cross.cross_id,
            cross_type=kind,
            cross_prioritization=prioritized,
            sides=tuple(sides),
            security_id=cross.security_id,
        )

    def target_path(self, message: Message) -> str:
        return "orig_cross_id" if isinstance(message, m.CrossOrderCancelRequest) else super().target_path(message)

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        if is_restated_stop(order):
            changes = {"ord_type": m.OrdType.LIMIT, "stop_px": None, **dict.fromkeys(TRIGGER_FIELDS), **changes}
        if read(order.request, 59)[0] != m.TimeInForce.GTD:
            # A day order's reports have a date too, which a replace must not repeat.
            changes.setdefault("expire_date", None)
        return super().replace(order, id, qty, price, **changes)


def _with_limits(reason: str | None, message: m.ExecutionReport | m.OrderCancelReject) -> str | None:
    limits = {"lower": message.related_low_price, "upper": message.related_high_price}
    words = ", ".join(f"{which} limit {price:f}" for which, price in limits.items() if price is not None)
    return f"{reason or 'price limits'} ({words})" if words else reason
