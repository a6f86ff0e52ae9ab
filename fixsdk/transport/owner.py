"""All that a link needs of the running client that owns it, and the news that it brings."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple, Protocol

from ..clock import Clock
from ..journal.numbers import Numbers, Position
from .errors import Reason
from .network import Network


class Received(NamedTuple):
    """Messages for the application, in their turn and numbered from `first`."""

    first: int
    raws: Sequence[bytes]
    types: Collection[str] | None = None
    """Their MsgTypes, if the link has read them anyway."""
    subject: bytes | None = None
    """Our own message that they reject, if the journal cannot tell."""


class CameEarly(NamedTuple):
    """A message ahead of a gap. It is delivered even if the gap is never filled."""

    seq: int
    raw: bytes


class Moved(NamedTuple):
    """The next number to expect has changed without a message for the application."""

    position: Position
    has_skipped: bool = False
    """The venue has passed over numbers that we never had."""


class NextOut(NamedTuple):
    """A session message is about to go out under the number below this."""

    number: int
    is_logon: bool = False


class Restarted(NamedTuple):
    """Both sides number from 1 again."""


class LoggedOn(NamedTuple):
    """Orders can be sent from now on."""


class LoggedOut(NamedTuple):
    reason: Reason


class NeverLeft(NamedTuple):
    """These were still waiting when the connection ended. Unless `is_final`, some may go on the next one."""

    wires: Sequence[bytes]
    is_final: bool


class GaveUp(NamedTuple):
    """There will be no further attempt to connect."""


class Tick(NamedTuple):
    """Several times a second while connected."""

    now: float


News = Received | CameEarly | Moved | NextOut | Restarted | LoggedOn | LoggedOut | NeverLeft | GaveUp | Tick


class Owner(Protocol):
    """A link calls it from one thread at a time. No call waits for the application."""

    @property
    def clock(self) -> Clock: ...
    @property
    def network(self) -> Network: ...
    @property
    def numbers(self) -> Numbers:
        """To be read only. News changes them."""

    def prepare(self) -> float:
        """Before each attempt to connect. Returns 0 to go ahead, or the seconds after which to ask again."""

    def tell(self, news: News | BaseException) -> None:
        """When this returns, the news is in the journal. An error is passed on to `on_error`."""

    def to_resend(self, first: int, end: int) -> Iterator[tuple[int, bytes | None]]:
        """The number and frame of each message that was sent. None for one that must not go again."""

    def unanswered(self) -> list[bytes]:
        """What to send again on a transport that cannot tell what the venue missed."""
