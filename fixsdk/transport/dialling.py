"""An address -> a connected socket that never blocks: IPv4 or IPv6, plain or verified TLS."""

import errno
import os
import socket
import ssl
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ..errors import SettingsError
from .errors import STOPPED, Cause, LogonError, Reason
from .options import Options
from .settings import LinkSettings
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
        context = _tls_context(self._settings) if self._settings.tls else None
        try:
            addresses = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        except (OSError, UnicodeError) as error:
            raise LogonError(failure_to_connect(error)) from None
        failures = []
        for family, _, _, _, address in addresses:
            try:
                return self._open(family, address, context, self._settings.tls_server_name or host)
            except OSError as error:
                failures.append(error.reason if isinstance(error, LogonError) else failure_to_connect(error))
                if failures[-1] is STOPPED:
                    raise
        # Of a name with several addresses, the one that got furthest says the most.
        raise LogonError(max(failures, key=lambda reason: reason.cause is not Cause.UNREACHABLE))

    def _open(self, family: int, address: Any, context: ssl.SSLContext | None, name: str) -> socket.socket:
        connection = socket.socket(family, socket.SOCK_STREAM)
        deadline = time.monotonic() + self._settings.logon_timeout
        try:
            self._configure(connection)
            if (code := connection.connect_ex(address)) in (errno.EINPROGRESS, errno.EWOULDBLOCK):
                self._wait(connection, WRITE, deadline)
                code = connection.getsockopt(socket.SOL_SOCKET, socket.SO_ERROR)
            if code:
                raise OSError(code, os.strerror(code))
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
        if options.source_host or options.source_port:
            # A fixed source port is still cooling off from the last connection when we reconnect.
            connection.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            try:
                connection.bind((options.source_host, options.source_port))
            except OSError as error:
                text = f"cannot bind the source address {address_text(options.source_host, options.source_port)}"
                raise LogonError(Reason(Cause.UNREACHABLE, f"{text}: {error.strerror}")) from None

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


def _tls_context(settings: LinkSettings) -> ssl.SSLContext:
    """Made for each connection, so that a renewed certificate is picked up."""
    try:
        context = ssl.create_default_context(cafile=settings.tls_ca_file and str(settings.tls_ca_file))
        if settings.tls_cert_file:
            context.load_cert_chain(settings.tls_cert_file, settings.tls_key_file, password=lambda: b"")
    except OSError as error:
        raise SettingsError(f"cannot load tls_ca_file, tls_cert_file or tls_key_file: {error}") from error
    return context


def address_text(host: str, port: int) -> str:
    return f"[{host}]:{port}" if ":" in host else f"{host}:{port}"


def failure_to_connect(error: Exception) -> Reason:
    if isinstance(error, TimeoutError):
        return Reason(Cause.TIMED_OUT, "timed out while connecting")
    if isinstance(error, ssl.SSLError):
        return Reason(Cause.TLS, f"TLS failed: {error}")
    return Reason(Cause.UNREACHABLE, f"cannot connect: {getattr(error, 'strerror', None) or error}".lower())
