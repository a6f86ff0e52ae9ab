"""The files `delivered` and `taken`: how far the callbacks, and an `async for`, have got in a journal."""

import struct
from datetime import date
from pathlib import Path

from .disk import Disk
from .records import FORMAT

_MARK = struct.Struct("<QQQ")
_SCRAMBLE = 0x66697873646B2120


def _check(day: int, offset: int, format: int) -> int:
    # With the format in it, because a migration moves every offset.
    return day ^ offset ^ (_SCRAMBLE + format)


def read_place(path: Path, format: int = FORMAT) -> tuple[date, int] | None:
    """The day of a journal and an offset in it; None if the file is missing or damaged."""
    data = path.read_bytes() if path.is_file() else b""
    ordinal, offset, check = _MARK.unpack_from(data.ljust(_MARK.size, b"\0"))
    is_sound = 0 < ordinal <= date.max.toordinal() and check == _check(ordinal, offset, format)
    return (date.fromordinal(ordinal), offset) if is_sound else None


def read_mark(folder: Path, day: date, format: int = FORMAT) -> int:
    """How far this day's journal has been delivered."""
    place = read_place(folder / "delivered", format)
    return place[1] if place and place[0] == day else 0


class Mark:
    """Mapped, so that marking each message costs no system call and still survives kill -9."""

    def __init__(self, path: Path, disk: Disk) -> None:
        with disk.opened(path) as file:
            if (size := path.stat().st_size) < _MARK.size:
                disk.write(file, bytes(_MARK.size - size), size)
            self._map = disk.map(file, _MARK.size)

    def set(self, day: date, offset: int) -> None:
        ordinal = day.toordinal()
        # One copy: packing in place would clear the mark first.
        self._map[:] = _MARK.pack(ordinal, offset, _check(ordinal, offset, FORMAT))

    def close(self) -> None:
        self._map.close()
