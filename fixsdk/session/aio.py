"""AsyncClient, and the AsyncApplication that it awaits. Each names the other, so they live together."""

import asyncio
import inspect
from collections.abc import Awaitable, Callable, Hashable, Iterator
from contextlib import AbstractContextManager, contextmanager
from decimal import Decimal
from functools import partial
from typing import Any, Self, overload

from ..adapter.venue import Venue
from ..market.book import OrderBook, Trade
from ..orders import Order, OrderEvent, Quantity
from ..runtime.callbacks.notifier import log_error
from ..runtime.callbacks.unread import Unread
from ..runtime.outside import Outside
from ..runtime.runtime import MakeLink
from ..settings.settings import Settings
from ..transport.errors import Reason
from ..wire.message import MakesNoOrder, MakesOrder, Message
from .arguments import CALLBACKS, HasOrderFields, MayBeAnOrder, Until, check_arguments
from .awaiting import Awaiting
from .base import BaseClient, core_of
from .client import Application, Client, callback_of
from .event_loop import EventLoop
from .reconciling import Difference, reconcile
from .shutdown import SIGNALS, run_until

_signalled: list[asyncio.Event] = []


class AsyncApplication:
    """The same callbacks as coroutines, for an AsyncClient. Each is awaited on the loop before the next begins."""

    async def on_logon(self, client: "AsyncClient") -> None:
        """The client can send. Called again after each reconnection."""

    async def on_logout(self, client: "AsyncClient", reason: Reason) -> None:
        """The session has ended."""

    async def on_message(self, client: "AsyncClient", message: Message) -> None:
        """An application message or session Reject."""

    async def on_order(self, client: "AsyncClient", order: Order, event: OrderEvent) -> None:
        """An order changed."""

    async def on_book(self, client: "AsyncClient", book: OrderBook) -> None:
        """A book has changed, or is no longer valid."""

    async def on_trade(self, client: "AsyncClient", trade: Trade) -> None:
        """There has been a trade in an instrument that is subscribed to."""

    async def on_error(self, client: "AsyncClient", error: BaseException) -> None:
        """A callback raised, or the client has a problem to report. By default it is logged."""
        log_error(error)


_DO_NOTHING = [
    getattr(cls, name) for cls in (AsyncApplication, Application) for name in CALLBACKS if name != "on_error"
]
"""These are not worth a trip to another thread, or a task."""
_FOR_MESSAGES = ("on_message", "on_order", "on_book", "on_trade")


