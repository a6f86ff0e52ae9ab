"""Waiting on an event loop: for an AsyncClient's calls, and for its coroutine callbacks."""

import asyncio
import threading
from collections.abc import Awaitable, Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import ContextVar
from functools import partial
from typing import Any, TypeVar

from ..errors import FixsdkError
from ..runtime.callbacks.callback_queue import POLL_SECONDS, CallbackQueue
from ..runtime.callbacks.steps import ApplicationGone
from ..runtime.callbacks.watchers import Watchers
from ..runtime.circles import is_waiting, waiting
from ..runtime.runtime import Runtime
from .waiting import Wait

_T = TypeVar("_T")
_callback_task: ContextVar[asyncio.Task[object] | None] = ContextVar("callback_task", default=None)


class Awaiting:
    """The Waiter of one AsyncClient. A wait holds no thread, so a cancelled one leaves nothing behind."""

    def __init__(self) -> None:
        self._loop: asyncio.AbstractEventLoop | None = None
        self._loop_thread = threading.main_thread()
        self._worker: ThreadPoolExecutor | None = None
        self._last_job: Future[Any] | None = None
        self._turn = asyncio.Lock()
        self.has_given_up = False
        """A callback was cancelled, or its loop has ended. None is run until the next start."""

    def open(self) -> None:
        loop = asyncio.get_running_loop()
        self._turn = self._turn if loop is self._loop else asyncio.Lock()
        self._loop, self._loop_thread = loop, threading.current_thread()
        self.has_given_up = False
        # One thread, so that messages go out in the order in which they were awaited.
        self._worker = self._worker or ThreadPoolExecutor(1, "fixsdk-send")

    async def close(self) -> None:
        worker, self._worker = self._worker, None
        if worker:
            last_job = asyncio.wrap_future(worker.submit(lambda: None))
            worker.shutdown(wait=False)
            await last_job
            worker.shutdown()

    def soon(self, function: Callable[[], object]) -> None:
        """Call it on the loop, from any thread."""
        # The loop may have closed already.
        with suppress(RuntimeError):
            if self._loop:
                self._loop.call_soon_threadsafe(function)

    def caller(self, with_its_tasks: bool = False) -> object:
        callback = _callback_task.get()
        return callback if with_its_tasks and callback and not callback.done() else asyncio.current_task()

    async def work(self, job: Callable[[], _T], surely: bool = False) -> _T:
        self._last_job = self._worker.submit(job) if self._worker else None
        done = asyncio.wrap_future(self._last_job) if self._last_job else _on_own_thread(job, "fixsdk-send")
        try:
            return await (asyncio.shield(done) if surely else done)
        except asyncio.CancelledError:
            await asyncio.wait([done])
            raise

    async def work_here(self, job: Callable[[], _T]) -> _T:
        if self._last_job and not self._last_job.done():
            return await self.work(job)
        self._last_job = None
        try:
            return job()
        finally:
            # A task that sends in a loop must not keep the others out.
            await asyncio.sleep(0)

    async def work_aside(self, job: Callable[[], _T]) -> _T:
        return await _on_own_thread(job, "fixsdk-start")

    async def until(self, runtime: Runtime, watchers: Watchers, wait: Wait) -> bool:
        changed, loop = asyncio.Event(), asyncio.get_running_loop()
        deadline = float("inf") if wait.timeout is None else loop.time() + float(wait.timeout)

        def ring() -> None:
            with suppress(RuntimeError):
                loop.call_soon_threadsafe(changed.set)

        with watchers.watching(wait.order, ring):
            runtime.callbacks.drain()
            while not wait.is_met():
                if (left := deadline - loop.time()) <= 0:
                    return False
                # Thousands of tasks may each await an order, so those must not poll.
                with suppress(TimeoutError):
                    async with asyncio.timeout(min(left, 3600 if wait.order else POLL_SECONDS)):
                        await changed.wait()
                changed.clear()
        return True

    async def pause(self, runtime: Runtime, seconds: float) -> None:
        await asyncio.sleep(seconds)

    async def settle(self, runtime: Runtime) -> None:
        queue, caller, failure = runtime.callbacks, self.caller(with_its_tasks=True), None
        # In memory the coroutines take turns, so one of them cannot wait for the rest.
        while queue.unfinished and not is_waiting(self, caller):
            with waiting(caller, self):
                await asyncio.wait([done := asyncio.wrap_future(first := queue.unfinished[0])])
            error = None if done.cancelled() else done.exception()
            if queue.unfinished and queue.unfinished[0] is first:
                queue.unfinished.popleft()
                # Only the one that fails the call, or an `on_error` that raises would never end.
                if not failure and (failure := error):
                    runtime.report(failure)
                    await self.work(queue.drain)
        if failure:
            raise failure

    def run_callback(self, queue: CallbackQueue, callback: Callable[[], Awaitable[object]]) -> None:
        """Called from the queue, which goes on once the coroutine has ended."""
        if (loop := self._loop) is None or loop.is_closed() or self.has_given_up:
            raise ApplicationGone
        try:
            with waiting(queue, self._loop_thread):
                done = asyncio.run_coroutine_threadsafe(self.in_turn(queue, callback), loop)
                queue.see_through(done, partial(has_ended, loop))
        except ApplicationGone:
            self.has_given_up = True
            raise

    async def in_turn(self, queue: object, callback: Callable[[], Awaitable[object]]) -> None:
        # The turn outlasts a restart, so the callback that has it holds up the queue of every run.
        with waiting(queue, self):
            async with self._turn:
                _callback_task.set(task := asyncio.current_task())
                try:
                    with waiting(self, task):
                        await callback()
                except asyncio.CancelledError as error:
                    if task and task.cancelling():
                        raise
                    raise FixsdkError("a callback awaited something that was cancelled") from error


def _on_own_thread(job: Callable[[], _T], name: str) -> asyncio.Future[_T]:
    """Not on the loop's executor, which the application may have used up."""
    thread = ThreadPoolExecutor(1, name)
    done = asyncio.wrap_future(thread.submit(job))
    thread.shutdown(wait=False)
    return done


def has_ended(loop: asyncio.AbstractEventLoop) -> bool:
    return loop.is_closed() or not (loop.is_running() or threading.main_thread().is_alive())
