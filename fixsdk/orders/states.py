"""The order state machine.

An order has a *phase*, which events move through the table below; an event that the table does not list
leaves the phase alone. Quantities are kept apart from the phase, because fills count in every phase: one
may cross a cancel, and a bust may come hours after the end. The status that users see is worked out from
the phase, the quantities and the unanswered requests.
"""

from collections.abc import Sequence
from enum import StrEnum

from .events import EventKind, Quantity, Request, RequestKind


class OrderStatus(StrEnum):
    PENDING_NEW = "pending_new"
    NEW = "new"
    PARTIALLY_FILLED = "partially_filled"
    PENDING_CANCEL = "pending_cancel"
    PENDING_REPLACE = "pending_replace"
    DONE_FOR_DAY = "done_for_day"
    """Kept by the venue for the next trading day."""
    UNKNOWN = "unknown"
    """A request was unanswered when its connection ended. The order may be live."""
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"
    REJECTED = "rejected"
    NOT_SENT = "not_sent"
    """It never reached the venue."""


S, E = OrderStatus, EventKind
FINISHED = frozenset({S.FILLED, S.CANCELLED, S.EXPIRED, S.REJECTED, S.NOT_SENT})

_ENDS = {
    E.CANCELLED: S.CANCELLED,
    E.EXPIRED: S.EXPIRED,
    E.REJECTED: S.REJECTED,
    E.DONE_FOR_DAY: S.DONE_FOR_DAY,
}
_RETURNS = dict.fromkeys((E.ACCEPTED, E.REPLACED, E.RESTATED, E.TRIGGERED, E.STATUS), S.NEW)
_PROVES_ARRIVAL = _RETURNS | dict.fromkeys((E.FILL, E.BUST, E.REDUCED), S.NEW)

PHASES: dict[OrderStatus, dict[EventKind, OrderStatus]] = {
    S.PENDING_NEW: _PROVES_ARRIVAL | _ENDS | {E.NOT_SENT: S.NOT_SENT},
    # The venue may ask again for an order that it has in fact processed.
    S.NOT_SENT: _PROVES_ARRIVAL | _ENDS,
    S.NEW: _ENDS,
    S.DONE_FOR_DAY: _RETURNS | _ENDS,
    S.CANCELLED: {},
    S.EXPIRED: {},
    S.REJECTED: {},
}


def status_of(
    phase: OrderStatus, qty: Quantity, filled: Quantity, remaining: Quantity, pending: Sequence[Request]
) -> OrderStatus:
    ended = phase in FINISHED
    if filled and filled >= qty and (ended or not remaining):
        return S.FILLED
    if ended:
        return phase
    kinds = [request.kind for request in pending] if pending else ()
    # Lightspeed takes an order's shares away before it accepts the replacement.
    if not remaining and phase is not S.PENDING_NEW and RequestKind.REPLACE not in kinds:
        return S.CANCELLED
    if pending and any(request.lost for request in pending):
        return S.UNKNOWN
    if RequestKind.CANCEL in kinds:
        return S.PENDING_CANCEL
    if RequestKind.REPLACE in kinds:
        return S.PENDING_REPLACE
    return S.PARTIALLY_FILLED if filled and phase is S.NEW else phase
