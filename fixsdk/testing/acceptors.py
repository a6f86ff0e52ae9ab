"""The venue's end of a FIX or SoupTCP connection. No I/O: bytes come in through `feed` and leave by `out`."""

import threading
import time
from abc import ABC, abstractmethod
from datetime import UTC, datetime
from typing import Any, Protocol

from ..adapter.fix_venue import FixVenue
from ..adapter.venue import Venue
from ..orders.fix.dialect import read
from ..transport.soup.protocol import Packets
from ..wire.fields import first_values
from ..wire.framer import Damage, Framer, FrameTooLong
from .dialects.fix import FixDialect, Tags
from .exchange import Exchange
from .participant import Connection, Participant, framed

SOUP_SESSION = b" SIMULATED"


class Served(Protocol):
    """What a server and its connections need of a `Simulator`."""

    venue: Venue
    comp_id: str
    exchange: Exchange
    lock: threading.Condition
    failures: list[BaseException]

    @property
    def now(self) -> datetime: ...

    def attach(self, name: str, connection: Connection) -> Participant: ...


class Acceptor(ABC):
    def __init__(self, simulator: Served) -> None:
        self.simulator, self.exchange = simulator, simulator.exchange
        self.out = bytearray()
        self.closing = False
        self.who: Participant | None = None
        self.heartbeat = 0.0
        self._last_sent = time.monotonic()

    @abstractmethod
    def feed(self, data: bytes) -> None: ...

    @abstractmethod
    def deliver(self, seq: int) -> None: ...

    @abstractmethod
    def send_heartbeat(self) -> None: ...

    def write(self, data: bytes) -> None:
        self.out += data
        self._last_sent = time.monotonic()

    def tick(self) -> None:
        if self.who and self.heartbeat and time.monotonic() - self._last_sent >= self.heartbeat:
            self.send_heartbeat()

    def cut(self) -> None:
        """Close once what is written has gone."""
        who, self.who, self.closing = self.who, None, True
        if who:
            self.exchange.disconnected(who)

    def log_out(self, text: str) -> None:
        self.cut()

    def is_taken(self, name: str) -> bool:
        return self.exchange.participant(name).connection is not None


class SoupAcceptor(Acceptor):
    def __init__(self, simulator: Served) -> None:
        super().__init__(simulator)
        self._packets = Packets()
        self.heartbeat = 1.0

    def feed(self, data: bytes) -> None:
        try:
            packets = list(self._packets.feed(data))
        except ValueError:
            return self.cut()
        for packet in packets:
            kind = packet[:1]
            if self.closing or kind == b"+":
                continue
            if kind == b"L" and not self.who:
                self._log_in(packet.decode("latin-1"))
            elif kind == b"U" and self.who:
                self.exchange.receive(self.who, packet[1:])
            elif kind != b"R":
                self.cut()

    def _log_in(self, packet: str) -> None:
        name, password, session, number = (packet[a:b].strip() for a, b in ((1, 7), (7, 17), (17, 27), (27, 37)))
        wanted = self.exchange.dialect.password
        if not (number.isascii() and number.isdigit()) or (wanted and wanted.upper() != password.upper()):
            self.write(b"JA\n")
        elif (len(session) > 1 and session.encode() != SOUP_SESSION.strip()) or self.is_taken(name):
            self.write(b"JS\n")
        else:
            who = self.who = self.simulator.attach(name, self)
            first = min(int(number) or who.next_out, who.next_out)
            first = max([first, *(seq + 1 for seq in range(first, who.next_out) if seq not in who.outbox)])
            self.write(b"A%b%10d\n" % (SOUP_SESSION, first))
            for seq in range(first, who.next_out):
                self.deliver(seq)
            return self.exchange.logged_on(who)
        self.cut()

    def deliver(self, seq: int) -> None:
        assert self.who is not None
        self.write(b"S%b\n" % self.who.outbox[seq][0])

    def send_heartbeat(self) -> None:
        self.write(b"H\n")


