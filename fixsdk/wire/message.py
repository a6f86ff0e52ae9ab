"""What every generated class is built on."""

from collections.abc import Callable, Iterable, Mapping
from datetime import datetime, time
from enum import IntEnum, StrEnum
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple, Self

import attrs

from .fields import fields
from .scalars import parse_nanoseconds, parse_text
from .secrets import is_secret
from .tags import Extra, Pairs, as_pairs
from .tags import Header as Header

Direction = Literal["in", "out", "both"]
ENGINE_TAGS = frozenset({8, 9, 10, 34, 35, 43, 49, 52, 56, 122})
"""Header and trailer fields that the session layer fills."""
STANDARD_HEADER = ENGINE_TAGS | {50, 57, 89, 90, 91, 93, 97, 115, 116, 128, 129, 142, 143, 144, 145, 369, 1128}


class Code(StrEnum):
    """The values of one field. A received value that the dictionary lacks is kept, named UNKNOWN."""

    @classmethod
    def read(cls, text: str) -> Self:
        """The member for a wire value, or an UNKNOWN one that holds it."""
        known = cls._value2member_map_.get(text)
        if isinstance(known, cls):
            return known
        unknown = str.__new__(cls, text)
        unknown._name_, unknown._value_ = "UNKNOWN", text
        return unknown

    def __reduce_ex__(self, protocol: object) -> Any:
        return type(self).read, (self.value,)


class NumberCode(IntEnum):
    """Numbers with a special meaning in a fixed-width field. Any other number stays an int."""


class Market(Code):
    """Stands in a fixed-width price field that takes market orders."""

    MKT = "MKT"
    """At the market's price."""


class Fault(NamedTuple):
    """Something wrong with one field, or with the frame."""

    check: str
    """The first part of the rule's id, such as `length`."""
    field: str
    """The field's path."""
    tag: int | None
    """Its tag, if it has one."""
    text: str
    """What is wrong."""
    section: str | None = None
    """Where the specification says so."""


class Origin(NamedTuple):
    """What a message has besides its fields. Decoded messages may share one, so it is never changed."""

    header: Mapping[int, str] | None = None
    header_tags: frozenset[int] = frozenset()
    """Used when `header` is None: the header is then read from the raw bytes on demand."""
    carries_header: bool = False
    """Whether the header has fields that the engine does not fill, which `encode` must keep."""
    extra: Mapping[int, str] = {}
    faults: tuple[Fault, ...] = ()
    redelivered: bool = False
    fields_checked: bool = False
    """Whether decoding has shown that every field passes the dictionary's checks."""
    added: Pairs = ()
    """What `with_extra` has asked to be sent."""


NO_ORIGIN = Origin()

SOURCE = "_source"
"""The one attrs field of a message that is not a field on the wire.

`attrs.evolve` hands the constructor the fields and nothing else, so a copy finds its original through this one.
Without it, the copy would lose the tags of `with_header` and `with_extra`.
"""


class _Source(str):
    """The value of SOURCE. It is empty text, so `attrs.asdict` still gives equal and plain data for equal messages."""

    message: "Message"

    def __reduce__(self) -> tuple[type[str], tuple[()]]:
        return str, ()


if TYPE_CHECKING:
    # Without an attrs class among its bases, mypy refuses `attrs.evolve` of a message.
    @attrs.frozen(slots=False)
    class _Evolvable: ...

    class _HasSource: ...
else:
    _Evolvable = object

    @attrs.define(slots=False, init=False, repr=False, eq=False, match_args=False)
    class _HasSource:
        __slots__ = ("_given_source",)
        _source: str = attrs.field(default="", alias=SOURCE, kw_only=True, eq=False, repr=False)

    def _source_of(message):
        if origin_of(message) is NO_ORIGIN:
            return ""
        source = _Source()
        source.message = message
        return source

    # Made when it is read, since a message that stored it would refer to itself.
    _HasSource._source = property(_source_of, _HasSource._given_source.__set__)
    # `help()` would list it on every message.
    del _HasSource.__attrs_init__


