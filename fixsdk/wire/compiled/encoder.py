"""A class -> one function that checks its fields and writes them as tag=value."""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime
from decimal import Decimal
from functools import partial
from typing import Any

from ..checks import FORMS, checked_text
from ..layout import MAX_GROUP_ENTRIES, Function, Spec, layout_of, per_class
from ..message import Entry, Fault
from ..scalars import MAX_NUMBER_DIGITS, THREE_DIGITS, TWO_DIGITS, show, write_date

Encoder = Callable[[Any, list[Fault]], str]
"""A function that writes a message's fields, and adds what is wrong with them to a list."""


NO_ENTRIES = "is required, and has no entries"


class CountedEmpty(tuple[Any, ...]):
    """A group that arrived with a count of 0, and goes back out with it."""

    __slots__ = ()


class _Days(dict[int, str]):
    def __missing__(self, ordinal: int) -> str:
        if len(self) > 100:
            self.clear()
        text = self[ordinal] = write_date(date.fromordinal(ordinal))
        return text


_DAYS = _Days()


@per_class
def encoder_for(cls: type[Entry], outgoing: bool, encoding: str | None = None) -> Encoder:
    """The function appends to the list of faults that it is given; its text counts only if they are none."""
    function = Function(f"encode {cls.__name__}", "m, faults")
    function.add("text = ''")
    for spec in layout_of(cls).specs:
        function.add(f"v = m.{spec.name}")
        branch = "if"
        if not spec.required:
            nothing = f"v is {function.constant(())}" if spec.empty == () else "v is None"
            function.add(f"if {nothing}: pass")
            branch = "elif"
        if spec.entry:
            _add_group(function, spec, outgoing, encoding, branch)
        elif fast := _fast_path(function, spec, outgoing):
            function.add(f"{branch} {fast[0]}: text += {fast[1]}")
        else:
            function.add(f"{branch} False: pass")
        slow = function.constant(partial(_group if spec.entry else _field, spec, outgoing, encoding))
        function.add(f"else: text += {slow}(v, faults)")
    function.add("return text")
    return function.compile()


def _field(spec: Spec, outgoing: bool, encoding: str | None, value: object, faults: list[Fault]) -> str:
    text = checked_text(spec, value, outgoing, faults, encoding)
    if text is None:
        return ""
    length = f"{spec.length_tag}={len(text)}\x01" if spec.length_tag else ""
    return f"{length}{spec.tag}={text}\x01"


def _entry_counts(spec: Spec, outgoing: bool) -> range:
    least = spec.min if outgoing and spec.min is not None else int(spec.required and spec.min != 0)
    return range(least, (spec.max if outgoing and spec.max else MAX_GROUP_ENTRIES) + 1)


def _group(spec: Spec, outgoing: bool, encoding: str | None, entries: object, faults: list[Fault]) -> str:
    entries = () if entries is None else entries
    if not isinstance(entries, tuple):
        faults.append(spec.fault("type", f"must be a tuple of {spec.entry.__name__}, not {show(entries)}"))
        return ""
    counts = _entry_counts(spec, outgoing)
    if isinstance(entries, CountedEmpty) and spec.required and counts.start:
        if outgoing:
            faults.append(spec.fault("required", NO_ENTRIES))
        return f"{spec.tag}=0\x01"
    if not entries and not spec.required:
        return f"{spec.tag}=0\x01" if isinstance(entries, CountedEmpty) else ""
    if len(entries) > MAX_GROUP_ENTRIES:
        faults.append(spec.fault("limit", f"has {len(entries):,} entries; the limit is {MAX_GROUP_ENTRIES:,}"))
        return ""
    if not entries and counts.start:
        faults.append(spec.fault("required", "is required"))
    elif len(entries) not in counts:
        wanted = str(counts[0]) if len(counts) == 1 else f"{counts[0]} to {counts[-1]}"
        faults.append(spec.fault("entries", f"has {len(entries)} entries; it takes {wanted}"))
    pieces = [f"{spec.tag}={len(entries)}\x01"]
    for index, entry in enumerate(entries):
        path = f"{spec.name}[{index}]"
        if not isinstance(entry, spec.entry):
            faults.append(Fault("type", path, spec.tag, f"must be a {spec.entry.__name__}, not {show(entry)}"))
            continue
        found: list[Fault] = []
        pieces.append(encoder_for(type(entry), outgoing, encoding)(entry, found))
        faults += [fault._replace(field=f"{path}.{fault.field}") for fault in found]
    return "".join(pieces)


