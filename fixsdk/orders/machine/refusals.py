"""What the rejection or loss of one of our requests does to an order. Pure."""

from attrs import evolve

from ..events import EventKind, OrderEvent, OrderStatus, Request, RequestKind
from .belief import FINISHED, Belief
from .statements import enacted, presume_ended, replace_named, settled, statement
from .volume import Volume, plus

E, S = EventKind, OrderStatus
_KIND_OF_REFUSAL = {RequestKind.CANCEL: E.CANCEL_REJECTED, RequestKind.REPLACE: E.REPLACE_REJECTED}


def refusal(state: Belief, event: OrderEvent, volume: Volume, superseded: bool) -> tuple[Belief, EventKind] | None:
    if change := _change_refused(state, event):
        kind = E.NOT_SENT if event.kind is E.NOT_SENT else _KIND_OF_REFUSAL[change.kind]
        return _without(state, change, event, volume), kind
    if superseded:
        return None
    if event.kind is E.NOT_SENT:
        is_waiting = state.pending and state.pending[0].kind is RequestKind.NEW and event.id == state.pending[0].id
        if not is_waiting or state.notes.resends:
            return None
        # The venue may ask again for an order that it has in fact processed.
        notes = state.notes._replace(presumed=True)
        return state._replace(phase=S.NOT_SENT, pending=state.pending[1:], notes=notes), event.kind
    if event.kind is E.REJECTED:
        return _order_rejected(state, event, volume)
    return None


def anothers_refusal(state: Belief, event: OrderEvent) -> Belief:
    """On a drop copy we see the rejection of a change without having seen the request."""
    return _with_reason(_stated(state, event, state.volume), event)


def _change_refused(state: Belief, event: OrderEvent) -> Request | None:
    changes = [r for r in (*state.pending, *state.notes.lapsed) if r.kind is not RequestKind.NEW]
    named = [request for request in changes if request.id == event.id]
    # Where a cancel has no id of its own, it shares that of the order or of a replace.
    if event.kind is E.REJECTED or (event.kind is E.NOT_SENT and event.orig_id is None):
        named = [request for request in named if request.id != request.target]
    wanted = RequestKind.CANCEL if event.kind is E.CANCEL_REJECTED or event.id == event.orig_id else RequestKind.REPLACE
    if not named and event.kind in _KIND_OF_REFUSAL.values():
        named = [r for r in state.pending if r.target and r.target == (event.id or event.orig_id)]
    return next((request for request in named if request.kind is wanted), named[0] if named else None)


def _with_reason(state: Belief, event: OrderEvent) -> Belief:
    keeps_its_own = state.phase is S.REJECTED and state.notes.reject_reason is not None
    return state if keeps_its_own else state._replace(notes=state.notes._replace(reject_reason=event.reason))


def _without(state: Belief, change: Request, event: OrderEvent, volume: Volume) -> Belief:
    pending, lapsed = (tuple(r for r in each if r is not change) for each in (state.pending, state.notes.lapsed))
    if event.kind is E.NOT_SENT and change.kind is RequestKind.REPLACE:
        lapsed += (change,)
    state = state._replace(pending=pending, notes=state.notes._replace(lapsed=lapsed))
    if event.kind is E.NOT_SENT:
        return state
    state = _with_reason(state, event)
    if change.is_mass and event.order_unknown and state.notes.out_of_sight and not state.is_done:
        return _unknown_at_the_venue(state)
    if change.is_mass or event.request_only:
        return state
    if event.order_unknown and (event.id == change.id or change.kind is RequestKind.CANCEL):
        return _denied(state, change)
    if event.orig_id != change.target and (replace := replace_named(state, event.orig_id)) and replace.lost:
        # A cancel reject names the latest id that was accepted.
        state = enacted(state, replace)
    state = _stated(state, event, volume)
    if change.kind is RequestKind.CANCEL and not _is_current(state, change.target):
        return _cancel_again(state, state.identity.id)
    return state._replace(notes=state.notes._replace(unknown_ids=()))


def _stated(state: Belief, event: OrderEvent, volume: Volume) -> Belief:
    """Apply the OrdStatus of a cancel reject. Rejected is ignored, since it may describe only the request."""
    if event.status is None or event.status is S.REJECTED:
        return state
    if event.status is S.FILLED and state.phase not in FINISHED and state.could_trade:
        # Leave the filled quantity to the fill's own report: a cancel reject has no CumQty.
        notes = state.notes._replace(may_have_filled=plus(state.volume.filled, state.could_trade))
        return settled(state._replace(phase=S.FILLED, open=0, notes=notes))
    outcome = statement(state, OrderEvent(E.STATUS, state.identity.id, status=event.status), state.volume)
    after = outcome[0] if outcome else state
    if after.phase in FINISHED and not after.pending:
        # The reject does not say under which ClOrdID the order ended, so a replace may still have been accepted.
        replaces = (r for r in (*state.notes.lapsed, *state.pending) if r.kind is RequestKind.REPLACE)
        after = after._replace(notes=after.notes._replace(lapsed=tuple(replaces)))
    return after if event.status in (S.PENDING_CANCEL, S.PENDING_REPLACE, S.PENDING_NEW) else settled(after)


