"""The state folder: its lock, its newest journal, and how far the application has got in that."""

import json
import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack
from datetime import date
from itertools import pairwise
from pathlib import Path
from typing import Any, NamedTuple

from . import records
from .checkpoint import Checkpoint, Step
from .disk import SYSTEM_DISK, Disk
from .errors import JournalError
from .file import Journal, create
from .mark import Mark, read_mark
from .migration import migrate, remove_engine_files
from .numbers import Numbers, Position
from .reader import JournalReader, format_of, journals_in
from .records import Entry, Record, new_record, packed


class Overtaker(NamedTuple):
    """An act of ours that took effect while queued records were still waiting."""

    start: int
    applied: int
    """Where the last queued record that had taken effect ends."""


class Store:
    """Keeps nothing but the numbers: for a client in memory that is not meant to outlive its test."""

    def __init__(self, day: date, now: Callable[[], float]) -> None:
        self.day, self._now = day, now
        """The day on which the journal was begun."""
        self.head: dict[str, Any] = {}
        self.numbers = Numbers()
        self.delivered = 0
        """The offset up to which the application has had every message."""
        self.queued_to = 0
        """Where the last queued record ends."""
        self.overtakers: list[Overtaker] = []
        """As found when the journal was opened."""
        self.steps: list[Step] = []
        """Those of the checkpoint, until the books have been read from them."""
        self.notices: list[str] = []
        self.queue: Callable[[list[Record]], None] = lambda _: None
        """Gets the records that wait their turn on the way to the application, in the journal's order."""
        self._has_unsaved_position = False
        self._lock = threading.RLock()

    def append(self, kind: int, number: int, payload: bytes = b"", whole: bytes | None = None) -> Record:
        """The queue gets `whole`, where the journal must keep less. Raises JournalError."""
        with self._lock:
            record = self._write(kind, number, payload, self._now(), True)
            self.numbers.note(record)
            if kind in records.QUEUED:
                self.queued_to = record.end
                self.queue([record if whole is None or whole is payload else record._replace(payload=whole)])
        return record

    def append_incoming(self, first: int, raws: Sequence[bytes]) -> None:
        """Messages that are numbered from `first`, in one write."""
        with self._lock:
            written = self._write_incoming(first, raws, self._now())
            for record in written if self.numbers.early else written[-1:]:
                self.numbers.note(record)
            self.queued_to = written[-1].end
            self.queue(written)

    def pass_over(self, seq: int) -> None:
        """Count a message that is not journalled. Only `save_position` makes that last."""
        with self._lock:
            self.numbers.position, self._has_unsaved_position = Position(seq + 1), True

    def save_position(self) -> None:
        with self._lock:
            if self._has_unsaved_position:
                self.append(records.POSITION, self.numbers.position.next_in)
                self._has_unsaved_position = False

    def append_act(self, entry: Entry, applied: int, time: float, essential: bool = True) -> Record:
        """A record that takes effect at once. `applied` is how far the queued ones have.

        One that is not essential is refused while the disk is full.
        """
        with self._lock:
            overtakes = packed(records.OVERTAKES, applied, b"", time) if applied < self.queued_to else b""
            self.numbers.note(record := self._write(*entry, time, essential, overtakes))
        return record

    def _write(
        self, kind: int, number: int, payload: bytes, time: float, essential: bool, before: bytes = b""
    ) -> Record:
        return Record(kind, number, payload, time, 0, 0)

    def _write_incoming(self, first: int, raws: Sequence[bytes], time: float) -> list[Record]:
        return [Record(records.IN, seq, raw, time, 0, 0) for seq, raw in enumerate(raws, first)]

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        return iter(())

    def records_at(self, offsets: Iterable[int]) -> Iterator[Record]:
        return iter(())

    def sent_between(self, first: int, end: int) -> Iterator[Record]:
        with self._lock:
            return self.records_at(self.numbers.sent_between(first, end))

    def is_void(self, record: Record) -> bool:
        return False

    def mark_delivered(self, offset: int) -> None:
        self.delivered = offset

    def start_journal(self, day: date, head: dict[str, Any], orders: bytes) -> None:
        """Begin a new journal, which goes on with the numbers but cannot resend what the old one holds."""
        self.day, self.head = day, head

    def prune(self, before: date) -> None:
        """Delete the journals that hold only days before this one."""

    def close(self) -> None:
        """Nothing is held."""


