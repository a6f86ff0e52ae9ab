"""TLS for any transport, through a tunnel on loopback.

QuickFIX's own TLS is missing from the official build, and where it exists it does not compare the
certificate's name with the host's, so anyone with any certificate could pose as the venue.
"""

import selectors
import socket
import ssl
import threading
from contextlib import suppress
from typing import Self

from .errors import SettingsError
from .settings import Settings


def context_for(settings: Settings) -> ssl.SSLContext:
    try:
        context = ssl.create_default_context(cafile=settings.tls_ca_file and str(settings.tls_ca_file))
        if settings.tls_cert_file:
            context.load_cert_chain(settings.tls_cert_file, settings.tls_key_file, password=lambda: b"")
    except OSError as error:
        raise SettingsError(f"cannot load tls_ca_file, tls_cert_file or tls_key_file: {error}") from error
    return context


class Tunnel:
    """Connects and verifies at once, then carries the one local connection that comes to `address`."""

    def __init__(self, host: str, port: int, settings: Settings) -> None:
        context = context_for(settings)
        with socket.create_connection((host, port), settings.logon_timeout) as plain:
            plain.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            self._remote = context.wrap_socket(plain, server_hostname=settings.tls_server_name or host)
        self._listener = socket.create_server(("127.0.0.1", 0), backlog=1)
        self.address: tuple[str, int] = self._listener.getsockname()
        self._timeout = settings.logon_timeout
        self._thread = threading.Thread(target=self._run, name="fixsdk-tls", daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        # Frees the thread if the transport never connected.
        with suppress(OSError):
            self._listener.shutdown(socket.SHUT_RDWR)
        self._thread.join()

    def _run(self) -> None:
        with suppress(OSError), self._remote:
            with self._listener:
                self._listener.settimeout(self._timeout)
                local, _ = self._listener.accept()
            with local, selectors.DefaultSelector() as selector:
                local.settimeout(self._timeout)
                local.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
                selector.register(local, selectors.EVENT_READ, self._remote)
                selector.register(self._remote, selectors.EVENT_READ, local)
                while all(self._pass_on(key.fileobj, key.data) for key, _ in selector.select()):
                    pass

    def _pass_on(self, source: object, target: socket.socket) -> bool:
        assert isinstance(source, socket.socket)
        # Without blocking: what woke us may be TLS's own traffic, with nothing in it for the application.
        source.setblocking(False)
        try:
            data = source.recv(1 << 16)
        except (ssl.SSLWantReadError, ssl.SSLWantWriteError):
            return True
        finally:
            source.settimeout(self._timeout)
        target.sendall(data)
        return bool(data)
