"""A connected socket and what waits to be written to it. No call blocks, so neither direction holds up the other.

Any thread may write. Its bytes go straight to the socket if there is room, and the link's thread sends the rest.
"""

import socket
import ssl
import struct
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import ExitStack, suppress

from ..clock import Clock
from .transcript import Tap
from .waiting import READ, WRITE, Waiter, Watch

_NOT_NOW = (BlockingIOError, ssl.SSLWantReadError, ssl.SSLWantWriteError)
_READ_BYTES = 1 << 16
_WRITES_IN_A_ROW = 256
_FITS_A_WRITABLE_SOCKET = 2048
_REMEMBERED = 4096
_STREAM_WEIGHT = 256
"""What a stream counts as in `unsent_bytes`, since its size is not known."""

_Packet = tuple[bytes, bool]
"""With whether it is a message that the application gave to `send`."""


class Channel:
    written_at = 0.0
    last_given = b""
    """The latest of the application's packets to have joined the queue."""

    def __init__(self, connection: socket.socket, waiter: Waiter, clock: Clock, tap: Tap | None = None) -> None:
        self._socket, self._waiter, self._clock, self._tap = connection, waiter, clock, tap
        self._pending = connection.pending if isinstance(connection, ssl.SSLSocket) else None
        """What TLS has read and not yet handed over, for which no wait would end."""
        # Also because TLS cannot read and write at once.
        self._lock = threading.Lock()
        self._queue: deque[_Packet | Iterator[bytes]] = deque()
        self._offset = 0
        """How much of the first packet has gone."""
        self._may_hold_more = False
        self._written: deque[_Packet] = deque(maxlen=_REMEMBERED)
        """The latest packets that the system has taken, and may still hold."""
        self.unsent_bytes = 0
        self.moved_at = 0.0
        """When the queue last began, or got shorter."""
        self.error: OSError | None = None
        """Why nothing more can be written."""

    @property
    def stalled_for(self) -> float:
        return self._clock.monotonic() - self.moved_at if self._queue else 0.0

    def is_quiet(self) -> bool:
        """Whether there is nothing to do before the socket can be read."""
        return not (self._queue or self.error or self._may_hold_more)

    def watch(self, until: ExitStack) -> Watch | None:
        return self._waiter.watch(self._socket, until)

    def write(self, data: bytes, from_application: bool = False) -> bool:
        """False if the connection is broken, and this did not leave whole."""
        with self._lock:
            if self.error:
                return False
            if was_idle := not self._queue:
                self.unsent_bytes = 0
            if from_application:
                self.last_given = data
            self._queue.append((data, from_application))
            self.unsent_bytes += len(data)
            self._flush()
            # The clocks are read after the write, which they would hold up.
            self.written_at = self._clock.now()
            if not self._queue:
                return True
            if was_idle or self.error:
                self.moved_at = self._clock.monotonic()
                self._waiter.wake()
            if self.error:
                self._queue.pop()
            return self.error is None

    def write_stream(self, chunks: Iterator[bytes]) -> None:
        """Each chunk is made when the socket is ready for it. Later writes wait their turn."""
        with self._lock:
            if not self._queue:
                self.moved_at, self.unsent_bytes = self._clock.monotonic(), 0
            self._queue.append(chunks)
            self.unsent_bytes += _STREAM_WEIGHT

    def _flush(self) -> None:
        queue = self._queue
        for _ in range(_WRITES_IN_A_ROW):
            if self.error or not (queue and isinstance(packet := queue[0], tuple)):
                return
            rest = packet[0][self._offset :]
            try:
                count = self._socket.send(rest)
                self._offset = 0 if count == len(rest) else self._offset + count
                if not self._offset:
                    queue.popleft()
                    self._written.append(packet)
                    if self._tap:
                        self._tap(True, packet[0])
            except _NOT_NOW:
                return
            except OSError as error:
                self.error = error
                return
            except BaseException:
                self._interrupted(packet, rest)
                raise
            self.unsent_bytes -= count
            self.moved_at = self._clock.monotonic()

    def _interrupted(self, packet: _Packet, rest: bytes) -> None:
        """Ctrl-C has hidden how much was written. Nothing may go twice, and nothing may follow half a packet."""
        if self._queue and self._queue[0] is packet:
            self._queue.popleft()
            self._written.clear()
            if (
                len(rest) < len(packet[0])
                or len(rest) > _FITS_A_WRITABLE_SOCKET
                or not self._waiter.is_writable(self._socket)
            ):
                self.error = ConnectionAbortedError("a write was interrupted")
            self._offset = 0
        self._waiter.wake()

    def exchange(self, timeout: float) -> bytes | None:
        """Write what fits, and return what has come within `timeout`. None once the connection has ended."""
        ready = READ
        if not (self.error or self._may_hold_more):
            ready = self._waiter.wait(self._socket, READ | WRITE if self._queue else READ, timeout)
        if self._queue:
            self._unroll()
            with self._lock:
                self._flush()
        return self._read() if ready & READ else b""

    def _unroll(self) -> None:
        with self._lock:
            first = self._queue[0] if self._queue else None
        if isinstance(first, Iterator):
            # Outside the lock, so that `send` never waits for a resend.
            chunk = next(first, None)
            with self._lock:
                if chunk is None:
                    self._queue.popleft()
                    self.unsent_bytes -= _STREAM_WEIGHT
                elif chunk:
                    self._queue.appendleft((chunk, False))
                    self.unsent_bytes += len(chunk)
                self.moved_at = self._clock.monotonic()

    def _read(self) -> bytes | None:
        with self._lock:
            try:
                data = self._socket.recv(_READ_BYTES)
            except _NOT_NOW:
                self._may_hold_more = False
                # After a failed write, what had arrived is still read to its end.
                return None if self.error else b""
            except OSError as error:
                self.error, data = self.error or error, b""
            if self._tap and data:
                self._tap(False, data)
            self._may_hold_more = bool(data and self._pending and self._pending())
        return data or None

    def drain(self, patience: float) -> Iterator[None]:
        """Go on writing for as long as the venue reads. What it sends meanwhile is not counted, so it comes again."""
        while self._queue and self.stalled_for < patience and self.exchange(min(patience, 0.1)) is not None:
            yield

    def withdraw(self) -> list[bytes]:
        """Empty the queue, but for a packet that may be half out. Returns the application's messages."""
        with self._lock:
            queue = self._queue
            begun = [queue.popleft()] if queue and not self.error and isinstance(queue[0], tuple) else []
            messages = [item[0] for item in queue if isinstance(item, tuple) and item[1]]
            queue.clear()
            queue.extend(begun)
            self.unsent_bytes = sum(len(item[0]) - self._offset for item in begun if isinstance(item, tuple))
        return messages

    def close(self) -> list[bytes]:
        """Returns the application's messages that did not leave whole."""
        held = []
        if self._tap:
            self._tap(False, b"")
        with self._lock, self._socket, suppress(OSError):
            self.error = self.error or ConnectionAbortedError("closed")
            if held := self._still_in_the_system():
                # A reset discards them. They would otherwise go out whenever the venue reads again.
                self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", 1, 0))
            else:
                if isinstance(self._socket, ssl.SSLSocket):
                    # It sends close_notify, and raises since we do not wait for the venue's.
                    with suppress(OSError):
                        self._socket.unwrap()
                # Closing over unread bytes would reset the connection, and so discard what we wrote last.
                for _ in range(_WRITES_IN_A_ROW):
                    if not self._socket.recv(_READ_BYTES):
                        break
        return held + self.withdraw()

    def _still_in_the_system(self) -> list[bytes]:
        """Only messages of which it is certain."""
        unsent, overhead, held = self._waiter.unsent_in_system(self._socket) - self._offset, 0, []
        if isinstance(self._socket, ssl.SSLSocket):
            overhead = 22 if self._socket.version() == "TLSv1.3" else 85
            # The system may hold most of a record that TLS has not counted yet.
            first = self._queue[0] if self._queue else None
            unsent -= _tls_size(first[0], overhead) if isinstance(first, tuple) else 0
        for data, from_application in reversed(self._written):
            if unsent <= 0:
                break
            held += [data] * from_application
            unsent -= _tls_size(data, overhead)
        return held[::-1]


def _tls_size(data: bytes, overhead: int) -> int:
    return len(data) + overhead * (1 + len(data) // (16 << 10))
