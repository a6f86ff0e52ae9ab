"""Every frame of a session in a text file, a line for each, as in QuickFIX's message log.

The connection only queues its bytes. A thread of this file's own cuts them into frames, masks them and writes them.
"""

import os
import threading
from collections import deque
from collections.abc import Callable, Iterable
from datetime import UTC, datetime

from ..clock import Clock
from ..errors import printable
from .errors import TranscriptError
from .settings import FilePath

Scribe = Callable[[bytes], Iterable[bytes]]
"""Gets one direction of one connection piece by piece, and then b"". Gives the masked frames that each completes."""
Tap = Callable[[bool, bytes], None]
"""Gets whether the bytes went out."""
_MOST_WAITING = 100_000
_PAUSE = 0.05


class Transcript:
    def __init__(self, path: FilePath, clock: Clock, report: Callable[[BaseException], None]) -> None:
        self._path, self._now, self._report = os.path.abspath(path), clock.now, report
        self._waiting: deque[tuple[float, bool, Scribe, bytes]] = deque()
        self._is_behind = self._has_failed = False
        self._is_over = threading.Event()
        self._thread = threading.Thread(target=self._keep_writing, name="fixsdk-transcript", daemon=True)
        self._thread.start()

    def tap(self, incoming: Scribe, outgoing: Scribe) -> Tap:
        """For one connection."""

        def note(went_out: bool, data: bytes) -> None:
            if len(self._waiting) < _MOST_WAITING:
                self._waiting.append((self._now(), went_out, outgoing if went_out else incoming, data))
            else:
                self._is_behind = True

        return note

    def close(self, patience: float) -> None:
        self._is_over.set()
        self._thread.join(patience)
        if self._thread.is_alive():
            self._fail("its last frames had not been written when the client stopped")

    def _keep_writing(self) -> None:
        # At once, so that a wrong path is heard of before there is anything to lose.
        self._write([])
        is_last = False
        while not is_last:
            is_last = self._is_over.wait(_PAUSE)
            if lines := [line for _ in range(len(self._waiting)) for line in _lines(*self._waiting.popleft())]:
                self._write(lines)
            if self._is_behind:
                self._is_behind = False
                self._fail("frames came faster than they could be written")

    def _write(self, lines: list[bytes]) -> None:
        """The file is opened each time, so that it can be moved away while the client runs."""
        try:
            with open(self._path, "ab", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
                if self._has_failed:
                    file.write(b"(frames are missing here)\n")
                file.writelines(lines)
        except OSError as error:
            self._fail(error.strerror or str(error))
        else:
            self._has_failed = False

    def _fail(self, cause: str) -> None:
        if not self._has_failed:
            self._has_failed = True
            self._report(TranscriptError(printable(f"the transcript {self._path} is not whole: {cause}")))


def _lines(at: float, went_out: bool, scribe: Scribe, data: bytes) -> list[bytes]:
    start = f"{datetime.fromtimestamp(at, UTC):%Y%m%d-%H:%M:%S.%f} {'OUT' if went_out else 'IN '} : ".encode()
    return [start + frame + b"\n" for frame in scribe(data)]