def _is_current(state: Belief, id: str | None) -> bool:
    """Whether the order goes by this id, or will once a replace on its way is accepted."""
    return id in (None, state.identity.id) or any(
        request.id == id and request.kind is RequestKind.REPLACE and not request.lost for request in state.pending
    )


def _cancel_again(state: Belief, id: str) -> Belief:
    is_covered = any(request.kind is RequestKind.CANCEL and request.target == id for request in state.pending)
    return state if state.is_done or is_covered else state._replace(notes=state.notes._replace(cancel_again=id))


def _denied(state: Belief, change: Request) -> Belief:
    """The venue knows no order by the id that `change` named."""
    id, named = state.identity.id, change.target or state.identity.id
    if state.is_done or (named != id and _is_current(state, named)):
        return state
    denied = (*state.notes.unknown_ids, named)
    pending = tuple(r for r in state.pending if not (r.id == named != id and r.kind is RequestKind.REPLACE))
    lapsed = tuple(request for request in state.notes.lapsed if request.id != named)
    if state.notes.out_of_sight:
        # The replace may have been accepted, and the order have ended under its id.
        lapsed = (*state.notes.lapsed, *(request for request in state.pending if request not in pending))
    state = state._replace(pending=pending, notes=state.notes._replace(lapsed=lapsed, unknown_ids=denied))
    replaces = [r for r in (*lapsed, *pending) if r.kind is RequestKind.REPLACE]
    if other := next((each for each in (*(r.id for r in reversed(replaces)), id) if each not in denied), None):
        return _cancel_again(state, other) if change.kind is RequestKind.CANCEL else state
    return _unknown_at_the_venue(state)


def _unknown_at_the_venue(state: Belief) -> Belief:
    if state.notes.out_of_sight:
        # The report that we missed may have been a fill or a cancel.
        most = plus(state.volume.filled, state._replace(pending=(*state.notes.lapsed, *state.pending)).could_trade)
        return presume_ended(state._replace(notes=state.notes._replace(may_have_filled=most)), S.CANCELLED)
    if state.phase is not S.PENDING_NEW:
        return presume_ended(state, S.CANCELLED)
    is_on_its_way = any(request.kind is RequestKind.NEW and not request.lost for request in state.pending)
    return (
        state._replace(notes=state.notes._replace(unknown_ids=()))
        if is_on_its_way
        else presume_ended(state, S.NOT_SENT)
    )


def _order_rejected(state: Belief, event: OrderEvent, volume: Volume) -> tuple[Belief, EventKind] | None:
    notes, identity = state.notes, state.identity
    if event.request_only and notes.resends:
        # The venue rejects our resend as a duplicate, which proves that it has the original.
        state = state._replace(notes=notes._replace(resends=notes.resends - 1))
        return statement(state, evolve(event, kind=E.STATUS, status=_working(event.status), leaves_qty=None), volume)
    if event.order_unknown and event.is_looked_up and identity.order_id is None:
        # The venue's own records, which keep orders that have ended, never had it.
        unseen = state._replace(notes=notes._replace(out_of_sight=False, may_have_filled=0))
        return _with_reason(presume_ended(unseen, S.NOT_SENT), event), E.NOT_SENT
    if event.id not in (None, identity.id) and event.orig_id != identity.id:
        # A second answer to a change of ours, which the first has settled.
        return None
    if state.phase not in (S.PENDING_NEW, S.NOT_SENT):
        if event.order_unknown and not state.is_done and event.id == identity.id:
            return _with_reason(_unknown_at_the_venue(state), event), E.CANCELLED
        is_anothers = event.id not in (None, identity.id) or (identity.order_id and event.order_id != identity.order_id)
        # After a fill, only a report that is plainly about the order itself can reject what remains.
        is_vague = state.volume.filled and event.leaves_qty != 0 and event.order_id is None
        if event.request_only or is_anothers or is_vague or state.is_done:
            return None
    outcome = statement(state, evolve(event, total_qty=None, cum_qty=None), state.volume)
    return outcome and (
        _with_reason(outcome[0]._replace(notes=notes._replace(reject_reason=None, presumed=False)), event),
        E.REJECTED,
    )


def _working(status: OrderStatus | None) -> OrderStatus:
    return S.NEW if status in (None, S.REJECTED) else status
