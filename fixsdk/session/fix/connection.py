"""One TCP connection's worth of engine callbacks. All run on the engine's thread or the link's."""

import logging
import re
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from attrs import evolve

from ...errors import printable
from ...rules.violation import typed_part
from ...schema.structure import STAND_IN_TYPE
from ...wire.frame import frame, frame_faults
from ...wire.secrets import mask, masked_text
from ..errors import Cause, Reason, WireError
from ..link import STOPPED, Sink, log, wire_log
from ..settings import Settings
from ..venue import Credentials, FixVenue
from .engine import Engine
from .inbox import ENGINES_OWN, Inbox
from .sent import SentMessages

_BY_HAND = "agree the numbers with the venue, then call client.set_sequence_numbers(next_out=..., next_in=...)"
_SEQUENCE_COMPLAINT = re.compile(r"seq(uence)? ?num.*(low|high|less|expect)|expect.*seq", re.IGNORECASE)
_ENGINE_REJECT = re.compile(r"Message \S* Rejected:? ?(.*)")


def log_frame(arrow: str, raw: bytes) -> None:
    wire_log.debug("%s %s", arrow, printable(masked_text(raw)))


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _number(message: Any, tag: int) -> int | None:
    text = message.getField(tag) if message.isSetField(tag) else ""
    return int(text) if text.isascii() and text.isdigit() else None


