"""The application. It remembers all that it did and was told, through every crash, so that checks can use that."""

from collections import Counter
from itertools import count

from fixsdk import Application, EventKind, JournalError, NeverSent, NotConnected, NotResent, Throttled, ValidationError

from .checks import agreement, errors, messages
from .plan import REFERENCE_PRICE


class Desk(Application):
    def __init__(self, world):
        self.world, self.log, self.seen = world, world.log, world.seen
        self._ids = count(1)
        self.delivered, self.latest = {}, 0
        """The venue's day on which each report was first delivered, by serial; and the highest serial."""
        self.sent_on, self.sent_in = {}, {}
        """The venue's day, and the run of numbers, in which each order was sent."""
        self.not_sent = set()
        """The kind and id of each request that the client has said the venue did not act on."""
        self.denied = set()
        """The orders that are NOT_SENT because the venue said that it had no such order."""
        self.cancels = []
        """The id, the order's first id and the venue's run of numbers, for each that the client took."""
        self.reported, self.doubted = set(), set()
        """The ids that `on_error` named as not sent or resent, and the orders that have been UNKNOWN."""
        self.elsewhere = Counter()
        """What it has stated that it holds beyond its trades at this venue."""
        self.book, self.in_callback = None, lambda: None

    def make_id(self):
        return f"C{next(self._ids)}"

    def attempt(self, call, *arguments, **keywords):
        """None if the client refuses."""
        self.world.numbering.note_traffic()
        try:
            return call(*arguments, **keywords)
        except (NotConnected, Throttled, ValidationError, JournalError) as error:
            self.log.append(f"   refused: {error}")
            self.seen[f"refused: {type(error).__name__}"] += 1
            errors.refusal_has_a_cause(self.world, error)

    def note_cancel(self, order):
        session = self.world.session
        self.cancels.append((order.pending[-1].id, order.first_id, session.run - session.is_resetting))

    def _hear(self, text):
        self.world.process.life.check()
        self.log.append(f"   {text}")

    def on_logon(self, client):
        self._hear("on_logon")
        for instrument in self.world.plan.voice.instruments:
            if self.world.chance(0.9):
                client.set_reference_price(instrument, REFERENCE_PRICE)
        self.in_callback()

    def on_logout(self, client, reason):
        self._hear(f"on_logout {reason}")
        self.seen[f"logout: {reason.cause}"] += 1
        errors.reason_has_a_cause(self.world, reason)

    def on_book(self, client, book):
        self._hear(f"on_book {book}")
        self.seen["book valid" if book.is_valid else "book not valid"] += 1
        agreement.a_valid_book_was_the_venues(self.world, book)

    def on_message(self, client, message):
        if message.MSG_TYPE in ("W", "X") and self.book:
            return
        serial = self.world.session.serial_of(message.raw)
        self._hear(f"on_message {serial}{' redelivered' * message.redelivered}")
        messages.delivered_once_and_in_order(self, serial, message)
        self.seen["redelivered"] += serial in self.delivered
        self.delivered.setdefault(serial, self.world.hours.day)
        self.latest = max(self.latest, serial)
        self.in_callback()

    def on_order(self, client, order, event):
        self._hear(f"on_order {order} {event.kind.name} {event.id}")
        self.seen[order.status.name] += 1
        if order.status.name == "NOT_SENT":
            self.not_sent.add(("new", order.first_id))
            if event.message:
                self.denied.add(order.first_id)
        if event.kind is EventKind.EXPIRED and not event.message:
            messages.expired_after_its_day(self.world, order)
        if event.kind is EventKind.FATE_UNKNOWN:
            self.doubted.add(order.first_id)

    def on_error(self, client, error):
        self._hear(f"on_error {error!r}")
        self.seen[type(error).__name__] += 1
        if isinstance(error, NotResent) and error.message.MSG_TYPE == "V" and self.book:
            return
        if isinstance(error, NotResent):
            ask = self.world.plan.voice.read(error.message.raw.decode().replace("\x01", "|"))
            self.reported.add(ask.id)
            # On SoupTCP a cancel has no id of its own, so another of the same order may arrive.
            if isinstance(error, NeverSent) and ask.id != ask.target:
                self.not_sent.add((ask.kind, ask.id))
        else:
            errors.error_has_a_cause(self.world, error)
