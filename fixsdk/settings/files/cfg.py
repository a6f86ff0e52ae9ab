"""One session of a QuickFIX .cfg -> the keywords of Settings. Each key takes effect, or is reported."""

import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from ...transport.options import PASSED_THROUGH, flag, read_options
from ...transport.settings import FilePath
from ..checks import PATHS
from . import cfg_keys as keys
from .cfg_paths import local_path, state_folder
from .cfg_proxy import proxy_of
from .cfg_schedule import KEYS as SCHEDULE_KEYS
from .cfg_schedule import schedule_of
from .cfg_sessions import choose
from .cfg_syntax import Entry, Section, read_sessions

T = TypeVar("T")
_NOT_PEM = re.compile(r"(?i).*\.(pfx|p12|jks)|CN=.*")
_INTERVALS = re.compile(r"(?:[0-9]+[x*])?([0-9]+)(?:;(?:[0-9]+[x*])?[0-9]+)+")


def read_quickfix(
    file: FilePath, session: str | None, overrides: Mapping[str, Any], wants_schedule: bool = False
) -> dict[str, Any]:
    """A key that `overrides` replaces is not read, so it may hold a placeholder."""
    path = Path(file)
    sessions = read_sessions(path)
    chosen = choose(path, sessions, session)
    taken = map(str.lower, (*keys.PROXY_KEYS, *(SCHEDULE_KEYS if wants_schedule else ())))
    values = _Reading(_without(chosen, taken), overrides).values()
    if wants_schedule:
        values["schedule"] = schedule_of(chosen)
    if "proxy" not in overrides:
        values["proxy"] = proxy_of(chosen)
    if "state_dir" not in overrides:
        values["state_dir"] = state_folder(path, chosen, sessions, overrides)
    return values


def _without(section: Section, keys: Iterable[str]) -> Section:
    left_out = set(keys)
    return {key: entry for key, entry in section.items() if key not in left_out}


