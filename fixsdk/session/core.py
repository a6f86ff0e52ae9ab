"""All that Client and AsyncClient do, but for the waiting itself (see `waiting.py`)."""

import atexit
from collections.abc import Callable, Hashable
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from attrs import evolve

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..errors import FixsdkError
from ..market.book import OrderBook
from ..market.subscriptions import Subscriptions
from ..orders import Order, Orders, Quantity
from ..orders.risk.references import check_instrument, checked_number
from ..runtime.callbacks.callback_queue import CallbackQueue
from ..runtime.callbacks.notifier import Callback
from ..runtime.callbacks.steps import Loop
from ..runtime.callbacks.unread import Unread
from ..runtime.circles import is_waiting, waiting
from ..runtime.lasting import Lasting
from ..runtime.locking import Guard, is_in_signal_handler, is_inside_a_call, put_off, uninterrupted
from ..runtime.outbound.changes import Build, Send
from ..runtime.outbound.sending import refuse_unconnected
from ..runtime.outbound.throttle import seconds_to_wait
from ..runtime.outside import Outside
from ..runtime.runtime import MakeLink, Runtime
from ..runtime.status import Status
from ..settings.checks import PATHS
from ..settings.settings import Settings
from ..transport.errors import NotConnected, Throttled
from ..wire.message import Message
from .arguments import Until
from .waiting import BLOCKING, Wait, Waiter, finish

_T = TypeVar("_T")
_ON_LOGON_PATIENCE = 1.0
"""For how many seconds `start` waits for an `on_logon` that blocks."""
_PAUSE_STEP = 0.1


class AlreadyStarted(FixsdkError):
    pass


class MustPause(Exception):
    """A send is throttled, and its caller wants to wait and try again."""

    def __init__(self, runtime: Runtime, seconds: float) -> None:
        self.runtime, self.seconds = runtime, seconds


