"""How to reach one venue, and how to behave there."""

from collections.abc import Callable, Hashable, Mapping
from datetime import time
from decimal import Decimal
from typing import Any, Self

from attrs import field, frozen

from ..errors import SettingsError
from ..transport.settings import FilePath as FilePath
from ..transport.settings import LinkSettings, hidden
from .checks import check_settings
from .risk import RiskLimits
from .schedule import Schedule


class _Unstated(time):
    """Equal to `time(0)`, but known to be nobody's choice."""


Signer = Callable[[Mapping[int, str]], Mapping[int, str | bytes]]
"""The type of `Settings.sign_logon`."""
UNSTATED_MIDNIGHT = _Unstated(0)


@frozen(kw_only=True)
class Settings(LinkSettings):
    """The venue supplies what is left as None. docs/settings.md has every setting in a table."""

    state_dir: FilePath | None = None
    """The folder for the journal and sequence numbers. One per connection; it is made owner-only."""
    drop_copy: bool = False
    """Receive only."""
    begin_string: str | None = field(default=None, eq=False)
    """The FIX version that a QuickFIX file names. It is only compared with the venue's."""
    default_appl_ver_id: str | None = field(default=None, eq=False)
    """The versions that a QuickFIX file names. The venue's own are spoken, with a warning if they differ."""

    day_starts_at: time | None = UNSTATED_MIDNIGHT
    """When the trading day turns: in its own `tzinfo`, or else the venue's zone. None for never."""
    schedule: Schedule | None = None
    """When the client is logged on. Sequence numbers then start again with each of its periods, and only then."""
    keep_journal_days: int | None = None
    """Journals that ended longer ago than this are deleted."""
    resend_max_age: float = 0.0
    """Seconds for which an order that the venue missed may be sent again. Cancels always are."""
    reconcile_on_logon: bool = False
    """Ask the venue about the live orders after each logon. Its answers reach `on_order`."""
    fsync: bool = False
    """Force each journal record to disk, to survive a power cut as well as a crash."""
    max_backlog: int = 10_000
    """Messages held in memory for a slow application; later ones wait in the journal, and market data is dropped."""
    journal_market_data: bool = False
    """Keep snapshots and increments like any other message, so that none is dropped."""

    sign_logon: Signer | None = field(default=None, repr=hidden)
    """Runs for every Logon. It gets the tags as they will go out, and returns further ones, which are kept secret."""
    make_id: Callable[[], str] | None = None
    """Gives the ids that `new_id`, `cancel` and `replace` use."""

    clock_rules: bool = False
    """Apply the rules that depend on the time, such as trading hours."""
    max_per_second: int | None = None
    """At most this many messages in any second, besides cancels."""
    max_per_window: tuple[int, float] | None = None
    """At most this many messages in any stretch of that many seconds. Cancels count, though they always go out."""
    max_per_day: int | None = None
    """At most this many in a trading day."""
    max_per_day_by_type: Mapping[str, int] = field(factory=dict)
    """The same for each message type that is named."""
    wait_when_throttled: bool = False
    """`send` waits for a throttle, rather than raising."""
    max_order_qty: int | None = None
    """The largest quantity of one order."""
    max_order_notional: Decimal | int | None = None
    """The largest price times quantity times contract size of one order."""
    max_open_orders: int | None = None
    """How many orders may be live."""
    max_position: Decimal | int | Mapping[Hashable, Decimal | int] | None = None
    """How long or short any instrument, or each one that is named, may be if all its open orders are filled."""
    max_price_deviation: Decimal | None = None
    """How far an order's price may be from the reference price, as a fraction of that: 0.05 is 5%."""
    contract_sizes: Mapping[Hashable, Decimal | int] = field(factory=dict)
    """How many units one lot of an instrument holds. It multiplies the notional."""
    risk_limits: RiskLimits | None = None
    """Limits and a kill switch that are shared with other clients. This client's own limits hold as well."""
    keep_kill_switch: bool = False
    """The kill switch stays on across restarts."""

    def __attrs_post_init__(self) -> None:
        check_settings(self)
        if not isinstance(self.risk_limits, RiskLimits | None):
            raise SettingsError(f"risk_limits must be a RiskLimits, not a {type(self.risk_limits).__name__}")

    @classmethod
    def from_toml(cls, path: FilePath, table: str | None = None, **overrides: Any) -> Self:
        """Read a TOML file, or one table of it. `password = { env = "NAME" }` reads the environment."""
        from .files import read_toml

        return cls(**(read_toml(cls, path, table, overrides) | overrides))

    @classmethod
    def from_quickfix(cls, path: FilePath, session: str | None = None, **overrides: Any) -> Self:
        """Read a QuickFIX .cfg. `session` is a session's id, such as FIX.4.4:DESK->BROKER, or any part of it.

        `schedule=True` takes the session's schedule too.
        """
        from .files import read_quickfix

        wants_schedule = isinstance(overrides.get("schedule"), bool) and overrides.pop("schedule")
        return cls(**(read_quickfix(path, session, overrides, wants_schedule) | overrides))
