"""The part of the sequence run that lies in earlier files. They are read only when the venue reaches back to it."""

import logging
from collections.abc import Iterable, Iterator
from datetime import date
from pathlib import Path
from typing import NamedTuple

from .numbers import Numbers
from .reader import JournalReader, journals_in
from .records import Record, day_at

log = logging.getLogger("fixsdk")


class Sent(NamedTuple):
    """What went out under a range of numbers."""

    places: list[int]
    """Of the application messages that may still go again."""
    logons: list[int]
    """The numbers of our Logons, from the start of the range on."""
    is_whole: bool
    """False if a file that held some of the range is gone."""


class Arrivals(NamedTuple):
    """The messages that have come in the sequence run, as far back as its files remain."""

    records: Iterable[Record]
    gone_below: int = 0
    """Those under a lower number may have been in files that are gone."""
    gone_before: float = 0
    """When the last of those files ended."""


class EarlierFiles:
    def __init__(self, folder: Path, newest: date) -> None:
        self._folder, self._newest = folder, newest
        self._read: dict[Path, tuple[JournalReader, Numbers]] = {}

    def of_run(self, latest: Numbers) -> Iterator[tuple[JournalReader, Numbers]]:
        """Newest first, each with its numbers as they were at its end."""
        later, later_day = latest, self._newest
        for day, path in reversed([each for each in journals_in(self._folder) if each[0] < self._newest]):
            if later.run and day_at(later.run) >= later_day:
                return
            if path not in self._read:
                try:
                    self._read[path] = JournalReader(path, (numbers := Numbers()).note), numbers
                except OSError as error:
                    log.warning("%s", error)
                    continue
            journal, numbers = self._read[path]
            # Format 2 did not say where a run began, only at which number a file did.
            if journal.format == 1 or (numbers.run != latest.run if latest.run else numbers.next_out < later.first_out):
                return
            yield journal, numbers
            later, later_day = numbers, day


def sent_between(first: int, end: int, latest: Numbers, earlier: Iterator[tuple[JournalReader, Numbers]]) -> Sent:
    found, logons = latest.sent_between(first, end), latest.logons[:]
    withdrawn, bound, is_whole = set(latest.withdrawn), latest.first_out, True
    while first < bound and (file := next(earlier, None)):
        numbers = file[1]
        is_whole = is_whole and numbers.next_out >= min(bound, end)
        found = numbers.sent_between(first, min(bound, end)) + found
        logons += (seq for seq in numbers.logons if seq < bound)
        withdrawn |= {seq for seq in numbers.withdrawn if seq < bound}
        bound = min(bound, numbers.first_out)
    places = [place for seq, place in found if seq not in withdrawn]
    return Sent(places, sorted(seq for seq in logons if seq >= first), is_whole and bound <= first)
