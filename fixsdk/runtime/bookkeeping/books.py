"""What a client knows, and how each journal record changes it. `replaying.py` takes the same steps at a restart."""

import json
import math
from collections import Counter
from collections.abc import Hashable, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import Any

from ...adapter.venue import Venue
from ...adapter.venue_state import VenueState
from ...journal import records
from ...journal.records import Entry, Record
from ...journal.replay import Replay
from ...orders import EventKind, Order, OrderEvent, Orders, Quantity, Request, RequestKind
from ...orders.machine.volume import minus, plus
from ...orders.storage import handover
from ...orders.storage.plain import check_key, from_bytes, to_bytes
from ...orders.tracker import Update
from ...rules.violation import typed_part
from ...wire.message import Message, origin_of, set_origin
from .calendar import Day

_NOT_MESSAGES = (records.DAY, records.CONNECTION_ENDED, records.RUN, records.GAP_LOST)
_WHY_NOT_SENT = {
    records.NOT_RESENT: "the venue missed it, and it was not sent again",
    records.NEVER_SENT: "it never left",
}
_DECODED_KEPT = 64
"""A replace looks at its order's messages several times."""
_FACTS = ("day", "closed_session", "connection", "kept_kill_switch", "traded_at", "asked_at", "answered_at", "since")


