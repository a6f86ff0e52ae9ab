"""What an outgoing FIX message asks for, on any dictionary."""

from collections.abc import Iterator, Sequence
from typing import Any

from ...asking import ONLY_DESCRIBE_ORDERS as ONLY_DESCRIBE_ORDERS
from ...asking import SIDES, asked_by, can_only_cancel
from ...wire.layout import layout_of, per_class
from ...wire.message import Entry, Message
from ..events import RequestKind
from .tags import facts

Holders = tuple[Any, ...]
"""An entry, and then each entry and the message around it. What the first lacks, it takes from the others."""


def _tags(cls: type[Message]) -> set[int | None]:
    return {spec.tag for spec in layout_of(cls).walk()}


@per_class
def only_cancels(cls: type[Message]) -> bool:
    return can_only_cancel(cls.MSG_TYPE, cls.__name__, _tags(cls))


@per_class
def kind_of(cls: type[Message]) -> RequestKind | None:
    asked = asked_by(cls.MSG_TYPE, cls.__name__, _tags(cls))
    return RequestKind(asked) if asked else None


@per_class
def _groups_of_orders(cls: type[Entry], inside_an_order: bool) -> tuple[str, ...]:
    """The groups whose entries are orders, or hold some. Legs are parts of an order unless they have its id."""
    marks = {11} if inside_an_order else {11, *SIDES}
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
    if not has_inner_orders(cls := type(holders[0])):
        return [("", holders)]
    inner = [
        (f"{group}[{index}].{path}", found)
        for group in _inner_groups(cls)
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
