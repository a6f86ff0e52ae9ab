"""The simulator's market data: its book and its trades, as each subscription asks for them."""

from collections.abc import Callable, Hashable, Sequence
from decimal import Decimal
from typing import Any, ClassVar

from attrs import Factory, define

from ..market.dialect import BID, OFFER, TRADE
from ..market.side import CHANGE, DELETE, NEW
from ..orders.fix.tags import facts, read
from ..wire.compiled.encoder import CountedEmpty
from ..wire.layout import layout_of
from ..wire.message import Message
from .dialects.filling import filled
from .exchange import Exchange
from .participant import BookOrder, Execution, Participant

Levels = dict[tuple[str, Decimal], Decimal]
Tags = dict[int, Any]
_SNAPSHOT_ONLY, _UNSUBSCRIBE = "02"
_NAMING_TAGS = (55, 65, 48, 22, 167, 200, 205, 541, 201, 202, 206, 207)
_POSITION_TAGS = (290, 1023)


@define
class Stream:
    """One instrument of one subscription."""

    who: Participant
    """Whose it is."""
    id: str
    """Its MDReqID."""
    instrument: Hashable
    """Its key in the simulator's book."""
    naming: Tags
    """The tags with which the request named it."""
    depth: int
    """0 for the whole book."""
    entry_types: set[str]
    """The values of MDEntryType that it asked for."""
    is_incremental: bool
    """False if each change is sent as a snapshot."""
    shown: Levels = Factory(dict)
    """The sizes that it was last sent, by entry type and price."""
    update_id: int = 0
    """Counts its increments."""