class Entry(_Evolvable):
    """One entry of a repeating group."""

    __slots__ = ()

    def __repr__(self) -> str:
        return f"{type(self).__qualname__}({', '.join(self._shown())})"

    def _shown(self) -> list[str]:
        msg_type, shown = getattr(self, "MSG_TYPE", ""), []
        for field in attrs.fields(type(self)):
            value = getattr(self, field.name)
            if field.repr and value is not None and value != ():
                shown.append(f"{field.name}={'***' if is_secret(field.metadata.get('tag'), msg_type) else value!r}")
        return shown

    def __reduce_ex__(self, protocol: object) -> tuple[Callable[..., Any], tuple[Any, ...]]:
        names = [field.name for field in attrs.fields(type(self)) if field.name != SOURCE]
        values = {name: getattr(self, name) for name in (*names, "_raw", "_origin") if hasattr(self, name)}
        if values.get("_origin") is NO_ORIGIN:
            del values["_origin"]
        return _rebuilt, (type(self), values | getattr(self, "__dict__", {}))

    def __setstate__(self, values: Mapping[str, Any]) -> None:
        """Release 0.1.0 pickled a message this way."""
        for name, value in values.items():
            object.__setattr__(self, name, value)


def _rebuilt(cls: type[Entry], values: Mapping[str, Any]) -> Entry:
    instance = object.__new__(cls)
    Entry.__setstate__(instance, values)
    return instance


class Message(Entry, _HasSource):
    """A typed message. Only its fields count for `==`."""

    __slots__ = ("_origin", "_raw")

    MSG_TYPE: ClassVar[str] = ""
    """Its type on the wire, such as `D`."""
    DIRECTION: ClassVar[Direction] = "in"
    """`out` to the venue, `in` from it, or `both`."""
    SECTION: ClassVar[str] = ""
    """Where the venue's specification describes it."""
    ADMIN: ClassVar[bool] = False
    """Whether it belongs to the session layer."""
    CONSTANTS: ClassVar[Mapping[int, str]] = {}
    """Fixed-width text that never varies, by offset."""

    @property
    def raw(self) -> bytes:
        """The bytes as they arrived; empty for a message that was built here."""
        return getattr(self, "_raw", b"")

    @property
    def header(self) -> Header:
        """The header and trailer that it arrived with."""
        origin = origin_of(self)
        if origin.header is not None:
            return Header(origin.header)
        text = self.raw.decode("latin-1").rstrip("\r\n")
        parts = (field.partition("=") for field in text.split("\x01" if "\x01" in text else "|"))
        wanted = {str(tag): tag for tag in origin.header_tags}
        return Header((wanted[tag], parse_text(value)) for tag, _, value in parts if tag in wanted)

    @property
    def extra(self) -> Extra:
        """What the dictionary has no place for: values by tag, or a fixed-width tail by its offset."""
        return Extra(origin_of(self).extra)

    @property
    def redelivered(self) -> bool:
        """True if a process that died may have handed this message to the application already."""
        return origin_of(self).redelivered

    def nanoseconds(self, field: str | int, occurrence: int = 0) -> int | None:
        """A received time in nanoseconds since 1970, or since midnight, where its `datetime` has only microseconds.

        `field` is a name or a tag; a tag may be in the header or a group, where `occurrence` counts from 0.
        """
        tag = field if isinstance(field, int) else attrs.fields_dict(type(self))[field].metadata["tag"]
        wire = self.raw if b"\x01" in self.raw else self.raw.rstrip(b"\r\n").replace(b"|", b"\x01")
        texts = [text for each, text in fields(wire) if each == b"%d" % tag][occurrence : occurrence + 1]
        return parse_nanoseconds(texts[0].decode("latin-1")) if texts else None

    def with_header(self, fields: Mapping[int, str] | Iterable[tuple[int, str]]) -> Self:
        """A copy that goes out with these header fields, such as `{97: "Y"}` for a possible resend.

        Give pairs for a header group with several entries.
        """
        kept = tuple(pair for pair in self.header.pairs if origin_of(self).carries_header or pair[0] in ENGINE_TAGS)
        return self._with(header=Header(_merged(kept, as_pairs(fields))), carries_header=True)

    def with_extra(self, fields: Mapping[int, str] | Iterable[tuple[int, str]]) -> Self:
        """A copy that also sends these tags, which its class lacks. Give pairs to repeat a tag, as a group does."""
        pairs, origin = as_pairs(fields), origin_of(self)
        for tag, _ in pairs:
            if type(tag) is not int or not 0 < tag < 10**9:
                raise ValueError(f"a tag is a whole number from 1, not {tag!r}")
            if tag in STANDARD_HEADER:
                raise ValueError(f"tag {tag} belongs to the header; use with_header")
            if name := _name_of(type(self), tag):
                raise ValueError(f"tag {tag} is {name} of {type(self).__name__}; set that field")
        return self._with(
            header=self.header,
            extra=Extra(_merged(self.extra.pairs, pairs)),
            added=_merged(origin.added, pairs),
            faults=tuple(fault for fault in origin.faults if fault.tag not in dict(pairs)),
        )

    def _with(self, **changes: Any) -> Self:
        rebuild, arguments = self.__reduce_ex__(0)
        clone: Self = rebuild(*arguments)
        set_origin(clone, b"", origin_of(self)._replace(fields_checked=False, **changes))
        return clone

    def __attrs_post_init__(self) -> None:
        _store_origin(self, NO_ORIGIN)
        if type(source := self._given_source) is _Source:  # type: ignore[attr-defined]
            # Forget it, or each copy of a copy would keep all the earlier ones alive.
            object.__setattr__(self, SOURCE, "")
            inherit_origin(self, source.message)

    def _shown(self) -> list[str]:
        pairs = [(tag, "***" if is_secret(tag, self.MSG_TYPE) else text) for tag, text in self.extra.pairs]
        extra = dict(pairs) if len(dict(pairs)) == len(pairs) else pairs
        return [*super()._shown(), *([f"extra={extra}"] if pairs else [])]


