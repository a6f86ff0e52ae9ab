"""Fresh ids for orders, cancels and replaces, in a form that the venue's dictionary takes."""

import threading
import time
import uuid
from collections.abc import Callable, Iterable

from ...errors import FixsdkError
from ...wire.layout import Spec

_DIGITS = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"
_USUAL_LENGTH = {36: 14, 10: 18}
"""By base. Eighteen decimal digits still fit a signed 64-bit number."""
_MILLISECONDS = 4 * 10**12
"""The clock stays below this for the rest of the century."""
_UUID_LENGTH = 36
_ATTEMPTS = 100_000

# Shared by all clients, since a venue may want ids unique across the sessions of one account.
_last: dict[tuple[int, int], int] = {}
_lock = threading.Lock()


class Ids:
    """An id is the time in milliseconds, with a counter in whatever room is left, so ids rise across restarts."""

    def __init__(self, specs: Iterable[Spec], make: Callable[[], str] | None) -> None:
        """`specs` are the fields that an id must fit."""
        specs = list(specs)
        self._base = 10 if any(spec.kind == "int" for spec in specs) else 36
        self._shortest = max((spec.min_length or 0 for spec in specs), default=0)
        limits = [limit for spec in specs for limit in (spec.max_length, spec.width, spec.digits) if limit]
        self._longest = min(limits, default=_UUID_LENGTH + self._shortest)
        self._length = min(max(_USUAL_LENGTH[self._base], self._shortest), self._longest)
        self._lowest = self._base ** (self._shortest - 1) if self._base == 10 and self._shortest else 1
        self._lowest = int(max([self._lowest, *(spec.min for spec in specs if spec.min)]))
        self._end = int(min([self._base**self._length, *(spec.max + 1 for spec in specs if spec.max)]))
        self._make, self._room = make, 1
        while self._room * self._base * _MILLISECONDS <= min(self._end, self._base ** _USUAL_LENGTH[self._base]):
            self._room *= self._base

    def fresh(self, is_used: Callable[[str], bool]) -> str:
        if self._make:
            if not (isinstance(id := self._make(), str) and id):
                raise FixsdkError(f"make_id must return text that is not empty, not {id!r}")
            return id
        for _ in range(_ATTEMPTS):
            if not is_used(id := self._next()):
                return id
        raise FixsdkError(f"no unused id of {self._length} characters was found; give Settings a make_id")

    def _next(self) -> str:
        base, room = self._base, self._room
        if base == 36 and _USUAL_LENGTH[base] < self._shortest <= _UUID_LENGTH <= self._longest:
            return str(uuid.uuid4())
        with _lock:
            number = _last[base, room] = max(_last.get((base, room), 0) + 1, time.time_ns() // 1_000_000 * room)
        # A field that is too short for the time gets its last digits.
        if not self._lowest <= number < self._end:
            number = self._lowest + number % (self._end - self._lowest)
        id = ""
        while number:
            number, digit = divmod(number, base)
            id = _DIGITS[digit] + id
        return id.rjust(self._shortest, "0")
