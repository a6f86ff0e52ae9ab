"""The bids or the offers of one book, kept in any of the ways that FIX venues address an entry.

An entry is named by its price, by its MDEntryID, or by its position. Whichever it is, `sizes` has the sum at each
price. Each method raises Misfit if the venue's book cannot be the one that we hold.
"""

from collections.abc import Iterator
from decimal import Decimal
from itertools import islice, pairwise
from typing import NamedTuple

from sortedcontainers import SortedList

from ..orders.events import Quantity
from ..orders.machine.volume import minus, plus

NEW, CHANGE, DELETE, DELETE_THRU, DELETE_FROM, OVERLAY = "012345"
"""The values of MDUpdateAction."""


class Level(NamedTuple):
    """All that is bid, or offered, at one price."""

    price: Decimal
    """The price."""
    size: Quantity
    """The quantity at it."""


class Misfit(Exception):
    """Its text says why."""


class Side:
    def __init__(self, buys: bool, is_lenient: bool) -> None:
        """`is_lenient` where a venue may change or delete a price that it has not shown."""
        self.buys, self._is_lenient = buys, is_lenient
        self.sizes: dict[Decimal, Quantity] = {}
        self._prices: SortedList[Decimal] = SortedList()
        self.by_id: dict[str, Level] = {}
        self.sums_ids = True
        """False where the snapshot had no ids, so that an id can only name a whole level."""
        self.rows: list[Level] | None = None
        """The entries by position, once the venue has given one."""
        self.horizon: Decimal | None = None
        """Nothing is known of worse prices than this."""
        self._dropped_from: Decimal | None = None
        self._dropped_ids: set[str] = set()

    def best(self) -> Level | None:
        prices = self._prices
        return Level(price := prices[-self.buys], self.sizes[price]) if prices else None

    def _best_first(self) -> Iterator[Decimal]:
        return reversed(self._prices) if self.buys else iter(self._prices)

    def levels(self, most: int) -> tuple[Level, ...]:
        return tuple(Level(price, self.sizes[price]) for price in islice(self._best_first(), most or None))

    def _is_worse(self, price: Decimal, other: Decimal) -> bool:
        return price < other if self.buys else price > other

    def add(self, price: Decimal, size: Quantity) -> None:
        """To whatever is at that price. The size may be negative."""
        self._set(price, plus(self.sizes.get(price, 0), size))

    def _set(self, price: Decimal, size: Quantity) -> None:
        if size > 0:
            if price not in self.sizes:
                self._prices.add(price)
            self.sizes[price] = size
        elif self.sizes.pop(price, None) is not None:
            self._prices.remove(price)

    def clear(self) -> None:
        self.sizes.clear()
        self._prices.clear()
        self.by_id.clear()
        self.rows, self.horizon = None, None

    def by_price(self, action: str, price: Decimal | None, size: Quantity | None) -> None:
        if price is None or (size is None and action != DELETE):
            raise Misfit("an update lacks its price or size")
        if self.horizon is not None and self._is_worse(price, self.horizon):
            return
        if not (self._is_lenient or action in (NEW, OVERLAY) or price in self.sizes or self._was_dropped(price)):
            raise Misfit(f"an update names the price {price}, which is not in it")
        self.rows = None
        self._set(price, 0 if action == DELETE else size or 0)

    def _was_dropped(self, price: Decimal) -> bool:
        return self._dropped_from is not None and not self._is_worse(self._dropped_from, price)

    def as_best_quote(self, action: str, price: Decimal | None, size: Quantity | None) -> None:
        """A quote takes the place of the one before, whatever its price."""
        old = self.best()
        if action != DELETE:
            price, size = _completed(old, price, size)
            self.clear()
            self._set(price, size)
        elif old and price in (None, old.price):
            self.clear()

    def knows(self, id: str) -> bool:
        return id in self.by_id or id in self._dropped_ids

    def by_entry_id(self, action: str, id: str, former: str, price: Decimal | None, size: Quantity | None) -> None:
        """`former` is the id that the entry had until now."""
        old = self.by_id.pop(former, None)
        if old is None and former in self._dropped_ids:
            self._dropped_ids.discard(former)
        elif old is None and not self.sums_ids:
            self.by_price(action, price, size)
        elif old is None and action != NEW and not self._is_lenient:
            raise Misfit(f"an update names the entry {former}, which is not in it")
        if old:
            self.add(old.price, minus(0, old.size if self.sums_ids else self.sizes.get(old.price, 0)))
        if action != DELETE:
            new = self.by_id[id] = _completed(old, price, size)
            (self.add if self.sums_ids else self._set)(*new)

    def by_position(
        self, action: str, level: int | None, place: int | None, entry: tuple[Decimal | None, Quantity | None]
    ) -> None:
        """Both count from 1. With both, `place` counts within the price level."""
        rows = self.rows = list(self.levels(0)) if self.rows is None else self.rows
        index = (place if place is not None else level or 0) - 1
        if level and place:
            starts = [n for n, row in enumerate(rows) if not n or row.price != rows[n - 1].price]
            index += (*starts, len(rows))[min(level - 1, len(starts))]
        if not 0 <= index < len(rows) + (action in (NEW, OVERLAY)):
            raise Misfit(f"an update names position {index + 1}, and that side has {len(rows)}")
        old = rows[index] if action != NEW and index < len(rows) else None
        if action == DELETE and old and entry[0] not in (None, old.price):
            raise Misfit(f"an update deletes {entry[0]} at position {index + 1}, where it has {old.price}")
        start, end = {NEW: (index, index), DELETE_THRU: (0, index + 1), DELETE_FROM: (index, len(rows))}.get(
            action, (index, index + 1)
        )
        self._splice(start, end, [_completed(old, *entry)] if action in (NEW, CHANGE, OVERLAY) else [])

    def _splice(self, start: int, end: int, new: list[Level]) -> None:
        assert self.rows is not None
        for price, size in self.rows[start:end]:
            self.add(price, minus(0, size))
        for row in new:
            self.add(*row)
        self.rows[start:end] = new

    def check_rows(self) -> None:
        if any(self._is_worse(first.price, second.price) for first, second in pairwise(self.rows or ())):
            raise Misfit("its positions are no longer in the order of their prices")

    def keep_only(self, depth: int) -> None:
        """A venue says nothing more of a level that has been pushed below the depth that was asked for."""
        while len(self._prices) > depth:
            price = self._prices[self.buys - 1]
            self._set(price, 0)
            if not self._was_dropped(price):
                self._dropped_from = price
            self.rows = self.rows and [row for row in self.rows if row.price != price]
            for id in [id for id, entry in self.by_id.items() if entry.price == price]:
                self._dropped_ids.add(id)
                del self.by_id[id]


def _completed(old: Level | None, price: Decimal | None, size: Quantity | None) -> Level:
    """A change may leave out what stays the same."""
    if old:
        price, size = old.price if price is None else price, old.size if size is None else size
    if price is None or size is None or size < 0:
        raise Misfit("an update lacks its price or size")
    return Level(price, size)
