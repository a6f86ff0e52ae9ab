"""When a FIX session sends a Heartbeat, tests a silent venue, and gives it up. No I/O.

The intervals are QuickFIX's. It measures them on the wall clock, so they are kept here, on the monotonic one.
"""

from enum import Enum, auto
from math import inf

_TEST_AFTER, _GIVE_UP_AFTER = 1.2, 2.4
"""Of the venue's silence, in heartbeat intervals."""


class Due(Enum):
    HEARTBEAT = auto()
    TEST_REQUEST = auto()
    TIME_OUT = auto()


class Pulse:
    def __init__(self, interval: int) -> None:
        self.interval = interval
        self._tested_since: float | None = None
        """The start of the last silence that a Test Request has gone out for."""
        self._beat_at = -inf
        """Kept apart from `sent_at`, which stands still while the venue does not read."""

    def take_due(self, now: float, sent_at: float, heard_at: float) -> Due | None:
        """What to do now. It counts as done."""
        if now - heard_at >= _GIVE_UP_AFTER * self.interval:
            return Due.TIME_OUT
        if self._tested_since == heard_at:
            return None
        if now - heard_at >= _TEST_AFTER * self.interval:
            self._tested_since, self._beat_at = heard_at, now
            return Due.TEST_REQUEST
        if now - max(sent_at, self._beat_at) >= self.interval:
            self._beat_at = now
            return Due.HEARTBEAT
        return None
