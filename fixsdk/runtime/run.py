"""The parts of a client that live from one `start` to its `stop`, put together."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING
from weakref import WeakSet

from ..errors import SettingsError
from ..journal.errors import TornRecord
from ..journal.store import FolderStore, Store
from ..session.status import Counts
from ..settings.settings import Settings
from ..transport.link import Link, Sink
from .books import Books
from .checkpoints import reader_of
from .days import Calendar, Days
from .delivery import Delivery
from .resending import Resending
from .sink import JournalSink, NumbersByHand
from .unread import Unread, forget_unread

if TYPE_CHECKING:
    from ..session.client import Client

_runs: WeakSet[Run] = WeakSet()


def _mark_inherited() -> None:
    for run in _runs:
        run.is_inherited = True


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_mark_inherited)


class Run:
    def __init__(
        self,
        client: Client,
        settings: Settings,
        earlier: Books,
        lock: threading.RLock,
        make_link: Callable[[Settings, Sink], Link],
        by_hand: NumbersByHand,
        counts: Counts,
        unread: Unread | None,
    ) -> None:
        """Opens the state folder and reads it. With no folder, the `earlier` books go on."""
        venue, sink = client.venue, JournalSink(client.venue, settings, by_hand)
        self.is_inherited = False
        """This process is a fork of the one that started it."""
        _runs.add(self)
        link = self.link = make_link(settings, sink)
        self.sink, link.session_name = sink, client.status.session
        if settings.state_dir is None and not link.in_memory:
            raise SettingsError("state_dir is required: it keeps the sequence numbers and the journal")
        venue.warm_up()
        calendar = Calendar(venue, settings)
        today, qualifier = calendar.day_of(link.now()), settings.session_qualifier or ""
        store = self.store = Store(today, link.now)
        if settings.state_dir is not None:
            folder, identity = Path(settings.state_dir), venue.identity(settings)
            names = qualifier, venue.former_identities(settings), reader_of(venue)
            store = self.store = FolderStore(folder, identity, today, link.now, settings.fsync, *names)
        books = self.books = earlier if settings.state_dir is None else Books(venue, settings)
        try:
            missed = books.replay(store) if books.today == date.min else None
            delivery = self.delivery = Delivery(client, books, lock, store, link, counts, unread)
            if isinstance(store, FolderStore):
                if unread:
                    unread.open(store)
                else:
                    forget_unread(store.folder)
            if missed:
                delivery.resume(*missed)
            # A process that died could not say that its connection had ended.
            delivery.connection_ended()
        except BaseException:
            store.close()
            raise
        if books is not earlier:
            books.keep_objects_of(earlier)
        self.days = Days(venue, calendar, settings.keep_journal_days, books, lock, store, link, delivery)
        self.resending = Resending(venue, settings, books, lock, store, link, delivery)
        sink.attach(link, store, delivery, self.days, self.resending)
        for notice in store.notices:
            delivery.report(TornRecord(notice))

    def close(self) -> None:
        try:
            self.link.stop()
            self.resending.give_up()
        finally:
            self.delivery.finish()
