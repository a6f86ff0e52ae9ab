"""What a type of FIX message asks for, judged by its MsgType, its name and its tags.

The generator and the order tracker both ask here, so the type of `send` cannot disagree with what it returns.
"""

import re
from collections.abc import Set
from typing import Literal

Asked = Literal["new", "cancel", "replace"]
"""The values of `RequestKind`."""

_STANDARD: dict[str, Asked] = {
    **dict.fromkeys(("D", "E", "AB", "s"), "new"),
    **dict.fromkeys(("G", "AC", "t"), "replace"),
    **dict.fromkeys(("F", "u"), "cancel"),
}
_CANCELS = ("F", "u", "q", "K", "Z")
ONLY_DESCRIBE_ORDERS = frozenset("H AF M 8 9 3 j r N Q BN J P AS AT AK AU BM R AD AQ AX AY AZ BA BB BH".split())  # noqa: SIM905
"""Status requests, reports, allocations and the like. They may name an id that is in use."""
_SIZES = frozenset({38, 152, 687})
SIDES = frozenset({54, 624})


def _words(name: str) -> set[str]:
    return set(re.findall("[A-Z][a-z]+", name))


def can_only_cancel(msg_type: str, name: str, tags: Set[int | None]) -> bool:
    """A venue's own type counts if its name says so and it has no price to enter an order at."""
    if msg_type in _STANDARD or msg_type in _CANCELS:
        return msg_type in _CANCELS
    words = _words(name)
    does_more = words & {"New", "Replace", "Amend", "Modify", "Trade", "Disconnect"} or not tags.isdisjoint((40, 44))
    return "Cancel" in words and not does_more and msg_type not in ONLY_DESCRIBE_ORDERS


def asked_by(msg_type: str, name: str, tags: Set[int | None]) -> Asked | None:
    """None if it asks nothing of a single order. `name` is that of the class, and `tags` includes its groups'."""
    if msg_type in _STANDARD or msg_type in ONLY_DESCRIBE_ORDERS:
        return _STANDARD.get(msg_type)
    if can_only_cancel(msg_type, name, tags):
        return "cancel" if 41 in tags and msg_type not in _CANCELS else None
    words = _words(name)
    # An acknowledgement of a trade has the trade's LastQty. Without that, as on SOLA, its legs are orders.
    if words & {"Status", "Query", "Inquiry"} or (msg_type == "AR" and not tags.isdisjoint((32, 939))):
        return None
    is_sized, has_side = not tags.isdisjoint(_SIZES) or (msg_type == "AE" and 32 in tags), bool(tags & SIDES)
    amends = "New" not in words and (not has_side or words & {"Replace", "Amend", "Modify"})
    if is_sized and amends and 11 in tags and not tags.isdisjoint((41, 37)):
        return "replace"
    return "new" if is_sized and has_side and (11 in tags or msg_type == "AE") else None
