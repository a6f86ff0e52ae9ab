"""Fields of a message by tag, whatever its class calls them."""

from collections.abc import Callable
from decimal import Decimal
from enum import Enum
from operator import attrgetter
from typing import Any

from ...wire.layout import Function, layout_of, per_class
from ...wire.message import NO_ORIGIN, Entry
from ...wire.scalars import PARSERS

_PRICES = (6, 31, 44, 99, 132, 133, 202, 270, 566, 612, 1364, 2640)
_NUMBERS = frozenset({*_PRICES, 12, 14, 32, 38, 134, 135, 137, 151, 152, 271, 533, 687, 1365})
_TIMES = {60: "timestamp", 126: "timestamp", 432: "date", 541: "date"}


@per_class
def reader(cls: type[Entry], *tags: int) -> Any:
    """A function that gives these tags of a message as a tuple, with None for those that its class lacks."""
    by_tag = layout_of(cls).by_tag
    if len(tags) > 1 and all(tag in by_tag for tag in tags):
        return attrgetter(*(by_tag[tag].name for tag in tags))
    function = Function(f"read {cls.__name__}", "m")
    function.add("return " + "".join(f"m.{by_tag[tag].name}, " if tag in by_tag else "None, " for tag in tags))
    return function.compile()


def read(message: Any, *tags: int) -> Any:
    """These tags of a message or entry as a tuple, with None for those that its class lacks."""
    return reader(type(message), *tags)(message)


def facts(message: Any, *tags: int) -> Any:
    """As `read`, but in FIX's own terms whatever the dictionary says: a code is its wire text, a quantity a number.

    A tag that the dictionary lacks is taken from `.extra`.
    """
    return _fact_reader(type(message), *tags)(message)


class Facts(dict[type, Callable[[Any], Any]]):
    """`facts` of a fixed list of tags, without the cost of looking the list up: `FACTS[type(message)](message)`."""

    def __init__(self, *tags: int, counts: tuple[int, ...] = (), in_extra: bool = True) -> None:
        """`counts` are further tags, which are whole numbers. Without `in_extra`, only declared fields are read."""
        self._tags, self._in_extra = (*tags, *(-tag for tag in counts)), in_extra

    def __missing__(self, cls: type) -> Callable[[Any], Any]:
        return self.setdefault(cls, _compile_facts(cls, self._tags, self._in_extra))


@per_class
def _fact_reader(cls: type[Entry], *tags: int) -> Any:
    return _compile_facts(cls, tags, in_extra=True)


def _compile_facts(cls: type[Entry], tags: tuple[int, ...], in_extra: bool) -> Any:
    """A negative tag is read as a whole number."""
    by_tag, function = layout_of(cls).by_tag, Function(f"facts of {cls.__name__}", "m")
    declared, or_extra = [], []
    for tag in tags:
        kind = "int" if tag < 0 else "decimal" if tag in _NUMBERS else _TIMES.get(tag, "text")
        spec = by_tag.get(tag := abs(tag))
        convert = function.constant(_converter(kind))
        if spec is None:
            declared.append("None")
        elif spec.entry or _KINDS.get(spec.kind, spec.kind) == kind:
            declared.append(f"m.{spec.name}")
        else:
            declared.append(f"None if m.{spec.name} is None else {convert}(m.{spec.name})")
        or_extra.append(declared[-1] if spec else f"{convert}(extra.get({tag}))")
    if in_extra and or_extra != declared:
        extra = f"getattr(m, '_origin', {function.constant(NO_ORIGIN)}).extra"
        function.add(f"if extra := {extra}: return {_as_tuple(or_extra)}")
    function.add(f"return {_as_tuple(declared)}")
    return function.compile()


def _as_tuple(values: list[str]) -> str:
    return f"({''.join(f'({value}), ' for value in values)})"


_KINDS = {"code": "text", "char": "text", "monthyear": "text", "quantity": "decimal"}


def _converter(kind: str) -> Callable[[Any], Any]:
    def convert(value: object) -> Any:
        if value is None or (kind == "decimal" and isinstance(value, int | Decimal)):
            return value
        try:
            return PARSERS[kind]("NY"[value] if isinstance(value, bool) else str(value))
        except ValueError:
            return None

    return convert


as_number = _converter("decimal")


def describe(*parts: object) -> str:
    """A reason from whichever of its codes and texts are there."""
    return ": ".join(part.name if isinstance(part, Enum) else str(part) for part in parts if part is not None)
