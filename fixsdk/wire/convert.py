"""Messages <-> dicts and JSON, exactly: decimals are strings, and codes are their wire values."""

import json
from base64 import b64decode, b64encode
from collections.abc import Callable, Mapping
from datetime import date, datetime, time
from decimal import Decimal, InvalidOperation
from enum import Enum
from functools import partial
from typing import Any, Protocol, TypeVar, overload
from zlib import crc32

import attrs
import cattrs

from ..errors import FixsdkError, printable, suggestion
from .declare import Catalog
from .layout import Spec, layout_of
from .message import ENGINE_TAGS, Entry, Market, Message, NumberCode, Origin, origin_of, set_origin
from .scalars import show
from .secrets import is_secret, mask
from .tags import Extra, Header, Pairs

_KEYS = "@type", "@raw", "@header", "@extra", "@added", "@check"
TYPE_KEY, RAW_KEY, HEADER_KEY, EXTRA_KEY, ADDED_KEY, CHECK_KEY = _KEYS
_VIOLATIONS = "violations"
_M = TypeVar("_M", bound=Message)


class ConversionError(FixsdkError, ValueError):
    """Names the path of each value that cannot be converted."""


class _HasCatalog(Protocol):
    catalog: Catalog

    def decode(self, wire: bytes) -> Message: ...


def _is_entry(cls: object) -> bool:
    return isinstance(cls, type) and issubclass(cls, Entry)


def _unstructure(entry: Entry, secrets: bool) -> dict[str, Any]:
    values = ((spec, getattr(entry, spec.name)) for spec in layout_of(type(entry)).specs)
    convert = _CONVERTERS[secrets].unstructure
    data = {
        spec.name: "***" if spec.secret and not secrets else convert(value)
        for spec, value in values
        if value is not None and value != ()
    }
    # What was received may lack a required field, and must not come back with a default in its place.
    return data | {spec.name: None for spec in layout_of(type(entry)).specs if spec.required and spec.name not in data}


def _converter(secrets: bool) -> cattrs.Converter:
    converter = cattrs.Converter(unstruct_collection_overrides={tuple: list})
    converter.register_unstructure_hook(Decimal, lambda number: format(number, "f"))
    for moment in (datetime, date, time):
        converter.register_unstructure_hook(moment, lambda value: value.isoformat())
    converter.register_unstructure_hook(bytes, lambda data: b64encode(data).decode())
    converter.register_unstructure_hook(Enum, lambda code: code.value)
    converter.register_unstructure_hook_func(
        lambda cls: isinstance(cls, type) and issubclass(cls, tuple),
        lambda items: [converter.unstructure(item) for item in items],
    )
    converter.register_unstructure_hook_func(_is_entry, partial(_unstructure, secrets=secrets))
    return converter


def _decimal(value: object) -> Decimal:
    if isinstance(value, float):
        raise ValueError(f'the float {value} is not exact; write "{value}"')
    try:
        return Decimal(_exactly(str, int, Decimal)(value))
    except InvalidOperation:
        raise ValueError(f"{show(value)} is not a decimal number") from None


def _exactly(*kinds: type) -> Callable[[Any], Any]:
    def check(value: object) -> Any:
        if not isinstance(value, kinds) or (isinstance(value, bool) and bool not in kinds):
            raise ValueError(f"must be {kinds[0].__name__}, not {show(value)}")
        return value

    return check


def _moment(kind: Any) -> Callable[[Any], Any]:
    return lambda value: value if isinstance(value, kind) else kind.fromisoformat(_exactly(str)(value))


_READERS: dict[str, Callable[[Any], Any]] = {
    **dict.fromkeys(("int", "day", "quantity"), _exactly(int)),
    **dict.fromkeys(("decimal", "price", "cash"), _decimal),
    "alphaprice": lambda value: Market.read(value) if str(value).startswith("M") else _decimal(value),
    "bool": _exactly(bool),
    "timestamp": _moment(datetime),
    "date": _moment(date),
    "time": _moment(time),
    "data": lambda value: b64decode(_exactly(str)(value), validate=True),
}


