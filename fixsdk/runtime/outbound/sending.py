"""One message on its way out: checked, held to the limits, journalled, and only then given to the link."""

from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import NoReturn

from ...adapter.venue import Venue
from ...clock import Clock
from ...errors import FixsdkError
from ...journal import records
from ...journal.errors import JournalError
from ...journal.store import Store
from ...orders import Order, RequestKind
from ...orders.risk.limits import has_any
from ...orders.rules import History
from ...orders.storage.plain import check_key
from ...rules import Unparsed, ValidationError, Violation
from ...settings.settings import Settings
from ...transport.errors import NotConnected
from ...transport.link import Link
from ...wire.layout import has_secret_fields
from ...wire.message import NO_ORIGIN, Message, origin_of
from ..lasting import Lasting
from .adopted import unexcused
from .changes import Build

_NEW = RequestKind.NEW
_PLAIN_KEYS = (str, int, type(None))


class Sender:
    """Called under the books lock."""

    def __init__(
        self, venue: Venue, settings: Settings, lasting: Lasting, store: Store, link: Link, clock: Clock
    ) -> None:
        self._venue, self._settings, self._store, self._link, self._clock = venue, settings, store, link, clock
        self._books, self._halt, self._throttle = lasting.books, lasting.halt, lasting.throttle
        self._references = lasting.references
        self._shared = (limits, limits.books) if (limits := settings.risk_limits) else None
        self._has_limits = has_any(settings) or self._shared is not None

    def send(self, message: Message, now: float, is_reconciling: bool) -> Order | None:
        venue, settings, link, books = self._venue, self._settings, self._link, self._books
        if settings.drop_copy or getattr(message, "DIRECTION", None) != "out" or message.ADMIN:
            _check_sendable(venue, settings, message)
        try:
            history = self._history(message, now, is_reconciling)
        except Exception:
            # Fields of the wrong type; say that rather than what they broke.
            venue.check(message)
            raise
        text, violations = venue.examine(message, history.at, history)
        if violations and (violations := unexcused(violations, message, history)):
            raise ValidationError(violations)
        for request in history.requests:
            if type(request.instrument) not in _PLAIN_KEYS and request.kind is _NEW and self._store.is_lasting:
                check_key(request.instrument)
        is_cancel = venue.dialect.is_cancel(message)
        if not is_cancel:
            if self._throttle.is_on:
                self._throttle.check(message.MSG_TYPE, books.sent_today, self._clock.monotonic())
            link.check_room()

        with link.sending:
            seq, text = link.number(text, now)
            wire = text.encode("latin-1")
            if has_secret_fields(type(message)) or origin_of(message) is not NO_ORIGIN:
                wire = venue.without_credentials(wire)
            place, record, has_left = self._store.end, None, False
            try:
                record = self._store.append_act((records.OUT, seq, wire), books.applied, now, is_cancel)
                link.send(text)
                has_left = True
                order = books.sent(message, history.requests, wire, now, is_cancel)
            except BaseException as error:
                # Ctrl-C may strike anywhere in this, and `cancel_all` must then find the order if it is out.
                if isinstance(error, FixsdkError) and not has_left:
                    self._take_back(place, 0)
                elif record is None or not link.has_taken(text):
                    self._take_back(place, seq)
                elif books.last_sent is not wire:
                    books.sent(message, history.requests, wire, now, is_cancel)
                raise
        if self._throttle.is_on:
            self._throttle.sent(self._clock.monotonic(), is_cancel)
        return order

    def _take_back(self, place: int, free_number: int) -> None:
        """Void the message that was journalled past this place, if one was."""
        with suppress(JournalError):
            for record in (each for each in self._store.records(place) if each.kind == records.OUT):
                number = [(records.NEXT_OUT, free_number, b"")] if free_number else []
                self._store.append_together([(records.VOID, records.offset_of(record.start), b""), *number])

    def _history(self, message: Message, now: float, is_reconciling: bool) -> History:
        venue, settings, books, halt = self._venue, self._settings, self._books, self._halt
        requests = venue.dialect.requests(message)
        target = books.orders.target_of(requests[0]) if requests and requests[0].kind is not _NEW else None
        at = datetime.fromtimestamp(now, venue.timezone) if settings.clock_rules else None
        # Keywords would double the cost of the call.
        return History(
            books.orders,
            venue.dialect,
            settings,
            books.state,
            books.sent_today,
            halt.kill_switch,
            requests,
            target,
            now,
            at,
            self._shared,
            venue.validate,
            self._has_limits,
            halt.is_winding_down,
            is_reconciling,
            self._references,
        )


def refuse_unconnected(venue: Venue, settings: Settings, message: Message | Build) -> NoReturn:
    """What is wrong with the message itself comes first."""
    message = message() if isinstance(message, partial) else message
    _check_sendable(venue, settings, message)
    venue.check(message)
    raise NotConnected("the client is not logged on; nothing was sent")


def _check_sendable(venue: Venue, settings: Settings, message: Message) -> None:
    if settings.drop_copy:
        rule, text = "drop-copy", "a drop-copy connection only receives"
    elif not isinstance(message, Message) or isinstance(message, Unparsed):
        raise ValidationError(venue.examine(message)[1])
    elif message.ADMIN:
        rule, text = "direction", f"{type(message).__name__} is the session layer's to send"
    elif message.DIRECTION == "in":
        rule, text = "direction", f"{type(message).__name__} only comes from the venue"
    else:
        return
    raise ValidationError([Violation(rule=rule, tag=None, field="message", text=text, section="client")])
