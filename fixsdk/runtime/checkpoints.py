"""When the books are written to the checkpoint, which spares the next start a replay."""

import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import Any

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..journal.store import FolderStore, Store
from ..orders.storage import handover
from ..version import VERSION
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
        # A subclass that only inherits `snapshot` may have more to remember than that gives.
        can_be_saved = "snapshot" in vars(type(books.state)) or type(books.state) is VenueState
        self._store = store if isinstance(store, FolderStore) and can_be_saved else None
        steps, store.steps = store.steps, []
        self._day, self._size = store.day, steps[-1].size if steps else 0
        self._extent = books.restored_extent
        self._spacing = JOURNAL_BYTES_WHILE_RUNNING

    def is_due(self, is_stopping: bool = False) -> bool:
        if (store := self._store) is None:
            return False
        if store.day != self._day:
            self._day, self._size, self._extent = store.day, 0, None
        if is_stopping:
            return store.size - self._size > JOURNAL_BYTES_AT_STOP
        return store.size - self._size > self._spacing and self._books.orders.live_count <= MOST_LIVE_WHILE_RUNNING

    def step_if_due(self, is_stopping: bool = False) -> Callable[[], None] | None:
        """Take the next step, under the books lock. What it returns writes that, and needs no lock."""
        books, orders, store = self._books, self._books.orders, self._store
        if store is None or not self.is_due(is_stopping):
            return None
        since = self._extent if self._extent and self._extent.day == orders.day else None

        def books_now() -> tuple[dict[str, Any], bytes]:
            state = books.state.snapshot()
            self._spacing = max(JOURNAL_BYTES_WHILE_RUNNING, _GROWTH_FOR_EACH_BYTE_OF_STATE * len(str(state)))
            return books.summary(state), handover.carried(orders, since)

        with self._giving_up_on_failure():
            if step := store.step(books.applied, books_now, since is None):
                self._extent, self._size = handover.extent(orders), step.size
                return partial(store.checkpoint.write, step, since is None)
        return None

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
