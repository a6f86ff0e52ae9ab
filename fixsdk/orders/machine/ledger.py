"""The executions of one order, as busts and corrections leave them, and which reports it has had."""

from decimal import Decimal
from typing import NamedTuple

from ..events import EventKind, Fee, OrderEvent, Quantity
from .volume import AVERAGE, EXACT, Volume, minus, plus

E = EventKind
_FILL = E.FILL
_EXECUTIONS = (E.FILL, E.BUST, E.CORRECTED)
_DAILY = (E.RESTATED, E.DONE_FOR_DAY, E.STATUS)
"""On a later day, such a report is no duplicate even if its ExecID and quantities are the same."""


class Execution(NamedTuple):
    exec_id: str | None
    qty: Quantity
    price: Decimal | None
    cum: Quantity | None = None
    day: int = 0
    time: float = 0.0
    stands: bool = True
    exact_value: Decimal | None = None
    """Set where the price was worked out from an average, and so may be rounded."""
    venue_time: float | None = None
    fees: tuple[Fee, ...] = ()

    @property
    def value(self) -> Decimal | None:
        return self.exact_value or (None if self.price is None else EXACT.multiply(self.price, self.qty))


class Ledger:
    __slots__ = ("executions", "marks")

    def __init__(self) -> None:
        self.executions: list[Execution] = []
        self.marks: dict[str, int] = {}
        """To find duplicates: a fill's ExecID gives its index in `executions`, another report's `_mark` its day."""

    def has(self, exec_id: str | None) -> bool:
        return exec_id in self.marks

    def has_had(self, event: OrderEvent) -> bool:
        return self.has(event.exec_id if event.kind is E.FILL else _mark(event))

    def is_repeat(self, event: OrderEvent, day: int, filled: Quantity = 0) -> bool:
        if event.kind is E.FILL:
            if event.trade_id and self._has_trade(event, filled):
                return True
            place = self.marks.get(event.exec_id or "")
            return place is not None and _is_same(self.executions[place], event, day, filled)
        # The answer to a status request may carry the ExecID of the last report, however often it is asked.
        if event.exec_id is None or (event.is_snapshot and event.kind is not E.RESTATED and not event.may_be_repeat):
            return False
        seen = self.marks.get(_mark(event))
        return seen is not None and (seen == day or event.may_be_repeat or event.kind not in _DAILY)

    def _has_trade(self, fill: OrderEvent, filled: Quantity) -> bool:
        if f"\x01{fill.trade_id}" in self.marks or (fill.cum_qty or 0) > filled:
            return f"\x01{fill.trade_id}" in self.marks
        # Formats 1 and 2 kept no such id.
        marked = {place for mark, place in self.marks.items() if mark[0] == "\x01"}
        figures = fill.cum_qty, fill.last_qty, fill.last_px
        return any((e.cum, e.qty, e.price) == figures for n, e in enumerate(self.executions) if n not in marked)

    def _note_trade(self, fill: OrderEvent) -> None:
        """Once it has been added."""
        if fill.trade_id:
            self.marks[f"\x01{fill.trade_id}"] = len(self.executions) - 1

    def enter_routine(self, event: OrderEvent, day: int) -> bool:
        """Book an acceptance or a fill that needs no arithmetic. False unless it is certainly new."""
        is_fill = event.kind is _FILL
        if event.exec_id is None or (mark := event.exec_id if is_fill else _mark(event)) in self.marks:
            return False
        self.marks[mark] = len(self.executions) if is_fill else day
        if is_fill:
            self.executions.append(_execution(event, day))
            if event.trade_id:
                self._note_trade(event)
        return True

    def enter(self, event: OrderEvent, volume: Volume, day: int) -> Volume | None:
        """The volume once the event is booked, or None if it is a duplicate.

        Sets the event's `discrepancy`, and its LastQty and LastPx where they have to be worked out.
        """
        if event.kind is not E.FILL and event.exec_id is not None:
            self.marks[_mark(event)] = day
        if event.kind is E.FILL and event.may_be_repeat and volume.is_owed(event.last_qty, event.cum_qty):
            self.add(late := _execution(event, day))
            self._note_trade(event)
            return volume.executed(late.qty, late.value, volume.filled)
        after: Volume | None = volume
        if event.kind in _EXECUTIONS:
            after = self._fill(event, volume, day) if event.kind is E.FILL else self._amend(event, volume, day)
        cum = event.cum_qty
        if after is None or cum is None or (cum == after.filled and not after.slack):
            return after
        if cum < after.filled:
            return _lowered(event, after, cum) if event.is_snapshot and not event.may_be_repeat else after
        if not event.may_be_repeat and (event.is_snapshot or cum < plus(after.filled, after.slack)):
            # This CumQty leaves the busted quantity out: it is from a status report, or is too low to include it.
            after = after._replace(slack=0)
        raised = after.raised_to(cum)
        if rise := minus(raised.booked, after.booked):
            event.discrepancy = f"CumQty is {cum}, and no execution explains {rise} of it; booked without a price"
        return raised

    def _fill(self, event: OrderEvent, volume: Volume, day: int) -> Volume | None:
        qty, price, cum, value = event.last_qty, event.last_px, event.cum_qty, None
        if not qty and cum is not None:
            qty = event.last_qty = max(minus(minus(cum, volume.slack), volume.filled), 0) or qty
        if not qty or qty < 0:
            if cum is None or qty:
                event.discrepancy = "a fill has no quantity that can be read, so it is in no position"
            return volume
        if event.exec_id is None and cum and cum <= minus(volume.filled, volume.unexplained) and not volume.slack:
            return None
        if price is None and event.avg_price and cum == plus(volume.priced, qty):
            value = EXACT.subtract(EXACT.multiply(event.avg_price, cum), volume.notional)
            price = event.last_px = AVERAGE.divide(value, qty)
        self.add(execution := _execution(event, day, value))
        self._note_trade(event)
        return volume.executed(qty, execution.value, cum)

    def add(self, execution: Execution) -> None:
        if execution.exec_id is not None:
            self.marks[execution.exec_id] = len(self.executions)
        self.executions.append(execution)

    def _amend(self, event: OrderEvent, volume: Volume, day: int) -> Volume | None:
        place = self._place_of(event)
        if place is None:
            return self._amend_unseen(event, volume, day)
        old = self.executions[place]
        if not old.stands and event.kind is E.BUST:
            return None
        after = volume.undone(old.qty, old.value) if old.stands else volume
        if event.kind is E.BUST:
            new = old._replace(stands=False)
        else:
            qty = old.qty if event.last_qty is None else event.last_qty
            price = old.price if event.last_px is None else event.last_px
            new = old._replace(qty=qty, price=price, stands=qty > 0, exact_value=None, fees=event.fees or old.fees)
            after = after.executed(qty, new.value, None)
            if event.exec_id is not None:
                self.marks[event.exec_id] = place
        self.executions[place] = new
        event.last_qty, event.last_px = new.qty, new.price
        removed = max(minus(volume.filled, after.filled), 0)
        # A lower CumQty than the old one shows that this venue takes busts out of it.
        still_counted = event.cum_qty is None or event.cum_qty == plus(volume.filled, volume.slack)
        return after._replace(
            slack=plus(after.slack, removed) if still_counted else after.slack,
            taken_back=plus(after.taken_back, removed),
        )

    def _place_of(self, event: OrderEvent) -> int | None:
        if event.busted_exec_id:
            return self.marks.get(event.busted_exec_id)
        standing = [place for place, execution in enumerate(self.executions) if execution.stands]
        if event.kind is E.BUST:
            return next((place for place in reversed(standing) if self.executions[place].qty == event.last_qty), None)
        return standing[0] if len(standing) == 1 else None

    def _amend_unseen(self, event: OrderEvent, volume: Volume, day: int) -> Volume:
        """A bust or correction of a fill that we have not seen. If a busted fill arrives later, it is ignored."""
        what = "bust" if event.kind is E.BUST else "correction"
        event.discrepancy = f"a {what} names the execution {event.busted_exec_id}, which this client has not seen"
        unseen = plus(volume.unexplained, max(minus(volume.filled, volume.booked), 0))
        if event.kind is E.BUST:
            self.add(Execution(event.busted_exec_id, event.last_qty or 0, event.last_px, None, day, stands=False))
        if event.cum_qty is not None:
            return volume.lowered_to(min(event.cum_qty, volume.filled))
        gone = min(event.last_qty or 0, unseen) if event.kind is E.BUST else 0
        return volume.lowered_to(minus(volume.filled, gone))._replace(slack=plus(volume.slack, gone))


