"""Limits on how many messages go out in a second, in a longer window and in a day. No I/O."""

from collections import Counter, deque

from ...settings.settings import Settings
from ...transport.errors import Throttled


class _Window:
    """It slides, which keeps us within the limit wherever the venue draws its own."""

    def __init__(self, count: int, seconds: float, wording: str) -> None:
        self.times: deque[float] = deque(maxlen=count)
        self._seconds, self._wording = seconds, wording

    def check(self, now: float) -> None:
        times = self.times
        if times and len(times) == times.maxlen and now < times[0] + self._seconds:
            raise Throttled(f"{len(times)} messages have gone out in {self._wording}", times[0] + self._seconds - now)


class Throttle:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        count, seconds = settings.max_per_window or (0, 0)
        self._second = _Window(int(settings.max_per_second or 0), 1, "this second (max_per_second)")
        self._window = _Window(count, float(seconds), f"{seconds} seconds (max_per_window)")
        has_daily_limit = settings.max_per_day is not None or settings.max_per_day_by_type
        self.is_on = bool(settings.max_per_second or count or has_daily_limit)

    def check(self, msg_type: str, sent_today: Counter[str], now: float) -> None:
        """Raises Throttled if one more message would be too many."""
        settings = self._settings
        if settings.max_per_day is not None and sent_today.total() >= settings.max_per_day:
            raise Throttled(f"today's limit of {settings.max_per_day} messages (max_per_day) is used up")
        limit = settings.max_per_day_by_type.get(msg_type)
        if limit is not None and sent_today[msg_type] >= limit:
            raise Throttled(f"today's limit of {limit} messages of type {msg_type} is used up")
        self._window.check(now)
        self._second.check(now)

    def sent(self, now: float, is_cancel: bool) -> None:
        self._window.times.append(now)
        if not is_cancel:
            self._second.times.append(now)


def seconds_to_wait(limit: Throttled, wait: bool | None, settings: Settings) -> float | None:
    """How long a sender pauses before it tries again; None if it gives up."""
    return limit.retry_after if (settings.wait_when_throttled if wait is None else wait) else None
