"""Incoming frames, in the bytes they arrived in, held until the engine says that their turn has come.

Our count of them is the one that holds: it moves only once a message is in the journal, and the engine
is set from it at each logon.
"""

import re
from collections.abc import Callable
from typing import NamedTuple

from ..link import Position, Sink

_TYPE_AND_NUMBER = re.compile(rb"\x0135=([^\x01]*+)\x01(?:[^\x01]*+\x01)*?34=([0-9]{1,18})\x01")
_REFERS_TO = re.compile(rb"\x0145=([0-9]{1,18})\x01")
_REJECTS = re.compile(rb"\x0135=[3j]\x01")
ENGINES_OWN = frozenset({b"0", b"1", b"2", b"4", b"5", b"A"})


class Frame(NamedTuple):
    msg_type: bytes
    seq: int
    raw: bytes


class Inbox:
    def __init__(self, sink: Sink, stored: Callable[[int], bytes | None]) -> None:
        self._sink, self._stored = sink, stored
        self.next_in = sink.position.next_in
        self.held: dict[int, bytes] = {}
        self.early_logon = 0
        """The number of a Logon that came ahead of a gap; the engine counts it without a callback."""
        self._latest = b""

    def arrived(self, raw: bytes) -> None:
        self._latest = raw
        if (found := _TYPE_AND_NUMBER.search(raw)) and found[1] not in ENGINES_OWN:
            seq = int(found[2])
            if seq >= self.next_in:
                self.held.setdefault(seq, raw)

    @property
    def latest(self) -> Frame:
        found = _TYPE_AND_NUMBER.search(self._latest)
        return Frame(found[1], int(found[2]), self._latest) if found else Frame(b"", 0, self._latest)

    def drop_latest(self) -> None:
        frame = self.latest
        if self.held.get(frame.seq) is frame.raw:
            del self.held[frame.seq]

    def deliver(self, seq: int) -> None:
        raw = self.held.pop(seq)
        refers = _REJECTS.search(raw, 0, 40) and _REFERS_TO.search(raw)
        subject = self._stored(int(refers[1])) if refers else None
        self._sink.received(seq, raw, subject)
        self.next_in = seq + 1
        if self.next_in == self.early_logon:
            self.skip_to(self.next_in)

    def skip_to(self, number: int) -> None:
        """Count session messages. A gap fill may cover a message that did arrive; it is delivered first."""
        for seq in sorted(seq for seq in self.held if self.next_in <= seq < number):
            self.deliver(seq)
        number += number == self.early_logon
        self._sink.moved(Position(number))
        self.next_in = number
        self.held = {seq: raw for seq, raw in self.held.items() if seq >= number}

    def restart(self) -> None:
        self.held.clear()
        self.next_in = 1
