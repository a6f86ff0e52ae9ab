"""The two ways of waiting that tell a Client from an AsyncClient, and the first of them.

The logic that they share is written once, as coroutines that are given a Waiter. `Blocking` never suspends, so `finish`
can run such a coroutine to its end with no event loop.
"""

import threading
from collections.abc import Callable, Coroutine
from functools import partial
from queue import SimpleQueue
from typing import Any, NamedTuple, Protocol, TypeVar, cast

from ..orders import Order
from ..runtime.callbacks.watchers import Watchers
from ..runtime.runtime import Runtime

_T = TypeVar("_T")


class Wait(NamedTuple):
    is_met: Callable[[], bool]
    timeout: float | None = None
    order: Order | None = None
    """Whose changes may meet it. Without one, anything may."""


class Waiter(Protocol):
    def caller(self, with_its_tasks: bool = False) -> object:
        """The thread or task that would wait. `with_its_tasks`, a task that a callback has made counts as that."""

    async def work(self, job: Callable[[], _T], surely: bool = False) -> _T:
        """Run a job that may wait for a lock or the disk, after those before it. `surely` is even if cancelled."""

    async def work_here(self, job: Callable[[], _T]) -> _T:
        """The same for a job that will not wait."""

    async def work_aside(self, job: Callable[[], _T]) -> _T:
        """Run a job that blocks until the client logs on or stops, without holding up the others."""

    async def until(self, runtime: Runtime, watchers: Watchers, wait: Wait) -> bool:
        """False after the timeout."""

    async def pause(self, runtime: Runtime, seconds: float) -> None: ...

    async def settle(self, runtime: Runtime) -> None:
        """In memory, deliver what is due, and raise what a callback has raised."""


class Blocking:
    def caller(self, with_its_tasks: bool = False) -> object:
        return threading.current_thread()

    async def work(self, job: Callable[[], _T], surely: bool = False) -> _T:
        return job()

    async def work_aside(self, job: Callable[[], _T]) -> _T:
        return job()

    work_here = work_aside

    async def until(self, runtime: Runtime, watchers: Watchers, wait: Wait) -> bool:
        # Not an Event, whose lock the code that a signal handler has interrupted may hold.
        bell: SimpleQueue[None] = SimpleQueue()
        with watchers.watching(wait.order, partial(bell.put, None)):
            return runtime.callbacks.wait_until(wait.is_met, bell, wait.timeout)

    async def pause(self, runtime: Runtime, seconds: float) -> None:
        runtime.clock.pause(seconds)

    async def settle(self, runtime: Runtime) -> None:
        runtime.outside.settle()


BLOCKING = Blocking()


def finish(coroutine: Coroutine[Any, Any, _T]) -> _T:
    """The result of a coroutine that waits only through `BLOCKING`."""
    try:
        coroutine.send(None)
    except StopIteration as end:
        return cast(_T, end.value)
    raise RuntimeError("a blocking call has suspended")
