"""The two sides of a transport: what a client asks of it, and what it tells the client."""

import logging
import threading
import time
from abc import ABC, abstractmethod
from pathlib import Path
from typing import NamedTuple, Protocol

from attrs import evolve

from .errors import Cause, LogonError, NotConnected, Reason, SettingsError
from .settings import Settings

log = logging.getLogger("fixsdk.session")
wire_log = logging.getLogger("fixsdk.wire")
STOPPED = Reason(Cause.STOPPED, "the client was stopped")


class Position(NamedTuple):
    """Where we are in what the venue sends."""

    next_in: int = 1
    session: str = ""


class Sink(Protocol):
    """A link calls these from one thread at a time. None of them waits for the application."""

    @property
    def position(self) -> Position: ...
    @property
    def engine_folder(self) -> Path: ...
    def prepare(self, stopping: threading.Event) -> None:
        """Before each attempt to connect; a new trading day starts here."""

    def received(self, seq: int, raw: bytes, subject: bytes | None = None) -> None:
        """Journal a message. `subject` is our own message that it rejects by sequence number."""

    def moved(self, position: Position) -> None: ...
    def logged_on(self) -> None: ...
    def logged_out(self, reason: Reason) -> None: ...
    def report(self, error: BaseException) -> None: ...
    def may_resend(self, wire: bytes) -> bool:
        """If not, the application is told."""

    def unanswered(self) -> list[bytes]:
        """What to send again on a transport that cannot tell what the venue missed."""


class Link(ABC):
    in_memory = False
    connected = False
    next_out: int | None = None
    """A sequence number set by hand, for the next logon."""

    @abstractmethod
    def start(self) -> None:
        """Return once logged on, or raise LogonError."""

    @abstractmethod
    def stop(self) -> None: ...

    @abstractmethod
    def send(self, wire: str) -> None:
        """Raises NotConnected if, and only if, the message did not leave and never will."""

    def settle(self) -> None:  # noqa: B027
        """After a send. A link in memory delivers the answers here."""

    def callback_failed(self, error: BaseException) -> None:  # noqa: B027
        """After `on_error` has had it. A link in memory fails the test here."""

    now = staticmethod(time.time)
    monotonic = staticmethod(time.monotonic)

    def pause(self, seconds: float) -> None:
        time.sleep(seconds)


class ReconnectingLink(Link):
    """Tries each address in turn, on a thread of its own, until it is stopped or told never to try again."""

    def __init__(self, settings: Settings, sink: Sink) -> None:
        if not settings.port:
            raise SettingsError("port is required")
        self.settings, self.sink = settings, sink
        self._addresses = [(settings.host, settings.port), *settings.backup_addresses]
        self.stopping = threading.Event()
        self._settled = threading.Event()
        self._failure: Reason | None = None
        self._was_on = False
        self._thread = threading.Thread(target=self._run, name="fixsdk-link", daemon=True)

    @abstractmethod
    def attempt(self, host: str, port: int) -> Reason:
        """Hold one connection from start to end, calling `on_ready` once it can be used."""

    @abstractmethod
    def wake(self) -> None:
        """Make `attempt` notice `stopping`."""

    def start(self) -> None:
        self._thread.start()
        self._settled.wait()
        if self._failure:
            raise LogonError(self._failure)

    def stop(self) -> None:
        self.connected = False
        self.stopping.set()
        self.wake()
        if self._thread.is_alive():
            self._thread.join()

    def on_ready(self) -> None:
        self.connected, self._was_on = not self.stopping.is_set(), True
        self.sink.logged_on()
        self._settled.set()

    def not_connected(self) -> NotConnected:
        return NotConnected("the connection has ended; nothing was sent")

    def _run(self) -> None:
        failures: list[Reason] = []
        index = 0
        while not self.stopping.is_set():
            self._was_on = False
            reason = self._guarded_attempt(*self._addresses[index])
            self.connected = False
            log.info("%s: %s", "logged out" if self._was_on else "could not log on", reason)
            if self._was_on:
                failures = []
                self.sink.logged_out(reason)
            elif reason.cause is not Cause.STOPPED:
                failures.append(reason)
                index = (index + 1) % len(self._addresses)
                answered = reason.final or reason.cause is Cause.REJECTED
                if not answered and len(failures) < len(self._addresses):
                    continue
                reason, failures = evolve(reason, text="; ".join(map(str, failures))), []
                if not self._settled.is_set():
                    self._failure = reason
                    break
                self.sink.report(LogonError(reason))
            interval = self.settings.reconnect_interval
            if reason.final or interval is None or self.stopping.wait(interval):
                break
        if not self._settled.is_set():
            self._failure = self._failure or STOPPED
            self._settled.set()

    def _guarded_attempt(self, host: str, port: int) -> Reason:
        try:
            self.sink.prepare(self.stopping)
            if self.stopping.is_set():
                return STOPPED
            log.info("connecting to %s:%d", host, port)
            reason = self.reach(host, port)
        except Exception as error:
            log.debug("the attempt failed", exc_info=True)
            reason = Reason(Cause.INTERNAL, str(error) or repr(error))
        text = reason.text
        for secret in filter(None, (self.settings.password, self.settings.new_password)):
            # A venue may quote it. One too short to tell from ordinary words is left alone.
            text = text.replace(secret, "***") if len(secret) > 3 else text
        return evolve(reason, text=text if self._was_on else f"{host}:{port}: {text}")

    def reach(self, host: str, port: int) -> Reason:
        """`attempt`, through TLS if the settings ask for it."""
        if not self.settings.tls:
            return self.attempt(host, port)
        from .tls import Tunnel

        try:
            tunnel = Tunnel(host, port, self.settings)
        except OSError as error:
            return failure_to_connect(error)
        with tunnel:
            return self.attempt(*tunnel.address)


def failure_to_connect(error: OSError) -> Reason:
    if isinstance(error, TimeoutError):
        return Reason(Cause.TIMED_OUT, "timed out while connecting")
    if type(error).__module__ == "ssl":
        return Reason(Cause.TLS, f"TLS failed: {error}")
    return Reason(Cause.UNREACHABLE, f"cannot connect: {error.strerror or error}".lower())
