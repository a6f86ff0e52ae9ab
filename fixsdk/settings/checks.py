"""What each setting may be. Every error starts with the setting's name."""

from collections.abc import Collection, Mapping
from datetime import time
from decimal import Decimal
from os import PathLike
from typing import Any

from ..errors import SettingsError
from ..transport.proxy import parts_of
from .schedule import Schedule

PATHS = ("state_dir", "tls_ca_file", "tls_cert_file", "tls_key_file", "transcript")
_POSITIVE = (
    *("logon_timeout", "logout_timeout", "dead_link_after", "reconnect_interval", "max_backlog"),
    *("max_per_second", "max_unsent_bytes", "max_unsent_seconds"),
)
_NOT_NEGATIVE = ("keep_journal_days", "resend_max_age", "max_per_day")
_ALWAYS_A_NUMBER = ("logon_timeout", "logout_timeout", "dead_link_after", "max_backlog", "max_unsent_bytes")
_TEXTS = (
    *("host", "proxy", "sender_comp_id", "target_comp_id", "session_qualifier"),
    *("username", "password", "new_password", "tls_key_password"),
)
_FLAGS = (
    "journal_market_data",
    "drop_copy",
    "clock_rules",
    "fsync",
    "reconcile_on_logon",
    "wait_when_throttled",
    "reset_on_logon",
    "tls",
    "keep_kill_switch",
)
_KINDS: dict[str, tuple[Any, str]] = {
    **dict.fromkeys(PATHS, (str | PathLike | None, "a path")),
    **dict.fromkeys(("header", "logon_fields", "engine_options", "max_per_day_by_type"), (Mapping, "a dict")),
    "backup_addresses": (Collection, "a list"),
    "schedule": (Schedule | None, "a Schedule"),
}


def check_settings(settings: Any) -> None:
    """Given a Settings, none of whose fields can be trusted to have its type yet."""
    for name in _TEXTS:
        if not isinstance(getattr(settings, name), str | None):
            raise SettingsError(f"{name} must be text")
    for name in _FLAGS:
        if not isinstance(getattr(settings, name), bool):
            raise SettingsError(f"{name} must be True or False, not {getattr(settings, name)!r}")
    for name in (*_POSITIVE, *_NOT_NEGATIVE):
        if getattr(settings, name) is None and name in _ALWAYS_A_NUMBER:
            raise SettingsError(f"{name} must be a number, not None")
        _check_number(name, getattr(settings, name), name in _POSITIVE)
    check_limits(settings)
    if (window := settings.max_per_window) is not None:
        if not (isinstance(window, tuple | list) and len(window) == 2 and type(window[0]) is int and window[1]):
            raise SettingsError(f"max_per_window must be a count and seconds, such as (100, 10), not {window!r}")
        for number in window:
            _check_number("max_per_window", number, positive=True)
    for name, kind in _KINDS.items():
        if not isinstance(value := getattr(settings, name), kind[0]):
            raise SettingsError(f"{name} must be {kind[1]}, not a {type(value).__name__}")
    if not all(isinstance(each, tuple | list) and len(each) == 2 for each in settings.backup_addresses):
        raise SettingsError("backup_addresses must be pairs of a host and a port")
    for name in ("sign_logon", "make_id"):
        if not (getattr(settings, name) is None or callable(getattr(settings, name))):
            raise SettingsError(f"{name} must be a function")
    if not isinstance(settings.day_starts_at, time | None):
        raise SettingsError(f"day_starts_at must be a datetime.time or None, not {settings.day_starts_at!r}")
    for port in (settings.port, *(port for _, port in settings.backup_addresses)):
        if type(port) is not int or not 0 <= port <= 65535:
            raise SettingsError(f"port must be a number from 1 to 65535, not {port!r}")
    if type(settings.heartbeat) is not int or settings.heartbeat < 0:
        raise SettingsError(f"heartbeat must be a whole number of seconds, not {settings.heartbeat!r}")
    if (most := settings.max_resend_request) is not None and (type(most) is not int or most < 1):
        raise SettingsError(f"max_resend_request must be a whole number above 0, not {most!r}")
    if settings.proxy is not None:
        parts_of(settings.proxy)
    if settings.new_password is not None and not settings.password:
        raise SettingsError("new_password needs the current password too")
    for name in ("tls_ca_file", "tls_cert_file", "tls_key_file", "tls_key_password", "tls_server_name"):
        if getattr(settings, name) is not None and not settings.tls:
            raise SettingsError(f"{name} is given but tls is off; set tls=True, or nothing is encrypted")


def check_limits(limits: Any) -> None:
    for name in ("max_order_qty", "max_order_notional", "max_open_orders"):
        _check_number(name, getattr(limits, name), positive=name != "max_open_orders")
    for most in limits.max_position.values() if isinstance(limits.max_position, Mapping) else (limits.max_position,):
        _check_number("max_position", most, positive=False)
    _check_number("max_price_deviation", limits.max_price_deviation, positive=False)
    if not isinstance(limits.contract_sizes, Mapping):
        raise SettingsError(f"contract_sizes must be a dict by instrument, not {limits.contract_sizes!r}")
    for name, size in limits.contract_sizes.items():
        if not (type(size) is int or (isinstance(size, Decimal) and size.is_finite())) or size <= 0:
            raise SettingsError(f"contract_sizes must hold ints or Decimals above 0, not {size!r} for {name!r}")


def _check_number(name: str, value: Any, positive: bool) -> None:
    if value is None:
        return
    is_number = isinstance(value, int | float | Decimal) and not isinstance(value, bool) and value == value
    if not is_number or value < 0 or (positive and not value):
        raise SettingsError(f"{name} must be a number {'above' if positive else 'from'} 0, not {value!r}")
