"""Rules that need history, and risk limits. They hold on every venue, and only in a client."""

from collections import Counter
from collections.abc import Callable, Sequence
from datetime import datetime
from operator import attrgetter
from typing import TYPE_CHECKING, Any, Generic, TypeVar, Unpack, overload

from attrs import Factory, define

from ..rules import Problems, Rule, Violation, rule
from ..rules.vocabulary import A, B, C, Classes, Condition, D, E, F, Few, Found, G, H, Options
from ..wire.message import Message
from ..wire.scalars import show
from .dialect import OrderDialect
from .events import OrderStatus, Request, RequestKind
from .order import Order
from .risk.limits import Check, Limits, contract_sizes, has_any
from .risk.references import ReferencePrices
from .tracker import Orders

if TYPE_CHECKING:
    # The default keeps a bare `History` valid. `typing` has defaults only from Python 3.13.
    import typing_extensions

    Remembered = typing_extensions.TypeVar("Remembered", default=Any)
else:
    Remembered = TypeVar("Remembered")


@define
class History(Generic[Remembered]):
    """What an order rule is given besides the message. Each send has its own.

    `History[MyState]` gives `venue_state` its type.
    """

    orders: Orders
    """The client's."""
    dialect: OrderDialect
    """The venue's."""
    limits: Limits
    """The client's own risk limits."""
    venue_state: Remembered = None  # type: ignore[assignment]
    """What the adapter remembers of the session."""
    sent_today: Counter[str] = Factory(Counter)
    """By message type."""
    kill_switch: bool = False
    """Whether it is on."""
    requests: Sequence[Request] = ()
    """What the message asks for."""
    target: Order | None = None
    """The order that it would cancel or replace, if we know it."""
    seconds: float = 0.0
    """The time now, since the epoch."""
    at: datetime | None = None
    """The time in the venue's zone, if clock rules are on."""
    shared: tuple[Limits, Callable[[], Sequence[Orders]]] | None = None
    """Limits that hold across several clients, and the orders of them all."""
    validate: Callable[[Message], list[Violation]] = lambda _: []
    """The venue's message rules, for judging the order that a change would leave."""
    has_limits: bool = True
    """False if no risk limit is set."""
    is_winding_down: bool = False
    """Whether `wind_down` has been called."""
    is_reconciling: bool = False
    """The message is one of the questions that `reconcile` asks."""
    references: ReferencePrices = Factory(ReferencePrices)
    """The prices that the collar measures from."""


@overload
def order_rule(
    id: str, section: str, classes: Few[A, B, C, D, E, F, G, H], **options: Unpack[Options]
) -> Callable[[Callable[[A | B | C | D | E | F | G | H, History], Found]], Rule]: ...
@overload
def order_rule(
    id: str, section: str, classes: Classes = ..., **options: Unpack[Options]
) -> Callable[[Callable[..., Found]], Rule]: ...
def order_rule(id: str, section: str, classes: Classes = Message, **options: Unpack[Options]) -> Callable[..., Rule]:
    """Make a rule of a function that gets the message and a `History`. It applies only in a client."""
    return rule(id, section, classes, kind="order", **options)


def must_match(id: str, section: str, classes: Classes, *fields: str, **options: Any) -> Rule:
    """A rule that a cancel or replace repeats these fields of its order."""

    def check(message: Any, history: History) -> Problems:
        if history.target is None:
            return
        original = history.target.request
        for field in fields:
            was, now = getattr(original, field, None), getattr(message, field, None)
            # A report that introduced an order need not repeat all of it, and a cross has its sides in a group.
            is_unstated = was is None and (history.target.adopted or not hasattr(original, field))
            is_unstated = is_unstated or (now is None and history.target.adopted and history.dialect.is_cancel(message))
            if hasattr(message, field) and was != now and not is_unstated:
                yield field, f"must match the original order, which has {getattr(was, 'name', show(was))}"

    check.__doc__ = f"{', '.join(fields)}: must match the original order."
    return order_rule(id, section, classes, **options)(check)


