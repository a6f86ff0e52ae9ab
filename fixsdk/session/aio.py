"""The Client for asyncio."""

import asyncio
from collections.abc import Callable, Hashable
from concurrent.futures import ThreadPoolExecutor
from contextlib import AbstractContextManager, suppress
from decimal import Decimal
from functools import partial
from typing import Any, Self, TypeVar, overload

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..errors import FixsdkError
from ..orders import Order, Orders
from ..orders.events import Quantity
from ..runtime.throttle import seconds_to_wait
from ..runtime.unread import Unread
from ..settings.settings import Settings
from ..transport.errors import Throttled
from ..transport.link import Link, Sink
from ..wire.message import MakesNoOrder, MakesOrder, Message
from .application import Application, AsyncApplication
from .arguments import HasOrderFields, MayBeAnOrder, Until, check_arguments
from .bridge import Bridge, in_callback, under_callback
from .client import Client
from .reconciling import Difference
from .signals import POLL_SECONDS, cancel_everything, must_go_on, signalled_on_loop
from .status import Status

_T = TypeVar("_T")


class AsyncClient:
    """`async with` it, `async for` over its messages, and await its orders. It never blocks the loop."""

    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        application: Application | AsyncApplication | None = None,
        *,
        link: Callable[[Settings, Sink], Link] | None = None,
    ) -> None:
        """A coroutine callback is awaited and gets this client. A plain one runs on a thread and gets `client`."""
        self.application = application = Application() if application is None else application
        check_arguments("AsyncClient(venue, settings, application)", venue, application, settings)
        self._news = asyncio.Event()
        droppable = () if settings.journal_market_data else venue.market_data_types
        self._unread = Unread(venue, settings.max_backlog, droppable, lambda: self._soon(self._news.set))
        on_message = getattr(type(application), "on_message", None)
        self._unread.is_wanted = on_message in (Application.on_message, AsyncApplication.on_message)
        self._link: Link | None = None
        self._bridge = Bridge(application, self, self._unread.put, self._end)
        made = link and partial(self._make_link, link)
        self.client = Client(venue, self._bridge, settings, link=made, unread=self._unread)
        self.venue, self.settings = venue, self.client.settings
        self._loop: asyncio.AbstractEventLoop | None = None
        self._ended = True
        # One thread, so that messages go out in the order in which they were awaited.
        self._sender: ThreadPoolExecutor | None = None
        # Apart from it, because `start` waits for an `on_logon` that may send.
        self._starter: ThreadPoolExecutor | None = None
        self._stopping: asyncio.Future[None] | None = None

    def _make_link(self, make: Callable[[Settings, Sink], Link], settings: Settings, sink: Sink) -> Link:
        self._link = make(settings, sink)
        return self._link

    async def __aenter__(self) -> Self:
        await self.start()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.stop()

    def __aiter__(self) -> Self:
        return self

    async def __anext__(self) -> Message:
        """Ends once the client has stopped for good and every message has been taken.

        Raises MarketDataGap at the place where market data is missing; a new `async for` goes on from there.
        """
        self._unread.is_wanted = True
        while True:
            self._news.clear()
            ended = self._ended
            # No await lies between taking a message and returning it, so a cancelled task loses none.
            if (message := self._unread.take()) is not None:
                return message
            if ended:
                raise StopAsyncIteration
            await self._news.wait()

    @property
    def is_logged_on(self) -> bool:
        return self.client.is_logged_on

    @property
    def is_running(self) -> bool:
        return self.client.is_running

    @property
    def is_in_memory(self) -> bool:
        return self.client.is_in_memory

    @property
    def status(self) -> Status:
        return self.client.status

    @property
    def venue_state(self) -> VenueState:
        return self.client.venue_state

    @property
    def orders(self) -> Orders:
        return self.client.orders

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        return self.client.positions

    @property
    def kill_switch(self) -> bool:
        return self.client.kill_switch

    @kill_switch.setter
    def kill_switch(self, on: bool) -> None:
        self.client.kill_switch = on

    async def start(self, wait: bool = True) -> None:
        """As `Client.start`."""
        if self._stopping:
            await asyncio.shield(self._stopping)
        self._loop = self._bridge.loop = asyncio.get_running_loop()
        self._ended, self._stopping = False, None
        self._sender = self._sender or ThreadPoolExecutor(1, "fixsdk-send")
        self._starter = self._starter or ThreadPoolExecutor(1, "fixsdk-start")
        try:
            await self._loop.run_in_executor(self._starter, self.client.start, wait)
            await self._bridge.settle()
        except BaseException:
            await self.stop()
            raise

    async def stop(self) -> None:
        """As `Client.stop`. In a coroutine callback it only begins to stop, since stopping waits for callbacks."""
        threads, self._sender, self._starter = (self._starter, self._sender), None, None

        def stop() -> None:
            try:
                self.client.stop()
                for each in filter(None, threads):
                    each.shutdown()
                # A start that was cancelled before it began has only now run.
                self.client.stop()
            finally:
                self._end()

        self._stopping = asyncio.get_running_loop().run_in_executor(None, stop)
        if not under_callback():
            await asyncio.shield(self._stopping)
            await self._bridge.settle()

    async def run_until_signal(self, *, cancel_all: bool = False, timeout: float = 5) -> None:
        """As `Client.run_until_signal`."""
        with signalled_on_loop() as signalled:
            try:
                if not self.is_running:
                    await self.start(wait=False)
                while not signalled.done() and must_go_on([self.client]):
                    await asyncio.wait([signalled], timeout=POLL_SECONDS)
                if cancel_all:
                    await asyncio.to_thread(cancel_everything, [self.client], timeout)
            finally:
                await self.stop()

    def set_sequence_numbers(self, *, next_out: int | None = None, next_in: int | None = None) -> None:
        self.client.set_sequence_numbers(next_out=next_out, next_in=next_in)

    def new_id(self) -> str:
        return self.client.new_id()

    def has_reached(self, order: Order, until: Until) -> bool:
        return self.client.has_reached(order, until)

    def watching(self, order: Order, watcher: Callable[[], None]) -> AbstractContextManager[None]:
        """Call `watcher`, on the loop, after each change of the order and when the client stops."""
        return self.client.watching(order, partial(self._soon, watcher))

    @overload
    async def send(self, message: MakesOrder, *, wait: bool | None = None) -> Order: ...
    @overload
    async def send(self, message: MakesNoOrder, *, wait: bool | None = None) -> None: ...
    @overload
    async def send(self, message: MayBeAnOrder, *, wait: bool | None = None) -> Order | None: ...
    @overload
    async def send(self, message: HasOrderFields, *, wait: bool | None = None) -> Order: ...
    @overload
    async def send(self, message: Message, *, wait: bool | None = None) -> Order | None: ...
    async def send(self, message: Any, *, wait: bool | None = None) -> Order | None:
        """As `Client.send`. If the task is cancelled the message may still go out: look in `orders`."""
        typed: Message = message
        return await self._throttled(lambda: self.client.send(typed, wait=False), wait)

    async def cancel(self, order: Order | str, **fields: Any) -> Order:
        return await self._run(partial(self.client.cancel, order, **fields))

    async def replace(
        self,
        order: Order | str,
        qty: Quantity | None = None,
        price: Decimal | None = None,
        *,
        wait: bool | None = None,
        **changes: Any,
    ) -> Order:
        return await self._throttled(partial(self.client.replace, order, qty, price, wait=False, **changes), wait)

    async def cancel_all(self) -> list[Order]:
        return await self._run(self.client.cancel_all)

    async def wind_down(self) -> list[Order]:
        return await self._run(self.client.wind_down)

    async def write_off(self, order: Order | str, reason: str = "written off by the application") -> Order:
        return await self._run(partial(self.client.write_off, order, reason))

    async def acknowledged(self, order: Order, timeout: float | None = None) -> Order:
        """Wait until the venue has answered all that was asked about the order. Raises TimeoutError."""
        return await self.wait(order, "acknowledged", timeout)

    async def done(self, order: Order, timeout: float | None = None) -> Order:
        """Wait until the order has ended, in whatever way. Raises TimeoutError."""
        return await self.wait(order, "done", timeout)

    async def wait_until_caught_up(self, timeout: float | None = None) -> None:
        """As `Client.wait_until_caught_up`."""
        self._refuse_in_callback()
        await asyncio.to_thread(self.client.wait_until_caught_up, timeout)
        await self._bridge.settle()

    async def reconcile(self, timeout: float = 5) -> list[Difference]:
        """As `Client.reconcile`."""
        self._refuse_in_callback()
        return await asyncio.to_thread(self.client.reconcile, timeout)

    def _refuse_in_callback(self) -> None:
        if in_callback():
            raise FixsdkError("a callback cannot wait for the venue: the answer would wait for the callback")

    async def wait(self, order: Order | str, until: Until = "done", timeout: float | None = None) -> Order:
        """As `Client.wait`."""
        order, changed = self.orders[order] if isinstance(order, str) else order, asyncio.Event()
        with self.watching(order, changed.set):
            async with asyncio.timeout(timeout):
                while not self.client.has_reached(order, until):
                    self._refuse_in_callback()
                    await changed.wait()
                    changed.clear()
        return order

    async def _run(self, function: Callable[[], _T]) -> _T:
        result = await asyncio.get_running_loop().run_in_executor(self._sender, function)
        await self._bridge.settle()
        return result

    async def _throttled(self, function: Callable[[], _T], wait: bool | None) -> _T:
        while True:
            try:
                return await self._run(function)
            except Throttled as limit:
                if (seconds := seconds_to_wait(limit, wait, self.client.settings)) is None:
                    raise
                # Here rather than on the sending thread, which must stay free for cancels.
                await self._pause(seconds)

    async def _pause(self, seconds: float) -> None:
        if self._link and self._link.in_memory:
            self._link.pause(seconds)
        else:
            await asyncio.sleep(seconds)

    def _soon(self, function: Callable[[], None]) -> None:
        # The loop may have closed already.
        with suppress(RuntimeError):
            if self._loop:
                self._loop.call_soon_threadsafe(function)

    def _end(self) -> None:
        self._ended = True
        self._soon(self._news.set)
