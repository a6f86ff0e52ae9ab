"""When a session is open. No I/O."""

import math
from collections.abc import Collection
from datetime import date, datetime, time, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from attrs import field, frozen

from ..errors import SettingsError

WEEKDAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
NEVER = "never"
_DAY = timedelta(1)


class Opening(NamedTuple):
    """A stretch for which the client is logged on, in seconds since 1970."""

    start: float
    end: float
    period: float
    """When the sequence numbers last started again by the schedule."""
    period_end: float
    """When the last opening under those numbers ends, at the latest."""


def weekday(name: str) -> int:
    found = [number for number, day in enumerate(WEEKDAYS) if isinstance(name, str) and day.startswith(name.lower())]
    if len(found) != 1:
        raise SettingsError(f"schedule: {name!r} is not a day of the week")
    return found[0]


@frozen
class Schedule:
    """Open each day from `start` to `end`, or with `start_day` and `end_day` once a week, in `timezone`.

    An `end` that is not after `start` is on the next day, and a period belongs to the day on which it starts.
    """

    start: time
    """When the session opens."""
    end: time
    """When it closes; on the next day unless that is after `start`."""
    timezone: str = "UTC"
    """The zone of both times, such as `Europe/London`."""
    days: Collection[str] = field(default=WEEKDAYS, kw_only=True)
    """The days on which a daily period starts, such as `("Mon", "Tue")`."""
    start_day: str | None = field(default=None, kw_only=True)
    """For a weekly session, the day on which it opens."""
    end_day: str | None = field(default=None, kw_only=True)
    """And the day on which it closes."""
    days_off: Collection[date] = field(default=(), kw_only=True)
    """No daily period starts on these dates. A weekly one pauses for them, and keeps its sequence numbers."""
    reset_day: str | None = field(default=None, kw_only=True)
    """Keeps the sequence numbers from one day to the next: they start again only on this weekday, or `"never"`."""

    def __attrs_post_init__(self) -> None:
        if not all(isinstance(clock, time) and clock.tzinfo is None for clock in (self.start, self.end)):
            raise SettingsError("schedule: start and end must be datetime.time values without a zone; give timezone")
        try:
            ZoneInfo(self.timezone)
        except (ZoneInfoNotFoundError, ValueError, TypeError, OSError):
            raise SettingsError(f"schedule: {self.timezone!r} is not a time zone such as Europe/London") from None
        if (self.start_day is None) != (self.end_day is None) or (self.start_day and self.days != WEEKDAYS):
            raise SettingsError("schedule: a weekly one has both start_day and end_day, and no days")
        if isinstance(self.days, str) or not (isinstance(self.days, Collection) and self.days):
            raise SettingsError("schedule: days must list at least one day of the week")
        if not (isinstance(self.days_off, Collection) and all(type(day) is date for day in self.days_off)):
            raise SettingsError("schedule: days_off must list datetime.date values")
        if self.reset_day not in (None, NEVER):
            if self.start_day:
                raise SettingsError(f"schedule: a weekly one resets at its start, so reset_day can only be {NEVER!r}")
            weekday(self.reset_day or "")
        for name in (*self.days, *filter(None, (self.start_day, self.end_day))):
            weekday(name)

    def opening(self, now: float) -> Opening:
        """The one that `now` is in, or else the next."""
        day = datetime.fromtimestamp(now, ZoneInfo(self.timezone)).date() - 7 * _DAY
        while not (found := next((each for each in self._openings_from(day) if now < each.end), None)):
            day += _DAY
        return found

    def seconds_until_open(self, now: float) -> float:
        """0 while it is open."""
        return max(self.opening(now).start - now, 0)

    def _at(self, day: date, clock: time) -> float:
        return datetime.combine(day, clock, ZoneInfo(self.timezone)).timestamp()

    def _openings_from(self, day: date) -> list[Opening]:
        if day.weekday() not in map(weekday, [self.start_day] if self.start_day else self.days):
            return []
        length = (weekday(self.end_day) - day.weekday()) % 7 if self.end_day else 0
        if not length and self.end <= self.start:
            length = 7 if self.end_day else 1
        start, end = self._at(day, self.start), self._at(day + length * _DAY, self.end)
        period = self._period(day, start, end)
        if not self.end_day:
            return [Opening(start, end, *period)] * (day not in self.days_off and start < end)
        openings = []
        for off in sorted(off for off in self.days_off if day <= off <= day + length * _DAY):
            openings.append(Opening(start, min(self._at(off, time(0)), end), *period))
            start = self._at(off + _DAY, time(0))
        return [each for each in (*openings, Opening(start, end, *period)) if each.start < each.end]

    def _period(self, day: date, start: float, end: float) -> tuple[float, float]:
        if self.reset_day is None:
            return start, end
        if self.reset_day == NEVER:
            return 0, math.inf
        reset = day - (day.weekday() - weekday(self.reset_day)) % 7 * _DAY
        return self._at(reset, self.start), self._at(reset + 7 * _DAY, self.start)
