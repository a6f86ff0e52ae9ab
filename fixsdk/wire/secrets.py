"""Passwords never show in a repr, log or journal."""

import re
from collections.abc import Mapping

from .fields import STANDARD_DATA, DataTags, fields

_PASSWORDS = frozenset({b"554", b"925", b"1402", b"1404"})
_AT_SIGN_IN = frozenset({b"89", b"91", b"96"})
"""A signature, SecureData and RawData are credentials only in a message that signs somebody in."""
_SIGNS_IN = (b"A", b"BE")
_MAY_HOLD_CREDENTIALS = re.compile(rb"\x01(?:554|925|140[24]|89|9[16])=")
# A password may hold the delimiter of a printed log, so only what looks like a tag starts a field.
_PIPE = re.compile(rb"\|(?=[0-9]+=|\Z)")


def is_secret(tag: int | None, msg_type: str) -> bool:
    name = str(tag).encode()
    return name in _PASSWORDS or (name in _AT_SIGN_IN and msg_type.encode("latin-1", "replace") in _SIGNS_IN)


def mask(wire: bytes) -> bytes:
    """`without_credentials`, also for text that was printed with `|`."""
    if b"\x01" in wire:
        return without_credentials(wire)
    delimited = _PIPE.sub(b"\x01", wire)
    return wire if (masked := without_credentials(delimited)) is delimited else masked.replace(b"\x01", b"|")


def masked_text(wire: bytes) -> str:
    """For people to read: masked, and with `|` for SOH."""
    return mask(wire).replace(b"\x01", b"|").decode("latin-1")


def without_credentials(
    wire: bytes, data_tags: DataTags = STANDARD_DATA, more: Mapping[bytes, bytes] | None = None
) -> bytes:
    """With stars for its credentials, and the values of `more` for those tags. The very same object if it has none."""
    if not (more or _MAY_HOLD_CREDENTIALS.search(wire)):
        return wire
    pairs = list(fields(wire, data_tags))
    # A message without a MsgType may be a damaged Logon.
    signs_in = next((value for tag, value in pairs if tag == b"35"), b"A") in _SIGNS_IN
    secret = _PASSWORDS.union(more or (), _AT_SIGN_IN if signs_in else ())
    places = [index for index, (tag, _) in enumerate(pairs) if tag in secret]
    for index in places:
        tag, before = pairs[index][0], pairs[index - 1][0]
        pairs[index] = tag, (more or {}).get(tag, b"***")
        if data_tags.get(before) == tag:
            pairs[index - 1] = before, b"3"
    return b"".join(b"%b=%b\x01" % pair for pair in pairs) if places else wire
