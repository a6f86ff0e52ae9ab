"""A transport with no socket, thread or engine: the real Client, joined straight to a simulator."""

import re
import threading
from typing import TYPE_CHECKING

from ..runtime.sink import JournalSink
from ..settings.settings import Settings
from ..transport.errors import STOPPED, Cause, NotConnected, Reason, WireError
from ..transport.link import Link, Sink, log
from ..transport.phases import Phase
from .participant import Participant, framed

if TYPE_CHECKING:
    from .simulator import Simulator


class MemoryLink(Link):
    in_memory = True

    def __init__(self, simulator: "Simulator", settings: Settings, sink: Sink) -> None:
        assert isinstance(sink, JournalSink)
        self._simulator, self._settings, self.sink = simulator, settings, sink
        self._catalog = simulator.venue.catalog
        self._name = settings.sender_comp_id or settings.username or "DESK"
        self._who: Participant | None = None
        self._sent: dict[int, bytes] = {}
        self._latest: Participant | None = None
        self._last_sent = 0.0
        self.stopped = self.is_closed = False

    @property
    def last_sent(self) -> float:
        return self._last_sent

    def numbers(self, sink: Sink) -> tuple[int, int]:
        return (self._latest.next_unseen, self._latest.next_in) if self._latest else super().numbers(sink)

    def next_change(self) -> float:
        """When its schedule next opens or closes."""
        if self.is_closed and not self.stopped:
            return self.now() + self.sink.seconds_until_open(self.now())
        return self.sink.opening.end if self.connected and self.sink.opening else float("inf")

    def now(self) -> float:
        return self._simulator.now.timestamp()

    def monotonic(self) -> float:
        return self.now()

    def pause(self, seconds: float) -> None:
        # A microsecond more, since that is as fine as the simulator's clock goes.
        self._simulator.advance(seconds + 1e-6)

    def callback_failed(self, error: BaseException) -> None:
        self._simulator.failures.append(error)

    def settle(self) -> None:
        self._simulator.settle()

    def start(self) -> None:
        self._simulator.follow(self)
        self.is_closed = bool(self.sink.seconds_until_open(self.now()))
        if self.is_closed:
            return
        before = self.sink.opening
        self.sink.prepare(threading.Event())
        with self._simulator.lock:
            who = self._who = self._latest = self._simulator.attach(self._name, self, self._settings.drop_copy)
            if (opening := self.sink.opening) and (not before or before.period != opening.period):
                who.begin_period(opening.period)
            self.connected, self.phase = True, Phase.OPEN
            if not self._simulator.venue.resends_missed_messages:
                who.next_unseen = who.next_out
            self.sink.logged_on()
            missed = [seq for seq in range(who.next_unseen, who.next_out) if seq not in who.outbox]
            if missed and not self._catalog.is_fix:
                self.sink.report(WireError(f"the gateway skipped messages {missed[0]} to {missed[-1]}"))
            for seq in [seq for seq in who.outbox if seq >= who.next_unseen]:
                self.deliver(seq)
            self._simulator.exchange.logged_on(who)
        self.settle()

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

        self.sink.dispatcher.call(again)

    def _end(self, reason: Reason) -> None:
        who, self._who, self.connected, self.phase = self._who, None, False, Phase.CLOSED
        if who:
            if reason.cause is Cause.DISCONNECTED:
                log.warning("[%s] logged out: %s", self.session_name, reason)
            self.sink.logged_out(reason)
            with self._simulator.lock:
                self._simulator.exchange.disconnected(who)

    def send(self, wire: str) -> None:
        who, raw = self._who, wire.encode("latin-1")
        if who is None:
            raise NotConnected("the connection has ended; nothing was sent")
        self._last_sent = self.now()
        with self._simulator.lock:
            if self._catalog.is_fix:
                raw = self._sent[who.next_in] = self._framed(who.next_in, raw, to_venue=True)
                who.next_in += 1
            self._simulator.exchange.receive(who, raw)

    def deliver(self, seq: int) -> None:
        assert self._who is not None
        raw, subject = self._who.outbox[seq][0], None
        self._who.next_unseen, self.last_received = seq + 1, self.now()
        if self._catalog.is_fix:
            if raw.startswith((b"35=3\x01", b"35=j\x01")) and (found := re.search(rb"\x0145=([0-9]{1,9})\x01", raw)):
                subject = self._sent.get(int(found[1]))
            raw = self._framed(seq, raw, to_venue=False)
        self.sink.received(seq, raw, subject)

    def _framed(self, seq: int, body: bytes, to_venue: bool) -> bytes:
        ends = self._name, self._simulator.comp_id
        sender, target = ends if to_venue else reversed(ends)
        return framed((self._catalog.begin_string or "", sender, target), seq, body, precision=3)
