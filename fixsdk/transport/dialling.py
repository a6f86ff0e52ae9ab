"""An address -> a connected socket that never blocks: IPv4 or IPv6, direct or by proxy, plain or verified TLS."""

import errno
import os
import socket
import ssl
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import Any

from .errors import STOPPED, Cause, LogonError, Reason
from .options import Options
from .proxy import tunnel
from .settings import LinkSettings
from .tls import tls_context
from .waiting import READ, WRITE, Waiter

_KERNEL_BACKLOG = 16 << 10
"""The system would otherwise hold megabytes of unsent orders, where nothing can count or withdraw them."""


class Dialler:
    def __init__(
        self, settings: LinkSettings, options: Options, waiter: Waiter, is_stopping: Callable[[], bool]
    ) -> None:
        self._settings, self._options, self._waiter, self._is_stopping = settings, options, waiter, is_stopping

    def dial(self, host: str, port: int) -> socket.socket:
        """Tries each address of the host. Raises LogonError."""
        context = tls_context(self._settings) if self._settings.tls else None
        name = self._settings.tls_server_name or host
        if proxy := self._settings.proxy:
            try:
                return self._open(self._tunnel(proxy, host, port), None, context, name)
            except OSError as error:
                raise error if isinstance(error, LogonError) else LogonError(failure_to_connect(error)) from None
        try:
            addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError) as error:
            raise LogonError(failure_to_connect(error)) from None
        failures = []
        for family, _, _, _, address in addresses:
            try:
                return self._open(socket.socket(family, socket.SOCK_STREAM), address, context, name)
            except OSError as error:
                failures.append(error.reason if isinstance(error, LogonError) else failure_to_connect(error))
                if failures[-1] is STOPPED:
                    raise
        # Of a name with several addresses, the one that got furthest says the most.
        raise LogonError(max(failures, key=lambda reason: reason.cause is not Cause.UNREACHABLE))

    def _tunnel(self, proxy: str, host: str, port: int) -> socket.socket:
        """In a thread of its own, because the library blocks and a stop must not wait for it."""
        options, outcome = self._options, Future[socket.socket]()
        source = (options.source_host, options.source_port) if options.source_host or options.source_port else None

        def connect() -> None:
            try:
                outcome.set_result(tunnel(proxy, host, port, float(self._settings.logon_timeout), source))
            except Exception as error:
                outcome.set_exception(error)

        threading.Thread(target=connect, name="fixsdk-proxy", daemon=True).start()
        while not wait([outcome], 0.05).done:
            if self._is_stopping():
                outcome.add_done_callback(lambda done: None if done.exception() else done.result().close())
                raise LogonError(STOPPED)
        return outcome.result()

    def _open(
        self, connection: socket.socket, address: Any, context: ssl.SSLContext | None, name: str
    ) -> socket.socket:
        """With no `address`, it is connected already."""
        deadline = time.monotonic() + self._settings.logon_timeout
        try:
            self._configure(connection)
            if address:
                self._connect(connection, address, deadline)
            if context:
                connection = context.wrap_socket(connection, server_hostname=name, do_handshake_on_connect=False)
                self._shake_hands(connection, deadline)
        except BaseException:
            connection.close()
            raise
        return connection

    def _configure(self, connection: socket.socket) -> None:
        options = self._options
        connection.setblocking(False)
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, options.no_delay)
        with suppress(AttributeError, OSError):
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NOTSENT_LOWAT, _KERNEL_BACKLOG)
        for option, size in ((socket.SO_RCVBUF, options.receive_buffer), (socket.SO_SNDBUF, options.send_buffer)):
            if size:
                connection.setsockopt(socket.SOL_SOCKET, option, size)

    def _connect(self, connection: socket.socket, address: Any, deadline: float) -> None:
        options = self._options
        if options.source_host or options.source_port:
            # A fixed source port is still cooling off from the last connection when we reconnect.
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                connection.bind((options.source_host, options.source_port))
            except OSError as error:
                text = f"cannot bind the source address {address_text(options.source_host, options.source_port)}"
                raise LogonError(Reason(Cause.UNREACHABLE, f"{text}: {error.strerror}")) from None
        if (code := connection.connect_ex(address)) in (errno.EINPROGRESS, errno.EWOULDBLOCK):
            self._wait(connection, WRITE, deadline)
            code = connection.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
        if code:
            raise OSError(code, os.strerror(code))

    def _shake_hands(self, connection: ssl.SSLSocket, deadline: float) -> None:
        while True:
            try:
                return connection.do_handshake()
            except ssl.SSLWantReadError:
                self._wait(connection, READ, deadline)
            except ssl.SSLWantWriteError:
                self._wait(connection, WRITE, deadline)

    def _wait(self, connection: socket.socket, events: int, deadline: float) -> None:
        while not self._is_stopping():
            if (left := deadline - time.monotonic()) <= 0:
                raise TimeoutError
            if self._waiter.wait(connection, events, min(left, 60)):
                return
        raise LogonError(STOPPED)


def address_text(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def failure_to_connect(error: Exception) -> Reason:
    if isinstance(error, TimeoutError):
        return Reason(Cause.TIMED_OUT, "timed out while connecting")
    if isinstance(error, ssl.SSLError):
        return Reason(Cause.TLS, f"TLS failed: {error}")
    return Reason(Cause.UNREACHABLE, f"cannot connect: {getattr(error, 'strerror', None) or error}".lower())
