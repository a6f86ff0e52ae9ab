"""What a FIX report says that its fill has cost."""

from collections.abc import Iterator
from decimal import Decimal
from typing import Any

from ..events import Fee, OrderEvent
from ..machine.volume import EXACT
from .tags import as_number, facts, read

_ABSOLUTE, _PER_UNIT, _OF_THE_VALUE = range(3)
_COMM_TYPES = {None: _ABSOLUTE, "3": _ABSOLUTE, "1": _PER_UNIT, "2": _OF_THE_VALUE}
_MISC_FEE_BASES = {None: _ABSOLUTE, "0": _ABSOLUTE, "1": _PER_UNIT, "2": _OF_THE_VALUE}
_COMMISSION = "commission"


def fees_of(report: Any, fill: OrderEvent) -> tuple[Fee, ...]:
    """A rate is turned into an amount. One that cannot be, such as points of a bond, stays in the message alone."""
    (usual,) = facts(report, 15)
    found = ((_amount(figure, basis, fill), currency, kind) for figure, basis, currency, kind in _stated(report))
    return tuple(Fee(amount, currency or usual, kind) for amount, currency, kind in found if amount is not None)


def _stated(report: Any) -> Iterator[tuple[Decimal | None, int | None, str | None, str | None]]:
    commission, comm_type, currency, commissions, others = facts(report, 12, 13, 479, 2639, 136)
    entries = [facts(each, 2640, 2642, 2643) for each in commissions] if type(commissions) is tuple else []
    for figure, basis, its_currency in entries or [(commission, comm_type, currency)]:
        yield figure, _COMM_TYPES.get(basis), its_currency, _COMMISSION
    if type(others) is tuple:
        for entry in others:
            figure, its_currency, basis, code = facts(entry, 137, 138, 891, 139)
            name = getattr(read(entry, 139)[0], "name", "UNKNOWN")
            yield figure, _MISC_FEE_BASES.get(basis), its_currency, code if name == "UNKNOWN" else name.lower()
    elif others:
        yield from _outside_the_dictionary(report)


def _outside_the_dictionary(report: Any) -> Iterator[tuple[Decimal | None, int | None, str | None, str | None]]:
    entries: list[dict[int, str]] = []
    for tag, text in report.extra.pairs:
        entries += [{}] if tag == 137 else []
        if entries and tag in (137, 138, 139, 891):
            entries[-1][tag] = text
    for entry in entries:
        yield as_number(entry[137]), _MISC_FEE_BASES.get(entry.get(891)), entry.get(138), entry.get(139)


def _amount(figure: Decimal | None, basis: int | None, fill: OrderEvent) -> Decimal | None:
    if figure is None or basis in (None, _ABSOLUTE):
        return None if basis is None else figure
    size = fill.last_qty if basis == _PER_UNIT else fill.last_px and EXACT.multiply(fill.last_px, fill.last_qty or 0)
    return EXACT.multiply(figure, size) if size else None
