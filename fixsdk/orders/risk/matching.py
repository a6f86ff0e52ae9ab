"""Which entries of a table by instrument, such as `max_position`, are meant for an order."""

import re
from collections.abc import Hashable, Mapping
from typing import Generic, NamedTuple, TypeVar

from ..instruments import DATE, MONTH, SERIES, SYMBOL, TAKES_AN_ID, Instruments, Naming, as_text, month_of
from ..machine.statements import is_fuller_name

_T = TypeVar("_T")
_SHAPES = re.compile(r"(?P<isin>[A-Z]{2}[A-Z0-9]{9}\d)|(?P<number>\d+)|(?P<code>(?=.*\d{3})\w{6,8}\d)|(?P<ric>.+\..+)")
_ID_SHAPES = ("isin", "code")
"""No symbol looks like these."""


class Matches(NamedTuple, Generic[_T]):
    values: list[_T]
    doubt: str | None
    """Why an entry may or may not be meant."""


def matches(table: Mapping[Hashable, _T], order: Naming, instruments: Instruments, is_shared: bool) -> Matches[_T]:
    """A table that is shared may have another venue's numbers for keys."""
    names = {str(name) for name in order.names}
    values = [value for name, value in table.items() if _is_meant(name, order, names, instruments)]
    if any(str(name) in names for name in table):
        return Matches(values, None)
    return Matches(values, next(filter(None, (_doubt(name, order, instruments, is_shared) for name in table)), None))


def _is_meant(entry: Hashable, order: Naming, names: set[str], instruments: Instruments) -> bool:
    if str(entry) in names:
        return True
    # A month holds each date in it, and an order that gives only the month may be for any of them.
    if any(month_of(name) == entry or month_of(entry) == name for name in names):
        return True
    is_fuller = any(is_fuller_name(name, as_text(entry)) for name in names)
    if not (is_fuller or str(entry) == order.mark(SYMBOL)):
        return False
    # A bare symbol holds each contract on it, unless it has been seen to trade by itself, as a share does.
    known = instruments.get(entry)
    trades_alone = known and known.marks and " " not in str(entry) and not any(map(known.mark, (MONTH, DATE, SERIES)))
    return not (is_fuller and trades_alone)


def _doubt(entry: Hashable, order: Naming, instruments: Instruments, is_shared: bool) -> str | None:
    """A symbol cannot be compared with an id until a report has given both."""
    symbol, ids, root = order.mark(SYMBOL), order.ids, str(entry).partition(" ")[0]
    known = instruments.get(entry)
    if not (symbol or ids) or (known and (order.differs_from(known) or (symbol and known.mark(SYMBOL)))):
        return None
    if _shape(root) in {_shape(str(own)) for own in (*ids.values(), *filter(None, [symbol]))}:
        return None
    if not symbol:
        return f"{order.names[0]} may be {entry}; give its Symbol too"
    is_an_id = _shape(root) in (*_ID_SHAPES, *(() if is_shared else ("number",))) or (known and known.ids)
    if is_an_id and order.mark(TAKES_AN_ID):
        return f"{order.names[0]} may be {entry}; give that kind of SecurityID too"
    return None


def _shape(name: str) -> str | None:
    return found.lastgroup if (found := _SHAPES.fullmatch(name)) else None
