"""Frames as the log and the transcript show them: without secrets, and still sound."""

import logging
from collections.abc import Iterator

from ...errors import printable
from ...wire.fields import fields
from ...wire.frame import frame
from ...wire.framer import Damage, Framer, FrameTooLong
from ...wire.secrets import masked_text, without_credentials
from ..link import wire_log
from .profile import Profile

_TRAILER_BYTES = len("10=000|")
_SHOWN_OF_TOO_LONG = 4096


def log_frame(arrow: str, raw: bytes, profile: Profile) -> None:
    if wire_log.isEnabledFor(logging.DEBUG):
        wire_log.debug("%s %s", arrow, printable(masked_text(masked_frame(raw, profile))))


def masked_frame(raw: bytes, profile: Profile) -> bytes:
    """BodyLength and CheckSum are those of what is shown."""
    if (masked := _masked(raw, profile)) == raw:
        return raw
    version, _, body = masked[:-_TRAILER_BYTES].split(b"\x01", 2)
    return frame(version[2:].decode("latin-1"), body)


def _masked(raw: bytes, profile: Profile) -> bytes:
    # A venue may echo the fields of our Logon, or quote the password that it refuses.
    if not any(b"\x0135=%b\x01" % each in raw for each in (b"A", b"3", b"5")):
        return without_credentials(raw, profile.data_tags)
    is_logon = b"\x0135=A\x01" in raw
    masked = without_credentials(raw, profile.data_tags, profile.logons.masks if is_logon else {})
    for text in (value for tag, value in fields(masked, profile.data_tags) if tag == b"58"):
        masked = masked.replace(b"\x0158=%b\x01" % text, b"\x0158=%b\x01" % profile.logons.without_passwords(text))
    return masked


class FixScribe:
    def __init__(self, profile: Profile) -> None:
        self._profile, self._framer = profile, Framer(profile.data_tags, profile.max_frame_bytes)

    def __call__(self, data: bytes) -> Iterator[bytes]:
        profile, is_over = self._profile, not data
        try:
            for piece in self._framer.feed(data):
                yield _masked(piece.raw, profile) if isinstance(piece, Damage) else masked_frame(piece, profile)
        except FrameTooLong:
            is_over = True
        if is_over and (rest := self._framer.waiting):
            self._framer = Framer(profile.data_tags, profile.max_frame_bytes)
            yield _masked(rest[:_SHOWN_OF_TOO_LONG], profile)
