"""What the exchange core needs of a venue."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from enum import Enum, auto
from typing import TYPE_CHECKING, Any

from attrs import define

from ...adapter.venue import Venue
from ...orders import EventKind
from ...orders.events import Quantity
from ...rules import Violation
from ...wire.message import Message
from ..book import BookOrder, Execution, Terms
from ..participant import Participant

if TYPE_CHECKING:
    from ..exchange import Exchange


class Refusal(Enum):
    """Why the simulator refuses a request."""

    INVALID = auto()
    """It breaks a rule of the venue."""
    DUPLICATE = auto()
    """Its id has been used."""
    UNKNOWN_ORDER = auto()
    """It names no order that the venue has."""
    TOO_LATE = auto()
    """The order has ended, or has traded more than the request leaves."""
    UNMODELLED = auto()
    """The simulator lacks what it needs."""
    WOULD_TRADE = auto()
    """It is post-only, and would have traded."""
    ON_PURPOSE = auto()
    """The test called `reject_next`."""


@define
class News:
    """Something that has just happened to an order."""

    kind: EventKind
    order: BookOrder
    execution: Execution | None = None
    request_id: str | None = None
    """The id of the cancel or query that is answered."""
    previous_id: str | None = None
    removed: Quantity = 0
    reason: str | None = None


class Dialect(ABC):
    """Reads a venue's requests and words its answers, for the simulator."""

    ACCEPTS_BEFORE_KILLING = True
    """Whether an order that can do nothing but be cancelled is acknowledged first."""
    RENUMBERS_ON_REPLACE = False
    """Whether a replace gives the order a new OrderID."""
    DISCONNECTED = "cancelled on disconnect"
    """The reason that is given for cancelling an order when its connection ends."""
    SERVES_TLS = False
    """Whether the simulator serves TLS unless it is told otherwise."""

    def __init__(self, exchange: "Exchange") -> None:
        self.exchange = exchange
        self.password: str | None = None
        """What a logon over TCP must give; with None, anything will do."""

    @abstractmethod
    def terms(self, original: Any, latest: Any) -> Terms:
        """`latest` is a replace of `original`, or `original` itself."""

    @abstractmethod
    def report(self, news: News) -> Sequence[Message]:
        """The messages that tell of what has happened to an order."""

    @abstractmethod
    def refusal(self, who: Participant, message: Any, why: Refusal, text: str, code: int | None) -> Sequence[Message]:
        """The answer to a well-formed request that fails."""

    @abstractmethod
    def malformed(self, message: Any, text: str, violation: Violation | None) -> Sequence[Message]:
        """The answer to a message that breaks the dictionary."""

    @abstractmethod
    def handle(self, who: Participant, message: Any) -> bool:
        """Answer anything but a plain new order, cancel or replace. False leaves the message to the core."""

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> Message:
        """A day order in a made-up instrument; at market without a price."""
        raise NotImplementedError(f"there is no sample order for {self.exchange.venue.name}")

    @property
    def public_key(self) -> bytes | None:
        """The PEM key under which clients encrypt their passwords, if the venue has one."""
        return None

    def sample_subscriptions(self) -> Sequence[Message]:
        """Requests for the market data of the sample order's instrument, if the simulator publishes any."""
        return ()

    def trust(self, public_key: bytes, api_key: str | None) -> None:
        """Accept logons that are signed with the private half of this PEM key, under `api_key` or else any."""
        raise ValueError(f"the simulator of {self.exchange.venue.name} checks no signatures")

    def announce_maintenance(self, seconds: float) -> None:
        """Tell the sessions that are logged on that they will be logged out after this long."""
        raise ValueError(f"{self.exchange.venue.name} has no notice of maintenance")

    def screen(self, who: Participant, message: Any) -> Sequence[Message]:
        """An answer that settles a well-formed request before it gets to the book, if there is one."""
        return ()

    def audience(self, owner: Participant) -> Sequence[Participant]:
        """Who hears what happens to this participant's orders. All but the owner get a `copy`."""
        return [owner, *(who for who in self.exchange.participants.values() if who.drop_copy and who is not owner)]

    def logged_off(self, who: Participant) -> None:  # noqa: B027
        """The participant's connection has ended."""

    def traded(self, resting: BookOrder, execution: Execution) -> None:  # noqa: B027
        """Called once for each trade, with the order that was in the book."""

    def settled(self) -> None:  # noqa: B027
        """A request, or a step of the test, has had all its effects on the book."""

    def time_passed(self) -> None:  # noqa: B027
        """The clock has moved on."""

    def greeting(self) -> Sequence[Message]:
        """What the day's first logon is followed by."""
        return ()

    def copy(self, report: Any, session: str) -> Message:
        """A report as a drop copy carries it."""
        copied: Message = report
        return copied

    def venue_for_tcp(self) -> Venue:
        """The venue as a client must have it to log on to this simulator."""
        return self.exchange.venue
