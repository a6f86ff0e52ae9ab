"""The FIX transport: a fresh engine for each connection, and numbers from the journal."""

import logging
import threading

from attrs import evolve

from ...errors import SettingsError
from ..channel import Channel
from ..conversation import Conversation
from ..link import Sink, wire_log
from ..reconnecting import ReconnectingLink
from ..settings import LinkSettings
from ..transcript import Scribe
from . import engine
from .conversation import FixConversation
from .outgoing import FrameWriter
from .profile import Profile
from .showing import FixScribe, log_frame
from .voice import Voice

_SUB_IDS = (50, 57, 142, 143)
_in_use: dict[tuple[str, ...], "FixLink"] = {}
_registry = threading.RLock()


class FixLink(ReconnectingLink):
    def __init__(self, profile: Profile, settings: LinkSettings, sink: Sink) -> None:
        super().__init__(settings, sink)
        engine.load()
        repeats, latency = self.options.redundant_resend_requests, self.options.check_latency
        self._profile = evolve(profile, repeats_resend_requests=repeats, checks_latency=latency)
        self._ids = profile.begin_string, settings.sender_comp_id or "", settings.target_comp_id or ""
        self._sub_ids = tuple(settings.header.get(tag, "") for tag in _SUB_IDS)
        self._identity = (*self._ids, *self._sub_ids, settings.session_qualifier or "")
        digits = profile.timestamp_digits if self.options.timestamp_digits is None else self.options.timestamp_digits
        self._writer = FrameWriter(profile.begin_string, self._ids[1:], settings.header, digits, profile.data_tags)
        self.sending = threading.RLock()
        self._refuse_twin()

    def _refuse_twin(self) -> None:
        """Two clients on one session would each take the other's numbers for a fault."""
        on_quickfix = not any(self._sub_ids) and engine.is_registered(*self._ids, self._identity[-1])
        if on_quickfix or self._identity in _in_use:
            raise SettingsError(
                "the session {}:{}->{} is already in use in this process; ".format(*self._ids)
                + "if this is another one, give it its own sub-ids or session_qualifier"
            )

    def start(self) -> None:
        with _registry:
            self._refuse_twin()
            if not self.is_stopping:
                _in_use[self._identity] = self
        super().start()

    def stop(self) -> None:
        super().stop()
        with _registry:
            if _in_use.get(self._identity) is self:
                del _in_use[self._identity]

    def number(self, wire: str, now: float) -> tuple[int, str]:
        seq, end = self.owner.numbers.next_out, wire.index("\x01")
        return seq, self._writer.frame(wire[3:end], seq, self._writer.stamp(now), wire[end + 1 :])

    def send(self, wire: str) -> None:
        self.write(frame := wire.encode("latin-1"))
        if wire_log.isEnabledFor(logging.DEBUG):
            log_frame("->", frame, self._profile)

    def scribe(self, is_outgoing: bool) -> Scribe:
        return FixScribe(self._profile)

    def converse(self, channel: Channel) -> Conversation:
        settings, options, profile = self.settings, self.options, self._profile
        next_expected = options.send_next_expected
        decider = engine.Engine(
            self._ids,
            {
                "DefaultApplVerID": profile.appl_ver_id,
                "ResetOnLogon": settings.reset_on_logon,
                "CheckCompID": options.check_comp_id,
                "SendNextExpectedMsgSeqNum": profile.recovers_by_next_expected
                if next_expected is None
                else next_expected,
            },
            self.owner.clock,
            options.max_latency if options.check_latency else None,
        )
        voice = Voice(profile, self._writer, self.owner, channel, self.sending)
        return FixConversation(settings, self.owner, channel, self.entered, self.guard, profile, decider, voice)
