"""The bids or the offers of one book, kept in any of the ways that FIX venues address an entry.

An entry is named by its price, by its MDEntryID, or by its position. Whichever it is, `at_price` has the sum at
each price. Each method raises Misfit if the venue's book cannot be the one that we hold.
"""

from decimal import Decimal
from heapq import heapify, heappop, heappush
from itertools import pairwise
from typing import NamedTuple

from ..orders.events import Quantity
from ..orders.machine.volume import EXACT, minus, plus

NEW, CHANGE, DELETE, DELETE_THRU, DELETE_FROM, OVERLAY = "012345"
"""The values of MDUpdateAction."""


class Level(NamedTuple):
    """All that is bid, or offered, at one price."""

    price: Decimal
    """The price."""
    size: Quantity
    """The quantity at it."""


_SETS = frozenset({NEW, CHANGE, OVERLAY})
_normalized, _ZERO = EXACT.normalize, Decimal(0)


def _key(price: Decimal) -> str:
    """Hashing a Decimal takes three times as long as making and hashing its text."""
    return str(_normalized(price))


class Misfit(Exception):
    """Its text says why."""


class Side:
    def __init__(self, buys: bool, is_lenient: bool) -> None:
        """`is_lenient` where a venue may change or delete a price that it has not shown."""
        self.buys, self._is_lenient = buys, is_lenient
        self.at_price: dict[str, tuple[Decimal, Quantity]] = {}
        self._heap: list[Decimal] = []
        """The prices, negated for bids. One that has gone is taken out only when it comes to the top."""
        self.by_id: dict[str, Level] = {}
        self.sums_ids = True
        """False where the snapshot had no ids, so that an id can only name a whole level."""
        self.rows: list[Level] | None = None
        """The entries by position, once the venue has given one."""
        self.at_market = Decimal("Infinity" if buys else "-Infinity")
        """Stands for the price of a market order, which has an id or a position and is in no level."""
        self.horizon: Decimal | None = None
        """Nothing is known of worse prices than this."""
        self._dropped_from: Decimal | None = None
        self._dropped_ids: set[str] = set()

    def best(self) -> Level | None:
        at_price, heap = self.at_price, self._heap
        if len(heap) > 2 * len(at_price) + 16:
            heap[:] = (price.copy_negate() if self.buys else price for price, _ in at_price.values())
            heapify(heap)
        while heap:
            if level := at_price.get(_key(heap[0].copy_negate() if self.buys else heap[0])):
                return Level(*level)
            heappop(heap)
        return None

    def levels(self, most: int) -> tuple[Level, ...]:
        return tuple(map(Level._make, sorted(self.at_price.values(), reverse=self.buys)[: most or None]))

    def _size_at(self, price: Decimal) -> Quantity:
        return self.at_price.get(_key(price), (price, 0))[1]

    def _is_worse(self, price: Decimal, other: Decimal) -> bool:
        return price < other if self.buys else price > other

    def add(self, price: Decimal, size: Quantity) -> None:
        """To whatever is at that price. The size may be negative."""
        if price.is_finite():
            self._set(price, plus(self._size_at(price), size))

    def _set(self, price: Decimal, size: Quantity) -> None:
        if self.at_price.pop(key := _key(price), None) is None and size > 0:
            heappush(self._heap, price.copy_negate() if self.buys else price)
        if size > 0:
            self.at_price[key] = price, size

    def clear(self) -> None:
        self.at_price.clear()
        self._heap.clear()
        self.by_id.clear()
        self.rows, self.horizon = None, None

    def by_price(self, action: str, price: Decimal | None, size: Quantity | None) -> None:
        if price is None or (size is None and action != DELETE):
            raise Misfit("an update lacks its price or size")
        # This runs for each entry of most feeds, so it calls nothing of ours unless it must.
        at_price, horizon, buys = self.at_price, self.horizon, self.buys
        if horizon is not None and (price < horizon if buys else price > horizon):
            return
        is_there, self.rows = (key := str(_normalized(price))) in at_price, None
        if not (is_there or self._is_lenient or action in (NEW, OVERLAY) or self._was_dropped(price)):
            raise Misfit(f"an update names the price {price}, which is not in it")
        if action != DELETE and action not in _SETS:
            raise Misfit("an update deletes a range of positions, and gives none")
        if size is not None and size > _ZERO and action != DELETE:
            at_price[key] = price, size
            if not is_there:
                heappush(self._heap, price.copy_negate() if buys else price)
        elif is_there:
            del at_price[key]

    def _was_dropped(self, price: Decimal) -> bool:
        return self._dropped_from is not None and not self._is_worse(self._dropped_from, price)

    def as_best_quote(self, action: str, price: Decimal | None, size: Quantity | None) -> None:
        """A quote takes the place of the one before, whatever its price."""
        old = self.best()
        if action in _SETS:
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
            self.add(old.price, minus(0, old.size if self.sums_ids else self._size_at(old.price)))
        if action != DELETE:
            new = self.by_id[id] = _completed(old, self.at_market if price is None and action == NEW else price, size)
            (self._set if new.price.is_finite() and not self.sums_ids else self.add)(*new)

    def by_position(
        self, action: str, level: int | None, place: int | None, entry: tuple[Decimal | None, Quantity | None]
    ) -> None:
        """Both count from 1. With both, `place` counts within the price level."""
        rows = self.rows = list(self.levels(0)) if self.rows is None else self.rows
        index = (place if place is not None else level or 0) - 1
        if level and place:
            starts = [n for n, row in enumerate(rows) if not n or row.price != rows[n - 1].price]
            index += (*starts, len(rows))[min(level - 1, len(starts))]
        if action == DELETE and index == len(rows) and self._dropped_from is not None:
            return  # We had let it go already.
        if action == NEW and entry[0] is None:
            entry = self.at_market, entry[1]
        if not 0 <= index < len(rows) + (action in (NEW, OVERLAY)):
            raise Misfit(f"an update names position {index + 1}, and that side has {len(rows)}")
        old = rows[index] if action != NEW and index < len(rows) else None
        if action == DELETE and old and entry[0] not in (None, old.price):
            raise Misfit(f"an update deletes {entry[0]} at position {index + 1}, where it has {old.price}")
        start, end = {NEW: (index, index), DELETE_THRU: (0, index + 1), DELETE_FROM: (index, len(rows))}.get(
            action, (index, index + 1)
        )
        self._splice(start, end, [_completed(old, *entry)] if action in _SETS else [])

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
        for price, _ in self.levels(0)[depth:] if len(self.at_price) > depth else ():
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
