"""The fast way to decode: one pattern and one function for each order of tags that a class arrives in.

A venue sends a handful of such shapes all day. A shape is compiled from a message that `Reading`, the plain decoder,
found faultless. It matches only text that is faultless too, and gives None for the rest, which then goes to `Reading`.
An *open* group, such as the levels of a book, may have any number of entries; `entry_shapes` reads those.
"""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from zlib import adler32

from ..frame import checksum
from ..layout import MAX_GROUP_ENTRIES, Function, Spec
from ..message import ENGINE_TAGS, Entry, Message, Origin
from ..reading import Node, Token, all_tags
from ..scalars import THREE_DIGITS
from .encoder import CountedEmpty
from .entry_shapes import Tags, compile_entries, only_names, remembering
from .patterns import conversion, header_pattern, value_pattern

MAX_FIELDS = 256
Shape = Callable[[str, bytes, bool], Message | None]
"""Takes the text, the raw bytes, and whether the frame has been verified."""


def tags_of(entries: Sequence[Node]) -> set[Tags]:
    return {tuple(entry.tokens) for entry in entries}


def span_of(root: Node, group: Spec) -> range:
    """The tokens of a group's entries, where those have no groups of their own."""
    return range(root.tokens[group] + 1, max(root.entries[group][-1].tokens.values()) + 1)


def compile_shape(
    root: Node,
    tokens: Sequence[Token],
    envelope: type[Entry],
    outgoing: bool,
    valid: bool,
    open_groups: Mapping[Spec, Collection[Tags]],
) -> Shape | None:
    """None if only a Reading can handle some field. `valid`: this message passed its dictionary's checks."""
    header = {index: tag for index, (tag, _) in enumerate(tokens) if tag in all_tags(envelope)}
    tags, is_framed = frozenset(header.values()), tokens[0].tag == 8
    # A tag that both the header and the body list is told apart by its position, which needs a Reading.
    if not (tags - ENGINE_TAGS).isdisjoint(all_tags(root.layout.cls)) or (is_framed and tokens[-1].tag != 10):
        return None
    origin = Origin(header_tags=tags, carries_header=not tags <= ENGINE_TAGS, fields_checked=valid and not open_groups)
    source = _Source(root, tokens, outgoing, open_groups)
    try:
        for index, tag in header.items():
            source.patterns[index] = header_pattern(all_tags(envelope)[tag], tokens[index].text, outgoing) + "\x01"
        source.add(root, "m", origin)
    except NotImplementedError:
        return None
    return source.compile(is_framed)


class _Source:
    """One shape under construction."""

    def __init__(
        self, root: Node, tokens: Sequence[Token], outgoing: bool, open_groups: Mapping[Spec, Collection[Tags]]
    ) -> None:
        self._root, self._tokens, self._outgoing, self._open_groups = root, tokens, outgoing, open_groups
        self._function = Function(f"decode {root.layout.cls.__name__}", "text, raw, verified")
        self.patterns: dict[int, str] = {}
        """What follows the `tag=` of each token. Those that are part of another's pattern have none."""
        self._captured: list[int] = []
        self._lines: list[str] = []

    def add(self, node: Node, name: str, origin: Origin | None = None) -> None:
        constant = self._function.constant
        values = {
            spec: self._group(node, spec, index) if spec.entry else self._field(spec, index)
            for spec, index in node.tokens.items()
        }
        self._lines.append(f"{name} = {constant(object.__new__)}({constant(node.layout.builder)})")
        self._lines += (f"{name}.{spec.name} = {values.get(spec, spec.empty)}" for spec in node.layout.specs)
        if origin:
            self._lines.append(f"{name}._raw = raw; {name}._origin = {constant(origin)}")
        self._lines.append(f"{name}.__class__ = {constant(node.layout.cls)}")

    def _field(self, spec: Spec, index: int) -> str:
        self.patterns[index] = f"({value_pattern(spec, self._outgoing)})\x01"
        self._captured.append(index)
        value = conversion(self._function, spec, f"v{index}")
        if not self._outgoing or (spec.min, spec.max) == (None, None):
            return value
        least, most = "" if spec.min is None else f"{spec.min} <= ", "" if spec.max is None else f" <= {spec.max}"
        self._lines.append(f"if not {least}(v{index} := {value}){most}: raise ValueError")
        return f"v{index}"

    def _group(self, node: Node, spec: Spec, index: int) -> str:
        entries = node.entries[spec]
        if spec in self._open_groups and node is self._root:
            return self._whole_group(spec, index, self._open_groups[spec], None)
        if node is self._root and entries and not self._outgoing and only_names(seen := tags_of(entries)):
            with suppress(NotImplementedError):
                return self._whole_group(spec, index, seen, len(entries))
        names = [f"e{index}_{number}" for number in range(len(entries))]
        for entry, name in zip(entries, names, strict=True):
            self.add(entry, name)
        self.patterns[index] = f"{len(names)}\x01"
        return f"({', '.join(names)},)" if names else self._function.constant(CountedEmpty())

    def _whole_group(self, spec: Spec, index: int, seen: Collection[Tags], count: int | None) -> str:
        span, read = span_of(self._root, spec), compile_entries(spec.entry, seen, self._outgoing)
        if any(token.tag in all_tags(spec.entry) for token in self._tokens[span.stop : span.stop + 1]):
            # Whether that field ends the group depends on what the last entry has.
            raise NotImplementedError
        if count is None:
            self.patterns[index], wanted = "([1-9][0-9]{0,8}+)\x01((?s:.+)\x01)", f"int(v{index})"
            self._captured += [index, span.start]
        else:
            fields = "[^\x01]++\x01" * len(span)
            self.patterns[index], wanted = f"{count}\x01({fields})", str(count)
            self._captured.append(span.start)
            read = remembering(read)
        self._lines.append(f"g{index} = {self._function.constant(read)}(v{span.start})")
        self._lines.append(f"if not {wanted} == len(g{index}) <= {MAX_GROUP_ENTRIES}: raise ValueError")
        return f"g{index}"

    def compile(self, is_framed: bool) -> Shape:
        function, last = self._function, len(self._tokens) - 1
        if is_framed:
            self.patterns |= {1: "([0-9]{1,9}+)\x01", last: "([0-9]{3})\x01"}
            self._captured += [1, last]
        pattern = "".join(f"{self._tokens[index].tag}={self.patterns[index]}" for index in sorted(self.patterns))
        function.add(f"if not (found := {function.constant(re.compile(pattern).fullmatch)}(text)): return None")
        if self._captured:
            function.add(f"{', '.join(f'v{index}' for index in sorted(self._captured))}, = found.groups()")
        if is_framed:
            # The patterns pass only ASCII, of which fewer than 512 bytes cannot overflow Adler-32's sum.
            short, long, digits = map(function.constant, (adler32, checksum, THREE_DIGITS))
            total = f"{digits}[{short}(raw[:-7]) - 1 & 255 if len(raw) < 512 else {long}(raw[:-7])]"
            wrong = f"int(v1) != len(raw) - found.end(1) - 8 or v{last} != {total}"
            function.add(f"if not verified and ({wrong}): return None")
        function.add("try:", *(f"    {line}" for line in self._lines), "except (ValueError, KeyError): return None")
        function.add("return m")
        return function.compile()
