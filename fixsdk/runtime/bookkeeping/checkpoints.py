"""When the books are saved: as the summary of a new journal file, and to the checkpoint, which spares a replay."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from ...adapter.venue import Venue
from ...journal import records
from ...journal.folder import FolderStore
from ...journal.records import Record, base_of
from ...journal.store import Store
from ...orders.storage import handover
from ...version import VERSION
from .books import Books

log = logging.getLogger("fixsdk")
JOURNAL_BYTES_AT_STOP = 1 << 20
JOURNAL_BYTES_WHILE_RUNNING = 4 << 20
"""How much the journal must have grown. Less than this is replayed in a second."""
MOST_LIVE_WHILE_RUNNING = 2000
"""Every live order is written each time, and `send` waits for that."""
_GROWTH_FOR_EACH_BYTE_OF_STATE = 100


def reader_of(venue: Venue) -> str:
    """Names the release and the classes that make books of a journal."""
    classes = type(venue), type(venue.dialect), type(venue.new_state())
    return " ".join((VERSION, *(f"{cls.__module__}.{cls.__qualname__}" for cls in classes)))


class Checkpoints:
    """Called from the callback queue, between messages."""

    def __init__(self, books: Books, store: Store) -> None:
        self._books = books
        self._store = store if isinstance(store, FolderStore) and books.has_snapshots else None
        steps = self._store.take_checkpoint_steps() if self._store else []
        self._day, self._place = store.day, steps[-1].place if steps else base_of(store.day)
        self._extent = books.restored_extent if steps else None
        self._spacing = JOURNAL_BYTES_WHILE_RUNNING

    def is_due(self, is_stopping: bool = False) -> bool:
        if (store := self._store) is None:
            return False
        if store.day != self._day:
            self._day, self._place, self._extent = store.day, base_of(store.day), None
        if is_stopping:
            return store.end - self._place > JOURNAL_BYTES_AT_STOP
        return store.end - self._place > self._spacing and self._books.orders.live_count <= MOST_LIVE_WHILE_RUNNING

    def step_if_due(self, is_stopping: bool = False) -> Callable[[], None] | None:
        """Take the next step, under the books lock. What it returns writes that, and needs no lock."""
        books, orders, store = self._books, self._books.orders, self._store
        if store is None or not self.is_due(is_stopping):
            return None
        since = self._extent if self._extent and self._extent.day == orders.day else None

        def books_now() -> tuple[dict[str, Any], bytes]:
            facts = books.facts()
            self._spacing = max(JOURNAL_BYTES_WHILE_RUNNING, _GROWTH_FOR_EACH_BYTE_OF_STATE * len(str(facts["venue"])))
            return facts, handover.carried(orders, since)

        with self._giving_up_on_failure():
            if step := store.step(books.applied, books_now, since is None):
                self._extent, self._place = handover.extent(orders), step.place
                return partial(store.checkpoint.write, step, since is None)
        return None

    def summarise_after(self, record: Record, store: Store) -> None:
        """Under the books lock, once they have had this record: give a new file its summary, if that can be done."""
        books, kind = self._books, record.kind
        is_ready = kind == records.DAY or (books.has_snapshots and kind != records.SUBJECT)
        if is_ready and record.start > base_of(store.day):
            store.needs_summary, self._extent = False, None
            store.summarise(books.applied, books.facts(), handover.carried(books.orders))

    def write(self, step: Callable[[], None] | None) -> None:
        with self._giving_up_on_failure():
            if step:
                step()

    @contextmanager
    def _giving_up_on_failure(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            store, self._store = self._store, None
            log.warning("no checkpoint can be written, so the next start will replay the journal: %r", error)
            with suppress(OSError):
                if store:
                    store.checkpoint.discard()
