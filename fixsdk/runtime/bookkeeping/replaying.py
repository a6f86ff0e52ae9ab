"""The journal -> the books, by the very steps that the live client took.

Records are of two sorts. What we do, such as sending an order, changes the books at once. What we are told is queued,
and changes them only when the application gets it, so that an order is never ahead of its callbacks. We may thus send
a cancel while a fill waits in the queue: the journal has the fill first, but the books had the cancel first. An
OVERTAKES record before the cancel says how far the queue had got, and the replay holds the fill back until then.
"""

import logging
from collections import deque
from collections.abc import Iterable, Sequence

from attrs import define

from ...journal import records
from ...journal.records import QUEUED, Record
from ...journal.replay import Replay
from ...orders import Orders
from ...orders.tracker import Update
from ...wire.message import Message
from .books import Books

log = logging.getLogger("fixsdk")


@define
class Owed:
    """The stretch of the journal that the application has yet to be told of, as far as the file `delivered` knows."""

    start: int
    end: int
    booked: dict[int, Sequence[Update]]
    """What each record did, by its place, if the journal proves that it had changed the books already."""
    seen_to: int
    """The application may have had any message that starts before this place."""

    def may_have_been_seen(self, record: Record) -> bool:
        return record.start < self.seen_to

    def updates_of(self, record: Record, message: Message | None, orders: Orders) -> list[Update] | None:
        """None if the books have yet to have the record."""
        if (updates := self.booked.pop(record.start, None)) is None:
            return None
        for _, event in updates:
            event.message = message if record.kind == records.IN else None
        # The application may hold an Order from before the restart, which now stands for this one.
        return [(orders.archive.get(order.serial) or order, event) for order, event in updates]


def replay(
    books: Books, source: Replay, delivered: int, seen_to: int = 0, wanted: Iterable[Record] | None = None
) -> Owed | None:
    """`delivered` decides only what is owed; the journal alone decides the books. `wanted` cuts its records short."""
    books.begin(source)
    counted_to, booked_to = source.steps[-1].place if source.steps else 0, max(delivered, source.booked_to)
    overtakers, voided, waiting = deque(source.overtakers), source.voided, deque[Record]()
    owed, first_owed = Owed(0, 0, {}, seen_to), 0

    def apply(record: Record) -> None:
        updates = _apply(books, record)
        if record.end > delivered:
            owed.booked[record.start] = updates
            # A long backlog would otherwise hold every one of its messages in memory.
            for _, event in updates:
                event.message = None

    for record in source.records() if wanted is None else wanted:
        while overtakers and overtakers[0].start < record.start:
            overtakers.popleft()
        if record.kind in QUEUED:
            if record.end > delivered:
                owed.start, owed.end = owed.start or record.start, record.end
                first_owed = first_owed or (record.kind != records.SUBJECT and record.end)
            if record.end <= booked_to:
                waiting.append(record)
        # Before a summary, only the records that were still queued are news.
        if record.start >= counted_to:
            books.journalled(record)
            while waiting and not (overtakers and overtakers[0].applied < waiting[0].end):
                apply(waiting.popleft())
            if record.start not in voided:
                books.act_again(record)
    for record in waiting:
        apply(record)
    # A crash interrupts one callback. If the books had got further than that, `delivered` is stale.
    is_stale = any(place >= first_owed for place in owed.booked)
    owed.seen_to = owed.end if is_stale else max(seen_to, first_owed)
    return owed if owed.start else None


def _apply(books: Books, record: Record) -> Sequence[Update]:
    try:
        return books.apply(record, None if books.has_no_use_for(record) else books.read(record))
    except Exception:
        # `on_error` had this the first time, and it must not keep the folder from opening.
        log.exception("the message at byte %d of the journal cannot be booked", records.offset_of(record.start))
        return ()
