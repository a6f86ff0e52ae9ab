"""The FIX transport: a fresh QuickFIX initiator for each connection, over one file store for the day."""

import logging
import math
import re
import socket
import threading
from pathlib import Path
from typing import Any

from ...rules import ValidationError, Violation
from ...schema.structure import structure_xml
from ..errors import Cause, Reason, SettingsError
from ..link import STOPPED, ReconnectingLink, Sink, failure_to_connect, wire_log
from ..settings import Settings
from ..venue import FixVenue
from . import engine
from .connection import Connection, log_frame
from .options import check_engine_options

_in_use: set[tuple[str, str, str]] = set()
_registry = threading.Lock()
_FIELDS = re.compile(r"(?:[1-9][0-9]*+=[^\x01]++\x01)*+")


class FixLink(ReconnectingLink):
    def __init__(self, venue: FixVenue, settings: Settings, sink: Sink) -> None:
        super().__init__(settings, sink)
        check_engine_options(settings.engine_options)
        self._venue = venue
        self._credentials = venue.credentials(settings)
        engine.load()
        self._ids = venue.session_ids(settings)
        self._header = "".join(f"{tag}={value}\x01" for tag, value in settings.header.items())
        self._connection: Connection | None = None
        self._sending = threading.Lock()
        self._registered = False
        self._refuse_twin()

    def _refuse_twin(self) -> None:
        # QuickFIX would accept a second session with these ids, and then confuse the two.
        if self._ids in _in_use or engine.is_registered(*self._ids):
            raise SettingsError("the session {}:{}->{} is already in use in this process".format(*self._ids))

    def start(self) -> None:
        with _registry:
            self._refuse_twin()
            _in_use.add(self._ids)
            self._registered = True
        self._structure.write_text(structure_xml(self._venue.dictionary))
        super().start()

    def stop(self) -> None:
        super().stop()
        if self._registered:
            self._registered = False
            _in_use.discard(self._ids)

    @property
    def _structure(self) -> Path:
        return Path(self.settings.state_dir or "") / "structure.xml"

    def wake(self) -> None:
        if connection := self._connection:
            connection.changed.set()

    def send(self, wire: str) -> None:
        end = wire.index("\x01")
        body = wire[end + 1 :]
        if self._header:
            body = "".join(f for f in _fields(self._header) if f"\x01{f.partition('=')[0]}=" not in wire) + body
        if not body.isascii():
            body = _as_utf8(body)
        with self._sending:
            connection = self._connection
            if not (self.connected and connection):
                raise self.not_connected()
            written = connection.engine.send(wire[3:end], body)
            # The engine stores a message even when it has just lost the connection. It also could not
            # parse, and so resend, DATA that holds SOH.
            if not written or (self._venue.may_hold_data and not _FIELDS.fullmatch(body)):
                connection.sent.erase(connection.engine.last_seq or 0)
        if not written:
            raise self.not_connected()
        if wire_log.isEnabledFor(logging.DEBUG):
            log_frame("->", wire.encode("latin-1"))

    def _options(self, address: str, port: int) -> dict[str, str]:
        settings, structure = self.settings, str(self._structure)
        options: dict[str, Any] = {
            "SocketNodelay": True,
            # A fill is a fill, however far apart the two clocks are.
            "CheckLatency": False,
            "TimestampPrecision": self._venue.dictionary.traits.get("timestampdigits", "3"),
            "SendNextExpectedMsgSeqNum": self._venue.recovers_by_next_expected,
            **settings.engine_options,
            "ConnectionType": "initiator",
            "SocketConnectHost": address,
            "SocketConnectPort": port,
            "HeartBtInt": settings.heartbeat,
            "NonStopSession": True,
            "ResetOnLogon": settings.reset_on_logon,
            "LogonTimeout": math.ceil(settings.logon_timeout) + 2,
            "LogoutTimeout": math.ceil(settings.logout_timeout) + 2,
            "FileStorePath": self.sink.engine_folder,
            "DataDictionary": structure,
            "TransportDataDictionary": structure,
            "AppDataDictionary": structure,
            "DefaultApplVerID": self._venue.catalog.appl_ver_id or "9",
            "PreserveMessageFieldsOrder": True,
            "AllowUnknownMsgFields": True,
            "ValidateUserDefinedFields": False,
            "ValidateFieldsHaveValues": False,
            "ValidateFieldsOutOfOrder": False,
        }
        return {key: "NY"[value] if isinstance(value, bool) else str(value) for key, value in options.items()}

    def _tell(self, usable: bool) -> None:
        if usable:
            self.on_ready()
        else:
            self.connected = False

    def attempt(self, host: str, port: int) -> Reason:
        try:
            address = socket.gethostbyname(host)
        except OSError as error:
            return failure_to_connect(error)
        self.sink.engine_folder.mkdir(mode=0o700, exist_ok=True)
        connection = Connection(self._venue, self.settings, self.sink, self._credentials, self._tell)
        running = connection.engine = engine.Engine(self._ids, self._options(address, port), connection)
        try:
            running.adopt_thread()
            if self.settings.reset_on_logon:
                connection.inbox.restart()
            running.next_in = connection.inbox.next_in
            running.next_out = first_out = self.next_out or running.next_out
            self.next_out, self._connection = None, connection
            self._supervise(connection)
            reason = connection.outcome(self.stopping.is_set())
            if not connection.answered and self._was_not_counted(reason, first_out):
                running.next_out = first_out
            return reason
        finally:
            with self._sending:
                self._connection, connection.ended = None, True
                running.close()

    def _was_not_counted(self, reason: Reason, logon_seq: int) -> bool:
        """The engine spends a number on a Logon even if there was no connection to send it on."""
        if reason.cause is Cause.UNREACHABLE:
            return True
        refused = reason.cause in (Cause.REJECTED, Cause.SEQUENCE) or (
            reason.cause is Cause.DISCONNECTED and logon_seq == 1
        )
        return refused and not self._venue.counts_refused_logon

    def _supervise(self, connection: Connection) -> None:
        running, settings = connection.engine, self.settings
        first_out = running.next_out

        def run() -> None:
            try:
                running.run()
            except Exception as error:
                connection.blame(Reason(Cause.INTERNAL, f"QuickFIX failed: {error}"))
            connection.ended = True
            connection.changed.set()

        thread = threading.Thread(target=run, name="fixsdk-engine", daemon=True)
        thread.start()
        while not (connection.ended or self.stopping.is_set()):
            # Each message of a long recovery sets `changed`, and so extends the time allowed.
            if not connection.changed.wait(None if connection.ready else settings.logon_timeout):
                connection.blame(_timed_out(connection, connected=running.next_out != first_out))
                break
            connection.changed.clear()
        if self.stopping.is_set() and not connection.ended:
            connection.blame(STOPPED)
            if connection.answered:
                with self._sending:
                    running.log_out(connection.said_logout)
                thread.join(settings.logout_timeout)
        while thread.is_alive():
            running.halt()
            thread.join(0.05)


def _timed_out(connection: Connection, connected: bool) -> Reason:
    if connection.answered:
        text = f"timed out waiting for the venue to send again from sequence number {connection.inbox.next_in}"
        return Reason(Cause.TIMED_OUT, f"{text}; if it cannot, use client.set_sequence_numbers(next_in=...)")
    return Reason(Cause.TIMED_OUT, f"timed out {'waiting for an answer to the Logon' if connected else 'connecting'}")


def _fields(text: str) -> list[str]:
    return [field + "\x01" for field in text.split("\x01")[:-1]]


def _as_utf8(body: str) -> str:
    try:
        return body.encode("latin-1").decode("utf-8")
    except UnicodeError:
        text = "QuickFIX's Python binding can send DATA only if it is valid UTF-8"
        violation = Violation(rule="data.engine", tag=None, field="message", text=text, section="client")
        raise ValidationError([violation]) from None
