"""What changes the books at once, besides a send: write-offs, stated positions, shared fills and the kill switch."""

from collections.abc import Callable, Hashable

from ...clock import Clock
from ...journal import records
from ...journal.errors import JournalError
from ...journal.records import Entry, Record
from ...journal.store import Store
from ...orders import Order, Orders, Quantity
from ...orders.risk.halt import Halt
from ...orders.risk.twins import included, overlap
from ...orders.tracker import Update
from ...settings.settings import Settings
from ...transport.errors import NotConnected
from .books import Books


class Acts:
    """Called under the books lock. Each act is journalled before it counts."""

    def __init__(
        self, settings: Settings, books: Books, store: Store, clock: Clock, report: Callable[[BaseException], None]
    ) -> None:
        self._settings, self._books, self._store, self._clock, self._report = settings, books, store, clock, report
        self.is_closed = False

    def write_off(self, order: Order, reason: str) -> list[Update]:
        if self.is_closed:
            raise NotConnected("the client must have been started, so that the write-off can be journalled")
        if order.is_done:
            return []
        return self._books.write_off(self._journal((records.WRITE_OFF, 0, Books.write_off_payload(order, reason))))

    def set_position(self, instrument: Hashable, qty: Quantity) -> None:
        instrument = (orders := self._books.orders).instruments.meant_by(instrument)
        entry = Books.position_entry(instrument, qty, included(orders, instrument, self._all_books()))
        self._books.act_again(self._journal(entry))

    def count_once(self, changed: list[Order]) -> None:
        """Under shared limits, note the fills that another session has too."""
        members = self._all_books()
        try:
            for order in changed:
                if (order.ledger or order.filled_qty) and (found := overlap(order, self._books.orders, members)):
                    self._books.act_again(self._journal(Books.seen_twice_entry(order, *found)))
        except JournalError as error:
            self._report(error)

    def save_kill_switch(self, halt: Halt) -> None:
        if not self.is_closed:
            halt.was_turned, is_on = False, halt.kill_switch
            if self._settings.keep_kill_switch and self._books.kept_kill_switch != is_on:
                self._store.append(records.KILL_SWITCH, int(is_on))
                self._books.kept_kill_switch = is_on

    def _all_books(self) -> list[Orders]:
        return self._settings.risk_limits.books() if self._settings.risk_limits else []

    def _journal(self, entry: Entry) -> Record:
        if self.is_closed:
            raise NotConnected("the client must have been started, so that this can be journalled")
        return self._store.append_act(entry, self._books.applied, self._clock.now())
