"""The SoupTCP transport: a socket around `protocol`."""

import logging
import selectors
import socket
import threading
import time
from contextlib import suppress

from ...errors import printable
from ..errors import Cause, Reason, WireError
from ..link import STOPPED, ReconnectingLink, Sink, failure_to_connect, log, wire_log
from ..settings import Settings
from . import protocol
from .protocol import Accepted, Closed, Data, Debug, Event, SoupClient, State


class SoupLink(ReconnectingLink):
    def __init__(self, settings: Settings, sink: Sink, version: str = "") -> None:
        super().__init__(settings, sink)
        self._version = version
        self._writing = threading.Lock()
        self._open: tuple[socket.socket, SoupClient] | None = None
        self._alarm: socket.socket | None = None

    def wake(self) -> None:
        with suppress(OSError):
            if alarm := self._alarm:
                alarm.send(b"!")

    def send(self, wire: str) -> None:
        with self._writing:
            if not (self.connected and self._write(protocol.unsequenced(wire.encode("latin-1")))):
                raise self.not_connected()
        if wire_log.isEnabledFor(logging.DEBUG):
            wire_log.debug("-> %s", printable(wire))

    def _write(self, packet: bytes) -> bool:
        """False if the packet's line feed never left, so that the gateway cannot act on it."""
        if self._open is None:
            return False
        connection, soup = self._open
        try:
            connection.sendall(packet)
        except BaseException as error:
            # Part of it may have gone, and nothing may follow half a packet.
            self.connected = False
            with suppress(OSError):
                connection.shutdown(socket.SHUT_RDWR)
            if not isinstance(error, OSError):
                raise
            return False
        soup.last_sent = time.monotonic()
        return True

    def reach(self, host: str, port: int) -> Reason:
        was_resuming = protocol.is_resumable(self.sink.position)
        reason = super().reach(host, port)
        if was_resuming and reason.status is protocol.LoginRejection.SESSION_NOT_AVAILABLE:
            gone = self.sink.position
            text = f"session {gone.session[:-1].strip()} is gone, with any messages from number {gone.next_in} on"
            self.sink.report(WireError(f"{text}; joining the current one"))
            return super().reach(host, port)
        return reason

    def attempt(self, host: str, port: int) -> Reason:
        settings = self.settings
        try:
            connection = socket.create_connection((host, port), settings.logon_timeout)
        except OSError as error:
            return failure_to_connect(error)
        bell, self._alarm = socket.socketpair()
        soup = SoupClient(self.sink.position, time.monotonic(), settings.dead_link_after)
        with connection, bell, self._alarm, selectors.DefaultSelector() as selector:
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            connection.settimeout(settings.dead_link_after)
            selector.register(connection, selectors.EVENT_READ)
            selector.register(bell, selectors.EVENT_READ)
            self._open = connection, soup
            try:
                self._write(soup.login(settings.username or "", settings.password or "", self._version))
                return self._read(connection, soup, selector, bell)
            finally:
                self.connected = False
                with suppress(OSError):
                    connection.shutdown(socket.SHUT_RDWR)
                with self._writing:
                    self._open = None

    def _read(
        self,
        connection: socket.socket,
        soup: SoupClient,
        selector: selectors.BaseSelector,
        bell: socket.socket,
    ) -> Reason:
        deadline: float | None = time.monotonic() + self.settings.logon_timeout
        leaving = False
        while True:
            now = time.monotonic()
            if self.stopping.is_set() and not leaving:
                if soup.state is not State.OPEN:
                    return STOPPED
                selector.unregister(bell)
                with self._writing:
                    self._write(protocol.LOGOUT)
                leaving, deadline = True, now + self.settings.logout_timeout
            elif soup.state is State.OPEN and not leaving:
                deadline = None
                # A sender that holds the lock is itself showing the gateway that we are alive.
                if soup.heartbeat_due(now) and self._writing.acquire(blocking=False):
                    self._write(protocol.HEARTBEAT)
                    self._writing.release()
            if deadline and now >= deadline:
                return STOPPED if leaving else Reason(Cause.TIMED_OUT, "timed out waiting for an answer to the login")
            ready = selector.select(max((deadline or soup.next_deadline()) - now, 0.01))
            if any(key.fileobj is connection for key, _ in ready):
                try:
                    data = connection.recv(1 << 16)
                except OSError:
                    data = b""
                if not data:
                    lost = "was lost" if soup.state is State.OPEN else "was closed without an answer to the login"
                    return STOPPED if leaving else Reason(Cause.DISCONNECTED, f"the connection {lost}")
                for event in soup.receive(data, time.monotonic()):
                    if reason := self._handle(event):
                        return reason
            elif reason := soup.silence(time.monotonic()):
                return reason

    def _handle(self, event: Event) -> Reason | None:
        match event:
            case Data(seq, payload):
                self.sink.received(seq, payload)
                if wire_log.isEnabledFor(logging.DEBUG):
                    wire_log.debug("<- %s", printable(payload.decode("latin-1")))
            case Accepted(position, missed):
                self.sink.moved(position)
                if missed:
                    self.sink.report(WireError(f"the gateway skipped messages {missed[0]} to {missed[-1]}"))
                again = self.sink.unanswered()
                with self._writing:
                    for wire in again:
                        self._write(protocol.unsequenced(wire))
                self.on_ready()
            case Debug(text):
                shown = text.decode("latin-1").replace(self.settings.password or "\n", "***")
                log.debug("gateway: %s", printable(shown))
            case Closed(reason, ended):
                if ended:
                    self.sink.moved(ended)
                if reason.cause is Cause.PROTOCOL and self.connected:
                    self.sink.report(WireError(reason.text))
                return reason
        return None
