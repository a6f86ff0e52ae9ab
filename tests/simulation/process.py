"""One run of the program that holds the client, from its start to its exit or death."""

from contextlib import suppress

from fixsdk import Client
from fixsdk.runtime.outside import Outside
from fixsdk.venues.binance.looking_up import look_up
from fixsdk.venues.binance.rest import Allowance, Rest

from .failure import require
from .outside.callbacks import SimulatedQueue
from .outside.disk import SimulatedDisk
from .outside.life import Crash, Life
from .outside.network import SimulatedNetwork

_LONGEST_WAIT = 120


class Process(Outside):
    def __init__(self, venue, application, settings, clock, hardware, connect, tick, fetch=None):
        """`tick` moves the whole world on a little, this process included."""
        self.life, self._tick, self._is_being_buried = Life(), tick, False
        super().__init__(clock, SimulatedNetwork(self.life, connect), SimulatedDisk(hardware, self.life))
        self.client = Client(venue, application, settings, outside=self)
        self.queue, self.failures, self._fetch = None, [], fetch

    def look_up(self, venue, inquiry):
        return look_up(Rest(self._fetch, lambda _: b"signed", inquiry, Allowance()), inquiry)

    def callback_queue(self, recipient, max_backlog, name):
        self.queue = SimulatedQueue(recipient, self.life, self._wait)
        return self.queue

    def callback_failed(self, error):
        if not self.life.is_over:
            self.failures.append(error)

    def step(self, callbacks):
        with suppress(Crash):
            self.life.check()
            self.network.step()
            self.queue.deliver(callbacks)
        if self.failures:
            raise self.failures.pop(0)

    def _wait(self, is_met, timeout):
        if self._is_being_buried:
            # The link unwinds at its next use of the disk or the socket.
            for step in (self.network.step, self.network.step, self.queue.abandon):
                with suppress(Crash):
                    step()
            return is_met()
        began = self.clock.monotonic()
        while not (self.life.check() or is_met()):
            waited = self.clock.monotonic() - began
            if timeout is not None and waited > timeout:
                return False
            require(waited < _LONGEST_WAIT, "a call hangs")
            self._tick()
        return True

    def bury(self):
        """Free what the system would: the folder's lock, the files, the engine and the session's name."""
        self.life.is_over = self._is_being_buried = True
        # A stop that is cut short by the dead disk goes on from there the next time.
        for _ in range(2):
            with suppress(Crash):
                self.client.stop()
        self.disk.close_all()