class FixAcceptor(Acceptor):
    def __init__(self, simulator: Served) -> None:
        super().__init__(simulator)
        venue, dialect = simulator.venue, self.exchange.dialect
        assert isinstance(venue, FixVenue) and isinstance(dialect, FixDialect)
        self._venue, self._dialect = venue, dialect
        self._precision = int(venue.dictionary.traits.get("timestampdigits", 3))
        self._ids = (venue.catalog.begin_string or "", simulator.comp_id, "")
        self._framer = Framer(venue.data_tags)
        self._resend_asked = False

    def feed(self, data: bytes) -> None:
        try:
            for piece in self._framer.feed(data):
                if self.closing:
                    return
                if not isinstance(piece, Damage) and piece.startswith(f"8={self._ids[0]}\x01".encode()):
                    self._take(piece)
                elif self._venue.drops_on_bad_checksum or not self.who:
                    self.cut()
        except FrameTooLong:
            self.cut()

    def _take(self, raw: bytes) -> None:
        # The first of each tag, so that a dictionary without session messages will do.
        values = first_values(raw, self._venue.data_tags)
        tags = {tag.decode("latin-1"): value.decode("latin-1") for tag, value in values.items()}
        kind, seq, who = tags.get("35"), _number(tags, "34"), self.who
        if who is None:
            return self._log_on(tags, seq, raw) if kind == "A" and seq else self.cut()
        if not self._venue.resends_missed_messages and (kind in ("2", "4") or seq > who.next_in):
            return self._log_out(who, {58: "messages are never sent again, and their numbers must leave no gap"})
        if kind == "2":
            self._resend(_number(tags, "7") or 1, _number(tags, "16") or who.next_out - 1)
        if kind == "4" and (seq == who.next_in or tags.get("123") != "Y"):
            who.next_in, self._resend_asked = max(_number(tags, "36"), who.next_in), False
        elif seq < who.next_in:
            if tags.get("43") != "Y":
                self._log_out(who, {58: f"MsgSeqNum too low, expecting {who.next_in} but received {seq}"})
        elif kind == "5":
            who.next_in += seq == who.next_in
            status = {1409: "4"} if self._venue.recovers_by_next_expected else {}
            self._log_out(who, status | self._dialect.LOGOUT_ANSWER)
        elif seq > who.next_in:
            self._ask_for_resend(who)
        else:
            who.next_in, self._resend_asked = seq + 1, False
            if kind == "1":
                self._say(who, "0", {112: tags.get("112")})
            elif kind == "A" and self._dialect.SECOND_LOGON:
                self._say(who, "3", {45: seq, 372: kind} | self._dialect.SECOND_LOGON)
            elif kind not in ("0", "2", "3", "A"):
                self.exchange.receive(who, raw)

    def _log_on(self, tags: dict[str, str], seq: int, raw: bytes) -> None:
        name = tags.get("49")
        if not name:
            return self.cut()
        self._ids = (self._ids[0], tags.get("56") or self._ids[1], name)
        who, logon = self.exchange.participant(name), self._venue.decode(raw)
        if who.connection:
            if self._dialect.SESSION_IN_USE:
                # Under numbers of its own, to leave those of the live session alone.
                self._say(Participant(name, who.day), self._dialect.REFUSES_LOGON_WITH, self._dialect.SESSION_IN_USE)
            return self.cut()
        if who.schedule:
            who.begin_period(who.schedule.opening(self.simulator.now.timestamp()).period)
        if not self._venue.resends_missed_messages and tags.get("141") == "Y":
            # Nothing is kept that a refused logon could lose, and its refusal must be number 1 too.
            who.restart()
        violations = self._venue.validate(logon) if self._venue.catalog.get("A") else []
        accepted, answer = (False, {58: str(violations[0])}) if violations else self._dialect.check_logon(logon)
        reset = accepted and read(logon, 141)[0]
        if reset:
            who.restart()
        wanted = _number(tags, "789")
        if accepted and seq < who.next_in:
            accepted, answer = False, {58: f"MsgSeqNum too low, expecting {who.next_in} but received {seq}"}
        elif accepted and wanted > who.next_out:
            accepted, answer = False, {58: f"NextExpectedMsgSeqNum too high, expecting {who.next_out}"}
        if not accepted:
            self._say(who, self._dialect.REFUSES_LOGON_WITH, answer)
            self.cut()
            who.next_out -= not self._venue.counts_refused_logon
            return None

        self.who, self.heartbeat = self.simulator.attach(name, self), _number(tags, "108")
        who.next_in += seq == who.next_in
        missed = 0 < wanted < who.next_out
        echo = {98: 0, 108: self.heartbeat, 141: "Y" if reset else None, 789: wanted and who.next_in}
        self._say(who, "A", echo | answer | {1137: tags.get("1137")})
        if missed:
            self._resend(wanted, who.next_out - 1)
        if seq >= who.next_in and not wanted:
            self._ask_for_resend(who)
        return self.exchange.logged_on(who)

    def _ask_for_resend(self, who: Participant) -> None:
        if not self._resend_asked:
            self._resend_asked = True
            self._say(who, "2", {7: who.next_in, 16: "0"})

    def log_out(self, text: str) -> None:
        if self.who:
            self._log_out(self.who, {58: text})

    def _log_out(self, who: Participant, tags: Tags) -> None:
        self._say(who, "5", tags)
        self.cut()

    def _say(self, who: Participant, kind: str, tags: dict[int, Any]) -> None:
        fields = "".join(f"{tag}={value}\x01" for tag, value in tags.items() if value or tag in (98, 108))
        self._frame(who.take_number(), f"35={kind}\x01{fields}".encode())

    def _frame(self, seq: int, body: bytes, first_sent: datetime | None = None) -> None:
        self.write(framed(self._ids, seq, body, self._precision, first_sent))
        if self.who:
            self.who.next_unseen = max(self.who.next_unseen, seq + 1)

    def _resend(self, first: int, last: int) -> None:
        assert self.who is not None
        outbox, end = self.who.outbox, min(last, self.who.next_out - 1) + 1
        for seq in (*(seq for seq in outbox if first <= seq < end), end):
            if first < seq:
                self._frame(first, b"35=4\x01123=Y\x0136=%d\x01" % seq, datetime.now(UTC))
            if seq < end:
                self._frame(seq, *outbox[seq])
            first = seq + 1

    def deliver(self, seq: int) -> None:
        assert self.who is not None
        self._frame(seq, self.who.outbox[seq][0])

    def send_heartbeat(self) -> None:
        assert self.who is not None
        self._say(self.who, "0", {})


def _number(tags: dict[str, str], tag: str) -> int:
    text = tags.get(tag, "")
    return int(text) if text.isascii() and text.isdigit() and len(text) < 19 else 0
