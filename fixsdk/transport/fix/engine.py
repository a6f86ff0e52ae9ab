"""`quickfix.Session` as a state machine, with no socket, thread or store. The only module that imports it.

The engine is shown a header for each frame and never a body, so it has nothing to misread or reorder. It
answers with a verdict and the session messages that it wants sent. Only the link's thread calls it, so neither
Ctrl-C nor an application's exception can strike inside it.

It reads the wall clock, which cannot be replaced from Python, so nothing is left to depend on what it reads there.
"""

import ctypes
import itertools
import re
import signal
from collections.abc import Mapping, Sequence
from datetime import datetime
from functools import cache
from typing import Any, NamedTuple

from ...clock import Clock
from ...errors import SettingsError
from ...wire.fields import first_values
from ..errors import EngineMissing
from .incoming import LOGON, LOGOUT, RESEND_REQUEST, SEQUENCE_RESET, SESSIONS_OWN, TEST_REQUEST, Incoming

EARLY = 2**62
"""The number under which the engine sees any frame that is ahead of a gap. It queues such frames and works them
off by recursion; this way its queue has one entry, whose turn never comes."""
_FOR_THE_APPLICATION = "B"
_TIME = re.compile(rb"[0-9]{8}-[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{1,9})?")
_LATEST_TIME = b"99991231-23:59:59"
"""No OrigSendingTime comes after it."""
_NEVER = 2**31 - 1
_ENGINE_HEADER = (8, 9, 10, 34, 35, 43, 49, 52, 56, 122)
_CONFIGURATION = {
    "ConnectionType": "initiator",
    "NonStopSession": "Y",
    "UseDataDictionary": "N",
    "PersistMessages": "N",
    "ValidateLengthAndChecksum": "N",
    # `Pulse` and `Conversation` keep these three.
    "HeartBtInt": _NEVER,
    "LogonTimeout": _NEVER,
    "LogoutTimeout": _NEVER,
    "CheckLatency": "N",
}
_UNEXPLAINED = "it is out of turn, or its CompIDs or SendingTime are wrong"
_qualifiers = itertools.count(1)


class Said(NamedTuple):
    """A session message that the engine wants sent."""

    msg_type: str
    seq: int
    body: dict[int, str]


@cache
def load() -> Any:
    # The import resets SIGINT. Unlike signal.signal, these two put it back from any thread.
    get = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
    put = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(("PyOS_setsig", ctypes.pythonapi))
    handler = get(signal.SIGINT)
    try:
        import quickfix
    except ImportError as error:
        raise EngineMissing(
            "connecting to a FIX venue needs the QuickFIX engine: install fixsdk[quickfix] (the official "
            "package, which compiles for some minutes) or fixsdk[binary] (an unofficial prebuilt one)"
        ) from error
    finally:
        put(signal.SIGINT, handler)
    return quickfix


def is_registered(begin_string: str, sender: str, target: str, qualifier: str) -> bool:
    """Whether the application runs this session itself, on QuickFIX."""
    fix = load()
    return bool(fix.Session.doesSessionExist(fix.SessionID(begin_string, sender, target, qualifier)))


@cache
def _application_class() -> Any:
    class Application(load().Application):  # type: ignore[misc]
        """An exception that enters the engine ends the process, so these only take notes."""

        said: list[str]
        accepted = dropped = False

        def ignore(self, *_: object) -> None:
            pass

        def accept(self, message: object, session: object) -> None:
            self.accepted = True

        onCreate = onLogon = toApp = ignore
        fromApp = fromAdmin = accept

        def onLogout(self, session: object) -> None:
            self.dropped = True

        def toAdmin(self, message: Any, session: object) -> None:
            self.said.append(message.toString())

    return Application


