"""The prices that the collar measures from."""

import itertools
from collections.abc import Hashable, Iterable, Set
from decimal import Decimal
from typing import Protocol

from ..instruments import as_text


class Market(Protocol):
    """An order book."""

    @property
    def mid(self) -> Decimal | None: ...


class ReferencePrices:
    """Any thread may set one. They are not journalled, since an old price is a wrong one."""

    def __init__(self) -> None:
        self._stated: dict[Hashable, tuple[int, Decimal | None]] = {}
        self._count = itertools.count()
        self.markets: dict[Market, tuple[Set[Hashable], str | None]] = {}
        """With the names of their instruments, and their exchanges."""

    def set(self, instrument: Hashable, price: Decimal | int | None) -> None:
        check_instrument(instrument)
        price = None if price is None else Decimal(checked_number("price", price))
        self._stated[as_text(instrument)] = next(self._count), price

    def find(self, names: Iterable[Hashable]) -> Decimal | None:
        """The latest that was given under any of the names, or else the middle of a valid book."""
        names = list(map(as_text, names))
        if (stated := max(filter(None, map(self._stated.get, names)), default=(0, None))[1]) is not None:
            return stated
        named = [(market.mid, at) for market, (own, at) in self.markets.copy().items() if not own.isdisjoint(names)]
        # One symbol may trade on two exchanges, and in two currencies.
        is_plain = len({exchange for _, exchange in named} - {None}) < 2
        return next((mid for mid, _ in named if mid is not None and is_plain), None)


def check_instrument(instrument: object) -> None:
    if instrument is None or instrument == "" or isinstance(instrument, bool) or not isinstance(instrument, Hashable):
        raise TypeError(f"instrument must be a key such as those of client.positions, not {instrument!r}")


def checked_number(name: str, value: Decimal | int) -> Decimal | int:
    if type(value) is not int and not isinstance(value, Decimal):
        raise TypeError(f"{name} must be a Decimal or an int, not {value!r}")
    if isinstance(value, Decimal) and not value.is_finite():
        raise ValueError(f"{name} must be a finite number, not {value}")
    return value
