"""One queued record on its way through the books to the application."""

import time
from collections.abc import Callable, Sequence

from ...adapter.venue import Venue
from ...journal import records
from ...journal.errors import JournalError
from ...journal.records import QUEUED, Record
from ...journal.store import Store
from ...market.dialect import REQUEST
from ...market.subscriptions import News
from ...orders import Order
from ...orders.tracker import Update
from ...rules.violation import typed_part
from ...transport.errors import MarketDataGap
from ...wire.message import Message
from ..bookkeeping.books import Books
from ..bookkeeping.checkpoints import Checkpoints
from ..bookkeeping.replaying import Owed
from ..locking import Guard
from ..subscribing import OF_INTEREST, Subscribing
from .notifier import Notifier, market_notices
from .steps import MAY_BLOCK, Notice, Steps
from .unread import Unread
from .watchers import Watchers


class Delivery:
    """Called from the callback queue. It holds the books lock while it changes them, and never during a callback."""

    def __init__(
        self,
        venue: Venue,
        books: Books,
        guard: Guard,
        store: Store,
        notifier: Notifier,
        watchers: Watchers,
        unread: Unread | None,
        owed: Owed | None,
        cancel_again: Callable[[list[Order]], None],
        report: Callable[[BaseException], None],
        count_once: Callable[[list[Order]], None] | None,
        market: Subscribing,
    ) -> None:
        self._venue, self._books, self._guard, self._store = venue, books, guard, store
        self._notifier, self._watchers, self._unread, self._owed = notifier, watchers, unread, owed
        self._cancel_again, self._report = cancel_again, report
        self._market, self._count_once = market, count_once
        """Under shared limits, it notes the fills that another session has too."""
        self._checkpoints = Checkpoints(books, store)
        self._in_hand: Record | None = None
        self._subject: Record | None = None
        self._is_closed = False
        self.is_busy: Callable[[], bool] = bool
        """Whether anything waits to be delivered, be it market data."""

    def close(self) -> None:
        """Under the books lock, while the store is still open. What is queued stays there for the next run."""
        self._is_closed = True
        if self._in_hand and not self._notifier.is_abandoned:
            self._store.mark_delivered(self._in_hand.end)
        self._checkpoints.write(self._checkpoints.step_if_due(is_stopping=True))

    def steps_of(self, record: Record) -> Steps:
        kind, store, notifier = record.kind, self._store, self._notifier
        if kind not in QUEUED or self._is_closed or notifier.is_abandoned:
            return
        owed = self._owed if self._owed and record.start < self._owed.end else None
        message = self._books.read(record, owed is not None and owed.may_have_been_seen(record))
        try:
            booked = owed.updates_of(record, message, self._books.orders) if owed else None
            updates = self._guard.run(self._book, record, message) if booked is None else booked
            if booked and self._count_once:
                self._guard.run(self._count_once, [order for order, _ in booked])
        except Exception as error:
            # The message matters more than our bookkeeping of it.
            updates = ()
            yield from notifier.failure(error)
        subject, self._subject = self._subject, record if kind == records.SUBJECT else None
        if self._subject:
            return
        self._in_hand = record
        try:
            if self._unread and message is not None and kind in records.ARRIVALS:
                self._unread.put(message, record.end)
            for order, _ in updates:
                if order.belief.notes.cancel_again:
                    self._cancel_again([order])
            if self._market.subscriptions and message is not None and self._is_for_the_market(kind, message, subject):
                yield from self._feed_books(message, record.payload)
        except Exception as error:
            yield from notifier.failure(error)
        yield from notifier.notices_of(kind, message, updates)
        self._in_hand = None
        if not (self._is_closed or notifier.is_abandoned):
            store.mark_delivered(record.end)
        self._watchers.wake_for(updates)
        # Not sooner: should the file `delivered` be lost, all that a summary counts is taken for delivered.
        if store.needs_summary and store.delivered == self._books.applied and not self._is_closed:
            yield MAY_BLOCK
            self._guard.run(self._summarise_after, record)
        is_last = record.end == store.queued_to and not self._is_closed
        if is_last and (self._books.orders.archive.has_some_to_pack or self._checkpoints.is_due()):
            yield MAY_BLOCK
            self._tidy_up()

    def _book(self, record: Record, message: Message | None) -> Sequence[Update]:
        updates = self._books.apply(record, message)
        if self._count_once:
            self._count_once([order for order, _ in updates])
        if record.kind == records.DAY and self._store.needs_summary:
            self._summarise_after(record)
        return updates

    def _summarise_after(self, record: Record) -> None:
        try:
            self._checkpoints.summarise_after(record, self._store)
        except Exception as error:
            self._report(JournalError(f"the books cannot be saved, so older journals are kept for now: {error}"))

    def _tidy_up(self) -> None:
        """What can wait until no message does."""
        orders, store = self._books.orders, self._store
        while orders.archive.has_some_to_pack:
            if store.delivered < store.queued_to or self.is_busy():
                return
            self._guard.run(orders.archive.pack_some, orders.day)
            if orders.archive.has_some_to_pack:
                # Lets the link or a sender have the interpreter now, and not in five milliseconds.
                time.sleep(0)
        if self._checkpoints.is_due():
            self._checkpoints.write(self._guard.run(self._checkpoints.step_if_due))

    def steps_of_market_data(self, raw: bytes) -> Steps:
        if not self._is_closed:
            message = self._venue.decode(raw, verified=True)
            try:
                self._guard.run(self._books.state.received, typed_part(message), self._books.orders)
            finally:
                if self._market.subscriptions:
                    yield from self._feed_books(message, raw)
                if self._unread:
                    self._unread.put(message)
                yield "on_message", (message,)

    def _is_for_the_market(self, kind: int, message: Message, subject: Record | None) -> bool:
        """A Reject's number may have been a subscription's in an earlier run of the numbers. Its subject tells."""
        is_about_another = subject is not None and self._venue.type_of(subject.payload) != REQUEST
        return kind == records.IN and not (message.redelivered or is_about_another)

    def _feed_books(self, message: Message, raw: bytes) -> list[Notice]:
        if (msg_type := self._venue.type_of(raw)) in OF_INTEREST and not self._is_closed:
            return market_notices(self._guard.run(self._market.receive, message, msg_type))
        return []

    def tell_market(self, step: Callable[[], News]) -> None:
        if self._market.subscriptions and not self._is_closed:
            self._notifier.run(market_notices(self._guard.run(step)))

    def announce_write_off(self, updates: Sequence[Update]) -> None:
        self._notifier.run(self._notifier.notices_of(records.WRITE_OFF, None, updates))
        self._watchers.wake_for(updates)

    def tell_error(self, error: BaseException) -> None:
        if isinstance(error, MarketDataGap):
            self.tell_market(self._market.missed_some)
            if self._unread:
                self._unread.put(error)
        self._notifier.call("on_error", error)
