"""The words that generated modules are written in. They only record; `layout` reads the records."""

import inspect
import sys
from collections.abc import Callable, Iterator, Mapping, Sequence
from datetime import UTC, datetime, time, timedelta
from enum import Enum
from typing import Any, TypeVar, dataclass_transform

import attrs

from ..lazy import lazily
from .message import SOURCE, Code, Direction, Entry, MakesNoOrder, MakesOrder, Market, MayMakeOrder, Message, NumberCode
from .secrets import is_secret

__all__ = [
    "Catalog",
    "Code",
    "Entry",
    "MakesNoOrder",
    "MakesOrder",
    "Market",
    "MayMakeOrder",
    "Message",
    "NumberCode",
    "column",
    "entry",
    "group",
    "lazily",
    "message",
    "now",
    "tag",
]

_E = TypeVar("_E", bound=Entry)
_M = TypeVar("_M", bound=Message)
_MICROSECONDS = [timedelta(microseconds=count) for count in range(1000)]


def now() -> datetime:
    return datetime.now(UTC)


def _to_precision(step: int) -> Callable[[Any], Any]:
    # Cut when the message is built, so that it equals what comes back from the wire.
    def cut(value: datetime | time | None) -> Any:
        if value is None:
            return None
        if type(value) is datetime and value.tzinfo is UTC and step == 1000:
            # The usual case, at a fraction of the cost of `replace`.
            return value - _MICROSECONDS[value.microsecond % 1000]
        if isinstance(value, datetime | time) and value.microsecond % step:
            return value.replace(microsecond=value.microsecond - value.microsecond % step)
        return value

    return cut


def _to_tuple(value: Sequence[object]) -> Sequence[object]:
    return tuple(value) if isinstance(value, list) else value


_TIME_CONVERTERS = {0: _to_precision(1_000_000), 3: _to_precision(1000)}


def _field(default: Any, factory: Any, record: dict[str, Any], converter: Any = None) -> Any:
    record.setdefault("required", default is attrs.NOTHING and factory is None)
    # For a subclass that makes its own repr, and so cannot know which message it is in.
    shown: Any = (lambda value: "None" if value is None else "'***'") if is_secret(record.get("tag"), "A") else True
    return attrs.field(default=default, factory=factory, converter=converter, repr=shown, metadata=record)


def tag(
    number: int,
    kind: str | type[Enum],
    *,
    default: Any = attrs.NOTHING,
    factory: Callable[[], Any] | None = None,
    **limits: Any,
) -> Any:
    """A FIX field. The limits are those of `layout.Spec`."""
    converter = _to_tuple if limits.get("many") else None
    if kind in ("timestamp", "time"):
        converter = _TIME_CONVERTERS.get(limits.get("precision", 3))  # type: ignore[assignment]
    return _field(default, factory, {"tag": number, "kind": kind, **limits}, converter)


def group(number: int, entry_class: type[Entry], *, default: Any = attrs.NOTHING, **limits: Any) -> Any:
    """A repeating group, held as a tuple of entries."""
    return _field(default, None, {"tag": number, "kind": entry_class, **limits}, _to_tuple)


def column(offset: int, width: int, kind: str | type[Enum], *, default: Any = attrs.NOTHING, **limits: Any) -> Any:
    """A fixed-width field."""
    return _field(default, None, {"offset": offset, "width": width, "kind": kind, **limits})


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(tag, group, column))
def entry(cls: type[_E]) -> type[_E]:
    """Makes a group's entry, or a subclass of a message that declares further fields."""
    made = attrs.frozen(
        cls, kw_only=True, weakref_slot=False, repr=False, getstate_setstate=False, field_transformer=_source_last
    )
    _hide_source(made.__init__)
    return made


def _source_last(cls: type, fields: list[Any]) -> list[Any]:
    """So that the declared fields keep their places in `attrs.fields` and `attrs.astuple`."""
    return sorted(fields, key=lambda field: field.name == SOURCE)


def _hide_source(init: Any) -> None:
    """Only `attrs.evolve` passes it, so `help()` and `inspect.signature` leave it out."""
    if init.__annotations__.pop(SOURCE, None):
        signature = inspect.signature(init)
        shown = [parameter for name, parameter in signature.parameters.items() if name != SOURCE]
        init.__signature__ = signature.replace(parameters=shown)


@dataclass_transform(kw_only_default=True, frozen_default=True, field_specifiers=(tag, group, column))
def message(
    msg_type: str,
    *,
    direction: Direction = "both",
    section: str = "",
    admin: bool = False,
    constants: Mapping[int, str] | None = None,
) -> Callable[[type[_M]], type[_M]]:
    def declare(cls: type[_M]) -> type[_M]:
        cls.MSG_TYPE, cls.DIRECTION, cls.SECTION, cls.ADMIN = msg_type, direction, section, admin
        cls.CONSTANTS = constants or {}
        return entry(cls)

    return declare


@attrs.frozen(kw_only=True, eq=False)
class Catalog:
    """The messages of one dictionary. It names its classes, so that a large module can load them lazily."""

    module: str
    """The module that has the classes."""
    title: str
    """The venue's name in violations."""
    messages: Mapping[str, str]
    """The name of each class, by message type."""
    begin_string: str | None = None
    """The FIX version; None for fixed-width messages."""
    appl_ver_id: str | None = None
    """ApplVerID, under FIXT.1.1."""
    envelope: str | None = None
    """The name of the class that has the header and trailer."""

    @property
    def is_fix(self) -> bool:
        """Whether its messages are tag=value, rather than fixed-width."""
        return self.begin_string is not None

    @property
    def is_large(self) -> bool:
        """Whether each message has a module of its own, which is imported on first use."""
        return len(self.messages) > 50

    def load(self, name: str) -> Any:
        """The generated class of this name."""
        return getattr(sys.modules[self.module], name)

    def get(self, msg_type: str) -> type[Message] | None:
        """The class of a message type, if the dictionary has it."""
        return self.load(self.messages[msg_type]) if msg_type in self.messages else None

    def __iter__(self) -> Iterator[type[Message]]:
        return map(self.load, self.messages.values())
