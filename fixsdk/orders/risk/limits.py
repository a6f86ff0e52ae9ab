"""Risk limits. Whatever can make or enlarge an order is held to them, and is refused if they cannot be applied."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from ..events import Quantity, Request, RequestKind
from ..instruments import Naming
from ..machine.volume import EXACT, minus, plus
from ..order import Order
from ..positions import UNBOUNDED, Side
from ..tracker import Orders
from .matching import matches
from .references import ReferencePrices
from .sizing import Size, size_of
from .twins import held_twice, live_copies

Problem = tuple[str, str]
"""A field, and what is wrong."""


class Limits(Protocol):
    @property
    def max_order_qty(self) -> Quantity | None: ...
    @property
    def max_order_notional(self) -> Quantity | None: ...
    @property
    def max_open_orders(self) -> int | None: ...
    @property
    def max_position(self) -> Quantity | Mapping[Hashable, Quantity] | None: ...


def _deviation(limits: Limits) -> Decimal | None:
    # An object that was written for the first four limits is still a `Limits`.
    return getattr(limits, "max_price_deviation", None)


def contract_sizes(limits: Limits | None) -> Mapping[Hashable, Quantity]:
    return getattr(limits, "contract_sizes", {})


def has_any(limits: Limits) -> bool:
    figures = limits.max_order_qty, limits.max_order_notional, limits.max_open_orders, limits.max_position
    return any(each is not None for each in (*figures, _deviation(limits)))


class Check:
    """Holds the requests of one message to one set of limits."""

    def __init__(
        self,
        limits: Limits,
        orders: Orders,
        others: Sequence[Orders],
        sizes: Mapping[Hashable, Quantity],
        references: ReferencePrices,
        qty_field: str,
    ) -> None:
        self._limits, self._orders, self._sizes, self._references = limits, orders, sizes, references
        self._books = [orders, *(each for each in others if each is not orders)]
        self._field, self._is_shared = qty_field, bool(others)
        self._new_orders = 0
        self._added: dict[Side, Quantity] = {}

    @cached_property
    def _copies(self) -> list[Order]:
        return live_copies(self._books)

    def breaches(self, requests: Sequence[Request]) -> Iterator[Problem]:
        for size in (size_of(each, self._orders) for each in requests if each.kind is not RequestKind.CANCEL):
            yield from self._quantity(size)
            yield from self._notional(size)
            yield from self._collar(size)
            yield from self._open_orders(size)
            yield from ((self._field, text) for text in self._position(size))

    def _quantity(self, size: Size) -> Iterator[Problem]:
        if (most := self._limits.max_order_qty) is None:
            return
        if size.qty is None:
            yield self._field, "an order whose quantity cannot be worked out cannot be held to max_order_qty"
        elif size.qty > most:
            yield self._field, f"{size.qty} is above max_order_qty, {most}"

    def _notional(self, size: Size) -> Iterator[Problem]:
        if (most := self._limits.max_order_notional) is None:
            return
        if size.value is None:
            field, lacks = (self._field, "quantity") if size.qty is None else ("price", "limit price")
            yield field, f"an order with no {lacks} cannot be held to max_order_notional"
            return
        sizes, doubt = list(self._sizes.values()), None
        if sizes and size.instrument:
            sizes, doubt = matches(self._sizes, size.instrument, self._orders.instruments, self._is_shared)
        notional = max(EXACT.multiply(size.value, max(sizes, default=1)), size.cash or 0)
        if doubt and size.value:
            yield self._field, f"contract_sizes cannot be applied, because {doubt}"
        elif notional > most:
            yield self._field, f"the notional of {notional} is above max_order_notional, {most}"

    def _collar(self, size: Size) -> Iterator[Problem]:
        if (most := _deviation(self._limits)) is None or size.only_shrinks:
            return
        names = size.instrument.names if size.instrument else ()
        if (reference := self._references.find(names)) is None:
            name = names[0] if names else "an unknown instrument"
            yield (
                "price",
                f"{name} has no reference price for max_price_deviation, nor a valid book; call set_reference_price",
            )
        elif size.price is not None:
            allowed = EXACT.multiply(Decimal(str(most)), EXACT.abs(reference))
            if EXACT.abs(minus(size.price, reference)) > allowed:
                text = f"{size.price} is further from the reference price, {reference}, than max_price_deviation"
                yield "price", f"{text}, {most}, allows"

    def _open_orders(self, size: Size) -> Iterator[Problem]:
        if size.is_new and (most := self._limits.max_open_orders) is not None:
            self._new_orders += 1
            live = sum(each.live_count for each in self._books) - len(self._copies)
            if live + self._new_orders > most:
                yield "message", f"max_open_orders is {most}, and {live} are open"

    def _position(self, size: Size) -> Iterator[str]:
        most, named = self._limits.max_position, size.instrument
        if isinstance(most, Mapping):
            limits, doubt = list(most.values()), None
            if named:
                limits, doubt = matches(most, named, self._orders.instruments, self._is_shared)
            if doubt and size.more != 0:
                yield f"max_position cannot be applied, because {doubt}"
                return
            most = min(limits, default=None)
        if most is None:
            return
        if size.more is None or named is None:
            yield "an order whose quantity or instrument cannot be worked out cannot be held to max_position"
            return
        key = self._orders.instruments.key_for(named)
        for buys in size.sides if size.more else ():
            added = self._added[key, buys] = plus(self._added.get((key, buys), 0), size.more)
            reach, side = plus(self._reach(named, buys), added), "long" if buys else "short"
            if reach == UNBOUNDED:
                yield f"an open order in {key} has no quantity yet, so max_position cannot be applied"
            elif reach > most:
                yield f"with the open orders, {key} could be {reach} {side}; max_position is {most}"

    def _reach(self, named: Naming, buys: bool) -> Quantity:
        """How long, or how short, all the books together could get."""
        for each in self._books[1:]:
            named = each.instruments.widened(named)
        total: Quantity = 0
        counted: set[Hashable] = set()
        for each in self._books:
            counted |= (keys := each.instruments.keys_for(named))
            total = plus(total, each.furthest(keys, buys))
            total = (minus if buys else plus)(total, held_twice(each, keys, self._books))
            # A contract that may be this one can add to it, and is not trusted to offset it.
            for kin in {kin for key in keys for kin in each.instruments.kin_of(key)} - keys:
                total = plus(total, max(each.furthest([kin], buys), 0))
        for order in self._copies:
            if order.instrument in counted and order.buys == buys:
                total = minus(total, order.belief.could_trade)
        return total
