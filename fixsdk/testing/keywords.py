"""The keywords that the test kit passes on, spelt out so that a type checker can catch a wrong one.

A test holds them equal to the fields of Settings and the parameters of Simulator.
"""

from collections.abc import Callable, Hashable, Mapping, Sequence
from datetime import datetime, time
from decimal import Decimal
from typing import TypedDict

from ..settings.risk import RiskLimits
from ..settings.schedule import Schedule
from ..settings.settings import FilePath, Signer
from ..transport.settings import LogonFields


class SimulatorKeywords(TypedDict, total=False):
    at: datetime | None
    tcp: bool
    host: str
    port: int
    password: str | None
    tls: bool | None


class SettingsKeywords(TypedDict, total=False):
    host: str
    port: int
    backup_addresses: Sequence[tuple[str, int]]
    proxy: str | None
    sender_comp_id: str | None
    target_comp_id: str | None
    session_qualifier: str | None
    username: str | None
    password: str | None
    new_password: str | None
    heartbeat: int
    reconnect_interval: float | None
    logon_timeout: float
    logout_timeout: float
    dead_link_after: float
    reset_on_logon: bool
    max_resend_request: int | None
    max_unsent_bytes: int
    max_unsent_seconds: float | None
    tls: bool
    tls_ca_file: FilePath | None
    tls_cert_file: FilePath | None
    tls_key_file: FilePath | None
    tls_key_password: str | None
    tls_server_name: str | None
    header: Mapping[int, str]
    logon_fields: LogonFields
    engine_options: Mapping[str, str]
    transcript: FilePath | None
    state_dir: FilePath | None
    drop_copy: bool
    begin_string: str | None
    default_appl_ver_id: str | None
    day_starts_at: time | None
    schedule: Schedule | None
    keep_journal_days: int | None
    resend_max_age: float
    reconcile_on_logon: bool
    fsync: bool
    max_backlog: int
    journal_market_data: bool
    sign_logon: Signer | None
    make_id: Callable[[], str] | None
    clock_rules: bool
    max_per_second: int | None
    max_per_window: tuple[int, float] | None
    max_per_day: int | None
    max_per_day_by_type: Mapping[str, int]
    wait_when_throttled: bool
    max_order_qty: int | None
    max_order_notional: Decimal | int | None
    max_open_orders: int | None
    max_position: Decimal | int | Mapping[Hashable, Decimal | int] | None
    max_price_deviation: Decimal | None
    contract_sizes: Mapping[Hashable, Decimal | int]
    risk_limits: RiskLimits | None
    keep_kill_switch: bool
