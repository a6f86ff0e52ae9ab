"""One subscription's book: a snapshot builds it, and each increment's entries change it."""

from collections.abc import Hashable, Sequence
from datetime import UTC, datetime
from typing import Any

from ..orders.fix.tags import Facts, facts, read
from .book import OrderBook, Pen, Trade
from .dialect import BID, EMPTY_BOOK, OFFER, FixBooks
from .side import Level, Misfit, Side

_SNAPSHOT_ENTRY = Facts(269, 270, 271, 278, counts=(1023, 290))
_MAKER = Facts(269, 282)
_OTHER_IDS_KEPT = 10_000
BOOK_TAGS = frozenset({55, 48, 83, 200, 202, 207, 262, 268, 269, 270, 271, 278, 279, 280, 282, 290, 893, 1023, None})
"""A message with a fault in one of these, or in no field, is of no use to a book."""
_AGGRESSORS = {"1": "buy", "2": "sell"}
Entry = tuple[Any, ...]
"""The tags of `entry_facts`."""


def entry_facts(dialect: FixBooks) -> Facts:
    return Facts(
        55, 48, 278, 280, 279, 269, 270, 271, 200, 202, 282, counts=(1023, 290, *dialect.update_id_tags), in_extra=False
    )


def trade_in(entry: Any, instrument: Hashable) -> Trade | None:
    price, size, time, trade_id, id, aggressor = facts(entry, 270, 271, 60, 1003, 278, 2446)
    day, clock = read(entry, 272, 273)
    if time is None and hasattr(day, "year") and hasattr(clock, "hour"):
        time = datetime.combine(day, clock, UTC)
    return None if price is None else Trade(instrument, price, size, time, _AGGRESSORS.get(aggressor), trade_id or id)