class FolderStore(Store):
    def __init__(
        self,
        folder: Path,
        identity: str,
        today: date,
        now: Callable[[], float],
        fsync: bool,
        qualifier: str = "",
        former_identities: Collection[str] = (),
        reader: str = "",
        disk: Disk = SYSTEM_DISK,
    ) -> None:
        from filelock import FileLock, Timeout

        super().__init__(today, now)
        self.folder, self._identity, self._fsync, self._qualifier = folder, identity, fsync, qualifier
        self._former_identities, self._reader, self._disk = former_identities, reader, disk
        with ExitStack() as held:
            try:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                folder.chmod(0o700)
                held.enter_context(FileLock(folder / "lock", timeout=0, mode=0o600, thread_local=False))
                path = max(folder.glob("journal-????-??-??.log"), default=None) or self._create(today, {})
                if format_of(path) < records.FORMAT:
                    migrate(self._checked(JournalReader(path)), disk)
                self._read(path)
                remove_engine_files(folder)
                self._mark = self.mark("delivered")
                held.callback(self._mark.close)
                held.callback(lambda: self._journal.close())
                self._resume()
            except Timeout:
                raise JournalError(f"{folder} is in use by another client; each needs its own state_dir") from None
            except JournalError:
                raise
            except OSError as error:
                raise JournalError(f"cannot use {folder} as state_dir: {error}") from error
            self._held = held.pop_all()

    def mark(self, name: str) -> Mark:
        return Mark(self.folder / name, self._disk)

    def _create(self, day: date, head: dict[str, Any], orders: bytes = b"") -> Path:
        path = self.folder / f"journal-{day}.log"
        head = {**head, "session": self._identity, "day": str(day), "qualifier": self._qualifier}
        entries = [(records.HEAD, 0, json.dumps(head | {"position": self.numbers.position}).encode())]
        entries.append((records.NEXT_OUT, self.numbers.next_out, b""))
        entries += [(records.PERIOD, int(self.numbers.period), b"")] * self.numbers.is_scheduled
        entries += [(records.CARRIED, 0, orders)] * bool(orders)
        create(path, [packed(*entry, self._now()) for entry in entries], self._disk)
        return path

    def _checked(self, journal: JournalReader) -> JournalReader:
        if (session := journal.head["session"]) != self._identity and session not in self._former_identities:
            raise JournalError(f"{self.folder} holds the state of {session}, not of {self._identity}")
        if (qualifier := journal.head.get("qualifier", self._qualifier)) != self._qualifier:
            raise JournalError(
                f"{self.folder} holds the state of {qualifier!r}, not of the qualifier {self._qualifier!r}"
            )
        if journal.torn_bytes:
            self.notices.append(f"{journal.path} ended in a torn record of {journal.torn_bytes} bytes; cut off")
        return journal

    def _read(self, path: Path) -> None:
        numbers, self.delivered, self.queued_to, self.overtakers = Numbers(), 0, 0, []
        self.checkpoint = Checkpoint(path, self._reader, self._disk)
        self.steps = self._usable_steps(path)
        for step in self.steps:
            numbers.take_up(step.facts["numbers"])
            self.queued_to = step.facts["queued_to"]

        def see(record: Record) -> None:
            numbers.note(record)
            if record.kind in records.QUEUED:
                self.queued_to = record.end
            elif record.kind == records.OVERTAKES:
                self.overtakers.append(Overtaker(record.end, record.number))
            elif record.kind == records.DELIVERED:
                self.delivered = record.number

        self._checked(journal := Journal(path, self._fsync, see, self.steps[-1].size if self.steps else 0, self._disk))
        self._journal, self.head, self.day, self.numbers = journal, journal.head, journal.day, numbers

    def _usable_steps(self, path: Path) -> list[Step]:
        """None if the application may have missed a message that they count."""
        steps = self.checkpoint.read()
        last = steps[-1].facts if steps else None
        return steps if last and read_mark(path.parent, date.fromisoformat(last["day"])) >= last["queued_to"] else []

    @property
    def size(self) -> int:
        return self._journal.size

    def step(self, applied: int, books: Callable[[], tuple[dict[str, Any], bytes]], is_first: bool) -> Step | None:
        """The next step of the checkpoint; None while a record waits. `books` gives their part of it."""
        with self._lock:
            if min(applied, self.delivered) < self.queued_to:
                return None
            size = self.size
            ours = {"day": str(self.day), "queued_to": self.queued_to, "numbers": self.numbers.changes(is_first)}
        facts, orders = books()
        return Step(size, facts | ours, orders)

    def _resume(self) -> None:
        self._journal.open()
        self.mark_delivered(min(read_mark(self.folder, self.day) or self.delivered, self._journal.size))

    def _write(
        self, kind: int, number: int, payload: bytes, time: float, essential: bool, before: bytes = b""
    ) -> Record:
        journal = self._journal
        start = journal.size + len(before)
        journal.append(before + packed(kind, number, payload, time), essential)
        return new_record((kind, number, payload, time, start, journal.size))

    def _write_incoming(self, first: int, raws: Sequence[bytes], time: float) -> list[Record]:
        pieces, written, end = [], [], self._journal.size
        for seq, raw in enumerate(raws, first):
            pieces.append(piece := packed(records.IN, seq, raw, time))
            written.append(new_record((records.IN, seq, raw, time, end, end := end + len(piece))))
        self._journal.append(b"".join(pieces))
        return written

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        return self._journal.records(start, end)

    def records_at(self, offsets: Iterable[int]) -> Iterator[Record]:
        return self._journal.records_at(offsets)

    def is_void(self, record: Record) -> bool:
        return record.start in self._journal.voided

    def mark_delivered(self, offset: int) -> None:
        self.delivered = offset
        self._mark.set(self.day, offset)

    def start_journal(self, day: date, head: dict[str, Any], orders: bytes) -> None:
        with self._lock:
            # The old journal's reserve makes room for the new one.
            self._journal.close()
            try:
                self._disk.remove(self.folder / "reserve")
                self.checkpoint.discard()
                self._read(self._create(day, head, orders))
            except OSError as error:
                raise JournalError(f"cannot start the journal for {day} in {self.folder}: {error}") from error
            finally:
                self._resume()

    def prune(self, before: date) -> None:
        for (_, path), (successor, _) in pairwise(journals_in(self.folder)):
            if successor < before:
                self._disk.remove(path)

    def close(self) -> None:
        with self._lock:
            self._held.close()
