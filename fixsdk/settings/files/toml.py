"""A TOML file -> the keywords of Settings."""

import logging
import os
import re
import tomllib
from collections.abc import Mapping
from contextlib import suppress
from datetime import time
from decimal import Decimal
from pathlib import Path
from typing import Any
from zoneinfo import ZoneInfo

import attrs

from ...errors import SettingsError, printable, suggestion
from ...transport.settings import FilePath, LinkSettings
from ..checks import PATHS
from ..schedule import Schedule
from .source import NOT_UTF_8, is_undecoded, read_text

log = logging.getLogger("fixsdk")
_EXACT = ("max_order_notional", "max_position", "max_price_deviation")


def read_toml(
    cls: type[LinkSettings], file: FilePath, table: str | None, overrides: Mapping[str, Any]
) -> dict[str, Any]:
    path = Path(file)
    text = read_text(path)
    try:
        given = tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        # In some code pages, a byte of a character is a backslash or a quotation mark.
        fault = f"{NOT_UTF_8} ({error})" if is_undecoded(text) or "\0" in text else error
        raise SettingsError(printable(f"{path}: {fault}")) from None
    for name in table.split(".") if table else ():
        if not isinstance(given.get(name), dict) and any(map(is_undecoded, given)):
            raise SettingsError(printable(f"{path}: {NOT_UTF_8}"))
        if not isinstance(given.get(name), dict):
            raise SettingsError(printable(f"{path}: there is no table {table}{suggestion(name, given)}"))
        given = given[name]
    known, values = attrs.fields_dict(cls), {}
    for key, value in given.items():
        place = _place(path, text, table, key)
        if is_undecoded(key):
            raise SettingsError(printable(f"{place}: {NOT_UTF_8}"))
        if key not in known:
            hint = suggestion(key, known) or ("; to read a table, pass its name" if isinstance(value, dict) else "")
            raise SettingsError(printable(f"{place}: {key!r} is not a setting{hint}"))
        try:
            read = _from_environment(value)
            if (
                isinstance(value, dict)
                and isinstance(read, str)
                and re.search(r"\b(int|float|bool|Decimal)\b", str(known[key].type))
            ):
                read = _literal(read)
            values[key] = _toml_value(key, read, path)
        except (ValueError, TypeError, AttributeError, KeyError) as error:
            cause = error if isinstance(error, SettingsError) else "has the wrong form; see docs/settings.md"
            raise SettingsError(printable(f"{place}: {key}: {cause}")) from None
    if not given:
        log.warning("%s", printable(f"{path}: there are no settings in {table or 'it'}"))
    try:
        cls(**{**values, **overrides})
    except SettingsError as error:
        # Each of its checks starts with the setting's name.
        if (key := str(error).split()[0]) in values and key not in overrides:
            raise SettingsError(printable(f"{_place(path, text, table, key)}: {error}")) from None
    return values


def _literal(text: str) -> Any:
    """The environment has only text, also for a number or a flag."""
    with suppress(tomllib.TOMLDecodeError):
        return tomllib.loads(f"value = {text}", parse_float=Decimal)["value"]
    return text


def _place(path: Path, text: str, table: str | None, key: str) -> str:
    """tomllib keeps no line numbers. Where the key is not written the plain way, the file alone is named."""
    current = ""
    for number, line in enumerate(text.split("\n"), 1):
        if heading := re.match(r"\s*\[([^]]*)\]", line):
            current = re.sub(r"""[\s"']""", "", heading[1])
        elif current == (table or "") and line.partition("=")[0].strip(" \t\"'") == key:
            return f"{path}:{number}"
    return str(path)


def _from_environment(value: object) -> Any:
    if isinstance(value, list):
        return [_from_environment(item) for item in value]
    if isinstance(value, str) and is_undecoded(value):
        raise SettingsError(NOT_UTF_8)
    if not isinstance(value, dict):
        return value
    if list(value) != ["env"]:
        return {key: _from_environment(inner) for key, inner in value.items()}
    if value["env"] not in os.environ:
        raise SettingsError(f"the environment variable {value['env']} is not set")
    return os.environ[value["env"]]


def _by_tag(fields: Any) -> dict[int, Any]:
    return {int(tag): list(map(_by_tag, each)) if isinstance(each, list) else each for tag, each in fields.items()}


def _toml_value(key: str, value: Any, path: Path) -> Any:
    if key in PATHS:
        return path.parent / Path(value).expanduser()
    if key in ("header", "logon_fields"):
        return _by_tag(value)
    if key == "engine_options":
        return {name: "NY"[text] if isinstance(text, bool) else str(text) for name, text in value.items()}
    if key == "backup_addresses":
        pairs = (item.rsplit(":", 1) if isinstance(item, str) else item for item in value)
        return [(host.strip("[]"), int(port)) for host, port in pairs]
    if key in ("day_starts_at", "reconnect_interval") and value == "never":
        return None
    if key == "day_starts_at" and not isinstance(value, time):
        clock, _, zone = value.partition(" ")
        return time.fromisoformat(clock).replace(tzinfo=ZoneInfo(zone)) if zone else time.fromisoformat(clock)
    if key == "schedule":
        clocks = {name: time.fromisoformat(text) for name in ("start", "end") if isinstance(text := value[name], str)}
        return Schedule(**value | clocks)
    if key == "port" and isinstance(value, str):
        return int(value)
    return float(value) if isinstance(value, Decimal) and key not in _EXACT else value
