"""Values <-> bytes that give them back as they were.

The bytes are a pickle. Reading one can call only what `_MAKERS` lists, and imports nothing.
"""

import dataclasses
import pickle
import sys
from collections import Counter, OrderedDict, defaultdict, deque
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from functools import reduce
from io import BytesIO
from typing import Any
from zoneinfo import ZoneInfo

import attrs

from ...errors import FixsdkError
from ..events import Request, RequestKind

_OURS = __name__.partition(".storage")[0]


class NotPlain(FixsdkError, TypeError):
    """A value cannot be kept in the state folder."""


def moment(text: str, zone: str | None = None) -> date:
    if zone:
        return datetime.fromisoformat(text).astimezone(ZoneInfo(zone))
    return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)


def request(kind: str, *values: Any) -> Request:
    return Request(RequestKind(kind), *values)


def named(module: str, name: str, values: Any) -> object:
    """An adapter's own enum member, named tuple, attrs instance or dataclass."""
    cls = _find(module, name)
    if isinstance(cls, type) and issubclass(cls, Enum):
        return getattr(cls, "read", cls)(values)
    if isinstance(cls, type) and issubclass(cls, tuple):
        return tuple.__new__(cls, values)
    if not (isinstance(cls, type) and (attrs.has(cls) or dataclasses.is_dataclass(cls))):
        raise NotPlain(f"the state folder holds a {module}.{name}, but no such class has been imported")
    instance: object = object.__new__(cls)
    for field, value in values.items():
        object.__setattr__(instance, field, value)
    return instance


def _find(module: str, name: str) -> object:
    return reduce(lambda holder, part: getattr(holder, part, None), name.split("."), sys.modules.get(module))


def _contents(value: Any) -> Any:
    """What `named` needs of it; None if it is of no kind that `named` makes."""
    if isinstance(value, Enum):
        return value.value
    if isinstance(value, tuple):
        return list(value)
    if attrs.has(type(value)):
        return attrs.asdict(value, recurse=False)
    if dataclasses.is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in dataclasses.fields(value)}
    return None


_COLLECTIONS = Counter, OrderedDict, defaultdict, deque
_TYPES = str, int, float, Decimal, tuple, list, set, dict, *_COLLECTIONS
_MAKERS: dict[str, Any] = {each.__name__: each for each in (*_TYPES, moment, request, named)}


class _Writer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        """Pickle asks only about what is not one of its own plain types."""
        if _MAKERS.get(getattr(value, "__name__", "")) is value:
            return NotImplemented
        if isinstance(value, Decimal):
            return Decimal, (Decimal.__str__(value),)
        # A factory such as a lambda cannot be kept, so its defaultdict goes on below as a dict.
        if type(value) in _COLLECTIONS and getattr(value, "default_factory", None) in (None, *_TYPES):
            return NotImplemented
        if isinstance(value, datetime) and isinstance(value.tzinfo, ZoneInfo):
            return moment, (value.isoformat(), value.tzinfo.key)
        if isinstance(value, date):
            return moment, (value.isoformat(),)
        if isinstance(value, Request):
            return request, attrs.astuple(value, recurse=False)
        cls = type(value)
        # Our own classes go without their names, which may change.
        is_ours = cls.__module__.startswith(_OURS)
        if not is_ours and _find(cls.__module__, cls.__qualname__) is cls and (values := _contents(value)) is not None:
            return named, (cls.__module__, cls.__qualname__, values)
        if isinstance(value, tuple) and is_ours:
            return tuple, (list(value),)
        if isinstance(value, dict):
            return dict, (list(value.items()),)
        if isinstance(value, str):
            return str, (str.__str__(value),)
        if isinstance(value, int):
            return int, (int(value),)
        raise NotPlain(
            f"a {cls.__qualname__} cannot be kept in the state folder; use text, numbers, dates, containers of "
            "those, or an enum, named tuple, attrs class or dataclass from the top level of a module"
        )


class _Reader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        return _MAKERS[name]


def to_bytes(value: object) -> bytes:
    """Raises NotPlain."""
    writer = _Writer(file := BytesIO(), 4)
    writer.fast = True
    writer.dump(value)
    return file.getvalue()


def from_bytes(data: bytes | bytearray | memoryview) -> Any:
    return _Reader(BytesIO(data)).load()


def check_key(instrument: object) -> None:
    """Raises NotPlain unless this would still be the same key after a restart."""
    try:
        if from_bytes(to_bytes(instrument)) not in {instrument}:
            raise NotPlain("it would not equal itself when it is read back")
    except (TypeError, AttributeError) as error:
        raise NotPlain(f"the instrument key {instrument!r} cannot be used: {error}") from None
