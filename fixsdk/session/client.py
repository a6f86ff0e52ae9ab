"""One connection to one venue."""

import atexit
import inspect
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any, Self, cast, overload

from attrs import evolve

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..errors import FixsdkError, printable
from ..journal import records
from ..naming import session_name
from ..orders import Order, Orders
from ..orders.events import Quantity
from ..rules import ValidationError, Violation
from ..runtime.books import Books
from ..runtime.delivery import Delivery
from ..runtime.ids import Ids
from ..runtime.run import Run
from ..runtime.sending import Sender
from ..runtime.sink import NumbersByHand
from ..runtime.throttle import seconds_to_wait
from ..runtime.unread import Unread
from ..settings.checks import PATHS
from ..settings.settings import Settings
from ..transport.errors import NotConnected, Throttled
from ..transport.link import Link, Sink
from ..wire.message import MakesNoOrder, MakesOrder, Message
from .application import CALLBACKS, Application
from .arguments import HasOrderFields, MayBeAnOrder, Until, check_arguments
from .reconciling import Difference, reconcile
from .signals import run_until_signal
from .status import Counts, Status, moment

log = logging.getLogger("fixsdk")
_POLL_SECONDS = 0.01


class Client:
    """Every method may be called from any thread, and from callbacks."""

    def __init__(
        self,
        venue: Venue,
        application: Application,
        settings: Settings,
        *,
        link: Callable[[Settings, Sink], Link] | None = None,
        unread: Unread | None = None,
    ) -> None:
        """`link` replaces the venue's own transport, as the test kit does. `unread` is an AsyncClient's."""
        check_arguments("Client(venue, application, settings)", venue, application, settings)
        for name in (name for name in CALLBACKS if inspect.iscoroutinefunction(getattr(application, name, None))):
            raise TypeError(f"{name} is a coroutine, which a Client cannot await; use an AsyncClient")
        self._unread, self._counts = unread, Counts()
        self.venue, self.application = venue, application
        self.settings = settings if link else venue.complete(settings)
        self._make_link = link or venue.link
        self._lock = settings.risk_limits.lock if settings.risk_limits else threading.RLock()
        # Apart from the other, which is held while sending: an event loop must be able to take this one.
        self._watch_lock = threading.Lock()
        self._books = Books(venue, self.settings)
        self._sender = Sender(venue, self.settings)
        self._anchored: Settings | None = None
        self._run: Run | None = None
        self._running = self._switch_is_unsaved = False
        self._by_hand: NumbersByHand = deque()
        ids = (self.settings.sender_comp_id, self.settings.target_comp_id)
        name = "->".join(filter(None, ids)) if venue.catalog.is_fix else venue.identity(self.settings)
        self._name = printable(
            "/".join(filter(None, (name, self.settings.header.get(57), self.settings.session_qualifier)))
        )

    def __repr__(self) -> str:
        return f"<Client of {self.venue.name}, {'logged on' if self.is_logged_on else 'not logged on'}>"

    def __enter__(self) -> Self:
        # The test kit hands out clients that have started.
        if not self._running:
            self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    @property
    def is_logged_on(self) -> bool:
        """Whether `send` can be called now."""
        return self._run is not None and self._run.link.connected and not self._is_inherited

    @property
    def is_running(self) -> bool:
        """Whether it has been started and not stopped, be it logged on or not."""
        return self._running

    @property
    def is_in_memory(self) -> bool:
        """Whether it is joined straight to a simulator."""
        return self._run is not None and self._run.link.in_memory

    @property
    def status(self) -> Status:
        """One moment of the connection. It never waits."""
        run, counts = self._run, self._counts
        status = Status(
            session=self._name,
            reconnects=max(counts.logons - 1, 0),
            resends=counts.resends,
            rejects=counts.rejects,
            refusals=counts.refusals,
        )
        if run is None:
            return status
        link = run.link
        next_in, next_out = link.numbers(run.sink)
        return evolve(
            status,
            phase=link.phase,
            logged_on=self.is_logged_on,
            has_given_up=run.delivery.is_final,
            address=link.address,
            next_in=next_in,
            next_out=next_out,
            last_received=moment(link.last_received),
            last_sent=moment(link.last_sent),
            gap=link.gap,
            backlog=run.delivery.dispatcher.backlog,
            unsent_bytes=link.unsent_bytes,
        )

    @property
    def orders(self) -> Orders:
        """Read from the journal by `start`, and live from then on."""
        return self._books.orders

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        """What was bought less what was sold, by instrument, over all the days in the state folder."""
        return self.orders.positions

    @property
    def venue_state(self) -> VenueState:
        """What the venue's adapter remembers besides orders."""
        return self._books.state

    @property
    def kill_switch(self) -> bool:
        """While True, only cancels go out."""
        return self._books.history.kill_switch

    @kill_switch.setter
    def kill_switch(self, on: bool) -> None:
        with self._lock:
            self._books.history.kill_switch, self._switch_is_unsaved = on, True
            self._save_kill_switch()
            if self.settings.risk_limits:
                self.settings.risk_limits.kill_switch = on

    def _save_kill_switch(self) -> None:
        run, books = self._run, self._books
        if run is None or run.delivery.closed or self._is_inherited:
            return
        if self.settings.keep_kill_switch and books.kept_kill_switch != bool(self.kill_switch):
            run.store.append(records.KILL_SWITCH, int(bool(self.kill_switch)))
            books.kept_kill_switch = bool(self.kill_switch)
        self._switch_is_unsaved = False

    @property
    def _is_inherited(self) -> bool:
        return self._run is not None and self._run.is_inherited

    def start(self, wait: bool = True) -> None:
        """Return once logged on. Otherwise raise with the reason, leaving nothing running.

        Without `wait`, or while the schedule is closed, it returns at once and the client keeps trying.
        """
        after = self._wind_up_earlier_run()
        with self._lock:
            if self._running:
                raise FixsdkError("the client has been started already")
            self._anchored = self._anchored or _with_absolute_paths(self.settings)
            run = Run(
                self,
                self._anchored,
                self._books,
                self._lock,
                self._make_link,
                self._by_hand,
                self._counts,
                self._unread,
            )
            is_kept = self.settings.keep_kill_switch and run.books.kept_kill_switch and not self._switch_is_unsaved
            run.books.history.kill_switch, run.books.history.is_winding_down = self.kill_switch or is_kept, False
            self._run, self._books, self._running = run, run.books, True
        atexit.register(self.stop)
        try:
            run.delivery.start(after)
            with self._lock:
                self._save_kill_switch()
                if shared := self.settings.risk_limits:
                    shared.join(self, str(self._anchored.state_dir or id(self)))
            run.link.is_patient = not wait or bool(run.sink.seconds_until_open(run.link.now()))
            run.link.start()
            if run.link.is_patient and not (run.link.in_memory or after):
                # So that `orders` is whole, with what the journal still held for the application.
                run.delivery.catch_up(threading.Event())
            elif not (run.link.in_memory or after):
                run.delivery.wait_for_logon()
        except BaseException:
            self.stop()
            raise

    def _wind_up_earlier_run(self) -> Delivery | None:
        """Returns its delivery if this is one of its callbacks, which has stopped the client and is starting it."""
        if self._run is None or self._running:
            return None
        delivery = self._run.delivery
        if not delivery.dispatcher.in_callback:
            delivery.dispatcher.join()
            return None
        delivery.close()
        return delivery

    def stop(self) -> None:
        """Send what waits, log out, deliver what has arrived, and free the state folder.

        Orders are left as they are. `on_error` gets `NeverSent` for each message that the venue would not read.
        """
        if self._is_inherited:
            return
        with self._lock:
            run, running, self._running = self._run, self._running, False
            if run is None:
                return
            run.link.connected = False
        if running:
            atexit.unregister(self.stop)
            run.close()
        run.delivery.dispatcher.join()

    def set_sequence_numbers(self, *, next_out: int | None = None, next_in: int | None = None) -> None:
        """Set the next number to send, the next to expect, or both, for the next logon."""
        for number in (next_out, next_in):
            if number is not None and (type(number) is not int or not 0 < number < 10**18):
                raise ValueError(f"a sequence number is a whole number from 1, not {number!r}")
        if self.is_logged_on:
            raise FixsdkError("sequence numbers cannot be set while logged on; stop the client first")
        self._by_hand.append((next_in, next_out))

    def new_id(self) -> str:
        """A ClOrdID or token that fits the venue's dictionary and has not been used, or the next of `make_id`."""
        return self._ids.fresh(self.orders.is_used)

    @cached_property
    def _ids(self) -> Ids:
        return Ids(self.venue.id_specs(), self.settings.make_id)

    @overload
    def send(self, message: MakesOrder, *, wait: bool | None = None) -> Order: ...
    @overload
    def send(self, message: MakesNoOrder, *, wait: bool | None = None) -> None: ...
    @overload
    def send(self, message: MayBeAnOrder, *, wait: bool | None = None) -> Order | None: ...
    @overload
    def send(self, message: HasOrderFields, *, wait: bool | None = None) -> Order: ...
    @overload
    def send(self, message: Message, *, wait: bool | None = None) -> Order | None: ...
    def send(self, message: Any, *, wait: bool | None = None) -> Order | None:
        """Check, journal and send a message. For a new order, return its live Order.

        Raises ValidationError, NotConnected, Throttled or JournalError, and then nothing was sent.
        `wait` says whether to wait for the per-second limit; the default is `wait_when_throttled`.
        """
        return self._send(message, None, wait)

    def cancel(self, order: Order | str, **fields: Any) -> Order:
        """Ask the venue to cancel what remains of an order. `fields` are further fields of its message."""
        found = self._order(order)

        def build() -> Message:
            message: Any = self.venue.dialect.cancel(found, self.new_id())
            if fields:
                message = evolve(message, **fields)
                if self._run:
                    self._run.delivery.cancel_fields[found] = fields
            return cast(Message, message)

        self._send(None, build, False)
        return found

    def replace(
        self,
        order: Order | str,
        qty: Quantity | None = None,
        price: Decimal | None = None,
        *,
        wait: bool | None = None,
        **changes: Any,
    ) -> Order:
        """Ask the venue to change an order. `qty` is the new total; `changes` are fields of its message."""
        found = self._order(order)

        def build() -> Message:
            total = self.venue.dialect.unchanged_qty(found) if qty is None else qty
            return self.venue.dialect.replace(found, self.new_id(), total, price, **changes)

        self._send(None, build, wait)
        return found

    def cancel_all(self) -> list[Order]:
        """Cancel every live order, with one mass cancel where the venue has it. Returns those orders.

        An order that cannot be cancelled does not stop the others; its ValidationError is raised at the end.
        """
        dialect, live = self.venue.dialect, self.orders.live()
        # Asked first with any id, so that none of `make_id` is spent in vain.
        if dialect.mass_cancel("0") and (mass_cancel := dialect.mass_cancel(self.new_id())):
            self.send(mass_cancel)
            return live
        asked, refused = [], list[Violation]()
        for order in live:
            try:
                if dialect.can_cancel(order):
                    asked.append(self.cancel(order))
                else:
                    log.warning("the venue has no way to cancel %s, which stays as it is", printable(repr(order)))
            except NotConnected:
                raise
            except ValidationError as error:
                refused += () if order.is_done else error.violations
            except Exception as error:
                refused.append(Violation(rule="cancel", tag=None, field=order.id, text=str(error), section="client"))
        if refused:
            raise ValidationError(refused)
        return asked

    def wind_down(self) -> list[Order]:
        """`cancel_all`, after which only cancels go out until the next `start`. The kill switch is left alone."""
        self._books.history.is_winding_down = True
        return self.cancel_all() if self.orders.live_count else []

    def write_off(self, order: Order | str, reason: str = "written off by the application") -> Order:
        """Mark as CANCELLED an order that the venue has dropped without a report. Nothing is sent.

        It is journalled, so it holds after a restart. If the venue reports on the order after all, it lives again.
        """
        found = self._order(order)
        with self._lock:
            run = self._run
            if run is None or run.delivery.closed or self._is_inherited:
                raise NotConnected("the client must have been started, so that the write-off can be journalled")
            if found.is_done:
                return found
            entry = records.WRITE_OFF, 0, Books.write_off_payload(found, reason)
            updates = run.books.write_off(run.store.append_act(entry, run.books.applied, run.link.now()))
            run.delivery.dispatcher.call(lambda: run.delivery.announce(updates))
        run.link.settle()
        return found

    def wait(self, order: Order | str, until: Until = "done", timeout: float | None = None) -> Order:
        """Block until the order has ended, or the venue has answered all that was asked about it.

        Raises TimeoutError, or NotConnected if the client stops first, or will never reconnect.
        """
        found, changed = self._order(order), threading.Event()
        deadline = None if timeout is None else time.monotonic() + timeout
        with self.watching(found, changed.set):
            while not self.has_reached(found, until):
                assert self._run is not None
                if self._run.delivery.dispatcher.in_callback:
                    raise FixsdkError("a callback cannot wait for an order: the answer would wait for the callback")
                left = None if deadline is None else max(deadline - time.monotonic(), 0)
                # In memory every answer has come already, so waiting could only hang the test.
                if self._run.link.in_memory or not changed.wait(left):
                    raise TimeoutError(f"{found!r} is not {until}")
                changed.clear()
        return found

    def wait_until_caught_up(self, timeout: float | None = None) -> None:
        """Block until the client is logged on, and the application has had all that the venue owed it by then.

        Raises TimeoutError, or NotConnected if the client has stopped or will never reconnect.
        """
        run, deadline = self._run, time.monotonic() + (float("inf") if timeout is None else timeout)
        if run and run.delivery.dispatcher.in_callback:
            raise FixsdkError("a callback cannot wait for messages: they would wait for the callback")
        delivered: threading.Event | None = None
        while run and self._running and not run.delivery.is_final:
            if delivered is None and run.link.is_caught_up:
                run.delivery.dispatcher.call((delivered := threading.Event()).set)
                run.link.settle()
            if (delivered or threading.Event()).wait(_POLL_SECONDS):
                return
            if run.link.in_memory or time.monotonic() >= deadline:
                raise TimeoutError("the client has not caught up with the venue")
        raise NotConnected("the client has stopped or will not reconnect")

    def reconcile(self, timeout: float = 5) -> list[Difference]:
        """Ask the venue about every live or unknown order, and return those that were not as we had believed.

        It waits up to `timeout` seconds for the answers. Raises FixsdkError if the venue has no way to be asked.
        """
        self.wait_until_caught_up(timeout)
        return reconcile(self, lambda request: self._send(request, None, True, is_reconciling=True), timeout)

    def run_until_signal(self, *, cancel_all: bool = False, timeout: float = 5) -> None:
        """Run until SIGTERM or SIGINT, and then log out. See `fixsdk.run_until_signal`, which takes several clients."""
        run_until_signal(self, cancel_all=cancel_all, timeout=timeout)

    def has_reached(self, order: Order, until: Until) -> bool:
        """Whether `wait` would return now. Raises NotConnected if it never could."""
        if until not in ("acknowledged", "done"):
            raise ValueError(f"until must be 'acknowledged' or 'done', not {until!r}")
        stopped = self._run is None or self._run.delivery.is_final
        if order.is_done if until == "done" else order.is_acknowledged:
            return True
        if stopped:
            raise NotConnected(f"the client has stopped or will not reconnect, and {order!r} is not {until}")
        return False

    @contextmanager
    def watching(self, order: Order, watcher: Callable[[], None]) -> Iterator[None]:
        """Call `watcher`, on the callback thread, after each change of the order and when the client stops."""
        watchers = self._run.delivery.watchers if self._run else {}
        with self._watch_lock:
            watchers.setdefault(order, []).append(watcher)
        try:
            yield
        finally:
            with self._watch_lock:
                watchers[order].remove(watcher)
                if not watchers[order]:
                    del watchers[order]

    def _order(self, order: Order | str) -> Order:
        if not isinstance(order, str):
            # One from another Client on the same state folder stands for the one that the journal has brought back.
            return order if order in self.orders.by_id.get(order.id) else self.orders.get(order.id, order)
        if order not in self.orders:
            raise KeyError(f"no order has the id {order!r}; build the venue's own cancel and send that")
        return self.orders[order]

    def _send(
        self, message: Any, build: Callable[[], Message] | None, wait: bool | None, is_reconciling: bool = False
    ) -> Order | None:
        # Before the lock, which another thread may have held at the fork.
        if self._is_inherited:
            raise NotConnected("this process is a fork of the one that started the client; nothing was sent")
        while True:
            named = session_name.set(self._name)
            try:
                with self._lock:
                    run, self._books.history.is_reconciling = self._run, is_reconciling
                    order = self._sender.send(build() if build else message, run)
                break
            except FixsdkError as error:
                if not isinstance(error, Throttled) or (seconds := seconds_to_wait(error, wait, self.settings)) is None:
                    self._counts.refusals += 1
                    raise
                # Outside the lock, so that cancels from other threads go straight past.
                assert run is not None
                run.link.pause(seconds)
            finally:
                session_name.reset(named)
        if run and run.link.in_memory:
            run.link.settle()
        return order


def _with_absolute_paths(settings: Settings) -> Settings:
    """So that a later `os.chdir` changes nothing."""
    paths: dict[str, Any] = {n: Path(path).absolute() for n in PATHS if (path := getattr(settings, n)) is not None}
    return evolve(settings, **paths)
