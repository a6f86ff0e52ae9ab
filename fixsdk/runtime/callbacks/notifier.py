"""What the application hears: each record as its callbacks, and what goes wrong as `on_error`."""

import logging
from collections.abc import Callable, Sequence
from typing import Protocol

from ...adapter.fix_venue import REJECTS
from ...adapter.venue import Venue
from ...errors import FixsdkError, printable
from ...journal import records
from ...market.subscriptions import News
from ...orders import Discrepancy, EventKind
from ...orders.tracker import Update
from ...transport.errors import NeverSent, NotResent
from ...wire.fields import first_values
from ...wire.message import Message
from ..status import Counts
from .callback_queue import ApplicationGone
from .watchers import Watchers

log = logging.getLogger("fixsdk")
_REJECTIONS = {EventKind.REJECTED, EventKind.CANCEL_REJECTED, EventKind.REPLACE_REJECTED}
_ERRORS = {records.NOT_RESENT: NotResent, records.IN_DOUBT: NotResent, records.NEVER_SENT: NeverSent}


class Callback(Protocol):
    def __call__(self, name: str, /, *arguments: object) -> object:
        """Run the application's callback of this name, such as `on_order`."""


def log_error(error: BaseException) -> None:
    """What `on_error` does unless it is overridden."""
    log.error("%s: %s", type(error).__name__, error, exc_info=None if isinstance(error, FixsdkError) else error)


class Notifier:
    """Called from the callback queue, with no lock held."""

    def __init__(
        self,
        venue: Venue,
        callback: Callback,
        failed: Callable[[BaseException], None],
        counts: Counts,
        watchers: Watchers,
    ) -> None:
        self._venue, self._callback, self._failed = venue, callback, failed
        self._counts, self._watchers = counts, watchers
        self.is_abandoned = False
        """The application's event loop has ended."""

    def tell(self, kind: int, message: Message | None, updates: Sequence[Update]) -> None:
        """`kind` is that of the record which has brought the updates about."""
        if message is not None and kind == records.IN:
            self._note_rejection(message, updates)
        for order, event in updates:
            self.call("on_order", order, event)
            if event.discrepancy:
                self.call("on_error", Discrepancy(order, event))
        if kind in records.ARRIVALS:
            self.call("on_message", message)
        elif message is not None and kind in _ERRORS:
            self.call("on_error", _ERRORS[kind](message))

    def tell_market(self, news: News) -> None:
        for name, each in (("on_book", news.books), ("on_trade", news.trades), ("on_error", news.errors)):
            for value in each:
                self.call(name, value)

    def wake(self, updates: Sequence[Update]) -> None:
        if self._watchers:
            self._watchers.wake([order for order, _ in updates])

    def call(self, name: str, *arguments: object) -> None:
        try:
            self._callback(name, *arguments)
        except ApplicationGone:
            if not self.is_abandoned:
                log.error("the event loop ended before the client was stopped; messages wait for the next start")
            self.is_abandoned = True
        except BaseException as error:
            if name == "on_error":
                log.exception("on_error raised")
                self._failed(error)
            else:
                self.fail(error)

    def fail(self, error: BaseException) -> None:
        self.call("on_error", error)
        self._failed(error)

    def _note_rejection(self, message: Message, updates: Sequence[Update]) -> None:
        for order, event in updates:
            if event.kind in _REJECTIONS:
                return self._warn_of_rejection(event.id or order.id, event.reason, message)
        if message.MSG_TYPE in REJECTS and self._venue.catalog.is_fix:
            self._warn_of_rejection("a message", self._venue.dialect.refusal(message), message)

    def _warn_of_rejection(self, about: str, reason: str | None, message: Message) -> None:
        self._counts.rejects += 1
        reason = reason or first_values(message.raw).get(b"58", b"").decode("latin-1")
        log.warning("%s", printable(f"the venue rejected {about}: {reason or 'no reason given'}"))
