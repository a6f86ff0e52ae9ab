"""The books as of some place in the journal, so that a start need not replay what lies before.

A journal file has one such step, its summary. The file `checkpoint` has a series, each of which adds to those before
it. That file is never needed: one that is damaged, or is not about the very bytes that the journal has, is passed over.
"""

import json
import pickle
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from ..orders.storage.plain import from_bytes, to_bytes
from . import records
from .disk import Disk
from .reader import mapped
from .records import Record, offset_of

_LENGTH_BYTES = 8


class Step(NamedTuple):
    place: int
    """Where the journal ended when the step was taken."""
    applied: int
    """Where the last queued record that had changed the books ends."""
    resume_at: int
    """Where a replay goes on: at the first record that the books may lack."""
    facts: dict[str, Any]
    orders: bytes


def payload_of(facts: dict[str, Any], orders: bytes) -> bytes:
    data = to_bytes(facts)
    return b"".join((len(data).to_bytes(_LENGTH_BYTES), data, orders))


def step_from(summary: Record) -> Step:
    payload = summary.payload
    end = _LENGTH_BYTES + int.from_bytes(payload[:_LENGTH_BYTES])
    return Step(summary.start, summary.number, summary.number, from_bytes(payload[_LENGTH_BYTES:end]), payload[end:])


class Checkpoint:
    def __init__(self, journal: Path, reader: str, disk: Disk) -> None:
        """`reader` names the code that makes books of the journal, since other code would make others."""
        self._journal, self._reader, self._path = journal, reader, journal.with_name("checkpoint")
        self._disk = disk
        self._size = self._sum = 0

    def read(self) -> list[Step]:
        """No steps unless the last of them fits the journal."""
        steps, end, total = [], 0, None
        try:
            with mapped(self._path) as data:
                while (head := records.record_at(data, end)) and (body := records.record_at(data, head.end)):
                    reader, total = json.loads(head.payload)
                    if reader != self._reader:
                        return []
                    steps.append(step_from(body)._replace(place=head.number, resume_at=head.number))
                    end = body.end
            if not steps or self._sum_to(steps[-1].place) != total:
                return []
            with self._disk.opened(self._path) as file:
                self._disk.truncate(file, end)
        except (OSError, ValueError, TypeError, pickle.PickleError):
            return []
        return steps

    def write(self, step: Step, is_first: bool) -> None:
        """Raises OSError or NotPlain."""
        if is_first:
            self._size = self._sum = 0
        head = json.dumps([self._reader, self._sum_to(step.place)]).encode()
        data = records.packed(records.HEAD, step.place, head, 0)
        data += records.packed(records.SUMMARY, step.applied, payload_of(step.facts, step.orders), 0)
        with self._disk.opened(self._path, is_first) as file:
            self._disk.write(file, data, self._path.stat().st_size)

    def discard(self) -> None:
        self._disk.remove(self._path)

    def _sum_to(self, place: int) -> int:
        with mapped(self._journal) as data, memoryview(data) as view:
            self._size, self._sum = offset_of(place), crc32(view[self._size : offset_of(place)], self._sum)
        return self._sum
