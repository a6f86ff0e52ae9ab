"""Finds the messages in a stream of bytes, among prefixes, titles and damage."""

import re
from collections.abc import Iterator
from functools import cache

from ..rules import Specification, Unparsed
from ..wire.fields import STANDARD_DATA
from ..wire.fixed.codec import width_of
from ..wire.layout import MAX_FRAME_BYTES
from ..wire.message import Message, origin_of
from .delimiters import DECODED_AS_IS, PUNCTUATION, SOH, SPELLED_OUT, advance, with_soh


def _any_of(*delimiters: bytes) -> bytes:
    return b"|".join(map(re.escape, delimiters))


_START = re.compile(
    rb"8=FIX(?:[T.0-9SP]{0,9}(%b)(?:9=([0-9]{1,9})\1)?)?" % _any_of(*DECODED_AS_IS, *SPELLED_OUT, *PUNCTUATION)
    + rb"|(?<![0-9])35=[0-9A-Za-z]{1,8}(?=(%b|(?:%b)(?=[0-9]{1,9}=|[\r\n])))"
    % (_any_of(*DECODED_AS_IS, *SPELLED_OUT), _any_of(*PUNCTUATION))
)
_SUM = re.compile(rb"10=[0-9]{3}(?![0-9])")
_LINE_END = re.compile(rb"[\r\n]")
_LONGEST_START = 40
_TRAILER_BYTES = len("10=000|")
_SOUP_PACKET = re.compile(rb"\+.*|[HRO]|J[AS]|A[ -~]{10} *[0-9]+|L[ -~]{26} *[0-9]+")
_AFTER_PREFIX = re.compile(rb"(<- [0-9]+ |<-|->|: | - |\] |\t) ?")


def fix_messages(stream: Iterator[bytes], limit: int = MAX_FRAME_BYTES) -> Iterator[tuple[int, bytes]]:
    buffer, position, counted, line, more = b"", 0, 0, 1, True
    while True:
        start = _START.search(buffer, position)
        end = _end_of(start, buffer, more, limit) if start else None
        if start and end:
            begin = start.start()
            line += _line_ends(buffer, counted, begin)
            raw, counted, position = buffer[begin:end], begin, end
            delimiter = start[1] or start[3] or SOH
            yield line, raw if delimiter in DECODED_AS_IS else with_soh(raw, delimiter)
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


def _end_of(start: re.Match[bytes], buffer: bytes, more: bool, limit: int) -> int | None:
    """Where the message ends; None if that takes more data to tell."""
    delimiter, length, body_delimiter = start.groups()
    if length:
        end = start.end() + int(length) + _TRAILER_BYTES
        if buffer[end - 8 : end - 4] == delimiter + b"10=" and buffer[end - 1 : end] == delimiter:
            return end
    begin = start.start()
    may_wait = more and len(buffer) - begin < limit + _LONGEST_START
    if length:
        body_end = advance(buffer, start.end(), int(length), delimiter)
        if buffer.endswith(delimiter, 0, body_end) and (total := _SUM.match(buffer, body_end)):
            return _past_delimiter(buffer, total.end(), delimiter, may_wait)
        # DATA may hold anything, so BodyLength is believed until it is proved wrong.
        if body_end + _TRAILER_BYTES > len(buffer) and may_wait and int(length) < limit:
            return None
    return _end_by_looks(buffer, begin, delimiter or body_delimiter or SOH, not body_delimiter, may_wait)


def _past_delimiter(buffer: bytes, end: int, delimiter: bytes, may_wait: bool) -> int | None:
    """Logs often leave out the last delimiter."""
    rest = buffer[end : end + len(delimiter)]
    if rest == delimiter:
        return end + len(rest)
    return None if may_wait and delimiter.startswith(rest) else end


def _end_by_looks(buffer: bytes, begin: int, delimiter: bytes, is_frame: bool, may_wait: bool) -> int | None:
    """With no BodyLength to go by: at the CheckSum, the end of the line, or the next frame."""
    after, landmark = begin + 1, _data_or_stop(delimiter)
    stop = landmark.search(buffer, after)
    # A message that is wrapped in DATA starts and ends nothing.
    while stop and stop[1]:
        end = advance(buffer, stop.end(), int(stop[1]), delimiter)
        if not _LINE_END.search(buffer, stop.end(), end):
            if buffer.startswith(delimiter, end):
                after = end
            elif may_wait and end + len(delimiter) > len(buffer):
                return None
        stop = landmark.search(buffer, max(after, stop.end()))
    if stop and stop.end() == len(buffer) and len(stop[0]) > 1 and may_wait:
        return None
    limit = stop.start() if stop else len(buffer)
    if is_frame:
        # Only a log that marks SOH beyond doubt can have a line end inside a value.
        following = limit if stop and delimiter in (b"|", *PUNCTUATION) else buffer.find(b"8=FIX", limit)
        if trailer := _trailer(delimiter).search(buffer, after, len(buffer) if following < 0 else following):
            return _past_delimiter(buffer, trailer.end(), delimiter, may_wait)
        if following < 0 and may_wait:
            return None
    if stop and len(stop[0]) == 1:
        return begin + len(buffer[begin:limit].rstrip(b" \t"))
    return None if not stop and may_wait else limit


@cache
def _trailer(delimiter: bytes) -> re.Pattern[bytes]:
    return re.compile(re.escape(delimiter) + _SUM.pattern)


@cache
def _data_or_stop(delimiter: bytes) -> re.Pattern[bytes]:
    mark = re.escape(delimiter)
    data = rb"%b(?:%b)=([0-9]{1,9})%b[0-9]{1,9}=" % (mark, _any_of(*STANDARD_DATA), mark)
    return re.compile(rb"\r|\n|8=FIX(?![^T.])|" + data)


def fixed_width_messages(stream: Iterator[bytes], venue: Specification) -> Iterator[tuple[int, Message]]:
    for number, line in enumerate(_lines(stream), 1):
        if _SOUP_PACKET.fullmatch(line) or not re.search(rb"[0-9]|\*", line):
            continue
        # A space after the prefix may be its own, or pad a time of the small hours.
        starts = [0, *(end for found in _AFTER_PREFIX.finditer(line, 0, 200) for end in (found.end(), found.end(1)))]
        starts = list(dict.fromkeys(starts))
        # The SoupTCP packet letter may be there or not, and U starts a message of its own too.
        starts += [start + 1 for start in starts if line[start : start + 1] in (b"S", b"U")]
        candidates = [_padded(venue, line[start:]) for start in starts]
        least = min(doubts := list(map(_doubt, candidates)))
        best, *tied = (each for each, doubt in zip(candidates, doubts, strict=True) if doubt == least)
        if tied:
            # The first letter of a prefix may be that of a message, which then breaks more rules than the real one.
            best = min((best, *tied), key=lambda each: len(venue.validate(each)))
        if least[0] < 2 or re.match(rb"S?[ 0-9]{7}[0-9][A-Z]|U?O[0-9A-Za-z ]{16}[A-Z][BST] *[0-9]", line):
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
