"""One moment of a connection."""

from datetime import UTC, datetime

from attrs import define, frozen

from ..transport.phases import Phase


@frozen(kw_only=True)
class Status:
    """One moment of a connection, as `client.status` gives it."""

    session: str
    """Its name, as in the logs."""
    phase: Phase = Phase.CLOSED
    """Where the connection is in its life."""
    logged_on: bool = False
    """Whether orders can be sent."""
    has_given_up: bool = False
    """There will be no further attempt to connect."""
    address: tuple[str, int] | None = None
    """The one in use, or last tried."""
    next_in: int = 1
    """The next sequence number to expect."""
    next_out: int = 1
    """The next sequence number to send."""
    last_received: datetime | None = None
    """When the last message came, heartbeats included."""
    last_sent: datetime | None = None
    """When the last message went."""
    gap: range | None = None
    """The numbers that we are waiting for the venue to send again."""
    backlog: int = 0
    """What waits in memory for the application."""
    unsent_bytes: int = 0
    """What waits for the venue to read it."""
    reconnects: int = 0
    """Logons after the first."""
    resends: int = 0
    """Messages of ours that the venue asked for again."""
    rejects: int = 0
    """Messages of ours that the venue rejected."""
    refusals: int = 0
    """Messages that `send` refused."""


@define
class Counts:
    """Since the client was made."""

    logons: int = 0
    resends: int = 0
    rejects: int = 0
    refusals: int = 0

    def status(self, session: str) -> Status:
        reconnects = max(self.logons - 1, 0)
        return Status(
            session=session, reconnects=reconnects, resends=self.resends, rejects=self.rejects, refusals=self.refusals
        )


def moment(seconds: float) -> datetime | None:
    return datetime.fromtimestamp(seconds, UTC) if seconds else None
