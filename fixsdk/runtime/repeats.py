"""Tells a message that we have had from one that we have not, after the next number in was lowered by hand."""

import math
import re
from collections.abc import Callable
from contextlib import suppress
from hashlib import blake2b

from ..journal.run import Arrivals
from ..journal.store import Store
from ..transport.errors import WireError
from ..wire.scalars import parse_timestamp

_CHANGED_BY_A_RESEND = re.compile(rb"\x01(?:9|10|43|52|97|122|369)=[^\x01]*")
_FIRST_SENT = re.compile(rb"\x01122=([^\x01]+)")


class Repeats:
    """The number alone proves nothing: it may have been gap-filled, or the venue may have started its numbers again."""

    def __init__(self, store: Store, is_fix: bool, report: Callable[[BaseException], None]) -> None:
        self._store, self._is_fix, self._report = store, is_fix, report
        self._known_for: tuple[int, int] | None = None
        self._arrivals, self._had = Arrivals(()), set[bytes]()
        self._has_warned = False

    def is_repeat(self, seq: int, kept: bytes) -> bool:
        """`kept` is the message as the journal keeps it."""
        numbers = self._store.numbers
        if seq >= numbers.repeats_below or (self._is_fix and b"\x0143=Y\x01" not in kept):
            return False
        if self._known_for != (numbers.settled, numbers.repeats_below):
            self._arrivals, self._has_warned = self._store.arrivals_of_run(), False
            self._had = {_digest(each.number, each.payload) for each in self._arrivals.records if each.number >= seq}
            self._known_for = numbers.settled, numbers.repeats_below
        if seq < self._arrivals.gone_below and _first_sent(kept) < self._arrivals.gone_before:
            self._warn()
            return True
        return _digest(seq, kept) in self._had

    def _warn(self) -> None:
        if not self._has_warned:
            self._has_warned = True
            text = f"resent messages below number {self._arrivals.gone_below} cannot be compared with the journal"
            self._report(WireError(f"{text}, whose files of that time are gone; they are taken for repeats"))


def _first_sent(raw: bytes) -> float:
    with suppress(ValueError):
        if found := _FIRST_SENT.search(raw):
            return parse_timestamp(found[1].decode("latin-1")).timestamp()
    return math.inf


def _digest(seq: int, raw: bytes) -> bytes:
    # Sorted, because some engines resend the fields in another order.
    fields = sorted(_CHANGED_BY_A_RESEND.sub(b"", raw).split(b"\x01"))
    return blake2b(b"\x01".join((b"%d" % seq, *fields)), digest_size=12).digest()
