"""FIX frames out of a stream of bytes. No I/O, and the result is the same wherever the stream was cut.

BodyLength says where a frame ends, so DATA may hold anything. Where it proves wrong, the damage runs to the next
CheckSum or BeginString that is not inside DATA.
"""

import re
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from .fields import STANDARD_DATA, DataTags
from .frame import checksum
from .layout import MAX_FRAME_BYTES

_START = rb"8=FIX[T.0-9]{1,8}\x019="
_TRAILER = rb"\x0110=[0-9]{3}\x01"
_HEAD = re.compile(_START + rb"([0-9]{1,40})\x01")
_SOUND_HEAD = re.compile(_HEAD.pattern + rb"(?=35=)")
_TRAILERS = [b"\x0110=%03d\x01" % total for total in range(256)]
_END = re.compile(_TRAILER)
_TRAILER_BYTES = len("10=000|")
_PADDING = re.compile(rb"[\r\n \0]*")


class Damage(NamedTuple):
    """Bytes that are no whole frame."""

    raw: bytes
    cause: str


class FrameTooLong(ValueError):
    """The stream cannot be read any further."""


class Framer:
    def __init__(self, data_tags: DataTags = STANDARD_DATA, limit: int = MAX_FRAME_BYTES) -> None:
        self._data_tags, self._limit = data_tags, limit
        self._buffer, self._start = b"", 0
        # A venue's own tag that the dictionary lacks may give a length too.
        data = rb"\x01(?P<tag>%b|[5-9][0-9]{3}|[0-9]{5,9})=(?P<size>[0-9]{1,9})\x01(?P<next>[0-9]{1,9})=" % b"|".join(
            data_tags
        )
        self._landmark = re.compile(rb"%b|(?P<trailer>%b)|%b" % (data, _TRAILER, _START))

    @property
    def waiting(self) -> bytes:
        """What has come since the last whole frame."""
        return self._buffer[self._start :]

    def feed(self, data: bytes) -> Iterable[bytes | Damage]:
        """Each frame that `data` completes, with a true length and checksum. Raises FrameTooLong."""
        buffer, frames, start = self._buffer[self._start :] + data, [], 0
        # The fast path, for as long as frames are faultless. `_next` would find the same, and a test holds that.
        while head := _SOUND_HEAD.match(buffer, start):
            end = head.end() + int(head[1]) + _TRAILER_BYTES
            if end > len(buffer) or end - start > self._limit or b"\x018=FIX" in (frame := buffer[start:end]):
                break
            if not frame.endswith(_TRAILERS[checksum(frame[:-_TRAILER_BYTES])]):
                break
            frames.append(frame)
            start = end
        self._buffer, self._start = buffer, start
        return frames if start == len(buffer) else chain(frames, iter(self._next, None))

    def _next(self) -> bytes | Damage | None:
        buffer = self._buffer
        if self._start == len(buffer):
            return None
        head = _HEAD.match(buffer, self._start)
        if head is None and (padding := _PADDING.match(buffer, self._start)):
            self._start = padding.end()
            head = _HEAD.match(buffer, self._start)
        if head is None:
            return self._damage("it does not start with BeginString and BodyLength")
        start, end = self._start, head.end() + int(head[1]) + _TRAILER_BYTES
        if end - start > self._limit:
            raise FrameTooLong(f"a frame of {end - start:,} bytes is longer than the limit of {self._limit:,}")
        overshoots = buffer.find(b"\x018=FIX", start, end) >= 0 and self._covers_the_next_frame(end)
        if end > len(buffer) and not overshoots:
            return None
        if overshoots or not _END.match(buffer, end - _TRAILER_BYTES - 1):
            return self._damage(f"its BodyLength of {int(head[1])} is wrong")
        self._start = end
        frame = buffer[start:end]
        if (total := checksum(frame[:-_TRAILER_BYTES])) != int(frame[-4:-1]):
            return Damage(frame, f"its CheckSum says {frame[-4:-1].decode()}, but the bytes sum to {total:03}")
        if not buffer.startswith(b"35=", head.end()):
            return Damage(frame, "MsgType is not its third field")
        return frame

    def _covers_the_next_frame(self, end: int) -> bool:
        """Detects a BodyLength that is too large without waiting for that many bytes."""
        trailer_end = None
        for found in self._boundaries(end):
            if found["trailer"]:
                trailer_end = found.end()
            elif found.start() == trailer_end:
                return True
        return False

    def _damage(self, cause: str) -> Damage | None:
        start = self._start
        if found := next(self._boundaries(start + self._limit), None):
            self._start = found.end() if found["trailer"] else found.start()
            return Damage(self._buffer[start : self._start], cause)
        if len(self._buffer) - start >= self._limit:
            raise FrameTooLong(f"no frame ended within the limit of {self._limit:,} bytes")
        return None

    def _boundaries(self, limit: int) -> Iterator[re.Match[bytes]]:
        """The trailers and starts of frames outside DATA, as far as the bytes that have come can tell."""
        buffer, position = self._buffer, self._start + 1
        while found := self._landmark.search(buffer, position, limit):
            position = found.end()
            if not found["tag"]:
                yield found
            elif self._announces_data(found["tag"], found["next"]) and (end := position + int(found["size"])) < limit:
                if end >= len(buffer):
                    return
                position = end if buffer[end] == 1 else position

    def _announces_data(self, tag: bytes, following: bytes) -> bool:
        return following == (self._data_tags.get(tag) or b"%d" % (int(tag) + 1))