def _add_group(function: Function, spec: Spec, outgoing: bool, encoding: str | None, branch: str) -> None:
    counts = _entry_counts(spec, outgoing)
    encode, entry = function.constant(encoder_for(spec.entry, outgoing, encoding)), function.constant(spec.entry)
    slow = function.constant(partial(_group, spec, outgoing, encoding))
    function.add(
        f"{branch} type(v) is tuple and {max(counts[0], 1)} <= len(v) <= {counts[-1]}:",
        f"    group = f'{spec.tag}={{len(v)}}\\x01'",
        "    found = []",
        "    for e in v:",
        f"        if type(e) is {entry}: group += {encode}(e, found)",
        "        else: found.append(None)",
        # Naming the entry of each fault costs time, so the slow path does it only once something is wrong.
        f"    text += {slow}(v, faults) if found else group",
    )


def _fast_path(function: Function, spec: Spec, outgoing: bool) -> tuple[str, str] | None:
    """A test that only valid values of `v` pass, and the text for one that does."""
    constant = function.constant

    def field(value: str) -> str:
        return f"f'{spec.tag}={{{value}}}\\x01'"

    if spec.enum and not spec.many:
        pieces = constant({code: f"{spec.tag}={code.value}\x01" for code in spec.legal_codes()})
        return f"type(v) is {constant(spec.enum)} and (s := {pieces}.get(v))", "s"
    if spec.only or (outgoing and spec.form in FORMS):
        return None
    if spec.kind == "bool":
        return "type(v) is bool", f"'{spec.tag}=Y\\x01' if v else '{spec.tag}=N\\x01'"
    if spec.kind == "text":
        least, most = (spec.min_length, spec.max_length) if outgoing else (1, None)
        size = (f"len(v) >= {least}" if least and least > 1 else "v") + (f" and len(v) <= {most}" if most else "")
        return f"type(v) is str and {size} and v.isascii() and v.isprintable()", field("v")
    if spec.kind in ("int", "day", "quantity") and not spec.min_length:
        least, most = _whole_range(spec, outgoing)
        return f"type(v) is int and {least} <= v <= {most}", field("v")
    if spec.kind == "decimal" and not spec.min_length:
        digits, decimals = (spec.digits, spec.decimals) if outgoing else (None, None)
        fraction = "" if decimals == 0 else rf"(?:\.[0-9]{{1,{decimals or MAX_NUMBER_DIGITS}}})?"
        plain = re.compile(rf"(?:-(?=[0.]*[1-9]))?[0-9]{{1,{digits or MAX_NUMBER_DIGITS}}}{fraction}")
        test = f"type(v) is {constant(Decimal)} and {constant(plain.fullmatch)}(s := str(v))"
        if outgoing:
            test += f" and len(s) <= {spec.max_length}" if spec.max_length else ""
            test += f" and v >= {spec.min}" if spec.min is not None else ""
            test += f" and v <= {spec.max}" if spec.max is not None else ""
        return test, field("s")
    if spec.kind == "timestamp" and spec.precision:
        test = f"type(v) is {constant(datetime)} and v.tzinfo is {constant(UTC)}"
        test += " and not v.microsecond % 1000" if spec.precision == 3 else ""
        days, two, three = constant(_DAYS), constant(TWO_DIGITS), constant(THREE_DIGITS)
        text = f"{{{days}[v.toordinal()]}}-{{{two}[v.hour]}}:{{{two}[v.minute]}}:{{{two}[v.second]}}"
        text += f".{{{three}[v.microsecond // 1000]}}"
        text += f"{{{three}[v.microsecond % 1000]}}{'0' * (spec.precision - 6)}" if spec.precision > 3 else ""
        return test, f"f'{spec.tag}={text}\\x01'"
    return None


def _whole_range(spec: Spec, outgoing: bool) -> tuple[int, int]:
    """Whole numbers that certainly fit the field."""
    if not outgoing:
        return 0, 10**MAX_NUMBER_DIGITS - 1
    most = 10 ** min(spec.max_length or MAX_NUMBER_DIGITS, spec.digits or MAX_NUMBER_DIGITS) - 1
    return max(spec.min or 0, 0), most if spec.max is None else min(most, spec.max)
