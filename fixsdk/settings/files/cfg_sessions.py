"""Which session of a .cfg is meant."""

import re
from contextlib import suppress
from pathlib import Path

from ...errors import SettingsError, printable
from .cfg_syntax import Section

_SENDER = ("sendercompid", "sendersubid", "senderlocationid")
_TARGET = ("targetcompid", "targetsubid", "targetlocationid")
_VERSION = ("beginstring", "defaultapplverid")


def parts(section: Section, *keys: str) -> list[str]:
    """An unset variable stands for itself here, since its session may not be the one that is wanted."""
    found = []
    for entry in (section[key] for key in keys if key in section):
        text = entry.text
        with suppress(SettingsError):
            text = entry.value()
        found += [text] if text else []
    return found


def session_id(section: Section) -> str:
    """As QuickFIX prints it: FIX.4.4:SENDER/SUB/LOCATION->TARGET/SUB/LOCATION:QUALIFIER."""
    ids = "->".join("/".join(parts(section, *side)) for side in (_SENDER, _TARGET))
    return ":".join([*parts(section, "beginstring"), ids, *parts(section, "sessionqualifier")])


def is_initiator(section: Section) -> bool:
    """QuickFIX/Go has no ConnectionType."""
    if kind := parts(section, "connectiontype"):
        return kind[0].lower() == "initiator"
    return "socketconnectport" in section or "socketacceptport" not in section


def choose(path: Path, sections: list[Section], wanted: str | None) -> Section:
    initiators = list(filter(is_initiator, sections))
    fitting = _fitting(initiators, wanted) or _fitting(sections, wanted)
    if fitting and not is_initiator(fitting[0]) and (kind := fitting[0].get("connectiontype")):
        if kind.value().lower() == "acceptor":
            raise kind.error("fixsdk is an initiator, and this session is not")
        if kind.value():
            raise kind.error(f"ConnectionType must be initiator, not {kind.text!r}")
    if len(fitting) == 1:
        return fitting[0]
    if not sections:
        raise SettingsError(printable(f"{path}: there is no [SESSION]"))
    cause = f"{len(fitting)} sessions fit" + (f" {wanted!r}" if wanted else "")
    choices = ", ".join(map(session_id, initiators or sections))
    raise SettingsError(printable(f"{path}: {cause}, not 1; pass `session`, all or part of one of: {choices}"))


def _fitting(sections: list[Section], wanted: str | None) -> list[Section]:
    """The closest match counts, so that an id which is part of another can still be picked."""
    if wanted is None:
        return sections
    return (
        [each for each in sections if wanted == session_id(each)]
        or [each for each in sections if wanted in parts(each, "sendercompid", "targetcompid", "sessionqualifier")]
        or [each for each in sections if session_id(each).endswith(f":{wanted}") and "->" in wanted]
        or [each for each in sections if _has_parts(each, wanted)]
    )


def _has_parts(section: Section, wanted: str) -> bool:
    def has(text: str, *keys: str) -> bool:
        return _words(text) <= _words(" ".join(parts(section, *keys)))

    sender, arrow, target = wanted.partition("->")
    if arrow:
        return has(sender, *_VERSION, *_SENDER) and has(target, *_TARGET, "sessionqualifier")
    return has(wanted, *_VERSION, *_SENDER, *_TARGET, "sessionqualifier")


def _words(text: str) -> set[str]:
    return set(re.findall(r"[^\s:/,]+", text))
