"""When trading days begin. No I/O."""

import json
import math
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from ...adapter.venue import Venue
from ...journal.records import Record
from ...settings.settings import UNSTATED_MIDNIGHT, Settings


class Calendar:
    """A trading day has the date on which it starts."""

    def __init__(self, venue: Venue, settings: Settings) -> None:
        start = settings.day_starts_at
        self.is_stated = type(start) is not type(UNSTATED_MIDNIGHT) or venue.states_its_day
        self._turns = start is not None and not venue.session_is_the_day
        self._start = (start or time(0)).replace(tzinfo=None)
        self._zone = (start and start.tzinfo) or venue.timezone
        self.name = f"{self._start} {self._zone}" if self._turns else "never by the clock"

    def day_of(self, seconds: float) -> date:
        day = datetime.fromtimestamp(seconds, self._zone).date()
        return day if seconds >= self.start_of(day) else day - timedelta(1)

    def start_of(self, day: date) -> float:
        return datetime.combine(day, self._start, self._zone).timestamp()

    def end_of(self, day: date) -> float:
        return self.start_of(day + timedelta(1)) if self._turns else math.inf


class Day(NamedTuple):
    """A trading day, as the journal has recorded it."""

    date: date
    began: float
    place: int = 0
    """Of the record that began it."""
    ends: float = math.inf
    calendar: str = ""
    """The name of the one that decided `ends`; empty while none has."""

    def includes(self, place: int, seconds: float) -> bool:
        """Either counts, since the clock may have been set back, and the day may have been recorded late."""
        return place > self.place or seconds >= self.began

    def under(self, record: Record) -> "Day":
        """With the end that a DAY or CALENDAR record gives it."""
        said = json.loads(record.payload)
        return self._replace(ends=said.get("ends") or math.inf, calendar=said.get("calendar", ""))


def end_payload(calendar: Calendar, ends: float, **more: object) -> bytes:
    return json.dumps({"calendar": calendar.name, "ends": None if ends == math.inf else ends, **more}).encode()