def _whenever(source: str) -> Condition:
    """Spares most messages the call of a rule. The checker knows the History as `context`."""
    return Condition(lambda _: source, lambda _: source)


_HAS_A_TARGET = _whenever("context.target is not None")
_MAY_REUSE_AN_ID = _whenever("len(context.requests) != 1 or context.orders.is_used(context.requests[0].id)")
_IS_LIMITED = _whenever("context.has_limits or context.kill_switch or context.is_winding_down")


@order_rule("id-reused", "order history", when=_MAY_REUSE_AN_ID, source="fixsdk")
def id_reused(message: Message, history: History) -> Problems:
    """A ClOrdID or token is used once a day, and never while an order that had it lives."""
    dialect, is_used, seen = history.dialect, history.orders.is_used, set()
    for index, request in enumerate(history.requests):
        cancel = request.kind is RequestKind.CANCEL
        if request.is_report or (cancel and (history.target is None or not dialect.cancels_have_ids)):
            continue
        if (is_used(request.id) and not _repeats(request, message, history)) or request.id in seen:
            yield dialect.id_path(message, index), f"{show(request.id)} has been used already"
        seen.add(request.id)
    for field, id in dialect.other_ids(message):
        if is_used(id) and not dialect.is_resend(message):
            yield field, f"{show(id)} has been used already"


def _repeats(request: Request, message: Message, history: History) -> bool:
    """A possible resend may use an id again, but not for another order."""
    if not history.dialect.is_resend(message):
        return False
    order = history.orders.get(request.id)
    if request.kind is not RequestKind.NEW:
        return order is None or order is history.orders.target_of(request)
    if order is None or order.adopted:
        return True
    terms = attrgetter("id", "qty", "price", "instrument", "buys")
    return terms(request) in map(terms, history.dialect.requests(order.request))


@order_rule("change-possible", "order history", when=_HAS_A_TARGET, source="fixsdk")
def change_possible(message: Message, history: History) -> Problems:
    """A finished order cannot be cancelled or replaced, unless the venue lets a filled one grow."""
    if (order := history.target) and order.is_done:
        request = history.requests[0]
        grows = request.kind is RequestKind.REPLACE and (order.belief.total_after(request) or 0) > order.filled_qty
        if not (grows and order.status is OrderStatus.FILLED and history.dialect.reopens_filled_orders):
            yield history.dialect.target_path(message), f"the order is {order.status.name} already"


@order_rule("quantity-filled", "order history", when=_HAS_A_TARGET, source="fixsdk")
def quantity_filled(message: Message, history: History) -> Problems:
    """A replace cannot take the total below what is filled."""
    for request in history.requests if history.target else ():
        order = history.orders.target_of(request) if request.kind is RequestKind.REPLACE else None
        if order and (total := order.belief.total_after(request)) is not None and total < order.filled_qty:
            yield history.dialect.qty_field, f"the new total is below the {order.filled_qty} already filled"


@order_rule("risk-limits", "risk limits", when=_IS_LIMITED, source="fixsdk")
def risk_limits(message: Message, history: History) -> Problems:
    """The kill switch, and the limits on quantity, notional, price, open orders and position that Settings gives."""
    dialect = history.dialect
    if (history.kill_switch or history.is_winding_down) and not (history.is_reconciling or dialect.is_cancel(message)):
        cause = "the kill switch is on" if history.kill_switch else "the client is winding down"
        yield "message", f"{cause}; only cancels go out"
    shared, members = history.shared or (None, list[Orders])
    sizes = {**contract_sizes(shared), **contract_sizes(history.limits)}
    for limits, others in ((history.limits, ()), (shared, members())):
        if limits and has_any(limits):
            check = Check(limits, history.orders, others, sizes, history.references, dialect.qty_field)
            yield from check.breaches([*history.requests, *dialect.untracked(message)])


ORDER_RULES = (id_reused, change_possible, quantity_filled, risk_limits)
