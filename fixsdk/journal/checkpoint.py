"""The file `checkpoint`: what the newest journal comes to, up to some place, so that a start need not replay that.

It is a series of steps, and each adds to those before it. It is never needed: one that is damaged, or is not about the
very bytes that the journal has, is passed over.
"""

import json
from pathlib import Path
from typing import Any, NamedTuple
from zlib import crc32

from . import records
from .disk import Disk
from .reader import mapped


class Step(NamedTuple):
    size: int
    """Of the journal, when the step was taken."""
    facts: dict[str, Any]
    orders: bytes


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
                while (head := records.record_at(data, end)) and (orders := records.record_at(data, head.end)):
                    reader, total, facts = json.loads(head.payload)
                    if reader != self._reader:
                        return []
                    steps.append(Step(head.number, facts, orders.payload))
                    end = orders.end
            if not steps or self._sum_to(steps[-1].size) != total:
                return []
            with self._disk.opened(self._path) as file:
                self._disk.truncate(file, end)
        except (OSError, ValueError, TypeError):
            return []
        return steps

    def write(self, step: Step, is_first: bool) -> None:
        """Raises OSError."""
        if is_first:
            self._size = self._sum = 0
        head = json.dumps([self._reader, self._sum_to(step.size), step.facts]).encode()
        data = records.packed(records.HEAD, step.size, head, 0) + records.packed(records.CARRIED, 0, step.orders, 0)
        with self._disk.opened(self._path, is_first) as file:
            self._disk.write(file, data, self._path.stat().st_size)

    def discard(self) -> None:
        self._disk.remove(self._path)

    def _sum_to(self, size: int) -> int:
        with mapped(self._journal) as data, memoryview(data) as view:
            self._size, self._sum = size, crc32(view[self._size : size], self._sum)
        return self._sum
