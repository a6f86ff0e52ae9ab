"""One key for each instrument, whichever of its names a message carries.

A message *names* an instrument by its symbol, its id, or both. Only the venue's reports join two names, and never if
their *marks* differ: two ids from one source are two instruments, even under one symbol. An instrument keeps the first
key that a report gave it.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from typing import Any, NamedTuple

SYMBOL, ID, MONTH, DATE, SERIES, VENUES_KEY = "symbol", "id ", "month", "date", "series", "key"
"""The kinds of mark. That of an id goes on with its source. An adapter's own key is a mark too, as it says no more."""
TAKES_AN_ID = "takes an id"
"""The message could have given a SecurityID."""
_BARE_KEYS: tuple[type, ...] = (int, str)
_DATED = re.compile(r"(?<= \d{6})(?:\d\d|w\d)\b")


class Naming(NamedTuple):
    """What one message, or all that were seen, say about which instrument is meant."""

    names: tuple[Hashable, ...]
    """The first is its key."""
    marks: tuple[tuple[str, Hashable], ...] = ()

    def mark(self, kind: str) -> Hashable:
        return dict(self.marks).get(kind)

    @property
    def ids(self) -> dict[str, Hashable]:
        """By their sources."""
        return {kind.removeprefix(ID): value for kind, value in self.marks if kind.startswith(ID)}

    def plus(self, other: "Naming") -> "Naming":
        """Where their marks differ, this one's stand."""
        marks = dict(other.marks) | dict(self.marks)
        return Naming(tuple(dict.fromkeys((*self.names, *other.names))), tuple(sorted(marks.items())))

    def differs_from(self, other: "Naming", but: Iterable[str] = ()) -> bool:
        """Whether the two are proven to be different instruments."""
        ours, theirs = dict(self.marks), dict(other.marks)
        if any(ours[kind] != theirs[kind] for kind in (ours.keys() & theirs.keys()).difference(but)):
            return True
        ids, other_ids = self.ids, other.ids
        has_no_source = ids and other_ids and "" in (*ids, *other_ids)
        return bool(has_no_source) and set(ids.values()).isdisjoint(other_ids.values())


def keyed(key: Hashable) -> Naming:
    """What an adapter's own key says."""
    return Naming((key,), ((VENUES_KEY, key),))


def as_text(name: Hashable) -> Hashable:
    """A settings file and a command line can give a number only as text."""
    return str(name) if type(name) is int else name


def month_of(name: Hashable) -> Hashable:
    """`ES 202703` for `ES 20270319`."""
    return _DATED.sub("", name) if isinstance(name, str) else name


