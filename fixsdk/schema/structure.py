"""The dictionary that the engine gets: groups and order, and nothing it could reject a message for.

Every field is a STRING. A DATA field would let a wrong length send the engine past the end of its buffer.
"""

from collections.abc import Iterable, Iterator
from html import escape

from .model import Dictionary, Group, Member, Use

STAND_IN_TYPE = "j"
"""An application message type that the engine knows whatever the venue's dictionary holds."""
_SESSION_FIELDS = {
    STAND_IN_TYPE: (58,),
    "0": (112,),
    "1": (112,),
    "2": (7, 16),
    "3": (45, 371, 372, 373, 58),
    "4": (123, 36),
    "5": (58,),
    "A": (98, 108),
}


def structure_xml(dictionary: Dictionary) -> str:
    """One file that serves as data, transport and application dictionary."""
    kind, major, minor = (dictionary.begin_string or "").split(".")
    tags: set[int | None] = set()

    def field(tag: int | None) -> str:
        tags.add(tag)
        return f'<field name="F{tag}" required="N"/>'

    def members(items: Iterable[Member]) -> Iterator[str]:
        for member in items:
            if isinstance(member, Use) and member.length:
                yield field(member.length.tag)
            if isinstance(member, Group):
                tags.add(member.field.tag)
                yield f'<group name="F{member.field.tag}" required="N">'
                yield from members(member.members)
                yield "</group>"
            else:
                yield field(member.field.tag)

    bodies = {code: [field(tag) for tag in fields] for code, fields in _SESSION_FIELDS.items()}
    for message in dictionary.messages:
        # The engine cannot order the fields of a message that has none.
        bodies[message.code] = list(members(message.members)) or [field(58)]
    header = sorted(dictionary.header, key=lambda m: {8: 0, 9: 1, 35: 2}.get(m.field.tag or 0, 3))

    lines = [f'<fix type="{kind}" major="{major}" minor="{minor}">']
    lines += ["<header>", *members(header), "</header>"]
    lines += ["<trailer>", *members(dictionary.trailer), "</trailer>", "<messages>"]
    for number, (code, body) in enumerate(bodies.items()):
        lines += [f'<message name="M{number}" msgtype="{escape(code)}">', *body, "</message>"]
    lines += ["</messages>", "<components/>", "<fields>"]
    lines += [f'<field number="{tag}" name="F{tag}" type="STRING"/>' for tag in sorted(filter(None, tags))]
    return "\n".join([*lines, "</fields>", "</fix>", ""])