class Feed:
    """Answers MarketDataRequests in standard FIX. A venue overrides the places where it differs."""

    NO_SUCH_SUBSCRIPTION: ClassVar[Tags] = {}
    """The tags of the reject for a request to end one that is not there, if the venue sends any."""

    def __init__(self, exchange: Exchange, make: Callable[..., Sequence[Message]]) -> None:
        self._exchange, self._make = exchange, make
        self.streams: list[Stream] = []
        """Those that stand."""

    def request(self, who: Participant, request: Any) -> None:
        """Subscribe or unsubscribe."""
        id, action, depth, update_type, types, holders = facts(request, 262, 263, 264, 265, 267, 146)
        own = [stream for stream in self.streams if stream.who is who]
        if action == _UNSUBSCRIBE:
            self.streams = [stream for stream in self.streams if not (stream.who is who and stream.id == id)]
            if all(stream.id != id for stream in own) and self.NO_SUCH_SUBSCRIPTION:
                self._exchange.send(who, self._make("Y", {262: id} | self.NO_SUCH_SUBSCRIPTION))
            return
        kinds = {facts(each, 269)[0] for each in types} if types else {BID, OFFER}
        increments = self._entry_class("X")
        needs_places = increments and any(self._requires(increments, tag) for tag in _POSITION_TAGS)
        is_incremental = bool(increments) and update_type != "0" and not needs_places
        new = [
            Stream(who, id, self._instrument(each), _naming(each), int(depth or 0), kinds, is_incremental)
            for each in holders or (request,)
        ]
        if refusal := self.refusal(new, own):
            return self._exchange.send(
                who, self._make("Y", {262: id} | refusal) or self._make("j", {379: id} | refusal)
            )
        self.streams += new if action != _SNAPSHOT_ONLY else ()
        for stream in new if kinds & {BID, OFFER} else ():
            self._send_snapshot(stream)

    def _instrument(self, holder: Any) -> Hashable:
        dialect: Any = self._exchange.venue.dialect
        instrument: Hashable = dialect.instrument(holder)
        return instrument

    def refusal(self, new: Sequence[Stream], own: Sequence[Stream]) -> Tags:
        """The tags of a MarketDataRequestReject, if the session cannot have these streams besides its own."""
        return {281: "1", 58: "this id is in use"} if any(each.id == new[0].id for each in own) else {}

    def watched_depth(self, stream: Stream) -> int:
        """For how many levels the stream gets increments; 0 for all."""
        return stream.depth

    def entry_tags(self, stream: Stream, place: int) -> Tags:
        """Further tags for the entry of an increment at this place."""
        return {}

    def _entry_class(self, msg_type: str) -> Any:
        cls = self._exchange.venue.catalog.get(msg_type)
        return getattr(layout_of(cls).by_tag.get(268), "entry", None) if cls else None

    @staticmethod
    def _requires(cls: Any, tag: int) -> bool:
        return bool(getattr(layout_of(cls).by_tag.get(tag), "required", False))

    def _levels(self, stream: Stream, depth: int) -> Levels:
        sides = ((kind, self._exchange.book.levels(stream.instrument, kind == BID)) for kind in (BID, OFFER))
        wanted = ((kind, list(levels.items())[: depth or None]) for kind, levels in sides if kind in stream.entry_types)
        return {(kind, price): Decimal(qty) for kind, levels in wanted for price, qty in levels}

    def _send(self, msg_type: str, stream: Stream, entries: Sequence[Tags], more: Tags) -> None:
        cls, now = self._entry_class(msg_type), self._exchange.now()
        # A level gets an id only where it must have one.
        has_ids = any(each and self._requires(each, 278) for each in map(self._entry_class, "WX"))
        named = ({278: f"{each[269]}{int(each[270] * 10**8)}"} if has_ids else {} for each in entries)
        built = tuple(filled(cls, id | tags, now) for id, tags in zip(named, entries, strict=True))
        # A snapshot of an empty book says so.
        tags = {262: stream.id, **stream.naming, 268: built or CountedEmpty(), **more}
        self._exchange.send(stream.who, self._make(msg_type, tags))

    def _send_snapshot(self, stream: Stream) -> None:
        stream.shown, entries, cls = self._levels(stream, self.watched_depth(stream)), [], self._entry_class("W")
        places = dict.fromkeys((BID, OFFER), 0)
        for (kind, price), size in self._levels(stream, stream.depth).items():
            places[kind] += 1
            place = {tag: places[kind] for tag in _POSITION_TAGS if self._requires(cls, tag)}
            entries.append({269: kind, 270: price, 271: size} | place)
        self._send("W", stream, entries, self.snapshot_tags(stream))

    def snapshot_tags(self, stream: Stream) -> Tags:
        """Further tags for a snapshot."""
        return {}

    def traded(self, resting: BookOrder, execution: Execution) -> None:
        """Tell the streams that want trades."""
        now = self._exchange.now()
        tags = {279: NEW, 269: TRADE, 270: execution.price, 271: Decimal(execution.qty), 60: now}
        tags |= {1003: str(execution.id), 278: str(execution.id), 2446: "2" if resting.buys else "1"}
        for stream in self.streams:
            if TRADE in stream.entry_types and stream.instrument == resting.instrument:
                self._send("X" if self._entry_class("X") else "W", stream, [tags | stream.naming], {})

    def publish(self) -> None:
        """Send what has changed in each book since it was last shown."""
        self.streams = [stream for stream in self.streams if stream.who.connection]
        for stream in self.streams:
            old, new = stream.shown, self._levels(stream, self.watched_depth(stream))
            if old != new and not stream.is_incremental:
                self._send_snapshot(stream)
            elif old != new:
                stream.shown, stream.update_id = new, stream.update_id + 1
                entries = [
                    {279: action, 269: kind, 270: price, 271: new.get((kind, price))}
                    | ({} if place else stream.naming)
                    | self.entry_tags(stream, place)
                    for place, (action, (kind, price)) in enumerate(self.changes(stream, old, new))
                ]
                self._send("X", stream, entries, {})

    def changes(self, stream: Stream, old: Levels, new: Levels) -> list[tuple[str, tuple[str, Decimal]]]:
        """The action for each level that differs."""
        deleted = [(DELETE, key) for key in old if key not in new]
        return deleted + [(CHANGE if key in old else NEW, key) for key in new if new[key] != old.get(key)]


def _naming(holder: Any) -> Tags:
    values = zip(_NAMING_TAGS, read(holder, *_NAMING_TAGS), strict=True)
    return {tag: value for tag, value in values if value is not None}
