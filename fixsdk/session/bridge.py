"""Carries a client's callbacks over to the application of an AsyncClient."""

from __future__ import annotations

import asyncio
import inspect
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, wait
from contextvars import ContextVar
from typing import TYPE_CHECKING

from ..errors import FixsdkError
from ..orders import Order, OrderEvent
from ..runtime.delivery import ApplicationGone
from ..transport.errors import Cause, MarketDataGap, Reason
from ..wire.message import Message
from .application import Application, AsyncApplication
from .client import Client

if TYPE_CHECKING:
    from .aio import AsyncClient

_POLL_SECONDS = 0.1
_running: ContextVar[asyncio.Task[object] | None] = ContextVar("running", default=None)


def in_callback() -> bool:
    return _running.get() is asyncio.current_task()


def under_callback() -> bool:
    """Also in a task that a callback has made, as `asyncio.wait_for` does, while that callback runs."""
    return (task := _running.get()) is not None and not task.done()


def _finish(done: Future[None], loop: asyncio.AbstractEventLoop) -> None:
    while not wait([done], _POLL_SECONDS).done:
        if loop.is_closed() or not (loop.is_running() or threading.main_thread().is_alive()):
            raise ApplicationGone
    if done.cancelled():
        raise ApplicationGone
    done.result()


class Bridge(Application):
    """A plain callback runs on the client's thread and gets the Client. A coroutine is awaited on the loop."""

    def __init__(
        self,
        inner: Application | AsyncApplication,
        owner: AsyncClient,
        keep: Callable[[MarketDataGap], None],
        end: Callable[[], None],
    ) -> None:
        self._inner, self._owner, self._keep, self._end = inner, owner, keep, end
        self.loop: asyncio.AbstractEventLoop | None = None
        self.failures: list[BaseException] = []
        self._turn, self._waiting = asyncio.Lock(), list[Awaitable[None]]()

    def on_logon(self, client: Client) -> None:
        self._call(self._inner.on_logon, client)

    def on_logout(self, client: Client, reason: Reason) -> None:
        if reason.final or (client.settings.reconnect_interval is None and reason.cause is not Cause.SCHEDULE):
            self._end()
        self._call(self._inner.on_logout, client, reason)

    def on_message(self, client: Client, message: Message) -> None:
        self._call(self._inner.on_message, client, message)

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        self._call(self._inner.on_order, client, order, event)

    def on_error(self, client: Client, error: BaseException) -> None:
        if getattr(getattr(error, "reason", None), "final", False):
            self._end()
        if isinstance(error, MarketDataGap):
            self._keep(error)
        self._call(self._inner.on_error, client, error)

    def _call(self, callback: Callable[..., object], client: Client, *arguments: object) -> None:
        if not inspect.iscoroutinefunction(callback):
            callback(client, *arguments)
            return
        if self.loop is None or self.loop.is_closed():
            raise ApplicationGone
        done = asyncio.run_coroutine_threadsafe(self._in_turn(callback, arguments, client.is_in_memory), self.loop)
        # In memory, this may be the loop's own thread, or one that the callback is about to need.
        if client.is_in_memory:
            self._waiting.append(asyncio.wrap_future(done, loop=self.loop))
        else:
            try:
                _finish(done, self.loop)
            except ApplicationGone:
                self.loop = None
                raise

    async def _in_turn(
        self, callback: Callable[..., Awaitable[object]], arguments: tuple[object, ...], keep: bool
    ) -> None:
        async with self._turn:
            _running.set(task := asyncio.current_task())
            try:
                try:
                    await callback(self._owner, *arguments)
                except asyncio.CancelledError as error:
                    if task and task.cancelling():
                        raise
                    raise FixsdkError("a callback awaited something that was cancelled") from error
            except Exception as error:
                if not keep:
                    raise
                self.failures.append(error)

    async def settle(self) -> None:
        """In memory: wait for the coroutines that are due, and fail the test with what one of them raised."""
        while self._waiting and not in_callback():
            await asyncio.shield(self._waiting.pop(0))
        if self.failures and not in_callback():
            raise self.failures.pop(0)
