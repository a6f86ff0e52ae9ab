"""Every order of a session, by its serial number.

Python's garbage collector walks every object, and stops the program while it does. So an order that finished a while
ago is kept as bytes, and becomes an object again when somebody asks for it. There is never more than one
object for an order, so one that the application holds stays live.
"""

import threading
from collections import deque
from collections.abc import Callable, Collection, Iterable, Iterator
from itertools import takewhile
from types import NoneType
from typing import Any
from weakref import WeakValueDictionary, ref

from ..order import Order
from .order_bytes import pack, unpack

FINISHED_AT_HAND = 1000
"""How many orders finish after one before it is packed. Most late reports come within that."""
MOST_FINISHED_AT_HAND = 25_000
"""Packing waits for a quiet moment, but no longer than this."""
PACKED_AT_ONCE = 8
"""Few, since a message that comes meanwhile waits for them."""
_LENGTH_BYTES = 4


class Archive:
    """Any thread may read it."""

    def __init__(self, decode: Callable[[bytes], Any]) -> None:
        self._decode = decode
        self.at_hand: dict[int, Order] = {}
        """The orders that are not packed: every one that is live or has a request unanswered, and a few more."""
        self.next_serial = 0
        self._finished: deque[Order] = deque()
        self._packed = bytearray()
        """An entry for each packed order: its length, and then its bytes."""
        self._starts: dict[int, int] = {}
        """Where each packed order's latest entry starts. In the order of packing, which `packed_since` relies on."""
        self._lent: WeakValueDictionary[int, Order] = WeakValueDictionary()
        """The packed orders that somebody holds."""
        self._lock = threading.Lock()

    def add(self, order: Order) -> None:
        order.serial, self.next_serial = self.next_serial, self.next_serial + 1
        self.at_hand[order.serial] = order

    def get(self, serial: int) -> Order | None:
        if order := self.at_hand.get(serial):
            return order
        with self._lock:
            if order := self.at_hand.get(serial) or self._lent.get(serial):
                return order
            if (start := self._starts.get(serial)) is None:
                return None
            order = self._lent[serial] = unpack(self._entry(start)[_LENGTH_BYTES:], serial, self._decode)
            return order

    def _entry(self, start: int) -> bytearray:
        length = int.from_bytes(self._packed[start : start + _LENGTH_BYTES])
        return self._packed[start : start + _LENGTH_BYTES + length]

    def each(self, serials: Iterable[int]) -> Iterator[Order]:
        return filter(None, map(self.get, serials))

    def in_use(self) -> list[Order]:
        """The orders that are objects now, oldest first."""
        with self._lock:
            return [order for _, order in sorted((dict(self._lent.items()) | self.at_hand).items())]

    def keep_at_hand(self, order: Order) -> None:
        """Call it before an order is changed, so that the change is not lost to a packed copy."""
        if self.at_hand.get(order.serial) is not order:
            self.at_hand[order.serial] = order
            self._finished.append(order)

    def has_finished(self, order: Order, today: int) -> None:
        self._finished.append(order)
        if len(self._finished) > MOST_FINISHED_AT_HAND:
            self.pack_some(today)

    @property
    def has_some_to_pack(self) -> bool:
        return len(self._finished) >= FINISHED_AT_HAND + PACKED_AT_ONCE

    def pack_some(self, today: int) -> None:
        self.pack_finished(today, len(self._finished) - PACKED_AT_ONCE)

    def pack_finished(self, today: int, but: int = 0) -> None:
        while len(self._finished) > max(but, 0):
            order = self._finished.popleft()
            serial, belief = order.serial, order.belief
            # An instrument of any other type might not survive packing, so its order stays an object.
            is_plain = type(belief.identity.instrument) in (str, int, NoneType)
            if belief.pending or belief.has_gaps or belief.day > today or not (is_plain and belief.is_done):
                continue
            if self.at_hand.get(serial) is order:
                data = pack(order)
                with self._lock:
                    self._starts.pop(serial, None)
                    self._starts[serial] = len(self._packed)
                    self._packed += len(data).to_bytes(_LENGTH_BYTES) + data
                    # Most orders are held by nobody, and are gone with our last reference.
                    remains = ref(self.at_hand.pop(serial))
                    del order
                    if held := remains():
                        self._lent[serial] = held

    def drop(self, gone: Collection[int]) -> None:
        packed, starts = bytearray(), {}
        for serial, start in self._starts.items():
            if serial not in gone:
                starts[serial] = len(packed)
                packed += self._entry(start)
        with self._lock:
            self._packed, self._starts = packed, starts
            self.at_hand = {serial: order for serial, order in self.at_hand.items() if serial not in gone}
            for serial in [serial for serial in self._lent if serial in gone]:
                self._lent.pop(serial, None)

    @property
    def size(self) -> int:
        return len(self._packed)

    def packed_since(self, size: int) -> tuple[list[int], list[int], bytearray]:
        """The serials, starts and entries that have been added, for `take_up`."""
        serials = list(takewhile(lambda serial: self._starts[serial] >= size, reversed(self._starts)))[::-1]
        return serials, [self._starts[serial] for serial in serials], self._packed[size:]

    def take_up(self, serials: list[int], starts: list[int], packed: memoryview) -> None:
        self._starts.update(zip(serials, starts, strict=True))
        self._packed += packed
