"""A callback thread with nothing to deliver reads the socket itself, since waking it takes as long as a whole fill.

The socket is never left unwatched. The link's thread stands by, and what comes during a callback wakes it at once. Only
the holder of `_turn` takes a step of the connection, and the link's thread lets go of that only inside `stand_by`.
"""

import threading
from collections.abc import Callable
from typing import NamedTuple

from .waiting import Watch


class Duty(NamedTuple):
    """On one connection."""

    watch: Watch
    step: Callable[[], None]
    """Waits a moment at most, and deals with what has come."""
    is_quiet: Callable[[], bool]
    """Whether it is logged on, with nothing to do but wait for the venue."""


class Relief:
    _duty: Duty

    def __init__(self) -> None:
        self.is_offered = False
        """Whether there is a thread that would listen."""
        self.listener: threading.Thread | None = None
        self._failure: BaseException | None = None
        self._turn = threading.Lock()
        self._turn.acquire()

    def stand_by(self, duty: Duty, timeout: float) -> None:
        """On the link's thread: until something may need it, and nobody listens. Raises what a listener's step has."""
        self._duty = duty
        self._turn.release()
        try:
            duty.watch.wait(timeout)
            while not self._turn.acquire(blocking=False):
                duty.watch.wait(timeout)
        except BaseException:
            self._turn.acquire()
            raise
        failure, self._failure = self._failure, None
        if failure:
            raise failure

    def listen(self, thread: threading.Thread, is_idle: Callable[[], bool]) -> None:
        """On that thread: take the link's steps for as long as it is idle. Returns at once if the link is busy."""
        if not self._turn.acquire(blocking=False):
            return
        watch, step, is_quiet = self._duty
        self.listener = thread
        try:
            watch.pause()
            try:
                while not self._failure and is_idle() and is_quiet():
                    step()
            finally:
                watch.resume()
        except BaseException as error:
            self._failure = error
        finally:
            self.listener = None
            if self._failure or not is_quiet():
                watch.wake()
            self._turn.release()

    def interrupt(self) -> None:
        """After making `is_idle` false, from any thread."""
        if (listener := self.listener) and listener.ident != threading.get_ident():
            self._duty.watch.wake()
