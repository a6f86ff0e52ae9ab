"""What a client knows, and how each journal record changes it. A restart replays the very same steps.

Records are of two sorts. What we do, such as sending an order, changes the books at once. What we are told is queued,
and changes them only when the application gets it, so that an order is never ahead of its callbacks. We may thus send
a cancel while a fill waits in the queue: the journal has the fill first, but the books had the cancel first. An
OVERTAKES record before the cancel says how far the queue had got, and the replay holds the fill back until then.
"""

import json
import logging
from collections import Counter, deque
from collections.abc import Sequence
from datetime import date, timedelta
from typing import Any

from ..adapter.venue import Venue
from ..adapter.venue_state import VenueState
from ..journal import records
from ..journal.records import QUEUED, Record
from ..journal.store import Store
from ..orders import EventKind, Order, OrderEvent, Orders, Request, RequestKind
from ..orders.storage import handover
from ..orders.tracker import Update
from ..rules.violation import typed_part
from ..wire.message import Message, origin_of, set_origin

log = logging.getLogger("fixsdk")
_NOT_MESSAGES = (records.DAY, records.CONNECTION_ENDED)
_WHY_NOT_SENT = {
    records.NOT_RESENT: "the venue missed it, and it was not sent again",
    records.NEVER_SENT: "it never left",
}


class Books:
    def __init__(self, venue: Venue) -> None:
        self._venue, self._dialect = venue, venue.dialect
        self._numbered_outside = not venue.catalog.is_fix
        self.orders = Orders(lambda wire: venue.decode(wire, verified=True))
        self.state = venue.new_state()
        self._of_no_account = venue.market_data_types if type(self.state) is VenueState else ()
        self.sent_today = Counter[str]()
        """By message type."""
        self.applied = 0
        """Where the last queued record that has taken effect ends."""
        # These four follow the journal, without waiting for the queue.
        self.today = date.min
        self.day = 0
        """Counts days, as `Orders.day` does."""
        self.closed_session = ""
        """The last SoupTCP session whose day has been ended."""
        self.connection = 0
        """Counts the connections that ended with something unanswered."""
        self.kept_kill_switch = False
        self.restored_extent: handover.Extent | None = None
        """How much of the orders came from a checkpoint."""
        self._subject: bytes | None = None

    def replay(self, store: Store) -> tuple[int, int] | None:
        """Rebuild from the journal. Returns the stretch of it that the application has not had."""
        if steps := store.steps:
            handover.restore(self.orders, (step.orders for step in steps))
            self._restore(steps[-1].facts, date.fromisoformat(steps[-1].facts["today"]))
            self.applied, self.restored_extent = steps[-1].facts["queued_to"], handover.extent(self.orders)
        else:
            handover.restore_format_1(self.orders, store.head)
            self._restore(store.head, store.day)
        start = end = None
        overtakers, waiting = deque(store.overtakers), deque[Record]()
        for record in store.records(steps[-1].size if steps else None):
            while overtakers and overtakers[0].start < record.start:
                overtakers.popleft()
            if record.kind in QUEUED:
                self.journalled(record)
                if record.end > store.delivered:
                    start, end = start or record.start, record.end
                else:
                    waiting.append(record)
            while waiting and not (overtakers and overtakers[0].applied < waiting[0].end):
                self._apply_again(waiting.popleft())
            self._act_again(record, store)
        for record in waiting:
            self._apply_again(record)
        return (start, end) if start and end else None

    def _apply_again(self, record: Record) -> None:
        if record.kind == records.IN and self._venue.type_of(record.payload) in self._of_no_account:
            self.applied = record.end
            return
        try:
            self.apply(record, self.read(record))
        except Exception:
            # `on_error` had this the first time, and it must not keep the folder from opening.
            log.exception("the message at byte %d of the journal cannot be booked", record.start)

    def _act_again(self, record: Record, store: Store) -> None:
        if record.kind == records.OUT and not store.is_void(record):
            message = typed_part(self.orders.decode(record.payload))
            requests, is_cancel = self._dialect.requests(message), self._dialect.is_cancel(message)
            self.sent(message, requests, record.payload, record.time, is_cancel)
        elif record.kind == records.WRITE_OFF:
            self.write_off(record)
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

    def _restore(self, head: dict[str, Any], day: date) -> None:
        self.state.restore(head.get("venue", {}))
        self.sent_today.update(head.get("sent_today", {}))
        self.today, self.day = day, self.orders.day
        self.closed_session, self.kept_kill_switch = head.get("closed_session", ""), head.get("kill_switch", False)
        self.connection = head.get("connection", 0)

    def summary(self, venue_state: dict[str, Any]) -> dict[str, Any]:
        """All but the orders, for the head of a new journal or for a checkpoint. Nothing may be queued."""
        return {
            "venue": venue_state,
            "today": str(self.today),
            "sent_today": dict(self.sent_today),
            "closed_session": self.closed_session,
            "kill_switch": self.kept_kill_switch,
            "connection": self.connection,
        }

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
        if not is_cancel:
            self.sent_today[message.MSG_TYPE] += 1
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
            self.today, self.day = date.fromordinal(record.number), self.day + 1
            self.closed_session = json.loads(record.payload)["session"]
            self.sent_today.clear()

    def read(self, record: Record, redelivered: bool = False) -> Message | None:
        if record.kind in _NOT_MESSAGES:
            return None
        message = self._venue.decode(record.payload, verified=True)
        if redelivered or self._numbered_outside:
            origin = origin_of(message)._replace(redelivered=redelivered)
            if self._numbered_outside:
                origin = origin._replace(header={34: str(record.number)})
            set_origin(message, record.payload, origin)
        return message

    def apply(self, record: Record, message: Message | None) -> Sequence[Update]:
        self.applied = record.end
        if message is None:
            if record.kind == records.DAY:
                return self._end_day(record)
            return self.orders.connection_ended(record.number, not self._venue.resends_missed_messages)
        if record.kind == records.SUBJECT:
            self._subject = record.payload
            return ()
        if record.kind in _WHY_NOT_SENT:
            return self._fail(message, EventKind.NOT_SENT, _WHY_NOT_SENT[record.kind], None)
        typed, updates = typed_part(message), []
        if self._subject:
            subject, self._subject = self.orders.decode(self._subject), None
            updates = self._fail(subject, self._dialect.kind_of_refusal(typed), self._dialect.refusal(typed), message)
        else:
            for event in self._dialect.events(typed, self.orders):
                event.time = record.time
                if order := self.orders.apply(event):
                    updates.append((order, event))
        self.state.received(typed, self.orders)
        return updates

    def _fail(self, ours: Message, kind: EventKind, reason: str, answer: Message | None) -> list[Update]:
        ours, orders = typed_part(ours), self.orders
        named: list[tuple[Request, Order | None]] = [(request, None) for request in self._dialect.requests(ours)]
        if scope := self._dialect.mass_cancel_scope(ours):
            named = [(request, order) for order in orders.live() for request in order.pending if request.id == scope[0]]
        updates = []
        for request, order in named:
            event = OrderEvent(kind, request.id, request.target, message=answer, reason=reason, request_only=True)
            if changed := orders.apply(event, order):
                updates.append((changed, event))
        return updates

    def _end_day(self, record: Record) -> list[Update]:
        is_stated, today = json.loads(record.payload)["stated"], date.fromordinal(record.number)
        self.state.end_day()
        # A day that nobody has stated may be hours ahead of the venue's.
        return self.orders.end_day(today if is_stated else today - timedelta(1), record.time, is_stated)
