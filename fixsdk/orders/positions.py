"""What has been bought and sold, and what may yet be added to it."""

from collections.abc import Collection, Hashable, Iterable
from decimal import Decimal

from .events import Quantity
from .instruments import Instruments
from .machine.belief import Belief, Identity
from .machine.volume import minus, plus

Side = tuple[Hashable, bool]
"""An instrument, and whether it is bought."""
UNBOUNDED = Decimal("Infinity")


class Positions:
    def __init__(self) -> None:
        self.instruments = Instruments(self._merge)
        self.held: dict[Hashable, Quantity] = {}
        self.changed: dict[Hashable, None] = {}
        """The instruments whose positions have moved since `handover` last took them."""
        self.seen_twice: dict[tuple[str, Hashable], Quantity] = {}
        """By another session and an instrument, the part of `held` that the other session counts too."""
        self.expired: dict[Side, Quantity] = {}
        """What was open of the orders that the clock ended on the last day of trading."""
        self._working: dict[Side, Quantity] | None = None
        """What could still trade. None until `furthest` needs it, as it slows every event."""
        self._unsized: dict[Side, int] = {}
        """How many orders could trade a quantity that cannot be worked out."""

    def moved(self, old: Belief | None, new: Belief) -> None:
        if old and (old.volume is not new.volume or old.identity is not new.identity):
            if old.identity[1:4] == new.identity[1:4]:
                self._book(new.identity, minus(new.volume.booked, old.volume.booked))
            else:
                self._book(old.identity, minus(0, old.volume.booked))
                self._book(new.identity, new.volume.booked)
        if self._working is not None:
            for state, sign in ((old, -1), (new, 1)):
                if state:
                    self._count(self._working, state, sign)

    def _book(self, identity: Identity, qty: Quantity) -> None:
        _, instrument, buys, has_side, _, _ = identity
        if qty and instrument is not None and has_side:
            key = instrument if instrument in self.held else self.instruments.key_of(instrument)
            self.held[key] = (plus if buys else minus)(self.held.get(key, 0), qty)
            self.changed[key] = None

    def _merge(self, old: Hashable, key: Hashable) -> None:
        if old in self.held:
            self.held[key] = plus(self.held.get(key, 0), self.held.pop(old))
            self.changed.pop(old, None)
            self.changed[key] = None

    def _count(self, working: dict[Side, Quantity], state: Belief, sign: int) -> None:
        for side, qty in state.exposures():
            if qty is None:
                self._unsized[side] = self._unsized.get(side, 0) + sign
            else:
                working[side] = (plus if sign > 0 else minus)(working.get(side, 0), qty)

    def note_expiry(self, state: Belief) -> None:
        for side, qty in state.exposures():
            self.expired[side] = plus(self.expired.get(side, 0), qty or 0)

    def set(self, key: Hashable, qty: Quantity) -> None:
        """The figure stands for all that has traded, so nothing from before is added or taken away any more."""
        self.held[key], self.changed[key], key_of = qty, None, self.instruments.key_of
        self.expired = {side: each for side, each in self.expired.items() if key_of(side[0]) != key}
        self.seen_twice = {pair: each for pair, each in self.seen_twice.items() if key_of(pair[1]) != key}

    def furthest(
        self, keys: Collection[Hashable], buys: bool, states: Iterable[Belief], with_expired: bool
    ) -> Quantity:
        """How long, or how short, the position would be if every open order on that side were filled."""
        if self._working is None:
            self._working = {}
            for state in states:
                self._count(self._working, state, 1)
        total: Quantity = 0
        for key in keys:
            if self._unsized.get((key, buys)):
                return UNBOUNDED
            total = (plus if buys else minus)(total, self.held.get(key, 0))
            total = plus(total, self._working.get((key, buys), 0))
            total = plus(total, self.expired.get((key, buys), 0)) if with_expired else total
        return total