class AsyncClient(BaseClient):
    """`async with` it, `async for` over its messages, and await its orders. It never blocks the loop."""

    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        application: Application | AsyncApplication | None = None,
        *,
        link: MakeLink | None = None,
        outside: Outside | None = None,
    ) -> None:
        """A coroutine callback is awaited and gets this client. A plain one runs on a thread and gets `client`."""
        self.application = application = Application() if application is None else application
        check_arguments("AsyncClient(venue, settings, application)", venue, application, settings)
        self._waiter, self._news, self._starts_under_way = Awaiting(), asyncio.Event(), 0
        droppable = () if settings.journal_market_data else venue.market_data_types
        self._unread = Unread(venue, settings.max_backlog, droppable, partial(self._waiter.soon, self._news.set))
        on_message = getattr(type(application), "on_message", None)
        self._unread.is_wanted = on_message in (None, Application.on_message, AsyncApplication.on_message)
        relay = Application()
        vars(relay).update({name: partial(self._call, name) for name in CALLBACKS})
        self.client = Client(venue, relay, settings, link=link, unread=self._unread, outside=outside)
        super().__init__(core_of(self.client))

    def _find_coroutine(self, name: str) -> Callable[..., Awaitable[object]] | bool:
        callback = callback_of(self.application, name)
        function = getattr(callback, "__func__", callback)
        if function in _DO_NOTHING:
            return False
        return callback if inspect.iscoroutinefunction(function) else True

    def _call(self, name: str, client: Client, *arguments: object) -> None:
        if not isinstance(callback := self._find_coroutine(name), bool):
            self._waiter.run_callback(self._core.callbacks, partial(callback, self, *arguments))
        elif callback:
            callback_of(self.application, name)(client, *arguments)

    def _loop_to_deliver_on(self) -> EventLoop | None:
        """None where each message would need the callback thread anyway, or a signal could strike inside the books."""
        loop = EventLoop(self._waiter, self._find_coroutine, self, self._core.name)
        is_plain = any(self._find_coroutine(name) is True for name in _FOR_MESSAGES)
        return None if is_plain or self.settings.fsync or not loop.is_sheltered() else loop

    async def __aenter__(self) -> Self:
        if not self.is_running:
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
            has_ended = self._core.has_ended and not self._starts_under_way
            # No await lies between taking a message and returning it, so a cancelled task loses none.
            if (message := self._unread.take()) is not None:
                return message
            if has_ended:
                raise StopAsyncIteration
            self._core.refuse_if_circular(self._waiter.caller())
            await self._news.wait()

    async def start(self, wait: bool = True) -> None:
        """As `Client.start`."""
        self._waiter.open()
        self._core.loop = self._loop_to_deliver_on()
        self._starts_under_way += 1
        try:
            await self._core.start(self._waiter, wait)
        finally:
            self._starts_under_way -= 1
            self._news.set()
            await self._release_thread()

    async def stop(self) -> None:
        """As `Client.stop`. In a coroutine callback it waits for the logout, but not for further callbacks."""
        try:
            await self._core.stop(self._waiter)
        finally:
            await self._release_thread()

    async def _release_thread(self) -> None:
        if not (self.is_running or self._starts_under_way):
            await self._waiter.close()

    async def run_until_signal(self, *, cancel_all: bool = False, timeout: float = 5, own: bool | None = None) -> None:
        """As `Client.run_until_signal`."""
        with _signal_on_loop() as signalled:
            try:
                if not self.is_running:
                    await self.start(wait=False)
                await run_until(
                    [self._core], self._waiter, partial(_is_set_within, signalled), cancel_all, timeout, own
                )
            finally:
                await self.stop()

    def watching(self, order: Order, watcher: Callable[[], None]) -> AbstractContextManager[None]:
        """Call `watcher`, on the loop, after each change of the order and when the client stops."""
        return self._core.watchers.watching(order, partial(self._waiter.soon, watcher))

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
        return await self._core.work(self._waiter, partial(self._core.send, message, wait), is_brief=True)

    async def cancel(self, order: Order | str, **fields: Any) -> Order:
        return await self._core.work(self._waiter, partial(self._core.cancel, order, fields), is_brief=True)

    async def replace(
        self,
        order: Order | str,
        qty: Quantity | None = None,
        price: Decimal | None = None,
        *,
        wait: bool | None = None,
        **changes: Any,
    ) -> Order:
        return await self._core.work(
            self._waiter, partial(self._core.replace, order, qty, price, wait, changes), is_brief=True
        )

    async def cancel_all(self, instrument: Hashable = None, own: bool | None = None) -> list[Order]:
        return await self._core.work(self._waiter, partial(self._core.cancel_all, instrument, own))

    async def wind_down(self, own: bool | None = None) -> list[Order]:
        return await self._core.work(self._waiter, partial(self._core.wind_down, own))

    async def write_off(self, order: Order | str, reason: str = "written off by the application") -> Order:
        return await self._core.work(self._waiter, partial(self._core.write_off, order, reason))

    async def subscribe(
        self, instrument: Hashable, depth: int = 0, *, trades: bool = False, **fields: Any
    ) -> OrderBook:
        return await self._core.work(self._waiter, partial(self._core.subscribe, instrument, depth, trades, fields))

    async def unsubscribe(self, book: OrderBook) -> None:
        await self._core.work(self._waiter, partial(self._core.unsubscribe, book))

    async def acknowledged(self, order: Order, timeout: float | None = None) -> Order:
        """Wait until the venue has answered all that was asked about the order. Raises TimeoutError."""
        return await self.wait(order, "acknowledged", timeout)

    async def done(self, order: Order, timeout: float | None = None) -> Order:
        """Wait until the order has ended, in whatever way. Raises TimeoutError."""
        return await self.wait(order, "done", timeout)

    async def wait(self, order: Order | str, until: Until = "done", timeout: float | None = None) -> Order:
        """As `Client.wait`."""
        return await self._core.wait(self._waiter, order, until, timeout)

    async def wait_until_caught_up(self, timeout: float | None = None) -> None:
        """As `Client.wait_until_caught_up`."""
        await self._core.wait_until_caught_up(self._waiter, timeout)

    async def reconcile(self, timeout: float = 5) -> list[Difference]:
        """As `Client.reconcile`."""
        return await reconcile(self._core, self._waiter, timeout)


@contextmanager
def _signal_on_loop() -> Iterator[asyncio.Event]:
    """A loop has one handler for each signal, so all who wait share it."""

    def tell() -> None:
        for each in _signalled:
            each.set()

    loop = asyncio.get_running_loop()
    for number in SIGNALS:
        loop.add_signal_handler(number, tell)
    _signalled.append(signalled := asyncio.Event())
    try:
        yield signalled
    finally:
        _signalled.remove(signalled)
        for number in () if _signalled else SIGNALS:
            loop.remove_signal_handler(number)


async def _is_set_within(event: asyncio.Event, seconds: float) -> bool:
    try:
        async with asyncio.timeout(seconds):
            return await event.wait()
    except TimeoutError:
        return False
