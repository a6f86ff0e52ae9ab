"""A state folder -> its store and its books, at a start."""

from pathlib import Path

from ..adapter.venue import Venue
from ..journal.folder import FolderStore
from ..journal.store import Store
from ..settings.settings import Settings
from .bookkeeping.books import Books
from .bookkeeping.calendar import Calendar, Day
from .bookkeeping.checkpoints import reader_of
from .bookkeeping.replaying import Owed, replay
from .callbacks.unread import Unread, forget_unread
from .outside import Outside


def open_store(venue: Venue, settings: Settings, outside: Outside) -> Store:
    now = outside.clock.now
    today = Calendar(venue, settings).day_of(now())
    if settings.state_dir is None:
        outside.check_no_folder()
        return Store(today, now)
    names = settings.session_qualifier or "", venue.former_identities(settings), reader_of(venue)
    return FolderStore(
        Path(settings.state_dir), venue.identity(settings), today, now, settings.fsync, *names, outside.disk
    )


def read_books(
    venue: Venue, store: Store, earlier: Books, unread: Unread | None, now: float
) -> tuple[Books, Owed | None]:
    """With no state folder, the `earlier` books go on."""
    if not isinstance(store, FolderStore):
        if not earlier.today.began:
            earlier.today = Day(store.day, now)
            earlier.state.restore({})
        return earlier, None
    owed = replay(books := Books(venue), store.replay, store.delivered, store.seen_to)
    if unread:
        unread.open(store)
    else:
        forget_unread(store.folder)
    return books, owed
