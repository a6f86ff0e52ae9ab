"""The fast way to decode a group: one pattern for all its entries, in which each field that may be absent is optional.

It is compiled from the entries that have been seen, and raises ValueError for any text that it cannot vouch for.
"""

import re
from collections.abc import Callable, Collection
from functools import lru_cache
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from ..layout import Function, Spec, layout_of
from ..message import Entry
from .patterns import conversion, value_pattern

Tags = tuple[Spec, ...]
"""The fields of one entry, in the order in which they came."""
_NAMES = ("text", "char", "code", "int")
_REMEMBERED = 256


def only_names(seen: Collection[Tags]) -> bool:
    """Whether the entries hold only ids and codes, as parties do. Those repeat, and so are worth caching."""
    return all(spec.kind in _NAMES for tags in seen for spec in tags)


def compile_entries(cls: type[Entry], seen: Collection[Tags], outgoing: bool) -> Callable[[str], tuple[Any, ...]]:
    """Raises NotImplementedError if the entries have no common order, or hold what only a Reading can handle."""
    layout = layout_of(cls)
    order = _common_order(layout.specs, seen)
    if any(spec.entry or (outgoing and (spec.min, spec.max) != (None, None)) for spec in order):
        raise NotImplementedError
    function, pattern, values = Function(f"decode {cls.__name__}", "text"), "", {}
    for place, spec in enumerate(order):
        is_optional = not (spec.required and all(spec in tags for tags in seen))
        pattern += f"(?:{spec.tag}=({value_pattern(spec, outgoing)})\x01){'?+' * is_optional}"
        values[spec] = conversion(function, spec, f"v{place}") + f" if v{place} else {spec.empty}" * is_optional
    find_all = function.constant(re.compile(f"{pattern}|((?s:.+))").findall)
    function.add(
        "entries = []",
        f"for {', '.join(f'v{place}' for place in range(len(order)))}, stray in {find_all}(text):",
        "    if stray: raise ValueError",
        f"    e = {function.constant(object.__new__)}({function.constant(layout.builder)})",
        *(f"    e.{spec.name} = {values.get(spec, spec.empty)}" for spec in layout.specs),
        f"    e.__class__ = {function.constant(cls)}",
        "    entries.append(e)",
        "return tuple(entries)",
    )
    return function.compile()


def remembering(read: Callable[[str], tuple[Any, ...]]) -> Callable[[str], tuple[Any, ...]]:
    """Cache the entries by their text. They are frozen, so messages can share them."""
    return lru_cache(_REMEMBERED)(read)


def _common_order(listed: Tags, seen: Collection[Tags]) -> list[Spec]:
    """An order of fields that fits every entry seen: the dictionary's, unless the venue uses another."""
    first, sorter = next(iter(seen))[0], TopologicalSorter[Spec]()
    for tags in seen:
        if tags[0] is not first or not first.required:
            raise NotImplementedError
        sorter.add(first)
        for earlier, later in pairwise(tags):
            sorter.add(later, earlier)
    if all(list(tags) == sorted(tags, key=listed.index) for tags in seen):
        return sorted(set().union(*seen), key=listed.index)
    try:
        return list(sorter.static_order())
    except CycleError:
        raise NotImplementedError from None
