"""Snapshots and increments on their way to the application. They bypass the journal, so their backlog has a limit."""

import threading
from collections.abc import Callable

from ...transport.errors import MarketDataGap
from .callback_queue import CallbackQueue
from .steps import Steps

MAX_WAITING_BYTES = 64 << 20


class MarketDataQueue:
    def __init__(
        self,
        queue: CallbackQueue,
        limit: int,
        steps_of: Callable[[bytes], Steps],
        tell: Callable[[MarketDataGap], None],
    ) -> None:
        self._queue, self._limit, self._steps_of, self._tell = queue, limit, steps_of, tell
        self._lock = threading.Lock()
        self._bytes = self._dropped = 0

    def put(self, raw: bytes) -> None:
        with self._lock:
            # Dropping goes on until the application has heard of it, so that one error stands for one gap.
            if self._dropped or self._queue.backlog >= self._limit or self._bytes > MAX_WAITING_BYTES:
                self._dropped += 1
                if self._dropped == 1:
                    self._queue.call(self._end_gap)
            else:
                self._bytes += len(raw)
                self._queue.put_steps(self._take(raw))

    def _take(self, raw: bytes) -> Steps:
        with self._lock:
            self._bytes -= len(raw)
        yield from self._steps_of(raw)

    def _end_gap(self) -> None:
        with self._lock:
            dropped, self._dropped = self._dropped, 0
        self._tell(MarketDataGap(dropped))
