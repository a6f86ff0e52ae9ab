"""All that we believe about one order at one moment. Every value here is immutable.

An order has a *phase*, which is what the venue last said of it. Quantities are kept apart from the phase, because
fills count in every phase: one may cross a cancel, and a bust may come a day after the end. The status that users see
is worked out from the phase, the quantities and the unanswered requests.
"""

from collections.abc import Hashable
from datetime import date
from decimal import Decimal
from functools import reduce
from typing import NamedTuple

from ..events import OrderStatus, Quantity, Request, RequestKind
from .volume import AVERAGE, NOTHING_TRADED, Volume, minus, plus

S = OrderStatus
FINISHED = frozenset({S.FILLED, S.CANCELLED, S.EXPIRED, S.REJECTED, S.NOT_SENT})
# Python 3.11 is slow to look up a member of an enum, and `is_done` runs for every order and report.
_FILLED, _PENDING_NEW, _NEW = S.FILLED, S.PENDING_NEW, S.NEW


class Identity(NamedTuple):
    id: str
    instrument: Hashable
    buys: bool
    has_side: bool = True
    order_id: str | None = None
    session: str | None = None


class Terms(NamedTuple):
    qty: Quantity | None
    """None while an order by cash amount has not been given one."""
    price: Decimal | None
    overnight: bool
    wire: bytes
    """The order, or the latest replace that was accepted. Bytes take less memory than a message."""
    order_type: str | None = None
    validity: str | None = None
    stop_price: Decimal | None = None
    expires: date | None = None
    triggered: bool = False
    cash: Decimal | None = None
    """The size of an order by cash amount."""


class Part(NamedTuple):
    """An OrderID that the order has left behind."""

    order_id: str
    filled: Quantity
    is_whole: bool
    """We have heard of its end, and so of all its fills."""


class Notes(NamedTuple):
    """What is needed only after a reject, a resend or a lost connection. Most orders share NO_NOTES."""

    reject_reason: str | None = None
    presumed: bool = False
    """We concluded that the order has ended, and the venue never said so. A report that it is working undoes that."""
    awaiting: OrderStatus | None = None
    """The venue says that a cancel or replace is pending, which may be another session's."""
    lapsed: tuple[Request, ...] = ()
    """Unanswered replaces that we have stopped waiting for. A later report may still show that one was accepted."""
    cancel_again: str | None = None
    """Our cancel named a ClOrdID that the order does not have, and must be sent again with this OrigClOrdID."""
    unknown_ids: tuple[str, ...] = ()
    """The OrigClOrdIDs that the venue has rejected as unknown, so that none is tried twice."""
    resends: int = 0
    """Copies of the order that we sent on purpose, each of which may be rejected as a duplicate."""
    out_of_sight: bool = False
    """We may have missed a report that the venue will not resend, so the status is UNKNOWN until the next one."""
    may_have_filled: Quantity = 0
    """The order has ended, and this much may have been filled in all. We have not had the reports of it."""
    seen_twice: Quantity = 0
    """How much of its fills another session that shares our limits counts too."""
    parts: tuple[Part, ...] = ()


NO_NOTES = Notes()