class Engine:
    def __init__(
        self, ids: tuple[str, str, str], options: Mapping[str, object], clock: Clock, max_latency: int | None
    ) -> None:
        fix = load()
        self._clock, self._max_latency = clock, max_latency
        self.accepted_at = clock.monotonic()
        """When it last took a frame. One that is ahead of a gap does not count, as in QuickFIX."""
        self._options, self._sender, self._target = options, ids[1].encode(), ids[2].encode()
        self._application = _application_class()()
        self._application.said = []
        session_id = fix.SessionID(*ids, f"fixsdk-{next(_qualifiers)}")
        dictionary, settings, self._store = fix.Dictionary(), fix.SessionSettings(), fix.NullStoreFactory()
        try:
            for key, value in {**options, **_CONFIGURATION}.items():
                dictionary.setString(key, "NY"[value] if isinstance(value, bool) else str(value))
            settings.set(session_id, dictionary)
            self._initiator = fix.SocketInitiator(self._application, self._store, settings)
        except (fix.ConfigError, fix.RuntimeError, RuntimeError) as error:
            raise SettingsError(f"QuickFIX cannot start: {error}") from None
        self._session = self._initiator.getSession(session_id)
        # No time passes this check, which is switched on for just the frames that are late by our clock.
        self._session.setMaxLatency(-1)
        # The session only holds this against a schedule, which it does not have.
        self._any_time = fix.UtcTimeStamp.now()
        self._expects: int | None = None

    def close(self) -> None:
        self._initiator.thisown = False
        self._initiator.__swig_destroy__(self._initiator)
        self._session = self._initiator = None

    @property
    def has_dropped(self) -> bool:
        """Whether the engine has given the connection up."""
        return bool(self._application.dropped)

    @property
    def has_said(self) -> bool:
        return bool(self._application.said)

    @property
    def has_refused(self) -> bool:
        """Whether it has done that, or wants to log out."""
        return self.has_dropped or any(said.msg_type == LOGOUT for said in map(_said, self._application.said))

    @property
    def complaint(self) -> str | None:
        """What the engine has against the frame that it has just been shown."""
        texts = (said.body.get(58) for said in map(_said, self._application.said))
        return next(filter(None, texts), _UNEXPLAINED if self.has_dropped else None)

    def take_said(self) -> Sequence[Said]:
        if not self._application.said:
            return ()
        texts, self._application.said = self._application.said, []
        return list(map(_said, texts))

    def set_numbers(self, next_in: int, next_out: int) -> None:
        self._session.setNextTargetMsgSeqNum(next_in)
        self._session.setNextSenderMsgSeqNum(next_out)
        self._expects = next_in

    def log_on(self) -> None:
        self._session.next(self._any_time)

    def log_out(self, text: str = "") -> None:
        self._session.logout(text)
        self._session.next(self._any_time)

    def repeat_resend_requests(self, repeat: bool) -> None:
        self._session.setSendRedundantResendRequests(repeat)

    def show(self, frame: Incoming, seq: int, next_in: int, msg_type: str | None = None, held: bool = False) -> bool:
        """Whether the engine, expecting `next_in`, accepts the frame under this number and type."""
        msg_type = msg_type or frame.msg_type
        if next_in != self._expects:
            self._session.setNextTargetMsgSeqNum(next_in)
        get, body = frame.get, b""
        if seq < next_in and frame.is_resent:
            first_sent = _TIME.match(get(b"122"))
            body = b"43=Y\x01" + (b"122=%b\x01" % first_sent[0] if first_sent else b"")
        if msg_type in SESSIONS_OWN:
            body += self._session_fields(frame, msg_type)
        else:
            msg_type = _FOR_THE_APPLICATION
        # A message with no CompIDs or readable time still counts, and one that we held has had its time checked.
        sent = found[0] if not held and (found := _TIME.match(get(b"52"))) else _LATEST_TIME
        if self._max_latency is not None:
            self._session.setCheckLatency(_latency(sent, self._clock.now()) > self._max_latency)
        header = (get(b"8"), msg_type.encode(), seq, get(b"49") or self._target, sent, get(b"56") or self._sender, body)
        text = b"8=%b\x019=0\x0135=%b\x0134=%d\x0149=%b\x0152=%b\x0156=%b\x01%b10=000\x01" % header
        application = self._application
        application.accepted = False
        self._session.next(text.decode("utf-8", "replace"), self._any_time)
        accepted: bool = application.accepted
        if accepted:
            self.accepted_at = self._clock.monotonic()
        self._expects = seq + 1 if accepted and msg_type == _FOR_THE_APPLICATION else None
        return accepted

    def _session_fields(self, frame: Incoming, msg_type: str) -> bytes:
        values: dict[int, object] = {}
        if msg_type == LOGON:
            values = {
                108: _NEVER,
                141: "Y" if frame.get(b"141") == b"Y" else None,
                789: frame.number(b"789") or None,
                1137: self._options["DefaultApplVerID"],
            }
        elif msg_type == TEST_REQUEST:
            # The answer gets the true id, which may be any bytes.
            values = {112: "?"}
        elif msg_type == RESEND_REQUEST:
            first = frame.number(b"7")
            values = {7: 1 if first == 0 else first, 16: frame.number(b"16")}
        elif msg_type == SEQUENCE_RESET:
            values = {36: frame.number(b"36"), 123: "Y" if frame.is_gap_fill else None}
        return "".join(f"{tag}={value}\x01" for tag, value in values.items() if value is not None).encode()


def _latency(sent: bytes, now: float) -> int:
    """In whole seconds, either way. 0 if the time is not known."""
    try:
        then = datetime.fromisoformat(f"{sent[:8].decode()}T{sent[9:15].decode()}00Z").timestamp()
    except ValueError:
        return 0
    # Added apart, since it may be a leap second.
    return 0 if sent is _LATEST_TIME else abs(int(now) - int(then) - int(sent[15:17]))


def _said(text: str) -> Said:
    values = first_values(text.encode("utf-8", "replace"))
    tags = {int(tag): value.decode("latin-1") for tag, value in values.items()}
    return Said(tags[35], int(tags[34]), {tag: tags[tag] for tag in sorted(tags) if tag not in _ENGINE_HEADER})
