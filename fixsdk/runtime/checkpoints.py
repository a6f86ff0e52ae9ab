"""When the books are written to the checkpoint, which spares the next start a replay."""

import logging
import threading
from contextlib import suppress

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
    """Called on the callback thread, between messages."""

    def __init__(self, books: Books, lock: threading.RLock, store: Store) -> None:
        self._books, self._lock = books, lock
        # A subclass that only inherits `snapshot` may have more to remember than that gives.
        can_be_saved = "snapshot" in vars(type(books.state)) or type(books.state) is VenueState
        self._store = store if isinstance(store, FolderStore) and can_be_saved else None
        steps, store.steps = store.steps, []
        self._day, self._size = store.day, steps[-1].size if steps else 0
        self._extent = books.restored_extent
        self._spacing = JOURNAL_BYTES_WHILE_RUNNING

    def write_if_due(self, is_stopping: bool = False) -> None:
        books, store = self._books, self._store
        if store is None:
            return
        if store.day != self._day:
            self._day, self._size, self._extent = store.day, 0, None
        if store.size - self._size <= (JOURNAL_BYTES_AT_STOP if is_stopping else self._spacing):
            return
        if is_stopping or books.orders.live_count <= MOST_LIVE_WHILE_RUNNING:
            try:
                self._write(store)
            except Exception as error:
                self._store = None
                log.warning("no checkpoint can be written, so the next start will replay the journal: %r", error)
                with suppress(OSError):
                    store.checkpoint.discard()

    def _write(self, store: FolderStore) -> None:
        books, orders = self._books, self._books.orders
        with self._lock, store.lock:
            if min(books.applied, store.delivered) < store.queued_to or store.day != self._day:
                return
            since = self._extent if self._extent and self._extent.day == orders.day else None
            state = books.state.snapshot()
            step = store.step(books.summary(state), handover.carried(orders, since), since is None)
            self._extent, self._size, checkpoint = handover.extent(orders), step.size, store.checkpoint
        self._spacing = max(JOURNAL_BYTES_WHILE_RUNNING, _GROWTH_FOR_EACH_BYTE_OF_STATE * len(str(state)))
        checkpoint.write(step, since is None)
