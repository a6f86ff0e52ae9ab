"""Reads one journal file of any format. It takes no lock and changes nothing."""

import json
import mmap
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from ..wire.fields import number
from . import records
from .errors import JournalError
from .records import FORMAT, FORMATS, MAGIC, Record, base_of, first_line, offset_of, record_at

_ADVICE = "`fixsdk state FOLDER --repair` saves what can be read"


class Overtaker(NamedTuple):
    """An act of ours that changed the books while queued records were still waiting."""

    start: int
    applied: int
    """Where the last queued record that had changed them ends."""


@contextmanager
def mapped(path: Path) -> Iterator[mmap.mmap]:
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        yield data


class JournalReader:
    def __init__(self, path: Path, see: Callable[[Record], None] | None = None, checked: int | None = 0) -> None:
        """Check the file past the place `checked`, showing `see` each record; with None, read only its head.

        Raises JournalError if more than its end is damaged.
        """
        self.path, self.format = path, format_of(path)
        self.voided: set[int] = set()
        """The places of OUT records whose messages were never sent."""
        self.overtakers: list[Overtaker] = []
        self.queued_to = self.delivered_at_migration = self.summary_applied = self._summary = self.torn_bytes = 0
        self.booked_to = 0
        """The queued records before this place are known to have changed the books."""
        self._first = len(first_line(self.format))
        with self._mapped() as data:
            self.head, self.day, self.began = self._read_head(record_at(data, self._first, self.format))
            self.base = base_of(self.day)
            self.size = len(data) if checked is None else max(self._first, offset_of(checked))
            """The offset at which the last whole record ends."""
            if checked is not None:
                self._check(data, see)

    @property
    def end(self) -> int:
        return self.base + self.size

    def _check(self, data: mmap.mmap | bytes, see: Callable[[Record], None] | None) -> None:
        offset, leads = self.size, list[Record]()
        while record := record_at(data, offset, self.format, self.base):
            if record.kind == records.HEAD and offset != self._first:
                raise self._damaged(offset)
            offset = record.end - self.base
            if record.kind in records.LEADS:
                leads.append(record)
                continue
            self._note(record, leads[-1] if leads else None)
            if see:
                see(record)
            self.size = offset
            leads.clear()
        # Zeros are the reserve, not damage.
        end = self.size + len(data[self.size :].rstrip(b"\0"))
        self.torn_bytes = end - self.size
        is_one_record = (records.claimed_end(data, offset, self.format) or 0) >= end
        if not is_one_record and any(record_at(data, place, self.format) for place in range(offset, end)):
            raise self._damaged(offset)

    def _note(self, record: Record, lead: Record | None) -> None:
        kind = record.kind
        if kind in records.QUEUED:
            self.queued_to = record.end
        elif kind in records.ACTS and lead and lead.kind == records.OVERTAKES:
            # Format 2 gave an offset.
            self.booked_to = lead.number if lead.number > offset_of(lead.number) else self.base + lead.number
            self.overtakers.append(Overtaker(record.start, self.booked_to))
        elif kind in records.ACTS:
            self.booked_to = record.start
        elif kind == records.VOID:
            self.voided.add(self.base + record.number)
        elif kind == records.SUMMARY:
            self._summary, self.summary_applied, self.booked_to = record.start, record.number, record.number
        elif kind == records.DELIVERED:
            # Format 1 had no OVERTAKES, so its acts prove nothing.
            self.delivered_at_migration = self.booked_to = self.base + record.number

    def _read_head(self, record: Record | None) -> tuple[dict[str, Any], date, float]:
        try:
            head = json.loads(record.payload) if record and record.kind == records.HEAD else {}
            next_in, session = head.get("numbers", head).setdefault("position", [1, ""])
            is_sound = isinstance(session, str) and 0 < int(next_in) == next_in <= records.LARGEST_NUMBER
            if record and is_sound and isinstance(head["session"], str):
                day = date.fromisoformat(head["day"])
                if "follows" not in head or date.fromisoformat(head["follows"]) < day:
                    return head, day, record.time
        except (ValueError, LookupError, TypeError, AttributeError, OverflowError, RecursionError):
            pass
        raise self._damaged(self._first)

    def _damaged(self, offset: int) -> JournalError:
        return JournalError(f"{self.path} is damaged at byte {offset}, and has been left as it is; {_ADVICE}")

    def _mapped(self) -> AbstractContextManager[mmap.mmap | bytes]:
        return mapped(self.path)

    def summary(self) -> Record | None:
        return next(self.records_at([self._summary])) if self._summary else None

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        """Those of this file that lie between two places."""
        offset, last = max((start or 0) - self.base, self._first), min(end or self.end, self.end) - self.base
        with self._mapped() as data:
            # A file that was not checked may still have its reserve.
            while offset < last and (data[offset] or data[offset:last].strip(b"\0")):
                yield (record := self._record(data, offset))
                offset = record.end - self.base

    def records_at(self, places: Iterable[int]) -> Iterator[Record]:
        with self._mapped() as data:
            for place in places:
                yield self._record(data, place - self.base)

    def _record(self, data: mmap.mmap | bytes, offset: int) -> Record:
        record = record_at(data, offset, self.format, self.base)
        if record and record.kind in (records.NOT_RESENT, records.IN_DOUBT) and record.payload.isdigit():
            # It gives the offset of its message, so that a long resend does not eat the reserve.
            first = record_at(data, number(record.payload) or 0, self.format)
            record = first and record._replace(payload=first.payload)
        if record is None:
            raise self._damaged(offset)
        return record


class Snapshot(JournalReader):
    """A journal as it is now, for anybody but its writer. A mapping would be fatal if the writer cut the file."""

    def __init__(self, path: Path) -> None:
        for is_last_try in (False, False, True):
            self._data = path.read_bytes()
            try:
                super().__init__(path)
                return
            except JournalError:
                # Records may have been written on both sides of the place that was being read.
                if is_last_try:
                    raise

    def _mapped(self) -> AbstractContextManager[bytes]:
        return nullcontext(self._data)


def path_of(folder: Path, day: date) -> Path:
    return folder / f"journal-{day}.log"


def journals_in(folder: Path) -> list[tuple[date, Path]]:
    """Oldest first."""
    found = []
    for path in sorted(folder.glob("journal-????-??-??.log")):
        with suppress(ValueError):
            found.append((date.fromisoformat(path.stem.removeprefix("journal-")), path))
    return found


def format_of(path: Path) -> int:
    with path.open("rb") as file:
        line = file.readline(64)
    found = re.fullmatch(MAGIC + rb"([1-9][0-9]*)\n", line)
    if not found:
        raise JournalError(f"{path} is damaged or is not a fixsdk journal, and has been left as it is; {_ADVICE}")
    if int(found[1]) not in FORMATS:
        raise JournalError(f"{path} has format {int(found[1])}, not {FORMAT}; upgrade fixsdk to read it")
    return int(found[1])
