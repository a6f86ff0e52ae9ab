"""Records and calls on their way to the application, which gets them in order and one at a time."""

import threading
import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import suppress
from functools import partial
from queue import Empty, SimpleQueue

from attrs import define

from ...journal.records import Record
from ...naming import session_name
from ...transport.relief import Relief
from ..circles import is_waiting, waiting
from .shared_line import SharedLine
from .steps import ApplicationGone, Recipient, Steps

Call = Callable[[], object]
POLL_SECONDS = 0.02
"""How often a wait looks at what does not announce itself."""


class CallbackQueue(ABC):
    def __init__(self, recipient: Recipient) -> None:
        self._steps_of, self._run_steps = recipient.steps_of, recipient.run
        self._fail, self._read_back = recipient.fail, recipient.read_back
        self.unfinished: deque[Future[None]] = deque()
        """Coroutine callbacks that it could not wait for. The next call of the AsyncClient awaits them."""

    @property
    @abstractmethod
    def backlog(self) -> int: ...

    @property
    @abstractmethod
    def is_held_up(self) -> bool:
        """Whether nothing can be delivered before the callback that is starting the client returns."""

    @abstractmethod
    def start(self, after: "CallbackQueue | None") -> None:
        """`after` is the queue of the run before, from whose callback this one is started."""

    @abstractmethod
    def put(self, records: list[Record]) -> None:
        """They follow one another in the journal."""

    @abstractmethod
    def put_range(self, start: int, end: int) -> None: ...

    @abstractmethod
    def call(self, function: Call) -> None: ...

    @abstractmethod
    def put_steps(self, steps: Steps) -> None:
        """Those of a message that is in no journal."""

    @abstractmethod
    def finish(self, last: Call) -> None:
        """Call `last` after all that is queued, and nothing after that."""

    @abstractmethod
    def drain(self) -> None:
        """Deliver what waits, unless a thread sees to that."""

    @abstractmethod
    def join(self) -> None:
        """After `finish`: wait until no thread is left."""

    @abstractmethod
    def wait_until(self, is_met: Callable[[], bool], bell: SimpleQueue[None], timeout: float | None) -> bool:
        """Block while callbacks run. `bell` rings when the answer may have changed. False after `timeout`."""

    @abstractmethod
    def see_through(self, coroutine: Future[None], is_abandoned: Callable[[], bool]) -> None:
        """A callback goes on in a coroutine, on an event loop. Raises what that raises, or ApplicationGone."""


@define
class _Spill:
    """A stretch of the journal that waits on disk instead of in memory."""

    start: int
    end: int


