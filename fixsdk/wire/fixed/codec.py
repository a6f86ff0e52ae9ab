"""The fixed-width codec of one dictionary. A class is recognised by the constant text in its layout."""

import re
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property, partial
from typing import Any

from ..compiled.encoder import Encoder
from ..declare import Catalog
from ..layout import MAX_FRAME_BYTES, Function, Spec, layout_of, per_class
from ..message import Entry, Fault, Message, Origin, Undecodable, set_origin
from ..scalars import show
from ..tags import Pairs
from .columns import IMPLIED_DECIMALS, implied, is_numeric, read_column, write_column

_PLAIN = Origin(header={})
_PREFIX = 18
"""Every layout can be told from its first bytes."""


def pieces_of(cls: Any) -> Iterator[tuple[int, Spec | str]]:
    """The columns and constants of a class, in the order of their offsets."""
    pieces = {**cls.CONSTANTS, **{spec.offset: spec for spec in layout_of(cls).specs}}
    return ((offset, pieces[offset]) for offset in sorted(pieces))


@per_class
def width_of(cls: type[Entry]) -> int:
    return sum(len(piece) if isinstance(piece, str) else piece.width for _, piece in pieces_of(cls))


class FixedWidthCodec:
    """Reads and writes the messages of a fixed-width dictionary."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog

    def respell(self, text: str) -> str:
        """Override it to rewrite text that matches no known message, which is then tried again."""
        return text

    @cached_property
    def _recogniser(self) -> tuple[Callable[[str], re.Match[str] | None], list[Any]]:
        classes, patterns = list(self._catalog), []
        for cls in classes:
            # What the venue sends starts with a time, and so cannot be taken for a type letter.
            pattern, position = ("[ 0-9]{7}[0-9]", 8) if cls.DIRECTION == "in" else ("", 0)
            for offset, text in sorted(cls.CONSTANTS.items()):
                if offset < _PREFIX:
                    pattern += f".{{{offset - position}}}{re.escape(text)}"
                    position = offset + len(text)
            patterns.append(f"({pattern})")
        order = sorted(range(len(classes)), key=lambda index: classes[index].DIRECTION != "in")
        recogniser = re.compile("|".join(patterns[index] for index in order), re.DOTALL)
        return recogniser.match, [classes[index] for index in order]

    def encoder(self, cls: type[Message], outgoing: bool) -> tuple[str, Encoder]:
        """The text that every message of a class starts with, and the function that writes the rest."""
        return "", _encoder(cls, outgoing)

    def added_tags(self, pairs: Pairs, faults: list[Fault]) -> str:
        """A fixed-width message has no place for further tags."""
        faults.append(Fault("unknown", "extra", None, "a fixed-width message has no room for further fields"))
        return ""

    def carried_header(self, message: Message, outgoing: bool, faults: list[Fault]) -> str:
        """A fixed-width message has no header."""
        faults.append(Fault("unknown", "header", None, "a fixed-width message has no header"))
        return ""

    def decode(self, raw: bytes, verified: bool = False) -> Message:
        """The typed message. Raises Undecodable."""
        if len(raw) > MAX_FRAME_BYTES:
            raise Undecodable([Fault("limit", "message", None, f"is longer than {MAX_FRAME_BYTES:,} bytes")])
        text = raw.decode("latin-1")
        recognise, classes = self._recogniser
        found = recognise(text) or recognise(text := self.respell(text))
        if found is None or found.lastindex is None:
            cause = f"{show(text[:_PREFIX])} starts no known message"
            raise Undecodable([Fault("unknown", "msg_type", None, cause)], _PLAIN)
        cls = classes[found.lastindex - 1]
        match, build = _decoder(cls)
        if fields := match(text):
            try:
                message: Message = build(fields.groups(), raw)
                return message
            except (ValueError, KeyError):
                pass
        return _read(cls, text, raw)


def _read(cls: type[Message], text: str, raw: bytes) -> Message:
    faults: list[Fault] = []
    values, trustworthy, width = {}, True, width_of(cls)
    tail = width
    if cls.DIRECTION == "out" and len(text) != width:
        faults.append(Fault("frame", "message", None, f"is {len(text)} characters long, not {width}"))
    for offset, piece in pieces_of(cls):
        if isinstance(piece, str):
            if text[offset : offset + len(piece)] != piece:
                faults.append(Fault("format", "message", None, f"must hold {piece!r} at offset {offset}"))
            continue
        column = text[offset : offset + piece.width]
        try:
            # Text may lose its padding at the end of a message, but a truncated number would read as a wrong one.
            if column.strip() and len(column) < piece.width and piece.kind != "text":
                raise ValueError(f"is cut short: {show(column)}")
            if not column and piece.required:
                raise ValueError("is missing; the message is cut short")
            values[piece.name] = read_column(piece, column)
        except ValueError as error:
            faults.append(piece.fault("format", str(error)))
            if cls.DIRECTION == "in" and not piece.required and offset + piece.width == width:
                # The venue may have left this column off, and put fields of a later revision in its place.
                tail = offset
            else:
                trustworthy &= piece.kind == "bool" and bool(column)
    message: Message = layout_of(cls).build(values)
    origin = Origin(header={}, extra={tail: text[tail:]} if text[tail:] else {}, faults=tuple(faults))
    set_origin(message, raw, origin)
    if not trustworthy:
        raise Undecodable(faults, origin, message)
    return message


@per_class
def _decoder(cls: type[Message]) -> tuple[Callable[[str], re.Match[str] | None], Callable[..., Any]]:
    """Handles whole, well-formed messages, with or without their last, optional column."""
    function = Function(f"decode {cls.__name__}", "values, raw")
    constant, layout = function.constant, layout_of(cls)
    pattern, names, lines = "", [], []
    for offset, spec in pieces_of(cls):
        if isinstance(spec, str):
            pattern += re.escape(spec)
            continue
        name, width = f"v{offset}", spec.width
        slow = f"{constant(read_column)}({constant(spec)}, {name})"
        characters, value = ".", slow
        if spec.kind == "int":
            # int() would take digits on the left too, so the last character must be one.
            characters = "[ 0-9]"
            value = f"int({name}) if {name}[-1] != ' ' else {slow}"
        elif spec.enum:
            pad = str.rjust if is_numeric(spec) else str.ljust
            codes = constant({pad(str(code.value), width): code for code in spec.enum})
            value = f"{codes}[{name}] if {name} in {codes} else {slow}"
        elif spec.kind == "text" and not spec.digits:
            value = f"{name}.rstrip(' ') or None"
        elif spec.kind in IMPLIED_DECIMALS:
            characters = "[ -~]"
            value = f"{constant(implied)}({name}, {IMPLIED_DECIMALS[spec.kind]}) if {name}.isdigit() else {slow}"
        pattern += f"({characters}{{{width}}})"
        if offset + width == width_of(cls) and cls.DIRECTION == "in" and not spec.required:
            pattern += "?"
            value = f"None if {name} is None else {value}"
        names.append(name)
        lines.append(f"m.{spec.name} = {value}")
    function.add(f"{', '.join(names)}, = values", f"m = {constant(object.__new__)}({constant(layout.builder)})")
    function.add(*lines, f"m._raw = raw; m._origin = {constant(_PLAIN)}; m.__class__ = {constant(cls)}", "return m")
    return re.compile(pattern).fullmatch, function.compile()


@per_class
def _encoder(cls: type[Entry], outgoing: bool) -> Encoder:
    function = Function(f"encode {cls.__name__}", "m, faults")
    parts = []
    for offset, spec in pieces_of(cls):
        if isinstance(spec, str):
            parts.append(function.constant(spec))
            continue
        parts.append(name := f"p{offset}")
        function.add(f"v = m.{spec.name}")
        branches = _fast_paths(function, spec)
        if not spec.required:
            # The venue leaves an absent last column off; what we send always has its full width.
            left_off = not outgoing and offset + spec.width == width_of(cls)
            branches.append(("v is None", repr("" if left_off else " " * spec.width)))
        slow = function.constant(partial(write_column, spec, outgoing))
        function.add(
            f"{name} = " + "".join(f"{text} if {test} else " for test, text in branches) + f"{slow}(v, faults)"
        )
    function.add("return f'" + "".join(f"{{{part}}}" for part in parts) + "'")
    return function.compile()


def _fast_paths(function: Function, spec: Spec) -> list[tuple[str, str]]:
    constant, width = function.constant, spec.width
    if spec.enum:
        pad = str.rjust if is_numeric(spec) else str.ljust
        texts = constant({code: pad(str(code.value), width) for code in spec.legal_codes()})
        return [(f"type(v) is {constant(spec.enum)} and v in {texts}", f"{texts}[v]")]
    if spec.kind == "bool":
        return [("v is True", "'Y'"), ("v is False", "'N'")]
    if spec.kind == "int":
        return [(f"type(v) is int and {spec.min or 0} <= v < {10**width}", f"str(v).rjust({width})")]
    if spec.kind == "text" and not spec.digits:
        return [(f"type(v) is str and len(v) <= {width} and v.isascii() and v.isalnum()", f"v.ljust({width})")]
    if spec.kind in IMPLIED_DECIMALS:
        places = IMPLIED_DECIMALS[spec.kind]
        plain = re.compile(rf"([0-9]{{1,{width - places}}})(?:\.([0-9]{{1,{places}}}))?")
        test = f"type(v) is {constant(Decimal)} and (s := {constant(plain.fullmatch)}(str(v)))"
        return [(test, f"(s[1] + (s[2] or '').ljust({places}, '0')).zfill({width})")]
    return []
