"""The base class of each message, which tells a type checker what `send` returns for it."""

from collections.abc import Sequence

from ..asking import asked_by
from ..schema import Group, Member, MessageType

BASES = {"always": "MakesOrder", "never": "MakesNoOrder", "sometimes": "MayMakeOrder"}
"""By the value of a message's `neworder` attribute."""
_CL_ORD_ID = 11


def base_of(message: MessageType, name: str, is_fix: bool) -> str:
    """`name` is that of the message's class."""
    if message.admin or message.traits.get("direction") == "in":
        return "Message"
    if "neworder" in message.traits:
        return BASES[message.traits["neworder"]]
    if not is_fix:
        # Without tags, only the adapter knows what a message means.
        return BASES["sometimes"]
    if asked_by(message.code, name, _tags(message.members)) != "new":
        return BASES["never"]
    # An order is tracked by its ClOrdID, so one that is sent without it gives no Order.
    return BASES["always" if _requires_an_id(message.members) else "sometimes"]


def _tags(members: Sequence[Member]) -> set[int | None]:
    tags: set[int | None] = set()
    waiting, seen = [members], set()
    while waiting:
        for member in waiting.pop():
            tags.add(member.field.tag)
            if isinstance(member, Group) and id(member.members) not in seen:
                seen.add(id(member.members))
                waiting.append(member.members)
    return tags


def _requires_an_id(members: Sequence[Member]) -> bool:
    return any(
        int(member.traits.get("min", 1)) > 0 and _requires_an_id(member.members)
        if isinstance(member, Group)
        else member.field.tag == _CL_ORD_ID
        for member in members
        if member.required
    )
