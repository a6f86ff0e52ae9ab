"""When the trading day turns, and when sequence numbers start again."""

import json
import math
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from ..adapter.venue import Venue
from ..clock import Clock
from ..journal import records
from ..journal.numbers import Position
from ..journal.store import Store
from ..orders.storage import handover
from ..settings.schedule import Schedule
from ..settings.settings import UNSTATED_MIDNIGHT, Settings
from ..transport.soup.protocol import SESSION_WIDTH
from .books import Books


class Calendar:
    """A trading day has the date on which it starts."""

    def __init__(self, venue: Venue, settings: Settings) -> None:
        start = settings.day_starts_at
        self.turns = start is not None
        self.is_stated = type(start) is not type(UNSTATED_MIDNIGHT) or venue.states_its_day
        self._start = (start or time(0)).replace(tzinfo=None)
        self._zone = (start and start.tzinfo) or venue.timezone

    def day_of(self, seconds: float) -> date:
        day = datetime.fromtimestamp(seconds, self._zone).date()
        return day if seconds >= self.start_of(day) else day - timedelta(1)

    def start_of(self, day: date) -> float:
        return datetime.combine(day, self._start, self._zone).timestamp()


class Days:
    """What writes a record is called under the books lock."""

    def __init__(self, venue: Venue, settings: Settings, books: Books, store: Store, clock: Clock) -> None:
        self._venue, self._books, self._store, self._clock = venue, books, store, clock
        self._calendar, self._schedule = Calendar(venue, settings), settings.schedule
        self._keep_days, self._is_new_period = settings.keep_journal_days, False
        self.next_turn = self._end_of_today()
        self.closes_at = math.inf
        """When the schedule ends the connection."""

    def _end_of_today(self) -> float:
        by_clock = self._calendar.turns and not self._venue.session_is_the_day
        return self._calendar.start_of(self._books.today + timedelta(1)) if by_clock else math.inf

    def turn_if_due(self, now: float) -> None:
        if now >= self.next_turn:
            self._turn(self._calendar.day_of(now), "", self._calendar.is_stated)

    def is_ended_by(self, position: Position) -> bool:
        """Whether the SoupTCP session is over once this is the position."""
        session = self._store.numbers.position.session
        return bool(session) and not position.session.startswith(session[:SESSION_WIDTH])

    def end_session(self) -> None:
        """On SoupTCP, the session is the day."""
        session = self._store.numbers.position.session[:SESSION_WIDTH]
        if self._venue.session_is_the_day and session != self._books.closed_session:
            self._turn(max(self._calendar.day_of(self._clock.now()), self._books.today), session, True)

    def _turn(self, today: date, session: str, is_stated: bool) -> None:
        payload = json.dumps({"session": session, "stated": is_stated}).encode()
        self._books.journalled(self._store.append(records.DAY, today.toordinal(), payload))
        self.next_turn = self._end_of_today()

    def begin_connection(self, restart_numbers: Callable[[], None]) -> None:
        now = self._clock.now()
        if self._schedule:
            self._begin_period(self._schedule, now, restart_numbers)
        if self._keep_days is not None:
            self._store.prune(self._calendar.day_of(now) - timedelta(self._keep_days))
        if self._has_session_ended:
            self.end_session()
        self.turn_if_due(now)

    def _begin_period(self, schedule: Schedule, now: float, restart_numbers: Callable[[], None]) -> None:
        opening, numbers = schedule.opening(now), self._store.numbers
        self.closes_at = opening.end
        if numbers.period < opening.period:
            # SoupTCP's numbers are the gateway's, and those set by hand since the last period are meant for this one.
            was_set = numbers.set_at and schedule.opening(numbers.set_at).period == opening.period
            if self._venue.catalog.is_fix and not was_set:
                restart_numbers()
            self._is_new_period = True
        if numbers.period != opening.period:
            self._store.append(records.PERIOD, int(opening.period))

    @property
    def _has_session_ended(self) -> bool:
        return len(self._store.numbers.position.session) > SESSION_WIDTH

    @property
    def is_ahead_of_journal(self) -> bool:
        return self._books.today > self._store.day and (self._has_session_ended or not self._venue.session_is_the_day)

    def begin_journal(self, restart_numbers: Callable[[], None]) -> bool:
        """A day's first logon does, unless orders have flowed today. False while messages are still undelivered."""
        books, store = self._books, self._store
        if store.delivered < store.queued_to:
            return False
        if self._is_new_period or not books.orders.has_traded_today:
            was_set_today = store.numbers.set_at >= self._calendar.start_of(books.today)
            if self._venue.sequence_restarts_daily and not (self._schedule or was_set_today):
                restart_numbers()
            if store.delivered < store.queued_to:
                return False
            books.applied = 0
            store.start_journal(books.today, books.summary(books.state.end_day()), handover.carried(books.orders))
        self._is_new_period = False
        return True
