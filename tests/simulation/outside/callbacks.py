"""Callbacks that run when the simulation says so, as if on a thread that may fall behind."""

from fixsdk.runtime.callbacks.callback_queue import InlineQueue


class SimulatedQueue(InlineQueue):
    is_held_up = False

    def __init__(self, recipient, life, wait):
        """`wait` lets the world go on until a condition is met."""
        super().__init__(recipient)
        self._life, self._wait, self._last = life, wait, None

    def deliver(self, count):
        for _ in range(count):
            self._life.check()
            if not self._calls:
                return
            try:
                self._calls.popleft()()
            except Exception as error:
                self._fail(error)

    def finish(self, last):
        self._last = last
        super().finish(last)

    def abandon(self):
        """For a dead process: only the call that frees the folder is made."""
        self._calls.clear()
        last, self._last = self._last, None
        if last:
            last()

    def drain(self):
        """As with a thread, nobody else can hurry it."""

    def wait_until(self, is_met, bell, timeout):
        return self._wait(is_met, timeout)