def _code(spec: Spec, value: object, received: str) -> Any:
    """By wire value or by name. An unknown value is kept if it was `received`, or is unlike any name."""
    enum = spec.enum
    if issubclass(enum, NumberCode) and type(value) is int:
        return enum._value2member_map_.get(value, value)
    text = str(_exactly(str, int)(value))
    has_arrived = f"{spec.tag}={text}" in received or (text in received and text not in enum.__members__)
    if has_arrived and hasattr(enum, "read"):
        return enum.read(text)
    if text in enum._value2member_map_ or (text not in enum.__members__ and len(text) <= 4 and hasattr(enum, "read")):
        hint = "" if text in enum._value2member_map_ or len(text) < 3 else suggestion(text, enum.__members__)
        if not hint:
            return enum.read(text)
    if text not in enum.__members__:
        raise ValueError(f"{show(text)} is not a {enum.__name__}{suggestion(text, enum.__members__)}")
    return enum[text]


def _structure(data: object, cls: type[Entry], received: str) -> Any:
    if not isinstance(data, Mapping):
        raise ConversionError(f": must be an object, not {show(data)}")
    layout, values = layout_of(cls), {}
    problems = [
        f".{key}: is not a field of {cls.__name__}{suggestion(str(key), layout.by_name)}"
        for key in data
        if key not in layout.by_name and key not in _KEYS
    ]
    fields = attrs.fields_dict(cls)
    for spec in layout.specs:
        field, value = fields[spec.name], data.get(spec.name)
        if value is None:
            # A default is for a required field only: an optional one that was absent must stay absent.
            if spec.required and spec.name not in data:
                if field.default is attrs.NOTHING:
                    problems.append(f".{spec.name}: is required")
                else:
                    values[spec.name] = getattr(field.default, "factory", lambda default=field.default: default)()
            continue
        many = bool(spec.many or spec.entry)
        if many and not isinstance(value, list | tuple):
            problems.append(f".{spec.name}: must be a list, not {show(value)}")
            continue
        items = []
        for index, item in enumerate(value if many else [value]):
            path = f".{spec.name}" + (f"[{index}]" if many else "")
            if spec.secret and item == "***":
                problems.append(f"{path}: is masked; write it with secrets=True")
                continue
            try:
                items.append(_value(spec, item, received))
            except ConversionError as error:
                problems += [path + line for line in str(error).splitlines()]
            except ValueError as error:
                problems.append(f"{path}: {'is not valid' if spec.secret else error}")
        values[spec.name] = tuple(items) if many else next(iter(items), None)
    if problems:
        raise ConversionError("\n".join(map(printable, problems)))
    return layout.build(values)


def _value(spec: Spec, value: object, received: str) -> Any:
    if spec.entry:
        return _structure(value, spec.entry, received)
    return _code(spec, value, received) if spec.enum else _READERS.get(spec.kind, _exactly(str))(value)


_CONVERTERS = {secrets: _converter(secrets) for secrets in (False, True)}


def to_dict(message: Message, *, secrets: bool = False) -> dict[str, Any]:
    """Plain data, with the class's name under `@type`. Passwords are masked unless `secrets` is set.

    What a message has besides its fields goes under `@raw`, `@header` and `@extra`. `@check` lets `from_dict` tell
    whether the fields are still those of `@raw`.
    """
    data: dict[str, Any] = {TYPE_KEY: type(message).__name__}
    if message.MSG_TYPE:
        data |= _CONVERTERS[secrets].unstructure(message)
    else:
        data[_VIOLATIONS] = [attrs.asdict(violation) for violation in getattr(message, _VIOLATIONS)]
    if raw := message.raw:
        data |= {RAW_KEY: (raw if secrets else mask(raw)).decode("latin-1"), CHECK_KEY: _check_of(data)}
    msg_type = message.MSG_TYPE or message.header.get(35, "A")
    besides = {HEADER_KEY: message.header.pairs, EXTRA_KEY: message.extra.pairs, ADDED_KEY: origin_of(message).added}
    for key, pairs in besides.items():
        if pairs:
            data[key] = [[tag, "***" if is_secret(tag, msg_type) and not secrets else text] for tag, text in pairs]
    return data


