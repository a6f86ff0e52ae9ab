"""One FIX connection. The engine is shown each frame that is out of the ordinary, and what it decides is done here.

Both sequence numbers are the journal's. The engine is told them before it is asked anything.
"""

import logging
import re
from collections.abc import Callable

from attrs import evolve

from ...journal.numbers import Position
from ...wire.framer import Damage, Framer, FrameTooLong
from ...wire.secrets import mask
from ..channel import Channel
from ..conversation import Conversation
from ..errors import Cause, Reason, WireError
from ..link import log, wire_log
from ..owner import CameEarly, Moved, NextOut, Owner, Received
from ..password_guard import PasswordGuard
from ..phases import Phase, Step
from ..settings import LinkSettings
from .engine import EARLY, Engine
from .gap import MAX_HELD_BYTES, MAX_HELD_FRAMES, Gap
from .incoming import (
    HEARTBEAT,
    LOGON,
    LOGOUT,
    REJECT,
    RESEND_REQUEST,
    SEQUENCE_RESET,
    SESSIONS_OWN,
    TEST_REQUEST,
    Incoming,
    followers,
)
from .profile import Profile
from .pulse import Due, Pulse
from .showing import log_frame
from .voice import Voice

_BY_HAND = "agree the numbers with the venue, then call client.set_sequence_numbers(next_out=..., next_in=...)"
_SEQUENCE_COMPLAINT = re.compile(r"seq(uence)? ?num.*(low|high|less|expect)|expect.*seq", re.IGNORECASE)
_SEQUENCE_STATUSES = (9, 10)
"""SessionStatus for a MsgSeqNum that is too low, and a NextExpectedMsgSeqNum that is too high."""
_OPEN, _CLOSED = Phase.OPEN, Phase.CLOSED
_UNANSWERED = (Cause.DISCONNECTED, Cause.TIMED_OUT, Cause.PROTOCOL)


