"""The SoupTCP transport: `protocol` on a socket."""

import logging
from collections.abc import Callable, Iterator

from ...errors import printable
from ..channel import Channel
from ..conversation import Conversation
from ..errors import Cause, WireError
from ..link import Sink, log, wire_log
from ..owner import Moved, Owner, Received
from ..password_guard import PasswordGuard
from ..phases import Phase, Step
from ..reconnecting import Attempt, ReconnectingLink
from ..settings import LinkSettings, without_passwords
from ..transcript import Scribe
from . import protocol
from .protocol import Accepted, Closed, Data, Debug, Event, SoupClient

_QUIET_SECONDS = 0.25


class SoupLink(ReconnectingLink):
    """The transport of a venue that speaks SoupTCP."""

    def __init__(self, settings: LinkSettings, sink: Sink, version: str = "") -> None:
        super().__init__(settings, sink)
        self._version = version

    @property
    def is_caught_up(self) -> bool:
        # SoupTCP does not say where its replay ends, but it sends that without a pause.
        return self.connected and self.owner.clock.monotonic() - self.heard_at >= _QUIET_SECONDS

    def converse(self, channel: Channel) -> Conversation:
        return SoupConversation(self.settings, self.owner, channel, self.entered, self.guard, self._version)

    def scribe(self, is_outgoing: bool) -> Scribe:
        unfinished = b""

        def packets(data: bytes) -> Iterator[bytes]:
            nonlocal unfinished
            *whole, unfinished = (unfinished + (data or b"\n")).split(b"\n")
            for packet in filter(None, whole):
                if is_outgoing and packet.startswith(b"L"):
                    packet = b"%b%-10b%b" % (packet[:7], b"***", packet[17:])
                elif packet.startswith(b"+"):
                    packet = without_passwords(packet.decode("latin-1"), self.settings).encode("latin-1")
                yield packet

        return packets

    def send(self, wire: str) -> None:
        self.write(protocol.unsequenced(wire.encode("latin-1")))
        if wire_log.isEnabledFor(logging.DEBUG):
            wire_log.debug("-> %s", printable(wire))

    def unwrap(self, packet: bytes) -> bytes:
        return packet[1:-1]

    def attempt(self, host: str, port: int) -> Attempt:
        was_resuming = protocol.is_resumable(self.owner.numbers.position)
        reason = yield from super().attempt(host, port)
        if was_resuming and reason.status is protocol.LoginRejection.SESSION_NOT_AVAILABLE:
            gone = self.owner.numbers.position
            text = f"session {gone.session[:-1].strip()} is gone, with any messages from number {gone.next_in} on"
            self.owner.tell(WireError(f"{text}; joining the current one"))
            return (yield from super().attempt(host, port))
        return reason


class SoupConversation(Conversation):
    CLOSED_UNANSWERED = "the connection was closed without an answer to the login"

    def __init__(
        self,
        settings: LinkSettings,
        owner: Owner,
        channel: Channel,
        entered: Callable[[Phase], None],
        guard: PasswordGuard,
        version: str,
    ) -> None:
        super().__init__(settings, owner, channel, entered, guard)
        self._version = version
        self._soup = SoupClient(owner.numbers.position, self.clock.monotonic(), settings.dead_link_after)

    def log_on(self) -> None:
        self.channel.write(self._soup.login(self.settings.username or "", self.settings.password or "", self._version))

    def log_out(self) -> None:
        self.channel.write(protocol.LOGOUT)

    def time_out(self) -> None:
        self.end(Cause.TIMED_OUT, "timed out waiting for an answer to the login")

    def keep_alive(self) -> None:
        soup, now = self._soup, self.clock.monotonic()
        soup.last_sent = self.channel.moved_at
        if reason := soup.silence(now):
            self.step(Step.ENDED, reason)
        elif self.phase is Phase.OPEN and soup.heartbeat_due(now) and not self.channel.unsent_bytes:
            self.channel.write(protocol.HEARTBEAT)

    def receive(self, data: bytes) -> None:
        for event in self._soup.receive(data, self.clock.monotonic()):
            if not self.is_over():
                self._handle(event)

    def _handle(self, event: Event) -> None:
        match event:
            case Data(seq, payload):
                self.owner.tell(Received(seq, [payload]))
                if wire_log.isEnabledFor(logging.DEBUG):
                    wire_log.debug("<- %d %s", seq, printable(payload.decode("latin-1")))
            case Accepted(position, missed):
                self.guard.accepted()
                self.step(Step.ACCEPTED)
                self.owner.tell(Moved(position))
                if missed:
                    self.owner.tell(WireError(f"the gateway skipped messages {missed[0]} to {missed[-1]}"))
                for wire in self.owner.unanswered():
                    self.channel.write(protocol.unsequenced(wire))
                self.step(Step.CAUGHT_UP)
            case Debug(text):
                shown = text.decode("latin-1").replace(self.settings.password or "\n", "***")
                log.debug("gateway: %s", printable(shown))
            case Closed(reason, ended):
                if ended:
                    self.owner.tell(Moved(ended))
                if reason.cause is Cause.PROTOCOL and self.phase is Phase.OPEN:
                    self.owner.tell(WireError(reason.text))
                is_unexplained = reason.cause is Cause.REJECTED and reason.status is None
                self.step(Step.ENDED, self.guard.refused(reason) if is_unexplained else reason)
