"""The core of every simulated venue: requests in, matching, and answers out through a dialect. No I/O.

The exchange and its dialect call each other, so both are defined here.
"""

import itertools
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from datetime import date, datetime
from decimal import Decimal
from enum import Enum, auto
from pkgutil import resolve_name
from typing import Any

from attrs import define, evolve

from ..adapter.inquiry import Inquiry
from ..adapter.venue import Venue
from ..orders import EventKind, Request, RequestKind
from ..orders.events import Quantity
from ..rules import Violation
from ..rules.violation import typed_part
from ..wire.message import Entry, Message
from .book import Book
from .participant import BookOrder, Execution, Participant, Terms

E = EventKind


class Refusal(Enum):
    """Why the simulator refuses a request."""

    INVALID = auto()
    """It breaks a rule of the venue."""
    DUPLICATE = auto()
    """Its id has been used."""
    UNKNOWN_ORDER = auto()
    """It names no order that the venue has."""
    TOO_LATE = auto()
    """The order has ended, or has traded more than the request leaves."""
    UNMODELLED = auto()
    """The simulator lacks what it needs."""
    WOULD_TRADE = auto()
    """It is post-only, and would have traded."""
    ON_PURPOSE = auto()
    """The test called `reject_next`."""


@define
class News:
    """Something that has just happened to an order."""

    kind: EventKind
    """What has happened."""
    order: BookOrder
    """To which order."""
    execution: Execution | None = None
    """The fill, if it is about one."""
    request_id: str | None = None
    """The id of the cancel or query that is answered."""
    previous_id: str | None = None
    """The id that a replace has superseded."""
    removed: Quantity = 0
    """The quantity that was taken away."""
    reason: str | None = None
    """The text for a rejection or a cancellation."""


class Dialect(ABC):
    """Reads a venue's requests and words its answers, for the simulator."""

    ACCEPTS_BEFORE_KILLING = True
    """Whether an order that can do nothing but be cancelled is acknowledged first."""
    RENUMBERS_ON_REPLACE = False
    """Whether a replace gives the order a new OrderID."""
    DISCONNECTED = "cancelled on disconnect"
    """The reason that is given for cancelling an order when its connection ends."""
    SERVES_TLS = False
    """Whether the simulator serves TLS unless it is told otherwise."""

    def __init__(self, exchange: "Exchange") -> None:
        self.exchange = exchange
        self.password: str | None = None
        """What a logon over TCP must give; with None, anything will do."""

    @abstractmethod
    def terms(self, original: Any, latest: Any) -> Terms:
        """`latest` is a replace of `original`, or `original` itself."""

    @abstractmethod
    def report(self, news: News) -> Sequence[Message]:
        """The messages that tell of what has happened to an order."""

    @abstractmethod
    def refusal(self, who: Participant, message: Any, why: Refusal, text: str, code: int | None) -> Sequence[Message]:
        """The answer to a well-formed request that fails."""

    @abstractmethod
    def malformed(self, message: Any, text: str, violation: Violation | None) -> Sequence[Message]:
        """The answer to a message that breaks the dictionary."""

    @abstractmethod
    def handle(self, who: Participant, message: Any) -> bool:
        """Answer anything but a plain new order, cancel or replace. False leaves the message to the core."""

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> Message:
        """A day order in a made-up instrument; at market without a price."""
        raise NotImplementedError(f"there is no sample order for {self.exchange.venue.name}")

    @property
    def public_key(self) -> bytes | None:
        """The PEM key under which clients encrypt their passwords, if the venue has one."""
        return None

    def sample_subscriptions(self) -> Sequence[Message]:
        """Requests for the market data of the sample order's instrument, if the simulator publishes any."""
        return ()

    def trust(self, public_key: bytes, api_key: str | None) -> None:
        """Accept logons that are signed with the private half of this PEM key, under `api_key` or else any."""
        raise ValueError(f"the simulator of {self.exchange.venue.name} checks no signatures")

    def announce_maintenance(self, seconds: float) -> None:
        """Tell the sessions that are logged on that they will be logged out after this long."""
        raise ValueError(f"{self.exchange.venue.name} has no notice of maintenance")

    def screen(self, who: Participant, message: Any) -> Sequence[Message]:
        """An answer that settles a well-formed request before it gets to the book, if there is one."""
        return ()

    def audience(self, owner: Participant) -> Sequence[Participant]:
        """Who hears what happens to this participant's orders. All but the owner get a `copy`."""
        return [owner, *(who for who in self.exchange.participants.values() if who.drop_copy and who is not owner)]

    def logged_off(self, who: Participant) -> None:  # noqa: B027
        """The participant's connection has ended."""

    def traded(self, resting: BookOrder, execution: Execution) -> None:  # noqa: B027
        """Called once for each trade, with the order that was in the book."""

    def settled(self) -> None:  # noqa: B027
        """A request, or a step of the test, has had all its effects on the book."""

    def time_passed(self) -> None:  # noqa: B027
        """The clock has moved on."""

    def greeting(self) -> Sequence[Message]:
        """What the day's first logon is followed by."""
        return ()

    def copy(self, report: Any, session: str) -> Message:
        """A report as a drop copy carries it."""
        copied: Message = report
        return copied

    def look_up(self, inquiry: Inquiry) -> Sequence[Message] | None:
        """Stands in for `Venue.look_up` of a client in memory."""
        return self.exchange.venue.look_up(inquiry)

    def serve_rest(self, host: str, lock: AbstractContextManager[object]) -> AbstractContextManager[str | None]:
        """Serve the venue's REST API beside its session, if it has one, and give the URL. Act under `lock`."""
        return nullcontext()

    def venue_for_tcp(self) -> Venue:
        """The venue as a client must have it to log on to this simulator."""
        return self.exchange.venue


