"""When the trading day turns, and with it when a journal file begins and an old one goes."""

import math
from collections.abc import Callable
from datetime import date, timedelta

from ...adapter.venue import Venue
from ...journal import records
from ...journal.errors import JournalError
from ...journal.numbers import Position
from ...journal.store import Store
from ...settings.settings import Settings
from ...transport.soup.protocol import SESSION_WIDTH
from .books import Books
from .calendar import Calendar, end_payload

_RETRY_SECONDS = 3600
_ONLY_THE_DATE = 60
"""A start that moves across midnight by no more seconds than this changes nothing but the date, so that is meant."""


class Days:
    """What writes a record is called under the books lock."""

    def __init__(
        self, venue: Venue, settings: Settings, books: Books, store: Store, report: Callable[[BaseException], None]
    ) -> None:
        self._venue, self._books, self._store, self._report = venue, books, store, report
        self._calendar, self._keep_days = Calendar(venue, settings), settings.keep_journal_days
        self.due_at = 0.0
        """When `keep_up` next has something to do."""

    def adopt_calendar(self, now: float) -> None:
        """At a start. A calendar that has changed holds from its next turn."""
        calendar, today = self._calendar, self._books.today
        if today.calendar == calendar.name:
            return
        dated = calendar.day_of(now)
        if dated > today.date and 0 < calendar.end_of(dated) - today.ends <= _ONLY_THE_DATE:
            return self._turn(dated, now, began=math.nextafter(now, math.inf), stated=calendar.is_stated, session="")
        if not today.calendar:
            # A new folder, or one of an earlier format. Format 1 kept only the date.
            ends = calendar.end_of(calendar.day_of(today.began) if today.began else today.date)
        else:
            ends = calendar.end_of(dated)
            ends = today.ends if today.ends <= now and ends != math.inf else ends
        self._books.journalled(self._store.append(records.CALENDAR, 0, end_payload(calendar, ends)))

    def keep_up(self, now: float) -> None:
        calendar, store = self._calendar, self._store
        today = calendar.day_of(now)
        if now >= self._books.today.ends:
            self._turn(today, now, began=calendar.start_of(today), stated=calendar.is_stated, session="")
        # Where the day does not turn by the clock, a file still has to end before it can be deleted.
        cuts_files = self._keep_days is not None and self._books.has_snapshots
        if cuts_files:
            self._begin_file(today, now)
        next_file = calendar.start_of(store.day + timedelta(1)) if cuts_files else math.inf
        self.due_at = min(self._books.today.ends, next_file if next_file > now else now + _RETRY_SECONDS)

    def is_ended_by(self, position: Position) -> bool:
        """Whether the SoupTCP session is over once this is the position."""
        session = self._store.numbers.position.session
        return bool(session) and position.session != session[:SESSION_WIDTH]

    def end_session(self, now: float) -> None:
        """On SoupTCP, the session is the day."""
        session = self._store.numbers.position.session[:SESSION_WIDTH]
        if self._venue.session_is_the_day and session != self._books.closed_session:
            self._turn(max(self._calendar.day_of(now), self._books.today.date), now, stated=True, session=session)

    def _turn(self, today: date, now: float, **facts: object) -> None:
        self._begin_file(today, now)
        payload = end_payload(self._calendar, self._calendar.end_of(today), **facts)
        self._books.journalled(self._store.append(records.DAY, today.toordinal(), payload))

    def _begin_file(self, day: date, now: float) -> None:
        if day > self._store.day:
            try:
                self._store.begin_file(day, self._books.asked_at)
            except JournalError as error:
                self._report(error)
            self.prune(now)

    def prune(self, now: float) -> None:
        if self._keep_days is None:
            return
        # The venue takes messages in order, so it has had all that went before an order which it has answered.
        # SoupTCP's resends come from the books.
        unproven_from = max(self._books.answered_at, self._store.numbers.run_began)
        try:
            before = self._calendar.day_of(now) - timedelta(self._keep_days)
            self._store.prune(before, unproven_from if self._venue.catalog.is_fix else math.inf)
        except OSError as error:
            self._report(JournalError(f"an old journal cannot be deleted: {error}"))
