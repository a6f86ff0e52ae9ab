"""A specification that can also be connected to."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, ClassVar

from ..errors import FixsdkError
from ..market.dialect import FixBooks
from ..orders import OrderDialect
from ..orders.request_rules import as_read_by
from ..orders.rules import ORDER_RULES
from ..rules import Rule, Specification
from ..settings.settings import Settings
from ..transport.link import Link, Sink
from ..wire.layout import Spec, layout_of
from ..wire.message import Message
from ..wire.secrets import without_credentials
from .inquiry import Inquiry
from .venue_state import VenueState

if TYPE_CHECKING:
    from ..schema import Dictionary


def shipped(*names: str) -> tuple[Path, ...]:
    """Dictionaries that come with fixsdk: inside the package once built, beside it in a checkout."""
    package = Path(__file__).parents[1]
    folder = package / "dictionaries" if (package / "dictionaries").is_dir() else package.parent / "dictionaries"
    return tuple(folder / name for name in names)


class Venue(Specification, ABC):
    """One venue: its messages, its rules, and how to connect to it. It needs no connection to validate."""

    dictionaries: ClassVar[tuple[Path, ...]]
    """The QuickFIX XML: the application's, then the transport's if there is one."""
    dialect: OrderDialect
    """Reads its orders and reports, and builds its cancels and replaces."""
    simulator: ClassVar[str] = "fixsdk.testing.dialects.fix:StandardAnswers"
    """The class that words the simulator's answers, as `module:name`. It is imported only by a simulator."""
    sequence_restarts_daily: ClassVar[bool] = True
    """Whether its sequence numbers start again with each trading day."""
    session_is_the_day: ClassVar[bool] = False
    """The trading day ends with the SoupTCP session, whatever the clock says."""
    resends_missed_messages: ClassVar[bool] = True
    """If not, each live order is UNKNOWN after a break, until the venue next reports on it."""
    market_data_types: ClassVar[tuple[str, ...]] = ()
    """The messages that bypass the journal, and that are dropped if the application falls behind."""
    reconnect_notice_types: ClassVar[tuple[str, ...]] = ()
    """The messages that `asks_to_reconnect` is shown."""

    def __init__(self, *, rules: Iterable[Rule] = (), waive: Iterable[str] = (), encoding: str | None = None) -> None:
        super().__init__(rules=rules, waive=waive, built_in=ORDER_RULES, encoding=encoding)

    @cached_property
    def dictionary(self) -> "Dictionary":
        """The QuickFIX XML, as a model."""
        from ..schema import read_dictionary

        application, transport, *_ = (*self.dictionaries, None)
        assert application is not None
        return read_dictionary(application, transport, self.catalog.begin_string)

    @property
    def states_its_day(self) -> bool:
        """Whether day orders are known to end at midnight in `timezone`. An adapter says so by naming its zone."""
        return any("timezone_name" in vars(cls) for cls in type(self).__mro__ if cls is not Specification)

    @property
    def books(self) -> FixBooks:
        """How it words subscriptions and keeps its order books. Raises FixsdkError if it has no market data."""
        raise FixsdkError(f"{self.name} has no market data: there is no MarketDataRequest in its dictionary")

    def _applied(self, rule: Rule) -> Rule:
        return as_read_by(self.dialect, rule)

    def new_state(self) -> VenueState:
        """A fresh VenueState, for a client that starts."""
        return VenueState()

    def id_specs(self) -> list[Spec]:
        """The fields that an id of ours must fit."""
        classes = map(self.catalog.load, self.catalog.messages.values())
        specs = (layout_of(cls).by_name.get(self.dialect.id_field) for cls in classes if cls.DIRECTION != "in")
        return [spec for spec in specs if spec]

    def asks_to_reconnect(self, message: Message) -> bool:
        """Whether this notice means that the client should log out and on again. It is delivered either way."""
        return True

    def look_up(self, inquiry: Inquiry) -> Sequence[Message] | None:
        """For `reconcile`, where the session cannot be asked: what the venue knows, worded as its own reports.

        Give each trade as a fill, and then each order's status. They are journalled, and reach `on_order`. Raise to
        change nothing. None means that the session is to be asked.
        """
        return None

    def type_of(self, raw: bytes) -> str:
        """The type of a message that has arrived, without decoding it. Needed only with the two lists of types."""
        return ""

    may_hold_secrets = False
    """Whether an application message can carry a password, which the journal must then mask."""

    def without_credentials(self, wire: bytes) -> bytes:
        """A message as the journal may keep it; the very same object if it holds no credentials."""
        return without_credentials(wire) if self.may_hold_secrets else wire

    def rejected_number(self, raw: bytes) -> int | None:
        """The sequence number of our own message, if this one rejects it by that."""
        return None

    @abstractmethod
    def identity(self, settings: Settings) -> str:
        """Names the session that a state folder belongs to."""

    def former_identities(self, settings: Settings) -> Collection[str]:
        """What the same session was called under an earlier revision, so that its state folder still opens."""
        return ()

    @abstractmethod
    def complete(self, settings: Settings) -> Settings:
        """The settings with this venue's defaults. Raises SettingsError for what it would refuse."""

    @abstractmethod
    def link(self, settings: Settings, sink: Sink) -> Link:
        """The transport for one client."""