class Belief(NamedTuple):
    identity: Identity
    terms: Terms
    phase: OrderStatus
    open: Quantity | None
    pending: tuple[Request, ...]
    day: int
    """The trading day that the order belongs to."""
    volume: Volume = NOTHING_TRADED
    notes: Notes = NO_NOTES

    @property
    def status(self) -> OrderStatus:
        phase, pending, filled = self.phase, self.pending, self.volume.filled
        ended = phase in FINISHED
        is_full = filled and self.terms.qty is not None and filled >= self.terms.qty and (ended or not self.open)
        if is_full or phase is S.FILLED:
            if not (pending and any(request.reopens for request in pending)):
                return S.FILLED
        elif ended:
            return phase
        if not pending:
            return self._settled_status()
        kinds = [request.kind for request in pending]
        # Lightspeed takes an order's shares away before it accepts the replacement.
        if self.open == 0 and phase is S.NEW and RequestKind.REPLACE not in kinds:
            return S.CANCELLED
        if any(request.lost for request in pending):
            return S.UNKNOWN
        if RequestKind.CANCEL in kinds:
            return S.PENDING_CANCEL
        return S.PENDING_REPLACE if RequestKind.REPLACE in kinds else self._settled_status()

    def _settled_status(self) -> OrderStatus:
        if self.phase is S.NEW and self.open == 0:
            return S.CANCELLED
        if self.notes.out_of_sight:
            return S.UNKNOWN
        return self.notes.awaiting or (S.PARTIALLY_FILLED if self.volume.filled and self.phase is S.NEW else self.phase)

    @property
    def is_done(self) -> bool:
        if self.phase is _FILLED and not self.pending:
            return True
        if self.open and (self.phase is _PENDING_NEW or self.phase is _NEW):
            return False
        return self.status in FINISHED or (self.phase is S.DONE_FOR_DAY and not self.terms.overnight)

    @property
    def replace_on_its_way(self) -> Request | None:
        for request in reversed(self.pending):
            if request.kind is RequestKind.REPLACE and not request.lost:
                return request
        return None

    def total_after(self, replace: Request) -> Quantity | None:
        if replace.qty is None:
            return None if replace.cash else self.terms.qty
        if replace.leaves_out_earlier:
            return plus(replace.qty, self.filled_earlier)
        return replace.qty + (self.volume.filled if replace.qty_is_remainder else 0)

    @property
    def filled_earlier(self) -> Quantity:
        """Under OrderIDs that it no longer has, where the venue counts each from zero."""
        return reduce(plus, (filled for _, filled, _ in self.notes.parts), NOTHING_TRADED.filled)

    @property
    def has_gaps(self) -> bool:
        """Whether it has had fills, or may have had, of which no report has come."""
        return bool(self.volume.unexplained or self.unaccounted) or not all(whole for _, _, whole in self.notes.parts)

    @property
    def unaccounted(self) -> Quantity:
        """What may have traded without our hearing of it."""
        return max(minus(self.notes.may_have_filled, self.volume.filled), 0) if self.notes.may_have_filled else 0

    @property
    def could_trade(self) -> Quantity:
        """The most that may still be filled, whatever becomes of the unanswered requests."""
        return self._could_trade() or 0

    def exposures(self) -> list[tuple[tuple[Hashable, bool], Quantity | None]]:
        """`could_trade` by instrument and side, with None where it cannot be worked out."""
        _, instrument, buys, has_side, _, _ = self.identity
        qty = self._could_trade()
        own = [((instrument, side), qty) for side in ((buys,) if has_side else (True, False))]
        return own + [((r.instrument, r.buys), self._left_after(r)) for r in self.pending if r.moves]

    def _could_trade(self) -> Quantity | None:
        if self.is_done and not self.pending:
            return self.unaccounted
        terms, replaces = self.terms, [r for r in self.pending if r.kind is RequestKind.REPLACE and not r.moves]
        lefts = [self._left_after(r) for r in replaces if r.is_guarded or not r.qty_is_remainder]
        lefts.append(self._bought_with(terms.cash, terms.price) if terms.cash and not terms.qty else self.open or 0)
        if self.phase in (S.DONE_FOR_DAY, S.SUSPENDED):
            lefts.append(minus(terms.qty or 0, self.volume.filled))
        if None in lefts:
            return None
        # What is open may trade before a replace arrives that says how much is to be open afterwards.
        on_top = sum(r.qty or 0 for r in replaces if r.qty_is_remainder and not r.is_guarded)
        return plus(max(self.unaccounted, *(left or 0 for left in lefts)), on_top)

    def _left_after(self, replace: Request) -> Quantity | None:
        if (total := self.total_after(replace)) is not None:
            return max(minus(total, self.volume.filled), 0)
        price = None if replace.at_market else replace.price or self.terms.price
        return self._bought_with(cash, price) if (cash := replace.cash or self.terms.cash) else 0

    def _bought_with(self, cash: Decimal, price: Decimal | None) -> Quantity | None:
        return AVERAGE.divide(max(minus(cash, self.volume.notional), 0), price.copy_abs()) if price else None
