"""What every generated class is built on."""

from collections.abc import Iterator, Mapping
from copy import copy
from datetime import datetime
from enum import IntEnum, StrEnum
from types import MappingProxyType
from typing import Any, ClassVar, Literal, NamedTuple, Self

from .scalars import parse_text, parse_timestamp

Direction = Literal["in", "out", "both"]
ENGINE_TAGS = frozenset({8, 9, 10, 34, 35, 43, 49, 52, 56, 122})
"""Header and trailer fields that the session layer fills."""


class Code(StrEnum):
    """The values of one field. A received value that the dictionary lacks is kept, named UNKNOWN."""

    @classmethod
    def read(cls, text: str) -> Self:
        known = cls._value2member_map_.get(text)
        if isinstance(known, cls):
            return known
        unknown = str.__new__(cls, text)
        unknown._name_, unknown._value_ = "UNKNOWN", text
        return unknown

    def __reduce_ex__(self, protocol: Any) -> Any:
        return type(self).read, (self.value,)


class NumberCode(IntEnum):
    """Numbers with a special meaning in a fixed-width field. Any other number stays an int."""


class Market(Code):
    """Stands in a fixed-width price field that takes market orders."""

    MKT = "MKT"


class Fault(NamedTuple):
    """Something wrong with one field, or with the frame."""

    check: str
    field: str
    tag: int | None
    text: str
    section: str | None = None


class Header(Mapping[int, str]):
    """A received message's header and trailer by tag, with the usual fields by name."""

    def __init__(self, fields: Mapping[int, str]) -> None:
        self._fields = fields

    def __getitem__(self, tag: int) -> str:
        return self._fields[tag]

    def __iter__(self) -> Iterator[int]:
        return iter(self._fields)

    def __len__(self) -> int:
        return len(self._fields)

    def __repr__(self) -> str:
        return f"Header({dict(self._fields)})"

    @property
    def msg_seq_num(self) -> int | None:
        text = self.get(34, "")
        return int(text) if text.isascii() and text.isdigit() and len(text) < 20 else None

    @property
    def sender_comp_id(self) -> str | None:
        return self.get(49)

    @property
    def target_comp_id(self) -> str | None:
        return self.get(56)

    @property
    def on_behalf_of_comp_id(self) -> str | None:
        return self.get(115)

    @property
    def target_sub_id(self) -> str | None:
        return self.get(57)

    @property
    def poss_dup_flag(self) -> bool:
        return self.get(43) == "Y"

    @property
    def poss_resend(self) -> bool:
        return self.get(97) == "Y"

    @property
    def sending_time(self) -> datetime | None:
        try:
            return parse_timestamp(self.get(52, ""))
        except ValueError:
            return None


class Origin(NamedTuple):
    """What a message has besides its fields. Messages of one shape share one, so it is never changed."""

    header: Mapping[int, str] | None = None
    header_tags: frozenset[int] = frozenset()
    """Used when `header` is None: the header is then read from the raw bytes on demand."""
    carries_header: bool = False
    """Whether the header has fields that the engine does not fill, which `encode` must keep."""
    extra: Mapping[int, str] = MappingProxyType({})
    faults: tuple[Fault, ...] = ()
    redelivered: bool = False
    fields_checked: bool = False
    """Whether decoding has proved that the dictionary has nothing against any field."""


NO_ORIGIN = Origin()


class Entry:
    """One entry of a repeating group."""

    __slots__ = ()


class Message(Entry):
    """A typed message. Only its fields count for `==`."""

    __slots__ = ("_origin", "_raw")

    MSG_TYPE: ClassVar[str] = ""
    DIRECTION: ClassVar[Direction] = "in"
    """`out` to the venue, `in` from it, or `both`."""
    SECTION: ClassVar[str] = ""
    ADMIN: ClassVar[bool] = False
    CONSTANTS: ClassVar[Mapping[int, str]] = {}
    """Fixed-width text that never varies, by offset."""

    @property
    def raw(self) -> bytes:
        """The bytes as they arrived; empty for a message that was built here."""
        return getattr(self, "_raw", b"")

    @property
    def header(self) -> Header:
        origin = origin_of(self)
        if origin.header is not None:
            return Header(origin.header)
        text = self.raw.decode("latin-1").rstrip("\r\n")
        fields = (field.partition("=") for field in text.split("\x01" if "\x01" in text else "|"))
        wanted = {str(tag): tag for tag in origin.header_tags}
        return Header({wanted[tag]: parse_text(value) for tag, _, value in fields if tag in wanted})

    @property
    def extra(self) -> Mapping[int, str]:
        """What the dictionary has no place for: values by tag, or a fixed-width tail by its offset."""
        return origin_of(self).extra

    @property
    def redelivered(self) -> bool:
        """True if a process that died may have handed this message to the application already."""
        return origin_of(self).redelivered

    def with_header(self, fields: Mapping[int, str]) -> Self:
        """A copy that goes out with these header fields, such as `{97: "Y"}` for a possible resend."""
        clone = copy(self)
        header = {**self.header, **fields}
        set_origin(clone, b"", origin_of(self)._replace(header=header, carries_header=True, fields_checked=False))
        return clone


def origin_of(message: Message) -> Origin:
    return getattr(message, "_origin", NO_ORIGIN)


def set_origin(message: Message, raw: bytes, origin: Origin) -> None:
    object.__setattr__(message, "_raw", raw)
    object.__setattr__(message, "_origin", origin)


class Undecodable(Exception):
    """No trustworthy typed message can be made. `partial` holds the fields that could be read."""

    def __init__(self, faults: list[Fault], origin: Origin = NO_ORIGIN, partial: Message | None = None) -> None:
        self.faults, self.origin, self.partial = faults, origin, partial
