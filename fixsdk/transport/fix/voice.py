"""Everything that goes out on one FIX connection besides the application's own messages."""

from collections.abc import Iterator
from contextlib import AbstractContextManager

from ..channel import Channel
from ..owner import NeverLeft, NextOut, Owner, Restarted
from .incoming import LOGON, REJECT
from .outgoing import FrameWriter, joined
from .profile import Profile
from .showing import log_frame

_REJECT_ORDER = (45, 371, 372, 373, 58)


class Voice:
    def __init__(
        self,
        profile: Profile,
        writer: FrameWriter,
        owner: Owner,
        channel: Channel,
        sending: AbstractContextManager[object],
    ) -> None:
        self._profile, self._writer, self._owner, self._channel = profile, writer, owner, channel
        self.sending, self._now = sending, owner.clock.now

    def say(self, msg_type: str, body: dict[int, str]) -> None:
        """Send a session message. The journal gets its number, and none of its fields."""
        profile, writer = self._profile, self._writer
        if msg_type == REJECT:
            if not profile.takes_rejects:
                return
            body = {tag: body[tag] for tag in _REJECT_ORDER if tag in body}
        if profile.max_session_text and 58 in body:
            body[58] = body[58][: profile.max_session_text].rstrip()
        with self.sending:
            seq, stamp = self._owner.numbers.next_out, writer.stamp(self._now())
            is_logon = msg_type == LOGON
            text = profile.logons.complete(writer.header(msg_type, seq, stamp), body) if is_logon else joined(body)
            frame = writer.frame(msg_type, seq, stamp, text).encode("latin-1")
            self._owner.tell(NextOut(seq + 1, is_logon))
            self._channel.write(frame)
        log_frame("->", frame, profile)

    def resend(self, first: int, end: int) -> None:
        if first < end:
            self._channel.write_stream(self._resent(first, end))

    def _resent(self, first: int, end: int) -> Iterator[bytes]:
        for texts in self._writer.resend(first, end, self._owner.to_resend(first, end), self._now):
            frames = [text.encode("latin-1") for text in texts]
            for frame in frames:
                log_frame("->", frame, self._profile)
            yield b"".join(frames)

    def restart(self) -> None:
        """What still waits has numbers that mean nothing now."""
        with self.sending:
            self._owner.tell(NeverLeft(self._channel.withdraw(), is_final=True))
            self._owner.tell(Restarted())