class MakesOrder(Message):
    """A message that enters an order, so that `send` returns its `Order`."""

    __slots__ = ()


class MakesNoOrder(Message):
    """A message that enters no order, such as a cancel or a replace, so that `send` returns None."""

    __slots__ = ()


class MayMakeOrder(Message):
    """A message whose values decide whether it enters an order, so that `send` returns an `Order` or None."""

    __slots__ = ()


_store_origin = vars(Message)["_origin"].__set__


def _merged(old: Pairs, new: Pairs) -> Pairs:
    replaced = {tag for tag, _ in new}
    return (*(pair for pair in old if pair[0] not in replaced), *new)


def _name_of(cls: type[Entry], tag: int) -> str | None:
    for field in attrs.fields(cls):
        kind = field.metadata.get("kind")
        if tag in (field.metadata.get("tag"), field.metadata.get("length_tag")):
            return str(field.name)
        if isinstance(kind, type) and issubclass(kind, Entry) and (inner := _name_of(kind, tag)):
            return f"{field.name}.{inner}"
    return None


def inherit_origin(message: Message, source: Message) -> None:
    """A changed copy keeps the header and the unknown tags. The raw bytes would no longer be its own."""
    origin = origin_of(source)
    if origin is NO_ORIGIN or type(source) is not type(message):
        return
    is_changed = False
    for field in attrs.fields(type(message)):
        if field.name == SOURCE:
            continue
        old, new = getattr(source, field.name), getattr(message, field.name)
        is_received_time = isinstance(old, datetime | time) and message.DIRECTION != "out"
        if is_received_time and field.converter and field.converter(old) == new:
            # The constructor has cut it to the digits that we send.
            object.__setattr__(message, field.name, old)
        else:
            # Not `==`, which would miss a change from 1 to 1.0, or to another venue's code of the same value.
            is_changed = is_changed or new is not old
    if source.raw:
        # A header that arrived is the other side's. It can be read from the copy, and does not go out with it.
        origin = origin._replace(carries_header=False)
    if is_changed:
        origin = origin._replace(header=source.header, faults=(), fields_checked=False)
    set_origin(message, b"" if is_changed else source.raw, origin)


def origin_of(message: Message) -> Origin:
    return getattr(message, "_origin", NO_ORIGIN)


def set_origin(message: Message, raw: bytes, origin: Origin) -> None:
    object.__setattr__(message, "_raw", raw)
    object.__setattr__(message, "_origin", origin)


class Undecodable(Exception):
    """No trustworthy typed message can be made. `partial` holds the fields that could be read."""

    def __init__(self, faults: list[Fault], origin: Origin = NO_ORIGIN, partial: Message | None = None) -> None:
        self.faults, self.origin, self.partial = faults, origin, partial
