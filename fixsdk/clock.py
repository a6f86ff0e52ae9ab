"""The time, as a running client reads it."""

import time


class Clock:
    """The system's. A test passes one of its own."""

    def now(self) -> float:
        """The time, in seconds since 1970."""
        return time.time()

    def monotonic(self) -> float:
        """Seconds on a clock that is never set. Every interval is measured on this."""
        return time.monotonic()

    def pause(self, seconds: float) -> None:
        """Wait, as a throttled sender does."""
        time.sleep(seconds)
