"""The event loop of an AsyncClient, as the callback queue uses it to deliver messages there."""

import asyncio
import signal
import sys
import threading
from collections.abc import Awaitable, Callable, Coroutine
from contextlib import suppress
from contextvars import Context
from functools import partial
from typing import Any

from ..naming import session_name
from ..runtime.callbacks.steps import ApplicationGone, Notice
from .awaiting import Awaiting, has_ended

_SIGNALS = signal.valid_signals()
FindCoroutine = Callable[[str], Callable[..., Awaitable[object]] | bool]
"""The callback of this name if it is a coroutine, and otherwise whether there is plain code to run."""


def _is_a_loops_own(handler: object) -> bool:
    """Those of `asyncio.run` and `add_signal_handler` only pass the signal on."""
    module = getattr(getattr(handler, "func", handler), "__module__", None) or ""
    return module.partition(".")[0] in ("asyncio", "uvloop")


def _raise(error: BaseException) -> None:
    raise error


class EventLoop:
    """Each start makes one, on the loop."""

    def __init__(self, waiter: Awaiting, find: FindCoroutine, client: object, name: str) -> None:
        self._waiter, self._find, self._client = waiter, find, client
        self._loop = asyncio.get_running_loop()
        self.thread: object = threading.current_thread()
        # A callback must not inherit the context of whoever happened to wake the loop.
        self._context = Context()
        self._context.run(session_name.set, name)
        self._task: asyncio.Task[Any] | None = None
        """The loop itself keeps no task alive."""

    def has_ended(self) -> bool:
        return has_ended(self._loop)

    def is_sheltered(self) -> bool:
        handlers = filter(callable, map(signal.getsignal, _SIGNALS))
        return self.thread is not threading.main_thread() or all(map(_is_a_loops_own, handlers))

    def give_up(self) -> None:
        self._waiter.has_given_up = True

    def soon(self, function: Callable[[], None]) -> None:
        # If the loop has closed, the callback thread steps in.
        with suppress(RuntimeError):
            self._loop.call_soon_threadsafe(function, context=self._context)

    def later(self, function: Callable[[], None]) -> None:
        self._loop.call_soon(function, context=self._context)

    def begin(self, queue: object, notice: Notice, then: Callable[[BaseException | None], None]) -> bool | None:
        name, arguments = notice
        if isinstance(callback := self._find(name), bool):
            return None if callback else False
        if self._waiter.has_given_up:
            return None
        self._task = None
        try:
            self._task = self._start(self._await(queue, partial(callback, self._client, *arguments)))
        except (KeyboardInterrupt, SystemExit) as error:
            if self._task is None:
                raise
            # The callback has raised it. As from a task that had waited its turn, it stops the loop.
            self.later(partial(_raise, error))
        self._task.add_done_callback(partial(self._ended, then))
        return True

    async def _await(self, queue: object, callback: Callable[[], Awaitable[object]]) -> None:
        self._task = asyncio.current_task()
        await self._waiter.in_turn(queue, callback)

    def _start(self, coroutine: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """At once where Python can, and not after the loop's next look at its sockets."""
        if sys.version_info >= (3, 12) and self._loop.get_task_factory() is None:
            return asyncio.Task(coroutine, loop=self._loop, eager_start=True)
        return self._loop.create_task(coroutine)

    def _ended(self, then: Callable[[BaseException | None], None], task: asyncio.Task[None]) -> None:
        if task.cancelled():
            self.give_up()
            then(ApplicationGone())
        else:
            then(task.exception())
