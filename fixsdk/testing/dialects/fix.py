"""Standard FIX answers, built by tag so that they fit any dictionary."""

from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any, ClassVar

from attrs import evolve

from ...orders import EventKind, Request, RequestKind
from ...orders.fix.tags import facts, read
from ...rules import Violation
from ...wire.layout import Spec, layout_of
from ...wire.message import Message
from ..exchange import Dialect, Exchange, News, Refusal
from ..feed import Feed
from ..participant import BookOrder, Execution, Participant, Terms
from .filling import filled, in_its_type, made_up

E = EventKind
Tags = dict[int, Any]
"""The fields of an answer, by tag."""
_EXEC_TYPES = {
    E.ACCEPTED: "0",
    E.FILL: "F",
    E.BUST: "H",
    E.CANCELLED: "4",
    E.REPLACED: "5",
    E.REJECTED: "8",
    E.EXPIRED: "C",
    E.STATUS: "I",
    E.TRIGGERED: "L",
}
_ENDED = {E.CANCELLED: "4", E.REJECTED: "8", E.EXPIRED: "C"}
_SESSION_REASONS = {"required": "1", "empty": "4", "format": "6", "unknown": "2"}
_MARKET, _LIMIT, _STOP, _STOP_LIMIT = "1234"
_IOC, _FOK = "34"
_OTHER_REASON = "99"


