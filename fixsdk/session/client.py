"""One connection to one venue."""

import atexit
import itertools
import threading
import time
from collections.abc import Callable, Hashable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from decimal import Decimal
from typing import Any, Literal, Protocol, Self, overload

from ..errors import FixsdkError
from ..orders import Order, Orders
from ..orders.events import Quantity
from ..rules import Unparsed, ValidationError, Violation
from ..wire.message import Message
from ..wire.secrets import mask
from . import journal
from .application import Application
from .books import Books
from .errors import JournalError, NotConnected, SettingsError, Throttled
from .inbound import Inbound
from .link import Link, Sink
from .settings import Settings
from .throttle import Throttle, seconds_to_wait
from .venue import Venue, VenueState

Until = Literal["acknowledged", "done"]
_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_id_counter = itertools.count()


class _ChangesAnOrder(Protocol):
    @property
    def orig_cl_ord_id(self) -> object: ...


class _IsFixOrder(Protocol):
    @property
    def cl_ord_id(self) -> object: ...
    @property
    def ord_type(self) -> object: ...


class _IsFixedWidthOrder(Protocol):
    @property
    def token(self) -> object: ...
    @property
    def side(self) -> object: ...


class Client:
    """Every method may be called from any thread, and from callbacks."""

    def __init__(
        self,
        venue: Venue,
        application: Application,
        settings: Settings,
        *,
        link: Callable[[Settings, Sink], Link] | None = None,
    ) -> None:
        """`link` replaces the venue's own transport, as the test kit does."""
        self.venue, self.application = venue, application
        self.settings = settings if link else venue.complete(settings)
        self._make_link = link or venue.link
        self._lock = threading.RLock()
        # Apart from the other, which is held while sending: an event loop must be able to take this one.
        self._watch_lock = threading.Lock()
        self._books = Books(venue, self.settings)
        self._throttle = Throttle(self.settings)
        self._inbound: Inbound | None = None
        self._running = False
        self._next_in: int | None = None
        self._next_out: int | None = None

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
        return self._inbound is not None and self._inbound.link.connected

    @property
    def orders(self) -> Orders:
        """Read from the journal by `start`, and live from then on."""
        return self._books.orders

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        return self.orders.positions

    @property
    def venue_state(self) -> VenueState:
        return self._books.state

    @property
    def kill_switch(self) -> bool:
        """While True, only cancels go out."""
        return self._books.history.kill_switch

    @kill_switch.setter
    def kill_switch(self, on: bool) -> None:
        self._books.history.kill_switch = on

    def start(self) -> None:
        """Return once logged on. Otherwise raise with the reason, leaving nothing running."""
        with self._lock:
            if self._running:
                raise FixsdkError("the client has been started already")
            books = Books(self.venue, self.settings)
            books.history.kill_switch = self.kill_switch
            inbound = Inbound(self, books, self._lock)
            link = self._make_link(self.settings, inbound)
            if self.settings.state_dir is None and not link.in_memory:
                raise SettingsError("state_dir is required: it keeps the sequence numbers and the journal")
            self.venue.warm_up()
            earlier, self._books = self._books, books
            try:
                inbound.open(link)
            except BaseException:
                self._books = earlier
                raise
            self._inbound, self._running = inbound, True
        atexit.register(self.stop)
        try:
            link.start()
            if not link.in_memory:
                # What the journal held for the application comes first. An on_logon that blocks may do so.
                inbound.logon_reached.wait()
                inbound.logon_handled.wait(1)
        except BaseException:
            self.stop()
            raise

    def stop(self) -> None:
        """Log out, deliver what has arrived, and free the state folder. Orders are left as they are."""
        with self._lock:
            inbound, running, self._running = self._inbound, self._running, False
            if inbound is None:
                return
            inbound.link.connected = False
        if running:
            atexit.unregister(self.stop)
            try:
                inbound.link.stop()
            finally:
                inbound.close()
        inbound.dispatcher.join()

    def set_sequence_numbers(self, *, next_out: int | None = None, next_in: int | None = None) -> None:
        """Set the next number to send, the next to expect, or both, for the next logon."""
        for number in (next_out, next_in):
            if number is not None and (type(number) is not int or number < 1):
                raise ValueError(f"a sequence number is a whole number from 1, not {number!r}")
        if self.is_logged_on:
            raise FixsdkError("sequence numbers cannot be set while logged on; stop the client first")
        with self._lock:
            self._next_out, self._next_in = next_out or self._next_out, next_in or self._next_in

    def _take_sequence_numbers(self) -> tuple[int | None, int | None]:
        with self._lock:
            taken, self._next_in, self._next_out = (self._next_in, self._next_out), None, None
        return taken

    def new_id(self) -> str:
        """A ClOrdID or token that fits every venue and is unique across restarts."""
        while True:
            number, id = time.time_ns() // 1_000_000 * 36**5 + next(_id_counter) % 36**5, ""
            while number:
                number, digit = divmod(number, 36)
                id = _DIGITS[digit] + id
            if not self.orders.is_used(id):
                return id

    @overload
    def send(self, message: _ChangesAnOrder, *, wait: bool | None = None) -> None: ...
    @overload
    def send(self, message: _IsFixOrder | _IsFixedWidthOrder, *, wait: bool | None = None) -> Order: ...
    @overload
    def send(self, message: Message, *, wait: bool | None = None) -> Order | None: ...
    def send(self, message: Any, *, wait: bool | None = None) -> Order | None:
        """Check, journal and send a message. For a new order, return its live Order.

        Raises ValidationError, NotConnected, Throttled or JournalError, and then nothing was sent.
        `wait` says whether to wait for the per-second limit; the default is `wait_when_throttled`.
        """
        return self._send(message, None, wait)

    def cancel(self, order: Order | str) -> Order:
        """Ask the venue to cancel what remains of an order."""
        found = self._order(order)
        self._send(None, lambda: self.venue.dialect.cancel(found, self.new_id()), False)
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
            total = found.intended_qty if qty is None else qty
            return self.venue.dialect.replace(found, self.new_id(), total, price, **changes)

        self._send(None, build, wait)
        return found

    def cancel_all(self) -> list[Order]:
        """Cancel every live order, with one mass cancel where the venue has it. Returns those orders."""
        live = self.orders.live()
        if mass_cancel := self.venue.dialect.mass_cancel(self.new_id()):
            self.send(mass_cancel)
            return live
        refused: list[Violation] = []
        for order in live:
            try:
                self.cancel(order)
            except ValidationError as error:
                refused += () if order.is_done else error.violations
        if refused:
            raise ValidationError(refused)
        return live

    def wait(self, order: Order | str, until: Until = "done", timeout: float | None = None) -> Order:
        """Block until the order has ended, or the venue has answered all that was asked about it.

        Raises TimeoutError, or NotConnected if the client stops first.
        """
        found, changed = self._order(order), threading.Event()
        deadline = None if timeout is None else time.monotonic() + timeout
        with self.watching(found, changed.set):
            while not self.has_reached(found, until):
                assert self._inbound is not None
                if self._inbound.dispatcher.in_callback:
                    raise FixsdkError("a callback cannot wait for an order: the answer would wait for the callback")
                left = None if deadline is None else max(deadline - time.monotonic(), 0)
                # In memory every answer has come already, so waiting could only hang the test.
                if self._inbound.link.in_memory or not changed.wait(left):
                    raise TimeoutError(f"{found!r} is not {until}")
                changed.clear()
        return found

    def has_reached(self, order: Order, until: Until) -> bool:
        """Whether `wait` would return now. Raises NotConnected if it never could."""
        if until not in ("acknowledged", "done"):
            raise ValueError(f"until must be 'acknowledged' or 'done', not {until!r}")
        stopped = self._inbound is None or self._inbound.closed
        if order.is_done if until == "done" else order.is_acknowledged:
            return True
        if stopped:
            raise NotConnected(f"the client has stopped, and {order!r} is not {until}")
        return False

    @contextmanager
    def watching(self, order: Order, watcher: Callable[[], None]) -> Iterator[None]:
        """Call `watcher`, on the callback thread, after each change of the order and when the client stops."""
        watchers = self._inbound.watchers if self._inbound else {}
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
            # An Order from before a restart stands for the one that the journal has brought back.
            return self.orders.get(order.id, order) if order._decode is not self.orders.decode else order
        if order not in self.orders:
            raise KeyError(f"no order has the id {order!r}; build the venue's own cancel and send that")
        return self.orders[order]

    def _send(self, message: Any, build: Callable[[], Message] | None, wait: bool | None) -> Order | None:
        while True:
            try:
                with self._lock:
                    inbound = self._inbound
                    order = self._transmit(build() if build else message, inbound)
                break
            except Throttled as limit:
                if (seconds := seconds_to_wait(limit, wait, self.settings)) is None:
                    raise
                # Outside the lock, so that cancels from other threads go straight past.
                assert inbound is not None
                inbound.link.pause(seconds)
        if inbound and inbound.link.in_memory:
            inbound.link.settle()
        return order

    def _transmit(self, message: Message, inbound: Inbound | None) -> Order | None:
        venue, books, settings = self.venue, self._books, self.settings
        if settings.drop_copy or getattr(message, "DIRECTION", None) != "out" or message.ADMIN:
            self._check_sendable(message)
        if inbound is None or not inbound.link.connected:
            venue.check(message)
            raise NotConnected("the client is not logged on; nothing was sent")

        link, history = inbound.link, books.history
        history.seconds = now = link.now()
        if settings.clock_rules:
            history.at = datetime.fromtimestamp(now, venue.timezone)
        try:
            requests = history.requests = venue.dialect.requests(message)
            target = requests[0].target if requests else None
            history.target = books.orders.get(target) if target else None
        except Exception:
            # Fields of the wrong type; say that rather than what they broke.
            venue.check(message)
            raise
        text, violations = venue.examine(message, history.at, history)
        if violations:
            raise ValidationError(violations)
        throttled = self._throttle.is_on and not venue.dialect.is_cancel(message)
        if throttled:
            self._throttle.check(message.MSG_TYPE, history.sent_today, link.monotonic())

        wire = text.encode("latin-1")
        wire = mask(wire) if venue.may_hold_secrets else wire
        record = inbound.store.append(journal.OUT, int(now * 1000), wire)
        try:
            link.send(text)
        except FixsdkError:
            with suppress(JournalError):
                inbound.store.append(journal.VOID, record.start)
            raise
        except BaseException:
            # After Ctrl-C the order may be out, and `cancel_all` in the handler must find it.
            books.sent(message, requests, wire, now)
            raise
        if throttled:
            self._throttle.sent(link.monotonic())
        return books.sent(message, requests, wire, now)

    def _check_sendable(self, message: Message) -> None:
        if self.settings.drop_copy:
            rule, text = "drop-copy", "a drop-copy connection only receives"
        elif not isinstance(message, Message) or isinstance(message, Unparsed):
            raise ValidationError(self.venue.examine(message)[1])
        elif message.ADMIN:
            rule, text = "direction", f"{type(message).__name__} is the session layer's to send"
        elif message.DIRECTION == "in":
            rule, text = "direction", f"{type(message).__name__} only comes from the venue"
        else:
            return
        raise ValidationError([Violation(rule=rule, tag=None, field="message", text=text, section="client")])