def _execution(fill: OrderEvent, day: int, value: Decimal | None = None) -> Execution:
    when = fill.venue_time and fill.venue_time.timestamp()
    figures = fill.exec_id, fill.last_qty or 0, fill.last_px, fill.cum_qty, day, fill.time, True, value, when, fill.fees
    # A NamedTuple's own constructor takes twice as long.
    return tuple.__new__(Execution, figures)


def _mark(event: OrderEvent) -> str:
    # Some venues put one ExecID on several reports, so the kind, status and LeavesQty count too. No ExecID has SOH.
    return f"{event.exec_id}\x01{event.kind[:3]}{event.status and event.status[-3:]}{event.leaves_qty}"


def _is_same(known: Execution, fill: OrderEvent, day: int, filled: Quantity) -> bool:
    """A venue may use an ExecID again, most of all on another day, so the figures count too."""
    if known.cum is not None and fill.cum_qty is not None:
        if not (known.stands or fill.may_be_repeat or (known.qty, known.price) == (fill.last_qty, fill.last_px)):
            return False
        if known.day == day or fill.may_be_repeat:
            return fill.cum_qty <= max(known.cum, filled)
        return known.cum == fill.cum_qty
    # A bust that came first says nothing of the figures.
    is_vague = fill.may_be_repeat or (known.day == day and not known.stands)
    return is_vague or (known.qty, known.price) == (fill.last_qty, fill.last_px)


def _lowered(event: OrderEvent, volume: Volume, cum: Quantity) -> Volume:
    after = volume.lowered_to(cum)
    if after.booked > cum:
        event.discrepancy = f"CumQty is {cum}, but executions of {after.booked} stand; the position keeps them"
    return after
