"""The one owner of a running client: of its books lock, books, journal and link, from a `start` to its `stop`.

Three kinds of caller come here, each on a thread: the application sends, the link brings news, and the callback queue
delivers. `locking.py` gives the locks and their order.
"""

import logging
import math
import os
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import ExitStack
from functools import partial
from typing import TypeVar
from weakref import WeakSet

from attrs import evolve

from ..adapter.venue import Venue
from ..errors import FixsdkError
from ..journal import records
from ..journal.errors import JournalError, TornRecord
from ..journal.numbers import Numbers
from ..market.dialect import REQUEST as MARKET_DATA_REQUEST
from ..naming import session_name
from ..orders import Order, Quantity
from ..settings.settings import Settings
from ..transport import owner
from ..transport.errors import Cause, NotConnected, Reason
from ..transport.link import Link, Sink
from ..wire.message import Message
from . import asking
from .bookkeeping.acts import Acts
from .bookkeeping.days import Days
from .bookkeeping.runs import Runs
from .callbacks.delivery import Delivery
from .callbacks.market_data import MarketDataQueue
from .callbacks.notifier import Callback, Notifier, market_notices
from .callbacks.steps import Loop, Recipient
from .callbacks.unread import Unread
from .lasting import Lasting
from .locking import Guard, uninterrupted
from .opening import open_store, read_books
from .outbound.changes import Build, Send
from .outbound.resending import Resending
from .outbound.sending import Sender, refuse_unconnected
from .outside import Outside, outside_of
from .receiving import Receiver
from .status import Status, moment
from .subscribing import Subscribing
from .urgent import Urgent

log = logging.getLogger("fixsdk")
_T = TypeVar("_T")
MakeLink = Callable[[Settings, Sink], Link]


