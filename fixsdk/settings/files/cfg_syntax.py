"""The lines of a QuickFIX .cfg -> its sessions, each with the defaults that it inherits."""

import logging
import os
import re
from pathlib import Path
from typing import NamedTuple

from ...errors import SettingsError, printable
from . import cfg_keys as keys
from .source import NOT_UTF_8, is_undecoded, read_text

log = logging.getLogger("fixsdk")
_HEADING = re.compile(r"\[\s*([^]]*?)\s*\]\s*(?:(?:[#;]|//).*)?")
_SESSION = re.compile(r"session(?:[0-9]+|[ .:_-].*)?")
_KEY = re.compile(r"[A-Za-z][\w.-]*")
_COMMENT = re.compile(r"\s(?:[#;]|//\s).*")
_VARIABLE = re.compile(r"\$\{([A-Za-z_][\w.]*)(?::-?([^}]*))?\}")
_EXPECTED = "expected [DEFAULT], [SESSION] or Key=Value"


class Entry(NamedTuple):
    key: str
    written: str
    """All that follows the equals sign."""
    place: str

    def warn(self, text: str) -> None:
        log.warning("%s", printable(f"{self.place}: {text}"))

    def error(self, text: str) -> SettingsError:
        return SettingsError(printable(f"{self.place}: {text}"))

    @property
    def text(self) -> str:
        return _COMMENT.sub("", self.written).strip()

    def value(self) -> str:
        """With no comment, and with each ${VARIABLE} from the environment."""
        return _VARIABLE.sub(self._variable, self._decoded(self.text))

    def secret(self) -> str:
        """A password may hold anything, so it is taken as written unless all of it is one ${VARIABLE}."""
        if variable := _VARIABLE.fullmatch(self.text):
            return self._variable(variable)
        whole = self._decoded(self.written.strip())
        if _COMMENT.search(whole) or _VARIABLE.search(whole):
            self.warn(f"{self.key} is taken whole, with what looks like a comment or a variable in it")
        return whole

    def _decoded(self, text: str) -> str:
        if is_undecoded(text):
            raise self.error(NOT_UTF_8)
        return text

    def _variable(self, found: re.Match[str]) -> str:
        value: str | None = os.environ.get(found[1], found[2])
        if value is None:
            raise self.error(f"{self.key}: the environment variable {found[1]} is not set")
        return value


Section = dict[str, Entry]
"""By key in lower case."""


def read_sessions(path: Path) -> list[Section]:
    defaults: Section = {}
    sessions: list[Section] = []
    current: Section | None = defaults
    for number, line in enumerate(read_text(path).split("\n"), 1):
        line = line.lstrip("\ufeff").strip()
        if not line or line.startswith(("#", ";", "//")):
            continue
        key, equals, written = line.partition("=")
        entry = Entry(key.strip(), written, f"{path}:{number}")
        if heading := _HEADING.fullmatch(line):
            name = heading[1].lower()
            if name.replace(" ", "") == "default":
                current = defaults
            elif _SESSION.fullmatch(name):
                sessions.append(current := {})
            elif meant := keys.closest(name, ("DEFAULT", "SESSION"), 0.8):
                raise entry.error(f"{_EXPECTED}; did you mean [{meant}]?")
            else:
                entry.warn("this section is not used: it is neither [DEFAULT] nor [SESSION]")
                current = None
        elif current is None:
            if keys.looks_like_tls(entry.key):
                raise entry.error("a TLS key must be in [DEFAULT] or [SESSION]")
        elif equals and _KEY.fullmatch(entry.key):
            if (earlier := current.get(entry.key.lower())) and earlier.text != entry.text:
                entry.warn(f"this line replaces {earlier.place}, which has the same key")
            current[entry.key.lower()] = entry
        elif _is_mistyped(line):
            # Never quoted: it may be a password.
            raise entry.error(_EXPECTED)
        else:
            entry.warn(f"this line is not used: {_EXPECTED}")
    if not sessions and not defaults.keys().isdisjoint(("sendercompid", "socketconnectport")):
        return [defaults]
    # A session's own keys come last, so that they also beat a default in another engine's spelling.
    return [{key: entry for key, entry in defaults.items() if key not in own} | own for own in sessions]


def _is_mistyped(line: str) -> bool:
    """QuickFIX passes over a line of prose, but a broken heading or setting has to be mended."""
    word = match[0] if (match := _KEY.search(line)) else ""
    if "=" in line.strip("=") or line[0] == "[" or line[-1] == "]" or line.lower() in ("session", "default"):
        return True
    return bool(keys.closest(word)) or keys.looks_like_tls(word)
