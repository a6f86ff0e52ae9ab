"""Tells a message that we have had from one that we have not, after the next number in was lowered by hand."""

import re
from contextlib import suppress
from hashlib import blake2b

from ..journal.store import Store
from ..wire.scalars import parse_timestamp

_CHANGED_BY_A_RESEND = re.compile(rb"\x01(?:9|10|43|52|97|122|369)=[^\x01]*")
_FIRST_SENT = re.compile(rb"\x01122=([^\x01]+)")


class Repeats:
    """The number alone proves nothing: it may have been gap-filled, or the venue may have started its numbers again."""

    def __init__(self, store: Store, is_fix: bool) -> None:
        self._store, self._is_fix = store, is_fix
        self._known_for: tuple[int, int] | None = None
        self._had: set[bytes] = set()
        self._kept_since = 0.0

    def is_repeat(self, seq: int, kept: bytes) -> bool:
        """`kept` is the message as the journal keeps it."""
        numbers = self._store.numbers
        if seq >= numbers.repeats_below or (self._is_fix and b"\x0143=Y\x01" not in kept):
            return False
        if self._known_for != (numbers.settled, numbers.repeats_below):
            arrivals, self._kept_since = self._store.arrivals_of_run()
            self._had = {_digest(each.number, each.payload) for each in arrivals if each.number >= seq}
            self._known_for = numbers.settled, numbers.repeats_below
        return _digest(seq, kept) in self._had or self._is_older_than_the_files(kept)

    def _is_older_than_the_files(self, kept: bytes) -> bool:
        with suppress(ValueError):
            if found := _FIRST_SENT.search(kept):
                return parse_timestamp(found[1].decode("latin-1")).timestamp() < self._kept_since
        return False


def _digest(seq: int, raw: bytes) -> bytes:
    # Sorted, because some engines resend the fields in another order.
    fields = sorted(_CHANGED_BY_A_RESEND.sub(b"", raw).split(b"\x01"))
    return blake2b(b"\x01".join((b"%d" % seq, *fields)), digest_size=12).digest()