class Runtime:
    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        lasting: Lasting,
        callback: Callback,
        make_link: MakeLink,
        outside: Outside | None,
        unread: Unread | None,
        loop: Loop | None,
    ) -> None:
        """Opens the state folder and reads it. Nothing is delivered, and nothing connects, before `start`."""
        self._venue, self._settings, self._lasting, self._unread = venue, settings, lasting, unread
        self._guard = Guard(settings.risk_limits.lock if settings.risk_limits else None)
        self.is_inherited = False
        """This process is a fork of the one that started it."""
        self.has_ended = False
        """The link has given up, and all that came before has been delivered."""
        self.is_disconnected = self.is_closed = self.is_finished = False
        """The stages of a stop: the link has ended, the state folder is free, and no callback is left."""
        self.logons_begun = self.logons_told = 0
        self._is_stopping = self._is_link_told = self._is_asking_for_books = False

        link = self._link = make_link(settings, Sink(self, self._seconds_until_open))
        link.session_name = lasting.name
        outside = self.outside = outside or outside_of(link)
        self.clock, self.network = outside.clock, outside.network
        venue.warm_up()
        with ExitStack() as undo:
            store = self._store = open_store(venue, settings, outside)
            undo.callback(store.close)
            books, self._owed = read_books(venue, store, lasting.books, unread, self.clock.now())
            self._guard.run(books.keep_objects_of, lasting.books)
            self._books = lasting.books = books
            self._recovered_to = self._owed.end if self._owed else 0
            books.orders.is_behind, books.orders.session = self._is_behind, f"{venue.identity(settings)} {lasting.name}"
            notifier = Notifier(venue, callback, outside.callback_failed, lasting.counts)
            market = self._market = Subscribing(lasting, self._send_request, self.clock, settings.logon_timeout)
            self._acts = Acts(settings, books, store, self.clock, self.report)
            count_once = self._acts.count_once if settings.risk_limits else None
            delivery = self._delivery = Delivery(
                venue,
                books,
                self._guard,
                store,
                notifier,
                lasting.watchers,
                unread,
                self._owed,
                self._cancel_again,
                self.report,
                count_once,
                market,
            )
            recipient = Recipient(
                delivery.steps_of,
                notifier.run,
                notifier.fail,
                notifier.failed_in,
                store.records,
                self.can_send_at_once,
                loop,
                link.relief,
            )
            queue = self.callbacks = outside.callback_queue(recipient, settings.max_backlog, lasting.name)
            self._notifier, store.queue, delivery.is_busy = notifier, queue.put, lambda: queue.backlog > 0
            market_data = MarketDataQueue(
                queue, settings.max_backlog, delivery.steps_of_market_data, delivery.tell_error
            )
            self._urgent = Urgent(self._guard, queue, outside.settle, self.report)
            self._receiver = Receiver(venue, settings, store, market_data, self.report, link.reconnect)
            self._sender = Sender(venue, settings, lasting, store, link, self.clock)
            self._resending = Resending(venue, settings, books, lasting.halt, store, self.clock, self.report)
            self._days = Days(venue, settings, books, store, self.report)
            self._runs = Runs(venue, settings.schedule, books, store, self._restart_numbers)
            undo.pop_all()
        _runtimes.add(self)

    # Starting and stopping.

    def abandon(self) -> None:
        """In place of `start`, if `callbacks` may not be running."""
        self.close()
        self.callbacks.finish(self._finish)

    def start(self) -> None:
        """Once `callbacks` is running: deliver what an earlier process journalled and did not."""
        queue, halt = self.callbacks, self._lasting.halt
        if self._owed:
            queue.put_range(self._owed.start, self._owed.end)
        self._guard.run(self._days.adopt_calendar, self.clock.now())
        # A process that died could not say that its connection had ended.
        self._guard.run(self._end_connection)
        for notice in self._store.notices:
            self.report(TornRecord(notice))
        if self._settings.keep_kill_switch and self._books.kept_kill_switch and not halt.was_turned:
            halt.turn_kill_switch(True)
        halt.is_winding_down, halt.on_turn = False, self._kill_switch_turned
        self._guard.run(self._acts.save_kill_switch, halt)

    def connect(self, wait: bool) -> bool:
        """Returns whether it has waited for the logon, which it does not while the schedule is closed."""
        self._link.is_patient = not wait or bool(self._seconds_until_open(self.clock.now()))
        self._link.start()
        return not self._link.is_patient

    def begin_stop(self) -> None:
        """The link logs out, then the callbacks get what is left, and then the folder is freed."""
        uninterrupted(self._begin_stop)

    def _begin_stop(self) -> None:
        later = partial(self.callbacks.call, self.begin_stop)
        try:
            if self._guard.run_unless_stuck(self._refuse_further_sends, instead=later):
                self._link.begin_stop(self._after_last_connection)
        except BaseException:
            # After Ctrl-C the link may not have heard, so the next stop tells it again.
            self._is_link_told = self.is_disconnected
            raise

    def _refuse_further_sends(self) -> bool:
        """Returns whether it falls to the caller to tell the link."""
        self._urgent.run_overdue()
        self._is_stopping, self._link.connected = True, False
        was_told, self._is_link_told = self._is_link_told, True
        return not was_told

    def _after_last_connection(self) -> None:
        try:
            self._resending.give_up()
        except JournalError as error:
            self.report(error)
        finally:
            self.callbacks.finish(self._finish)
            self.is_disconnected = True
            self._lasting.watchers.wake()

    def _finish(self) -> None:
        try:
            self.close()
        finally:
            self.is_finished = True
            self._lasting.watchers.wake()

    def close(self) -> None:
        """From a callback, this leaves what is still queued in the journal, for the next run to deliver."""
        if not self.is_closed:
            try:
                self._guard.run(self._close)
            finally:
                self._end()

    def _close(self) -> None:
        self._lasting.halt.on_turn = None
        try:
            if self._market.subscriptions:
                self._market.connection_ended(math.inf)
            self._delivery.close()
        finally:
            self._store.close()
            self.is_closed = self._acts.is_closed = True

    def _end(self) -> None:
        self.has_ended = True
        self._lasting.watchers.wake_all()
        if self._unread:
            self._unread.wake()

    def is_link_thread(self, thread: object) -> bool:
        link = self._link
        return thread in (link.own_thread, link.relief and link.relief.listener)

    def join(self) -> None:
        """Once it has finished: wait until its threads have gone."""
        if self._link.own_thread:
            self._link.own_thread.join()
        self.callbacks.join()

    # The application's calls.

    @property
    def is_logged_on(self) -> bool:
        return self._link.connected and not (self._is_stopping or self.is_inherited)

    @property
    def is_caught_up(self) -> bool:
        return self._link.is_caught_up

    def _is_behind(self) -> bool:
        return self._link.gap is not None or self._books.applied < self._recovered_to

    def status(self, status: Status) -> Status:
        """Completed with what the connection says."""
        link = self._link
        next_in, next_out = link.numbers(Sink(self, self._seconds_until_open))
        return evolve(
            status,
            phase=link.phase,
            logged_on=self.is_logged_on,
            has_given_up=self.has_ended,
            address=link.address,
            next_in=next_in,
            next_out=next_out,
            last_received=moment(link.last_received),
            last_sent=moment(link.last_sent),
            gap=link.gap,
            backlog=self.callbacks.backlog,
            unsent_bytes=link.unsent_bytes,
        )

    def can_send_at_once(self) -> bool:
        """Whether a send would wait neither for another thread nor for the disk, and run no callback."""
        is_quick = not (self._settings.fsync or self.outside.is_in_memory) and self.clock.now() < self._days.due_at
        return is_quick and self._guard.is_free()

    def send(self, message: Message | Build, is_reconciling: bool = False) -> Order | None:
        # Before the lock, which another thread may have held at the fork.
        if self.is_inherited or self._guard.is_held_here:
            raise self._refusal()
        return self._guard.run(self._send, message, is_reconciling)

    def _for_the_application(self, act: Callable[..., None], *arguments: object) -> None:
        if self.is_inherited or self._guard.is_held_here:
            raise self._refusal()
        self._guard.run(act, *arguments)

    def _refusal(self) -> FixsdkError:
        if self.is_inherited:
            return NotConnected("this process is a fork of the one that started the client; nothing was sent")
        return FixsdkError("a signal handler or hook that has interrupted the client can only cancel and stop")

    def _send(self, message: Message | Build, is_reconciling: bool = False) -> Order | None:
        named = session_name.set(self._lasting.name)
        try:
            if isinstance(message, partial):
                message = message()
            if self._is_stopping or not self._link.connected:
                refuse_unconnected(self._venue, self._settings, message)
            if (now := self.clock.now()) >= self._days.due_at:
                self._days.keep_up(now)
            if self._settings.resend_max_age:
                self._resending.read_clock()
            order = self._sender.send(message, now, is_reconciling)
            if message.MSG_TYPE == MARKET_DATA_REQUEST:
                self._receiver.has_market_data = True
            return order
        finally:
            session_name.reset(named)

    def send_urgently(self, cancel: Callable[[Send], _T]) -> _T | None:
        """For cancels, which no moment is too bad for. None if they have been put off."""
        if self.is_inherited:
            raise self._refusal()
        return self._urgent.run(partial(cancel, self._send))

    def write_off(self, order: Order, reason: str) -> None:
        self._for_the_application(self._write_off, order, reason)

    def _write_off(self, order: Order, reason: str) -> None:
        if updates := self._acts.write_off(order, reason):
            self.callbacks.call(partial(self._delivery.announce_write_off, updates))

    def change_subscriptions(self, change: Callable[[], None]) -> None:
        self._for_the_application(self._change_subscriptions, change)

    def _change_subscriptions(self, change: Callable[[], None]) -> None:
        change()
        if self.is_logged_on:
            self.callbacks.call(partial(self._notifier.run, market_notices(self._market.catch_up())))

    def _send_request(self, request: Message) -> int:
        # Prices are still needed while only cancels may go out.
        self._send(request, is_reconciling=True)
        return self._store.numbers.next_out - 1

    def ask_about(self, orders: Sequence[Order], timeout: float) -> Sequence[Message] | None:
        """Returns the requests that are yet to be sent, or None once the answers have been journalled."""
        found = asking.look_up(self._venue, self._settings, self._lasting, self.outside, orders, timeout)
        if found is None:
            return asking.status_requests(self._venue, self._lasting, orders)
        self._guard.run(self._journal_answers, found)
        return None

    def _journal_answers(self, found: list[records.Entry]) -> None:
        if self._is_stopping or self.is_closed:
            raise NotConnected("the client has stopped, so what the venue has answered is not booked")
        if found:
            self._store.append_together(found)

    def set_position(self, instrument: Hashable, qty: Quantity) -> None:
        self._for_the_application(self._acts.set_position, instrument, qty)

    def _kill_switch_turned(self) -> None:
        # Taking the lock also lets a send that is under way finish before the caller goes on.
        if not self.is_inherited:
            self._urgent.run(partial(self._acts.save_kill_switch, self._lasting.halt))

    def place_marker(self) -> Callable[[], bool]:
        """A test for whether all that is queued now has been delivered."""
        passed: list[None] = []
        self.callbacks.call(partial(passed.append, None))
        self.callbacks.call(self._lasting.watchers.wake)

        def has_passed() -> bool:
            self.callbacks.drain()
            return bool(passed)

        return has_passed

    def report(self, error: BaseException) -> None:
        if self.is_closed or self.callbacks.backlog > 2 * self._settings.max_backlog + 100:
            log.error("%s", error)
        else:
            self.callbacks.call(partial(self._delivery.tell_error, error))

    # The link's calls: see `Owner`.

    @property
    def numbers(self) -> Numbers:
        return self._store.numbers

    def _seconds_until_open(self, now: float) -> float:
        return self._settings.schedule.seconds_until_open(now) if self._settings.schedule else 0

    def prepare(self) -> float:
        self._keep_up(now := self.clock.now())
        if seconds := self._seconds_until_open(now):
            return seconds
        self._guard.run(self._before_logon, now)
        return 0

    def _before_logon(self, now: float) -> None:
        self._days.prune(now)
        self._runs.before_logon(now)
        by_hand = self._lasting.numbers_by_hand
        while by_hand:
            self._receiver.set_by_hand(*by_hand[0])
            by_hand.popleft()

    def tell(self, news: owner.News | BaseException) -> None:
        match news:
            case owner.Received():
                self._keep_up(self.clock.now())
                self._receiver.received(news)
                if self._link.gap is not None:
                    self._recovered_to = self._store.queued_to
            case owner.Tick(now):
                if now >= self._runs.closes_at:
                    self._link.reconnect(Reason(Cause.SCHEDULE, "the session's time has ended"))
                self._keep_up(now)
                if self._market.is_due and self.is_logged_on and not self._is_asking_for_books:
                    self._is_asking_for_books = True
                    self.callbacks.call(self._ask_for_books)
            case owner.NextOut(number, is_logon):
                if is_logon:
                    self._resending.logging_on()
                self._receiver.set_next_out(number, is_logon)
            case owner.Moved(position, has_skipped):
                if self._days.is_ended_by(position):
                    self._guard.run(self._days.end_session, self.clock.now())
                self._receiver.moved(position, has_skipped)
            case owner.CameEarly(seq, raw):
                self._receiver.came_early(seq, raw)
            case owner.Restarted():
                self._restart_numbers("a Logon with ResetSeqNumFlag")
            case owner.LoggedOn():
                self._lasting.counts.logons += 1
                self.callbacks.call(self._tell_logon)
            case owner.LoggedOut(reason):
                self._logged_out(reason)
            case owner.NeverLeft(wires, is_final):
                self._resending.never_left(wires, is_final)
            case owner.GaveUp():
                self.callbacks.call(self._end)
            case _:
                self.report(news)

    def to_resend(self, first: int, end: int) -> Iterator[tuple[int, bytes | None]]:
        for seq, frame in self._resending.to_resend(first, end):
            self._lasting.counts.resends += 1
            yield seq, frame

    def unanswered(self) -> list[bytes]:
        return self._guard.run(self._resending.unanswered)

    def _keep_up(self, now: float) -> None:
        if now >= self._days.due_at:
            self._guard.run(self._days.keep_up, now)

    def _restart_numbers(self, decided_by: str) -> None:
        self._resending.give_up()
        self._receiver.restarted(decided_by)

    def _logged_out(self, reason: Reason) -> None:
        try:
            self._receiver.connection_ended()
            # The lock lets a send that is under way finish, so that it counts for the connection that ended.
            self._guard.run(self._end_connection)
        except JournalError as error:
            self.report(error)
        if subscriptions := self._market.subscriptions:
            subscriptions.cut_off()
        lose_books = partial(self._market.connection_ended, self._lasting.counts.logons)
        self.callbacks.call(partial(self._delivery.tell_market, lose_books))
        self.callbacks.call(partial(self._notifier.call, "on_logout", reason))

    def _end_connection(self) -> None:
        if self._books.would_be_in_doubt():
            self._books.journalled(self._store.append(records.CONNECTION_ENDED, self._books.connection))

    # The callback queue's calls.

    def _tell_logon(self) -> None:
        self.logons_begun += 1
        self._lasting.watchers.wake()
        try:
            self._cancel_again(self._books.orders.live())
            self._ask_for_books()
            self._notifier.call("on_logon")
        finally:
            self.logons_told += 1
            self._lasting.watchers.wake()
        if self._settings.reconcile_on_logon and self.is_logged_on:
            self._reconcile()

    def _ask_for_books(self) -> None:
        self._is_asking_for_books = False
        self._delivery.tell_market(self._market.catch_up)

    def _reconcile(self) -> None:
        try:
            for request in self.ask_about(self._books.orders.to_ask_about(), self._settings.logon_timeout) or ():
                self.send(request, is_reconciling=True)
        except NotConnected:
            pass  # The next logon sees to it.
        except Exception as error:
            self.report(error)

    def _cancel_again(self, orders: list[Order]) -> None:
        """A cancel that named the wrong id goes again under the right one."""
        for order in orders:
            try:
                if order.belief.notes.cancel_again:
                    self.send(partial(self._lasting.changes.cancel_again, order))
            except NotConnected:
                return  # The next logon sees to it.
            except FixsdkError as error:
                self.report(error)


_runtimes: WeakSet[Runtime] = WeakSet()


def _mark_inherited() -> None:
    for runtime in _runtimes:
        runtime.is_inherited = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_mark_inherited)
