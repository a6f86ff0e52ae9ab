"""The prices that the collar measures from."""

from collections.abc import Hashable, Iterable
from decimal import Decimal

from ..instruments import as_text


class ReferencePrices:
    """Any thread may set one. They are not journalled, since an old price is a wrong one."""

    def __init__(self) -> None:
        self._stated: dict[Hashable, Decimal] = {}

    def set(self, instrument: Hashable, price: Decimal | int | None) -> None:
        check_instrument(instrument)
        if price is None:
            self._stated.pop(as_text(instrument), None)
        else:
            self._stated[as_text(instrument)] = Decimal(checked_number("price", price))

    def find(self, names: Iterable[Hashable]) -> Decimal | None:
        return next((price for name in names if (price := self._stated.get(as_text(name))) is not None), None)


def check_instrument(instrument: object) -> None:
    if instrument is None or instrument == "" or isinstance(instrument, bool) or not isinstance(instrument, Hashable):
        raise TypeError(f"instrument must be a key such as those of client.positions, not {instrument!r}")


def checked_number(name: str, value: Decimal | int) -> Decimal | int:
    if type(value) is not int and not isinstance(value, Decimal):
        raise TypeError(f"{name} must be a Decimal or an int, not {value!r}")
    if isinstance(value, Decimal) and not value.is_finite():
        raise ValueError(f"{name} must be a finite number, not {value}")
    return value
