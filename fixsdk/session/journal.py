"""One day's append-only file of checksummed records. docs/journal.md gives the format."""

import mmap
import os
import struct
import threading
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple
from zlib import crc32

from .errors import JournalError

FORMAT = 1
_MAGIC = b"fixsdk journal "
_FIRST_LINE = b"%b%d\n" % (_MAGIC, FORMAT)
_FIELDS = struct.Struct("<BIqI")
_HEAD = struct.Struct("<BIqII")
_CRC = struct.Struct("<I")

HEAD, OUT, VOID, IN, POSITION, SUBJECT, NOT_RESENT = b"HOVIPSN"
_KINDS = frozenset(b"HOVIPSN")


class Record(NamedTuple):
    kind: int
    number: int
    payload: bytes
    start: int
    end: int


def _packed(kind: int, number: int, payload: bytes) -> bytes:
    fields = _FIELDS.pack(kind, len(payload), number, crc32(payload))
    return fields + _CRC.pack(crc32(fields)) + payload


def _record_at(data: bytes | mmap.mmap, start: int, offset: int = 0) -> Record | None:
    if start + _HEAD.size > len(data):
        return None
    kind, length, number, payload_sum, head_sum = _HEAD.unpack_from(data, start)
    if kind not in _KINDS or crc32(data[start : start + _FIELDS.size]) != head_sum:
        return None
    end = start + _HEAD.size + length
    payload = data[start + _HEAD.size : end]
    if len(payload) != length or crc32(payload) != payload_sum:
        return None
    return Record(kind, number, payload, offset + start, offset + end)


class Journal:
    def __init__(self, path: Path, fsync: bool) -> None:
        """Check the whole file, changing nothing; `open` then cuts a torn end off and allows appending."""
        self.path, self._fsync = path, fsync
        self._lock = threading.Lock()
        self._file = -1
        self._needs_cut = False
        self.voided: set[int] = set()
        """The offsets of OUT records whose messages were never sent."""
        self.size = len(_FIRST_LINE)
        with path.open("rb") as file:
            self._check_format(file.readline(64))
            with mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
                while record := _record_at(data, self.size):
                    self.size = record.end
                    if record.kind == VOID:
                        self.voided.add(record.number)
                self.torn_bytes = len(data) - self.size
                followed = any(_record_at(data, start) for start in range(self.size + 1, len(data)))
        if followed or self.size == len(_FIRST_LINE):
            raise JournalError(f"{path} is damaged at byte {self.size}, and has been left as it is")

    def _check_format(self, line: bytes) -> None:
        version = line.removeprefix(_MAGIC).strip()
        if not line.startswith(_MAGIC) or not version.isdigit() or not line.endswith(b"\n"):
            raise JournalError(f"{self.path} is damaged or is not a fixsdk journal, and has been left as it is")
        if line != _FIRST_LINE:
            raise JournalError(f"{self.path} has format {int(version)}, not {FORMAT}; upgrade fixsdk to read it")

    @staticmethod
    def create(path: Path, head: bytes) -> None:
        """The file appears whole or not at all."""
        draft = path.with_suffix(".new")
        with open(draft, "wb", opener=owner_only) as file:
            file.write(_FIRST_LINE + _packed(HEAD, 0, head))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
        with suppress(OSError):
            folder = os.open(path.parent, os.O_RDONLY)
            os.fsync(folder)
            os.close(folder)

    def open(self) -> None:
        self._file = os.open(self.path, os.O_WRONLY | os.O_APPEND | getattr(os, "O_BINARY", 0))
        if self.torn_bytes:
            os.ftruncate(self._file, self.size)

    def append(self, kind: int, number: int, payload: bytes = b"") -> Record:
        """When this returns, the record survives the death of the process."""
        data = _packed(kind, number, payload)
        with self._lock:
            start = self.size
            try:
                if self._needs_cut:
                    os.ftruncate(self._file, start)
                # Stays set if anything, Ctrl-C included, stops us before the record counts.
                self._needs_cut = True
                written = os.write(self._file, data)
                while written < len(data):
                    written += os.write(self._file, data[written:])
                if self._fsync:
                    os.fsync(self._file)
            except OSError as error:
                with suppress(OSError):
                    os.ftruncate(self._file, start)
                raise JournalError(f"cannot write to {self.path}: {error.strerror}") from error
            self.size = end = start + len(data)
            self._needs_cut = False
        return Record(kind, number, payload, start, end)

    def records(self, start: int = len(_FIRST_LINE), end: int | None = None) -> Iterator[Record]:
        end = self.size if end is None else end
        with self.path.open("rb") as file:
            file.seek(start)
            while start < end:
                head = file.read(_HEAD.size)
                length = _HEAD.unpack(head)[1] if len(head) == _HEAD.size else 0
                record = _record_at(head + file.read(min(length, end - start)), 0, start)
                if record is None:
                    raise JournalError(f"{self.path} is damaged at byte {start}")
                yield record
                start = record.end

    def close(self) -> None:
        with self._lock:
            if self._file >= 0:
                os.close(self._file)
                self._file = -1


def owner_only(path: str, flags: int) -> int:
    return os.open(path, flags, 0o600)
