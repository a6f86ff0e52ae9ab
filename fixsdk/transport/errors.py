"""Why a connection ended or could not start, and what else a client reports."""

from enum import Enum, StrEnum
from typing import Any

from attrs import field, frozen

from ..errors import FixsdkError, printable
from ..wire.message import Message


class Cause(StrEnum):
    """The kinds of reason for which a connection ends, or cannot start."""

    STOPPED = "stopped"
    """We asked for it."""
    UNREACHABLE = "unreachable"
    """No connection could be made to the address."""
    TIMED_OUT = "timed_out"
    """The venue did not answer in time."""
    DISCONNECTED = "disconnected"
    """The connection was closed or broken without a logout."""
    LOGGED_OUT = "logged_out"
    """The venue ended the session."""
    REJECTED = "rejected"
    """The venue refused the logon."""
    SEQUENCE = "sequence"
    """The two sides disagree about sequence numbers."""
    PROTOCOL = "protocol"
    """The venue sent something that the session cannot go on from."""
    SCHEDULE = "schedule"
    """The time for which the session is open has ended."""
    MAINTENANCE = "maintenance"
    """The venue asked for a new connection, and we logged out to make one."""
    END_OF_SESSION = "end_of_session"
    """A SoupTCP gateway has ended its session for the day."""
    TLS = "tls"
    """The certificate could not be verified, or the handshake failed."""
    INTERNAL = "internal"
    """Something failed on our side, such as a write to the journal."""


@frozen
class Reason:
    """Why a connection ended, or could not start."""

    cause: Cause
    """Its kind, for a program to act on."""
    text: str = field(converter=printable)
    """The same in words, with the venue's own if it gave any."""
    status: Enum | None = None
    """The venue's own code, such as an `lme.SessionStatus`."""
    final: bool = False
    """Trying again could do harm, so the client will not."""

    def __str__(self) -> str:
        return self.text


STOPPED = Reason(Cause.STOPPED, "the client was stopped")


class EngineMissing(FixsdkError, ImportError):
    """Connecting to a FIX venue needs the `quickfix` module, which is not installed."""


class LogonError(FixsdkError, ConnectionError):
    """Raised by `start`, and given to `on_error` when a reconnection fails."""

    def __init__(self, reason: Reason) -> None:
        super().__init__(reason.text)
        self.reason = reason

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), (self.reason,)


class NotConnected(FixsdkError, ConnectionError):
    """The client is not logged on. The message was not sent, and never will be."""


class Throttled(FixsdkError):
    """The message was not sent: it is over a rate limit, or the venue is not reading what was sent before."""

    def __init__(self, text: str, retry_after: float | None = None) -> None:
        super().__init__(text)
        self.retry_after = retry_after
        """Seconds; None if the limit is for the day."""


class NotResent(FixsdkError):
    """Reported when the venue asked again for a message that was too old to send again."""

    _TEXT = "the venue asked again for {}, which was not sent again"

    def __init__(self, message: Message) -> None:
        id = getattr(message, "cl_ord_id", None) or getattr(message, "token", None)
        super().__init__(printable(self._TEXT.format(f"{type(message).__name__} {id or ''}".strip())))
        self.message = message


class NeverSent(NotResent):
    """Reported for a message that `send` took, but that was still waiting to leave when its connection ended."""

    _TEXT = "{} never left, and will not be sent"


class MarketDataGap(FixsdkError):
    """Reported at the place where snapshots or increments are missing. A book built from them is wrong from here."""

    def __init__(self, dropped: int | None) -> None:
        super().__init__(dropped)
        self.dropped = dropped
        """How many messages the application was too slow for; None if it is the venue that skipped some."""

    def __str__(self) -> str:
        if self.dropped is None:
            return "the venue skipped messages that may have been market data; subscribe again"
        return f"{self.dropped:,} market data messages were dropped, since the application is behind; subscribe again"


class WireError(FixsdkError):
    """Reported for bytes that were no message in sequence, and for messages that the venue skipped."""

    def __init__(self, text: str, raw: bytes = b"") -> None:
        super().__init__(printable(text))
        self.raw = raw


class TranscriptError(FixsdkError):
    """The transcript lacks some frames. The session and the journal are not affected."""