class FixDialect(Dialect):
    """The simulator's answers in standard FIX. A venue overrides the places where it differs."""

    ORDER_REJECT_REASONS: ClassVar[Mapping[Refusal | None, str | None]] = {Refusal.DUPLICATE: "6", None: "0"}
    """By cause; None stands for any other."""
    CANCEL_REJECT_REASONS: ClassVar[Mapping[Refusal | None, str | None]] = {Refusal.UNKNOWN_ORDER: "1", None: "0"}
    """CxlRejReason for each kind of refusal."""
    MAKES_UP_REQUIRED_FIELDS: ClassVar[bool] = False
    """Whether an answer gets made-up values where the dictionary requires more than we know."""
    REFUSES_LOGON_WITH: ClassVar[str] = "5"
    """The type of the message that refuses a Logon."""
    SESSION_IN_USE: ClassVar[Tags] = {}
    """The refusal of a CompID that is logged on already. Without one, the connection is just closed."""
    SECOND_LOGON: ClassVar[Tags] = {}
    """The Reject of a Logon within a session. Without one, it is passed over."""
    LOGOUT_ANSWER: ClassVar[Tags] = {}
    """The tags of its answer to a Logout."""
    MODELLED_TYPES: ClassVar[Sequence[str]] = (_MARKET, _LIMIT, _STOP, _STOP_LIMIT)
    """The values of OrdType that it takes."""

    FEED: ClassVar[type[Feed]] = Feed
    """Answers requests for market data."""

    def __init__(self, exchange: Exchange) -> None:
        super().__init__(exchange)
        self._feed = self.FEED(exchange, self.make)

    def traded(self, resting: BookOrder, execution: Execution) -> None:
        self._feed.traded(resting, execution)

    def settled(self) -> None:
        self._feed.publish()

    def make(self, msg_type: str, tags: Tags, *echoed: Any) -> list[Message]:
        """A message with these tags, and with any others that it shares with the `echoed` ones."""
        cls = self.exchange.venue.catalog.get(msg_type)
        if cls is None:
            return []
        layout, values = layout_of(cls), {}
        for spec in layout.specs:
            source = next((each for each in echoed if spec.tag in layout_of(type(each)).by_tag), None)
            value = tags[spec.tag] if spec.tag in tags else read(source, spec.tag or 0)[0] if source else None
            if value is not None and not (spec.entry and value and not isinstance(value[0], spec.entry)):
                values[spec.name] = in_its_type(spec, value)
            if (
                self.MAKES_UP_REQUIRED_FIELDS
                and spec.required
                and values.get(spec.name, ()) == ()
                and tags.get(spec.tag or 0) != ()
            ):
                known = read(echoed[-1], spec.tag or 0)[0] if echoed and not spec.entry else None
                values[spec.name] = made_up(spec, self.exchange.now()) if known is None else in_its_type(spec, known)
        return [layout.build(values)]

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> Message:
        venue = self.exchange.venue
        if (cls := venue.catalog.get("D")) is None:
            raise NotImplementedError(f"{venue.name} has no NewOrderSingle, so there is no sample order")
        tags = {11: id, 54: "1" if buys else "2", 38: qty, 40: _MARKET if price is None else _LIMIT, 44: price}
        by_tag, now = layout_of(cls).by_tag, self.exchange.now()
        naming = next((by_tag[tag] for tag in (55, 48) if tag in by_tag), None)
        more: Tags = {naming.tag or 0: made_up(naming, now)} if naming else {}
        if (validity := by_tag.get(59)) and validity.required:
            # The first code listed may be IOC, and a sample order should rest.
            more[59] = _first_listed(validity, "0", "1", "6")
        if 38 not in by_tag:
            more[152] = qty * (price or Decimal(1))
        order: Message = filled(cls, tags | more, now)
        venue.check(order)
        return order

    def terms(self, original: Any, latest: Any) -> Terms:
        # What a replace has no field for stays as it was.
        has = layout_of(type(latest)).by_tag
        ord_type, time_in_force, stop, qty = (facts(latest if t in has else original, t)[0] for t in (40, 59, 99, 38))
        side, min_qty, expires_at, first_type = facts(original, 54) + read(original, 110, 126) + facts(original, 40)
        ord_type = ord_type or first_type or _LIMIT
        auction = time_in_force in ("2", "7")
        return Terms(
            immediate=time_in_force in (_IOC, _FOK),
            min_qty=qty if time_in_force == _FOK else min_qty or 0,
            stop=stop,
            stop_on_rise=side == "1",
            expires_at=expires_at if time_in_force == "6" else None,
            unmodelled="auctions" if auction else None if ord_type in self.MODELLED_TYPES else "this order type",
        )

    def order_id(self, order: BookOrder) -> str:
        """The order's OrderID."""
        return f"O{order.number:09}"

    def status(self, order: BookOrder) -> str:
        """The order's OrdStatus."""
        if order.open_qty:
            return "1" if order.executions else "0"
        return "2" if order.filled_qty == order.qty else "4"

    def report_tags(self, news: News) -> Tags:
        """The fields of an ExecutionReport."""
        order, execution, kind = news.order, news.execution, news.kind
        exec_id = execution.id if execution and kind is E.FILL else next(self.exchange.numbers)
        tags: Tags = {
            37: "NONE" if kind is E.REJECTED else self.order_id(order),
            11: news.request_id or order.id,
            41: order.id if news.request_id else news.previous_id,
            17: f"E{exec_id:09}",
            150: _EXEC_TYPES[kind],
            39: _ENDED.get(kind) or self.status(order),
            38: order.qty,
            44: order.price,
            151: order.open_qty,
            14: order.filled_qty,
            6: order.avg_price,
            60: self.exchange.now(),
        }
        if execution:
            tags |= {32: execution.qty, 31: execution.price, 19: f"E{execution.id:09}" if kind is E.BUST else None}
        if news.reason:
            tags[58] = news.reason
        if self.exchange.venue.catalog.begin_string in ("FIX.4.0", "FIX.4.1", "FIX.4.2"):
            # Before FIX 4.3, ExecTransType said what sort of report it was, and ExecType repeated the status.
            tags[20] = {E.BUST: "1", E.STATUS: "3"}.get(kind, "0")
            if kind in (E.FILL, E.BUST):
                tags[150] = "1" if order.open_qty else "2"
            elif kind in (E.STATUS, E.TRIGGERED):
                tags[150] = tags[39]
            elif kind is E.REPLACED and not order.executions:
                tags[39] = "5"
        return tags

    def report(self, news: News, more: Tags | None = None) -> Sequence[Message]:
        return self.make("8", self.report_tags(news) | (more or {}), news.order.latest, news.order.message)

    def refusal(self, who: Participant, message: Any, why: Refusal, text: str, code: int | None) -> Sequence[Message]:
        requests = self.exchange.venue.dialect.requests(message)
        if not requests or message.MSG_TYPE not in ("D", "F", "G", "s"):
            return self.other_refusal(message, text)
        answers: list[Message] = []
        for request in requests:
            if request.kind is RequestKind.NEW:
                order = self.exchange.make_order(who, message, request)
                order.open_qty = 0
                reasons = self.ORDER_REJECT_REASONS
                answers += self.report(News(E.REJECTED, order, reason=text), {103: reasons.get(why, reasons[None])})
            else:
                answers += self.make("9", self.cancel_reject_tags(request, self.target_of(who, request), why, text))
        return answers

    def target_of(self, who: Participant, request: Request) -> BookOrder | None:
        """The order that a cancel or replace names."""
        return who.orders.get(request.target or "")

    def cancel_reject_tags(self, request: Request, order: BookOrder | None, why: Refusal, text: str) -> Tags:
        """The fields of an OrderCancelReject."""
        return {
            37: self.order_id(order) if order else "NONE",
            11: request.id,
            41: request.target,
            39: self.status(order) if order else "8",
            434: "1" if request.kind is RequestKind.CANCEL else "2",
            102: self.CANCEL_REJECT_REASONS.get(why, self.CANCEL_REJECT_REASONS[None]),
            60: self.exchange.now(),
            58: text,
            1328: text,
        }

    def other_refusal(self, message: Any, text: str) -> Sequence[Message]:
        """For a request that is not about one order."""
        if message.MSG_TYPE == "V" and (reject := self.make("Y", {58: text}, message)):
            return reject
        id = next(filter(None, read(message, 11, 320, 131, 584, 262)), None)
        tags = {45: message.header.msg_seq_num, 372: message.MSG_TYPE, 379: id, 380: "0", 58: text}
        return self.make("j", tags, message) or self.malformed(message, text, None)

    def malformed(self, message: Any, text: str, violation: Violation | None) -> Sequence[Message]:
        reason = "11"
        if violation and violation.tag != 35:
            reason = _SESSION_REASONS.get(violation.rule.partition(".")[0], "5")
        header = message.header
        tags = {45: header.msg_seq_num, 371: violation and violation.tag, 372: header.get(35) or None, 58: text}
        reject = self.exchange.venue.catalog.get("3")
        spec = layout_of(reject).by_tag.get(373) if reject else None
        if spec and spec.enum:
            tags[373] = reason if reason in list(spec.enum) else "5"
        return self.make("3", tags)

    def handle(self, who: Participant, message: Any) -> bool:
        if message.MSG_TYPE in ("D", "F", "G"):
            return False
        if message.MSG_TYPE == "V" and self.exchange.venue.catalog.get("W"):
            self._feed.request(who, message)
        else:
            self.exchange.refuse(who, message, Refusal.UNMODELLED, "the simulator does not model this message")
        return True

    def check_logon(self, logon: Any) -> tuple[bool, Tags]:
        """Whether to accept a Logon, and tags for the Logon or Logout that answers it."""
        if (
            self.password is not None
            and (read(logon, 554)[0] or (read(logon, 96)[0] or b"").decode("utf-8", "replace")) != self.password
        ):
            return False, {58: "wrong password"}
        return True, {}


