"""Time that passes only when the simulation says so."""

from datetime import datetime

from fixsdk.clock import Clock


class SimulatedClock(Clock):
    def __init__(self, true):
        self.true, self.error, self._ticks = true, 0, 1000.0
        """The venue's time, and how far the client's wall clock is from it."""

    def now(self):
        return self.true + self.error

    def monotonic(self):
        return self._ticks

    def pause(self, seconds):
        self.true += seconds
        self._ticks += seconds

    def jump_to(self, moment):
        """Over idle hours. Intervals do not count them, so a connection lasts as if heartbeats had flowed."""
        self.true = max(self.true, moment)


class _LikeDatetime(type):
    def __instancecheck__(cls, value):
        return isinstance(value, datetime)


def datetime_on(clock):
    """Stands in for the class, with a `now` that reads this clock."""
    return _LikeDatetime("datetime", (), {"now": lambda zone: datetime.fromtimestamp(clock.now(), zone)})
