"""A state folder -> its store and its books, at a start."""

from datetime import date
from pathlib import Path

from ..adapter.venue import Venue
from ..journal.store import FolderStore, Store
from ..settings.settings import Settings
from .books import Books
from .checkpoints import reader_of
from .days import Calendar
from .outside import Outside
from .unread import Unread, forget_unread


def open_folder(
    venue: Venue, settings: Settings, outside: Outside, earlier: Books, unread: Unread | None
) -> tuple[Store, Books, tuple[int, int] | None]:
    """The third is the stretch of the journal that the application has not had. With no folder, `earlier` go on."""
    now = outside.clock.now
    today = Calendar(venue, settings).day_of(now())
    venue.warm_up()
    if settings.state_dir is None:
        outside.check_no_folder()
        store = Store(today, now)
        return store, earlier, earlier.replay(store) if earlier.today == date.min else None
    names = settings.session_qualifier or "", venue.former_identities(settings), reader_of(venue)
    folder = FolderStore(
        Path(settings.state_dir), venue.identity(settings), today, now, settings.fsync, *names, outside.disk
    )
    try:
        missed = (books := Books(venue)).replay(folder)
        if unread:
            unread.open(folder)
        else:
            forget_unread(folder.folder)
    except BaseException:
        folder.close()
        raise
    return folder, books, missed
