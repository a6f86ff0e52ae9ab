"""The fast path for most reports: an acceptance or a fill whose figures are just those that we expect.

`step` would give the same state, and a test holds the two equal. Pure.
"""

from ..events import EventKind, OrderEvent, OrderStatus, RequestKind
from .belief import NO_NOTES, Belief, Identity
from .volume import EXACT, Volume, minus, plus

_ACCEPTED, _FILL = EventKind.ACCEPTED, EventKind.FILL
_NEW_ORDER = RequestKind.NEW
_PENDING_NEW, _NEW, _FILLED = OrderStatus.PENDING_NEW, OrderStatus.NEW, OrderStatus.FILLED
_make = tuple.__new__
"""A NamedTuple's own constructor takes twice as long."""


def routine_step(state: Belief, event: OrderEvent) -> Belief | None:
    """None if anything at all is out of the ordinary. The event must not be a repeat."""
    identity, terms, phase, _, pending, day, volume, notes = state
    id, instrument, buys, has_side, order_id, session = identity
    qty, price, overnight, _, order_type, validity, stop_price, expires, _, _ = terms
    filled, booked, priced, notional, unexplained, slack, taken_back = volume
    is_quiet = (
        notes is NO_NOTES
        and (phase is _PENDING_NEW or phase is _NEW)
        and (not pending or (len(pending) == 1 and pending[0].kind is _NEW_ORDER))
        and not (unexplained or slack or taken_back)
        and not (event.may_be_repeat or event.is_snapshot or event.has_lost_its_stop)
    )
    is_the_same_order = (
        has_side
        and instrument is not None
        and (event.id, event.instrument, event.session) == (id, instrument, session)
        and order_id in (None, event.order_id)
    )
    has_the_same_terms = (
        event.total_qty in (qty, None)
        and event.price in (price, None)
        and event.order_type in (order_type, None)
        and (event.validity is None or (event.validity == validity and event.overnight == overnight))
        and event.stop_price in (None, stop_price)
        and event.expires in (None, expires)
    )
    if not (qty and is_quiet and is_the_same_order and has_the_same_terms and filled == booked):
        return None
    if event.kind is _FILL and event.last_qty and event.last_qty > 0 and event.last_px is not None:
        filled, value = plus(filled, event.last_qty), EXACT.multiply(event.last_px, event.last_qty)
        volume = _make(Volume, (filled, filled, plus(priced, event.last_qty), EXACT.add(notional, value), 0, 0, 0))
    elif not (event.kind is _ACCEPTED and phase is _PENDING_NEW):
        return None
    left = event.leaves_qty
    if event.cum_qty != filled or left != minus(qty, filled) or event.status is not (_NEW if left else _FILLED):
        return None
    if order_id is None and event.order_id:
        identity = _make(Identity, (id, instrument, buys, has_side, event.order_id, session))
    return _make(Belief, (identity, terms, event.status, left, (), day, volume, NO_NOTES))
