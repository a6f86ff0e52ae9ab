"""What arrives, on its way into the journal, and the sequence numbers that go with it."""

import json
from collections.abc import Callable

from ..adapter.fix_venue import REJECTS
from ..adapter.venue import Venue
from ..journal import records
from ..journal.numbers import Position
from ..journal.store import Store
from ..rules.violation import typed_part
from ..settings.settings import Settings
from ..transport.errors import Cause, MarketDataGap, Reason, WireError
from ..transport.owner import Received
from .callbacks.market_data import MarketDataQueue
from .repeats import Repeats

_USER_REQUEST = "BE"


class Receiver:
    """Called by the link. It leaves the books alone, and so needs no lock but the journal's."""

    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        store: Store,
        market_data: MarketDataQueue,
        report: Callable[[BaseException], None],
        reconnect: Callable[[Reason], None],
    ) -> None:
        self._venue, self._store, self._market_data = venue, store, market_data
        self._report, self._reconnect = report, reconnect
        self._unjournalled = () if settings.journal_market_data else venue.market_data_types
        self._notices = () if settings.reconnect_interval is None else venue.reconnect_notice_types
        self._special = {*venue.market_data_types, *self._notices, *REJECTS, _USER_REQUEST}
        self._repeats = Repeats(store, venue.catalog.is_fix, report)
        self.has_market_data = False
        """Whether this connection has carried any, or a request for it."""

    def received(self, news: Received) -> None:
        first, raws, types, subject = news
        is_plain = types is not None and self._special.isdisjoint(types) and first >= self._store.numbers.repeats_below
        if is_plain and self._venue.without_credentials(whole := b"".join(raws)) is whole:
            self._store.append_incoming(first, raws)
        else:
            for seq, raw in enumerate(raws, first):
                self._take(seq, raw, subject)

    def _take(self, seq: int, raw: bytes, subject: bytes | None = None) -> None:
        venue, store, msg_type = self._venue, self._store, self._venue.type_of(raw)
        self.has_market_data = self.has_market_data or msg_type in venue.market_data_types
        # What came ahead of a gap is in the journal already, and only a record can say that it has had its turn.
        if msg_type in self._unjournalled and seq not in store.numbers.early:
            store.pass_over(seq)
            self._market_data.put(raw)
            return
        kept = venue.without_credentials(raw)
        if self._repeats.is_repeat(seq, kept):
            store.append(records.REPEAT, seq, kept, raw)
            return
        if subject is None and (ours := venue.rejected_number(raw)):
            subject = next((each.payload for each in store.records_at(store.sent_between(ours, ours + 1).places)), None)
        lead = [(records.SUBJECT, seq, venue.without_credentials(subject))] if subject else []
        store.append_together([*lead, (records.IN, seq, kept)], raw)
        if msg_type in self._notices and venue.asks_to_reconnect(typed_part(venue.decode(raw, verified=True))):
            self._reconnect(Reason(Cause.MAINTENANCE, "the venue asked for a new connection"))

    def came_early(self, seq: int, raw: bytes) -> None:
        self.has_market_data = self.has_market_data or self._venue.type_of(raw) in self._venue.market_data_types
        if seq not in self._store.numbers.early:
            self._store.append(records.EARLY, seq, self._venue.without_credentials(raw))

    def moved(self, position: Position, has_skipped: bool = False) -> None:
        numbers = self._store.numbers
        before, early = numbers.position.next_in, numbers.early
        if has_skipped and self.has_market_data:
            self._report(MarketDataGap(None))
        if early and position.next_in == before + 1:
            self._take_held([before] if before in early else [])
        elif early:
            self._take_held([seq for seq in early if seq < position.next_in or position.next_in < before])
        if position != numbers.position:
            self._store.append(records.POSITION, position.next_in, position.session.encode("latin-1"))

    def _take_held(self, seqs: list[int]) -> None:
        """For messages that came ahead of a gap, and whose turn will now never come."""
        early = self._store.numbers.early
        for record in self._store.records_at([early[seq] for seq in sorted(seqs)]) if seqs else ():
            self._take(record.number, record.payload)

    def restarted(self, decided_by: str) -> None:
        numbers = self._store.numbers
        if early := list(numbers.early):
            # It also keeps the held messages from passing for today's traffic, should the RUN record fail to follow.
            self._store.append(records.GAP_LOST, 0, decided_by.encode())
            text = f"the numbers started again with a gap open from {numbers.position.next_in} up to {max(early)}"
            self._report(WireError(f"{text}; what did arrive follows, and the rest cannot be asked for"))
            self._take_held(early)
        self._store.save_position()
        self._store.append(records.RUN, 1, json.dumps({"by": decided_by}).encode())

    def set_by_hand(self, next_in: int | None, next_out: int | None) -> None:
        self._store.save_position()
        self._store.give_up_gap(next_in)
        self._take_held([seq for seq in self._store.numbers.early if next_in and seq < next_in])
        self._store.set_by_hand(next_in, next_out)

    def set_next_out(self, number: int, is_logon: bool) -> None:
        # Market data moves the position in memory only. It is saved with our heartbeats, and at the end.
        self._store.save_position()
        if number != self._store.numbers.next_out:
            self._store.append(records.NEXT_OUT, number, records.FOR_A_LOGON * is_logon)

    def connection_ended(self) -> None:
        self.has_market_data = False
        self._store.save_position()
