"""What FIX and SoupTCP share of one connection: its phase, its time limits, and why it ended."""

import ssl
from abc import ABC, abstractmethod
from collections.abc import Callable

from .channel import Channel
from .dialling import failure_to_connect
from .errors import Cause, Reason
from .link import log
from .owner import Owner
from .password_guard import PasswordGuard
from .phases import NEXT_PHASE, Phase, Step
from .settings import LinkSettings

_UNREAD_LIMIT = 16 << 20
"""Of cancels and session messages, beyond `max_unsent_bytes`."""


class Conversation(ABC):
    """It runs on one thread at a time: the link's, or the one that relieves it."""

    CLOSED_UNANSWERED: str
    """What to say when the venue hangs up on a logon."""

    def __init__(
        self,
        settings: LinkSettings,
        owner: Owner,
        channel: Channel,
        entered: Callable[[Phase], None],
        guard: PasswordGuard,
    ) -> None:
        self.settings, self.owner, self.channel, self._entered = settings, owner, channel, entered
        self.clock, self.guard = owner.clock, guard
        self.phase = Phase.CONNECTING
        self.reached = {self.phase}
        self.reason: Reason | None = None
        self._progress_at = self.clock.monotonic()

    @abstractmethod
    def log_on(self) -> None: ...

    @abstractmethod
    def receive(self, data: bytes) -> None: ...

    @abstractmethod
    def keep_alive(self) -> None:
        """Several times a second, once the logon has been accepted."""

    @abstractmethod
    def log_out(self) -> None: ...

    @abstractmethod
    def time_out(self) -> None:
        """The phase has lasted too long."""

    def close(self) -> None:  # noqa: B027
        """The last call, however the connection ended."""

    @property
    def gap(self) -> range | None:
        return None

    def is_over(self) -> bool:
        return self.phase is Phase.CLOSED

    def step(self, step: Step, reason: Reason | None = None) -> None:
        # The first explanation is kept: what follows it is usually its consequence.
        self.reason = self.reason or reason
        if phase := NEXT_PHASE[self.phase].get(step):
            log.debug("%s -> %s", self.phase, phase)
            self.phase = phase
            self.reached.add(phase)
            self.made_progress()
            self._entered(phase)

    def made_progress(self) -> None:
        """Start the phase's time limit again."""
        self._progress_at = self.clock.monotonic()

    def end(self, cause: Cause, text: str) -> None:
        self.step(Step.ENDED, Reason(cause, text))

    def stop(self, reason: Reason) -> None:
        logged_on = self.phase in (Phase.RECOVERING, Phase.OPEN)
        self.step(Step.LOGOUT, reason)
        if logged_on:
            self.log_out()

    def tick(self) -> None:
        settings, channel = self.settings, self.channel
        if self.phase is Phase.LOGGING_OUT and channel.unsent_bytes:
            # The Logout is behind other messages, and a venue that is still reading gets them all.
            self._progress_at = max(self._progress_at, channel.moved_at)
        limit = settings.logout_timeout if self.phase is Phase.LOGGING_OUT else settings.logon_timeout
        if self.phase is not Phase.OPEN and self.clock.monotonic() - self._progress_at >= limit:
            self.time_out()
        elif channel.unsent_bytes > settings.max_unsent_bytes + _UNREAD_LIMIT:
            self.end(Cause.TIMED_OUT, f"the venue has left {channel.unsent_bytes:,} bytes unread")
        elif self.phase is not Phase.LOGGING_ON:
            self.keep_alive()

    def lost(self) -> None:
        error = self.channel.error
        if self.phase is not Phase.LOGGING_ON:
            self.end(Cause.DISCONNECTED, "the connection was lost")
        elif isinstance(error, ssl.SSLError):
            # In TLS 1.3, a refusal of our certificate comes only after the handshake.
            self.step(Step.ENDED, failure_to_connect(error))
        else:
            self.end(Cause.DISCONNECTED, self.CLOSED_UNANSWERED)
