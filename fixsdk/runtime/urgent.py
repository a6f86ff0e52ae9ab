"""Cancels and the kill switch, which no moment is too bad for: not even a signal handler's, in the midst of a send."""

from collections import deque
from collections.abc import Callable
from functools import partial
from typing import TypeVar

from .callbacks.callback_queue import CallbackQueue
from .locking import Guard, is_inside_a_call, put_off

_T = TypeVar("_T")


class Urgent:
    def __init__(
        self, guard: Guard, queue: CallbackQueue, settle: Callable[[], None], report: Callable[[BaseException], None]
    ) -> None:
        self._guard, self._queue, self._settle, self._report = guard, queue, settle, report
        self._overdue: deque[Callable[[], object]] = deque()

    def run(self, action: Callable[[], _T]) -> _T | None:
        """Under the books lock. Where that could hang it runs later, and `on_error` gets what it raises."""
        if is_inside_a_call():
            self._leave_to(put_off, action)
            return None
        return self._guard.run_unless_stuck(action, instead=partial(self._leave_to, self._queue.call, action))

    def run_overdue(self) -> None:
        """Under the books lock: what has been left for later. No stop may overtake it."""
        while self._overdue:
            try:
                self._overdue.popleft()()
            except Exception as error:
                self._report(error)

    def _leave_to(self, later: Callable[[Callable[[], None]], None], action: Callable[[], object]) -> None:
        self._overdue.append(action)
        later(self._catch_up)

    def _catch_up(self) -> None:
        self._guard.run(self.run_overdue)
        self._settle()
