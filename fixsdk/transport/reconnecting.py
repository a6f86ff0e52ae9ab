"""The link over a socket: tries each address in turn, for as long as that can help.

Its life is a generator, which yields after each short wait. The network decides what drives that: a thread, or a
simulation.
"""

import logging
import threading
from abc import abstractmethod
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from functools import partial
from queue import SimpleQueue

from attrs import evolve

from ..errors import SettingsError
from ..naming import session_name
from .channel import Channel
from .conversation import Conversation
from .dialling import address_text
from .errors import STOPPED, Cause, LogonError, NotConnected, Reason, Throttled
from .link import Link, Sink, log
from .options import read_options
from .owner import GaveUp, LoggedOn, LoggedOut, NeverLeft, Tick
from .password_guard import PasswordGuard
from .phases import Phase, Step
from .relief import Duty, Relief
from .settings import LinkSettings, without_passwords
from .transcript import Scribe, Transcript
from .waiting import Waiter

_TICK_SECONDS = 0.1
_RETRY_SECONDS = 0.01
_LONGEST_PAUSE = 30
_LONGEST_PAUSE_IF_REVOKED = 300
_TURNED_AWAY = (Cause.REJECTED, Cause.DISCONNECTED)
_AS_PLANNED = (Cause.STOPPED, Cause.SCHEDULE, Cause.MAINTENANCE)

Attempt = Generator[None, None, Reason]
"""The steps of one connection, and then why it ended."""


