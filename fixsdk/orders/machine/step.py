"""One order's next state. Every function here is pure.

An event is one of three things. A *statement* says how the order stands, and replaces what we believed unless it
is provably old. A *refusal* answers one of our requests, and may make a statement too. The rest are our own
conclusions. Our arithmetic fills in only what the venue leaves out.
"""

from attrs import evolve

from ..events import EventKind, OrderEvent, OrderStatus, Request, RequestKind
from .belief import NO_NOTES, Belief, Identity, Terms
from .refusals import refusal
from .statements import presume_ended, statement, traded
from .volume import NOTHING_TRADED, Volume

E, S = EventKind, OrderStatus
_PENDING_NEW = S.PENDING_NEW
_REFUSALS = (E.REJECTED, E.CANCEL_REJECTED, E.REPLACE_REJECTED, E.NOT_SENT)

Outcome = tuple[Belief, EventKind]
"""The new state, and the event's final kind: ACCEPTED under the ClOrdID of a replace becomes REPLACED, for example."""


def entered(request: Request, adopted: bool = False) -> Belief:
    """The state of an order that has just been sent, or that a report has just introduced."""
    identity = (request.id, request.instrument, request.buys, request.has_side, None, None)
    terms = (
        request.qty,
        request.price,
        request.overnight,
        request.wire,
        request.order_type,
        request.validity,
        request.stop_price,
        request.expires,
        False,
        request.cash,
    )
    # This runs for every order, and a NamedTuple's own constructor takes twice as long.
    make, pending = tuple.__new__, () if adopted else (request,)
    rest = (_PENDING_NEW, request.qty, pending, request.day, NOTHING_TRADED, NO_NOTES)
    return make(Belief, (make(Identity, identity), make(Terms, terms)) + rest)  # noqa: RUF005


def asked(state: Belief, request: Request) -> Belief:
    """We have sent a further request about the order."""
    notes = state.notes
    if request.kind is RequestKind.NEW:
        if state.phase is S.NOT_SENT:
            return state._replace(phase=S.PENDING_NEW, pending=(request,), day=request.day, notes=NO_NOTES)
        return state._replace(notes=notes._replace(resends=notes.resends + 1))
    if request.kind is RequestKind.REPLACE:
        reopens = state.status is S.FILLED and (state.total_after(request) or 0) > state.volume.filled
        return state._replace(pending=(*state.pending, evolve(request, reopens=True) if reopens else request))
    # Asking again takes the place of a cancel that was lost.
    kept = (r for r in state.pending if not (r.lost and r.kind is RequestKind.CANCEL))
    return state._replace(
        pending=(*kept, request), notes=notes._replace(cancel_again=None) if notes.cancel_again else notes
    )


def connection_ended(state: Belief, connection: int, loses_reports: bool) -> Belief:
    """What was unanswered on this connection or an earlier one may or may not have arrived."""
    came_later = any(request.kind is RequestKind.NEW and request.connection > connection for request in state.pending)
    if loses_reports and not (came_later or state.notes.out_of_sight):
        state = state._replace(notes=state.notes._replace(out_of_sight=True))
    if all(request.lost or request.connection > connection for request in state.pending):
        return state
    return state._replace(
        pending=tuple(r if r.connection > connection else evolve(r, lost=True) for r in state.pending)
    )


def answers_lost(state: Belief, at: float) -> Belief:
    """What was sent before may be lost with its answer, so a venue that knows no such order proves nothing."""
    for request in [each for each in state.pending if each.lost or each.sent_at < at]:
        state = in_doubt(state, request.id)
        if request.kind is RequestKind.NEW and state.phase is S.PENDING_NEW:
            state = state._replace(notes=state.notes._replace(out_of_sight=True))
    return state


def in_doubt(state: Belief, id: str) -> Belief:
    """The request with this id may or may not have arrived."""
    if all(request.lost or request.id != id for request in state.pending):
        return state
    return state._replace(pending=tuple(evolve(r, lost=True) if r.id == id else r for r in state.pending))


def step(state: Belief, event: OrderEvent, volume: Volume, superseded: bool) -> Outcome | None:
    """None if the event changes nothing. `volume` includes the event; `superseded` means that its id was replaced."""
    if event.kind is E.WRITTEN_OFF:
        return None if state.is_done else (presume_ended(state, S.CANCELLED), event.kind)
    if event.kind is E.FATE_UNKNOWN:
        unseen = in_doubt(state, event.id or "")._replace(notes=state.notes._replace(out_of_sight=True))
        return None if state.is_done else (unseen, event.kind)
    if event.kind in _REFUSALS:
        outcome = refusal(state, event, volume, superseded)
    elif superseded:
        outcome = None if volume == state.volume else (traded(state, volume), event.kind)
    else:
        outcome = statement(state, event, volume)
    if outcome is None and volume != state.volume:
        outcome = traded(state, volume), E.STATUS
    if outcome and outcome[0].notes.cancel_again and outcome[0].is_done:
        return _with_nothing_to_cancel(outcome[0]), outcome[1]
    return outcome


def _with_nothing_to_cancel(state: Belief) -> Belief:
    return state._replace(notes=state.notes._replace(cancel_again=None))
