"""Why a connection ended or could not start, and what else a client reports."""

from enum import Enum, StrEnum
from typing import Any

from attrs import field, frozen

from ..errors import FixsdkError, printable
from ..wire.message import Message


class Cause(StrEnum):
    STOPPED = "stopped"
    """We asked for it."""
    UNREACHABLE = "unreachable"
    TIMED_OUT = "timed_out"
    DISCONNECTED = "disconnected"
    LOGGED_OUT = "logged_out"
    """The venue ended the session."""
    REJECTED = "rejected"
    """The venue refused the logon."""
    SEQUENCE = "sequence"
    """The two sides disagree about sequence numbers."""
    PROTOCOL = "protocol"
    END_OF_SESSION = "end_of_session"
    TLS = "tls"
    INTERNAL = "internal"
    """Something failed on our side, such as a write to the journal."""


@frozen
class Reason:
    cause: Cause
    text: str = field(converter=printable)
    status: Enum | None = None
    """The venue's own code, such as an `lme.SessionStatus`."""
    final: bool = False
    """Trying again could do harm, so the client will not."""

    def __str__(self) -> str:
        return self.text


class SettingsError(FixsdkError, ValueError):
    pass


class EngineMissing(FixsdkError, ImportError):
    pass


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
    """The message is over a rate limit, and was not sent."""

    def __init__(self, text: str, retry_after: float | None = None) -> None:
        super().__init__(text)
        self.retry_after = retry_after
        """Seconds; None if the limit is for the day."""


class JournalError(FixsdkError, OSError):
    """The state folder cannot be read or written."""


class TornRecord(JournalError):
    """Reported after a crash: the journal's last record was incomplete, and has been cut off."""


class NotResent(FixsdkError):
    """Reported when the venue asked again for a message that was too old to send again."""

    def __init__(self, message: Message) -> None:
        name = " ".join(filter(None, (type(message).__name__, getattr(message, "cl_ord_id", None))))
        super().__init__(printable(f"the venue missed {name}, which was not sent again"))
        self.message = message


class WireError(FixsdkError):
    """Reported for bytes that were no message in sequence, and for messages that the venue skipped."""

    def __init__(self, text: str, raw: bytes = b"") -> None:
        super().__init__(printable(text))
        self.raw = raw
