"""The names that a FIX message gives its instrument."""

from decimal import Decimal
from functools import lru_cache
from typing import Any

from ...wire.layout import layout_of
from ...wire.message import Entry
from ..instruments import DATE, ID, MONTH, SERIES, SYMBOL, TAKES_AN_ID, Naming
from .tags import Facts

_TAGS = Facts(55, 48, 22, 167, 65, 200, 205, 541, 201, 202, 206)
_NO_SYMBOL = frozenset({"[N/A]", "N/A", "NA", "n/a"})
_OF_SECURITIES = ("1", "2", "4", None)
_NAMED_AFTER_ANOTHER = frozenset({"OPT", "FOP", "OOF", "OOP", "OOC", "WAR", "MLEG"})
"""With these values of SecurityType, a Symbol that stands alone may be the underlying's."""


def naming_of(message: Any) -> Naming | None:
    cls: Any = type(message)
    return _naming(cls, _TAGS[cls](message))


@lru_cache(maxsize=20_000)
def _naming(cls: type[Entry], found: tuple[Any, ...]) -> Naming | None:
    """The key is such as `ACME`, `ES 202703` or `ES 20270319 5000C`, with the id in place of the symbol."""
    symbol, id, source, security_type, suffix, month, day, date, right, strike, attribute = found
    if not (symbol or id):
        return None
    spec = layout_of(cls).by_tag.get(48)
    typed_id = int(id) if spec and spec.kind == "int" and id and id.lstrip("-").isdigit() else id
    maturity = f"{date:%Y%m%d}" if date else f"{month}{day:0>2}" if month and day else month
    series = "" if strike is None else f"{Decimal(strike):f}"
    series = series.rstrip("0").removesuffix(".") if "." in series else series
    series += {"0": "P", "1": "C"}.get(right, right or "")
    details = list(filter(None, (suffix, maturity, series, attribute)))
    symbol = None if id and symbol in _NO_SYMBOL else symbol
    names = [" ".join((id, *details)) if details else typed_id] if id else []
    if symbol and (details or not id or security_type not in _NAMED_AFTER_ANOTHER):
        names.append(" ".join((symbol, *details)) if details else symbol)
    # A derivative may be named by its underlying's ISIN, CUSIP or SEDOL.
    if id and details and not (source in _OF_SECURITIES and (series or month or security_type == "FUT")):
        names.append(typed_id)
    marks = {TAKES_AN_ID: spec is not None, SYMBOL: symbol, f"{ID}{source or ''}": id, SERIES: series}
    # A contract may mature in the month before the one that it is named for.
    marks |= {MONTH: month and month[:6], DATE: maturity if len(maturity or "") > 6 else None}
    return Naming(tuple(dict.fromkeys(names)), tuple(sorted((kind, str(v)) for kind, v in marks.items() if v)))
