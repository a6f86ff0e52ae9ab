"""What has been bought and sold, and what open orders could add to it."""

from collections.abc import Hashable, Iterable

from .events import Quantity
from .machine.belief import Belief, Identity
from .machine.volume import minus, plus


class Positions:
    def __init__(self) -> None:
        self.held: dict[Hashable, Quantity] = {}
        self.changed: dict[Hashable, None] = {}
        """The instruments whose positions have moved since `handover` last took them."""
        self.names: dict[Hashable, Hashable] = {}
        """The venue's name for each instrument that our own orders call something else."""
        self.expired: dict[tuple[Hashable, bool], Quantity] = {}
        """What was open, by instrument and side, of the orders that the clock ended on the last day of trading."""
        self._working: dict[tuple[Hashable, bool], Quantity] | None = None
        """What could still trade, by instrument and side. None until `furthest` needs it, as it slows every event."""

    def moved(self, old: Belief | None, new: Belief) -> None:
        if old and (old.volume is not new.volume or old.identity is not new.identity):
            if old.identity[1:4] == new.identity[1:4]:
                self._book(new.identity, minus(new.volume.booked, old.volume.booked))
            else:
                self._book(old.identity, minus(0, old.volume.booked))
                self._book(new.identity, new.volume.booked)
                ours, theirs = old.identity.instrument, new.identity.instrument
                if ours != theirs and ours is not None:
                    self.names[ours] = theirs
        if self._working is not None:
            for state, sign in ((old, -1), (new, 1)):
                if state:
                    self._count(self._working, state, sign)

    def _book(self, identity: Identity, qty: Quantity) -> None:
        _, instrument, buys, has_side, _, _ = identity
        if qty and instrument is not None and has_side:
            self.held[instrument] = (plus if buys else minus)(self.held.get(instrument, 0), qty)
            self.changed[instrument] = None

    @staticmethod
    def _count(working: dict[tuple[Hashable, bool], Quantity], state: Belief, sign: int) -> None:
        key = state.identity.instrument, state.identity.buys
        working[key] = (plus if sign > 0 else minus)(working.get(key, 0), state.could_trade)

    def note_expiry(self, state: Belief) -> None:
        self._count(self.expired, state, 1)

    def names_of(self, instrument: Hashable) -> set[Hashable]:
        theirs = self.names.get(instrument, instrument)
        return {theirs, *(ours for ours, name in self.names.items() if name == theirs)}

    def furthest(self, instrument: Hashable, buys: bool, states: Iterable[Belief], with_expired: bool) -> Quantity:
        """How long, or how short, the position would be if every open order on that side were filled."""
        if self._working is None:
            self._working = {}
            for state in states:
                self._count(self._working, state, 1)
        total: Quantity = 0
        for name in self.names_of(instrument):
            total = (plus if buys else minus)(total, self.held.get(name, 0))
            total = plus(total, self._working.get((name, buys), 0))
            total = plus(total, self.expired.get((name, buys), 0)) if with_expired else total
        return total
