"""How a bad message is reported, going out and coming in."""

from collections.abc import Iterable
from typing import Any

from attrs import field, frozen

from ..errors import FixsdkError, printable
from ..wire.message import Message
from ..wire.secrets import mask


@frozen(kw_only=True)
class Violation:
    """One thing that is wrong with a message."""

    rule: str
    """A stable id, which `Venue.waive` takes."""
    tag: int | None
    """The field's FIX tag; None on a venue that does not speak FIX."""
    field: str
    """A path such as `parties[1].party_id`."""
    text: str
    """What is wrong."""
    section: str
    """Where the specification says so."""
    source: str = ""
    """The specification that `section` is in."""
    code: int | None = None
    """The venue's own error code for this, where it has one."""

    def __str__(self) -> str:
        tag = "" if self.tag is None else f" ({self.tag})"
        place = ", ".join(filter(None, (self.source, self.section)))
        return printable(f"{self.field}{tag}: {self.text}" + (f" [{place}]" if place else ""))


class ValidationError(FixsdkError, ValueError):
    """The message was refused, and nothing was sent."""

    def __init__(self, violations: Iterable[Violation]) -> None:
        self.violations = list(violations)
        super().__init__("\n".join(map(str, self.violations)))

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.violations,)


@frozen(kw_only=True, repr=False, eq=False, getstate_setstate=False)
class Unparsed(Message):
    """What arrives in place of a message that cannot be typed. `.raw` holds all of it."""

    violations: list[Violation]
    """Why it could not be typed."""
    partial: Message | None = field(default=None)
    """The typed message with None for each unreadable field, if its type is known."""

    def __repr__(self) -> str:
        return f"Unparsed(raw={mask(self.raw)[:500]!r}, violations={[str(v) for v in self.violations]})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Unparsed) and other.raw == self.raw

    def __hash__(self) -> int:
        return hash(self.raw)


def typed_part(message: Message) -> Message:
    """As much of a message as could be typed; the message itself if that is all of it, or none."""
    return (message.partial or message) if isinstance(message, Unparsed) else message
