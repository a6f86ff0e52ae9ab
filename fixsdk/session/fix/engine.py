"""One QuickFIX initiator, for one connection. The only module that imports `quickfix`."""

import ctypes
import signal
import threading
from collections.abc import Callable, Mapping
from functools import cache
from operator import attrgetter
from typing import Any, Protocol

from ..errors import EngineMissing, JournalError, SettingsError


class Handler(Protocol):
    def on_frame(self, text: str) -> None: ...
    def on_event(self, text: str) -> None: ...
    def on_sent(self, text: str) -> None: ...
    def on_logon(self) -> None: ...
    def from_admin(self, message: Any) -> None: ...
    def from_app(self, message: Any) -> None: ...
    def to_admin(self, message: Any) -> None: ...
    def may_send(self, message: Any) -> bool: ...
    def crashed(self, error: BaseException) -> None: ...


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


class _SendHooks(threading.local):
    """The callbacks that the engine makes on whichever thread sends.

    An application's thread gets ones written in C. Python code there could be hit by Ctrl-C before its
    `try` begins, and an exception that enters the engine ends the process.
    """

    to_app: Any = slice
    on_outgoing: Any = len


@cache
def _callback_classes() -> tuple[Any, Any, Any]:
    fix = load()
    application = type("Application", (fix.Application,), {"toApp": property(attrgetter("hooks.to_app"))})
    log = type("Log", (fix.Log,), {"onOutgoing": property(attrgetter("hooks.on_outgoing"))})
    return application, log, type("LogFactory", (fix.LogFactory,), {"destroy": _ignore})


def _ignore(*_: object) -> None:
    """For the callbacks that the engine insists on."""


def is_registered(begin_string: str, sender: str, target: str) -> bool:
    fix = load()
    return bool(fix.Session.doesSessionExist(fix.SessionID(begin_string, sender, target)))


class Engine:
    def __init__(self, ids: tuple[str, str, str], options: Mapping[str, str], handler: Handler) -> None:
        fix = self._fix = load()
        self._handler = handler
        self._hooks = _SendHooks()
        self._outgoing: dict[tuple[str, str], Any] = {}
        self._written: list[str] = []
        self._last: Any = None
        application, log, factory = self._callbacks = tuple(cls() for cls in _callback_classes())
        application.hooks = log.hooks = self._hooks
        application.onCreate = application.onLogout = log.clear = log.backup = _ignore
        application.onLogon = self._guarded(lambda _: handler.on_logon())
        application.fromApp = self._guarded(handler.from_app)
        application.fromAdmin = self._guarded(handler.from_admin)
        application.toAdmin = self._guarded(handler.to_admin)
        log.onIncoming, log.onEvent = self._guarded(handler.on_frame), self._guarded(handler.on_event)
        # The official build frees a log that Python owns too.
        log.thisown = False
        factory.create = lambda *_: log

        session_id, dictionary, settings = fix.SessionID(*ids), fix.Dictionary(), fix.SessionSettings()
        try:
            for key, value in options.items():
                dictionary.setString(key, value)
            settings.set(dictionary)
            settings.set(session_id, dictionary)
            store = fix.FileStoreFactory(options["FileStorePath"])
            self._initiator = fix.SocketInitiator(application, store, settings, factory)
        except (fix.ConfigError, fix.RuntimeError, RuntimeError) as error:
            raise SettingsError(f"QuickFIX cannot start: {error}") from None
        self._session = self._initiator.getSession(session_id)

    def _guarded(self, callback: Callable[[Any], None]) -> Callable[..., None]:
        crashed = self._handler.crashed

        def guarded(argument: Any, _session_id: object = None) -> None:
            try:
                callback(argument)
            except BaseException as error:
                crashed(error)

        return guarded

    def adopt_thread(self) -> None:
        """Give a thread of our own the full callbacks."""

        def to_app(message: Any, _session_id: object) -> None:
            try:
                if self._handler.may_send(message):
                    return
            except BaseException as error:
                self._handler.crashed(error)
            raise self._fix.DoNotSend()

        self._hooks.to_app, self._hooks.on_outgoing = to_app, self._guarded(self._handler.on_sent)

    def run(self) -> None:
        self.adopt_thread()
        self._initiator.block()

    def halt(self) -> None:
        """Make `run` return, without connecting again."""
        self._session.logout()
        self._initiator.stop(True)

    def log_out(self, sent: threading.Event) -> None:
        self._session.logout()
        # If the engine's thread is awake it sends the Logout now, and a nudge from here would make a second.
        if not sent.wait(0.05):
            self._session.next(self._fix.UtcTimeStamp.now())

    def disconnect(self) -> None:
        self._session.disconnect()

    def close(self) -> None:
        """Destroy the session now, so that its ids and files are free."""
        self._session.disconnect()
        self._initiator.thisown = False
        self._initiator.__swig_destroy__(self._initiator)
        self._session = self._initiator = None
        application, log, factory = self._callbacks
        log.thisown = True
        # These refer back to us; without them, everything goes at once rather than at the next collection.
        for holder in (application, log, factory):
            for name in [name for name in vars(holder) if name != "this"]:
                delattr(holder, name)

    def send(self, msg_type: str, body: str) -> bool:
        """Number, store and write a message. False if it found no connection to write to.

        The body goes in as the value of its first field, so the engine neither parses nor reorders it.
        """
        tag, _, rest = body[:-1].partition("=")
        message = self._outgoing.get((msg_type, tag))
        if message is None:
            message = self._outgoing[msg_type, tag] = self._fix.Message()
            message.getHeader().setField(35, msg_type)
        if tag:
            message.setField(int(tag), rest)
        self._hooks.on_outgoing = self._written.append
        self._written.clear()
        self._last = message if self._session.send(message) else None
        if self._last is None and self._session.isLoggedOn():
            raise JournalError("QuickFIX could not store the message; is the disk full?")
        return bool(self._written)

    @property
    def last_seq(self) -> int | None:
        """The number that the message last given to `send` was stored under."""
        return None if self._last is None else int(self._last.getHeader().getField(34))

    def feed(self, frame: str) -> None:
        self._session.next(frame, self._fix.UtcTimeStamp.now())

    def make_heartbeat(self, message: Any) -> None:
        """Turn a session message that must not go out into one that does no harm; it cannot be stopped."""
        self._fix.FieldMap.clear(message)
        header = message.getHeader()
        header.setField(35, "0")
        for routing_tag in (115, 116, 128, 129, 144, 145):
            header.removeField(routing_tag)

    @property
    def next_in(self) -> int:
        return int(self._session.getExpectedTargetNum())

    @next_in.setter
    def next_in(self, number: int) -> None:
        self._session.setNextTargetMsgSeqNum(number)

    @property
    def next_out(self) -> int:
        return int(self._session.getExpectedSenderNum())

    @next_out.setter
    def next_out(self, number: int) -> None:
        self._session.setNextSenderMsgSeqNum(number)
