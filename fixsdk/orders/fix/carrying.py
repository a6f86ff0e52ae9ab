"""What a cancel or replace takes over from its order besides the fields: the routing header, and added tags."""

from collections.abc import Collection, Mapping
from typing import Any

from attrs import evolve

from ...errors import FixsdkError
from ...wire.layout import Spec, layout_of
from ...wire.message import ENGINE_TAGS, STANDARD_HEADER, Message, origin_of
from ...wire.scalars import PARSERS
from ...wire.secrets import is_secret
from ..order import Order

_OF_ONE_MESSAGE = ENGINE_TAGS | {89, 90, 91, 93, 97, 212, 213, 347, 369, 370, 627, 628, 629, 630}
"""Header fields that say nothing of where an order goes."""
_ON_BEHALF_OF, _DELIVER_TO = (115, 116, 144), (128, 129, 145)
_REVERSED = dict(zip(_ON_BEHALF_OF + _DELIVER_TO, _DELIVER_TO + _ON_BEHALF_OF, strict=True))


def with_routing(change: Message, order: Order, usual: Mapping[int, str], is_copy: bool) -> Message:
    """`usual` is the header that every message gets. `is_copy` means that a report's header is no route."""
    if not (_has_own_header(order.request) or _has_own_header(order.terms)):
        return change
    pairs = dict(order.request.header)
    if order.adopted:
        # An answer goes back the way that the report came.
        pairs = {} if is_copy else {_REVERSED[tag]: text for tag, text in pairs.items() if tag in _REVERSED}
    elif order.earlier_ids or order.belief.replace_on_its_way:
        pairs |= order.terms.header
    routing = {tag: text for tag, text in pairs.items() if tag not in _OF_ONE_MESSAGE and usual.get(tag) != text}
    return change.with_header(routing) if routing else change


def _has_own_header(message: Message) -> bool:
    """Most have nothing but the session's fields, and reading a header costs as much as building the change."""
    origin = origin_of(message)
    return not _OF_ONE_MESSAGE.issuperset(origin.header_tags if origin.header is None else origin.header)


def with_added_tags(
    change: Message, order: Order, usual: Mapping[int, str], changed: Collection[str], must_go: bool
) -> Message:
    """`changed` are the fields that the application has named. A cancel goes without a tag that it has no place for."""
    terms, layout = order.terms, layout_of(type(change))
    if not origin_of(terms).extra or (order.adopted and terms.raw == order.wire):
        return change
    is_ours = (pair for pair in terms.extra.pairs if pair[0] not in usual and pair[0] not in STANDARD_HEADER)
    # The journal has stars in place of a secret.
    pairs = [pair for pair in is_ours if not is_secret(pair[0], terms.MSG_TYPE)]
    if not pairs:
        return change
    own = {tag for spec in layout.walk() for tag in (spec.tag, spec.length_tag)}
    fields: dict[str, Any] = {}
    for tag, text in pairs:
        spec = layout.by_tag.get(tag)
        if spec and spec.name not in changed and getattr(change, spec.name) in (None, ()):
            if not spec.entry and (value := _parsed(spec, text)) is not None:
                fields[spec.name] = value
            elif not must_go:
                raise FixsdkError(f"the order's added tag {tag} cannot be copied to {spec.name}; give that field")
    extra = [pair for pair in pairs if pair[0] not in own]
    change = evolve(change, **fields) if fields else change
    return change.with_extra(extra) if extra else change


def _parsed(spec: Spec, text: str) -> object:
    if spec.enum:
        return tuple(map(spec.enum.read, text.split())) if spec.many else spec.enum.read(text)
    try:
        return PARSERS[spec.kind](text)
    except ValueError:
        return None
