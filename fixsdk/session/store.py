"""The state folder: its lock, the day's journal, and how far the application has got in it."""

import json
import mmap
import struct
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from pathlib import Path
from typing import Any, Protocol

from .errors import JournalError
from .journal import Journal, Record, owner_only

_MARK = struct.Struct("<QQQ")
_SCRAMBLE = 0x66697873646B2121


class Store(Protocol):
    day: date
    head: dict[str, Any]
    delivered: int
    """The offset up to which the application has had every message."""
    notices: list[str]

    def append(self, kind: int, number: int, payload: bytes = b"") -> Record: ...
    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]: ...
    def is_void(self, record: Record) -> bool: ...
    def mark_delivered(self, offset: int) -> None: ...
    def start_day(self, day: date, head: dict[str, Any]) -> None: ...
    def close(self) -> None: ...


class NoStore:
    """For a client in memory that is not meant to outlive its test."""

    def __init__(self, day: date) -> None:
        self.day, self.delivered = day, 0
        self.head: dict[str, Any] = {}
        self.notices: list[str] = []

    def append(self, kind: int, number: int, payload: bytes = b"") -> Record:
        return Record(kind, number, payload, 0, 0)

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        return iter(())

    def is_void(self, record: Record) -> bool:
        return False

    def mark_delivered(self, offset: int) -> None:
        self.delivered = offset

    def start_day(self, day: date, head: dict[str, Any]) -> None:
        self.day, self.head = day, head

    def close(self) -> None:
        """Nothing is held."""


class FolderStore:
    def __init__(self, folder: Path, identity: str, today: date, fsync: bool) -> None:
        from filelock import FileLock, Timeout

        self.folder, self._identity, self._fsync = folder, identity, fsync
        self.notices: list[str] = []
        with ExitStack() as held:
            try:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                folder.chmod(0o700)
                held.enter_context(FileLock(folder / "lock", timeout=0, mode=0o600, thread_local=False))
                latest = max(folder.glob("journal-????-??-??.log"), default=None) or self._create(today, {})
                self._read(latest)
                self._mark = held.enter_context(self._map_mark())
                self._resume()
            except Timeout:
                raise JournalError(f"{folder} is in use by another client; each needs its own state_dir") from None
            except JournalError:
                raise
            except OSError as error:
                raise JournalError(f"cannot use {folder} as state_dir: {error}") from error
            self._held = held.pop_all()

    def _create(self, day: date, head: dict[str, Any]) -> Path:
        path = self.folder / f"journal-{day}.log"
        Journal.create(path, json.dumps({**head, "session": self._identity, "day": str(day)}).encode())
        return path

    def _read(self, path: Path) -> None:
        journal = Journal(path, self._fsync)
        head: dict[str, Any] = json.loads(next(journal.records()).payload)
        if head["session"] != self._identity:
            raise JournalError(f"{self.folder} holds the state of {head['session']}, not of {self._identity}")
        self._journal, self.head, self.day = journal, head, date.fromisoformat(head["day"])
        self.append = journal.append

    def _map_mark(self) -> mmap.mmap:
        # Mapped, so that marking each message costs no system call and still survives kill -9.
        with open(self.folder / "delivered", "a+b", opener=owner_only) as file:
            file.write(bytes(max(_MARK.size - file.tell(), 0)))
            file.flush()
            return mmap.mmap(file.fileno(), _MARK.size)

    def _resume(self) -> None:
        journal = self._journal
        journal.open()
        if journal.torn_bytes:
            self.notices.append(f"{journal.path} ended in a torn record of {journal.torn_bytes} bytes; cut off")
        self._ordinal = self.day.toordinal()
        ordinal, offset, check = _MARK.unpack_from(self._mark)
        intact = ordinal == self._ordinal and check == ordinal ^ offset ^ _SCRAMBLE
        self.mark_delivered(min(offset, journal.size) if intact else 0)

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        return self._journal.records(end=end) if start is None else self._journal.records(start, end)

    def is_void(self, record: Record) -> bool:
        return record.start in self._journal.voided

    def mark_delivered(self, offset: int) -> None:
        self.delivered = offset
        # One copy: packing in place would clear the mark first.
        self._mark[:] = _MARK.pack(self._ordinal, offset, self._ordinal ^ offset ^ _SCRAMBLE)

    def start_day(self, day: date, head: dict[str, Any]) -> None:
        try:
            path = self._create(day, head)
            self._journal.close()
            self._read(path)
            self._resume()
        except OSError as error:
            raise JournalError(f"cannot start the journal for {day} in {self.folder}: {error}") from error

    def close(self) -> None:
        self._journal.close()
        self._held.close()
