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
from ..runtime.callbacks.steps import Notice
from .awaiting import Awaiting, has_ended

FindCoroutine = Callable[[str], Callable[..., Awaitable[object]] | bool]
"""The callback of this name if it is a coroutine, and otherwise whether there is plain code to run."""


def is_open_to_ctrl_c() -> bool:
    """Whether Ctrl-C would raise in the midst of whatever this thread does. Under `asyncio.run` it does not."""
    is_main = threading.current_thread() is threading.main_thread()
    return is_main and signal.getsignal(signal.SIGINT) is signal.default_int_handler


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
        self._task: asyncio.Task[None] | None = None
        """The loop itself keeps no task alive."""

    def has_ended(self) -> bool:
        return has_ended(self._loop)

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
        try:
            self._task = self._start(self._waiter.in_turn(queue, partial(callback, self._client, *arguments)))
            self._task.add_done_callback(partial(self._ended, then))
        except (KeyboardInterrupt, SystemExit) as error:
            # As from a task that had waited its turn: first it stops the loop, and then `on_error` hears of it.
            self.later(partial(_raise, error))
            self.later(partial(then, error))
        return True

    def _start(self, coroutine: Coroutine[Any, Any, None]) -> asyncio.Task[None]:
        """At once where Python can, and not after the loop's next look at its sockets."""
        if sys.version_info >= (3, 12) and self._loop.get_task_factory() is None:
            return asyncio.Task(coroutine, loop=self._loop, eager_start=True)
        return self._loop.create_task(coroutine)

    def _ended(self, then: Callable[[BaseException | None], None], task: asyncio.Task[None]) -> None:
        then(self._waiter.give_up() if task.cancelled() else task.exception())
