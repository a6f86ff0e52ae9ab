"""A price-time order book. No I/O, and no venue."""

from bisect import insort
from collections import defaultdict
from collections.abc import Hashable, Iterator
from decimal import Decimal

from ..orders.events import Quantity
from .participant import BookOrder, Execution, Terms

# Programs import Execution and Terms from here too.
__all__ = ["Book", "BookOrder", "Execution", "Terms"]


class Book:
    def __init__(self) -> None:
        self._sides: defaultdict[tuple[Hashable, bool], list[BookOrder]] = defaultdict(list)

    def add(self, order: BookOrder) -> None:
        """Behind every order at the same price."""
        sign = -1 if order.buys else 1
        insort(self._sides[order.instrument, order.buys], order, key=lambda other: sign * (other.price or 0))

    def remove(self, order: BookOrder) -> None:
        side = self._sides[order.instrument, order.buys]
        if order in side:
            side.remove(order)

    def remove_unowned(self, instrument: Hashable) -> None:
        """Take out the liquidity that a test has added."""
        for buys in (True, False):
            self._sides[instrument, buys] = [order for order in self._sides[instrument, buys] if order.owner]

    def levels(self, instrument: Hashable, buys: bool) -> dict[Decimal, Quantity]:
        """The open quantity at each price, best first."""
        levels: dict[Decimal, Quantity] = {}
        for order in self._sides[instrument, buys]:
            assert order.price is not None
            levels[order.price] = levels.get(order.price, 0) + order.open_qty
        return levels

    def matches(self, order: BookOrder) -> Iterator[BookOrder]:
        """The resting orders that `order` would trade with, best first."""
        wanted = order.open_qty
        for resting in self._sides[order.instrument, not order.buys]:
            assert resting.price is not None
            too_far = order.price is not None and (
                resting.price > order.price if order.buys else resting.price < order.price
            )
            if too_far or wanted <= 0:
                return
            wanted -= resting.open_qty
            yield resting
