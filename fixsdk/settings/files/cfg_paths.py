"""The paths of a .cfg, which may come from another system, and the state folder of a session."""

import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any
from urllib.parse import quote

from ...errors import FixsdkError
from ...journal.reader import JournalReader
from .cfg_sessions import is_initiator, parts, session_id
from .cfg_syntax import Entry, Section, log

_IDS = {"sendercompid": "sender_comp_id", "targetcompid": "target_comp_id", "sessionqualifier": "session_qualifier"}


def local_path(text: str) -> str:
    return text if os.sep == "\\" or os.path.exists(text) else text.replace("\\", "/")


def state_folder(path: Path, session: Section, sessions: list[Section], overrides: Mapping[str, Any]) -> str:
    """QuickFIX keeps many sessions in one folder, or in none. Here each needs its own."""
    others = [each for each in sessions if each is not session and is_initiator(each)]
    earlier = sessions[: [each is session for each in sessions].index(True)]
    session = session | {
        key: Entry(key, str(overrides[name] or ""), "") for key, name in _IDS.items() if name in overrides
    }
    name = quote(session_id(session).replace("->", "-").replace(":", "-").replace("/", "+"), safe="+")
    entry = session.get("filestorepath")
    written = entry.value() if entry else ""
    elsewhere = os.sep != "\\" and re.match(r"[A-Za-z]:[\\/]|\\\\", written) and not os.path.exists(written)
    if elsewhere or not written:
        own = str(path.absolute().with_name(f"{path.name}.state") / name)
        cause = f"{entry.place}: FileStorePath is a Windows path" if entry and written else f"{path}: no FileStorePath"
        log.warning("%s, so the state is kept in %s", cause, own)
        return own
    folder = local_path(written)
    own = os.path.join(folder, name)
    if os.path.isdir(own):
        return own
    is_shared = any(Path(local_path(text)) == Path(folder) for each in others for text in parts(each, "filestorepath"))
    return own if is_shared and not _holds_state_of(Path(folder), session, others, earlier) else folder


def _holds_state_of(folder: Path, session: Section, others: list[Section], earlier: list[Section]) -> bool:
    """Sequence numbers that are already in the shared folder must not be left behind."""
    if not (journal := max(folder.glob("journal-????-??-??.log"), default=None)):
        return False
    try:
        head = JournalReader(journal).head
    except (FixsdkError, OSError):
        # The client says what is wrong with it.
        return True
    version, _, ids = head["session"].partition(":")
    qualifier = "".join(parts(session, "sessionqualifier"))
    if (
        ids != "->".join(parts(session, "sendercompid", "targetcompid"))
        or head.get("qualifier", qualifier) != qualifier
    ):
        return False
    # Of sessions with the same CompIDs, it goes to the first that has the journal's version.
    rivals = [each for each in others if parts(each, *_IDS) == parts(session, *_IDS)]
    rivals = [each for each in rivals if parts(each, "beginstring") == [version]]
    return not (any(each in earlier for each in rivals) if parts(session, "beginstring") == [version] else rivals)
