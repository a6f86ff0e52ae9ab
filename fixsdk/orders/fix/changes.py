"""Builds a FIX cancel or replace from an order's present terms."""

from collections.abc import Collection, Sequence
from datetime import datetime
from typing import Any

import attrs

from ...wire.layout import Spec, layout_of, per_class
from ...wire.message import Message
from ..order import Order
from .requests import orders_in
from .tags import facts

_DAY = "0"


def sources_of(order: Order) -> list[Any]:
    """The messages and entries that the order's fields come from, the most recent first."""
    latest, first = (getattr(message, "partial", None) or message for message in (order.terms, order.request))
    sources: list[Any] = []
    for message in (latest, first):
        places = [holders for _, holders in orders_in(message)] if not order.adopted or message is latest else []
        named = (holders for holders in places if facts(holders[0], 11)[0] in (order.next_target, *order.ids))
        sources += next(named, (message,)) if len(places) != 1 else places[0]
    return sources


def stated_terms(order: Order, sources: Sequence[Any]) -> dict[int, Any]:
    """The order's terms by tag, as the venue last reported them. Empty while a replace is pending, which wins."""
    terms, replace = order.belief.terms, order.belief.replace_on_its_way
    if replace:
        return {}
    stated: dict[int, Any] = {40: terms.order_type, 44: terms.price, 59: terms.validity, 99: terms.stop_price}
    stated[126 if isinstance(terms.expires, datetime) else 432] = terms.expires
    if stated[59] == _DAY and value_of(59, sources) is None:
        del stated[59]
    return {tag: value for tag, value in stated.items() if value is not None}


@per_class
def _first_holders(*sources: type) -> dict[int | None, tuple[int, str]]:
    """For each tag, the first of the sources that has it, and its name there."""
    found = ((place, layout_of(source).by_tag) for place, source in reversed(list(enumerate(sources))))
    return {tag: (place, spec.name) for place, by_tag in found for tag, spec in by_tag.items() if tag}


def value_of(tag: int, sources: Sequence[Any]) -> Any:
    holder = _first_holders(*map(type, sources)).get(tag)
    return holder and getattr(sources[holder[0]], holder[1])


def derived(
    cls: type[Message],
    sources: Sequence[Any],
    given: dict[int, Any],
    not_copied: Collection[int],
    changes: dict[str, Any],
) -> Message:
    values, holders = {}, _first_holders(*map(type, sources))
    for spec in layout_of(cls).specs:
        if spec.tag in given:
            values[spec.name] = in_its_type(spec, given[spec.tag])
        elif spec.tag in holders and spec.tag not in not_copied:
            place, name = holders[spec.tag]
            value = getattr(sources[place], name)
            is_foreign = spec.entry and value and not isinstance(value[0], spec.entry)
            if value is not None and not is_foreign:
                values[spec.name] = value
        if spec.required and spec.name not in values and attrs.fields_dict(cls)[spec.name].default is attrs.NOTHING:
            values[spec.name] = spec.empty
    message: Message = cls(**(values | changes))
    return message


def in_its_type(spec: Spec, value: object) -> Any:
    """The tracker keeps ids and codes as wire text."""
    if not isinstance(value, str):
        return value
    if spec.enum:
        return spec.enum.read(value)
    return int(value) if spec.kind == "int" and value.isascii() and value.isdigit() else value
