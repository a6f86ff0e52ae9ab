"""As much of an arriving frame as the session needs."""

import re
from functools import lru_cache

from ...wire.fields import DataTags, fields, first_values, number

HEARTBEAT, TEST_REQUEST, RESEND_REQUEST, REJECT, SEQUENCE_RESET, LOGOUT, LOGON = "012345A"
SESSIONS_OWN = frozenset("01245A")
"""Every other type, a Reject included, is for the application."""
_ALWAYS_READ = frozenset({b"8", b"35", b"34", b"49", b"52", b"56"})
_IDS = (b"8", b"49", b"56")
_LONGEST_PLAIN_HEADER = 16
_VARYING = {b"35": rb"(?![01245A]\x01)(?P<type>[^\x01]++)", b"34": rb"(?P<seq>[0-9]{1,18}+)"}


@lru_cache(64)
def _pattern_of(tags: tuple[bytes, ...], *ids: bytes | None) -> re.Pattern[bytes]:
    """One that matches nothing if the header lacks a field, repeats one, or has DATA that could pass for fields."""
    if not (_ALWAYS_READ.issubset(tags) and len(set(tags)) == len(tags) and {b"90", b"212"}.isdisjoint(tags)):
        return re.compile(b"(?!)")
    values = _VARYING | {tag: re.escape(id or b"") for tag, id in zip(_IDS, ids, strict=True)}
    return re.compile(b"".join(b"%b=%b\x01" % (re.escape(tag), values.get(tag, b"[^\x01]*+")) for tag in tags))


def followers(pattern: re.Pattern[bytes], raws: list[bytes], start: int, seq: int) -> tuple[list[bytes], set[str]]:
    """The frames from `start` on that fit the pattern and are numbered from `seq`, and their types."""
    end, types = start, set()
    while end < len(raws) and (found := pattern.match(raws[end])) and int(found["seq"]) == seq:
        types.add(found["type"].decode("latin-1"))
        end, seq = end + 1, seq + 1
    return raws[start:end], types


class Incoming:
    __slots__ = ("_data_tags", "_header", "_values", "_whole", "msg_type", "raw", "seq")

    def __init__(self, raw: bytes, data_tags: DataTags) -> None:
        self.raw, self._data_tags, self._whole = raw, data_tags, False
        values: dict[bytes, bytes] = {}
        self._header: list[bytes] = []
        for tag, value in fields(raw, data_tags):
            self._header.append(tag)
            if tag in _ALWAYS_READ and tag not in values:
                values[tag] = value
                if len(values) == len(_ALWAYS_READ):
                    break
        self._values = values
        self.msg_type = values.get(b"35", b"").decode("latin-1")
        self.seq = number(values.get(b"34"))

    def get(self, tag: bytes) -> bytes:
        if not self._whole and tag not in _ALWAYS_READ:
            self._values, self._whole = first_values(self.raw, self._data_tags), True
        return self._values.get(tag, b"")

    def number(self, tag: bytes) -> int | None:
        return number(self.get(tag))

    def pattern(self) -> re.Pattern[bytes] | None:
        """For frames that are for the application, like this one, and whose headers have its tags and ids."""
        if self.seq is None or self.msg_type in SESSIONS_OWN or len(self._header) > _LONGEST_PLAIN_HEADER:
            return None
        return _pattern_of(tuple(self._header), *map(self._values.get, _IDS))

    @property
    def is_resent(self) -> bool:
        return self.get(b"43") == b"Y"

    @property
    def is_gap_fill(self) -> bool:
        return self.msg_type == SEQUENCE_RESET and self.get(b"123") == b"Y"
