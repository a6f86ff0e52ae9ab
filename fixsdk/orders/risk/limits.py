"""Risk limits. Whatever can make or enlarge an order is held to them, and is refused if its size is unknown."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from functools import reduce
from typing import NamedTuple, Protocol

from ..events import Quantity, Request, RequestKind
from ..machine.volume import AVERAGE, EXACT, minus, plus
from ..tracker import Orders


class Limits(Protocol):
    @property
    def max_order_qty(self) -> Quantity | None: ...
    @property
    def max_order_notional(self) -> Quantity | None: ...
    @property
    def max_open_orders(self) -> int | None: ...
    @property
    def max_position(self) -> Quantity | Mapping[Hashable, Quantity] | None: ...


class Size(NamedTuple):
    """An order as it will be if the request is accepted."""

    qty: Quantity | None
    notional: Quantity | None
    instrument: Hashable
    sides: tuple[bool, ...]
    """True for a buy and False for a sell; both if the side is not known."""
    more: Quantity | None
    """How much more could trade than before."""
    is_new: bool


def has_any(limits: Limits) -> bool:
    return (
        not limits.max_order_qty is limits.max_order_notional is limits.max_open_orders is limits.max_position is None
    )


def breaches(
    requests: Sequence[Request], orders: Orders, limits: Limits, field: str, others: Sequence[Orders] = ()
) -> Iterator[tuple[str, str]]:
    books = [orders, *(each for each in others if each is not orders)]
    open_orders = live = sum(each.live_count for each in books)
    added: dict[tuple[Hashable, bool], Quantity] = {}
    for size in (_size(request, orders) for request in requests if request.kind is not RequestKind.CANCEL):
        if (most := limits.max_order_qty) is not None:
            if size.qty is None:
                yield field, "an order whose quantity cannot be worked out cannot be held to max_order_qty"
            elif size.qty > most:
                yield field, f"{size.qty} is above max_order_qty, {most}"
        if (most := limits.max_order_notional) is not None:
            if size.notional is None:
                lacks = "quantity" if size.qty is None else "limit price"
                yield (
                    field if size.qty is None else "price",
                    f"an order with no {lacks} cannot be held to max_order_notional",
                )
            elif size.notional > most:
                yield field, f"the notional of {size.notional} is above max_order_notional, {most}"
        open_orders += size.is_new
        if size.is_new and (most := limits.max_open_orders) is not None and open_orders > most:
            yield "message", f"max_open_orders is {most}, and {live} are open"
        if (most := _position_limit(limits, orders, size.instrument)) is not None:
            yield from ((field, text) for text in _position_breaches(size, most, books, added))


def _size(request: Request, orders: Orders) -> Size:
    is_replace = request.kind is RequestKind.REPLACE
    order = orders.target_of(request) if is_replace else orders.get(request.id) if request.is_resend else None
    qty, price, cash = request.qty, request.price, request.cash
    instrument, sides = request.instrument, (request.buys,) if request.has_side else (True, False)
    covered: Quantity = 0
    if order:
        state = order.belief
        if is_replace:
            qty = state.total_after(request)
            before = state.replace_on_its_way
            price = price if price is not None or request.at_market else (before and before.price) or order.price
        instrument, sides = order.instrument, (order.buys,) if state.identity.has_side else (True, False)
        covered = plus(state.volume.filled, 0 if request.qty_is_remainder and request.qty else state.could_trade)
    qty, price, cash = (None if each is None else EXACT.abs(each) for each in (qty, price, cash))
    notional = EXACT.multiply(price, qty) if qty is not None and price is not None else None
    if cash is not None:
        notional = cash if not qty else notional and max(notional, cash)
        qty = qty or (AVERAGE.divide(cash, price) if price else None)
    more = None if qty is None else max(minus(qty, covered), 0)
    return Size(qty, notional, instrument, sides, more, is_new=order.is_done if order else not is_replace)


def _position_limit(limits: Limits, orders: Orders, instrument: Hashable) -> Quantity | None:
    most = limits.max_position
    if not isinstance(most, Mapping):
        return most
    # Compare as text, since the keys of a settings file are always text.
    names = {str(name) for name in orders.holdings.names_of(instrument)}
    return min((limit for name, limit in most.items() if instrument is None or str(name) in names), default=None)


def _position_breaches(
    size: Size, most: Quantity, books: Sequence[Orders], added: dict[tuple[Hashable, bool], Quantity]
) -> Iterator[str]:
    if size.more is None or size.instrument is None:
        yield "an order whose quantity or instrument cannot be worked out cannot be held to max_position"
        return
    for buys in size.sides if size.more else ():
        key = size.instrument, buys
        added[key] = plus(added.get(key, 0), size.more)
        if (reach := reduce(plus, (each.furthest_position(*key) for each in books), added[key])) > most:
            side = "long" if buys else "short"
            yield f"with the open orders, {size.instrument} could be {reach} {side}; max_position is {most}"
