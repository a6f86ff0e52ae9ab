"""The files `delivered` and `taken`: how far the callbacks, and an `async for`, have got in the journal."""

import struct
from datetime import date
from pathlib import Path

from .disk import Disk
from .records import OFFSET_BITS, offset_of

_MARK = struct.Struct("<QQQ")
_DOUBT = struct.Struct("<QQ")
_SIZE = _MARK.size + _DOUBT.size
# Format 1 had another, because its migration moves every offset.
_SCRAMBLE = 0x66697873646B2122


def _contents(path: Path) -> bytes:
    return (path.read_bytes() if path.is_file() else b"").ljust(_SIZE, b"\0")


def read_mark(path: Path, is_format_1: bool = False) -> int | None:
    """A place; None if the file is missing or damaged."""
    ordinal, offset, check = _MARK.unpack_from(_contents(path))
    is_sound = 0 < ordinal <= date.max.toordinal() and check == ordinal ^ offset ^ (_SCRAMBLE - is_format_1)
    return ordinal << OFFSET_BITS | offset_of(offset) if is_sound else None


def read_doubt(path: Path) -> tuple[int, int]:
    """What `Mark.set_doubt` was last given, or zeros."""
    boot, place = _DOUBT.unpack_from(_contents(path), _MARK.size)
    return boot, place


class Mark:
    """Mapped, so that marking each message costs no system call and still survives kill -9."""

    def __init__(self, path: Path, disk: Disk) -> None:
        with disk.opened(path) as file:
            if (size := path.stat().st_size) < _SIZE:
                disk.write(file, bytes(_SIZE - size), size)
            self._map = disk.map(file, _SIZE)

    def set(self, place: int) -> None:
        ordinal, offset = divmod(place, 1 << OFFSET_BITS)
        # One copy: packing in place would clear the mark first.
        self._map[: _MARK.size] = _MARK.pack(ordinal, offset, ordinal ^ offset ^ _SCRAMBLE)

    def set_doubt(self, boot: int, place: int) -> None:
        """The mark is exact until the machine next starts, but all before `place` may have been seen already."""
        self._map[_MARK.size :] = _DOUBT.pack(boot, place)

    def close(self) -> None:
        self._map.close()
