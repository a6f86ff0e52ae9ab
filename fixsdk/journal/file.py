"""Appends to one journal file.

The file is kept longer than its records. That reserve of zeros is ours whatever else fills the disk, and only
essential records may use it: once the file cannot grow, orders are refused and cancels still go out.
"""

import logging
import mmap
import shutil
import sys
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path

from .disk import SYSTEM_DISK, Disk
from .errors import JournalError
from .reader import JournalReader
from .records import FORMAT, Record, first_line

log = logging.getLogger("fixsdk")
RESERVE_BYTES = 2 << 20
_GROWTH_BYTES = 32 << 10


class Journal(JournalReader):
    def __init__(
        self,
        path: Path,
        fsync: bool,
        see: Callable[[Record], None] | None = None,
        checked: int = 0,
        disk: Disk = SYSTEM_DISK,
    ) -> None:
        """Check the file, changing nothing; `open` then cuts a torn end off and allows appending."""
        super().__init__(path, see, checked)
        self._fsync, self._disk = fsync, disk
        self._file = -1
        self._parked = path.with_name("reserve")
        self._length = self._reserve = self._unfinished = 0
        self._full = False
        self._window: mmap.mmap | None = None
        """On the reserve, so that a record costs no system call."""
        self._window_start = self._window_end = 0

    def open(self) -> None:
        if self._file >= 0:
            return
        self._file = self._disk.open(self.path)
        if self.format != FORMAT:
            # Format 3 gives the records of format 2 the same meaning, so changing one byte is the whole migration.
            self._disk.write(self._file, first_line(), 0)
            self._disk.sync(self._file)
            self.format = FORMAT
        self._disk.truncate(self._file, self.size)
        self._disk.remove(self._parked)
        self._length = self.size
        self._reserve = min(RESERVE_BYTES, _largest_file(self.path) // 4)
        # On a disk that is full already, take what there is. Orders wait until the whole reserve can be had.
        wanted = self._reserve + _GROWTH_BYTES
        while wanted > 0 and self._grow(self.size + wanted):
            wanted -= _GROWTH_BYTES
        self._move_window()

    def _grow(self, length: int) -> OSError | None:
        try:
            self._disk.allocate(self._file, self._length, length)
        except OSError as error:
            return error
        self._length = length
        return None

    def append(self, pieces: Sequence[bytes], end: int, essential: bool = True) -> None:
        """When this returns, these packed records survive the death of the process. One thread at a time.

        `end` is the size of the file with them.
        """
        start = self.size
        try:
            if self._unfinished:
                self._erase(start)
            if end + self._reserve > self._length:
                self._make_room(end, essential)
            # It stays so if anything, Ctrl-C included, stops us before the records count.
            self._unfinished = end - start
            if end > self._window_end:
                self._move_window()
            if (window := self._window) is None:
                self._disk.write(self._file, b"".join(pieces), start)
                if self._fsync:
                    self._disk.sync(self._file)
            else:
                # One by one: a copy may run backwards, and a whole record behind a torn one would read as damage.
                place = start - self._window_start
                for piece in pieces:
                    window[place : (place := place + len(piece))] = piece
        except OSError as error:
            with suppress(OSError):
                self._erase(start)
            raise JournalError(f"cannot write to {self.path}: {error.strerror}") from error
        self.size, self._unfinished = end, 0

    def _move_window(self) -> None:
        self._close_window()
        start = self.size - self.size % mmap.ALLOCATIONGRANULARITY
        # Beside an fsync a write costs nothing, and it reports a fault that a mapping would not.
        with suppress(OSError, ValueError):
            self._window = None if self._fsync else self._disk.window(self._file, start, self._length)
        self._window_start, self._window_end = start, self._length

    def _close_window(self) -> None:
        window, self._window, self._window_end = self._window, None, 0
        if window is not None:
            window.close()

    def _make_room(self, end: int, essential: bool) -> None:
        # Seldom and by much, since it takes as long as several orders.
        wanted = end + self._reserve + _GROWTH_BYTES
        error = self._grow(wanted + self._reserve // 4) and self._grow(wanted)
        if error and not self._full:
            log.warning("%s cannot grow (%s); only cancels go out until it can", self.path, error.strerror)
        self._full = error is not None
        if error and not (essential and end <= self._length):
            raise error

    def _erase(self, start: int) -> None:
        """Records whose write did not finish must not count after a crash."""
        self._disk.write(self._file, bytes(self._unfinished), start)
        self._unfinished = 0

    def sync(self) -> None:
        self._disk.sync(self._file)

    def close(self) -> None:
        """The reserve moves to a file of its own, so that it is still there for the next start."""
        disk, file, self._file = self._disk, self._file, -1
        if file < 0:
            return
        self._close_window()
        with suppress(OSError):
            disk.truncate(file, self.size)
            with disk.opened(self._parked, is_new=True) as parked:
                disk.allocate(parked, 0, min(self._length - self.size, RESERVE_BYTES))
        disk.close(file)


def _largest_file(path: Path) -> int:
    """Less than the reserve needs only on a very small disk, or under a limit on the size of files."""
    largest = shutil.disk_usage(path.parent).total or sys.maxsize
    if sys.platform != "win32":
        import resource

        limit = resource.getrlimit(resource.RLIMIT_FSIZE)[0]
        largest = largest if limit == resource.RLIM_INFINITY else min(largest, limit)
    return largest


def create(path: Path, records: Iterable[bytes], disk: Disk) -> None:
    """Write a journal of these packed records."""
    replace_whole(path, b"".join((first_line(), *records)), disk)


def replace_whole(path: Path, data: bytes, disk: Disk) -> None:
    """The file appears whole or not at all, in place of any that was there."""
    draft = path.with_suffix(".new")
    try:
        with disk.opened(draft, is_new=True) as file:
            disk.write(file, data, 0)
            disk.sync(file)
        disk.rename(draft, path)
    finally:
        disk.remove(draft)
