"""Hands records and events to the application in order, one at a time."""

import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from queue import SimpleQueue
from typing import Protocol

from attrs import define

from ..journal.records import Record

Call = Callable[[], object]
Reader = Callable[[int, int], Iterator[Record]]


@define
class _Spill:
    """A stretch of the journal that waits on disk instead of in memory."""

    start: int
    end: int


class Dispatcher(Protocol):
    @property
    def in_callback(self) -> bool: ...
    @property
    def backlog(self) -> int: ...
    def start(self, after: "Dispatcher | None") -> None:
        """`after` is that of an earlier run, from whose callback this one is started. Nothing runs until it ends."""

    def put(self, record: Record) -> None: ...
    def put_all(self, records: list[Record]) -> None:
        """They follow one another in the journal."""

    def put_range(self, start: int, end: int) -> None: ...
    def call(self, function: Call) -> None: ...
    def finish(self, last: Call) -> None:
        """Deliver what is left, then call `last`. Waits for that, unless it is a callback that asks."""

    def join(self) -> None: ...
    def drain(self) -> None: ...


class ThreadDispatcher:
    """Runs on its own thread, so that a slow callback never holds up the connection."""

    def __init__(self, deliver: Callable[[Record], None], read: Reader, limit: int, fail: Callable[..., None]) -> None:
        self._deliver, self._read, self._limit, self._fail = deliver, read, limit, fail
        self._queue: SimpleQueue[Record | _Spill | Call | None] = SimpleQueue()
        self._spill: _Spill | None = None
        self._after: Dispatcher | None = None
        self._lock = threading.Lock()
        self._thread = threading.Thread(target=self._run, name="fixsdk-callbacks", daemon=True)

    def start(self, after: Dispatcher | None) -> None:
        self._after = after
        self._thread.start()

    @property
    def in_callback(self) -> bool:
        after = self._after
        return threading.current_thread() is self._thread or (after is not None and after.in_callback)

    @property
    def backlog(self) -> int:
        return self._queue.qsize()

    def put(self, record: Record) -> None:
        if self._spill is None and self._queue.qsize() < self._limit:
            self._queue.put(record)
        else:
            self.put_range(record.start, record.end)

    def put_all(self, records: list[Record]) -> None:
        room = 0 if self._spill else max(self._limit - self._queue.qsize(), 0)
        for record in records[:room]:
            self._queue.put(record)
        if room < len(records):
            self.put_range(records[room].start, records[-1].end)

    def put_range(self, start: int, end: int) -> None:
        with self._lock:
            if self._spill is None:
                self._spill = _Spill(start, end)
                self._queue.put(self._spill)
            self._spill.end = end

    def call(self, function: Call) -> None:
        with self._lock:
            self._spill = None
            self._queue.put(function)

    def finish(self, last: Call) -> None:
        self.call(last)
        self._queue.put(None)
        self.join()

    def join(self) -> None:
        if not self.in_callback and self._thread.is_alive():
            self._thread.join()

    def drain(self) -> None:
        """Only a dispatcher without a thread needs to be told when to run."""

    def _run(self) -> None:
        deliver = self._deliver
        if self._after:
            self._after.join()
            self._after = None
        while (item := self._queue.get()) is not None:
            try:
                if type(item) is Record:
                    deliver(item)
                elif isinstance(item, _Spill):
                    self._read_back(item)
                elif callable(item):
                    item()
            except Exception as error:
                self._fail(error)

    def _read_back(self, spill: _Spill) -> None:
        while True:
            with self._lock:
                start, spill.start = spill.start, spill.end
                if start == spill.start:
                    self._spill = None if self._spill is spill else self._spill
                    return
            for record in self._read(start, spill.start):
                self._deliver(record)


class InlineDispatcher:
    """Runs in the caller's thread when drained, and lets a callback's exception out."""

    def __init__(self, deliver: Callable[[Record], None], read: Reader) -> None:
        self._deliver, self._read = deliver, read
        self._calls: deque[Call] = deque()
        self._running = threading.Lock()
        self._runner: int | None = None

    def start(self, after: Dispatcher | None) -> None:
        """There is no thread to start."""

    @property
    def in_callback(self) -> bool:
        return self._runner == threading.get_ident()

    @property
    def backlog(self) -> int:
        return len(self._calls)

    def put(self, record: Record) -> None:
        self.call(lambda: self._deliver(record))

    def put_all(self, records: Iterable[Record]) -> None:
        for record in records:
            self.put(record)

    def put_range(self, start: int, end: int) -> None:
        self.put_all(self._read(start, end))

    def call(self, function: Call) -> None:
        self._calls.append(function)

    def finish(self, last: Call) -> None:
        self.call(last)
        self.join()

    def join(self) -> None:
        self.drain()

    def drain(self) -> None:
        if self.in_callback:
            return
        with self._running:
            self._runner = threading.get_ident()
            try:
                while self._calls:
                    self._calls.popleft()()
            finally:
                self._runner = None
