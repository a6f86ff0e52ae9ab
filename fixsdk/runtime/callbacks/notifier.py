"""What the application hears: each record as its callbacks, and what goes wrong as `on_error`."""

import logging
from collections.abc import Callable, Iterable, Sequence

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
from .steps import ApplicationGone, Notice, Steps

log = logging.getLogger("fixsdk")
_REJECTIONS = {EventKind.REJECTED, EventKind.CANCEL_REJECTED, EventKind.REPLACE_REJECTED}
_ERRORS = {records.NOT_RESENT: NotResent, records.IN_DOUBT: NotResent, records.NEVER_SENT: NeverSent}


Callback = Callable[[str, tuple[object, ...]], object]
"""Runs the application's callback of this name with these arguments."""


def log_error(error: BaseException) -> None:
    """What `on_error` does unless it is overridden."""
    log.error("%s: %s", type(error).__name__, error, exc_info=None if isinstance(error, FixsdkError) else error)


def market_notices(news: News) -> list[Notice]:
    kinds = ("on_book", news.books), ("on_trade", news.trades), ("on_error", news.errors)
    return [(name, (value,)) for name, values in kinds for value in values]


class Notifier:
    """Called from the callback queue, with no lock held."""

    def __init__(
        self, venue: Venue, callback: Callback, failed: Callable[[BaseException], None], counts: Counts
    ) -> None:
        self._venue, self._callback, self._failed, self._counts = venue, callback, failed, counts
        self.is_abandoned = False
        """The application's event loop has ended."""

    def notices_of(self, kind: int, message: Message | None, updates: Sequence[Update]) -> list[Notice]:
        """`kind` is that of the record which has brought the updates about."""
        notices: list[Notice] = []
        rejection = None
        for update in updates:
            notices.append(("on_order", update))
            order, event = update
            if event.discrepancy:
                notices.append(("on_error", (Discrepancy(order, event),)))
            if event.kind in _REJECTIONS:
                rejection = rejection or update
        if kind in records.ARRIVALS:
            notices.append(("on_message", (message,)))
        elif message is not None and kind in _ERRORS:
            notices.append(("on_error", (_ERRORS[kind](message),)))
        if message is not None and (rejection or message.MSG_TYPE in REJECTS) and kind == records.IN:
            self._note_rejection(message, rejection)
        return notices

    def run(self, steps: Iterable[Notice]) -> None:
        for name, arguments in steps:
            try:
                if name:
                    self._callback(name, arguments)
            except BaseException as error:
                self.failed_in(name, error)

    def call(self, name: str, *arguments: object) -> None:
        self.run([(name, arguments)])

    def failed_in(self, name: str, error: BaseException) -> None:
        if isinstance(error, ApplicationGone):
            if not self.is_abandoned:
                log.error("%s; messages wait for the next start", error)
            self.is_abandoned = True
        elif name == "on_error":
            log.error("on_error raised", exc_info=error)
            self._failed(error)
        else:
            self.fail(error)

    def fail(self, error: BaseException) -> None:
        self.run(self.failure(error))

    def failure(self, error: BaseException) -> Steps:
        yield "on_error", (error,)
        self._failed(error)

    def _note_rejection(self, message: Message, rejection: Update | None) -> None:
        if rejection:
            order, event = rejection
            self._warn_of_rejection(event.id or order.id, event.reason, message)
        elif self._venue.catalog.is_fix:
            self._warn_of_rejection("a message", self._venue.dialect.refusal(message), message)

    def _warn_of_rejection(self, about: str, reason: str | None, message: Message) -> None:
        self._counts.rejects += 1
        reason = reason or first_values(message.raw).get(b"58", b"").decode("latin-1")
        log.warning("%s", printable(f"the venue rejected {about}: {reason or 'no reason given'}"))
