"""How much of an order has traded, and how that squares with the venue's CumQty. Pure arithmetic."""

from decimal import Context, Decimal
from typing import NamedTuple

from ..events import Quantity

EXACT = Context(prec=50)
"""Our own, so that an application's decimal context cannot round our sums."""
AVERAGE = Context(prec=28)


def plus(first: Quantity, second: Quantity) -> Quantity:
    return first + second if type(first) is type(second) is int else EXACT.add(first, second)


def minus(first: Quantity, second: Quantity) -> Quantity:
    return first - second if type(first) is type(second) is int else EXACT.subtract(first, second)


class Volume(NamedTuple):
    filled: Quantity = 0
    """What the venue counts as filled."""
    booked: Quantity = 0
    """What the position counts. It is less for an order that traded before we knew of it."""
    priced: Quantity = 0
    notional: Decimal = Decimal(0)
    unexplained: Quantity = 0
    """The part of `booked` for which no execution has come."""
    slack: Quantity = 0
    """Busted quantity that the venue's CumQty may still include; venues differ."""
    taken_back: Quantity = 0
    """How far `filled` has fallen in all, and so how far above it the CumQty of an old report may be."""

    def is_owed(self, qty: Quantity | None, cum: Quantity | None) -> bool:
        """Whether a late fill may be one that we booked from CumQty alone, before a bust lowered CumQty."""
        if not (self.taken_back and qty and cum):
            return False
        return 0 < qty <= self.unexplained and cum <= plus(self.filled, self.taken_back)

    def executed(self, qty: Quantity, value: Decimal | None, cum: Quantity | None) -> "Volume":
        """With one more execution. If CumQty shows that it has been counted already, it only gains its price."""
        filled, booked, priced, notional, unexplained, slack, taken_back = self
        counted: Quantity = 0
        is_old = cum is not None and minus(cum, slack) <= filled and cum != plus(filled, qty)
        if is_old and (unexplained or filled > booked):
            explained = min(qty, unexplained)
            counted = min(qty, plus(unexplained, max(minus(filled, booked), 0)))
            unexplained, booked = minus(unexplained, explained), minus(booked, explained)
        if value is not None:
            priced, notional = plus(priced, qty), EXACT.add(notional, value)
        filled = plus(filled, minus(qty, counted) if counted else qty)
        return Volume(filled, plus(booked, qty), priced, notional, unexplained, slack, taken_back)

    def undone(self, qty: Quantity, value: Decimal | None) -> "Volume":
        """Without one of its executions."""
        after = self.executed(minus(0, qty), None if value is None else value.copy_negate(), None)
        return after._replace(filled=max(after.filled, 0))

    def raised_to(self, cum: Quantity) -> "Volume":
        """A rise that no execution explains is booked without a price."""
        if cum == self.filled:
            return self._replace(slack=0) if self.slack else self
        rise = minus(minus(cum, self.slack), self.filled)
        if rise <= 0:
            return self
        # Where CumQty once fell below our executions the position kept them, so that part is not booked again.
        new = max(minus(rise, max(minus(self.booked, self.filled), 0)), 0)
        return self._replace(
            filled=plus(self.filled, rise), booked=plus(self.booked, new), unexplained=plus(self.unexplained, new)
        )

    def lowered_to(self, cum: Quantity) -> "Volume":
        """A lower CumQty takes only unexplained quantity out of the position. An execution needs a bust."""
        fall = minus(self.filled, cum)
        gone = min(fall, self.unexplained)
        return self._replace(
            filled=cum,
            booked=minus(self.booked, gone),
            unexplained=minus(self.unexplained, gone),
            taken_back=plus(self.taken_back, fall),
        )


NOTHING_TRADED = Volume()
