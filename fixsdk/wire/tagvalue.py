"""The FIX codec of one dictionary."""

from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from functools import cached_property
from typing import Any, NamedTuple

from .carried import extra_text, header_text
from .compiled.encoder import Encoder, encoder_for
from .compiled.entry_shapes import Tags
from .compiled.shapes import MAX_FIELDS, Shape, compile_shape, span_of, tags_of
from .declare import Catalog
from .frame import SOH, frame_faults
from .layout import MAX_FRAME_BYTES, Spec
from .message import Fault, Message, Undecodable, set_origin
from .reading import Node, Reading
from .scalars import show
from .tags import Pairs

_MAX_SHAPES = 512
_MAX_SHAPES_PER_KEY = 32
_SIGHTINGS_TO_COMPILE = 3
_MANY_ENTRIES = 12
_MAX_KINDS_OF_ENTRY = 1024


class _OpenShape(NamedTuple):
    seen: set[Tags]
    shape: Shape | None


class TagValueCodec:
    def __init__(
        self,
        catalog: Catalog,
        is_outgoing: Callable[[Message], bool],
        encoding: str | None = None,
        entries_keep_order: bool = True,
        limit: int = MAX_FRAME_BYTES,
    ) -> None:
        self._limit = limit
        self._catalog, self._encoding, self._entries_keep_order = catalog, encoding, entries_keep_order
        self._is_outgoing = is_outgoing
        self._begin_string = catalog.begin_string or ""
        self._shapes: dict[int, list[Shape]] = {}
        """By their number of fields."""
        self._latest: Shape | None = None
        """Messages of one shape come in runs."""
        self._open_shapes: dict[str, dict[tuple[int, ...], _OpenShape]] = {}
        """By message type, and then by the tags outside the open group."""
        self._sightings: Counter[int] = Counter()

    @cached_property
    def _envelope(self) -> Any:
        return self._catalog.load(self._catalog.envelope or "")

    def encoder(self, cls: type[Message], outgoing: bool) -> tuple[str, Encoder]:
        """The text that every message of the class starts with, and the function that writes the rest."""
        return f"35={cls.MSG_TYPE}\x01", encoder_for(cls, outgoing, self._encoding)

    def carried_header(self, message: Message, outgoing: bool, faults: list[Fault]) -> str:
        return header_text(message.header.pairs, self._envelope, outgoing, faults, self._encoding)

    def added_tags(self, pairs: Pairs, faults: list[Fault]) -> str:
        return extra_text(pairs, self._envelope, faults, self._encoding)

    def decode(self, raw: bytes, verified: bool = False) -> Message:
        """Raises Undecodable. `verified` says that BodyLength and CheckSum have been checked already."""
        if len(raw) > self._limit:
            text = f"is {len(raw):,} bytes long; the limit is {self._limit:,}"
            raise Undecodable([Fault("limit", "message", None, text)])
        text = raw.decode("latin-1")
        if self._latest and (message := self._latest(text, raw, verified)):
            return message
        for shape in self._shapes.get(raw.count(1), ()):
            if message := shape(text, raw, verified):
                self._latest = shape
                return message
        return self._decode_any(raw, text, verified)

    def _decode_any(self, raw: bytes, text: str, verified: bool) -> Message:
        piped = False
        if text[-1:] != SOH:
            text = text.rstrip("\r\n")
            if piped := SOH not in text:
                text = self._with_soh(text)
            if text[-1:] != SOH:
                text += SOH
        framed = text[:2] == "8="
        faults = frame_faults(text, self._begin_string, piped) if framed and not verified else []
        size = text.count(SOH)
        for shape in () if faults else self._shapes.get(size, ()):
            if message := shape(text, raw, True):
                return message
        start = text.find("\x0135=") + 4 if framed else 3
        msg_type = text[start : text.find(SOH, start)]
        for known in () if faults else list(self._open_shapes.get(msg_type, {}).values()):
            if known.shape and (message := known.shape(text, raw, True)):
                return message
        return self._read(raw, text, (msg_type, size), faults)

    def _with_soh(self, piped: str) -> str:
        """In GBK and the like, the second byte of a character may be that of `|`."""
        if self._encoding and not piped.isascii():
            with suppress(UnicodeError):
                text = piped.encode("latin-1").decode(self._encoding)
                return text.replace("|", SOH).encode(self._encoding).decode("latin-1")
        return piped.replace("|", SOH)

    def _read(self, raw: bytes, text: str, key: tuple[str, int], frame_errors: list[Fault]) -> Message:
        cls = self._catalog.get(key[0])
        reading = Reading(text, cls, self._envelope, self._encoding)
        for fault in frame_errors:
            reading.unreadable(fault)
        tags = [token.tag for token in reading.tokens]
        if tags[:1] != [35] and tags[:3] != [8, 9, 35]:
            advice = "must come first, or third in a frame that starts with 8= and 9="
            raise reading.give_up(Fault("frame", "msg_type", 35, advice))
        if cls is None:
            raise reading.give_up(Fault("unknown", "msg_type", 35, f"{show(key[0])} is not a known message"))
        if tags[0] == 35 and not {8, 9, 10}.isdisjoint(tags):
            reading.faults.append(Fault("frame", "begin_string", 8, "must come first in a whole frame"))
        root = reading.arrange(any_field_may_lead=not self._entries_keep_order and cls.DIRECTION == "in")
        if not self._entries_keep_order:
            reading.faults = [fault for fault in reading.faults if fault.check != "sequence"]
        message: Message = reading.build(root)
        set_origin(message, raw, reading.origin())
        if not (reading.faults or reading.text_faults):
            self._learn(key, root, reading, message)
        elif reading.text_faults and self._is_outgoing(message):
            reading.faults += reading.text_faults
            set_origin(message, raw, reading.origin())
        if not reading.trustworthy:
            raise Undecodable(reading.faults, reading.origin(), message)
        return message

    def _learn(self, key: tuple[str, int], root: Node, reading: Reading, message: Message) -> None:
        if key[1] != len(reading.tokens):
            return
        group = max(root.entries, key=lambda spec: len(root.entries[spec]), default=None)
        if group and (len(root.entries[group]) >= _MANY_ENTRIES or len(tags_of(root.entries[group])) > 1):
            self._learn_open(root, reading, group)
        if key[1] > MAX_FIELDS:
            return
        if len(self._sightings) > 8 * _MAX_SHAPES:
            self._sightings.clear()
        sighting = hash((key, *(token.tag for token in reading.tokens)))
        self._sightings[sighting] += 1
        if self._sightings[sighting] != _SIGHTINGS_TO_COMPILE:
            return
        outgoing, faults = message.DIRECTION != "in", list[Fault]()
        encoder_for(type(message), outgoing, self._encoding)(message, faults)
        shape = compile_shape(root, reading.tokens, self._envelope, outgoing, not faults, {})
        if shape:
            if sum(map(len, list(self._shapes.values()))) >= _MAX_SHAPES:
                self._shapes.clear()
                self._sightings.clear()
            self._shapes[key[1]] = [shape, *self._shapes.get(key[1], ())][:_MAX_SHAPES_PER_KEY]

    def _learn_open(self, root: Node, reading: Reading, group: Spec) -> None:
        """For a group whose entries are too many, or too mixed, to come in the same order again."""
        cls, span, seen = root.layout.cls, span_of(root, group), tags_of(root.entries[group])
        if any(spec.entry or spec.length_tag for tags in seen for spec in tags):
            return
        shapes = self._open_shapes.setdefault(cls.MSG_TYPE, {})
        outside = tuple(token.tag for token in (*reading.tokens[: span.start], *reading.tokens[span.stop :]))
        known = shapes.get(outside, _OpenShape(set(), None))
        has_room = len(known.seen) < _MAX_KINDS_OF_ENTRY and (outside in shapes or len(shapes) < _MAX_SHAPES_PER_KEY)
        if has_room and len(outside) <= MAX_FIELDS and not seen <= known.seen:
            seen |= known.seen
            shape = compile_shape(root, reading.tokens, self._envelope, cls.DIRECTION != "in", False, {group: seen})
            shapes[outside] = _OpenShape(seen, shape or known.shape)