class StandardAnswers(FixDialect):
    """For a venue of which only the dictionary is known."""

    MAKES_UP_REQUIRED_FIELDS = True

    def _field(self, msg_type: str, tag: int) -> Spec | None:
        cls = self.exchange.venue.catalog.get(msg_type)
        return layout_of(cls).by_tag.get(tag) if cls else None

    def make(self, msg_type: str, tags: Tags, *echoed: Any) -> list[Message]:
        fitted = dict(tags)
        for tag, value in tags.items():
            if value is None or (spec := self._field(msg_type, tag)) is None:
                continue
            if tag in (17, 19, 37):
                fitted[tag] = _fitted_id(spec, value)
            elif tag in (102, 103, 373, 380):
                fitted[tag] = _first_listed(spec, value, _OTHER_REASON)
            elif tag in (58, 1328):
                fitted[tag] = value[: spec.max_length]
        return super().make(msg_type, fitted, *echoed)

    def report_tags(self, news: News) -> Tags:
        tags, status = super().report_tags(news), self.status(news.order)
        # Many dictionaries keep the codes of another FIX version than their own.
        if spec := self._field("8", 150):
            others = ("F", "1" if news.order.open_qty else "2") if news.kind is E.FILL else (tags[39],)
            tags[150] = _first_listed(spec, tags[150], *others) or tags[150]
        if spec := self._field("8", 39):
            tags[39] = _first_listed(spec, tags[39], status if news.order.open_qty else "4") or tags[39]
        if (spec := self._field("8", 37)) and (spec.min_length or 0) > len(tags[37]):
            # Padded, NONE would look like an id that all rejected orders share.
            tags[37] = self.order_id(news.order)
        return tags

    def terms(self, original: Any, latest: Any) -> Terms:
        terms = super().terms(original, latest)
        if facts(original, 38)[0] is None:
            return evolve(terms, unmodelled="orders without OrderQty")
        # A dictionary may require StopPx on every order.
        has_no_stop = (facts(latest, 40)[0] or facts(original, 40)[0]) in (_MARKET, _LIMIT)
        return evolve(terms, stop=None) if has_no_stop else terms

    def target_of(self, who: Participant, request: Request) -> BookOrder | None:
        if request.target or not (spec := self._field("8", 37)):
            return super().target_of(who, request)
        wanted = str(request.target_order_id)
        return next((order for order in who.orders.values() if _fitted_id(spec, self.order_id(order)) == wanted), None)

    def handle(self, who: Participant, message: Any) -> bool:
        if message.MSG_TYPE not in ("D", "F", "G"):
            return super().handle(who, message)
        requests = self.exchange.venue.dialect.requests(message)
        if len(requests) != 1:
            self.exchange.refuse(who, message, Refusal.UNMODELLED, "the simulator needs one ClOrdID in a request")
            return True
        (request,) = requests
        if request.kind is not RequestKind.NEW and (order := self.target_of(who, request)):
            if request.kind is RequestKind.REPLACE:
                message = _with_unchanged_terms(message, order)
                (request,) = self.exchange.venue.dialect.requests(message)
            request = evolve(request, target=request.target or order.id)
        self.exchange.take(who, message, request)
        return True