class ReconnectingLink(Link):
    _waiter: Waiter
    relief: Relief

    def __init__(self, settings: LinkSettings, sink: Sink) -> None:
        if not settings.port:
            raise SettingsError("port is required")
        self.settings, self.owner, self.options = settings, sink.owner, read_options(settings.engine_options)
        self.sink, self.phase = sink, Phase.CLOSED
        self.guard, self.relief = PasswordGuard(), Relief()
        self.is_stopping = False
        self.heard_at = 0.0
        """When something last arrived, on the monotonic clock."""
        self._addresses = [(settings.host, settings.port), *settings.backup_addresses]
        self._channel: Channel | None = None
        self._conversation: Conversation | None = None
        self._first_outcome: SimpleQueue[Reason | None] = SimpleQueue()
        self._is_awaited = self._was_on = False
        self._attempted_at = self._next_tick = 0.0
        self._reason_to_leave: Reason | None = None
        self._is_alive = False
        self._transcript: Transcript | None = None
        self._after_end: list[Callable[[], None]] = []

    @abstractmethod
    def converse(self, channel: Channel) -> Conversation: ...

    @abstractmethod
    def scribe(self, is_outgoing: bool) -> Scribe: ...

    def start(self) -> None:
        self.guard.is_known_session = self.owner.numbers.position.next_in > 1 and not self.settings.new_password
        self._is_awaited, self._waiter = not self.is_patient, self.owner.network.waiter()
        self.own_thread = self.owner.network.run(self._live())
        if not self.is_patient and (failure := self._first_outcome.get()):
            raise LogonError(failure)

    def begin_stop(self, then: Callable[[], None]) -> None:
        self._after_end.append(partial(super().begin_stop, then))
        self._leave()
        # A life that has not begun yet will see that it is to stop, and do nothing.
        if not self._is_alive:
            self._end()

    def _end(self) -> None:
        try:
            then = self._after_end.pop()
        except IndexError:
            return
        then()

    def stop(self) -> None:
        self._leave()
        if self.own_thread and self.own_thread is not threading.current_thread():
            self.own_thread.join()

    def _leave(self) -> None:
        self.is_stopping, self.connected = True, False
        if self._is_alive:
            self._waiter.wake()

    @property
    def last_sent(self) -> float:
        return self._channel.written_at if self._channel else 0.0

    @property
    def unsent_bytes(self) -> int:
        return self._channel.unsent_bytes if self._channel and self.phase is not Phase.CLOSED else 0

    @property
    def gap(self) -> range | None:
        return self._conversation.gap if self._conversation and self.phase is not Phase.CLOSED else None

    def reconnect(self, reason: Reason) -> None:
        self._reason_to_leave = reason

    def check_room(self) -> None:
        channel, settings = self._channel, self.settings
        if not (channel and channel.unsent_bytes):
            return
        if channel.unsent_bytes >= settings.max_unsent_bytes:
            text = f"{channel.unsent_bytes:,} bytes are waiting for the venue to read them (max_unsent_bytes)"
            raise Throttled(text, _RETRY_SECONDS)
        if settings.max_unsent_seconds and (seconds := channel.stalled_for) >= settings.max_unsent_seconds:
            raise Throttled(
                f"the venue has read nothing for {seconds:.1f} seconds (max_unsent_seconds)", _RETRY_SECONDS
            )

    def write(self, packet: bytes) -> None:
        channel = self._channel
        if not (self.connected and channel and channel.write(packet, from_application=True)):
            raise NotConnected("the connection has ended; nothing was sent")

    def has_taken(self, wire: str) -> bool:
        return self._channel is not None and self.unwrap(self._channel.last_given) == wire.encode("latin-1")

    def unwrap(self, packet: bytes) -> bytes:
        """The message that `send` was given for this packet."""
        return packet

    def entered(self, phase: Phase) -> None:
        self.phase = phase
        self.connected = phase is Phase.OPEN and not self.is_stopping
        if phase is Phase.OPEN:
            self._was_on = True
            self.owner.tell(LoggedOn())
            self._answer_start(None)

    def _answer_start(self, failure: Reason | None) -> None:
        if self._is_awaited:
            self._is_awaited = False
            self._first_outcome.put(failure)

    def _live(self) -> Iterator[None]:
        self._is_alive = True
        session_name.set(self.session_name)
        try:
            if path := self.settings.transcript:
                self._transcript = Transcript(path, self.owner.clock, self.owner.tell)
            yield from self._keep_connected()
        finally:
            if self._transcript:
                self._transcript.close(max(float(self.settings.logout_timeout), 1))
            self._waiter.close()
            self.owner.tell(GaveUp())
            self._answer_start(STOPPED)
            self._is_alive = False
            self._end()

    def _keep_connected(self) -> Iterator[None]:
        failures: list[Reason] = []
        index, patience = 0, 1.0 if self.is_patient else 0
        while not self.is_stopping:
            self._was_on, self._reason_to_leave = False, None
            reason = yield from self._guarded_attempt(*self._addresses[index])
            level = logging.INFO if reason.cause in _AS_PLANNED else logging.WARNING
            log.log(level, "%s: %s", "logged out" if self._was_on else "could not log on", reason)
            interval = self.settings.reconnect_interval
            if self._was_on:
                failures, patience = [], 0
                self.owner.tell(LoggedOut(reason))
            elif reason.cause is not Cause.STOPPED:
                failures.append(reason)
                index = (index + 1) % len(self._addresses)
                if interval and reason.cause in _TURNED_AWAY:
                    patience = patience or 1.0
                if not reason.final and len(failures) < len(self._addresses):
                    continue
                reason, failures = _summed_up(failures), []
                if self._is_awaited:
                    return self._answer_start(reason)
                self.owner.tell(LogonError(reason))
            if interval and reason.cause is Cause.MAINTENANCE:
                # At once, unless the venue sends us away as soon as we arrive.
                interval = max(self._attempted_at + interval - self.owner.clock.monotonic(), 0)
            if patience:
                longest = _LONGEST_PAUSE_IF_REVOKED if self.guard.may_be_revoked else _LONGEST_PAUSE
                interval = min((interval or 1) * patience, max(interval or 0, longest))
                patience = min(2 * patience, 1 << 20)
            if reason.cause is Cause.SCHEDULE:
                continue
            if reason.final or interval is None:
                return
            yield from self._rest(interval)

    def _rest(self, seconds: float) -> Iterator[None]:
        end = self.owner.clock.monotonic() + float(seconds)
        while not self.is_stopping and (left := end - self.owner.clock.monotonic()) > 0:
            self._waiter.sleep(min(left, _LONGEST_PAUSE))
            yield

    def _guarded_attempt(self, host: str, port: int) -> Attempt:
        try:
            reason = yield from self.attempt(host, port)
        except LogonError as error:
            reason = error.reason
        except Exception as error:
            log.debug("the attempt failed", exc_info=True)
            reason = Reason(Cause.INTERNAL, str(error) or repr(error))
            if self._was_on:
                self.owner.tell(error)
        text = without_passwords(reason.text, self.settings)
        return evolve(reason, text=text if self._was_on else f"{address_text(host, port)}: {text}")

    def attempt(self, host: str, port: int) -> Attempt:
        """Hold one connection from start to end."""
        owner = self.owner
        while not self.is_stopping and (seconds := owner.prepare()):
            # In steps, since the clock may be set meanwhile.
            yield from self._rest(min(seconds, _TICK_SECONDS))
        if self.is_stopping:
            return STOPPED
        log.info("connecting to %s", address_text(host, port))
        self.address, self._attempted_at = (host, port), owner.clock.monotonic()
        self.entered(Phase.CONNECTING)
        channel = None
        try:
            connection = owner.network.dial(
                self.address, self.settings, self.options, self._waiter, lambda: self.is_stopping
            )
            tap = self._transcript.tap(self.scribe(False), self.scribe(True)) if self._transcript else None
            channel = self._channel = Channel(connection, self._waiter, owner.clock, tap)
            return (yield from self._hold(self.converse(channel)))
        finally:
            self.entered(Phase.CLOSED)
            unsent = channel.close() if channel else []
            owner.tell(NeverLeft(list(map(self.unwrap, unsent)), is_final=self.is_stopping))

    def _hold(self, conversation: Conversation) -> Attempt:
        self._next_tick, self._conversation = 0.0, conversation
        channel, patience = conversation.channel, _TICK_SECONDS
        with ExitStack() as at_end:
            at_end.callback(conversation.close)
            conversation.step(Step.CONNECTED)
            conversation.log_on()
            watch = channel.watch(at_end) if self.relief.is_offered else None
            duty = watch and Duty(watch, partial(self._step, conversation), partial(self._is_quiet, channel))
            while not conversation.is_over():
                self._step(conversation, patience)
                yield
                patience = _TICK_SECONDS
                if duty and duty.is_quiet():
                    self.relief.stand_by(duty, _TICK_SECONDS)
                    patience = 0
            if Phase.LOGGING_OUT in conversation.reached:
                yield from channel.drain(self.settings.logout_timeout)
        return conversation.reason or STOPPED

    def _is_quiet(self, channel: Channel) -> bool:
        return self.connected and not self._reason_to_leave and channel.is_quiet()

    def _step(self, conversation: Conversation, patience: float = _TICK_SECONDS) -> None:
        clock = self.owner.clock
        if reason := STOPPED if self.is_stopping else self._reason_to_leave:
            conversation.stop(reason)
            patience = 0 if conversation.is_over() else patience
        data = conversation.channel.exchange(patience)
        ticks = clock.monotonic()
        if data is None:
            conversation.lost()
        elif data:
            self.last_received, self.heard_at = clock.now(), ticks
            conversation.receive(data)
        if ticks >= self._next_tick and not conversation.is_over():
            self._next_tick = ticks + _TICK_SECONDS / 2
            self.owner.tell(Tick(clock.now()))
            conversation.tick()


def _summed_up(failures: list[Reason]) -> Reason:
    """Of one round of the addresses. A venue's refusal says more than a backup that is down."""
    telling = max(reversed(failures), key=lambda reason: (reason.final, reason.cause is Cause.REJECTED))
    return evolve(telling, text="; ".join(map(str, failures)))
