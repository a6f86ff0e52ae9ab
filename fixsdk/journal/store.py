"""Writing to the journal: each record moves the numbers, and one for the application joins its queue."""

import itertools
import threading
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from typing import Any

from . import records
from .numbers import Numbers, Position
from .records import Entry, Record
from .run import Arrivals, Sent

_places = itertools.count(1)


class Store:
    """Keeps nothing but the numbers: for a client in memory that is not meant to outlive its test."""

    is_lasting = False

    def __init__(self, day: date, now: Callable[[], float]) -> None:
        self.day, self._now = day, now
        """The date in the name of the newest file."""
        self.numbers = Numbers()
        self.delivered = 0
        """The place up to which the application has had every message."""
        self.queued_to = 0
        """Where the last queued record ends."""
        self.queue: Callable[[list[Record]], None] = lambda _: None
        """Gets the records that wait their turn on the way to the application, in the journal's order."""
        self.needs_summary = False
        """The newest file cannot be read without the one before it yet."""
        self.notices: list[str] = []
        self._has_unsaved_position = False
        self._lock = threading.RLock()

    def append(self, kind: int, number: int, payload: bytes = b"", whole: bytes | None = None) -> Record:
        """The queue gets `whole`, where the journal must keep less. Raises JournalError."""
        return self.append_together([(kind, number, payload)], whole)[0]

    def append_together(self, entries: Sequence[Entry], whole: bytes | None = None) -> list[Record]:
        """In one write. `whole` stands for the payload of the last."""
        with self._lock:
            written = self._write(entries, self._now(), True)
            for record in written:
                self.numbers.note(record)
            if written[-1].kind in records.QUEUED:
                self.queued_to = written[-1].end
                last = written[-1] if whole is None else written[-1]._replace(payload=whole)
                self.queue([*written[:-1], last])
        return written

    def append_about(self, kind: int, sent: Record) -> None:
        """A record about a message of ours, which the queue gets whole."""
        with self._lock:
            # An offset spares the reserve, but a file must not depend on an earlier one.
            is_here = records.day_at(sent.start) == self.day
            kept = b"%d" % records.offset_of(sent.start) if is_here else sent.payload
            self.append(kind, sent.number, kept, sent.payload)

    def append_incoming(self, first: int, raws: Sequence[bytes]) -> None:
        """Messages that are numbered from `first`, at less cost."""
        with self._lock:
            written = self._write([(records.IN, seq, raw) for seq, raw in enumerate(raws, first)], self._now(), True)
            for record in written if self.numbers.early else written[-1:]:
                self.numbers.note(record)
            self.queued_to = written[-1].end
            self.queue(written)

    def append_act(self, entry: Entry, applied: int, time: float, essential: bool = True) -> Record:
        """A record that changes the books at once. `applied` is how far the queued ones have.

        One that is not essential is refused while the disk is full.
        """
        with self._lock:
            entries = ((records.OVERTAKES, applied, b""), entry) if applied < self.queued_to else (entry,)
            self.numbers.note(record := self._write(entries, time, essential)[-1])
        return record

    def pass_over(self, seq: int) -> None:
        """Count a message that is not journalled. Only `save_position` makes that last."""
        with self._lock:
            self.numbers.position, self._has_unsaved_position = Position(seq + 1), True

    def save_position(self) -> None:
        with self._lock:
            if self._has_unsaved_position:
                self.append(records.POSITION, self.numbers.position.next_in)
                self._has_unsaved_position = False

    def give_up_gap(self, next_in: int | None) -> None:
        """Before the next number in is set by hand."""
        if next_in and next_in > self.numbers.position.next_in:
            self.append(records.GAP_LOST, 0)

    def set_by_hand(self, next_in: int | None, next_out: int | None) -> None:
        numbers = self.numbers
        had_up_to = numbers.position.next_in
        entries: list[Entry] = [(records.NEXT_OUT, next_out, b"")] if next_out else []
        entries.append((records.BY_HAND, had_up_to if next_in and next_in < had_up_to else 0, b""))
        entries += [(records.POSITION, next_in, numbers.position.session.encode("latin-1"))] if next_in else []
        self.append_together(entries)

    @property
    def end(self) -> int:
        """The place of the next record."""
        return 0

    def _write(self, entries: Sequence[Entry], time: float, essential: bool) -> list[Record]:
        return [Record(*entry, time, next(_places), next(_places)) for entry in entries]

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        """By default those of the newest file."""
        return iter(())

    def records_at(self, places: Iterable[int]) -> Iterator[Record]:
        return iter(())

    def sent_between(self, first: int, end: int) -> Sent:
        return Sent([], [], True)

    def arrivals_of_run(self) -> Arrivals:
        return Arrivals(())

    def mark_delivered(self, place: int) -> None:
        self.delivered = place

    def begin_file(self, day: date, asked_at: float) -> None:
        """`asked_at` is when our last request went out. Raises JournalError, and the old file then goes on."""
        self.day = day

    def summarise(self, applied: int, facts: dict[str, Any], orders: bytes) -> None:
        """Write the books into the newest file, which can then be read alone."""

    def prune(self, before: date, unproven_from: float) -> None:
        """Delete the files that ended before this day and that nothing needs.

        The venue may yet ask for a request that went out at the time `unproven_from` or later.
        """

    def close(self) -> None:
        """Nothing is held."""
