"""What the codes and the text of a refused FIX Logon lay the blame on."""

import re
from enum import Enum, auto

from ..orders.fix.dialect import read
from ..wire.message import Message


class Blame(Enum):
    CREDENTIALS = auto()
    CIRCUMSTANCES = auto()
    """Something that passes by itself, and so does not count against the account."""
    UNKNOWN = auto()


_SESSION_STATUS = {**dict.fromkeys(("3", "5", "6", "8"), Blame.CREDENTIALS), "7": Blame.CIRCUMSTANCES}
_REJECT_REASON = {"8": Blame.CREDENTIALS, "10": Blame.CIRCUMSTANCES}
_SECRET = r"pass ?(word|wd|phrase|code)|\bpwd\b|credential|signature|\bkey\b|apikey|\btoken\b|user ?(name|id)"
_FAULT = (
    r"invalid|wrong|incorrect|\bbad\b|expired|revoked|mismatch|unknown|missing|required|"
    r"not (valid|correct|match|found|recogni)|must be changed"
)
_WRONG_SECRET = (
    rf"^(?=.*({_SECRET}))(?=.*({_FAULT}))|(invalid|unknown) user|\blocked\b|"
    r"(account|user).*(disabled|suspended|blocked|deactivated)"
)
_PASSING = (
    r"already (\w+ )?(logged|connected|active|established|in session)|(session|connection) (already )?exists|"
    r"(duplicate|multiple|concurrent|another|existing) (\w+ )?(log[io]n|session|connection)|\bin use\b|"
    r"too many (\w+ )?(connections|sessions)|"
    r"(outside|out of|not within|not in) .*(hours|time|schedule|window)|not (allowed|permitted) .*(time|now)|"
    r"(market|exchange|venue|gateway) (is )?(closed|not open)|maintenance|shutting down|"
    r"(service|system|server|gateway|temporarily) (is )?(unavailable|not available|not ready|busy)|sending ?time"
)
_NOT_LET_IN = (
    rf"({_SECRET}|authenticat|authori[sz]).*(fail|error|reject)|(fail|not |un).{{0,7}}(authenticat|authori[sz])"
)
# The first match counts. "Authentication failed" may go on to give a reason that passes.
_WORDS = [
    (re.compile(pattern, re.IGNORECASE), blame)
    for pattern, blame in (
        (_WRONG_SECRET, Blame.CREDENTIALS),
        (_PASSING, Blame.CIRCUMSTANCES),
        (_NOT_LET_IN, Blame.CREDENTIALS),
    )
]
_LONGEST_TEXT = 500
"""So that no text keeps the patterns busy."""


def blame_of(refusal: Message) -> Blame:
    """If one part blames the credentials, that holds whatever the others say."""
    words = " ".join(_value(refusal, 58)[:_LONGEST_TEXT].replace("_", " ").split())
    found = {
        _SESSION_STATUS.get(_value(refusal, 1409)),
        _REJECT_REASON.get(_value(refusal, 373)),
        next((blame for pattern, blame in _WORDS if pattern.search(words)), None),
    }
    return next((blame for blame in Blame if blame in found), Blame.UNKNOWN)


def _value(message: Message, tag: int) -> str:
    """Also of a tag that the venue sends and its dictionary lacks."""
    (value,) = read(message, tag)
    return str(message.extra.get(tag, "") if value is None else getattr(value, "value", value))
