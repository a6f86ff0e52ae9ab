"""What a state folder holds, read without a connection, an engine or its lock."""

from collections.abc import Hashable, Iterator, Sequence
from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from attrs import frozen

from ..adapter.venue import Venue
from ..journal import records
from ..journal.errors import JournalError
from ..journal.migration import engines_next_out, sending_time
from ..journal.numbers import Numbers
from ..journal.reader import JournalReader, Snapshot, journals_in
from ..journal.records import Record
from ..journal.replay import Replay, replay_up_to
from ..orders import Orders
from ..orders.events import Quantity
from ..orders.order import Costs
from ..orders.tracker import Update
from ..runtime.bookkeeping.books import Books
from ..runtime.bookkeeping.replaying import replay
from ..settings.settings import FilePath, Settings
from ..wire.message import Message


class _BookedFill(NamedTuple):
    time: datetime
    """When the client received it."""
    order: str
    """The first id of its order."""
    instrument: Hashable
    """The key of its position."""
    side: str
    """`buy` or `sell`."""
    qty: Quantity
    price: Decimal | None
    exec_id: str | None


class BookedFill(_BookedFill, Costs):
    """One fill. It unpacks to the values from `time` to `exec_id`, the columns of `pandas.DataFrame(state.fills)`."""


@frozen(kw_only=True)
class State:
    """What a state folder holds, as `read_state` gives it."""

    session: str
    """The session that the folder belongs to."""
    next_in: int
    """The next sequence number to expect."""
    next_out: int
    """The next sequence number to send."""
    orders: Orders
    """As `Client.orders`."""
    positions: dict[Hashable, Quantity]
    """As `Client.positions`."""
    fills: list[BookedFill]
    """Those that stand, as busts and corrections have left them, oldest first."""


def _until(source: Replay, until: float, midnight: float) -> Iterator[Record]:
    """The records before a moment, each with a time."""
    latest = midnight
    for record in source.records():
        if (latest := record.time or sending_time(record.payload) or latest) >= until:
            return
        yield record._replace(time=latest)


class _Collecting(Books):
    """Notes the fills before each day's end, which drops the orders of the day before."""

    def __init__(self, venue: Venue, fills: dict[Hashable, BookedFill], keys: dict[Hashable, Hashable]) -> None:
        super().__init__(venue)
        self._fills, self._keys = fills, keys

    def apply(self, record: Record, message: Message | None) -> Sequence[Update]:
        if record.kind == records.DAY:
            self.collect()
        return super().apply(record, message)

    def collect(self) -> None:
        """A later day carries its orders' earlier fills, and has the last word on them."""
        for order in self.orders.archive.each((*self.orders.retired, *self.orders.todays)):
            id, side = order.first_id, "buy" if order.buys else "sell"
            instrument = self.orders.instruments.key_of(order.instrument)
            for place, fill in enumerate(order.ledger.executions if order.ledger else ()):
                # Release 0.1.0 carried a fill over without its time.
                name = id, place, fill.exec_id
                key = (*name, round(fill.time * 1e6)) if fill.time else self._keys.get(name)
                if not fill.stands:
                    self._fills.pop(key, None)
                elif fill.time or key in self._fills:
                    when = datetime.fromtimestamp(fill.time, UTC) if fill.time else self._fills[key].time
                    booked = BookedFill(when, id, instrument, side, fill.qty, fill.price, fill.exec_id)
                    self._fills[key] = booked.with_costs_of(fill)
                    self._keys[name] = key


def read_state(state_dir: FilePath, venue: Venue, first: date | None = None, last: date | None = None) -> State:
    """The fills from day `first` to day `last`, and all else as it stood at the end of that. The client may be running.

    Days are the calendar's, in the venue's zone. Without them, it is everything up to now.
    """

    _check_arguments(state_dir, venue, first, last)

    def midnight(day: date) -> float:
        return datetime.combine(day, time(0), venue.timezone).timestamp()

    since, until = midnight(first) if first else 0, midnight(last + timedelta(1)) if last else float("inf")
    journals = journals_in(Path(state_dir))
    if not journals:
        raise JournalError(f"{state_dir} has no journal; is it a state folder?")
    # A file's name need not be a day of the venue's calendar, so its own time says when it began.
    heads = [(JournalReader(path, checked=None).began or midnight(day), path) for day, path in journals]
    paths = [path for began, path in heads if began < until]
    if not paths:
        raise JournalError(f"{state_dir} has no journal that starts by {last}")
    fills: dict[Hashable, BookedFill] = {}
    keys: dict[Hashable, Hashable] = {}
    for path in paths[max(sum(began <= since for began, _ in heads) - 1, 0) :]:
        journal = Snapshot(path)
        if not journal.head["session"].startswith(venue.identity(Settings()).partition(":")[0]):
            raise JournalError(f"{state_dir} holds the state of {journal.head['session']}, which is not {venue.name}")
        source, books = (
            replay_up_to(journal, Snapshot, lambda summary: summary.time < until),
            _Collecting(venue, fills, keys),
        )
        replay(books, source, journal.end, wanted=_until(source, until, midnight(source.journals[0].day)))
        books.collect()
    numbers = Numbers()
    for record in _until(Replay([journal], []), until, midnight(journal.day)):
        numbers.note(record)
    return State(
        session=journal.head["session"],
        next_in=numbers.position.next_in,
        next_out=numbers.next_out if journal.format > 1 else engines_next_out(journal),
        orders=books.orders,
        positions=books.orders.positions,
        fills=sorted((fill for fill in fills.values() if fill.time.timestamp() >= since), key=lambda fill: fill.time),
    )


def _check_arguments(state_dir: object, venue: object, first: object, last: object) -> None:
    if not isinstance(state_dir, str | PathLike):
        raise TypeError(f"state_dir must be a path, not {state_dir!r}; the call is read_state(state_dir, venue)")
    if not isinstance(venue, Venue):
        raise TypeError(f"venue must be an instance such as ltse.Venue(), not {venue!r}")
    for name, day in (("first", first), ("last", last)):
        if day is not None and type(day) is not date:
            raise TypeError(f"{name} must be a datetime.date, not {day!r}")