class ThreadQueue(CallbackQueue):
    """Has a thread of its own, so that a slow callback never holds up the connection."""

    def __init__(self, recipient: Recipient, limit: int, name: str) -> None:
        super().__init__(recipient)
        self._limit, self._name = limit, name
        self._queue: SimpleQueue[Record | _Spill | Steps | Call | None] | SharedLine
        self._queue = SharedLine(self, recipient, recipient.loop) if recipient.loop else SimpleQueue()
        # One that belongs to no link never lets anybody listen.
        self._relief = Relief() if recipient.loop or not recipient.relief else recipient.relief
        self._interrupt = self._relief.interrupt
        self._spill: _Spill | None = None
        self._after: CallbackQueue | None = None
        self._lock = threading.RLock()
        self._thread = threading.Thread(target=self._run, name="fixsdk-callbacks", daemon=True)

    @property
    def backlog(self) -> int:
        return self._queue.qsize()

    @property
    def is_held_up(self) -> bool:
        return self._after is not None

    def start(self, after: CallbackQueue | None) -> None:
        self._after, self._relief.is_offered = after, True
        self._thread.start()

    def put(self, records: list[Record]) -> None:
        room = 0 if self._spill else max(self._limit - self._queue.qsize(), 0)
        for record in records[:room]:
            self._queue.put(record)
        if room < len(records):
            self.put_range(records[room].start, records[-1].end)
        self._interrupt()

    def put_range(self, start: int, end: int) -> None:
        with self._lock:
            if self._spill is None:
                self._spill = _Spill(start, end)
                self._queue.put(self._spill)
            self._spill.end = end
        self._interrupt()

    def call(self, function: Call | Steps) -> None:
        with self._lock:
            # Records that come after the call must not be read back before it.
            self._spill = None
            self._queue.put(function)
        self._interrupt()

    def put_steps(self, steps: Steps) -> None:
        self.call(steps)

    def finish(self, last: Call) -> None:
        self.call(last)
        self._queue.put(None)
        self._interrupt()

    def drain(self) -> None:
        pass

    def join(self) -> None:
        if self._thread.is_alive():
            self._thread.join()

    def wait_until(self, is_met: Callable[[], bool], bell: SimpleQueue[None], timeout: float | None) -> bool:
        deadline = float("inf") if timeout is None else time.monotonic() + float(timeout)
        while not is_met():
            if (left := deadline - time.monotonic()) <= 0:
                return False
            with suppress(Empty):
                bell.get(timeout=min(left, POLL_SECONDS))
        return True

    def see_through(self, coroutine: Future[None], is_abandoned: Callable[[], bool]) -> None:
        while not coroutine.done():
            try:
                coroutine.exception(POLL_SECONDS)
            except (TimeoutError, CancelledError):
                if is_abandoned() and not coroutine.done():
                    raise ApplicationGone from None
        if coroutine.cancelled():
            raise ApplicationGone
        coroutine.result()

    def _run(self) -> None:
        session_name.set(self._name)
        with waiting(self, self._thread):
            if self._after:
                with waiting(self, self._after):
                    self._after.join()
                self._after = None
            while (item := self._next()) is not None:
                try:
                    if type(item) is Record:
                        self._run_steps(self._steps_of(item))
                    elif isinstance(item, _Spill):
                        self._deliver_from_disk(item)
                    elif callable(item):
                        item()
                    elif isinstance(item, Iterator):
                        self._run_steps(item)
                except Exception as error:
                    self._fail(error)

    def _next(self) -> Record | _Spill | Steps | Call | None:
        if self._queue.empty():
            self._relief.listen(self._thread, self._queue.empty)
        return self._queue.get()

    def _deliver_from_disk(self, spill: _Spill) -> None:
        while True:
            with self._lock:
                start, spill.start = spill.start, spill.end
                if start == spill.start:
                    self._spill = None if self._spill is spill else self._spill
                    return
            for record in self._read_back(start, spill.start):
                self._run_steps(self._steps_of(record))


class InlineQueue(CallbackQueue):
    """Has no thread. Callbacks run in whichever one drains it, and so nothing can happen while a caller waits."""

    def __init__(self, recipient: Recipient) -> None:
        super().__init__(recipient)
        self._calls: deque[Call] = deque()
        self._draining = threading.RLock()

    @property
    def backlog(self) -> int:
        return len(self._calls)

    @property
    def is_held_up(self) -> bool:
        return is_waiting(self, threading.current_thread())

    def start(self, after: CallbackQueue | None) -> None:
        pass

    def put(self, records: Iterable[Record]) -> None:
        for record in records:
            self.put_steps(self._steps_of(record))

    def put_steps(self, steps: Steps) -> None:
        self.call(partial(self._run_steps, steps))

    def put_range(self, start: int, end: int) -> None:
        self.put(self._read_back(start, end))

    def call(self, function: Call) -> None:
        self._calls.append(function)

    def finish(self, last: Call) -> None:
        self.call(last)

    def drain(self) -> None:
        with waiting(thread := threading.current_thread(), self):
            if self.is_held_up:
                return
            with self._draining, waiting(self, thread):
                while self._calls:
                    self._calls.popleft()()
        # A signal handler that came just now has left its calls to us.
        if self._calls:
            self.drain()

    def join(self) -> None:
        self.drain()

    def wait_until(self, is_met: Callable[[], bool], bell: SimpleQueue[None], timeout: float | None) -> bool:
        self.drain()
        return is_met()

    def see_through(self, coroutine: Future[None], is_abandoned: Callable[[], bool]) -> None:
        # This may be the loop's own thread, or one that the coroutine is about to need.
        self.unfinished.append(coroutine)
