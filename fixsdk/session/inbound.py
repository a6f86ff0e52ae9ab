"""Everything on its way from the link to the application: journalled first, then queued, then delivered."""

import logging
import threading
from collections.abc import Callable, Iterable
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..orders import Order, RequestKind
from ..orders.tracker import Update
from ..wire.secrets import mask
from . import journal
from .books import DELIVERED_KINDS, Books
from .dispatch import Dispatcher, InlineDispatcher
from .errors import NotResent, Reason, TornRecord
from .journal import Record
from .link import Link, Position
from .store import FolderStore, NoStore, Store

if TYPE_CHECKING:
    from .client import Client

log = logging.getLogger("fixsdk")


class Inbound:
    """The `Sink` of one run of a client, from `start` to `stop`."""

    link: Link
    store: Store
    dispatcher: Dispatcher

    def __init__(self, client: "Client", books: Books, lock: threading.RLock) -> None:
        self._client, self._books, self._lock = client, books, lock
        self._application, self._settings = client.application, client.settings
        self._holds_secrets = client.venue.may_hold_secrets
        self._maybe_seen = False
        self.logon_reached, self.logon_handled = threading.Event(), threading.Event()
        self.watchers: dict[Order, list[Callable[[], None]]] = {}
        self.closed = False

    def open(self, link: Link) -> None:
        settings, venue = self._settings, self._client.venue
        self.link = link
        if settings.state_dir is None:
            self.store = NoStore(self._today())
        else:
            self.store = FolderStore(Path(settings.state_dir), venue.identity(settings), self._today(), settings.fsync)
        try:
            missed = self._books.replay(self.store)
        except BaseException:
            self.store.close()
            raise
        self._books.connection += 1
        make = InlineDispatcher if link.in_memory else Dispatcher
        self.dispatcher = make(self._deliver, self.store.records, settings.max_backlog, self._fail)
        self.dispatcher.start()
        for notice in self.store.notices:
            self.report(TornRecord(notice))
        if missed:
            self._maybe_seen = True
            self.dispatcher.put_range(*missed)
            self.dispatcher.call(lambda: None)

    def close(self) -> None:
        def last() -> None:
            with self._lock:
                self.closed = True
                self.store.close()
            self._wake(list(self.watchers))

        self.dispatcher.finish(last)

    def _today(self) -> date:
        start = self._settings.day_starts_at
        local = datetime.fromtimestamp(self.link.now(), self._client.venue.timezone)
        return (local - timedelta(hours=start.hour, minutes=start.minute) if start else local).date()

    # What the link calls.

    @property
    def position(self) -> Position:
        return self._books.position

    @property
    def engine_folder(self) -> Path:
        return Path(self._settings.state_dir or "") / f"engine-{self.store.day}"

    def prepare(self, stopping: threading.Event) -> None:
        today = self._today()
        if self._settings.day_starts_at is not None and today > self.store.day:
            # Yesterday's messages must be delivered, and so counted, before yesterday is summed up.
            drained = threading.Event()
            self.dispatcher.call(drained.set)
            self.dispatcher.drain()
            while not (drained.is_set() or self.dispatcher.in_callback):
                if stopping.is_set():
                    return
                drained.wait(0.05)
            with self._lock:
                updates = self._books.start_day(self.store, today)
            self.dispatcher.call(lambda: self._announce(updates))
        next_in, next_out = self._client._take_sequence_numbers()
        self.link.next_out = next_out or self.link.next_out
        if next_in is not None:
            self.moved(Position(next_in, self.position.session))

    def received(self, seq: int, raw: bytes, subject: bytes | None = None) -> None:
        if subject:
            self.dispatcher.put(self.store.append(journal.SUBJECT, seq, mask(subject)))
        record = self.store.append(journal.IN, seq, mask(raw) if self._holds_secrets else raw)
        self._books.position = Position(seq + 1, self._books.position.session)
        self.dispatcher.put(record)

    def moved(self, position: Position) -> None:
        if position != self._books.position:
            self.store.append(journal.POSITION, position.next_in, position.session.encode("latin-1"))
            self._books.position = position

    def logged_on(self) -> None:
        def tell() -> None:
            self.logon_reached.set()
            try:
                self._call(self._application.on_logon)
            finally:
                self.logon_handled.set()

        self.dispatcher.call(tell)

    def logged_out(self, reason: Reason) -> None:
        # The lock lets a send that is under way finish, so that it counts for the connection that ended.
        with self._lock:
            ended = self._books.connection
            self._books.connection += 1

        def tell() -> None:
            with self._lock:
                updates = self._books.orders.connection_ended(ended)
            self._announce(updates)
            self._call(self._application.on_logout, reason)

        self.dispatcher.call(tell)

    def report(self, error: BaseException) -> None:
        if self.dispatcher.backlog > 2 * self._settings.max_backlog + 100:
            log.error("%s", error)
        else:
            self.dispatcher.call(lambda: self._call(self._application.on_error, error))

    def may_resend(self, wire: bytes) -> bool:
        message = self._books.orders.decode(wire)
        if self._client.venue.dialect.is_cancel(message):
            return True
        first_sent = message.header.sending_time
        if first_sent and self._is_fresh(first_sent.timestamp()):
            return True
        self.dispatcher.put(self.store.append(journal.NOT_RESENT, 0, mask(wire)))
        return False

    def unanswered(self) -> list[bytes]:
        with self._lock:
            requests = [request for order in self._books.orders.live() for request in order.pending]
        wanted = (r for r in requests if r.wire and (r.kind is RequestKind.CANCEL or self._is_fresh(r.sent_at)))
        return [request.wire for request in sorted(wanted, key=lambda request: request.sent_at)]

    def _is_fresh(self, sent_at: float) -> bool:
        limit = self._settings.resend_max_age
        return bool(limit) and self.link.now() - sent_at <= limit and not self._client.kill_switch

    # What the dispatcher calls.

    def _deliver(self, record: Record) -> None:
        if record.kind not in DELIVERED_KINDS:
            return
        books = self._books
        message = books.read(record, self._maybe_seen)
        try:
            with self._lock:
                updates = books.apply(record, message)
        except Exception as error:
            # The message matters more than our bookkeeping of it.
            updates = ()
            self._fail(error)
        if record.kind == journal.SUBJECT:
            return
        self._maybe_seen = False
        try:
            for order, event in updates:
                self._call(self._application.on_order, order, event)
            if record.kind == journal.IN:
                self._call(self._application.on_message, message)
            else:
                self._call(self._application.on_error, NotResent(message))
        finally:
            self.store.mark_delivered(record.end)
            if self.watchers:
                self._wake(order for order, _ in updates)

    def _announce(self, updates: list[Update]) -> None:
        for order, event in updates:
            self._call(self._application.on_order, order, event)
        self._wake(order for order, _ in updates)

    def _wake(self, orders: Iterable[Order]) -> None:
        for order in orders:
            for watcher in tuple(self.watchers.get(order, ())):
                watcher()

    def _call(self, callback: Callable[..., None], *arguments: Any) -> None:
        try:
            callback(self._client, *arguments)
        except BaseException as error:
            if callback == self._application.on_error and not self.link.in_memory:
                log.exception("on_error raised")
            else:
                self._fail(error, tell=callback != self._application.on_error)

    def _fail(self, error: BaseException, tell: bool = True) -> None:
        if tell:
            self._call(self._application.on_error, error)
        self.link.callback_failed(error)
