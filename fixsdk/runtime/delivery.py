"""Journal records -> the books -> the application's callbacks."""

from __future__ import annotations

import logging
import threading
import time
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING

from ..adapter.fix_venue import REJECTS
from ..errors import FixsdkError, printable
from ..journal import records
from ..journal.errors import JournalError
from ..journal.records import QUEUED, Record
from ..journal.store import Store
from ..naming import session_name
from ..orders import Discrepancy, EventKind, Order
from ..orders.tracker import Update
from ..rules.violation import typed_part
from ..session.status import Counts
from ..transport.errors import NeverSent, NotConnected, NotResent, Reason
from ..transport.link import Link
from ..wire.fields import first_values
from ..wire.message import Message
from .books import Books
from .checkpoints import Checkpoints
from .dispatch import Dispatcher, InlineDispatcher, ThreadDispatcher
from .market_data import MarketDataQueue
from .unread import Unread

if TYPE_CHECKING:
    from ..session.client import Client

log = logging.getLogger("fixsdk")
_REJECTIONS = {EventKind.REJECTED, EventKind.CANCEL_REJECTED, EventKind.REPLACE_REJECTED}
_ERRORS = {records.NOT_RESENT: NotResent, records.NEVER_SENT: NeverSent}


class ApplicationGone(BaseException):
    """Raised in place of a callback that can no longer be run. What it was for stays undelivered."""


