"""The locks of a running client, in the order in which a thread may take them.

1. The start lock, which `start` and `stop` take so that they do not cross (`session/core.py`).
2. The books lock, over the orders, the limits and a whole send. It is the `Runtime`'s. Clients that share a
   `RiskLimits` share this lock, so that two of them cannot both take the last room.
3. `Link.sending`, from taking a sequence number to writing its message.
4. The journal's own lock, from writing a record to queueing it.
5. The locks inside a channel, a queue or the archive. No other lock is taken under one of these.

Nothing waits for a thread, and no callback runs, under any of them. The turns of `transport/relief.py` and
`callbacks/shared_line.py` come before them all. A thread that cannot have one at once does without.

A signal handler may run between any two instructions of the main thread, whatever that holds. So each thread notes
when it is inside a call. What is asked of a client there is put off until that call returns.
"""

import inspect
import threading
from collections.abc import Callable
from functools import partial
from types import FrameType
from typing import Any, TypeVar, TypeVarTuple

_T = TypeVar("_T")
_Ts = TypeVarTuple("_Ts")
_HANDLERS_PATIENCE = 1.0


class _Calls(threading.local):
    holding: tuple[object, ...] = ()
    """The lock of each call that this thread is inside."""
    put_off: tuple[Callable[[], object], ...] = ()


_calls = _Calls()


class Guard:
    """A lock that knows which thread is inside it."""

    def __init__(self, lock: "threading.RLock | None" = None) -> None:
        self._lock = lock or threading.RLock()

    def run(self, function: Callable[[*_Ts], _T], *arguments: *_Ts) -> _T:
        # Not a context manager, because Ctrl-C could strike inside one and leave the lock held.
        before = _calls.holding
        try:
            _calls.holding = (*before, self._lock)
            with self._lock:
                return function(*arguments)
        finally:
            _calls.holding = before
            if _calls.put_off and not before:
                _catch_up()

    def run_unless_stuck(self, action: Callable[[], _T], instead: Callable[[], object]) -> _T | None:
        """The same from outside any call. A signal handler that cannot get the lock in good time calls `instead`."""
        return uninterrupted(partial(self._run_unless_stuck, action, instead))

    def _run_unless_stuck(self, action: Callable[[], _T], instead: Callable[[], object]) -> _T | None:
        try:
            while not self._lock.acquire(timeout=_HANDLERS_PATIENCE):
                if is_in_signal_handler():
                    instead()
                    return None
            return self.run(action)
        finally:
            # After Ctrl-C, only the lock itself knows whether we had got it.
            try:  # noqa: SIM105
                self._lock.release()
            except RuntimeError:
                pass

    def is_free(self) -> bool:
        try:
            return self._lock.acquire(blocking=False)
        finally:
            # As above.
            try:  # noqa: SIM105
                self._lock.release()
            except RuntimeError:
                pass

    @property
    def is_held_here(self) -> bool:
        return self._lock in _calls.holding


def uninterrupted(action: Callable[[], _T]) -> _T:
    """Counts as a call, though it keeps no other thread out."""
    return Guard().run(action)


def is_inside_a_call() -> bool:
    """Whether this is a signal handler, or a hook such as `make_id`, in the midst of a call of some client."""
    return bool(_calls.holding)


def put_off(action: Callable[[], object]) -> None:
    """Until the call that this thread is inside returns."""
    _calls.put_off += (action,)


def _catch_up() -> None:
    actions, _calls.put_off = _calls.put_off, ()
    for action in actions:
        action()


def is_in_signal_handler() -> bool:
    """If so, the interrupted code may hold any lock at all, such as logging's, and no wait can be sure to end."""
    frame = inspect.currentframe() if threading.current_thread() is threading.main_thread() else None
    while frame and frame.f_back:
        # Python gives a handler the frame that it has interrupted, which is also its caller.
        if any(argument is frame.f_back for argument in _arguments(frame)):
            return True
        frame = frame.f_back
    return False


def _arguments(frame: FrameType) -> list[Any]:
    names, rest, _, values = inspect.getargvalues(frame)
    more = values.get(rest or "")
    return [*map(values.get, names), *(more if type(more) is tuple else ())]
