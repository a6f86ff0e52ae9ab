"""Every way in which a state folder is changed. A simulation passes a disk that fails."""

import mmap
import os
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from .mapping import writes_in_place


class Disk:
    """The system's. Each method raises OSError."""

    def open(self, path: Path, is_new: bool = False) -> int:
        """For writing. A file that is made can be read by its owner alone."""
        return os.open(path, os.O_RDWR | os.O_CREAT | os.O_TRUNC * is_new | getattr(os, "O_BINARY", 0), 0o600)

    @contextmanager
    def opened(self, path: Path, is_new: bool = False) -> Iterator[int]:
        file = self.open(path, is_new)
        try:
            yield file
        finally:
            self.close(file)

    def write(self, file: int, data: bytes, offset: int) -> None:
        written = _write_at(file, data, offset)
        while written < len(data):
            written += _write_at(file, data[written:], offset + written)

    def allocate(self, file: int, start: int, end: int) -> None:
        """Make these bytes ours, as zeros, whatever else fills the disk."""
        if hasattr(os, "posix_fallocate"):
            os.posix_fallocate(file, start, end - start)
        else:
            self.write(file, bytes(end - start), start)

    def truncate(self, file: int, size: int) -> None:
        os.ftruncate(file, size)

    def sync(self, file: int) -> None:
        """What has been written survives a power cut."""
        os.fsync(file)

    def close(self, file: int) -> None:
        os.close(file)

    def map(self, file: int, size: int) -> mmap.mmap:
        return mmap.mmap(file, size)

    def window(self, file: int, start: int, end: int) -> mmap.mmap | None:
        """On bytes that have been allocated; None where a write to it could fail. `start` begins a page."""
        return mmap.mmap(file, end - start, offset=start) if writes_in_place(file) else None

    def rename(self, path: Path, new: Path) -> None:
        """In one step, and in place of any file that was there."""
        path.replace(new)
        # Not every system can do this for a folder.
        with suppress(OSError):
            folder = os.open(new.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)

    def boot(self) -> int:
        """Another number after each start of the machine, when all that was not synced may have been lost."""
        try:
            return int(Path("/proc/sys/kernel/random/boot_id").read_text().replace("-", "")[:15], 16)
        except (OSError, ValueError):
            # The minute in which it started. Where sleep or a set clock moves that, we only take more care.
            return int(time.time() - time.monotonic()) // 60

    def remove(self, path: Path) -> None:
        path.unlink(missing_ok=True)


def _seek_and_write(file: int, data: bytes, offset: int) -> int:
    os.lseek(file, offset, os.SEEK_SET)
    return os.write(file, data)


_write_at = getattr(os, "pwrite", _seek_and_write)
SYSTEM_DISK = Disk()
