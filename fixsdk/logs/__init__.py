"""Messages out of log files, as people have them, in constant memory."""

import logging
from collections.abc import Iterator
from itertools import chain
from os import PathLike
from typing import IO, NamedTuple

from ..errors import printable
from ..journal import records
from ..rules import Specification
from ..wire.message import Message
from .delimiters import PUNCTUATION, SPELLED_OUT
from .scan import fix_messages, fixed_width_messages
from .source import LogError, chunks

__all__ = ["LogEntry", "LogError", "read_log"]

log = logging.getLogger("fixsdk")


class LogEntry(NamedTuple):
    line: int
    message: Message
    """`Unparsed` if it is damaged."""


def read_log(source: str | PathLike[str] | IO[bytes], venue: Specification) -> Iterator[LogEntry]:
    """Every message of a file or binary stream, with its line. Raises LogError if a gzip file breaks off."""
    if isinstance(source, str | PathLike):
        with open(source, "rb") as file:
            yield from read_log(file, venue)
    elif first := next(entries := log_entries(source, venue), None):
        yield first
        yield from entries
    else:
        log.warning("%s: %s", printable(str(getattr(source, "name", "the log"))), nothing_found(venue))


def nothing_found(venue: Specification) -> str:
    if venue.catalog.is_fix:
        marks = " ".join(mark.decode().strip() for mark in (*PUNCTUATION, *SPELLED_OUT))
        sought = f"8=FIX or 35=, then tag=value fields delimited by SOH or one of {marks}"
    else:
        sought = "a fixed-width payload on each line, with or without its SoupTCP packet letter"
    return f"found no {venue.name} message; looked in plain or gzipped text for {sought}"


def log_entries(source: IO[bytes], venue: Specification) -> Iterator[LogEntry]:
    """`read_log` for a caller that says itself when there is nothing."""
    stream = chunks(source)
    first = next(stream, b"")
    stream = chain([first], stream)
    if first.startswith(records.MAGIC):
        yield from _journalled(b"".join(stream), venue)
    elif venue.catalog.is_fix:
        decode = venue.decode
        for line, raw in fix_messages(stream, venue.max_frame_bytes):
            yield LogEntry(line, decode(raw))
    else:
        yield from map(LogEntry._make, fixed_width_messages(stream, venue))


def _journalled(data: bytes, venue: Specification) -> Iterator[LogEntry]:
    """The messages that went out or came in. A record's place in the journal stands for its line."""
    format = next((each for each in records.FORMATS if data.startswith(records.first_line(each))), None)
    if format is None:
        raise LogError("this journal has a later format; upgrade fixsdk to read it")
    found, start = [], len(records.first_line(format))
    while record := records.record_at(data, start, format):
        found.append(record)
        start = record.end
    voided = {record.number for record in found if record.kind == records.VOID}
    for place, record in enumerate(found, 1):
        if record.kind in (*records.ARRIVALS, records.OUT) and record.start not in voided:
            # Stars for a password leave the length and the checksum wrong.
            yield LogEntry(place, venue.decode(record.payload, verified=True))
    if data[start:].strip(b"\0"):
        raise LogError(f"the journal is torn or damaged at byte {start}")
