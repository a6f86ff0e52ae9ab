"""Orders that a venue counts from zero under each new OrderID, as one does that replaces by a cancel and a new order.

What has traded under each earlier OrderID is recorded, so that a report's figures can be made those of the whole chain.
"""

from ..events import EventKind, OrderEvent, OrderStatus, Quantity
from .belief import Belief, Part
from .volume import Volume, minus, plus

_ENDED = (OrderStatus.FILLED, OrderStatus.CANCELLED, OrderStatus.EXPIRED)


def with_latest(state: Belief, event: OrderEvent) -> Belief:
    """For a report under the present OrderID or a new one. It changes the event's CumQty and OrderQty."""
    parts, order_id = state.notes.parts, state.identity.order_id
    if not parts and event.counted_from:
        # Formats 1 and 2 recorded no parts.
        parts = (Part("", event.counted_from, True),)
        state = _with(state, parts)
    if order_id and event.order_id not in (None, order_id) and event.kind is not EventKind.REPLACE_REJECTED:
        left = Part(order_id, minus(state.volume.filled, state.filled_earlier), is_whole=state.open == 0)
        state = _with(state, (*parts, left))
        state = state._replace(identity=state.identity._replace(order_id=event.order_id))
    if earlier := state.filled_earlier:
        event.cum_qty = None if event.cum_qty is None else plus(event.cum_qty, earlier)
        event.total_qty = None if event.total_qty is None else plus(event.total_qty, earlier)
    return state


def with_earlier(state: Belief, event: OrderEvent) -> Belief:
    """For a report under an earlier OrderID. It changes the event's CumQty."""
    known = next((Part(*each) for each in state.notes.parts if each[0] == event.order_id), None)
    had, cum = known.filled if known else 0, event.cum_qty or 0
    is_whole = known is None or known.is_whole or (event.kind is not EventKind.FILL and event.status in _ENDED)
    event.cum_qty, event.is_snapshot = plus(minus(state.volume.filled, had), cum), False
    others = tuple(each for each in state.notes.parts if each[0] != event.order_id)
    return _with(state, (*others, Part(event.order_id or "", max(had, cum), is_whole)))


def traded_earlier(state: Belief, volume: Volume) -> Belief:
    """Such a fill adds to the total, and leaves what is open alone."""
    total: Quantity = plus(state.terms.qty or 0, minus(volume.filled, state.volume.filled))
    return state._replace(volume=volume, terms=state.terms._replace(qty=total))


def _with(state: Belief, parts: tuple[Part, ...]) -> Belief:
    # A quote may be replaced all day, and most of its parts then have nothing to remember.
    kept = tuple(each for each in map(Part._make, parts) if each.filled or not each.is_whole)
    return state if kept == state.notes.parts else state._replace(notes=state.notes._replace(parts=kept))
