"""When the trading day turns, and when sequence numbers start again."""

import json
import threading
from collections.abc import Callable
from datetime import date, datetime, time, timedelta

from ..adapter.venue import Venue
from ..journal import records
from ..journal.store import Store
from ..orders.storage import handover
from ..settings.settings import UNSTATED_MIDNIGHT, Settings
from ..transport.link import Link
from ..transport.soup.protocol import SESSION_WIDTH
from .books import Books
from .delivery import Delivery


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
    def __init__(
        self,
        venue: Venue,
        calendar: Calendar,
        keep_days: int | None,
        books: Books,
        lock: threading.RLock,
        store: Store,
        link: Link,
        delivery: Delivery,
    ) -> None:
        self._venue, self._calendar, self._books, self._lock = venue, calendar, books, lock
        self._store, self._link, self._delivery = store, link, delivery
        self._keep_days, self._next_turn = keep_days, self._end_of_today()

    def _end_of_today(self) -> float:
        by_clock = self._calendar.turns and not self._venue.session_is_the_day
        return self._calendar.start_of(self._books.today + timedelta(1)) if by_clock else float("inf")

    def turn_if_due(self, now: float) -> None:
        if now >= self._next_turn:
            with self._lock:
                if now >= self._next_turn:
                    self._turn(self._calendar.day_of(now), "", self._calendar.is_stated)

    def session_ended(self, session: str) -> None:
        """On SoupTCP, the session is the day."""
        session = session[:SESSION_WIDTH]
        with self._lock:
            if self._venue.session_is_the_day and session != self._books.closed_session:
                self._turn(max(self._calendar.day_of(self._link.now()), self._books.today), session, True)

    def _turn(self, today: date, session: str, is_stated: bool) -> None:
        payload = json.dumps({"session": session, "stated": is_stated}).encode()
        self._books.journalled(self._delivery.enqueue(records.DAY, today.toordinal(), payload))
        self._next_turn = self._end_of_today()

    def before_connecting(
        self, stopping: threading.Event, restart_numbers: Callable[[], None] | None, is_new_period: bool
    ) -> None:
        """A day's first logon begins a new journal, unless orders have flowed today under the same numbers."""
        books, store = self._books, self._store
        if self._keep_days is not None:
            store.prune(self._calendar.day_of(self._link.now()) - timedelta(self._keep_days))
        if len(session := store.numbers.position.session) > SESSION_WIDTH:
            self.session_ended(session)
        elif self._venue.session_is_the_day:
            return
        self.turn_if_due(self._link.now())
        # Yesterday's messages must be delivered, and so counted, before yesterday is summed up.
        if books.today <= store.day or not self._delivery.catch_up(stopping):
            return
        if books.orders.has_traded_today and not is_new_period:
            return
        was_set_today = store.numbers.set_at >= self._calendar.start_of(books.today)
        if restart_numbers and self._venue.sequence_restarts_daily and not was_set_today:
            restart_numbers()
        while self._delivery.catch_up(stopping):
            with self._lock:
                if books.applied >= store.queued_to:
                    books.applied = 0
                    store.start_journal(
                        books.today, books.summary(books.state.end_day()), handover.carried(books.orders)
                    )
                    return