class Instruments:
    def __init__(self, merge: Callable[[Hashable, Hashable], None]) -> None:
        """`merge` is told of a key that has given way to another."""
        self._merge = merge
        self._by_name: dict[Hashable, Naming] = {}
        self._only_keyed: dict[Hashable, Hashable] = {}
        """By its text, an adapter's key of which no more is known. Bare, to spare the garbage collector."""
        self._in_month: defaultdict[Hashable, set[Hashable]] = defaultdict(set)
        self.settled: dict[Hashable, Hashable] = {}
        """The key for each naming that has nothing more to teach."""
        self.changed: dict[Hashable, Hashable] = {}
        """By key, those that `handover` has yet to take."""
        self.guesses: dict[Hashable, list[Naming]] = {}
        """For a name, how the orders that gave it too were named, while no report had confirmed their keys."""

    def all(self) -> list[Hashable]:
        """For `restore`: each as a Naming, or as a bare key. So are the values of `changed`."""
        return [*{each.names[0]: each for each in self._by_name.values()}.values(), *self._only_keyed.values()]

    def restore(self, instruments: Iterable[Any]) -> None:
        for each in instruments:
            if type(each) is int:
                self._only_keyed[str(each)] = each
            elif type(each) is str:
                self._only_keyed[each] = each
                self._note_month(each)
            else:
                self.take_up(Naming(*each))

    def get(self, name: Hashable) -> Naming | None:
        # Any thread may ask, and `take_up` moves a name from the first table to the second.
        key = self._only_keyed.get(text := as_text(name))
        return self._by_name.get(text) if key is None else keyed(key)

    def key_of(self, name: Hashable) -> Hashable:
        known = self._by_name.get(text := as_text(name))
        return known.names[0] if known else self._only_keyed.get(text, name)

    def key_for(self, naming: Naming) -> Hashable:
        if (key := self.settled.get(naming)) is not None:
            return key
        if len(naming.names) == 1:
            return self.key_of(naming.names[0])
        return next(iter(self._known_as(naming)), naming).names[0]

    def _known_as(self, naming: Naming) -> list[Naming]:
        """The instrument of its first name, and those of the others that nothing speaks against."""
        found = list(filter(None, [self.get(naming.names[0])]))
        for known in filter(None, map(self.get, naming.names[1:])):
            is_other = known.mark(VENUES_KEY) not in (None, *naming.names)
            if known not in found and not (is_other or any(map(known.differs_from, (naming, *found)))):
                found.append(known)
        return found

    def widened(self, naming: Naming) -> Naming:
        """With all else that is known of the instrument."""
        for known in self._known_as(naming):
            naming = naming.plus(known)
        return naming

    def keys_for(self, naming: Naming) -> set[Hashable]:
        """Every key under which an order in the instrument may be counted."""
        whole = self.widened(naming)
        known = self._known_as(whole)
        own = [name for name in whole.names if self.get(name) in (None, *known)]
        guessed = (Naming(*each) for name in whole.names for each in self.guesses.get(name, ()))
        return {*own, *(each.names[0] for each in guessed if not (self.get(each.names[0]) or whole.differs_from(each)))}

    def kin_of(self, name: Hashable) -> set[Hashable]:
        """The month of a date, or the dates in a month. Either may turn out to be the same contract."""
        return self._in_month.get(name, set()) if (month := month_of(name)) == name else {month}

    def meant_by(self, name: Hashable) -> Hashable:
        """For a name that the application gives. A month stands for its date, if only one has been reported."""
        dates = {self.key_of(each) for each in self._in_month.get(name, ()) if self.get(each)}
        if self.get(name) or not dates:
            return name
        if len(dates) > 1:
            raise ValueError(f"{name} may be any of {', '.join(sorted(map(str, dates)))}; name one")
        return dates.pop()

    def guess(self, naming: Naming) -> Hashable:
        """The key for an order that we send. The venue's first report may give it another."""
        if self.get(key := self.key_for(naming)) is None:
            self._note_month(key)
            for name in naming.names[1:]:
                self.guesses[name] = list(dict.fromkeys((*self.guesses.get(name, ()), naming)))
        return key

    def learn(self, naming: Naming) -> Hashable:
        """From a report. Returns the key."""
        if (key := self.settled.get(naming)) is not None:
            return key
        if len(naming.names) == 1 and self.get(key := naming.names[0]) is None:
            # A new instrument with one name has nothing to be merged with.
            self._note_month(key)
            if type(key) in _BARE_KEYS and naming == keyed(key):
                self._only_keyed[as_text(key)] = self.changed[key] = key
                return key
            self._by_name[as_text(key)] = self.changed[key] = naming
            return self.settled.setdefault(naming, key)
        found = self._known_as(naming)
        whole = Naming(tuple(name for name in naming.names if self.get(name) in (None, *found)), naming.marks)
        for known in reversed(found):
            whole = known.plus(whole)
        if type(naming.names[0]) is int and whole.names[0] == as_text(naming.names[0]):
            whole = Naming(naming.names[:1]).plus(whole)
        if [whole] != found:
            self.take_up(whole)
        self.settled[naming] = whole.names[0]
        return whole.names[0]

    def take_up(self, instrument: Naming) -> None:
        key = instrument.names[0]
        for name in instrument.names:
            if (old := self.key_of(name)) != key:
                self.changed.pop(old, None)
                self._merge(old, key)
                self.settled = self.settled if self.get(name) is None else {}
            self._by_name[as_text(name)] = instrument
            self._only_keyed.pop(as_text(name), None)
            self._note_month(name)
        self.changed[key] = instrument

    def _note_month(self, name: Hashable) -> None:
        if (month := month_of(name)) != name:
            self._in_month[month].add(name)
