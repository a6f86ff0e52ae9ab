"""Which records give the books back: those that follow the latest checkpoint or summary that can be used."""

from collections.abc import Callable, Iterator
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

from .checkpoint import Step, step_from
from .errors import JournalError
from .reader import JournalReader, Overtaker, path_of
from .records import Record


class Replay(NamedTuple):
    journals: list[JournalReader]
    """Oldest first, and each follows the one before."""
    steps: list[Step]
    """The books to begin with. Without any, the first journal begins with all that there is to know."""

    @property
    def head(self) -> dict[str, Any]:
        return self.journals[0].head

    @property
    def overtakers(self) -> list[Overtaker]:
        return [each for journal in self.journals for each in journal.overtakers]

    @property
    def voided(self) -> set[int]:
        return {place for journal in self.journals for place in journal.voided}

    @property
    def booked_to(self) -> int:
        """The queued records before this place are known to have changed the books."""
        return max(journal.booked_to for journal in self.journals)

    @property
    def queued_to(self) -> int:
        return max(*(journal.queued_to for journal in self.journals), self.steps[-1].applied if self.steps else 0)

    def records(self) -> Iterator[Record]:
        first, *later = self.journals
        yield from first.records(self.steps[-1].resume_at if self.steps else None)
        for journal in later:
            yield from journal.records()


def replay_up_to(
    newest: JournalReader, read: Callable[[Path], JournalReader], is_usable: Callable[[Record], bool]
) -> Replay:
    """Goes back through the files before `newest` as far as it must. `is_usable` is asked about each summary."""
    journals = [newest]
    fallback: Replay | None = None
    while follows := journals[0].head.get("follows"):
        if summary := journals[0].summary():
            fallback = Replay(journals[:], [step_from(summary)])
            if is_usable(summary):
                return fallback
        before = path_of(newest.path.parent, date.fromisoformat(follows))
        if not before.exists():
            if fallback:
                return fallback
            raise JournalError(f"{journals[0].path} goes on from {before.name}, which is missing; put it back")
        journals.insert(0, read(before))
    return Replay(journals, [])