class FixConversation(Conversation):
    CLOSED_UNANSWERED = (
        "the venue closed the connection without answering; "
        "check the CompIDs, the sequence numbers and whether it needs TLS"
    )

    def __init__(
        self,
        settings: LinkSettings,
        owner: Owner,
        channel: Channel,
        entered: Callable[[Phase], None],
        guard: PasswordGuard,
        profile: Profile,
        engine: Engine,
        voice: Voice,
    ) -> None:
        super().__init__(settings, owner, channel, entered, guard)
        self._profile, self._engine, self._voice = profile, engine, voice
        self._framer = Framer(profile.data_tags, profile.max_frame_bytes)
        self._gap = self._new_gap()
        self._pulse = Pulse(settings.heartbeat)
        self._our_logon, self._was_counted = 0, False
        self._accepted: re.Pattern[bytes] | None = None
        """The header that the engine last accepted for the application."""
        self._their_logon: Incoming | None = None
        self._their_logout: Incoming | None = None
        """One that came ahead of a gap, and is answered once that is filled."""

    def _new_gap(self) -> Gap:
        return Gap(
            self._profile.recovers_by_next_expected, self.settings.logon_timeout, self.settings.max_resend_request
        )

    @property
    def _next_in(self) -> int:
        return self.owner.numbers.position.next_in

    @property
    def _next_out(self) -> int:
        return self.owner.numbers.next_out

    @property
    def gap(self) -> range | None:
        # Another thread asks, and the last frame may be released meanwhile.
        try:
            return range(self._next_in, self._gap.first_held) if self._gap else None
        except IndexError:
            return None

    # What the link asks for.

    def log_on(self) -> None:
        if self.settings.reset_on_logon:
            self._voice.restart()
        self._our_logon = self._next_out
        self._engine.set_numbers(self._next_in, self._our_logon)
        self._engine.log_on()
        self._obey()

    def log_out(self, text: str = "") -> None:
        self._engine.log_out(text)
        self._obey()

    def keep_alive(self) -> None:
        match self._pulse.take_due(self.clock.monotonic(), self.channel.moved_at, self._engine.accepted_at):
            case Due.HEARTBEAT:
                self._voice.say(HEARTBEAT, {})
            case Due.TEST_REQUEST:
                self._voice.say(TEST_REQUEST, {112: "TEST"})
            case Due.TIME_OUT:
                self.end(Cause.TIMED_OUT, "timed out waiting for heartbeat")
        if self.phase is Phase.OPEN and self._their_logon and self._gap.is_overdue(self.clock.monotonic()):
            missing = f"messages {self._next_in} to {self._gap.first_held - 1}"
            text = f"the venue has not sent {missing} again, and later ones wait; asking again"
            self.owner.tell(WireError(f"{text}; {self._gap.advice}"))
            self._probe(self._their_logon, ask=True, held=True)

    def time_out(self) -> None:
        if self.phase is Phase.LOGGING_ON:
            self.end(Cause.TIMED_OUT, "timed out waiting for an answer to the Logon")
        elif self._their_logout:
            text = f"the venue logged out without sending again from number {self._next_in}"
            self.owner.tell(WireError(f"{text}; the next logon asks again"))
            self._answer_logout(self._their_logout)
        else:
            text = f"timed out waiting for the venue to send again from sequence number {self._next_in}"
            self.end(Cause.TIMED_OUT, f"{text}; if it cannot, use client.set_sequence_numbers(next_in=...)")

    def close(self) -> None:
        self._engine.close()
        cause = self.reason and self.reason.cause
        # A venue that hangs up on the day's first Logon has not counted it; on a later one, it may have.
        refused = cause in (Cause.REJECTED, Cause.SEQUENCE) or (cause is Cause.DISCONNECTED and self._our_logon == 1)
        if refused and self._their_logon is None and not self._profile.counts_refused_logon:
            self.owner.tell(NextOut(self._our_logon + self._was_counted))
        is_at_risk = self._profile.may_ignore_wrong_password and self._profile.logons.has_password
        if self.reason and cause in _UNANSWERED and self._their_logon is None and is_at_risk:
            self.reason = self.guard.unanswered(self.reason)

    def receive(self, data: bytes) -> None:
        raws: list[bytes] = []
        try:
            for piece in self._framer.feed(data):
                if isinstance(piece, Damage):
                    self._take_all(raws)
                    self._take_damage(piece)
                else:
                    raws.append(piece)
        except FrameTooLong as error:
            self._take_all(raws)
            self._give_up(str(error), self._framer.waiting[:4096])
        self._take_all(raws)

    # Frames, by where they stand.

    def _take_all(self, raws: list[bytes]) -> None:
        """Empties the list. The engine's verdict on a frame holds for later ones with the same header."""
        place, profile = 0, self._profile
        for raw in raws if wire_log.isEnabledFor(logging.DEBUG) else ():
            log_frame("<-", raw, profile)
        while place < len(raws) and self.phase is not _CLOSED:
            if self._accepted and self.phase is _OPEN and not self._gap:
                next_in = self.owner.numbers.position.next_in
                run, types = followers(self._accepted, raws, place, next_in)
                if run:
                    self.owner.tell(Received(next_in, run, types))
                    self._engine.accepted_at = self.clock.monotonic()
                    place += len(run)
                    continue
            self._take(Incoming(raws[place], profile.data_tags))
            place += 1
        raws.clear()

    def _take(self, frame: Incoming) -> None:
        seq, msg_type = frame.seq, frame.msg_type
        if self._gap and self._gap.is_refused_by(frame):
            words = frame.get(b"58").decode("latin-1")[:200] or "no reason given"
            text = f"the venue refused to send again from number {self._next_in}: {words}; {self._gap.advice}"
            self.owner.tell(WireError(text, mask(frame.raw)))
        if self.phase is Phase.LOGGING_ON and msg_type != LOGON:
            self._take_refusal(frame)
        elif seq is None:
            self._give_up("a message has no MsgSeqNum", frame.raw)
        elif seq > self._next_in and not self._profile.resends_missed_messages:
            self._take_after_loss(frame, seq)
        elif msg_type == LOGON:
            # After a reset, no order may take number 1 from our answer.
            with self._voice.sending:
                self._take_logon(frame, seq)
        elif msg_type == LOGOUT:
            self._take_logout(frame, seq)
        elif seq > self._next_in and (msg_type != SEQUENCE_RESET or frame.is_gap_fill):
            self._take_early(frame, seq)
        else:
            self._take_in_turn(frame, seq)
        if self._gap or self._their_logout or self.phase is Phase.RECOVERING:
            self._catch_up()

    def _take_in_turn(self, frame: Incoming, seq: int, held: bool = False) -> None:
        """Also for a frame whose turn has passed, which the engine ignores or refuses."""
        next_in = self._next_in
        if frame.msg_type == RESEND_REQUEST:
            self._engine.set_numbers(next_in, self._next_out)
        if self._engine.show(frame, seq, next_in, held=held):
            if frame.msg_type not in SESSIONS_OWN:
                self.owner.tell(Received(seq, [frame.raw], (frame.msg_type,)))
                self._accepted = None if self._profile.checks_latency else frame.pattern()
            elif frame.msg_type == SEQUENCE_RESET:
                self._take_reset(frame, seq)
            elif seq == next_in:
                self._count(seq)
            self._obey(frame)
        else:
            self._obey_refusal(frame, seq)
        if (self._gap or self.phase is Phase.RECOVERING) and self._next_in != next_in:
            self._gap.narrowed(self.clock.monotonic())
            self.made_progress()

    def _take_after_loss(self, frame: Incoming, seq: int) -> None:
        """What is missing cannot be had. Ending the connection makes the orders say that their state is unknown."""
        text = f"messages {self._next_in} to {seq - 1} are missing, and the venue never sends any again"
        self.owner.tell(WireError(text))
        self.owner.tell(Moved(Position(seq), has_skipped=True))
        self._take(frame)
        if frame.msg_type != LOGON:
            self.stop(Reason(Cause.SEQUENCE, text))

    def _take_early(self, frame: Incoming, seq: int) -> None:
        if not self._probe(
            frame, self._gap.calls_for_request(self._next_in, frame.is_resent, self.clock.monotonic()), seq
        ):
            return
        if frame.msg_type == RESEND_REQUEST and not frame.is_resent:
            # It cannot wait: the venue may be holding its own answer back until it has ours.
            self._engine.set_numbers(self._next_in, self._next_out)
            self._engine.show(frame, EARLY, self._next_in)
            self._obey(frame)
        if self._gap.is_full:
            limit = f"{MAX_HELD_FRAMES:,} messages or {MAX_HELD_BYTES >> 20} MiB"
            self._give_up(f"more than {limit} wait behind the missing number {self._next_in}")

    def _probe(self, frame: Incoming, ask: bool, seq: int | None = None, held: bool = False) -> bool:
        """Show the engine that there is a gap, and hold the frame under `seq`. False if the engine refuses it."""
        engine = self._engine
        engine.repeat_resend_requests(ask or self._profile.repeats_resend_requests)
        engine.show(frame, EARLY, self._next_in, HEARTBEAT, held)
        if engine.has_refused and engine.has_said:
            self._obey_refusal(frame, EARLY)
            return False
        if seq is not None and seq not in self._gap:
            self._gap.hold(seq, None if frame.msg_type in (RESEND_REQUEST, LOGOUT) else frame)
            if frame.msg_type not in SESSIONS_OWN:
                self.owner.tell(CameEarly(seq, frame.raw))
        if ask:
            self._gap.asked(self.clock.monotonic())
            self._warn_of_gap()
        self._obey()
        return True

    def _ask(self, body: dict[int, str]) -> None:
        if last := self._gap.begin_piece(self._next_in):
            body[16] = str(last)
        with self._voice.sending:
            self._gap.request_seq = self._next_out
            self._voice.say(RESEND_REQUEST, body)

    def _warn_of_gap(self) -> None:
        log.warning("messages %d to %d are missing, and are asked for again", self._next_in, self._gap.first_held - 1)

    def _catch_up(self) -> None:
        gap = self._gap
        while gap and gap.first_held <= self._next_in and not self.is_over():
            seq, frame = gap.first_held, gap.release()
            # The owner has delivered what a gap fill passed over.
            if seq == self._next_in and frame:
                self._take_in_turn(frame, seq, held=True)
            elif seq == self._next_in:
                self._count(seq)
        if (logout := self._their_logout) and self._next_in > (logout.seq or 0):
            self._answer_logout(logout)
        if self._their_logon and gap.needs_next_piece(self._next_in) and not self.is_over():
            self._probe(self._their_logon, ask=True, held=True)
        logon_seq = self._their_logon.seq or 0 if self._their_logon else 0
        if self._next_in > logon_seq or not self._profile.recovers_by_next_expected:
            self.step(Step.CAUGHT_UP)

    def _count(self, seq: int) -> None:
        self.owner.tell(Moved(Position(seq + 1)))

    # Session messages.

    def _take_logon(self, frame: Incoming, seq: int) -> None:
        engine, resets = self._engine, frame.get(b"141") == b"Y"
        next_in, next_out = self._next_in, self._next_out
        if seq < next_in and frame.is_resent and self._their_logon and not resets:
            return
        engine.set_numbers(next_in, next_out)
        # The engine expects 1 after a reset, and would not notice a gap.
        if not engine.show(frame, 1 if resets else EARLY if seq > next_in else seq, next_in):
            self._obey_refusal(frame, seq)
            if self.phase is Phase.LOGGING_ON:
                self.end(Cause.PROTOCOL, "the venue answered with a Logon that was marked as a repeat")
            return
        if resets and not (self.settings.reset_on_logon and self.phase is Phase.LOGGING_ON):
            self._voice.restart()
            self._gap = self._new_gap()
            # The venue has begun a new session, and whoever begins one names its interval.
            self._pulse.interval = frame.number(b"108") or self.settings.heartbeat
        if self.phase is Phase.LOGGING_ON:
            self.guard.accepted(is_changing=self._profile.logons.has_new_password)
        self._their_logon = frame
        self._profile.logons.accepted(frame.raw)
        if seq <= self._next_in:
            self._count(seq)
        else:
            self._gap.hold(seq, None)
            self._gap.asked(self.clock.monotonic())
            self._warn_of_gap()
        if engine.has_dropped:
            text = f"NextExpectedMsgSeqNum too high, expecting {next_out} but received {frame.number(b'789')}"
            self._disagree(text)
        self.step(Step.ACCEPTED)
        self._obey(frame)
        if resets and self._gap:
            self._probe(frame, ask=True)

    def _take_refusal(self, frame: Incoming) -> None:
        if frame.msg_type not in (LOGOUT, REJECT):
            self._give_up(f"the venue sent a message of type {frame.msg_type[:10]} before its Logon", frame.raw)
            return
        reason = self._profile.logons.reason_for(frame.raw, at_logon=True)
        if _SEQUENCE_COMPLAINT.search(reason.text) or frame.number(b"1409") in _SEQUENCE_STATUSES:
            # Trying again would use up numbers until one fitted, and so skip what the venue holds under them.
            # But number 1 is only ever a Logon, and we may have taken it back when its answer was cut off.
            self._was_counted = self._our_logon == 1 and frame.seq != 1 and not self._profile.counts_refused_logon
            reason = evolve(reason, cause=Cause.SEQUENCE, text=f"{reason}; {_BY_HAND}", final=not self._was_counted)
        elif reason.final and not self._profile.logons.blames_credentials(frame.raw):
            reason = self.guard.refused(reason)
        self.reason = reason
        if frame.seq == self._next_in and self._profile.counts_refused_logon:
            self._count(self._next_in)
        if frame.msg_type == LOGOUT:
            self._answer_logout(frame)
        self.step(Step.ENDED)

    def _take_logout(self, frame: Incoming, seq: int) -> None:
        if seq < self._next_in and frame.is_resent:
            return
        self.step(Step.LOGOUT, self._profile.logons.reason_for(frame.raw, at_logon=False))
        if seq > self._next_in:
            # Tomorrow these messages cannot be had any more.
            self._their_logout = frame
            self.made_progress()
            self._take_early(frame, seq)
            return
        if seq == self._next_in:
            self._count(seq)
        self._answer_logout(frame)

    def _answer_logout(self, frame: Incoming) -> None:
        self._their_logout = None
        self._engine.show(frame, self._next_in, self._next_in, held=True)
        self._obey(frame)
        self.step(Step.ENDED)

    def _take_reset(self, frame: Incoming, seq: int) -> None:
        first, new = self._next_in, frame.number(b"36") or 0
        if new > first:
            # What was sent before the Logon belongs to subscriptions that have ended anyway.
            logon_seq = self._their_logon.seq or 0 if self._their_logon else 0
            self.owner.tell(Moved(Position(new), has_skipped=new - 1 > logon_seq))
            if not frame.is_gap_fill and (first, new) != (seq, seq + 1):
                self.owner.tell(WireError(f"the venue skipped messages {first} to {new - 1} with a Sequence Reset"))

    # Trouble.

    def _take_damage(self, damage: Damage) -> None:
        if self.is_over():
            return
        self.owner.tell(WireError(f"a damaged frame was ignored: {damage.cause}", mask(damage.raw)))
        if self._gap:
            self._gap.passed_over(self.clock.monotonic())
        if self._profile.drops_on_bad_checksum or (self.phase is Phase.LOGGING_ON and b"8=FIX" in damage.raw):
            self.end(Cause.PROTOCOL, f"a damaged frame arrived: {damage.cause}")

    def _give_up(self, text: str, raw: bytes = b"") -> None:
        self.owner.tell(WireError(text, mask(raw)))
        self.step(Step.LOGOUT, Reason(Cause.PROTOCOL, text))
        if self.phase is Phase.LOGGING_OUT:
            self.log_out(text if text.isascii() and text.isprintable() else "")
        self.step(Step.ENDED)

    def _disagree(self, text: str) -> None:
        final = Phase.OPEN not in self.reached
        self.step(Step.ENDED, Reason(Cause.SEQUENCE, f"{text} from the venue; {_BY_HAND}", final=final))

    def _obey_refusal(self, frame: Incoming, seq: int) -> None:
        """The engine has not accepted the frame. Unless it is a repeat, the application hears of it."""
        engine, next_in = self._engine, self._next_in
        if complaint := engine.complaint:
            if frame.msg_type not in SESSIONS_OWN:
                self.owner.tell(WireError(f"a message from the venue was refused: {complaint}", mask(frame.raw)))
            if seq < next_in and engine.has_dropped and not frame.is_resent:
                self._disagree(f"MsgSeqNum too low, expecting {next_in} but received {seq}")
            elif engine.has_refused:
                self.step(Step.LOGOUT, Reason(Cause.PROTOCOL, f"a message from the venue was refused: {complaint}"))
            if seq == next_in and frame.msg_type not in (LOGON, SEQUENCE_RESET):
                self._count(seq)
        self._obey(frame)

    def _obey(self, frame: Incoming | None = None) -> None:
        """Send what the engine has said, in answer to `frame` if there is one, and end if it has."""
        for msg_type, seq, body in self._engine.take_said():
            if msg_type == SEQUENCE_RESET:
                # With no store, the engine answers any request for a resend with one gap fill over the range.
                self._voice.resend(seq, int(body[36]))
                continue
            if msg_type == RESEND_REQUEST:
                self._ask(body)
                continue
            if msg_type == HEARTBEAT and 112 in body:
                id = frame.get(b"112").decode("latin-1") if frame else ""
                body = {112: id} if id else {}
            elif msg_type == REJECT and frame:
                # The engine has seen the frame under another type, and perhaps another number.
                body[45] = str(frame.seq)
                if body.pop(372, None) and frame.msg_type.isascii() and frame.msg_type.isalnum():
                    body[372] = frame.msg_type
            elif msg_type == LOGON:
                body[108] = str(self._pulse.interval)
            elif msg_type == LOGOUT:
                self.step(Step.LOGOUT)
            if msg_type != REJECT or self._their_logon:
                self._voice.say(msg_type, body)
        if self._engine.has_dropped:
            self.end(Cause.PROTOCOL, "the engine ended the session")
