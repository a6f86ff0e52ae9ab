"""Format 1, where QuickFIX's file store had the outgoing numbers, -> today's format.

The new journal takes the old one's place in one rename. Until then nothing has changed, and after it nothing
needs the old files.
"""

import re
import shutil
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from ..wire.fields import first_values, number
from ..wire.scalars import parse_timestamp
from ..wire.secrets import mask, without_credentials
from . import records
from .disk import Disk
from .errors import JournalError
from .file import create
from .mark import read_mark
from .reader import JournalReader
from .records import Record, packed

_LONGEST_HEADER = 40
"""In fields."""
_SENDING_TIME = re.compile(rb"\x0152=([^\x01]+)")


def migrate(old: JournalReader, disk: Disk) -> None:
    engine = old.path.with_name(f"engine-{old.day}")
    # A schedule goes by this time to tell whether the numbers belong to its open period.
    used_at = sending_time(next(_stored_frames(engine), b""))
    create(old.path, _rewritten(old, _frames_by_record(old, engine), engines_next_out(old), used_at), disk)


def sending_time(frame: bytes) -> float:
    """Stands in for the times that format 1 did not keep; 0 if there is none."""
    with suppress(ValueError):
        if found := _SENDING_TIME.search(frame):
            return parse_timestamp(found[1].decode("latin-1")).timestamp()
    return 0


def remove_engine_files(folder: Path) -> None:
    """They repeat the journal, and may hold a password."""
    (folder / "structure.xml").unlink(missing_ok=True)
    for engine in folder.glob("engine-????-??-??"):
        shutil.rmtree(engine)


def _rewritten(old: JournalReader, frames: dict[int, bytes], next_out: int, used_at: float) -> Iterator[bytes]:
    old_mark = read_mark(old.path.with_name("delivered"), is_format_1=True) or 0
    size, mark = len(records.first_line()), 0
    for record in old.records():
        if record.kind == records.VOID or record.start in old.voided:
            continue
        seq, payload = record.number, record.payload
        if frame := frames.get(record.start):
            seq, payload = number(first_values(frame).get(b"34")) or 0, without_credentials(frame)
        yield (data := packed(record.kind, seq, payload, record.time))
        size += len(data)
        mark = size if record.end <= old_mark else mark
    yield packed(records.NEXT_OUT, next_out, b"", used_at)
    yield packed(records.DELIVERED, mark, b"", 0)


def engines_next_out(old: JournalReader) -> int:
    path = next(old.path.with_name(f"engine-{old.day}").glob("*.seqnums"), None)
    text = path.read_bytes() if path else b""
    if found := re.fullmatch(rb"\s*([0-9]{1,20}) : [0-9]{1,20}\s*", text):
        return max(number(found[1]) or 1, 1)
    if text:
        raise JournalError(f"{path} is damaged, so the next number to send is unknown; the folder is as it was")
    return 1


def _stored_frames(engine: Path) -> Iterator[bytes]:
    """Newest first. `.header` lists `number,offset,size ` for each frame in `.body`; a number's last entry counts."""
    for index in engine.glob("*.header"):
        entries = re.findall(rb"([0-9]{1,19}),([0-9]{1,19}),([0-9]{1,9}) ", index.read_bytes())
        places = {int(seq): (int(offset), int(size)) for seq, offset, size in entries}
        body = index.with_suffix(".body").read_bytes() if places else b""
        for _, (offset, size) in sorted(places.items(), reverse=True):
            yield body[offset : offset + size]


def _frames_by_record(old: JournalReader, engine: Path) -> dict[int, bytes]:
    """The frame that each OUT record went out as. The record has only its type and body, with secrets masked."""
    unmatched: defaultdict[bytes, list[Record]] = defaultdict(list)
    for record in old.records():
        if record.kind == records.OUT and record.start not in old.voided:
            unmatched[mask(record.payload)].append(record)
    frames = {}
    for frame in _stored_frames(engine):
        parts = mask(frame).split(b"\x01")[2:-2]
        for header_end in range(1, min(len(parts), _LONGEST_HEADER) + 1):
            if same := unmatched.get(b"\x01".join([parts[0], *parts[header_end:], b""])):
                frames[same.pop().start] = frame
                break
    return frames
