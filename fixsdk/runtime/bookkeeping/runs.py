"""When a sequence run ends and the numbers start again by the calendar. Only a logon can begin one."""

import json
import math
from collections.abc import Callable

from ...adapter.venue import Venue
from ...journal import records
from ...journal.store import Store
from ...settings.schedule import Opening, Schedule
from .books import Books

_REPORTS = ("8", "9")


class Runs:
    def __init__(
        self, venue: Venue, schedule: Schedule | None, books: Books, store: Store, restart: Callable[[str], None]
    ) -> None:
        """`restart` is told what has decided it."""
        self._venue, self._schedule, self._books, self._store, self._restart = venue, schedule, books, store, restart
        self.closes_at = math.inf
        """When the schedule ends the connection."""

    def before_logon(self, now: float) -> None:
        """Under the books lock, once the trading day is up to date."""
        if decided_by := self._store.numbers.run_due:
            self._restart(decided_by)
        if self._schedule:
            self._follow(self._schedule, self._schedule.opening(now))
        elif self._venue.sequence_restarts_daily and self._are_yesterdays():
            self._restart(f"the trading day, which turns at {self._books.today.calendar}")

    def _are_yesterdays(self) -> bool:
        today, numbers = self._books.today, self._store.numbers
        if today.includes(numbers.settled, max(numbers.run_began, numbers.set_at)):
            return False
        # Once orders or reports have flowed today under these numbers, the venue goes on with them.
        waiting = self._store.records(self._books.applied)
        todays = (each for each in waiting if each.kind == records.IN and today.includes(each.start, each.time))
        has_traded = self._books.traded_at >= today.began
        return not (has_traded or any(self._venue.type_of(each.payload) in _REPORTS for each in todays))

    def _follow(self, schedule: Schedule, opening: Opening) -> None:
        numbers, self.closes_at = self._store.numbers, opening.end
        start, end = numbers.period
        if (start, end) == (period := (opening.period, opening.period_end)):
            return
        end = schedule.opening(start).period_end if end is None else end
        # A Logout may follow the end of its period, so the recorded end counts as well as the last use.
        is_new = end <= opening.period or numbers.used_at < opening.period
        # Numbers that were set by hand since the last period are meant for this one.
        was_set = numbers.set_at and schedule.opening(numbers.set_at).period == opening.period
        if is_new and self._venue.catalog.is_fix and not was_set:
            self._restart(f"the schedule {schedule}")
        # An earlier period than the recorded one means that the clock has been set back.
        if is_new or opening.period_end > start:
            self._store.append(records.PERIOD, 0, json.dumps({"period": period, "schedule": str(schedule)}).encode())
