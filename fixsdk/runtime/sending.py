"""One message on its way out: checked, held to the limits, journalled, and only then given to the link."""

from contextlib import suppress
from datetime import datetime

from ..adapter.venue import Venue
from ..errors import FixsdkError
from ..journal import records
from ..journal.errors import JournalError
from ..orders import Order, RequestKind
from ..rules import Unparsed, ValidationError, Violation
from ..settings.settings import Settings
from ..transport.errors import NotConnected
from ..wire.layout import has_secret_fields
from ..wire.message import NO_ORIGIN, Message, origin_of
from .run import Run
from .throttle import Throttle

_NEW = RequestKind.NEW


class Sender:
    """Called under the client's lock."""

    def __init__(self, venue: Venue, settings: Settings) -> None:
        self._venue, self._settings, self._throttle = venue, settings, Throttle(settings)

    def send(self, message: Message, run: Run | None) -> Order | None:
        venue, settings = self._venue, self._settings
        if settings.drop_copy or getattr(message, "DIRECTION", None) != "out" or message.ADMIN:
            self._check_sendable(message)
        if run is None or not run.link.connected:
            venue.check(message)
            raise NotConnected("the client is not logged on; nothing was sent")

        link, books, history = run.link, run.books, run.books.history
        history.seconds = now = link.now()
        run.days.turn_if_due(now)
        if settings.clock_rules:
            history.at = datetime.fromtimestamp(now, venue.timezone)
        try:
            requests = history.requests = venue.dialect.requests(message)
            is_change = requests and requests[0].kind is not _NEW
            history.target = books.orders.target_of(requests[0]) if is_change else None
        except Exception:
            # Fields of the wrong type; say that rather than what they broke.
            venue.check(message)
            raise
        text, violations = venue.examine(message, history.at, history)
        if violations:
            raise ValidationError(violations)
        is_cancel = venue.dialect.is_cancel(message)
        if self._throttle.is_on and not is_cancel:
            self._throttle.check(message.MSG_TYPE, history.sent_today, link.monotonic())
        if not is_cancel:
            link.check_room()
        if settings.resend_max_age:
            run.resending.read_clock()

        with link.sending:
            seq, text = link.number(text, now)
            wire = text.encode("latin-1")
            if has_secret_fields(type(message)) or origin_of(message) is not NO_ORIGIN:
                wire = venue.without_credentials(wire)
            record = run.store.append_act((records.OUT, seq, wire), books.applied, now, is_cancel)
            left = True
            try:
                link.send(text)
            except FixsdkError:
                left = False
                with suppress(JournalError):
                    run.store.append(records.VOID, record.start)
                raise
            finally:
                # Also after Ctrl-C: the order may be out, and `cancel_all` in the handler must find it.
                order = books.sent(message, requests, wire, record.time, is_cancel) if left else None
        if self._throttle.is_on:
            self._throttle.sent(link.monotonic(), is_cancel)
        return order

    def _check_sendable(self, message: Message) -> None:
        if self._settings.drop_copy:
            rule, text = "drop-copy", "a drop-copy connection only receives"
        elif not isinstance(message, Message) or isinstance(message, Unparsed):
            raise ValidationError(self._venue.examine(message)[1])
        elif message.ADMIN:
            rule, text = "direction", f"{type(message).__name__} is the session layer's to send"
        elif message.DIRECTION == "in":
            rule, text = "direction", f"{type(message).__name__} only comes from the venue"
        else:
            return
        raise ValidationError([Violation(rule=rule, tag=None, field="message", text=text, section="client")])
