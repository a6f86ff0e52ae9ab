"""One record <-> bytes, in each format that has been released."""

import mmap
import struct
from collections.abc import Callable
from datetime import date
from functools import partial
from typing import NamedTuple
from zlib import crc32

FORMAT = 3
MAGIC = b"fixsdk journal "

HEAD, SUMMARY, CARRIED, DELIVERED, FILLER = b"HMATF"
PERIOD, BY_HAND, POSITION, NEXT_OUT, EARLY = b"RBPQE"
OUT, VOID, WRITE_OFF, KILL_SWITCH, CALENDAR, OVERTAKES, STATED, SEEN_TWICE = b"OVXKGLpt"
IN, REPEAT, SUBJECT, NOT_RESENT, IN_DOUBT, NEVER_SENT, DAY, CONNECTION_ENDED, RUN, GAP_LOST, LOOKED_UP = QUEUED = (
    b"IYSNZWDCUJl"
)
"""These wait their turn on the way to the application."""
ARRIVALS = bytes((IN, REPEAT))
GIVEN_UP = bytes((NOT_RESENT, IN_DOUBT, NEVER_SENT))
"""Each is about a message of ours that will not go out again."""
ACTS = bytes((OUT, WRITE_OFF, STATED, SEEN_TWICE))
"""These change the orders at once."""
LEADS = bytes((SUBJECT, OVERTAKES))
"""Each is written together with the record after it, and means nothing without that."""
FOR_A_LOGON = b"A"
"""The payload of the NEXT_OUT record of a Logon."""
_KINDS = b"HMATFRBPQEOVXKGLpt" + QUEUED

LARGEST_NUMBER = 2**62 - 1
OFFSET_BITS = 40
"""A *place* says where a record is among all the files: its file's date as an ordinal, and below that its offset."""

_WITH_TIME = struct.Struct("<BIqIq")
_FIELDS = {1: struct.Struct("<BIqI"), 2: _WITH_TIME, 3: _WITH_TIME}
_CRC = struct.Struct("<I")
FORMATS = tuple(_FIELDS)
_pack_fields, _pack_crc = _FIELDS[FORMAT].pack, _CRC.pack


Entry = tuple[int, int, bytes]
"""The kind, number and payload of a record that is to be written."""


class Record(NamedTuple):
    kind: int
    number: int
    payload: bytes
    time: float
    """Seconds since 1970; 0 where format 1 did not keep it."""
    start: int
    """A place, as is `end`."""
    end: int


new_record: Callable[[tuple[int, int, bytes, float, int, int]], Record] = partial(tuple.__new__, Record)
"""Twice as fast as calling the class."""


def first_line(format: int = FORMAT) -> bytes:
    return b"%b%d\n" % (MAGIC, format)


def head_size(format: int) -> int:
    return _FIELDS[format].size + _CRC.size


def packed(kind: int, number: int, payload: bytes, time: float, format: int = FORMAT) -> bytes:
    fields = _pack_fields(kind, len(payload), number, crc32(payload), round(time * 1e6))
    if format == 1:
        fields = fields[: _FIELDS[1].size]
    return fields + _pack_crc(crc32(fields)) + payload


def base_of(day: date) -> int:
    return day.toordinal() << OFFSET_BITS


def day_at(place: int) -> date:
    return date.fromordinal(max(place >> OFFSET_BITS, 1))


def offset_of(place: int) -> int:
    return place & ((1 << OFFSET_BITS) - 1)


def claimed_end(data: bytes | mmap.mmap, start: int, format: int = FORMAT) -> int | None:
    """Where the record at this offset says that it ends; None unless its head is undamaged."""
    layout = _FIELDS[format]
    head = data[start : start + layout.size + _CRC.size]
    if len(head) != layout.size + _CRC.size or crc32(head[: layout.size]) != _CRC.unpack_from(head, layout.size)[0]:
        return None
    length: int = layout.unpack_from(head)[1]
    return start + len(head) + length


def record_at(data: bytes | mmap.mmap, start: int, format: int = FORMAT, base: int = 0) -> Record | None:
    """None unless a whole, undamaged record starts at this offset. `base` is the place of the file."""
    layout = _FIELDS[format]
    middle = start + layout.size + _CRC.size
    head = data[start:middle]
    if len(head) != middle - start or crc32(head[: layout.size]) != _CRC.unpack_from(head, layout.size)[0]:
        return None
    kind, length, number, payload_sum, *micros = layout.unpack_from(head)
    payload = data[middle : middle + length]
    is_sound = 0 <= number <= LARGEST_NUMBER and len(payload) == length and crc32(payload) == payload_sum
    if kind not in _KINDS or not is_sound:
        return None
    time = micros[0] / 1e6 if micros else 0.0
    if format == 1 and kind == OUT:
        number, time = 0, number / 1000
    return new_record((kind, number, payload, time, base + start, base + middle + length))