class Exchange:
    """The simulated venue's books and matching. A test drives it through `Simulator`, and a dialect directly."""

    def __init__(self, venue: Venue, clock: Callable[[], datetime]) -> None:
        self.venue, self.now = venue, clock
        self.dialect: Dialect = resolve_name(venue.simulator)(self)
        self.book = Book()
        self.participants: dict[str, Participant] = {}
        self.numbers = itertools.count(1)
        self.received: list[Message] = []
        self.sent: list[Message] = []
        self.held: list[tuple[Participant, bytes]] | None = None
        self.refusals: list[str] = []
        """Reasons with which to reject the next requests."""
        self._stops: list[BookOrder] = []
        self._timed: list[BookOrder] = []
        self._last_price: dict[object, Decimal] = {}

    def participant(self, name: str) -> Participant:
        """The session of this name, which is made if it is new."""
        found = self.participants.setdefault(name, Participant(name, self._today()))
        if self._begins_day(found):
            if found.period is None:
                found.restart()
            found.greeted = False
        return found

    def _today(self) -> date:
        return self.now().astimezone(self.venue.timezone).date()

    def _begins_day(self, who: Participant) -> bool:
        """Once orders have flowed on a connection from yesterday, its numbers go on for today."""
        if who.day == self._today() or not self.venue.sequence_restarts_daily:
            return False
        who.day, who.used_ids = self._today(), set()
        return True

    def logged_on(self, who: Participant) -> None:
        """Greet a session at its first logon of the day."""
        if not (who.greeted or who.drop_copy):
            who.greeted = True
            self.send(who, self.dialect.greeting())

    def disconnected(self, who: Participant) -> None:
        """Cancel what the venue cancels when a connection ends."""
        who.connection = None
        for order in who.live_orders(lambda order: order.terms.cancel_on_disconnect):
            self.end(order, E.CANCELLED, reason=self.dialect.DISCONNECTED)
        self.dialect.logged_off(who)
        self.dialect.settled()

    def send(self, who: Participant, messages: Iterable[Message]) -> None:
        """Send typed messages to a session."""
        for message in messages:
            self.sent.append(message)
            self.send_raw(who, self.venue.examine(message)[0].encode("latin-1"))

    def send_raw(self, who: Participant, payload: bytes) -> None:
        """Send one body or payload, unless answers are being held."""
        if self.held is None:
            who.post(payload)
        else:
            self.held.append((who, payload))

    def receive(self, who: Participant, raw: bytes) -> None:
        """Take one message from a session, and answer it."""
        message = self.venue.decode(raw, verified=True)
        self.received.append(message)
        if who.day != self._today() and self.venue.dialect.requests(typed_part(message)):
            self._begins_day(who)
        violations = self.venue.validate(message)
        is_malformed = message.DIRECTION == "in" or any("." in violation.rule for violation in violations)
        if not is_malformed and (answers := self.dialect.screen(who, message)):
            self.send(who, answers)
        elif is_malformed or who.drop_copy:
            text = str(violations[0]) if violations else "this message is not taken on this connection"
            self.send(who, self.dialect.malformed(message, text, violations[0] if violations else None))
        elif violations:
            self.refuse(who, message, Refusal.INVALID, violations[0].text, violations[0].code)
        elif self.refusals:
            self.refuse(who, message, Refusal.ON_PURPOSE, self.refusals.pop(0))
        elif not self.dialect.handle(who, message):
            (request,) = self.venue.dialect.requests(message)
            self.take(who, message, request)
        self.trigger_stops()
        self.dialect.settled()

    def refuse(self, who: Participant, message: Message, why: Refusal, text: str, code: int | None = None) -> None:
        """Answer a request with the venue's rejection."""
        self.send(who, self.dialect.refusal(who, message, why, text, code))

    def take(self, who: Participant, message: Message, request: Request) -> None:
        """Carry out a plain new order, cancel or replace."""
        if request.kind is not RequestKind.CANCEL or self.venue.dialect.cancels_have_ids:
            if request.id in who.used_ids:
                self.refuse(who, message, Refusal.DUPLICATE, f"{request.id} has been used already")
                return
            who.used_ids.add(request.id)
        order = who.orders.get(request.target or "")
        if request.kind is RequestKind.NEW:
            self._enter(who, message, request)
        elif order is None or order.id != request.target:
            self.refuse(who, message, Refusal.UNKNOWN_ORDER, f"no order goes by {request.target}")
        elif not order.open_qty:
            self.refuse(who, message, Refusal.TOO_LATE, "the order has ended")
        elif request.kind is RequestKind.CANCEL:
            self.end(order, E.CANCELLED, request.id)
        else:
            self._replace(who, message, request, order)

    def make_order(self, who: Participant, message: Entry, request: Request) -> BookOrder:
        """The order that a request asks for. It is not yet in the book."""
        qty = request.qty or 0
        order = BookOrder(next(self.numbers), request.instrument, request.buys, qty, request.price, qty)
        order.owner, order.id, order.message, order.latest = who, request.id, message, message
        return order

    def _enter(self, who: Participant, message: Message, request: Request) -> None:
        order = self.make_order(who, message, request)
        terms = order.terms = self.dialect.terms(message, message)
        if self._is_refused(who, message, order):
            return
        who.orders[order.id] = order
        if terms.expires_at:
            self._timed.append(order)
        if self.dialect.ACCEPTS_BEFORE_KILLING or terms.stop is not None or not self._cannot_start(order):
            self.report(News(E.ACCEPTED, order))
        self.work(order)

    def _is_refused(self, who: Participant, message: Message, order: BookOrder) -> bool:
        if order.terms.unmodelled:
            self.refuse(who, message, Refusal.UNMODELLED, f"the simulator does not model {order.terms.unmodelled}")
        elif order.terms.post_only and any(self.book.matches(order)):
            self.refuse(who, message, Refusal.WOULD_TRADE, "a post-only order would have traded")
        else:
            return False
        return True

    def _replace(self, who: Participant, message: Message, request: Request, order: BookOrder) -> None:
        filled = order.filled_qty
        if request.price is None and not request.at_market:
            request = evolve(request, price=order.price)
        open_qty = (order.qty if request.qty is None else request.qty) - (0 if request.qty_is_remainder else filled)
        if open_qty < 0:
            self.refuse(who, message, Refusal.TOO_LATE, f"{filled} have been filled already")
            return
        trial = BookOrder(0, order.instrument, order.buys, open_qty, request.price, open_qty)
        trial.terms = self.dialect.terms(order.message, message)
        if self._is_refused(who, message, trial):
            return
        keeps_place = request.price == order.price and 0 < open_qty <= order.open_qty and trial.terms == order.terms
        news = News(E.REPLACED, order, previous_id=order.id, removed=order.open_qty)
        order.id, order.latest, order.terms, order.price = request.id, message, trial.terms, request.price
        order.qty, order.open_qty = filled + open_qty, open_qty
        order.number = next(self.numbers) if self.dialect.RENUMBERS_ON_REPLACE else order.number
        who.orders[order.id] = order
        self.report(news)
        if not keeps_place:
            self._take_out(order)
            self.work(order)

    def _cannot_start(self, order: BookOrder) -> bool:
        available = sum(resting.open_qty for resting in self.book.matches(order))
        needed = 0 if order.executions else min(order.terms.min_qty, order.open_qty)
        return available < needed or (not available and (order.terms.immediate or order.price is None))

    def work(self, order: BookOrder) -> None:
        """Trade an accepted order, and leave what remains in the book or among the stops."""
        if order.terms.stop is not None and not order.triggered:
            self._stops.append(order)
            return
        if order.open_qty and self._cannot_start(order):
            self.end(order, E.CANCELLED)
        for resting in list(self.book.matches(order)):
            assert resting.price is not None
            qty = min(order.open_qty, resting.open_qty)
            self.fill(resting, qty, resting.price, aggressor=False)
            self.fill(order, qty, resting.price, aggressor=True)
        if order.open_qty and (order.terms.immediate or order.price is None):
            self.end(order, E.CANCELLED)
        elif order.open_qty:
            self.book.add(order)

    def add_liquidity(self, order: BookOrder) -> None:
        """Work an order that belongs to no session."""
        self.work(order)
        self.trigger_stops()

    def trigger_stops(self) -> None:
        """Set off the stops that the last trades have reached."""

        def is_reached(order: BookOrder) -> bool:
            last, stop = self._last_price.get(order.instrument), order.terms.stop
            return (
                last is not None and stop is not None and (last >= stop if order.terms.stop_on_rise else last <= stop)
            )

        while order := next(filter(is_reached, self._stops), None):
            self._stops.remove(order)
            order.triggered = True
            self.report(News(E.TRIGGERED, order))
            self.work(order)

    def _take_out(self, order: BookOrder) -> None:
        self.book.remove(order)
        if order in self._stops:
            self._stops.remove(order)

    def fill(self, order: BookOrder, qty: Quantity, price: Decimal, aggressor: bool) -> None:
        """Trade some of an order, and report that."""
        execution = Execution(next(self.numbers), qty, price, aggressor)
        order.executions.append(execution)
        order.open_qty -= qty
        self._last_price[order.instrument] = price
        if not order.open_qty:
            self._take_out(order)
        self.report(News(E.FILL, order, execution))
        if not aggressor:
            self.dialect.traded(order, execution)

    def bust(self, order: BookOrder, execution: Execution) -> None:
        """Undo one fill, and report that."""
        order.executions.remove(execution)
        self.report(News(E.BUST, order, execution))

    def end(self, order: BookOrder, kind: EventKind, request_id: str | None = None, reason: str | None = None) -> None:
        """Take what remains of an order out of the book, and report that."""
        removed, order.open_qty = order.open_qty, 0
        self._take_out(order)
        self.report(News(kind, order, request_id=request_id, removed=removed, reason=reason))

    def expire_due(self) -> None:
        """End the orders whose time has come."""
        self.dialect.time_passed()
        self._timed = [order for order in self._timed if order.open_qty]
        for order in self._timed:
            if order.terms.expires_at and order.terms.expires_at <= self.now():
                self.end(order, E.EXPIRED)

    def report(self, news: News) -> None:
        """Tell the order's owner, and whoever gets copies."""
        owner = news.order.owner
        if owner is None:
            return
        if owner.connection:
            self._begins_day(owner)
        reports = self.dialect.report(news)
        for who in [owner] if news.kind is E.STATUS else self.dialect.audience(owner):
            self.send(who, reports if who is owner else [self.dialect.copy(report, owner.name) for report in reports])
