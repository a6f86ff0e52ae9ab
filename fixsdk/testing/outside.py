"""What the test kit gives a client in place of the system's clock and threads."""

import threading
from collections import deque
from collections.abc import Callable, Sequence
from datetime import datetime

from ..adapter.inquiry import Inquiry
from ..adapter.venue import Venue
from ..clock import Clock
from ..runtime.callbacks.callback_queue import CallbackQueue
from ..runtime.callbacks.steps import Recipient
from ..runtime.circles import is_waiting
from ..runtime.outside import InMemory
from ..wire.message import Message


class SimulatorsDate(Clock):
    """The simulator's date and time. Intervals are real, as they must be over TCP."""

    def __init__(self, now: Callable[[], datetime]) -> None:
        self._now = now

    def now(self) -> float:
        return self._now().timestamp()


class SimulatorsClock(SimulatorsDate):
    """In memory, all time is the simulator's."""

    def __init__(self, now: Callable[[], datetime], advance: Callable[[float], None]) -> None:
        super().__init__(now)
        self._advance = advance

    def monotonic(self) -> float:
        return self.now()

    def pause(self, seconds: float) -> None:
        # A microsecond more, since that is as fine as the simulator's clock goes.
        self._advance(seconds + 1e-6)


class Surroundings(InMemory):
    """Shared by a simulator's clients in memory, since what one of them sends may be news to all."""

    def __init__(
        self, clock: Clock, failures: list[BaseException], look_up: Callable[[Inquiry], Sequence[Message] | None]
    ) -> None:
        super().__init__(clock, self._deliver_all, failures.append)
        self._failures, self._look_up = failures, look_up
        self._queues: list[CallbackQueue] = []
        self.when_idle: deque[Callable[[], None]] = deque()
        """To be called once nothing waits to be delivered."""

    def callback_queue(self, recipient: Recipient, max_backlog: int, name: str) -> CallbackQueue:
        self._queues.append(queue := super().callback_queue(recipient, max_backlog, name))
        return queue

    def look_up(self, venue: Venue, inquiry: Inquiry) -> Sequence[Message] | None:
        return self._look_up(inquiry)

    def _deliver_all(self) -> None:
        thread = threading.current_thread()
        while True:
            if waiting := [queue for queue in self._queues if queue.backlog and not is_waiting(queue, thread)]:
                waiting[0].drain()
            elif self.when_idle:
                self.when_idle.popleft()()
            else:
                break
        if self._failures and not any(is_waiting(queue, thread) for queue in self._queues):
            raise self._failures.pop(0)
