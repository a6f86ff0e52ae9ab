"""Messages that no task has taken from an AsyncClient yet."""

import logging
import pickle
import tempfile
import threading
from collections import deque
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO

from ...adapter.venue import Venue
from ...journal import records
from ...journal.folder import FolderStore
from ...journal.mark import Mark, read_mark
from ...journal.reader import Snapshot, journals_in
from ...journal.records import day_at
from ...transport.errors import MarketDataGap
from ...wire.message import Message, origin_of, set_origin
from .market_data import MAX_WAITING_BYTES

log = logging.getLogger("fixsdk")
_TAKEN = "taken"


def forget_unread(folder: Path) -> None:
    """For a plain Client, whose callbacks take every message."""
    (folder / _TAKEN).unlink(missing_ok=True)


def _journalled(folder: Path, taken: int, delivered: int) -> Iterator[tuple[bytes, int]]:
    journals = [(day, path) for day, path in journals_in(folder) if day_at(taken) <= day <= day_at(delivered)]
    if not journals or journals[0][0] != day_at(taken):
        log.warning("the journal of %s is gone, with any messages in it that `async for` had not taken", day_at(taken))
    for _, path in journals:
        for record in Snapshot(path).records():
            if record.kind == records.IN and taken < record.end <= delivered:
                yield record.payload, record.end


class Unread:
    """Past the limit they wait in a temporary file, so that a program which only awaits its orders neither grows
    nor stalls. Market data is dropped instead, and a gap takes its place.
    """

    def __init__(self, venue: Venue, limit: int, droppable: tuple[str, ...], wake: Callable[[], None]) -> None:
        self.wake = wake
        """Tells the readers that there is news."""
        self._mark: Mark | None = None
        self.is_wanted = True
        """False while a callback takes each message, and nobody has iterated."""
        self._left_over: Iterator[tuple[bytes, int]] = iter(())
        self._places: deque[int | None] = deque()
        self._venue, self._limit, self._droppable = venue, limit, droppable
        self._items: deque[Message | MarketDataGap] = deque()
        self._lock = threading.Lock()
        self._file: IO[bytes] | None = None
        self._on_file = self._read_from = self._bytes = 0
        self._gap: list[int | None] = []
        """While a gap waits to be taken, this holds the count of what it stands for."""

    def open(self, store: FolderStore) -> None:
        """Take up what an earlier process left waiting. That is read only if somebody iterates."""
        if self._mark is None:
            taken, delivered = read_mark(store.folder / _TAKEN), store.delivered
            self._mark = store.mark(_TAKEN)
            if taken is None:
                self._mark.set(delivered)
            elif taken < delivered:
                self._left_over = _journalled(store.folder, taken, delivered)

    def put(self, item: Message | MarketDataGap, place: int | None = None) -> None:
        self._put(item, place)
        # Whoever iterates says so before looking.
        if self.is_wanted:
            self.wake()

    def _put(self, item: Message | MarketDataGap, place: int | None) -> None:
        with self._lock:
            if place and self._mark and not self.is_wanted:
                self._mark.set(place)
                place = None
            is_full = self._on_file or len(self._items) >= self._limit or self._bytes > MAX_WAITING_BYTES
            if isinstance(item, Message) and item.MSG_TYPE in self._droppable and (is_full or self._gap):
                item = MarketDataGap(1)
            if isinstance(item, MarketDataGap):
                if self._gap:
                    self._gap[0] = self._gap[0] and item.dropped and self._gap[0] + item.dropped
                    return
                self._gap = [item.dropped]
            self._places.append(place)
            if is_full:
                self._write(item)
            else:
                self._items.append(item)
                self._bytes += len(item.raw) if isinstance(item, Message) else 0

    def _write(self, item: Message | MarketDataGap) -> None:
        self._file = self._file or tempfile.TemporaryFile()  # noqa: SIM115
        self._file.seek(0, 2)
        pickle.dump((item.raw, item.header, item.redelivered) if isinstance(item, Message) else None, self._file)
        self._on_file += 1

    def take(self) -> Message | None:
        """Raises MarketDataGap in its turn."""
        if self._mark and (earlier := next(self._left_over, None)):
            self._mark.set(earlier[1])
            return self._venue.decode(earlier[0], verified=True)
        with self._lock:
            if not (self._items or self._file):
                return None
            if (place := self._places.popleft()) and self._mark:
                self._mark.set(place)
            if self._items:
                item = self._items.popleft()
                if isinstance(item, Message):
                    self._bytes -= len(item.raw)
                    return item
            elif message := self._read():
                return message
            raise MarketDataGap(self._gap.pop())

    def _read(self) -> Message | None:
        assert self._file is not None
        self._file.seek(self._read_from)
        kept = pickle.load(self._file)
        self._on_file, self._read_from = self._on_file - 1, self._file.tell()
        if not self._on_file:
            self._file.close()
            self._file, self._read_from = None, 0
        if kept is None:
            return None
        raw, header, redelivered = kept
        message = self._venue.decode(raw, verified=True)
        set_origin(message, raw, origin_of(message)._replace(header=header, redelivered=redelivered))
        return message
