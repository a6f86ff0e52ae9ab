"""What an outgoing FIX message asks for, on any dictionary."""

import re
from collections.abc import Iterator, Sequence
from typing import Any

from ...wire.layout import layout_of, per_class
from ...wire.message import Entry, Message
from ..events import RequestKind
from .tags import facts

Holders = tuple[Any, ...]
"""An entry, and then each entry and the message around it. What the first lacks, it takes from the others."""

_KINDS = {
    **dict.fromkeys(("D", "E", "AB", "s"), RequestKind.NEW),
    **dict.fromkeys(("G", "AC", "t"), RequestKind.REPLACE),
    **dict.fromkeys(("F", "u"), RequestKind.CANCEL),
}
_CANCELS = ("F", "u", "q", "K", "Z")
ONLY_DESCRIBE_ORDERS = frozenset("H AF M 8 9 3 j r N Q BN J P AS AT AK AU BM R".split())  # noqa: SIM905
"""Status requests, reports, allocations and the like. They may name an id that is in use."""
_SIZES = frozenset({38, 152, 687})
_SIDES = frozenset({54, 624})


def _words(cls: type[Message]) -> set[str]:
    return set(re.findall("[A-Z][a-z]+", cls.__name__))


@per_class
def only_cancels(cls: type[Message]) -> bool:
    """A venue's own type counts if its name says so and it has no price to enter an order at."""
    if cls.MSG_TYPE in _KINDS or cls.MSG_TYPE in _CANCELS:
        return cls.MSG_TYPE in _CANCELS
    words, tags = _words(cls), {spec.tag for spec in layout_of(cls).walk()}
    does_more = words & {"New", "Replace", "Amend", "Modify", "Trade", "Disconnect"} or not tags.isdisjoint((40, 44))
    return "Cancel" in words and not does_more and cls.MSG_TYPE not in ONLY_DESCRIBE_ORDERS


@per_class
def kind_of(cls: type[Message]) -> RequestKind | None:
    if cls.MSG_TYPE in _KINDS or cls.MSG_TYPE in ONLY_DESCRIBE_ORDERS:
        return _KINDS.get(cls.MSG_TYPE)
    words, tags = _words(cls), {spec.tag for spec in layout_of(cls).walk()}
    if only_cancels(cls):
        return RequestKind.CANCEL if 41 in tags and cls.MSG_TYPE not in _CANCELS else None
    is_sized, has_side = not tags.isdisjoint(_SIZES) or (cls.MSG_TYPE == "AE" and 32 in tags), bool(tags & _SIDES)
    amends = "New" not in words and (not has_side or words & {"Replace", "Amend", "Modify"})
    if is_sized and amends and 11 in tags and not tags.isdisjoint((41, 37)):
        return RequestKind.REPLACE
    return RequestKind.NEW if is_sized and has_side and (11 in tags or cls.MSG_TYPE == "AE") else None


@per_class
def _groups_of_orders(cls: type[Entry], inside_an_order: bool) -> tuple[str, ...]:
    """The groups whose entries are orders, or hold some. Legs are parts of an order unless they have its id."""
    marks = {11} if inside_an_order else {11, *_SIDES}
    groups = (spec for spec in layout_of(cls).specs if spec.entry)
    return tuple(spec.name for spec in groups if any(each.tag in marks for each in layout_of(spec.entry).walk()))


@per_class
def has_inner_orders(cls: type[Message]) -> bool:
    return bool(_inner_groups(cls))


def _inner_groups(cls: type[Entry]) -> tuple[str, ...]:
    tags = layout_of(cls).by_tag
    return _groups_of_orders(cls, 11 in tags or 54 in tags)


def orders_in(*holders: Any) -> Sequence[tuple[str, Holders]]:
    """The innermost places of a message that each stand for an order, with their paths."""
    inner = [
        (f"{group}[{index}].{path}", found)
        for group in _inner_groups(type(holders[0]))
        for index, entry in enumerate(getattr(holders[0], group))
        for path, found in orders_in(entry, *holders)
    ]
    return inner or [("", holders)]


def inherited(holders: Holders, *tags: int) -> Any:
    if len(holders) == 1:
        return facts(holders[0], *tags)
    columns = zip(*(facts(holder, *tags) for holder in holders), strict=True)
    return tuple(next((value for value in column if value is not None), None) for column in columns)


def quotes_in(*holders: Any) -> Iterator[Holders]:
    """Each place that makes a bid or an offer."""
    if any(value is not None for value in facts(holders[0], 132, 133, 134, 135)):
        yield holders
    for spec in layout_of(type(holders[0])).specs:
        for entry in getattr(holders[0], spec.name) if spec.entry else ():
            yield from quotes_in(entry, *holders)
