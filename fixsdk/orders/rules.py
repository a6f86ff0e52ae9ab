"""Rules that need history, and risk limits. They hold on every venue, and only in a client."""

from collections import Counter
from collections.abc import Callable, Iterable
from datetime import datetime
from decimal import Decimal
from typing import Any, Protocol

from attrs import Factory, define

from ..rules import Problems, Rule, rule
from ..rules.vocabulary import Classes
from ..wire.message import Message
from ..wire.scalars import show
from .dialect import OrderDialect
from .events import Quantity, Request, RequestKind
from .order import EXACT, Order
from .tracker import Orders


class Limits(Protocol):
    @property
    def max_order_qty(self) -> Quantity | None: ...
    @property
    def max_order_notional(self) -> Quantity | None: ...
    @property
    def max_open_orders(self) -> int | None: ...


@define
class History:
    """What an order rule is given besides the message."""

    orders: Orders
    dialect: OrderDialect
    limits: Limits
    venue_state: Any = None
    sent_today: Counter[str] = Factory(Counter)
    """By message type."""
    kill_switch: bool = False
    requests: Iterable[Request] = ()
    """What the message asks for."""
    target: Order | None = None
    """The order that it would cancel or replace, if we know it."""
    seconds: float = 0.0
    """The time now, since the epoch."""
    at: datetime | None = None
    """The time in the venue's zone, if clock rules are on."""


def order_rule(id: str, section: str, classes: Classes = Message, **options: Any) -> Callable[..., Rule]:
    return rule(id, section, classes, kind="order", **options)


def must_match(id: str, section: str, classes: Classes, *fields: str, **options: Any) -> Rule:
    def check(message: Any, history: History) -> Problems:
        if history.target is None:
            return
        original = history.target.request
        for field in fields:
            was, now = getattr(original, field, None), getattr(message, field, None)
            # A report that introduced an order need not repeat all of it.
            if hasattr(message, field) and was != now and not (was is None and history.target.adopted):
                yield field, f"must match the original order, which has {getattr(was, 'name', show(was))}"

    check.__doc__ = f"{', '.join(fields)}: must match the original order."
    return order_rule(id, section, classes, **options)(check)


@order_rule("id-reused", "order history", source="fixsdk")
def id_reused(message: Any, history: History) -> Problems:
    """A ClOrdID or token is used once a day, and never while an order that had it lives."""
    dialect, is_used = history.dialect, history.orders.is_used
    for index, request in enumerate(history.requests):
        cancel = request.kind is RequestKind.CANCEL
        if cancel and (history.target is None or not dialect.cancels_have_ids):
            continue
        if is_used(request.id) and not dialect.is_resend(message):
            yield dialect.id_path(message, index), f"{show(request.id)} has been used already"
    for field, id in dialect.other_ids(message):
        if is_used(id) and not dialect.is_resend(message):
            yield field, f"{show(id)} has been used already"


@order_rule("change-possible", "order history", source="fixsdk")
def change_possible(message: Any, history: History) -> Problems:
    """A finished order cannot be cancelled or replaced."""
    if history.target and history.target.is_done:
        yield history.dialect.target_path(message), f"the order is {history.target.status.name} already"


@order_rule("quantity-filled", "order history", source="fixsdk")
def quantity_filled(message: Any, history: History) -> Problems:
    """A replace cannot take the total below what is filled."""
    if order := history.target:
        for request in history.requests:
            if request.kind is RequestKind.REPLACE and _total(request, order) < order.filled_qty:
                yield (
                    history.dialect.qty_field,
                    f"the new total is below the {order.filled_qty} already filled",
                )


@order_rule("risk-limits", "risk limits", source="fixsdk")
def risk_limits(message: Any, history: History) -> Problems:
    """The kill switch, and the limits on quantity, notional and open orders that Settings gives."""
    limits, field = history.limits, history.dialect.qty_field
    if history.kill_switch and not history.dialect.is_cancel(message):
        yield "message", "the kill switch is on; only cancels go out"
    if limits.max_order_qty is limits.max_order_notional is limits.max_open_orders is None:
        return
    open_orders = history.orders.live_count
    for request in history.requests:
        if request.kind is RequestKind.CANCEL:
            continue
        qty = _total(request, history.target)
        if limits.max_order_qty is not None and qty > limits.max_order_qty:
            yield field, f"{qty} is above max_order_qty, {limits.max_order_qty}"
        if limits.max_order_notional is not None:
            if request.price is None:
                yield "price", "an order with no limit price cannot be held to max_order_notional"
            elif (notional := EXACT.multiply(Decimal(request.price).copy_abs(), qty)) > limits.max_order_notional:
                yield (
                    field,
                    f"the notional of {notional} is above max_order_notional, {limits.max_order_notional}",
                )
        open_orders += request.kind is RequestKind.NEW
        most = limits.max_open_orders
        if request.kind is RequestKind.NEW and most is not None and open_orders > most:
            yield "message", f"max_open_orders is {most}, and {history.orders.live_count} are open"


def _total(request: Request, order: Order | None) -> Quantity:
    return (request.qty or 0) + (order.filled_qty if order and request.qty_is_remainder else 0)


ORDER_RULES = (id_reused, change_possible, quantity_filled, risk_limits)
