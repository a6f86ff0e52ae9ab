"""Which of our messages may go out late or again. Cancels always may; anything else only while it is fresh."""

import math
from collections.abc import Callable, Iterable, Iterator

from ...adapter.venue import Venue
from ...clock import Clock
from ...journal import records
from ...journal.records import Record
from ...journal.store import Store
from ...orders import Order, RequestKind
from ...orders.risk.halt import Halt
from ...settings.settings import Settings
from ...transport.errors import WireError
from ...transport.link import log
from ...wire.message import Message
from ..bookkeeping.books import Books


class Resending:
    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        books: Books,
        halt: Halt,
        store: Store,
        clock: Clock,
        report: Callable[[BaseException], None],
    ) -> None:
        self._venue, self._max_age, self._books = venue, settings.resend_max_age, books
        self._halt, self._store, self._clock, self._report = halt, store, clock, report
        self._kept: dict[bytes, None] = {}
        """Messages that never left a connection that was lost, and may yet go on the next."""
        self._ahead = clock.now() - clock.monotonic()
        self._answered_to = 0
        """Where the resends on this connection have ended."""

    def read_clock(self) -> float:
        """The time, as if the clock had never been set back."""
        ticks = self._clock.monotonic()
        self._ahead = max(self._ahead, self._clock.now() - ticks)
        return ticks + self._ahead

    def _is_fresh(self, sent_at: float) -> bool:
        # A message from the future was sent before the clock was set back, by who knows how much.
        allowed = self._max_age and not self._halt.is_on
        return bool(allowed) and -0.001 <= self.read_clock() - sent_at <= self._max_age

    def logging_on(self) -> None:
        self._answered_to = 0

    def to_resend(self, first: int, end: int) -> Iterator[tuple[int, bytes | None]]:
        """The venue's request proves that it lacks `first`, and so all that followed it on a connection that has ended.

        What it got ahead of the gap may wait in its queue, and is worked off as soon as the gap is filled.
        """
        sent = self._store.sent_between(first, end)
        if not sent.is_whole:
            text = f"the venue asked for messages from number {first} on, but a journal that held some is gone"
            self._report(WireError(f"{text}; those are gap-filled"))
        # A request for what we have just resent has crossed our answer, and says nothing of what the venue has now.
        lacks_to = first if first < self._answered_to else sent.logons[0] if sent.logons else math.inf
        self._answered_to = max(self._answered_to, end)
        for record in self._store.records_at(sent.places):
            frame = record.payload
            never_left = self._kept.pop(frame, False) is None
            # The journal has stars where such a message had its password.
            is_whole = self._venue.without_credentials(frame) is frame
            if is_whole and (self._is_fresh(record.time) or self._venue.dialect.is_cancel(self._decode(frame))):
                lacks_to = lacks_to if sent.logons else first
                yield record.number, frame
            else:
                self._gap_filled(record, is_proven_missed=never_left or record.number < lacks_to)
                yield record.number, None

    def _gap_filled(self, record: Record, is_proven_missed: bool) -> None:
        log.warning("message %d was asked for again, and is too old to go again (resend_max_age)", record.number)
        self._store.append_about(records.NOT_RESENT if is_proven_missed else records.IN_DOUBT, record)

    def unanswered(self) -> list[bytes]:
        """Called under the books lock."""
        requests = [r for order in self._books.orders.live() for r in order.pending if r.day == self._books.day]
        wanted = (r for r in requests if r.wire and (r.kind is RequestKind.CANCEL or self._is_fresh(r.sent_at)))
        # The books lag behind the journal, which may say already that an order will never be sent.
        given_up = {each.payload for each in self._store.records(self._books.applied) if each.kind in records.GIVEN_UP}
        # The venue's denial of an earlier cancel would pass for proof that it never got the order.
        given_up |= {order.wire for order in self._books.orders.live() if _was_to_be_cancelled(order)}
        wanted = (r for r in wanted if r.kind is RequestKind.CANCEL or r.wire not in given_up)
        wires = [request.wire for request in sorted(wanted, key=lambda request: request.sent_at)]
        for wire in wires:
            self._kept.pop(wire, None)
        self.give_up()
        return wires

    def never_left(self, wires: Iterable[bytes], final: bool) -> None:
        for wire in map(self._venue.without_credentials, wires):
            message = self._decode(wire)
            if final or not (self._max_age or self._venue.dialect.is_cancel(message)):
                self._store.append(records.NEVER_SENT, message.header.msg_seq_num or 0, wire)
            else:
                self._kept[wire] = None

    def give_up(self) -> None:
        """What was kept for the next connection cannot go any more."""
        kept, self._kept = list(self._kept), {}
        self.never_left(kept, final=True)

    def _decode(self, wire: bytes) -> Message:
        return self._venue.decode(wire, verified=True)


def _was_to_be_cancelled(order: Order) -> bool:
    return order.reject_reason is not None or any(request.kind is RequestKind.CANCEL for request in order.pending)
