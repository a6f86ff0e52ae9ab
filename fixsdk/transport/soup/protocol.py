"""The client side of one SoupTCP connection. No I/O: bytes and the time go in, events and bytes come out.

    WAITING --Login Accepted--> OPEN --End of Session--> CLOSED
       `------Login Rejected-----------------------------^

A debug packet or heartbeat is allowed in any stage; any other packet out of its stage closes the connection.
"""

from collections.abc import Iterator
from enum import Enum, StrEnum, auto
from typing import NamedTuple

from ...journal.numbers import Position
from ..errors import Cause, Reason

MAX_PACKET_BYTES = 1 << 16
HEARTBEAT_SECONDS = 1.0
HEARTBEAT, LOGOUT = b"R\n", b"O\n"
SESSION_WIDTH = 10
_ENDED = "$"
"""Follows a session id in a Position once that session is over."""


class LoginRejection(StrEnum):
    """Why a SoupTCP gateway refused a login."""

    NOT_AUTHORIZED = "A"
    """The username or password is wrong."""
    SESSION_NOT_AVAILABLE = "S"
    """The session that was asked for is not there."""


class Stage(Enum):
    WAITING = auto()
    OPEN = auto()
    CLOSED = auto()


class Accepted(NamedTuple):
    position: Position
    missed: range
    """Messages that the server will never send us."""


class Data(NamedTuple):
    seq: int
    payload: bytes


class Debug(NamedTuple):
    text: bytes


class Closed(NamedTuple):
    reason: Reason
    position: Position | None = None
    """Set if the next login must not ask for this session."""


Event = Accepted | Data | Debug | Closed


def is_resumable(position: Position) -> bool:
    return len(position.session) == SESSION_WIDTH


def unsequenced(payload: bytes) -> bytes:
    return b"U%b\n" % payload


class Packets:
    """Splits a stream into packets, wherever its pieces were cut."""

    def __init__(self) -> None:
        self._partial = b""

    def feed(self, data: bytes) -> Iterator[bytes]:
        """Raises ValueError on reaching a packet that is too long."""
        *packets, self._partial = (self._partial + data).split(b"\n")
        for packet in (*packets, self._partial):
            if len(packet) > MAX_PACKET_BYTES:
                raise ValueError(f"a packet is longer than the limit of {MAX_PACKET_BYTES:,} bytes")
            if packets:
                yield packet
                packets.pop()


class SoupClient:
    def __init__(self, position: Position, now: float, dead_after: float) -> None:
        self.stage = Stage.WAITING
        self._position, self._dead_after = position, dead_after
        self._session = position.session[:SESSION_WIDTH]
        self._wanted = self._coming = position.next_in
        self._packets = Packets()
        self._heard = self.last_sent = now

    def login(self, username: str, password: str, version: str = "") -> bytes:
        session, seq = (self._session, self._wanted) if is_resumable(self._position) else (version, 1)
        return f"L{username:<6}{password:<10}{session:<10}{seq:>10}\n".encode("latin-1")

    def receive(self, data: bytes, now: float) -> Iterator[Event]:
        self._heard = now
        try:
            for packet in self._packets.feed(data):
                if self.stage is Stage.CLOSED:
                    return
                if event := self._take(packet[:1], packet[1:]):
                    yield event
        except ValueError as error:
            yield self._close(Reason(Cause.PROTOCOL, str(error)))

    def heartbeat_due(self, now: float) -> bool:
        return self.stage is Stage.OPEN and now >= self.last_sent + HEARTBEAT_SECONDS

    def silence(self, now: float) -> Reason | None:
        if self.stage is Stage.OPEN and now >= self._heard + self._dead_after:
            return Reason(Cause.TIMED_OUT, f"timed out: nothing came for {self._dead_after:g} seconds")
        return None

    def _take(self, kind: bytes, body: bytes) -> Event | None:
        if kind == b"S" and self.stage is Stage.OPEN:
            if not body:
                ended = Position(self._wanted, self._session + _ENDED)
                return self._close(Reason(Cause.END_OF_SESSION, "the gateway ended the session"), ended)
            seq, self._coming = self._coming, self._coming + 1
            if seq < self._wanted:
                return None
            self._wanted = seq + 1
            return Data(seq, body)
        if kind == b"A" and self.stage is Stage.WAITING:
            return self._accept(body.decode("latin-1"))
        if kind == b"J" and self.stage is Stage.WAITING:
            return self._reject(body[:1].decode("latin-1"))
        if kind in (b"S", b"A", b"J"):
            raise ValueError(f"a packet of type {kind.decode()} came {self.stage.name.lower()}, out of turn")
        # A packet of unknown type has no number, so passing over it loses no message.
        return None if kind in (b"H", b"") else Debug(body if kind == b"+" else kind + body)

    def _accept(self, body: str) -> Accepted:
        session, number = body[:SESSION_WIDTH], body[SESSION_WIDTH : 2 * SESSION_WIDTH].strip()
        if not (number.isascii() and number.isdigit()):
            raise ValueError(f"the Login Accepted packet has no sequence number: {body[:40]!r}")
        wanted = self._wanted if session.strip() == self._session.strip() or not self._session else 1
        # Numbers start at 1; counting from 0 would drop the first message as a repeat.
        self.stage, self._session, self._coming = Stage.OPEN, session, max(int(number), 1)
        self._wanted = max(wanted, self._coming)
        return Accepted(Position(self._wanted, session), range(wanted, self._coming))

    def _reject(self, code: str) -> Closed:
        if code == LoginRejection.SESSION_NOT_AVAILABLE:
            text = "the gateway refused the login: SESSION_NOT_AVAILABLE"
            gone = Position(self._wanted, self._session + _ENDED) if is_resumable(self._position) else None
            return self._close(Reason(Cause.REJECTED, text, LoginRejection(code)), gone)
        status = LoginRejection.NOT_AUTHORIZED if code == LoginRejection.NOT_AUTHORIZED else None
        cause = "NOT_AUTHORIZED (wrong username or password)" if status else f"code {code!r}"
        return self._close(Reason(Cause.REJECTED, f"the gateway refused the login: {cause}", status, final=True))

    def _close(self, reason: Reason, position: Position | None = None) -> Closed:
        self.stage = Stage.CLOSED
        return Closed(reason, position)
