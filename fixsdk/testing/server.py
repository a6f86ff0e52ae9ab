"""A simulator on a TCP port, served by one thread."""

import selectors
import socket
import ssl
import threading
from contextlib import suppress
from pathlib import Path

from .acceptors import Acceptor, FixAcceptor, Served, SoupAcceptor

_TICK_SECONDS = 0.2
_NOT_YET = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)


class Server:
    """Serves a `Simulator` on a TCP port."""

    def __init__(self, simulator: Served, host: str, port: int, certificate: Path | None = None) -> None:
        """It serves TLS if it is told where to write a `certificate`."""
        self._simulator, self.certificate, self._tls = simulator, certificate, None
        if certificate:
            from .certificate import serving_context

            self._tls = serving_context(host, certificate)
        self._listener = socket.create_server((host, port))
        self.host: str = self._listener.getsockname()[0]
        self.port: int = self._listener.getsockname()[1]
        self._bell, self._alarm = socket.socketpair()
        self._alarm.setblocking(False)
        self._selector = selectors.DefaultSelector()
        self._selector.register(self._listener, selectors.EVENT_READ)
        self._selector.register(self._bell, selectors.EVENT_READ)
        self._acceptors: dict[socket.socket, Acceptor] = {}
        self._stopping = False
        self._thread = threading.Thread(target=self._run, name="fixsdk-simulator", daemon=True)
        self._thread.start()

    def wake(self) -> None:
        """There is something to write."""
        with suppress(OSError):
            self._alarm.send(b"!")

    def close(self) -> None:
        """Drop every connection, and stop listening."""
        self._stopping = True
        self.wake()
        self._thread.join()
        for each in (*self._acceptors, self._listener, self._bell, self._alarm):
            each.close()
        self._selector.close()

    def _run(self) -> None:
        simulator = self._simulator
        while not self._stopping:
            ready = self._selector.select(_TICK_SECONDS)
            with simulator.lock:
                for key, events in ready:
                    if key.fileobj is self._listener:
                        self._accept()
                    elif key.fileobj is self._bell:
                        self._bell.recv(4096)
                    elif events & selectors.EVENT_READ and isinstance(key.fileobj, socket.socket):
                        self._read(key.fileobj)
                simulator.exchange.expire_due()
                for connection, acceptor in list(self._acceptors.items()):
                    acceptor.tick()
                    self._flush(connection, acceptor)
                simulator.lock.notify_all()

    def _accept(self) -> None:
        with suppress(OSError):
            connection, _ = self._listener.accept()
            connection.setblocking(False)
            connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self._tls:
                connection = self._tls.wrap_socket(connection, server_side=True, do_handshake_on_connect=False)
            make = FixAcceptor if self._simulator.venue.catalog.is_fix else SoupAcceptor
            self._acceptors[connection] = make(self._simulator)
            self._selector.register(connection, selectors.EVENT_READ)

    def _read(self, connection: socket.socket) -> None:
        acceptor, data = self._acceptors[connection], b""
        try:
            data = connection.recv(1 << 16)
        except _NOT_YET:
            return
        except OSError:
            pass
        try:
            if data:
                acceptor.feed(data)
            else:
                acceptor.cut()
        except Exception as error:
            # One connection's trouble must not end the server, nor pass unseen.
            self._simulator.failures.append(error)
            acceptor.cut()

    def _flush(self, connection: socket.socket, acceptor: Acceptor) -> None:
        try:
            del acceptor.out[: connection.send(acceptor.out) if acceptor.out else 0]
        except _NOT_YET:
            pass
        except OSError:
            acceptor.out.clear()
            acceptor.cut()
        if acceptor.closing and not acceptor.out:
            self._selector.unregister(connection)
            del self._acceptors[connection]
            connection.close()
        else:
            self._selector.modify(connection, selectors.EVENT_READ | (selectors.EVENT_WRITE if acceptor.out else 0))
