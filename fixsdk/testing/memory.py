"""A transport with no socket, thread or engine: the real Client, joined straight to a simulator."""

import math
import re
from collections.abc import Callable
from typing import Protocol

from ..settings.schedule import Opening
from ..settings.settings import Settings
from ..transport.errors import STOPPED, Cause, NotConnected, Reason, WireError
from ..transport.link import Link, Sink, log
from ..transport.owner import LoggedOn, LoggedOut, Received, Tick
from ..transport.phases import Phase
from .acceptors import Served
from .participant import Connection, Participant, framed


class Joined(Served, Protocol):
    """What a link in memory needs of a `Simulator`."""

    def attach(self, name: str, connection: Connection, drop_copy: bool | None = None) -> Participant: ...
    def follow(self, link: "MemoryLink") -> None: ...
    def settle(self) -> None: ...


class MemoryLink(Link):
    def __init__(
        self, simulator: Joined, when_idle: Callable[[Callable[[], None]], None], settings: Settings, sink: Sink
    ) -> None:
        self._simulator, self._when_idle, self._settings, self.owner = simulator, when_idle, settings, sink.owner
        self._catalog = simulator.venue.catalog
        self._name = settings.sender_comp_id or settings.username or "DESK"
        self._who: Participant | None = None
        self._sent: dict[int, bytes] = {}
        self._latest: Participant | None = None
        self._opening: Opening | None = None
        self._last_sent = 0.0
        self.stopped = self._is_closed = False

    @property
    def last_sent(self) -> float:
        return self._last_sent

    def numbers(self, sink: Sink) -> tuple[int, int]:
        return (self._latest.next_unseen, self._latest.next_in) if self._latest else super().numbers(sink)

    def next_change(self) -> float:
        """When its schedule next opens or closes."""
        if self._opening is None or self.stopped:
            return math.inf
        return self._opening.start if self._is_closed else self._opening.end if self.connected else math.inf

    def time_passed(self) -> None:
        if self.connected:
            self.owner.tell(Tick(self.owner.clock.now()))
        elif self._is_closed:
            self.start()

    def start(self) -> None:
        if self.stopped:
            return
        self._simulator.follow(self)
        schedule = self._settings.schedule
        opening = self._opening = schedule.opening(self.owner.clock.now()) if schedule else None
        self._is_closed = bool(self.owner.prepare())
        if self._is_closed:
            return
        with self._simulator.lock:
            who = self._who = self._latest = self._simulator.attach(self._name, self, self._settings.drop_copy)
            if opening:
                who.begin_period(opening.period)
            self.connected, self.phase = True, Phase.OPEN
            if not self._simulator.venue.resends_missed_messages:
                who.next_unseen = who.next_out
            self.owner.tell(LoggedOn())
            missed = [seq for seq in range(who.next_unseen, who.next_out) if seq not in who.outbox]
            if missed and not self._catalog.is_fix:
                self.owner.tell(WireError(f"the gateway skipped messages {missed[0]} to {missed[-1]}"))
            for seq in [seq for seq in who.outbox if seq >= who.next_unseen]:
                self.deliver(seq)
            self._simulator.exchange.logged_on(who)
        if self.stopped:
            # A signal handler has stopped the client meanwhile.
            self._end(STOPPED)
        self._simulator.settle()

    def stop(self) -> None:
        self.stopped = True
        self._end(STOPPED)

    def cut(self) -> None:
        self._end(Reason(Cause.DISCONNECTED, "the connection was lost"))

    def log_out(self, text: str) -> None:
        self._end(Reason(Cause.LOGGED_OUT, text))

    def reconnect(self, reason: Reason) -> None:
        def again() -> None:
            if self.connected:
                self._end(reason)
                self.start()

        self._when_idle(again)

    def _end(self, reason: Reason) -> None:
        who, self._who, self.connected, self.phase = self._who, None, False, Phase.CLOSED
        if who:
            if reason.cause is Cause.DISCONNECTED:
                log.warning("[%s] logged out: %s", self.session_name, reason)
            self.owner.tell(LoggedOut(reason))
            with self._simulator.lock:
                self._simulator.exchange.disconnected(who)

    def send(self, wire: str) -> None:
        who, raw = self._who, wire.encode("latin-1")
        if who is None:
            raise NotConnected("the connection has ended; nothing was sent")
        self._last_sent = self.owner.clock.now()
        with self._simulator.lock:
            if self._catalog.is_fix:
                raw = self._sent[who.next_in] = self._framed(who.next_in, raw, to_venue=True)
                who.next_in += 1
            self._simulator.exchange.receive(who, raw)

    def deliver(self, seq: int) -> None:
        assert self._who is not None
        raw, subject = self._who.outbox[seq][0], None
        self._who.next_unseen, self.last_received = seq + 1, self.owner.clock.now()
        if self._catalog.is_fix:
            if raw.startswith((b"35=3\x01", b"35=j\x01")) and (found := re.search(rb"\x0145=([0-9]{1,9})\x01", raw)):
                subject = self._sent.get(int(found[1]))
            raw = self._framed(seq, raw, to_venue=False)
        self.owner.tell(Received(seq, [raw], subject=subject))

    def _framed(self, seq: int, body: bytes, to_venue: bool) -> bytes:
        ends = self._name, self._simulator.comp_id
        sender, target = ends if to_venue else reversed(ends)
        return framed((self._catalog.begin_string or "", sender, target), seq, body, precision=3)
