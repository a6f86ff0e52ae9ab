"""The state folder: its lock, its journal files, and how far the application has got in them."""

import json
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from datetime import date
from itertools import chain, groupby, pairwise
from pathlib import Path
from typing import Any

from . import records
from .checkpoint import Checkpoint, Step, payload_of
from .disk import SYSTEM_DISK, Disk
from .errors import JournalError
from .file import Journal, create
from .mark import Mark, read_doubt, read_mark
from .migration import migrate, remove_engine_files
from .numbers import Numbers
from .reader import JournalReader, format_of, journals_in, path_of
from .records import Entry, Record, day_at, new_record, packed
from .replay import Replay, replay_up_to
from .run import Arrivals, EarlierFiles, Sent, sent_between
from .store import Store


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    from filelock import FileLock, Timeout

    try:
        held = FileLock(folder / "lock", timeout=0, mode=0o600, thread_local=False).acquire()
    except Timeout:
        raise JournalError(f"{folder} is in use by another client; each needs its own state_dir") from None
    with held:
        yield


class FolderStore(Store):
    is_lasting = True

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
        super().__init__(today, now)
        self.folder, self._identity, self._fsync, self._qualifier = folder, identity, fsync, qualifier
        self._former_identities, self._reader, self._disk = former_identities, reader, disk
        with ExitStack() as held:
            try:
                folder.mkdir(mode=0o700, parents=True, exist_ok=True)
                folder.chmod(0o700)
                held.enter_context(locked(folder))
                path = max((path for _, path in journals_in(folder)), default=None) or self._create(today, {}, [])
                if format_of(path) == 1:
                    migrate(self._checked(JournalReader(path)), disk)
                self._find_way_back(path)
                remove_engine_files(folder)
                self._mark = self.mark("delivered")
                held.callback(self._mark.close)
                held.callback(lambda: self._journal.close())
                self._journal.open()
                self._mark.set_doubt(disk.boot(), self.seen_to)
                self._mark.set(self.delivered)
            except JournalError:
                raise
            except OSError as error:
                raise JournalError(f"cannot use {folder} as state_dir: {error}") from error
            self._held = held.pop_all()

    def mark(self, name: str) -> Mark:
        return Mark(self.folder / name, self._disk)

    # Opening.

    def _create(self, day: date, head: dict[str, Any], entries: list[Entry]) -> Path:
        head |= {"session": self._identity, "qualifier": self._qualifier, "day": str(day)}
        # The folder's first file begins its first sequence run.
        entries = entries if "follows" in head else [(records.NEXT_OUT, 1, b"")]
        entries = [(records.HEAD, 0, json.dumps(head | {"numbers": self.numbers.carried()}).encode()), *entries]
        create(path := path_of(self.folder, day), [packed(*entry, self._now()) for entry in entries], self._disk)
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

    def _read(self, path: Path, delivered: int = 0) -> list[Step]:
        """Take this file for the newest. Returns the checkpoint, unless it counts what has not been delivered."""
        numbers, checkpoint = Numbers(), Checkpoint(path, self._reader, self._disk)
        steps = checkpoint.read()
        steps = steps if steps and steps[-1].applied <= delivered else []
        for step in steps:
            numbers.take_up(step.facts["numbers"])
        self._checked(journal := Journal(path, self._fsync, numbers.note, steps[-1].place if steps else 0, self._disk))
        self._journal, self.day, self.numbers, self.checkpoint = journal, journal.day, numbers, checkpoint
        self._earlier = EarlierFiles(self.folder, self.day)
        return steps

    def _find_way_back(self, path: Path) -> None:
        """Work out what to replay, what to deliver, and how much of that the application may have seen."""
        mark, (boot, seen_to) = read_mark(self.folder / "delivered"), read_doubt(self.folder / "delivered")
        steps, journal = self._read(path, mark or 0), self._journal
        mark = max(mark or 0, journal.delivered_at_migration) or None
        self.replay = Replay([journal], steps)
        if not steps:
            self.replay = replay_up_to(journal, JournalReader, lambda summary: mark is None or summary.number <= mark)
        oldest, steps = self.replay.journals[0], self.replay.steps
        self.delivered = min(max(mark or 0, steps[-1].applied if steps else oldest.base), journal.end)
        self.queued_to = self.replay.queued_to
        # The mark is never forced to disk, so it is exact only if the machine has stayed up.
        is_exact = mark is not None and boot in (0, self._disk.boot())
        self.seen_to = min(seen_to, journal.end) if is_exact else journal.end
        """Any message before this place may have reached the application already."""
        facts = steps[-1].facts if steps else {}
        self._summary_at = facts.get("summary_at") or journal.summary_applied
        self._needed_from = date.fromisoformat(facts["needed_from"]) if "needed_from" in facts else oldest.day
        self.needs_summary = "follows" in journal.head and not self._summary_at

    def take_checkpoint_steps(self) -> list[Step]:
        """Once the books have been read. They may be large, so they are not kept."""
        steps, self.replay = self.replay.steps, Replay([], [])
        return steps if steps and "numbers" in steps[-1].facts else []

    # Writing and reading.

    def _write(self, entries: Sequence[Entry], time: float, essential: bool) -> list[Record]:
        journal = self._journal
        pieces, written, end = [], [], journal.base + journal.size
        for kind, number, payload in entries:
            pieces.append(piece := packed(kind, number, payload, time))
            written.append(new_record((kind, number, payload, time, end, end := end + len(piece))))
        journal.append(pieces, end - journal.base, essential)
        return written

    @property
    def end(self) -> int:
        return self._journal.end

    def _file_of(self, day: date) -> JournalReader:
        journal = self._journal
        return journal if day == journal.day else JournalReader(path_of(self.folder, day), checked=None)

    def records(self, start: int | None = None, end: int | None = None) -> Iterator[Record]:
        newest = self._journal
        start, end = start or newest.base, end or newest.end
        days = [newest.day] if start >= newest.base else [day for day, _ in journals_in(self.folder)]
        for day in (day for day in days if day_at(start) <= day <= day_at(end)):
            yield from self._file_of(day).records(start, end)

    def records_at(self, places: Iterable[int]) -> Iterator[Record]:
        for day, some in groupby(places, day_at):
            yield from self._file_of(day).records_at(some)

    def sent_between(self, first: int, end: int) -> Sent:
        with self._lock:
            return sent_between(first, end, self.numbers, self._earlier.of_run(self.numbers))

    def arrivals_of_run(self) -> Arrivals:
        with self._lock:
            run, files = self.numbers.run, [self._journal, *(file for file, _ in self._earlier.of_run(self.numbers))]
        everything = chain.from_iterable(file.records(run) for file in reversed(files))
        arrivals = (record for record in everything if record.kind == records.IN)
        # A file that holds an unanswered request outlasts later ones, so any file may be the one after a hole.
        kept = {str(file.day) for file in files}
        for file in files:
            if run < file.base and "follows" in file.head and file.head["follows"] not in kept:
                return Arrivals(arrivals, file.head.get("numbers", file.head)["position"][0], file.began)
        return Arrivals(arrivals)

    def mark_delivered(self, place: int) -> None:
        self.delivered = place
        self._mark.set(place)

    # Files.

    def begin_file(self, day: date, asked_at: float) -> None:
        with self._lock:
            old, self._needed_from = self._journal, self._oldest_needed()
            held = [(records.EARLY, each.number, each.payload) for each in self.records_at(self.numbers.early.values())]
            try:
                old.sync()
                # The old file's reserve makes room for the new one.
                old.close()
                self._disk.remove(self.folder / "reserve")
                self.checkpoint.discard()
                self._read(self._create(day, {"follows": str(self.day), "asked_at": asked_at}, held))
                self._summary_at, self.needs_summary = 0, True
            except OSError as error:
                # Or the next start would take a file for the newest that lacks what is written from now on.
                self._disk.remove(path_of(self.folder, day))
                raise JournalError(f"cannot begin the journal for {day} in {self.folder}: {error}") from error
            finally:
                self._journal.open()

    def summarise(self, applied: int, facts: dict[str, Any], orders: bytes) -> None:
        entry = records.SUMMARY, applied, payload_of(facts, orders)
        with self._lock:
            self._write([entry], self._now(), essential=False)
            # Older files may go on the strength of it.
            self._journal.sync()
            self._summary_at = applied

    def step(self, applied: int, books: Callable[[], tuple[dict[str, Any], bytes]], is_first: bool) -> Step | None:
        """The next step of the checkpoint; None while a record waits. `books` gives their part of it."""
        with self._lock:
            if min(applied, self.delivered) < self.queued_to:
                return None
            end, ours = self.end, {"summary_at": self._summary_at, "needed_from": str(self._oldest_needed())}
            ours["numbers"] = self.numbers.changes(is_first)
        facts, orders = books()
        return Step(end, applied, end, facts | ours, orders)

    def _oldest_needed(self) -> date:
        """For a replay with no checkpoint."""
        return self.day if 0 < self._summary_at <= self.delivered else self._needed_from

    def prune(self, before: date, unproven_from: float) -> None:
        # Newest first, so that whatever is left can be read at every moment.
        kept = self._journal.path
        for (next_day, _), (day, path) in pairwise(reversed(journals_in(self.folder))):
            is_old = next_day < before and day < self._oldest_needed()
            if is_old and not (_has_request(path, kept, unproven_from) or _leans_on_the_one_before(kept)):
                self._disk.remove(path)
            else:
                kept = path

    def close(self) -> None:
        with self._lock:
            self._held.close()


def _leans_on_the_one_before(path: Path) -> bool:
    """A crash or a full disk may have left a file without its summary."""
    with suppress(JournalError):
        journal = JournalReader(path)
        return "follows" in journal.head and journal.summary() is None
    return False


def _has_request(path: Path, next_path: Path, since: float) -> bool:
    """Whether a request went out at that time or later, while this file was the newest."""
    with suppress(JournalError):
        asked_at = JournalReader(next_path, checked=None).head.get("asked_at", 0)
        return bool(asked_at) and asked_at >= max(since, JournalReader(path, checked=None).began)
    return False