class Connection:
    engine: Engine

    def __init__(
        self,
        venue: FixVenue,
        settings: Settings,
        sink: Sink,
        credentials: Credentials,
        tell: Callable[[bool], None],
    ) -> None:
        """`tell(True)` when orders can go out, and `tell(False)` when they no longer can."""
        self._venue, self._settings, self._sink, self._credentials, self._tell = (
            venue,
            settings,
            sink,
            credentials,
            tell,
        )
        self._begin_string = venue.catalog.begin_string or ""
        self.sent = SentMessages(sink.engine_folder, venue.session_ids(settings))
        self.inbox = Inbox(sink, self.sent.get)
        self.changed, self.said_logout = threading.Event(), threading.Event()
        self.reason: Reason | None = None
        self.answered = self.socket_seen = self.ready = self.ended = False
        self._engine_on = self._owes_resend = self._asked_for_resend = self._took_over = False

    def _stand_in(self, msg_type: str, seq: int) -> str:
        """A frame from the venue with a header and nothing else, which the engine is sure to take."""
        sender, target = self._settings.target_comp_id, self._settings.sender_comp_id
        sent = time.strftime("%Y%m%d-%H:%M:%S", time.gmtime())
        body = f"35={msg_type}\x0134={seq}\x0149={sender}\x0152={sent}\x0156={target}\x01"
        return frame(self._begin_string, body.encode()).decode()

    def blame(self, reason: Reason) -> None:
        """Keep the first explanation: what follows it is usually its consequence."""
        self.reason = self.reason or reason
        self._tell(False)

    def crashed(self, error: BaseException) -> None:
        with suppress(BaseException):
            self.blame(Reason(Cause.INTERNAL, str(error) or repr(error)))
            self._sink.report(error)
            self.engine.disconnect()

    # Coming in.

    def on_frame(self, text: str) -> None:
        raw = text.encode("utf-8", "surrogateescape")
        self.inbox.arrived(raw)
        if wire_log.isEnabledFor(logging.DEBUG):
            log_frame("<-", raw)

    def from_app(self, message: Any) -> None:
        inbox = self.inbox
        if self.ended:
            return
        if inbox.next_in not in inbox.held:
            inbox.held[inbox.next_in] = _bytes(message.toString())
        inbox.deliver(inbox.next_in)
        if not self.ready:
            self._check_ready()

    def from_admin(self, message: Any) -> None:
        if self.ended:
            return
        header, inbox = message.getHeader(), self.inbox
        msg_type, seq = header.getField(35), _number(header, 34) or 0
        if msg_type == "A":
            self._take_logon(message, seq)
        elif msg_type == "4":
            if (new := _number(message, 36) or 0) > inbox.next_in:
                inbox.skip_to(new)
        elif msg_type == "5" or (msg_type == "3" and not self.answered):
            self._take_logout(message, msg_type, seq)
        elif msg_type == "3":
            self._take_reject(seq)
        elif seq == inbox.next_in:
            inbox.skip_to(seq + 1)
        self._check_ready()

    def _typed(self, message: Any) -> Any:
        return typed_part(self._venue.decode(_bytes(message.toString()), verified=True))

    def _take_logon(self, message: Any, seq: int) -> None:
        self.answered = True
        self._credentials.accepted(self._typed(message))
        if message.isSetField(141) and message.getField(141) == "Y":
            self.inbox.restart()
        if seq == self.inbox.next_in:
            self.inbox.skip_to(seq + 1)
        else:
            self.inbox.early_logon = seq
            self._asked_for_resend = self._venue.recovers_by_next_expected
        expected = _number(message, 789)
        self._owes_resend = expected is not None and expected < self.engine.next_out

    def _take_logout(self, message: Any, msg_type: str, seq: int) -> None:
        reason = self._venue.reason_for(self._typed(message), not self.answered, bool(self._credentials.password))
        if not self.answered and _SEQUENCE_COMPLAINT.search(reason.text):
            # Trying again would use up numbers until one fitted, and so skip what the venue holds under them.
            reason = evolve(reason, cause=Cause.SEQUENCE, text=f"{reason}; {_BY_HAND}", final=True)
        self.blame(reason)
        if seq == self.inbox.next_in and (self.answered or self._venue.counts_refused_logon):
            self.inbox.skip_to(seq + 1)
        if msg_type == "3":
            self.engine.disconnect()

    def _take_reject(self, seq: int) -> None:
        if seq == self.inbox.next_in:
            self.inbox.deliver(seq)
        else:
            # The engine counts a Reject even ahead of a gap, which would lose the first missing message.
            self.engine.feed(self._stand_in(STAND_IN_TYPE, seq))
            self.engine.next_in = self.inbox.next_in - 1

    def on_logon(self) -> None:
        self._engine_on = True
        self._check_ready()

    def _check_ready(self) -> None:
        catching_up = self._venue.recovers_by_next_expected and self.inbox.next_in <= self.inbox.early_logon
        if self._engine_on and not (self.ready or self.reason or self._owes_resend or catching_up):
            self.ready = True
            self._tell(True)
        self.changed.set()

    def on_event(self, text: str) -> None:
        # The engine may quote the field that it could not parse.
        log.debug("engine: %s", printable(text.partition(": ")[0] if "tag is invalid" in text else text))
        if self.ended:
            return
        if text == "Disconnecting":
            self._tell(False)
            self.ended = True
            self.engine.halt()
            self.changed.set()
        elif text.startswith("Socket Error"):
            self.socket_seen = True
        elif text.startswith("Timed out"):
            self.blame(Reason(Cause.TIMED_OUT, text.lower()))
        elif text.startswith(("MsgSeqNum too low", "NextExpectedMsgSeqNum too high")):
            self.blame(Reason(Cause.SEQUENCE, f"{text} from the venue; {_BY_HAND}", final=not self.ready))
        elif text.startswith("Invalid message"):
            self._take_unparseable()
        elif rejected := _ENGINE_REJECT.match(text):
            self._take_rejected(rejected[1])
        elif text.startswith(("Field not found", "Logon state is not valid", "Required field missing")):
            self.blame(Reason(Cause.PROTOCOL, f"the venue broke the session protocol: {text}"))
            if self.answered and self.inbox.latest.seq == self.inbox.next_in in self.inbox.held:
                self.inbox.deliver(self.inbox.next_in)

    def _take_unparseable(self) -> None:
        latest = self.inbox.latest
        faults = frame_faults(latest.raw.decode("latin-1"), self._begin_string)
        if not faults and self._sequence_anyway():
            return
        self.inbox.drop_latest()
        cause = "; ".join(f"{fault.field} {fault.text}" for fault in faults) or "it cannot be parsed"
        self._sink.report(WireError(f"a damaged frame was ignored: {cause}", mask(latest.raw)))
        if self._venue.drops_on_bad_checksum or not self.answered:
            self.blame(Reason(Cause.PROTOCOL, f"a damaged frame arrived: {cause}"))
            self.engine.disconnect()

    def _take_rejected(self, cause: str) -> None:
        if not self.answered or cause.startswith(("CompID", "SendingTime")):
            self.inbox.drop_latest()
            self.blame(Reason(Cause.PROTOCOL, f"a message from the venue was refused: {cause}"))
        elif not cause.startswith("Value is incorrect"):
            self.engine.next_in = self.inbox.next_in
            self._sequence_anyway()
            self._took_over = True

    def _sequence_anyway(self) -> bool:
        """Have the engine count a frame that it cannot take, by showing it a plain one with the same number."""
        msg_type, seq, _ = self.inbox.latest
        if not (seq and self.answered) or msg_type in ENGINES_OWN - {b"0", b"1"}:
            return False
        if seq >= self.inbox.next_in:
            self.engine.feed(self._stand_in("0" if msg_type in ENGINES_OWN else STAND_IN_TYPE, seq))
        return True

    # Going out.

    def to_admin(self, message: Any) -> None:
        header = message.getHeader()
        msg_type = header.getField(35)
        for tag, value in self._settings.header.items():
            header.setField(tag, value)
        if msg_type == "A":
            self._complete_logon(message)
        elif msg_type == "4" and self._owes_resend and (_number(message, 36) or 0) >= self.engine.next_out:
            # The engine holds its lock until this last gap fill is out, so no order can get ahead of it.
            self._owes_resend = False
            self._check_ready()
        elif self._is_unwanted(msg_type):
            self.engine.make_heartbeat(message)
        elif (most := self._venue.max_session_text) and message.isSetField(58):
            message.setField(58, message.getField(58)[:most].rstrip())

    def _is_unwanted(self, msg_type: str) -> bool:
        if msg_type == "2":
            latest, inbox = self.inbox.latest.seq, self.inbox
            resending = self._asked_for_resend and any(seq > inbox.next_in and seq != latest for seq in inbox.held)
            self._asked_for_resend = True
            return resending
        if msg_type == "3":
            took_over, self._took_over = self._took_over, False
            reject = self._venue.catalog.get("3")
            return took_over or (reject is not None and reject.DIRECTION == "in")
        if msg_type == "5":
            self._tell(False)
            repeated = self.said_logout.is_set()
            self.said_logout.set()
            return repeated
        return False

    def _complete_logon(self, message: Any) -> None:
        if 141 not in self._venue.logon_tags():
            message.removeField(141)
        for tag, value in {**self._credentials.fields(), **self._settings.logon_fields}.items():
            message.setField(tag, value)

    def on_sent(self, text: str) -> None:
        if "\x0135=A\x01" in text[:32]:
            # The engine has just stored it, passwords and all.
            self.sent.erase(self.engine.next_out - 1)
        if wire_log.isEnabledFor(logging.DEBUG):
            hidden = "|".join(map(str, self._settings.logon_fields)) or "554"
            log_frame("->", _bytes(re.sub(f"(?<=\x01)({hidden})=[^\x01]*", r"\1=***", text)))

    def may_send(self, message: Any) -> bool:
        """The engine's thread sends application messages only to resend ours, or to reject the venue's."""
        header = message.getHeader()
        if not header.isSetField(122):
            self._took_over = False
            return False
        return self._sink.may_resend(self.sent.get(_number(header, 34) or 0) or _bytes(message.toString()))

    def outcome(self, stopping: bool) -> Reason:
        if self.reason is STOPPED or (stopping and not self.reason):
            return STOPPED
        if self.reason:
            return self.reason
        if self.answered:
            return Reason(Cause.DISCONNECTED, "the connection was lost")
        if self.socket_seen:
            advice = "check the CompIDs, the sequence numbers and whether it needs TLS"
            return Reason(Cause.DISCONNECTED, f"the venue closed the connection without answering; {advice}")
        return Reason(Cause.UNREACHABLE, "connection refused, or the host cannot be reached")
