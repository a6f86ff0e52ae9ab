"""Passwords never show in a repr, log or journal."""

import re

SECRET_TAGS = frozenset({91, 96, 554, 925, 1402, 1404})
"""SecureData, RawData (the password of FIX 4.2), and the plain and encrypted passwords."""

_TAGS = "|".join(map(str, sorted(SECRET_TAGS))).encode()
_IN_SOH = re.compile(rb"\x01(?:%b)=([^\x01]*)" % _TAGS)
# A password may hold the delimiter of a printed log, so it runs to the next thing that looks like a tag.
_IN_PIPES = re.compile(rb"\|(?:%b)=(.*?)(?=\|[0-9]+=|\|?\Z)" % _TAGS, re.DOTALL)


def _stars(found: re.Match[bytes]) -> bytes:
    return found[0][: found.start(1) - found.start()] + b"*" * 3


def mask(wire: bytes) -> bytes:
    """The same FIX text with each secret value replaced by stars."""
    return (_IN_SOH if b"\x01" in wire else _IN_PIPES).sub(_stars, wire)


def masked_text(wire: bytes) -> str:
    """For people to read: masked, and with `|` for SOH."""
    return mask(wire).replace(b"\x01", b"|").decode("latin-1")
