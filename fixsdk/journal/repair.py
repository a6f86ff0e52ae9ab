"""Saves what can be read of journals that are damaged in the middle.

Each damaged stretch becomes a FILLER record of the same length, so that every other record keeps its place.
"""

import itertools
import json
import re
from collections.abc import Iterator
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any

from ..wire.fields import number
from . import records
from .disk import SYSTEM_DISK, Disk
from .errors import JournalError
from .file import replace_whole
from .folder import locked
from .numbers import Numbers
from .reader import JournalReader, journals_in
from .records import Record, packed, record_at

_Piece = Record | range
"""A sound record, or the offsets of a stretch that is not."""


def repair(folder: Path, disk: Disk = SYSTEM_DISK) -> list[str]:
    """Returns a sentence for each thing that was done or lost; none if nothing is damaged. Raises JournalError."""
    said: list[str] = []
    with locked(folder):
        for day, path in journals_in(folder):
            data = path.read_bytes()
            mended, losses = _Mender(path, day, data).mend()
            if losses:
                names = (path.with_name(f"{path.name}.damaged{count or ''}") for count in itertools.count())
                original = next(name for name in names if not name.exists())
                replace_whole(original, data, disk)
                disk.remove(folder / "checkpoint")
                replace_whole(path, mended, disk)
                said += [f"{path.name} has been repaired, and the original is kept as {original.name}.", *losses]
    return said


class _Mender:
    def __init__(self, path: Path, day: date, data: bytes) -> None:
        self._path, self._day, self._data = path, day, data
        self._first = len(records.first_line())
        stated = [each for each in records.FORMATS if data.startswith(records.first_line(each))]
        if not stated and re.match(records.MAGIC + rb"[0-9]+\n", data):
            raise JournalError(f"{path} has a later format; upgrade fixsdk to read it")
        self._is_first_line_sound = bool(stated)
        self._format = stated[0] if stated else 1 if record_at(data, self._first, 1) else records.FORMAT
        self._pieces = list(self._cut())

    def _cut(self) -> Iterator[_Piece]:
        """A torn end is left out, as a start would cut it off."""
        data, offset, end = self._data, self._first, len(self._data.rstrip(b"\0"))
        while offset < end:
            if record := record_at(data, offset, self._format):
                yield record
                offset = record.end
                continue
            # The head of a record with a damaged payload still says where the next one starts.
            later = range(records.claimed_end(data, offset, self._format) or offset + 1, end)
            if not (sound := next((each for each in later if record_at(data, each, self._format)), None)):
                return
            yield range(offset, sound)
            offset = sound

    def mend(self) -> tuple[bytes, list[str]]:
        pieces = self._pieces
        if self._is_first_line_sound and pieces and not any(isinstance(piece, range) for piece in pieces):
            return self._data, []
        if not pieces:
            raise JournalError(f"no record of {self._path} can be read; it has been left as it is")
        sent = {piece.start for piece in pieces if isinstance(piece, Record) and piece.kind == records.OUT}
        parts, losses = [], [] if self._is_first_line_sound else ["Its first line was damaged, which loses nothing."]
        for index, piece in enumerate(pieces):
            if isinstance(piece, range):
                losses.append(self._describe(index, piece))
                parts.append(self._filler(len(piece)))
            elif _points_back(piece) and number(piece.payload) not in sent:
                parts.append(self._filler(piece.end - piece.start))
            else:
                parts.append(self._data[piece.start : piece.end])
        parts[0] = self._head(pieces[0], losses) or parts[0]
        return b"".join((records.first_line(self._format), *parts)), losses

    def _filler(self, length: int) -> bytes:
        return self._padded(records.FILLER, b"", length, 0)

    def _padded(self, kind: int, payload: bytes, length: int, time: float) -> bytes:
        """Nothing in place of a few stray bytes, since no record is so short."""
        room = length - records.head_size(self._format)
        return packed(kind, 0, payload.ljust(room), time, self._format) if room >= 0 else b""

    def _describe(self, index: int, stretch: range) -> str:
        before = [piece for piece in self._pieces[:index] if isinstance(piece, Record)]
        after = [piece for piece in self._pieces[index:] if isinstance(piece, Record)]
        times = [f"{datetime.fromtimestamp(each.time, UTC):%Y-%m-%d %H:%M:%S}" for each in (*before[-1:], after[0])]
        text = f"Bytes {stretch.start} to {stretch.stop - 1} are lost"
        text += f", written between {times[0]} and {times[-1]} UTC." if after[0].time else "."
        numbers = Numbers()
        for record in before:
            numbers.note(record)
        next_in, next_out = numbers.position.next_in, numbers.next_out
        later_in = next((each.number for each in after if each.kind in (*records.ARRIVALS, records.POSITION)), None)
        if before and later_in and later_in > next_in:
            text += (
                f" They may have held the venue's messages {next_in} to {later_in - 1}, fills among them;"
                f" while its sequence run lasts, --set-next-in {next_in} asks for them again."
            )
        elif later_in is None:
            text += f" If they held the venue's messages from {next_in} on, the next logon asks for them again."
        later_out = next((each.number for each in after if each.kind in (records.OUT, records.NEXT_OUT)), None)
        if before and not later_out:
            text += f" They may have held our messages from {next_out} on; check the next number out with the venue."
        elif before and later_out and later_out > next_out:
            text += f" They may have held our messages {next_out} to {later_out - 1}, which can no longer be resent."
        text += " A stated position, a write-off or a turn of the kill switch in them is lost too."
        if self._data[stretch.start] == records.CARRIED:
            text += " They held the orders and positions of earlier days."
        return text

    def _head(self, piece: _Piece, losses: list[str]) -> bytes | None:
        """A new one, if it is lost or names a file that can no longer supply the books."""
        earlier = [(day, path) for day, path in journals_in(self._path.parent) if day < self._day]
        has_summary = any(isinstance(each, Record) and each.kind == records.SUMMARY for each in self._pieces)
        time = next(each.time for each in self._pieces if isinstance(each, Record))
        if isinstance(piece, range):
            head, length = self._head_anew(piece, earlier[-1] if earlier else None, has_summary), len(piece)
        else:
            head, length = json.loads(piece.payload), piece.end - piece.start
            if has_summary or head.get("follows") in (None, *(str(day) for day, _ in earlier)):
                return None
            losses.append(f"The orders and positions of earlier days are lost, since {head.pop('follows')} is gone.")
        return self._padded(records.HEAD, json.dumps(head, separators=(",", ":")).encode(), length, time)

    def _head_anew(self, stretch: range, before: tuple[date, Path] | None, has_summary: bool) -> dict[str, Any]:
        head: dict[str, Any] = {"day": str(self._day)}
        if before:
            journal = JournalReader(before[1], (numbers := Numbers()).note)
            head |= {key: journal.head[key] for key in ("session", "qualifier") if key in journal.head}
            is_carried = any(isinstance(each, Record) and each.kind == records.CARRIED for each in self._pieces)
            if self._format == records.FORMAT and not is_carried:
                head |= {"follows": str(before[0]), "numbers": numbers.carried()}
            return head
        found = re.search(rb'"session": ?("(?:[ !#-\[\]-~]|\\["\\])+")', self._data[stretch.start : stretch.stop])
        if not found:
            raise JournalError(f"nothing says whose journal {self._path} is; it has been left as it is")
        follows = {"follows": str(date.fromordinal(self._day.toordinal() - 1))} if has_summary else {}
        return head | follows | {"session": json.loads(found[1])}


def _points_back(record: Record) -> bool:
    return record.kind in (records.NOT_RESENT, records.IN_DOUBT) and record.payload.isdigit()