@overload
def from_dict(data: Mapping[str, Any], target: type[_M]) -> _M: ...
@overload
def from_dict(data: Mapping[str, Any], target: _HasCatalog) -> Message: ...
def from_dict(data: Mapping[str, Any], target: type[Message] | _HasCatalog) -> Message:
    """`target` is the class, or a venue in which to look up `@type`. The result is not validated."""
    given = data if isinstance(data, Mapping) else {}
    raw, header, extra, added = _besides(given)
    is_unparsed = given.get(TYPE_KEY) == "Unparsed"
    arrived = target.decode(raw) if (raw or is_unparsed) and not isinstance(target, type) else None
    if arrived is not None and is_unparsed and not arrived.MSG_TYPE:
        set_origin(arrived, raw, origin_of(arrived)._replace(header=Header(header)))
        return arrived
    try:
        cls = target if isinstance(target, type) else _class_in(target, given)
        message: Message = _structure(data, cls, raw.decode("latin-1")) if cls.MSG_TYPE else _unparsed(given, cls)
    except ConversionError as error:
        raise ConversionError("\n".join(line.lstrip(".: ") for line in str(error).splitlines())) from None
    if arrived is not None and _fields_of(to_dict(arrived, secrets=True)) == _fields_of(given):
        set_origin(arrived, raw, origin_of(arrived)._replace(header=Header(header)))
        return arrived
    if raw or header or extra:
        # Once the fields have been edited, the raw bytes are not theirs, and the other side's header must not go out.
        is_edited = bool(raw) and (arrived is not None or given.get(CHECK_KEY) != _check_of(given))
        carries = not (is_edited or ENGINE_TAGS.issuperset(dict(header)))
        origin = Origin(Header(header), carries_header=carries, extra=Extra(extra), added=added)
        set_origin(message, b"" if is_edited else raw, origin)
    return message


def _unparsed(data: Mapping[str, Any], cls: type[Entry]) -> Any:
    """Without its `partial`, which only a venue can make."""
    try:
        return cattrs.structure({_VIOLATIONS: data[_VIOLATIONS]}, cls)
    except (KeyError, TypeError, cattrs.BaseValidationError):
        raise ConversionError(f"{_VIOLATIONS}: must be the list that to_dict wrote for an Unparsed") from None


def _check_of(data: Mapping[str, Any]) -> int:
    return crc32(json.dumps(_fields_of(data), sort_keys=True, default=str).encode())


def _fields_of(data: Mapping[str, Any]) -> dict[str, Any]:
    return {key: value for key, value in data.items() if key == TYPE_KEY or key not in _KEYS}


def _class_in(venue: _HasCatalog, data: Mapping[str, Any]) -> Any:
    name, names = data.get(TYPE_KEY), venue.catalog.messages.values()
    if name not in names:
        raise ConversionError(f"{TYPE_KEY}: {show(name)} is not a message{suggestion(str(name), names)}")
    return venue.catalog.load(name or "")


def _besides(data: Mapping[str, Any]) -> tuple[bytes, Pairs, Pairs, Pairs]:
    def pairs(key: str) -> Pairs:
        return tuple((_exactly(int)(tag), _exactly(str)(text)) for tag, text in data.get(key, ()))

    try:
        return (
            _exactly(str)(data.get(RAW_KEY, "")).encode("latin-1"),
            pairs(HEADER_KEY),
            pairs(EXTRA_KEY),
            pairs(ADDED_KEY),
        )
    except (TypeError, ValueError):
        raise ConversionError(
            f"{RAW_KEY} must be Latin-1 text, and {HEADER_KEY} and {EXTRA_KEY} lists of [tag, text]"
        ) from None


def to_json(message: Message, *, secrets: bool = False) -> str:
    """`to_dict`, as JSON text."""
    return json.dumps(to_dict(message, secrets=secrets))


@overload
def from_json(text: str | bytes, target: type[_M]) -> _M: ...
@overload
def from_json(text: str | bytes, target: _HasCatalog) -> Message: ...
def from_json(text: str | bytes, target: type[Message] | _HasCatalog) -> Message:
    """The message that `to_json` wrote. `target` is as for `from_dict`."""
    try:
        data = json.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise ConversionError(f"not valid JSON: {error}") from None
    return from_dict(data, target)
