"""Where a link's news goes: into the journal first, and then into the queue for the application."""

import threading
from collections import deque
from collections.abc import Iterator

from ..adapter.fix_venue import REJECTS
from ..adapter.venue import Venue
from ..journal import records
from ..journal.errors import JournalError
from ..journal.numbers import Position
from ..journal.store import Store
from ..rules.violation import typed_part
from ..settings.schedule import Opening
from ..settings.settings import Settings
from ..transport.errors import Cause, MarketDataGap, Reason, WireError
from ..transport.link import Link
from ..transport.soup.protocol import SESSION_WIDTH
from .days import Days
from .delivery import Delivery
from .resending import Resending

_USER_REQUEST = "BE"
NumbersByHand = deque[tuple[int | None, int | None]]
"""The next number in and the next out, from each call of `set_sequence_numbers` since the last logon."""


class JournalSink:
    def __init__(self, venue: Venue, settings: Settings, by_hand: NumbersByHand) -> None:
        self._venue, self._by_hand, self._schedule = venue, by_hand, settings.schedule
        self.opening: Opening | None = None
        """The stretch of the schedule that the connection belongs to."""
        self._unjournalled = () if settings.journal_market_data else venue.market_data_types
        self._notices = () if settings.reconnect_interval is None else venue.reconnect_notice_types
        self._special = {*venue.market_data_types, *self._notices, *REJECTS, _USER_REQUEST}
        self._has_market_data = self._position_is_unsaved = False

    def attach(self, link: Link, store: Store, delivery: Delivery, days: Days, resending: Resending) -> None:
        """These need the link's clock, and the link needs its sink first."""
        self._store, self._delivery, self._days, self._resending = store, delivery, days, resending
        self._link, self.dispatcher = link, delivery.dispatcher

    @property
    def position(self) -> Position:
        return self._store.numbers.position

    @property
    def next_out(self) -> int:
        return self._store.numbers.next_out

    def prepare(self, stopping: threading.Event) -> None:
        period = self._store.numbers.period
        if self._schedule:
            self._begin(self._schedule.opening(self._link.now()))
        is_new_period = self._store.numbers.is_scheduled and self._store.numbers.period > period
        self._days.before_connecting(stopping, None if self._schedule else self.numbers_restarted, is_new_period)
        while self._by_hand:
            next_in, next_out = self._by_hand[0]
            self.set_next_out(next_out or self.next_out)
            self.moved(Position(next_in or self.position.next_in, self.position.session))
            self._by_hand.popleft()

    def _begin(self, opening: Opening) -> None:
        self.opening, numbers = opening, self._store.numbers
        if numbers.period < opening.period:
            # SoupTCP's numbers are the gateway's, and those set by hand since the last period are meant for this one.
            was_set = (
                numbers.set_at and self._schedule and self._schedule.opening(numbers.set_at).period == opening.period
            )
            if self._venue.catalog.is_fix and not was_set:
                self.numbers_restarted()
        if numbers.period != opening.period:
            self._store.append(records.PERIOD, int(opening.period))

    def seconds_until_open(self, now: float) -> float:
        return max(self._schedule.opening(now).start - now, 0) if self._schedule else 0

    def tick(self, now: float) -> None:
        if self.opening and now >= self.opening.end:
            self._link.reconnect(Reason(Cause.SCHEDULE, "the session's time has ended"))
        self._days.turn_if_due(now)

    def received(self, seq: int, raw: bytes, subject: bytes | None = None) -> None:
        venue, msg_type = self._venue, self._venue.type_of(raw)
        self._has_market_data = self._has_market_data or msg_type in venue.market_data_types
        # What came ahead of a gap is in the journal already, and only a record can say that it has had its turn.
        if msg_type in self._unjournalled and seq not in self._store.numbers.early:
            with self._store.lock:
                self._store.numbers.position, self._position_is_unsaved = Position(seq + 1), True
            self._delivery.market_data.put(raw)
            return
        if subject is None and (ours := venue.rejected_number(raw)):
            subject = next((record.payload for record in self._store.sent_between(ours, ours + 1)), None)
        if subject:
            self._delivery.enqueue(records.SUBJECT, seq, venue.without_credentials(subject))
        self._delivery.enqueue(records.IN, seq, venue.without_credentials(raw), raw)
        if msg_type in self._notices and venue.asks_to_reconnect(typed_part(venue.decode(raw, verified=True))):
            self._link.reconnect(Reason(Cause.MAINTENANCE, "the venue asked for a new connection"))

    def received_run(self, first: int, raws: list[bytes], types: set[str]) -> None:
        if self._special.isdisjoint(types) and self._venue.without_credentials(whole := b"".join(raws)) is whole:
            self._delivery.enqueue_all(first, raws)
        else:
            for seq, raw in enumerate(raws, first):
                self.received(seq, raw)

    def came_early(self, seq: int, raw: bytes) -> None:
        if seq not in self._store.numbers.early:
            self._store.append(records.EARLY, seq, self._venue.without_credentials(raw))

    def moved(self, position: Position) -> None:
        (before, session), early = self.position, self._store.numbers.early
        if session and not position.session.startswith(session[:SESSION_WIDTH]):
            self._days.session_ended(session)
        if early and position.next_in == before + 1:
            self._deliver_early([before] if before in early else [])
        elif early:
            self._deliver_early([seq for seq in early if seq < position.next_in or position.next_in < before])
        if position != self.position:
            self._store.append(records.POSITION, position.next_in, position.session.encode("latin-1"))

    def _save_position(self) -> None:
        """Market data moves the position in memory only. It is saved with our heartbeats, and at the end."""
        with self._store.lock:
            if self._position_is_unsaved:
                self._store.append(records.POSITION, self.position.next_in)
                self._position_is_unsaved = False

    def skipped(self) -> None:
        if self._has_market_data:
            self._delivery.report(MarketDataGap(None))

    def _deliver_early(self, numbers: list[int]) -> None:
        """For messages whose turn will now never come."""
        early = self._store.numbers.early
        for record in self._store.records_at([early[seq] for seq in sorted(numbers)]) if numbers else ():
            self.received(record.number, record.payload)

    def numbers_restarted(self) -> None:
        if early := list(self._store.numbers.early):
            text = f"the numbers started again with a gap open from {self.position.next_in} up to {max(early)}"
            self.report(WireError(f"{text}; what did arrive follows, and the rest cannot be asked for"))
            self._deliver_early(early)
        self._resending.give_up()
        self.moved(Position())
        self.set_next_out(1)

    def set_next_out(self, number: int) -> None:
        self._save_position()
        if number != self.next_out:
            self._store.append(records.NEXT_OUT, number)

    def logged_on(self) -> None:
        self._delivery.counts.logons += 1
        self._delivery.logged_on()

    def logged_out(self, reason: Reason) -> None:
        self._has_market_data = False
        try:
            self._save_position()
        except JournalError as error:
            self.report(error)
        self._delivery.logged_out(reason)

    def gave_up(self) -> None:
        self._delivery.link_gave_up()

    def report(self, error: BaseException) -> None:
        self._delivery.report(error)

    def to_resend(self, first: int, end: int) -> Iterator[tuple[int, bytes | None]]:
        for seq, frame in self._resending.to_resend(first, end):
            self._delivery.counts.resends += 1
            yield seq, frame

    def unanswered(self) -> list[bytes]:
        return self._resending.unanswered()

    def never_left(self, wires: list[bytes], final: bool) -> None:
        self._resending.never_left(wires, final)