class Keeper:
    def __init__(self, book: OrderBook, dialect: FixBooks, depth: int) -> None:
        self.pen, self._dialect = Pen(book), dialect
        self.depth = depth
        """What the venue is asked for."""
        self._is_trimmed = self._has_caught_up = False
        self._is_by_maker = True
        """Each market maker has one quote on a side, so its name serves as the entry's id."""
        self._other_ids: dict[str, None] = {}
        """Of the latest trades and statistics, which a later entry may name by nothing else."""
        self.sides: tuple[Side, Side] | None = None
        self._last_id = Facts(counts=dialect.update_id_tags[1:])
        self._fragments: list[Any] = []
        self._update_id: Any = None

    def lose(self) -> None:
        self.sides, self._fragments, self._update_id = None, [], None
        self.pen.is_cut_off = False
        self.pen.show(None)

    def cut_off(self) -> None:
        """Any thread may call this."""
        self.pen.is_cut_off = True
        self.pen.show(None)

    def has(self, id: str) -> bool:
        return self.sides is not None and (self.sides[0].knows(id) or self.sides[1].knows(id) or id in self._other_ids)

    def take_snapshot(self, snapshot: Any) -> bool:
        """False while more of it is to come."""
        entries, is_last = facts(snapshot, 268, 893)
        self._fragments += entries if type(entries) is tuple else ()
        if is_last == "N":
            return False
        entries, self._fragments = self._fragments, []
        ids = (self._last_id[type(each)](each)[0] for each in (snapshot, *entries))
        self._update_id = max((id for id in ids if id is not None), default=None)
        told = [_SNAPSHOT_ENTRY[type(each)](each) for each in entries]
        makers = [pair for each in entries if (pair := _MAKER[type(each)](each))[0] in (BID, OFFER)]
        self._is_by_maker = len(set(makers)) == len(makers) and all(maker for _, maker in makers)
        if self._is_by_maker:
            told = [
                (*each[:3], each[3] or facts(entry, 282)[0], *each[4:])
                for each, entry in zip(told, entries, strict=True)
            ]
        self.begin(told)
        return True

    def begin(self, entries: Sequence[Entry]) -> None:
        sides = Side(True, self._dialect.is_lenient), Side(False, self._dialect.is_lenient)
        self._other_ids = dict.fromkeys(each[3] for each in entries if each[3] and each[0] not in (BID, OFFER))
        # An entry with no price is a market order, or with no size either, a venue's way to show an empty side.
        entries = [each for each in entries if each[0] in (BID, OFFER) and (each[1] is not None or each[2])]
        has_ids = all(each[3] is not None for each in entries)
        for kind, side in zip((BID, OFFER), sides, strict=True):
            own: list[Entry] = [
                (kind, side.at_market if e[1] is None else e[1], *e[2:]) for e in entries if e[0] == kind
            ]
            side.sums_ids = has_ids
            for _, price, size, id, *_ in own:
                if size is None or size < 0:
                    raise Misfit(f"the snapshot has no size for the price {price}")
                side.add(price, size)
                if id is not None:
                    side.by_id[id] = Level(price, size)
            if own and all(each[4] or each[5] for each in own):
                side.rows = [Level(*each[1:3]) for each in sorted(own, key=lambda each: (each[4] or 0, each[5] or 0))]
            if not self._dialect.depth_limits_updates and len(side.at_price) >= self.depth > 1:
                side.horizon = side.levels(0)[-1].price
        # A venue that sends more than it was asked for will not send those levels again.
        is_as_asked = all(len(side.at_price) <= self.depth for side in sides)
        self._is_trimmed = bool(self.depth) and self._dialect.depth_limits_updates and is_as_asked
        self.sides, self._has_caught_up = sides, False
        self.pen.show(sides)

    def take_increment(self, entries: Sequence[Entry]) -> bool:
        """Whether the book has changed. After Misfit it must be lost, before the pen's lock is let go."""
        assert self.sides is not None
        bids, offers = self.sides
        is_best_only, has_changed, has_places, is_old, covered = self.depth == 1, False, False, False, None
        for _, _, id, former, action, kind, price, size, _, _, maker, level, place, first, last in entries:
            if last is not None and last != covered:
                covered, is_old = last, self._is_old(first, last)
            if is_old:
                continue
            side = bids if kind == BID else offers if kind == OFFER else self._side_of(kind, former or id)
            if side is None:
                if id is not None and kind is not None:
                    self._note_other(id)
                if kind == EMPTY_BOOK:
                    has_changed = True
                    bids.clear()
                    offers.clear()
                continue
            has_changed = True
            if maker is not None and id is None and self._is_by_maker and not (level or place):
                id = maker
            if id is None and level is None and place is None and not is_best_only:
                side.by_price(action, price, size)
            elif id is not None and not (level and is_best_only):
                has_places = has_places or bool(level)
                side.by_entry_id(action, id, former or id, price, size)
            elif level is not None or place is not None:
                side.by_position(action, level, place, (price, size))
            else:
                side.as_best_quote(action, price, size)
        if has_changed:
            self._finish(has_places)
        return has_changed

    def _is_old(self, first: Any, last: Any) -> bool:
        had = self._update_id
        if had is not None and last < had and self._has_caught_up:
            raise Misfit(f"its update ids have gone back from {had} to {last}")
        if had is not None and last <= had:
            return first is not None or last < had
        if had is not None and first is not None and first > had + 1:
            raise Misfit(f"the updates from {had + 1} to {first - 1} are missing")
        self._update_id, self._has_caught_up = last, True
        return False

    def _note_other(self, id: str) -> None:
        if len(self._other_ids) >= 2 * _OTHER_IDS_KEPT:
            self._other_ids = dict.fromkeys(list(self._other_ids)[_OTHER_IDS_KEPT:])
        self._other_ids[id] = None

    def _side_of(self, kind: str | None, id: str | None) -> Side | None:
        """A change or a delete may give nothing but an id."""
        if kind is not None:
            return None
        side = next((each for each in self.sides or () if id is not None and each.knows(id)), None)
        if side is None and not (self._dialect.is_lenient or id in self._other_ids):
            raise Misfit(f"an update names the entry {id}, which is not in it" if id else "an update has no side")
        return side

    def _finish(self, has_places: bool) -> None:
        assert self.sides is not None
        for side in self.sides:
            side.check_rows()
            # An entry with an id gets a delete of its own, unless its price level is given too.
            if self._is_trimmed and (has_places or not side.by_id):
                side.keep_only(self.depth)
            if side.horizon is not None and not side.at_price:
                self.depth = min(4 * self.depth, self._dialect.depth(0) or 4 * self.depth)
                raise Misfit("the market has moved past the levels of its snapshot")
        self.pen.show(self.sides)
