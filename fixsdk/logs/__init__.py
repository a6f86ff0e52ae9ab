"""Messages out of log files, as people have them, in constant memory."""

from collections.abc import Iterator
from os import PathLike
from typing import IO, NamedTuple

from ..rules import Specification
from ..wire.message import Message
from .scan import fix_messages, fixed_width_messages
from .source import LogError, chunks

__all__ = ["LogEntry", "LogError", "read_log"]


class LogEntry(NamedTuple):
    line: int
    message: Message
    """`Unparsed` if it is damaged."""


def read_log(source: str | PathLike[str] | IO[bytes], venue: Specification) -> Iterator[LogEntry]:
    """Every message of a file or binary stream, with its line. Raises LogError if a gzip file breaks off."""
    if isinstance(source, str | PathLike):
        with open(source, "rb") as file:
            yield from read_log(file, venue)
    elif venue.catalog.begin_string:
        decode = venue.decode
        for line, raw in fix_messages(chunks(source)):
            yield LogEntry(line, decode(raw))
    else:
        yield from map(LogEntry._make, fixed_width_messages(chunks(source), venue))