class Delivery:
    def __init__(
        self,
        client: Client,
        books: Books,
        lock: threading.RLock,
        store: Store,
        link: Link,
        counts: Counts,
        unread: Unread | None,
    ) -> None:
        self.counts, self._unread = counts, unread
        self._client, self._application = client, client.application
        self._books, self._lock, self._store, self._link = books, lock, store, link
        self._checkpoints = Checkpoints(books, lock, store)
        self._max_backlog = client.settings.max_backlog
        self.dispatcher: Dispatcher = (
            InlineDispatcher(self._deliver, store.records)
            if link.in_memory
            else ThreadDispatcher(self._deliver, store.records, self._max_backlog, self._fail)
        )
        tell = partial(self._call, self._application.on_error)
        self.market_data = MarketDataQueue(self.dispatcher, self._max_backlog, self._deliver_market_data, tell)
        if not link.in_memory:
            self.dispatcher.call(partial(session_name.set, link.session_name))
        self.watchers: dict[Order, list[Callable[[], None]]] = {}
        self.cancel_fields: dict[Order, dict[str, object]] = {}
        """What the application gave with its cancel, should that have to go again."""
        self.closed = False
        self._is_abandoned = False
        self.is_final = False
        """The link has given up, and everything has been delivered."""
        self._is_held_up = False
        self._current: Record | None = None
        self._maybe_seen = False
        self._logon_reached, self._logon_handled = threading.Event(), threading.Event()

    def start(self, after: Delivery | None) -> None:
        self.dispatcher.start(after.dispatcher if after else None)
        if after:
            self._is_held_up = True
            self.dispatcher.call(lambda: setattr(self, "_is_held_up", False))

    def enqueue(self, kind: int, number: int, kept: bytes = b"", whole: bytes | None = None) -> Record:
        """Journal a record and queue it. The application gets `whole`, where the journal must keep less."""
        with self._store.lock:
            record = self._store.append(kind, number, kept)
            self.dispatcher.put(record if whole is None or whole is kept else record._replace(payload=whole))
        return record

    def enqueue_all(self, first: int, raws: list[bytes]) -> None:
        with self._store.lock:
            self.dispatcher.put_all(self._store.append_incoming(first, raws))

    def catch_up(self, stopping: threading.Event) -> bool:
        """Wait until all that is queued has been delivered. False if that cannot be waited for."""
        drained = threading.Event()
        self.dispatcher.call(drained.set)
        self.dispatcher.drain()
        while not (drained.is_set() or self.dispatcher.in_callback or self._is_held_up or stopping.is_set()):
            drained.wait(0.05)
        return drained.is_set()

    def resume(self, start: int, end: int) -> None:
        """Queue what an earlier process journalled and did not deliver."""
        self._maybe_seen = True
        self.dispatcher.put_range(start, end)
        # A call closes the range, so that later records are not read back with it.
        self.dispatcher.call(lambda: None)

    def wait_for_logon(self) -> None:
        # What the journal held for the application comes first. An on_logon that blocks may do so.
        self._logon_reached.wait()
        self._logon_handled.wait(1)

    def finish(self) -> None:
        self.dispatcher.finish(self.close)

    def close(self) -> None:
        """From a callback, this leaves what is still queued in the journal, for the next run to deliver."""
        with self._lock:
            if self._current and not self.closed:
                self._store.mark_delivered(self._current.end)
            if not self.closed:
                self._checkpoints.write_if_due(is_stopping=True)
            self.closed = True
            self._store.close()
        self._end()

    def link_gave_up(self) -> None:
        self.dispatcher.call(self._end)

    def _end(self) -> None:
        self.is_final = True
        self._wake(list(self.watchers))

    def logged_on(self) -> None:
        def tell() -> None:
            self._logon_reached.set()
            try:
                self._cancel_again(self._books.orders.live())
                self._call(self._application.on_logon)
            finally:
                self._logon_handled.set()

        self.dispatcher.call(tell)

    def connection_ended(self) -> None:
        # The lock lets a send that is under way finish, so that it counts for the connection that ended.
        with self._lock:
            if self._books.would_be_in_doubt():
                self._books.journalled(self.enqueue(records.CONNECTION_ENDED, self._books.connection))

    def logged_out(self, reason: Reason) -> None:
        try:
            self.connection_ended()
        except JournalError as error:
            self.report(error)
        self.dispatcher.call(lambda: self._call(self._application.on_logout, reason))

    def report(self, error: BaseException) -> None:
        if self.dispatcher.backlog > 2 * self._max_backlog + 100:
            log.error("%s", error)
        else:
            self.dispatcher.call(lambda: self._call(self._application.on_error, error))

    def announce(self, updates: Sequence[Update]) -> None:
        self._tell(updates)
        self._wake(order for order, _ in updates)

    def _tell(self, updates: Sequence[Update]) -> None:
        for order, event in updates:
            self._call(self._application.on_order, order, event)
            if event.discrepancy:
                self._call(self._application.on_error, Discrepancy(order, event))

    def _deliver(self, record: Record) -> None:
        kind, books, store = record.kind, self._books, self._store
        if kind not in QUEUED or self.closed or self._is_abandoned:
            return
        message = books.read(record, self._maybe_seen)
        try:
            with self._lock:
                updates = books.apply(record, message)
        except Exception as error:
            # The message matters more than our bookkeeping of it.
            updates = ()
            self._fail(error)
        if kind == records.SUBJECT:
            return
        self._maybe_seen, self._current = False, record
        try:
            if message is not None and kind == records.IN:
                self._note_rejection(message, updates)
                if self._unread:
                    self._unread.put(message, (store.day, record.end))
            for order, _ in updates:
                if self.cancel_fields or order.belief.notes.cancel_again:
                    self._cancel_again([order])
            self._tell(updates)
            if kind == records.IN:
                self._call(self._application.on_message, message)
            elif message is not None:
                self._call(self._application.on_error, _ERRORS[kind](message))
        finally:
            self._current = None
            if not (self.closed or self._is_abandoned):
                store.mark_delivered(record.end)
            if self.watchers:
                self._wake([order for order, _ in updates])
        if record.end == store.queued_to and not self.closed:
            self._tidy_up()

    def _tidy_up(self) -> None:
        """What can wait until no message does."""
        orders = self._books.orders
        while orders.archive.has_some_to_pack:
            if self.dispatcher.backlog and not self._link.in_memory:
                return
            with self._lock:
                orders.archive.pack_some(orders.day)
            # Lets a sender have the interpreter now, and not in five milliseconds.
            time.sleep(0)
        self._checkpoints.write_if_due()

    def _deliver_market_data(self, raw: bytes) -> None:
        if not self.closed:
            message = self._client.venue.decode(raw, verified=True)
            try:
                with self._lock:
                    self._books.state.received(typed_part(message), self._books.orders)
            finally:
                if self._unread:
                    self._unread.put(message)
                self._call(self._application.on_message, message)

    def _note_rejection(self, message: Message, updates: Sequence[Update]) -> None:
        for order, event in updates:
            if event.kind in _REJECTIONS:
                return self._warn_of_rejection(event.id or order.id, event.reason, message)
        if message.MSG_TYPE in REJECTS and self._client.venue.catalog.is_fix:
            self._warn_of_rejection("a message", self._client.venue.dialect.refusal(message), message)

    def _warn_of_rejection(self, about: str, reason: str | None, message: Message) -> None:
        self.counts.rejects += 1
        reason = reason or first_values(message.raw).get(b"58", b"").decode("latin-1")
        log.warning("%s", printable(f"the venue rejected {about}: {reason or 'no reason given'}"))

    def _cancel_again(self, orders: list[Order]) -> None:
        """A cancel that named the wrong id goes again under the right one."""
        for order in orders:
            if order.belief.notes.cancel_again:
                try:
                    self._client.cancel(order, **self.cancel_fields.get(order, {}))
                except NotConnected:
                    return  # The next logon sees to it.
                except FixsdkError as error:
                    self.report(error)
            elif self.cancel_fields and order.is_done:
                self.cancel_fields.pop(order, None)

    def _wake(self, orders: Iterable[Order]) -> None:
        for order in orders:
            for watcher in tuple(self.watchers.get(order, ())):
                watcher()

    def _call(self, callback: Callable[..., None], *arguments: object) -> None:
        try:
            callback(self._client, *arguments)
        except ApplicationGone:
            if not self._is_abandoned:
                log.error("the event loop ended before the client was stopped; messages wait for the next start")
            self._is_abandoned = True
        except BaseException as error:
            if callback == self._application.on_error and not self._link.in_memory:
                log.exception("on_error raised")
            else:
                self._fail(error, tell=callback != self._application.on_error)

    def _fail(self, error: BaseException, tell: bool = True) -> None:
        if tell:
            self._call(self._application.on_error, error)
        self._link.callback_failed(error)