class _Reading:
    def __init__(self, section: Section, overrides: Mapping[str, Any]) -> None:
        self._section, self._overrides = section, overrides
        self._values: dict[str, Any] = {"header": {}, "engine_options": {}, "logon_fields": {}}
        self._backups: dict[int, dict[str, Entry]] = {}

    def values(self) -> dict[str, Any]:
        for entry in self._section.values():
            self._take(entry)
        values = self._values
        if "backup_addresses" not in self._overrides:
            values["backup_addresses"] = [each for n in sorted(self._backups) if (each := _address(self._backups[n]))]
            if values["backup_addresses"] and {"host", "port"}.isdisjoint({*values, *self._overrides}):
                values["host"], values["port"] = values["backup_addresses"].pop(0)
        options = read_options(self._overrides.get("engine_options", values["engine_options"]))
        if "maxlatency" in self._section and not options.check_latency:
            self._section["maxlatency"].warn("MaxLatency is not used without CheckLatency=Y")
        # QuickFIX itself has no switch for TLS: its keys being there is all that says so.
        tls_keys = [entry for entry in self._section.values() if keys.known(entry.key)[0] in keys.TLS_KEYS]
        if self._overrides.get("tls", values.setdefault("tls", bool(tls_keys))):
            return values
        for entry in tls_keys:
            if entry.key.lower() not in ("socketusessl", "sslenable"):
                entry.warn(f"{entry.key} is not used, because TLS is switched off")
        return {key: value for key, value in values.items() if not key.startswith("tls_")}

    def _take(self, entry: Entry) -> None:
        name, suffix = keys.known(entry.key)
        if name is None:
            _unknown(entry)
        elif name in keys.ADVICE:
            entry.warn(f"{name} is not used; {keys.ADVICE[name]}")
        elif name == "LogonTag":
            self._take_logon_tag(entry)
        elif suffix:
            self._backups.setdefault(int(suffix), {})[name] = entry
        elif name in keys.SETTINGS:
            self._take_setting(name, entry)
        elif name in keys.HEADER_TAGS:
            if "header" not in self._overrides and entry.value():
                self._values["header"][keys.HEADER_TAGS[name]] = entry.value()
        elif name in PASSED_THROUGH:
            if "engine_options" not in self._overrides and entry.value():
                _converted(entry, PASSED_THROUGH[name][1])
                self._take_option(name, _word(entry))
        elif name == "NonStopSession" and _converted(entry, flag):
            self._values["day_starts_at"] = None

    def _take_setting(self, name: str, entry: Entry) -> None:
        setting, convert = keys.SETTINGS[name]
        if setting in self._overrides or setting == "state_dir":
            return
        value: Any = entry.secret() if name in keys.SECRETS else entry.value()
        if name == "ReconnectInterval" and (intervals := _INTERVALS.fullmatch(value)):
            entry.warn("only the first ReconnectInterval is used")
            entry = entry._replace(written=intervals[1])
        if convert is not str:
            value = _converted(entry, convert)
        if setting in PATHS and _NOT_PEM.fullmatch(value):
            entry.warn(f"{name} is not used; {keys.NEEDS_PEM}")
        elif convert is flag:
            if value and name in ("ResetOnLogout", "ResetOnDisconnect"):
                entry.warn(f"{name} is taken as reset_on_logon, which resets at every logon")
            self._values[setting] = self._values.get(setting) or value
        elif value != "":
            self._values[setting] = local_path(value) if setting in PATHS else value

    def _take_option(self, name: str, text: str) -> None:
        """The later spelling wins, but MillisecondsInTimeStamp never beats TimestampPrecision."""
        options = self._values["engine_options"]
        for other in list(options):
            if PASSED_THROUGH[other] == PASSED_THROUGH[name]:
                del options[other]
        options[name] = text

    def _take_logon_tag(self, entry: Entry) -> None:
        if "logon_fields" in self._overrides:
            return
        tag, _, written = entry.written.partition("=")
        if not (re.fullmatch(r"\s*[1-9][0-9]{0,8}\s*", tag) and written.strip()):
            raise entry.error(f"{entry.key} must be tag=value, as in LogonTag=553=trader")
        number, fields = int(tag), self._values["logon_fields"]
        if number in fields:
            raise entry.error(f"another LogonTag has the tag {number} already")
        # Left among the fields, it would beat the credential that the caller gave.
        if {553: "username", 554: "password", 925: "new_password"}.get(number) not in self._overrides:
            entry = entry._replace(written=written)
            fields[number] = entry.value() if number in (141, 553, 1137) else entry.secret()


def _word(entry: Entry) -> str:
    """In a number or a flag, a comment needs no space before it."""
    return re.split("[#;]|//", entry.value())[0].strip()


def _converted(entry: Entry, convert: Callable[[str], T]) -> T:
    text = _word(entry)
    try:
        return convert(text)
    except ValueError as wanted:
        # Two lines that were joined could bring a password along.
        shown = re.sub(r"=.*", "=...", text)[:60]
        raise entry.error(f"{entry.key} cannot be {shown!r}; it must be {wanted}") from None


def _address(pair: dict[str, Entry]) -> tuple[str, int] | None:
    if len(pair) < 2:
        _, entry = pair.popitem()
        entry.warn(f"{entry.key} is not used; a backup needs both its numbered host and its port")
        return None
    return pair["SocketConnectHost"].value(), _converted(
        pair["SocketConnectPort"], keys.SETTINGS["SocketConnectPort"][1]
    )


def _unknown(entry: Entry) -> None:
    # What stands before the equals sign may be part of a password.
    is_doubtful = re.match(r"(?i)(new)?password.", entry.key) or not entry.written.strip("= ")
    shown = "this key" if is_doubtful else repr(entry.key[:60])
    if meant := keys.misspelt(entry.key):
        raise entry.error(f"{shown} is not a setting; did you mean {meant!r}?")
    if keys.looks_like_tls(entry.key):
        raise entry.error(f"{shown} is not a setting, but looks like one for TLS; see docs/settings.md for those")
    close = keys.closest(entry.key)
    entry.warn(f"{shown} is not a setting, and is not used" + (f"; did you mean {close!r}?" if close else ""))
