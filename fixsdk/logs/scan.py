"""Finds the messages in a stream of bytes, among prefixes, titles and damage."""

import re
from collections.abc import Iterator

from ..rules import Specification, Unparsed
from ..wire.fixed import width_of
from ..wire.layout import MAX_FRAME_BYTES
from ..wire.message import Message, origin_of

_START = re.compile(
    rb"8=FIX(?:[T.0-9]{1,8}(\x01|\||\^A)9=([0-9]{1,9})\1)?|(?<![0-9])35=[0-9A-Za-z]{1,8}(?=[\x01|]|\^A)"
)
_TRAILER = re.compile(rb"(?:\x01|\||\^A)10=[0-9]{3}(?:\x01|\||\^A|(?![0-9]))")
_LINE_END = re.compile(rb"[\r\n]")
_LONGEST_START = 40
_TRAILER_BYTES = len("10=000|")
_SOUP_PACKET = re.compile(rb"\+.*|[HRO]|J[AS]|A[ -~]{10} *[0-9]+|L[ -~]{26} *[0-9]+")
_AFTER_PREFIX = re.compile(rb"(?:<-|->|: | - |\] |\t) ?")


def fix_messages(stream: Iterator[bytes]) -> Iterator[tuple[int, bytes]]:
    buffer, position, counted, line, more = b"", 0, 0, 1, True
    while True:
        start = _START.search(buffer, position)
        end = _end_of(start, buffer, more) if start else None
        if start and end:
            begin = start.start()
            line += _line_ends(buffer, counted, begin)
            raw, counted, position = buffer[begin:end], begin, end
            yield line, raw.replace(b"^A", b"\x01") if b"\x01" not in raw and b"|" not in raw[:20] else raw
        elif more:
            # One byte more than needed, for the look behind.
            keep = max((start.start() if start else max(len(buffer) - _LONGEST_START, position)) - 1, counted)
            keep -= keep > counted and buffer[keep - 1] == ord("\r")
            line += _line_ends(buffer, counted, keep)
            data = next(stream, None)
            buffer, position, counted, more = (
                buffer[keep:] + (data or b""),
                max(position - keep, 0),
                0,
                data is not None,
            )
        else:
            return


def _line_ends(buffer: bytes, start: int, end: int) -> int:
    return buffer.count(b"\n", start, end) or buffer.count(b"\r", start, end)


def _end_of(start: re.Match[bytes], buffer: bytes, more: bool) -> int | None:
    """Where the message ends; None if that takes more data to tell."""
    begin = start.start()
    may_wait = more and len(buffer) - begin < MAX_FRAME_BYTES + _LONGEST_START
    if start[2] and start[1] != b"^A":
        end = start.end() + int(start[2]) + _TRAILER_BYTES
        if buffer[end - 8 : end - 4] == start[1] + b"10=" and buffer[end - 1 : end] == start[1]:
            return end
        # DATA may hold anything, so BodyLength is believed until it is proved wrong.
        if end > len(buffer) and may_wait and int(start[2]) < MAX_FRAME_BYTES:
            return None
    following = buffer.find(b"8=FIX", begin + 1)
    limit = len(buffer) if following < 0 else following
    line_end = _LINE_END.search(buffer, begin, limit)
    if buffer[begin : begin + 1] == b"8":
        # Only a log with SOH can have a line end inside a value.
        trailer = _TRAILER.search(buffer, begin, line_end.start() if line_end and start[1] == b"|" else limit)
        if trailer and (trailer.end() + 1 < len(buffer) or not may_wait):
            return trailer.end()
        if following < 0 and may_wait:
            return None
    if line_end:
        return begin + len(buffer[begin : line_end.start()].rstrip(b" \t"))
    return None if following < 0 and may_wait else limit


def fixed_width_messages(stream: Iterator[bytes], venue: Specification) -> Iterator[tuple[int, Message]]:
    for number, line in enumerate(_lines(stream), 1):
        if _SOUP_PACKET.fullmatch(line) or not re.search(rb"[0-9]|\*", line):
            continue
        starts = [0, *(found.end() for found in _AFTER_PREFIX.finditer(line, 0, 200))]
        # The SoupTCP packet letter may be there or not, and U starts a message of its own too.
        starts += [start + 1 for start in starts if line[start : start + 1] in (b"S", b"U")]
        candidates = [_padded(venue, line[start:]) for start in starts]
        best = min(candidates, key=_doubt)
        if _doubt(best)[0] < 2 or re.match(rb"S?[ 0-9]{7}[0-9][A-Z]|U?O[0-9A-Za-z ]{16}[A-Z][BST] *[0-9]", line):
            yield number, best


def _doubt(message: Message) -> tuple[int, int]:
    unknown = isinstance(message, Unparsed) and message.partial is None
    return unknown + isinstance(message, Unparsed), len(origin_of(message).faults)


def _padded(venue: Specification, payload: bytes) -> Message:
    """Editors trim the spaces that stand for a blank last column."""
    message = venue.decode(payload)
    if message.DIRECTION == "out" and len(payload) < width_of(type(message)):
        return venue.decode(payload.ljust(width_of(type(message))))
    return message


def _lines(stream: Iterator[bytes]) -> Iterator[bytes]:
    partial = b""
    for data in stream:
        *lines, partial = (partial + data).splitlines(keepends=True) or [b""]
        if partial.endswith(b"\n"):
            lines, partial = [*lines, partial], b""
        partial = partial[: MAX_FRAME_BYTES + 1]
        yield from (line.rstrip(b"\r\n") for line in lines)
    yield partial.rstrip(b"\r")