def _with_unchanged_terms(replace: Any, order: BookOrder) -> Any:
    """What a replace leaves out stays as it was, unless it belongs to a type or validity that the replace ends."""
    by_tag, before = layout_of(type(replace)).by_tag, layout_of(type(order.latest)).by_tag
    ord_type, validity = facts(replace, 40, 59)
    tags = [40, 59, 110]
    tags += [99] if ord_type not in (_MARKET, _LIMIT) else []
    tags += [126, 432] if validity in (None, "6") else []
    kept = {
        by_tag[tag].name: read(order.latest if tag in before else order.message, tag)[0]
        for tag in tags
        if tag in by_tag and read(replace, tag)[0] is None
    }
    return evolve(replace, **kept) if any(value is not None for value in kept.values()) else replace


def _first_listed(spec: Spec, *codes: str) -> str | None:
    listed = [str(code.value) for code in spec.legal_codes()] if spec.enum else spec.only or codes
    return next((code for code in codes if code in listed), None)


def _fitted_id(spec: Spec, id: str) -> str:
    """One of the simulator's ids, or NONE, in the field's type and length."""
    if spec.kind == "int" or len(id) > (spec.max_length or len(id)):
        id = "0" if id == "NONE" else id.lstrip("EO0")
    return id if spec.kind == "int" else id.rjust(spec.min_length or 0, "0")
