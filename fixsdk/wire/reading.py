"""Tag=value text -> a message and all that is wrong with it. Takes any input; `shapes` is the fast way."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from attrs import Factory, define

from . import scalars
from .checks import NUMBER_KINDS, TEXT_KINDS, check_digits, checked_text
from .compiled.encoder import CountedEmpty
from .fields import STANDARD_LENGTHS
from .layout import MAX_GROUP_ENTRIES, Layout, Spec, layout_of, per_class
from .message import ENGINE_TAGS, Entry, Fault, Message, Origin, Undecodable
from .scalars import parse_text, show
from .secrets import is_secret
from .tags import Extra, Header

_BEFORE_BODY = (8, 9, 35)
_ALWAYS_IN_HEADER = (34, 49, 52, 56)
_TRAILER = (89, 93, 10)


class Token(NamedTuple):
    tag: int
    text: str


@define
class Node:
    """Which token fills which field of one message or entry."""

    layout: Layout
    tokens: dict[Spec, int] = Factory(dict)
    entries: dict[Spec, list["Node"]] = Factory(dict)


@per_class
def data_lengths(cls: type[Entry]) -> Mapping[int | None, int]:
    return {spec.tag: spec.length_tag for spec in layout_of(cls).walk() if spec.length_tag}


@per_class
def all_tags(cls: Any) -> Mapping[int | None, Spec]:
    return {tag: spec for spec in layout_of(cls).walk() for tag in (spec.tag, spec.length_tag) if tag}


@per_class
def _places(cls: type[Entry]) -> Mapping[Spec, int]:
    return {spec: place for place, spec in enumerate(layout_of(cls).specs)}


def _code(spec: Spec, text: str) -> Any:
    """Leading zeros do not change a whole number."""
    if spec.form == "int" and text.isdecimal() and text not in spec.enum._value2member_map_:
        same = (code for code in spec.enum if code.value.lstrip("0") == text.lstrip("0"))
        return next(same, None) or spec.enum.read(text.lstrip("0") or "0")
    return spec.enum.read(text)


class Reading:
    """One pass over one message."""

    def __init__(
        self, text: str, cls: type[Message] | None, envelope: type[Entry], encoding: str | None = None
    ) -> None:
        self._cls, self._envelope, self._encoding = cls, all_tags(envelope), encoding
        self.faults: list[Fault] = []
        self.text_faults: list[Fault] = []
        """Faults that show only in the wire form. They count only for a message to the venue."""
        self.trustworthy = True
        self._header: list[tuple[int, str]] = []
        self._extra: list[tuple[int, str]] = []
        self._seen: set[int] = set()
        """The tags in `_header` or `_extra`."""
        self._body_started = False
        self.tokens = self._split(text, {**data_lengths(envelope), **(data_lengths(cls) if cls else {})})
        self._position = 0

    def unreadable(self, fault: Fault) -> None:
        self.faults.append(fault)
        self.trustworthy = False

    def origin(self) -> Origin:
        header = Header(self._header)
        carries = not ENGINE_TAGS.issuperset(header)
        return Origin(header, carries_header=carries, extra=Extra(self._extra), faults=tuple(self.faults))

    def _text(self, text: str) -> str:
        return parse_text(text, self._encoding)

    def give_up(self, fault: Fault) -> Undecodable:
        self._header = [(tag, self._text(text)) for tag, text in self.tokens if tag in self._envelope]
        return Undecodable([*self.faults, fault], self.origin())

    def _split(self, text: str, lengths: Mapping[int | None, int]) -> list[Token]:
        tokens: list[Token] = []
        latest: dict[int, str] = {}
        start = complaints = 0
        while start < len(text):
            end = text.find("\x01", start)
            name, equals, value = text[start:end].partition("=")
            if equals and name.isascii() and name.isdigit() and len(name) < 10 and name[0] != "0":
                tag = int(name)
                if tag in lengths:
                    value, end = self._data(text, start + len(name) + 1, tag, latest.get(lengths[tag]), value)
                elif tag in STANDARD_LENGTHS and tokens and tokens[-1].tag == STANDARD_LENGTHS[tag]:
                    # DATA that the dictionary does not list here. Split at SOH, it could forge other fields.
                    end = _data_end(text, start + len(name) + 1, tokens[-1].text) or end
                    value = text[start + len(name) + 1 : end]
                latest[tag] = value
                tokens.append(Token(tag, value))
            elif (complaints := complaints + 1) <= 10:
                after_secret = tokens and is_secret(tokens[-1].tag, "A")
                shown = "the text" if after_secret else show(text[start:end])
                self.unreadable(Fault("syntax", "message", None, f"{shown} at byte {start} is not tag=value"))
            start = end + 1
        return tokens

    def _data(self, text: str, start: int, tag: int, length: str | None, plain: str) -> tuple[str, int]:
        if end := _data_end(text, start, length):
            return text[start:end], end
        spec = self._envelope.get(tag) or all_tags(self._cls)[tag]
        said = "is missing" if length is None else f"says {show(length)}, which is not its size"
        self.faults.append(spec.fault("data", f"its length field ({spec.length_tag}) {said}"))
        return plain, start + len(plain)

    def arrange(self, any_field_may_lead: bool = False) -> Node:
        """With `any_field_may_lead`, the field that follows a group's count begins each of its entries."""
        self._any_field_may_lead = any_field_may_lead
        root = Node(layout_of(self._cls))
        while self._position < len(self.tokens):
            tag, text = self.tokens[self._position]
            spec = root.layout.by_tag.get(tag)
            if spec and tag not in ENGINE_TAGS and not (tag in self._envelope and self._stands_in_header(spec)):
                self._body_started = True
                self._place(root, spec, "", (root.layout,))
                continue
            if tag in self._envelope:
                self._take_header(self._envelope[tag], tag, text)
            else:
                self._take_stranger(tag, text)
            self._position += 1
        return root

    def _stands_in_header(self, spec: Spec) -> bool:
        """Whether a tag that both the header and the body list is the header's here."""
        if self._body_started:
            return False
        tag, later = self.tokens[self._position].tag, {token.tag for token in self.tokens[self._position + 1 :]}
        if tag in later or not later.isdisjoint(_ALWAYS_IN_HEADER):
            return True
        return not (spec.required or self._seen.isdisjoint(_ALWAYS_IN_HEADER))

    def _take_header(self, spec: Spec, tag: int, text: str) -> None:
        rest = self.tokens[self._position + 1 : self._position + 3]
        in_trailer = tag in _TRAILER or (tag == 57 and all(token.tag == 10 for token in rest))
        if tag in self._seen and tag in ENGINE_TAGS:
            self.faults.append(spec.fault("repeated", "appears more than once"))
        elif self._body_started and not in_trailer:
            self.faults.append(spec.fault("order", "belongs in the header, before the body"))
        self._header.append((tag, self._text(text)))
        self._seen.add(tag)
        if tag in _BEFORE_BODY or tag != spec.tag or spec.entry:
            return
        try:
            if not text:
                raise ValueError("is empty")
            value = self._text(text) if spec.kind in TEXT_KINDS else scalars.PARSERS[spec.kind](text)
            checked_text(spec, value, True, self.text_faults, self._encoding)
        except ValueError as error:
            self.faults.append(spec.fault("format", str(error)))

    def _take_stranger(self, tag: int, text: str) -> None:
        self._extra.append((tag, self._text(text)))
        if tag in self._seen:
            return
        self._seen.add(tag)
        assert self._cls is not None
        if spec := all_tags(self._cls).get(tag):
            self.faults.append(spec.fault("order", "stands outside its repeating group"))
        else:
            self.faults.append(Fault("unknown", f"tag_{tag}", tag, f"is not a field of {self._cls.__name__}"))

    def _place(self, node: Node, spec: Spec, path: str, open_layouts: tuple[Layout, ...]) -> None:
        index, (tag, text) = self._position, self.tokens[self._position]
        self._position += 1
        if tag != spec.tag:
            if all(token.tag != spec.tag for token in self.tokens[index + 1 : index + 2]):
                fault = spec.fault("data", f"must directly follow its length field ({tag})")
                self.faults.append(_at(path, fault))
        elif spec in node.tokens:
            self.faults.append(_at(path, spec.fault("repeated", "appears more than once")))
            self._extra.append((tag, self._text(text)))
            self.trustworthy &= text == self.tokens[node.tokens[spec]].text and not spec.entry
        else:
            node.tokens[spec] = index
            if spec.entry:
                node.entries[spec] = self._entries(spec, text, path, open_layouts)

    def _entries(self, group: Spec, count: str, path: str, outer: tuple[Layout, ...]) -> list[Node]:
        layout = layout_of(group.entry)
        first, inner, places = layout.specs[0], (*outer, layout), _places(group.entry)
        if self._any_field_may_lead and self._position < len(self.tokens):
            first = layout.by_tag.get(self.tokens[self._position].tag, first)
        entries: list[Node] = []
        while self._position < len(self.tokens):
            tag, text = self.tokens[self._position]
            spec = layout.by_tag.get(tag)
            belongs_outside = tag in self._envelope or any(tag in each.by_tag for each in outer)
            if spec is None:
                if belongs_outside:
                    break
                self._take_stranger(tag, text)
                self._position += 1
                continue
            if not entries or spec in entries[-1].tokens:
                if belongs_outside and (spec is not first or count.lstrip("0") == str(len(entries) or "")):
                    break
                if len(entries) == MAX_GROUP_ENTRIES:
                    raise self.give_up(group.fault("limit", f"has more than {MAX_GROUP_ENTRIES:,} entries"))
                entries.append(Node(layout))
            here = f"{path}{group.name}[{len(entries) - 1}]."
            if spec is first and entries[-1].tokens:
                self.faults.append(_at(here, spec.fault("order", "must be the first field of its entry")))
            elif (before := next(reversed(entries[-1].tokens), None)) and places[before] > places[spec]:
                self.faults.append(_at(here, spec.fault("sequence", f"must come before {before.name} in its entry")))
            self._place(entries[-1], spec, here, inner)
        if not count or count.lstrip("0") != str(len(entries) or ""):
            fault = group.fault("count", f"says {show(count)} entries, but {len(entries)} follow")
            self.faults.append(_at(path, fault))
        return entries

    def build(self, node: Node, path: str = "") -> Any:
        values = {}
        for spec, index in node.tokens.items():
            if spec.entry:
                entries = enumerate(node.entries[spec])
                built = tuple(self.build(entry, f"{path}{spec.name}[{n}].") for n, entry in entries)
                values[spec.name] = built or CountedEmpty()
            else:
                values[spec.name] = self._value(spec, self.tokens[index], path)
        return node.layout.build(values)

    def _value(self, spec: Spec, token: Token, path: str) -> Any:
        text = token.text
        if not text:
            self.faults.append(_at(path, spec.fault("empty", "has no value")))
            return spec.empty
        if spec.many:
            return tuple(map(spec.enum.read, self._text(text).split(" ")))
        if spec.enum:
            return _code(spec, self._text(text))
        if spec.kind in TEXT_KINDS:
            return self._text(text)
        try:
            value = scalars.PARSERS[spec.kind](text)
        except ValueError as error:
            self.faults.append(_at(path, spec.fault("format", str(error))))
            # An odd flag or time does not spoil the rest of a message, as an unreadable price or size does.
            if spec.kind not in NUMBER_KINDS:
                self._extra.append((token.tag, self._text(text)))
            else:
                self.trustworthy = False
            return None
        if spec.kind in NUMBER_KINDS:
            found: list[Fault] = []
            check_digits(spec, text, found)
            self.text_faults += [_at(path, fault) for fault in found]
        elif (
            spec.kind in ("timestamp", "time") and self._cls and self._cls.DIRECTION != "in" and not _is_standard(text)
        ):
            self.text_faults.append(_at(path, spec.fault("format", "must have 0, 3, 6, 9 or 12 fraction digits")))
        return value


def _data_end(text: str, start: int, length: str | None) -> int | None:
    """Where a DATA field ends; None unless its length field is right."""
    if length and length.isascii() and length.isdigit() and len(length) < 10:
        end = start + int(length)
        return end if text[end : end + 1] == "\x01" else None
    return None


def _at(path: str, fault: Fault) -> Fault:
    return fault._replace(field=path + fault.field)


def _is_standard(time: str) -> bool:
    return len(time.partition(".")[2]) in scalars.STANDARD_FRACTIONS and not time.endswith(".")