class Core:
    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        callback: Callback,
        link: MakeLink | None,
        outside: Outside | None,
        unread: Unread | None,
    ) -> None:
        self.venue, self.settings = venue, settings if link else venue.complete(settings)
        lasting = self._lasting = Lasting(venue, self.settings)
        self.name, self.halt, self.changes, self.watchers = (
            lasting.name,
            lasting.halt,
            lasting.changes,
            lasting.watchers,
        )
        self.references = lasting.references
        self.runtime: Runtime | None = None
        """That of the latest start."""
        self.is_running = False
        self.loop: Loop | None = None
        """Where the next start delivers messages, if not on the callback thread."""
        self._callback, self._make_link, self._outside, self._unread = callback, link or venue.link, outside, unread
        self._anchored: Settings | None = None
        self._start_lock = Guard()

    @property
    def orders(self) -> Orders:
        return self._lasting.books.orders

    @property
    def venue_state(self) -> VenueState:
        return self._lasting.books.state

    @property
    def callbacks(self) -> CallbackQueue:
        assert self.runtime is not None
        return self.runtime.callbacks

    @property
    def status(self) -> Status:
        status = self._lasting.counts.status(self.name)
        return self.runtime.status(status) if self.runtime else status

    @property
    def has_ended(self) -> bool:
        """Nothing more will be delivered, unless it is started again."""
        return self.runtime is None or self.runtime.has_ended

    def find(self, order: Order | str) -> Order:
        orders = self.orders
        if not isinstance(order, str):
            # One from another client on the same state folder stands for the one that the journal has brought back.
            return order if order in orders.by_id.get(order.id) else orders.get(order.id, order)
        if order not in orders:
            raise KeyError(f"no order has the id {order!r}; build the venue's own cancel and send that")
        return orders[order]

    def set_numbers(self, next_in: int | None, next_out: int | None) -> None:
        self._lasting.numbers_by_hand.append((next_in, next_out))

    # Starting and stopping.

    async def start(self, waiter: Waiter, wait: bool) -> None:
        if is_inside_a_call():
            raise FixsdkError("a signal handler or hook that has interrupted a client cannot start one")
        if self.is_running:
            raise AlreadyStarted("the client has been started already")
        earlier = self.runtime
        if earlier and await self._until_closed(waiter, earlier, None):
            earlier = None
        try:
            runtime = await waiter.work(partial(self._start_lock.run, self._open, earlier))
            if await waiter.work_aside(partial(runtime.connect, wait)):
                await self._until_delivered(waiter, runtime, lambda: runtime.logons_begun > 0)
                await self._until_delivered(waiter, runtime, lambda: runtime.logons_told > 0, _ON_LOGON_PATIENCE)
            else:
                # So that `orders` is whole, with what the journal still held for the application.
                await self._until_delivered(waiter, runtime, uninterrupted(runtime.place_marker))
            await waiter.settle(runtime)
        except AlreadyStarted:
            raise
        except BaseException:
            await self.stop(waiter)
            raise

    def _open(self, unfinished: Runtime | None) -> Runtime:
        """`unfinished` is the run before, if one of its callbacks is what starts this one."""
        if self.is_running:
            raise AlreadyStarted("the client has been started already")
        if unfinished:
            unfinished.close()
        settings = self._anchored = self._anchored or _with_absolute_paths(self.settings)
        runtime = Runtime(
            self.venue, settings, self._lasting, self._callback, self._make_link, self._outside, self._unread, self.loop
        )
        try:
            runtime.callbacks.start(unfinished.callbacks if unfinished else None)
            atexit.register(self.stop_blocking)
        except BaseException:
            # A stop could not do it, since that waits for the callbacks.
            runtime.abandon()
            raise
        self.runtime, self.is_running = runtime, True
        runtime.start()
        if settings.risk_limits:
            settings.risk_limits.join(self, str(settings.state_dir or id(self)))
        return runtime

    async def stop(self, waiter: Waiter) -> None:
        if self.runtime and self.runtime.is_inherited:
            return
        if is_inside_a_call():
            return put_off(self.stop_blocking)
        if runtime := await waiter.work(self._begin_stop, surely=True):
            # What a signal has interrupted may hold a lock that stopping needs. Then the end of the process waits.
            is_handler = is_in_signal_handler()
            await self._until_closed(waiter, runtime, self.settings.logout_timeout + 1 if is_handler else None)
            if not (is_handler or self.is_running):
                atexit.unregister(self.stop_blocking)
            await waiter.settle(runtime)

    def stop_blocking(self) -> None:
        finish(self.stop(BLOCKING))

    def _begin_stop(self) -> Runtime | None:
        if runtime := self._start_lock.run(self._mark_stopped):
            runtime.begin_stop()
        return runtime

    def _mark_stopped(self) -> Runtime | None:
        self.is_running = False
        return self.runtime

    async def _until_closed(self, waiter: Waiter, runtime: Runtime, timeout: float | None) -> bool:
        """A caller that the callbacks are waiting for can wait only for the logout."""
        caller, watchers = waiter.caller(with_its_tasks=True), self.watchers
        if runtime.is_link_thread(caller):
            return False
        if not await waiter.until(runtime, watchers, Wait(lambda: runtime.is_disconnected, timeout)):
            return False
        with waiting(caller, queue := runtime.callbacks):
            wait = Wait(lambda: runtime.is_finished or is_waiting(queue, caller), timeout)
            await waiter.until(runtime, watchers, wait)
            if not runtime.is_finished or is_waiting(queue, caller):
                return False
            # A join holds a lock of the thread's, which a signal handler's own join would wait for.
            await waiter.work(partial(uninterrupted, runtime.join))
        return True

    # Sending. A method that is not a coroutine may take a lock, and waits for nothing else.

    def send(self, message: Message | Build, wait: bool | None, is_reconciling: bool = False) -> Order | None:
        """Raises MustPause where the caller has asked to wait for a throttle."""
        runtime = self.runtime
        try:
            if runtime is None:
                refuse_unconnected(self.venue, self.settings, message)
            order = runtime.send(message, is_reconciling)
        except FixsdkError as error:
            seconds = seconds_to_wait(error, wait, self.settings) if isinstance(error, Throttled) else None
            if runtime and seconds is not None:
                raise MustPause(runtime, seconds) from None
            self._lasting.counts.refusals += 1
            raise
        runtime.outside.settle()
        return order

    def cancel(self, order: Order | str, fields: dict[str, Any]) -> Order:
        found = self.find(order)
        self._urgently(lambda send: send(partial(self.changes.cancel, found, fields)))
        return found

    def replace(
        self,
        order: Order | str,
        qty: Quantity | None,
        price: Decimal | None,
        wait: bool | None,
        changes: dict[str, Any],
    ) -> Order:
        found = self.find(order)
        self.send(partial(self.changes.replace, found, qty, price, changes), wait)
        return found

    def cancel_all(self, instrument: Hashable = None, own: bool | None = None) -> list[Order]:
        asked = self._urgently(partial(self.changes.cancel_all, instrument=instrument, own=own))
        return self.orders.live(instrument, own) if asked is None else asked

    def wind_down(self, own: bool | None = None) -> list[Order]:
        # A send that is under way has the books lock, so its order is among the live ones by the time that we look.
        self.halt.is_winding_down = True
        asked = self._urgently(lambda send: self.changes.cancel_all(send, own=own) if self.orders.live_count else [])
        return self.orders.live(own=own) if asked is None else asked

    def _urgently(self, cancel: Callable[[Send], _T]) -> _T | None:
        """None if it has been put off."""
        runtime = self.runtime
        try:
            if runtime is None:
                return cancel(partial(refuse_unconnected, self.venue, self.settings))
            return runtime.send_urgently(cancel)
        except FixsdkError:
            self._lasting.counts.refusals += 1
            raise
        finally:
            if runtime and not is_inside_a_call():
                runtime.outside.settle()

    def write_off(self, order: Order | str, reason: str) -> Order:
        found, runtime = self.find(order), self.runtime
        if runtime is None:
            raise NotConnected("the client must have been started, so that the write-off can be journalled")
        runtime.write_off(found, reason)
        runtime.outside.settle()
        return found

    def set_position(self, instrument: Hashable, qty: Quantity) -> None:
        check_instrument(instrument)
        checked_number("qty", qty)
        if self.runtime is None:
            raise NotConnected("the client must have been started, so that the position can be journalled")
        self.runtime.set_position(instrument, qty)

    def subscribe(self, instrument: Hashable, depth: int, trades: bool, fields: dict[str, Any]) -> OrderBook:
        check_instrument(instrument)
        if type(depth) is not int or depth < 0:
            raise ValueError(f"depth must be a whole number of levels, or 0 for all, not {depth!r}")
        subscriptions = self._start_lock.run(self._subscriptions)
        subscription = subscriptions.made(instrument, depth, trades, fields)
        for request in subscription.word("1000001"):
            self.venue.check(request)
        self.references.markets[subscription.book] = subscription.names, subscription.exchange
        self._change_subscriptions(partial(subscriptions.add, subscription))
        return subscription.book

    def _subscriptions(self) -> Subscriptions:
        self._lasting.subscriptions = self._lasting.subscriptions or Subscriptions(self.venue.books)
        return self._lasting.subscriptions

    def unsubscribe(self, book: OrderBook) -> None:
        if not isinstance(book, OrderBook):
            raise TypeError(f"unsubscribe takes the book that subscribe returned, not {book!r}")
        if subscriptions := self._lasting.subscriptions:
            self._change_subscriptions(partial(subscriptions.remove, book))
            self.references.markets.pop(book, None)

    def _change_subscriptions(self, change: Callable[[], None]) -> None:
        if runtime := self.runtime:
            runtime.change_subscriptions(change)
            runtime.outside.settle()
        else:
            change()

    async def work(self, waiter: Waiter, job: Callable[[], _T], is_brief: bool = False) -> _T:
        """One of the above, as often as a throttle makes it pause. A brief one sends a single message."""
        while True:
            try:
                is_free = is_brief and self.runtime is not None and self.runtime.can_send_at_once()
                result = await (waiter.work_here(job) if is_free else waiter.work(job))
                break
            except MustPause as pause:
                await self._pause(waiter, pause.runtime, pause.seconds)
        if self.runtime:
            await waiter.settle(self.runtime)
        return result

    async def _pause(self, waiter: Waiter, runtime: Runtime, seconds: float) -> None:
        """With no lock and no thread held, so that cancels go straight past. In steps, so that a stop ends it."""
        left = runtime.outside.skip(seconds)
        while left > 0 and self.is_running and runtime is self.runtime:
            await waiter.pause(runtime, min(left, _PAUSE_STEP))
            left -= _PAUSE_STEP

    # Waiting for the venue.

    def has_reached(self, order: Order, until: Until) -> bool:
        if until not in ("acknowledged", "done"):
            raise ValueError(f"until must be 'acknowledged' or 'done', not {until!r}")
        has_ended = self.has_ended
        if order.is_done if until == "done" else order.is_acknowledged:
            return True
        if has_ended:
            raise NotConnected(f"the client has stopped or will not reconnect, and {order!r} is not {until}")
        return False

    async def wait(self, waiter: Waiter, order: Order | str, until: Until, timeout: float | None) -> Order:
        found = self.find(order)
        if not await self.until(waiter, Wait(partial(self.has_reached, found, until), timeout, found)):
            raise TimeoutError(f"{found!r} is not {until}")
        return found

    async def wait_until_caught_up(self, waiter: Waiter, timeout: float | None) -> None:
        self.refuse_if_circular(waiter.caller())
        runtime, markers = self.runtime, list[Callable[[], bool]]()

        def is_caught_up() -> bool:
            if runtime is None or runtime.has_ended or not self.is_running:
                raise NotConnected("the client has stopped or will not reconnect")
            if not markers and runtime.is_caught_up:
                # It takes the queue's lock, which the link needs if a signal handler stops it.
                markers.append(uninterrupted(runtime.place_marker))
            return bool(markers) and markers[0]()

        if not await self.until(waiter, Wait(is_caught_up, self.patience(timeout))):
            raise TimeoutError("the client has not caught up with the venue")
        if runtime:
            await waiter.settle(runtime)

    def patience(self, timeout: float | None) -> float | None:
        """For how much of `timeout` something can still come from the venue."""
        return self.runtime.outside.patience(timeout) if self.runtime else 0

    async def until(self, waiter: Waiter, wait: Wait) -> bool:
        """False after the timeout. Raises FixsdkError, rather than hang, if the callbacks wait for the caller."""
        runtime, caller = self.runtime, waiter.caller()
        if (is_met := wait.is_met()) or runtime is None:
            return is_met

        def is_met_or_hopeless() -> bool:
            if wait.is_met():
                return True
            self.refuse_if_circular(caller)
            return False

        with waiting(caller, runtime.callbacks):
            return await waiter.until(runtime, self.watchers, wait._replace(is_met=is_met_or_hopeless))

    def refuse_if_circular(self, caller: object) -> None:
        if is_inside_a_call() or (self.runtime and is_waiting(self.runtime.callbacks, caller)):
            raise FixsdkError("a callback cannot wait for the venue: the answer would wait for the callback")

    async def _until_delivered(
        self, waiter: Waiter, runtime: Runtime, is_met: Callable[[], bool], timeout: float | None = None
    ) -> None:
        """For `start`, which goes on without it if the callbacks are waiting for the caller."""
        caller, queue = waiter.caller(with_its_tasks=True), runtime.callbacks
        wait = Wait(
            lambda: is_met() or runtime.has_ended or is_waiting(queue, caller), runtime.outside.patience(timeout)
        )
        with waiting(caller, queue):
            await waiter.until(runtime, self.watchers, wait)


def _with_absolute_paths(settings: Settings) -> Settings:
    """So that a later `os.chdir` changes nothing."""
    paths: dict[str, Any] = {n: Path(path).absolute() for n in PATHS if (path := getattr(settings, n)) is not None}
    return evolve(settings, **paths)