class Books:
    def __init__(self, venue: Venue) -> None:
        self._venue, self._dialect = venue, venue.dialect
        self._numbered_outside = not venue.catalog.is_fix
        self.orders = Orders(lru_cache(_DECODED_KEPT)(lambda wire: venue.decode(wire, verified=True)))
        self.state = venue.new_state()
        self._of_no_account = venue.market_data_types if type(self.state) is VenueState else ()
        # A subclass that only inherits `snapshot` may have more to remember than that gives.
        self.has_snapshots = "snapshot" in vars(type(self.state)) or type(self.state) is VenueState
        """Whether they can be saved at any moment, and not only as a day ends."""
        self.sent_today = Counter[str]()
        """By message type."""
        self.applied = 0
        """Where the last queued record that has changed the books ends."""
        self.traded_at = self.asked_at = self.answered_at = 0.0
        """When a request or report last flowed, when a request last went out, and when the latest order that the
        venue has answered did."""
        self.since = 0.0
        """When the first calendar was recorded, and so when the books began at the latest."""
        # These four follow the journal, without waiting for the queue.
        self.today = Day(date.min, 0)
        self.day = 0
        """Counts days, as `Orders.day` does."""
        self.closed_session = ""
        """The last SoupTCP session whose day has been ended."""
        self.connection = 0
        """Counts the connections that ended with something unanswered."""
        self.kept_kill_switch = False
        self.last_sent = b""
        self.restored_extent: handover.Extent | None = None
        """How much of the orders came from a checkpoint."""
        self._subject: Record | None = None

    # Saving and restoring.

    def facts(self) -> dict[str, Any]:
        """All but the orders. Without `has_snapshots`, only just after a day has ended."""
        state = self.state.snapshot() if self.has_snapshots else self.state.end_day()
        ours = {name: getattr(self, name) for name in _FACTS}
        return ours | {"venue": state, "today": list(self.today), "sent_today": dict(self.sent_today)}

    def begin(self, source: Replay) -> None:
        """Take up what a replay starts from."""
        if steps := source.steps:
            handover.restore(self.orders, (step.orders for step in steps))
            facts, self.applied = steps[-1].facts, steps[-1].applied
            vars(self).update({name: facts[name] for name in _FACTS}, today=Day(*facts["today"]))
            self.restored_extent = handover.extent(self.orders)
        else:
            # In formats 1 and 2, a file's head had what the one before came to.
            facts, first = source.head, source.journals[0]
            handover.restore_format_1(self.orders, facts)
            self.today, self.applied = Day(first.day, first.began), first.base
            self.closed_session, self.connection = facts.get("closed_session", ""), facts.get("connection", 0)
            self.kept_kill_switch = facts.get("kill_switch", False)
        self.state.restore(facts.get("venue", {}))
        self.sent_today.update(facts.get("sent_today", {}))

    def has_no_use_for(self, record: Record) -> bool:
        return record.kind == records.IN and self._venue.type_of(record.payload) in self._of_no_account

    def act_again(self, record: Record) -> None:
        if record.kind == records.OUT:
            message = typed_part(self.orders.decode(record.payload))
            requests, is_cancel = self._dialect.requests(message), self._dialect.is_cancel(message)
            self.sent(message, requests, record.payload, record.time, is_cancel)
        elif record.kind == records.WRITE_OFF:
            self.write_off(record)
        elif record.kind == records.STATED:
            self.orders.set_position(*from_bytes(record.payload))
        elif record.kind == records.SEEN_TWICE:
            self._note_seen_twice(*from_bytes(record.payload))
        elif record.kind == records.CARRIED:
            handover.restore(self.orders, [record.payload])
            self.day = self.orders.day
        elif record.kind == records.KILL_SWITCH:
            self.kept_kill_switch = bool(record.number)

    def keep_objects_of(self, earlier: "Books") -> None:
        """An Order that the application holds stays live across a restart."""
        if earlier is not self:
            earlier.orders.become(self.orders)
            self.orders = earlier.orders

    # Our own acts.

    def sent(
        self, message: Message, requests: Sequence[Request], wire: bytes, at: float, is_cancel: bool
    ) -> Order | None:
        """Note a message that has gone out. Returns the first order that it makes."""
        first, orders, dialect = None, self.orders, self._dialect
        for request in requests:
            request.wire, request.sent_at, request.connection, request.day = wire, at, self.connection, self.day
            order = orders.sent(request)
            if first is None and request.kind is RequestKind.NEW:
                first = order
        if not requests:
            orders.use_ids((id for _, id in dialect.other_ids(message)), self.day)
            self._sent_mass_cancel(message, at)
        if requests or is_cancel:
            self.asked_at, self.traded_at = at, max(at, self.today.began)
        if not is_cancel:
            self.sent_today[message.MSG_TYPE] += 1
        self.last_sent = wire
        self.state.sent(message, at)
        return first

    def _sent_mass_cancel(self, message: Message, at: float) -> None:
        if scope := self._dialect.mass_cancel_scope(message):
            id, covers = scope
            for order in filter(covers, self.orders.live()):
                share = Request(RequestKind.CANCEL, id, order.id, sent_at=at, is_mass=True)
                share.connection, share.day = self.connection, self.day
                self.orders.sent(share, order)

    @staticmethod
    def write_off_payload(order: Order, reason: str) -> bytes:
        identity = order.belief.identity
        return json.dumps([identity.id, identity.order_id, identity.session, reason]).encode()

    def write_off(self, record: Record) -> list[Update]:
        id, order_id, session, reason = json.loads(record.payload)
        for order in self.orders.by_id.get(id):
            if (order.order_id, order.belief.identity.session) == (order_id, session) and not order.is_done:
                event = OrderEvent(EventKind.WRITTEN_OFF, id, reason=reason, time=record.time)
                return [(order, event)] if self.orders.apply(event, order) else []
        return []

    @staticmethod
    def position_entry(instrument: Hashable, qty: Quantity, seen_twice: dict[str, Quantity]) -> Entry:
        check_key(instrument)
        return records.STATED, 0, to_bytes((instrument, qty, seen_twice))

    @staticmethod
    def seen_twice_entry(order: Order, session: str, qty: Quantity) -> Entry:
        return records.SEEN_TWICE, 0, to_bytes((order.id, order.order_id, session, qty))

    def _note_seen_twice(self, id: str, order_id: str | None, session: str, qty: Quantity) -> None:
        table = self.orders.holdings.seen_twice
        if order := next((each for each in self.orders.by_id.get(id) if each.order_id == order_id), None):
            pair, rise = (session, order.instrument), minus(qty, order.belief.notes.seen_twice)
            table[pair] = (plus if order.buys else minus)(table.get(pair, 0), rise)
            self.orders.revise_notes(order, seen_twice=qty)

    # Queued records.

    def would_be_in_doubt(self) -> bool:
        """Whether the end of this connection could change any order, counting those that are still queued."""
        if not self._venue.resends_missed_messages:
            return True
        return any(r.connection == self.connection for order in self.orders.unanswered() for r in order.pending)

    def journalled(self, record: Record) -> None:
        """What must hold for the next order that is sent, however long the queue is."""
        if record.kind == records.CONNECTION_ENDED:
            self.connection = record.number + 1
        elif record.kind == records.DAY:
            said = json.loads(record.payload)
            self.today = Day(date.fromordinal(record.number), said.get("began", record.time), record.start).under(
                record
            )
            self.day, self.closed_session = self.day + 1, said["session"]
            self.sent_today.clear()
        elif record.kind == records.CALENDAR:
            self.today, self.since = self.today.under(record), self.since or self.today.began or record.time

    def read(self, record: Record, redelivered: bool = False) -> Message | None:
        if record.kind in _NOT_MESSAGES:
            return None
        message = self._venue.decode(record.payload, verified=True)
        redelivered = redelivered or record.kind == records.REPEAT
        if redelivered or self._numbered_outside:
            origin = origin_of(message)._replace(redelivered=redelivered)
            if self._numbered_outside:
                origin = origin._replace(header={34: str(record.number)})
            set_origin(message, record.payload, origin)
        return message

    def apply(self, record: Record, message: Message | None) -> Sequence[Update]:
        kind, self.applied = record.kind, record.end
        subject, self._subject = self._subject, None
        if kind == records.IN and message is not None:
            # Format 2 could leave a subject whose Reject was torn off.
            is_reject = subject is not None and subject.number == record.number
            return self._received(record, message, subject if is_reject else None)
        if kind == records.LOOKED_UP and message is not None:
            return self._received(record, message, None)
        if kind == records.DAY:
            return self._end_day(record)
        if kind == records.CONNECTION_ENDED:
            return self.orders.connection_ended(record.number, not self._venue.resends_missed_messages)
        if kind in (records.RUN, records.GAP_LOST):
            return self.orders.answers_lost(record.time)
        if kind == records.SUBJECT:
            self._subject = record
        elif message is not None and kind == records.IN_DOUBT:
            return [update for named in self._requests_in(message) for update in self.orders.doubt(*named)]
        elif message is not None and kind in _WHY_NOT_SENT:
            return self._fail(message, EventKind.NOT_SENT, _WHY_NOT_SENT[kind], None)
        return ()

    def _received(self, record: Record, message: Message, subject: Record | None) -> list[Update]:
        typed, orders, updates = typed_part(message), self.orders, []
        if subject:
            kind, reason = self._dialect.kind_of_refusal(typed), self._dialect.refusal(typed)
            updates = self._fail(orders.decode(subject.payload), kind, reason, message)
        else:
            for event in self._dialect.events(typed, orders):
                event.time = record.time
                if record.kind == records.LOOKED_UP:
                    # The session may have brought later news meanwhile.
                    event.is_looked_up = event.may_be_repeat = True
                    event.exec_id = event.exec_id or (None if event.kind is EventKind.FILL else f"@{record.start}")
                if event.last_qty and event.venue_time is None:
                    event.venue_time = self._dialect.time_of(event)
                if order := orders.apply(event):
                    updates.append((order, event))
                    if order.entered_at > self.answered_at and not order.adopted:
                        self.answered_at = order.entered_at
        if updates:
            # The clock may have been set back since the day began.
            began = self.today.began if record.start > self.today.place else 0
            self.traded_at = max(self.traded_at, record.time, began)
        self.state.received(typed, orders)
        return updates

    def _requests_in(self, ours: Message) -> list[tuple[Request, Order | None]]:
        """A mass cancel has a share in each order that it covers."""
        if scope := self._dialect.mass_cancel_scope(ours := typed_part(ours)):
            return [(each, order) for order in self.orders.live() for each in order.pending if each.id == scope[0]]
        return [(request, None) for request in self._dialect.requests(ours)]

    def _fail(self, ours: Message, kind: EventKind, reason: str, answer: Message | None) -> list[Update]:
        updates = []
        for request, order in self._requests_in(ours):
            event = OrderEvent(kind, request.id, request.target, message=answer, reason=reason, request_only=True)
            if changed := self.orders.apply(event, order):
                updates.append((changed, event))
        return updates

    def _end_day(self, record: Record) -> list[Update]:
        said, today = json.loads(record.payload), date.fromordinal(record.number)
        self.state.end_day()
        # A day that nobody has stated may be hours ahead of the venue's.
        today = today if said["stated"] else today - timedelta(1)
        return self.orders.end_day(today, record.time, said["stated"], said.get("began", math.inf))
