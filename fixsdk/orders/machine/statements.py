"""What a report does to an order, as in the FIX standard's Order State Change Matrices. Pure."""

from collections.abc import Hashable

from attrs import evolve

from ..events import AMENDS, EventKind, OrderEvent, OrderStatus, Quantity, Request, RequestKind
from .belief import FINISHED, Belief, Identity, Terms
from .volume import Volume, minus, plus

E, S = EventKind, OrderStatus

PHASE_AFTER = {
    E.CANCELLED: S.CANCELLED,
    E.EXPIRED: S.EXPIRED,
    E.REJECTED: S.REJECTED,
    E.DONE_FOR_DAY: S.DONE_FOR_DAY,
    E.SUSPENDED: S.SUSPENDED,
}
"""These events decide the phase themselves. For any other, the report's own status does."""
_AT_WORK = (E.ACCEPTED, E.REPLACED, E.RESTATED, E.TRIGGERED, E.STATUS)
"""With no status, these show that the order is working. A fill shows only that it arrived."""
_PENDING = (S.PENDING_NEW, S.PENDING_CANCEL, S.PENDING_REPLACE)
_CLOSED = (S.CANCELLED, S.EXPIRED, S.REJECTED)
_ALWAYS_NEWS = (E.STATUS, E.FILL, E.BUST, E.CORRECTED)


def statement(before: Belief, event: OrderEvent, volume: Volume) -> tuple[Belief, EventKind] | None:
    kind, said = event.kind, PHASE_AFTER.get(event.kind) or event.status
    state = before if volume is before.volume else traded(before, volume)
    # A replace may be confirmed while a later one keeps the status pending.
    may_confirm = said not in _PENDING or kind is E.REPLACED
    if _follows_its_cancellation(state, event, said):
        state = state._replace(phase=S.NEW)
    if (state.pending or state.notes.lapsed) and may_confirm and (replace := _replace_shown(state, event)):
        state, kind = enacted(state, replace), E.REPLACED if kind is E.ACCEPTED else kind
        if event.id == before.identity.id and kind is E.REPLACED:
            state = state._replace(identity=state.identity._replace(id=before.identity.id))
    identity = _identity(state, event, kind)
    if _is_old(state, event, kind, said, before):
        state = state._replace(identity=identity)
    else:
        terms, left = _figures(state, event, kind, said)
        phase = _phase(state, kind, said)
        state = _answered(
            Belief(identity, terms, phase, left, state.pending, state.day, volume, state.notes), event, said
        )
        if kind is E.REDUCED:
            state, kind = _reduced(state, event)
    if kind not in _ALWAYS_NEWS and (event.exec_id is None or before.is_done) and state == before:
        return None
    return state, kind


def _follows_its_cancellation(state: Belief, event: OrderEvent, said: OrderStatus | None) -> bool:
    """Some venues carry out a replace by ending the old order, and then reporting the new one."""
    if state.phase is not S.CANCELLED or said in _CLOSED or event.id == state.identity.id or event.may_be_repeat:
        return False
    if replace_named(state, event.id):
        return event.kind in (E.REPLACED, E.ACCEPTED, E.FILL)
    # The replace may have been another session's.
    return event.kind is E.REPLACED and event.orig_id == state.identity.id and event.id is not None


def traded(state: Belief, volume: Volume) -> Belief:
    """A fill uses up what is open. A bust reopens nothing unless the venue says so."""
    rise, left, phase = minus(volume.filled, state.volume.filled), state.open, state.phase
    if rise > 0 and left:
        left = max(minus(left, rise), 0)
    elif rise < 0 and state.status is S.FILLED:
        # A bust of a filled order. Drop the requests that were lost earlier, or they would make it UNKNOWN.
        state, phase = settled(state), S.NEW if phase is S.FILLED else phase
    return Belief(state.identity, state.terms, phase, left, state.pending, state.day, volume, state.notes)


def _is_old(state: Belief, event: OrderEvent, kind: EventKind, said: OrderStatus | None, before: Belief) -> bool:
    """Whether we have had a later report already. Then this one's fill counts, and its status and terms do not."""
    if state.phase in _CLOSED and not state.notes.presumed:
        revives = kind in AMENDS or event.is_snapshot or state.notes.resends
        return said in (None, *_CLOSED, *_PENDING) or event.may_be_repeat or not revives
    if event.may_be_repeat and event.exec_id is None and kind is E.STATUS and not state.pending:
        return True
    is_behind = event.cum_qty is not None and event.cum_qty < state.volume.filled
    explains_only = kind is E.FILL and state.volume.filled == before.volume.filled and bool(event.last_qty)
    return (is_behind and said not in _CLOSED and kind not in (E.REPLACED, E.DONE_FOR_DAY)) or explains_only


def replace_named(state: Belief, id: str | None) -> Request | None:
    return next(
        (r for r in (*state.pending, *state.notes.lapsed) if r.id == id and r.kind is RequestKind.REPLACE), None
    )


def _replace_shown(state: Belief, event: OrderEvent) -> Request | None:
    """A report under the id of a replace shows that it was accepted. So does a cancellation of that id."""
    if event.kind is E.REPLACED and event.id == state.identity.id and event.orig_id in (None, event.id):
        # Some venues keep the order's id. One that has changed the order by itself gives other terms than ours.
        asked = (r for r in state.pending if r.kind is RequestKind.REPLACE)
        return replace_named(state, event.id) or next((r for r in asked if _has_terms_of(state, event, r)), None)
    return replace_named(state, event.id) or (
        replace_named(state, event.orig_id) if event.kind is E.CANCELLED else None
    )


def _has_terms_of(state: Belief, event: OrderEvent, replace: Request) -> bool:
    total = event.total_qty or (event.leaves_qty and plus(event.leaves_qty, state.volume.filled))
    prices = ((event.price, replace.price), (event.stop_price, replace.stop_price))
    return total in (None, state.total_after(replace)) and all(None in pair or pair[0] == pair[1] for pair in prices)


def enacted(state: Belief, replace: Request) -> Belief:
    """The order on the terms of a replace. It supersedes earlier replaces that had no answer."""
    old, total = state.terms, state.total_after(replace)
    retyped = replace.order_type is not None
    terms = Terms(
        total,
        None if replace.at_market else old.price if replace.price is None else replace.price,
        replace.overnight if replace.validity or old.validity is None else old.overnight,
        replace.wire,
        replace.order_type or old.order_type,
        replace.validity or old.validity,
        replace.stop_price if retyped or replace.stop_price is not None else old.stop_price,
        replace.expires if replace.validity or replace.expires else old.expires,
        old.triggered and (replace.stop_price is None or (replace.order_type, replace.stop_price) == _stop_of(old)),
        None if replace.qty else replace.cash or old.cash,
    )
    later = state.pending[state.pending.index(replace) + 1 :] if replace in state.pending else state.pending
    pending = tuple(r for r in state.pending if r in later or r.kind is RequestKind.CANCEL)
    notes = state.notes._replace(lapsed=()) if state.notes.lapsed else state.notes
    # A cancel with no id of its own may never be answered once its target is replaced, so it is sent again.
    if stranded := [r for r in pending if r.id == r.target == state.identity.id]:
        pending, notes = tuple(r for r in pending if r not in stranded), notes._replace(cancel_again=replace.id)
    left = None if total is None else max(minus(total, state.volume.filled), 0)
    phase = S.NEW if state.phase in (S.FILLED, S.PENDING_NEW) else state.phase
    identity = state.identity._replace(id=replace.id)
    if replace.moves and not state.volume.booked:
        identity = identity._replace(instrument=replace.instrument, buys=replace.buys)
    return Belief(identity, terms, phase, left, pending, state.day, state.volume, notes)


def _stop_of(terms: Terms) -> tuple[object, object]:
    return terms.order_type, terms.stop_price


def is_fuller_name(name: Hashable, other: Hashable) -> bool:
    """Whether `name` is `other` with more detail, as `FTSE 20270319` is `FTSE 202703`."""
    if not (isinstance(name, str) and isinstance(other, str)) or name == other:
        return False
    words, fewer = name.split(), other.split()
    return words[:1] == fewer[:1] and all(any(word.startswith(part) for word in words[1:]) for part in fewer[1:])


def _identity(state: Belief, event: OrderEvent, kind: EventKind) -> Identity:
    id, instrument, buys, has_side, order_id, session = old = state.identity
    if event.id and event.id != id and (kind is E.REPLACED or (event.is_snapshot and event.orig_id == id)):
        is_cancel = any(request.id == event.id for request in state.pending)
        id = id if is_cancel or event.status in (*_PENDING, *_CLOSED) else event.id
    instrument = event.instrument if instrument is None else instrument
    if not has_side and event.has_side and event.instrument is not None:
        buys, has_side = event.buys, True
    new = Identity(id, instrument, buys, has_side, event.order_id or order_id, session or event.session)
    return old if new == old else new


def _figures(
    state: Belief, event: OrderEvent, kind: EventKind, said: OrderStatus | None
) -> tuple[Terms, Quantity | None]:
    old, left, filled = state.terms, state.open, state.volume.filled
    if said in _PENDING and event.id != state.identity.id:
        # Venues differ on whether a pending replace shows the old terms or the new.
        return old, left
    total, leaves = event.total_qty or None, event.leaves_qty
    says_working = said is S.NEW or said in _PENDING
    gives_no_leaves = old.qty is None or kind in (E.ACCEPTED, E.STATUS) or (kind is E.RESTATED and total)
    if leaves == 0 and says_working and gives_no_leaves and total != filled:
        leaves = None
    if (
        total is None
        and leaves is not None
        and (old.qty is None or kind in (E.REPLACED, E.RESTATED) or event.is_snapshot)
    ):
        total = plus(filled, leaves) if leaves or kind in (E.REPLACED, E.RESTATED) else None
    if said is S.FILLED:
        total, leaves = total or old.qty or filled, 0
    if leaves is not None:
        left = leaves
    elif total is not None and (total != old.qty or (state.phase is S.DONE_FOR_DAY and says_working)):
        left = max(minus(total, filled), 0)
    new = Terms(
        old.qty if total is None else total,
        old.price if event.price is None or (old.price is None and not event.price) else event.price,
        event.overnight if event.validity else old.overnight,
        old.wire,
        event.order_type or old.order_type,
        event.validity or old.validity,
        old.stop_price if event.stop_price is None and not event.has_lost_its_stop else event.stop_price,
        event.expires or old.expires,
        old.triggered or kind is E.TRIGGERED or event.has_lost_its_stop,
        old.cash,
    )
    return old if new == old else new, left


def _phase(state: Belief, kind: EventKind, said: OrderStatus | None) -> OrderStatus:
    phase = state.phase
    if said is not None and said not in _PENDING:
        return said
    if said is S.PENDING_NEW:
        return S.PENDING_NEW if phase is S.NOT_SENT else phase
    if phase in (S.PENDING_NEW, S.NOT_SENT):
        # A cancel can be pending before the order itself has been accepted.
        return S.PENDING_NEW if said and kind is E.STATUS and state.pending and not state.volume.filled else S.NEW
    if state.notes.presumed and said in _PENDING:
        return S.NEW
    return S.NEW if said is None and kind in _AT_WORK and phase is not S.FILLED else phase


def _answered(state: Belief, event: OrderEvent, said: OrderStatus | None) -> Belief:
    """Which requests the report leaves unanswered."""
    pending, notes = state.pending, state.notes
    awaiting = said if said in (S.PENDING_CANCEL, S.PENDING_REPLACE) and not pending else None
    if notes.awaiting is not awaiting or (notes.presumed and (said or state.phase not in FINISHED)):
        notes = notes._replace(awaiting=awaiting, presumed=notes.presumed and not said and state.phase in FINISHED)
    if notes.out_of_sight:
        notes = notes._replace(out_of_sight=False)
    if notes.may_have_filled and event.cum_qty is not None and (event.is_snapshot or said not in (None, S.NEW)):
        notes = notes._replace(may_have_filled=0)
    if state.phase in _CLOSED:
        # Unless it answers a cancel of ours, the cancellation may only have made way for a replace.
        is_ours = event.kind is not E.CANCELLED or any(r.kind is RequestKind.CANCEL for r in pending)
        lapsed = () if is_ours else tuple(r for r in (*notes.lapsed, *pending) if r.kind is RequestKind.REPLACE)
        pending = ()
        if notes.lapsed or lapsed or notes.cancel_again:
            notes = notes._replace(lapsed=lapsed, cancel_again=None)
    elif said in _PENDING:
        pending = tuple(_acknowledged(state, request, event, said) for request in pending)
    if pending and state.phase is not S.PENDING_NEW:
        pending = tuple(request for request in pending if request.kind is not RequestKind.NEW)
    state = state if pending is state.pending and notes is state.notes else state._replace(pending=pending, notes=notes)
    settles = event.is_snapshot or event.kind in (E.RESTATED, E.TRIGGERED, E.DONE_FOR_DAY)
    return settled(state) if pending and settles and said not in _PENDING else state


_PENDING_KINDS = dict(zip(_PENDING, (RequestKind.NEW, RequestKind.CANCEL, RequestKind.REPLACE), strict=True))


def _acknowledged(state: Belief, request: Request, event: OrderEvent, said: OrderStatus) -> Request:
    """A pending status that matches the request proves that it arrived, so it no longer counts as lost."""
    if request.kind is not _PENDING_KINDS[said] or event.id not in (request.id, state.identity.id):
        return request
    reopens = request.kind is RequestKind.REPLACE and (state.total_after(request) or 0) > state.volume.filled
    return evolve(request, lost=False, reopens=reopens) if request.lost or reopens else request


def settled(state: Belief) -> Belief:
    """Stop waiting for lost cancels and replaces: the venue has reported the order without them."""
    lost = [request for request in state.pending if request.lost and request.kind is not RequestKind.NEW]
    if not lost:
        return state
    lapsed = (*state.notes.lapsed, *(request for request in lost if request.kind is RequestKind.REPLACE))
    pending = tuple(request for request in state.pending if request not in lost)
    return state._replace(pending=pending, notes=state.notes._replace(lapsed=lapsed))


def _reduced(state: Belief, event: OrderEvent) -> tuple[Belief, EventKind]:
    removed = min(event.last_qty or 0, state.open or 0)
    left = minus(state.open or 0, removed)
    cancel = next((r for r in state.pending if r.kind is RequestKind.CANCEL and r.id == event.id), None)
    state = state._replace(open=left, pending=tuple(request for request in state.pending if request is not cancel))
    if left:
        return state._replace(terms=state.terms._replace(qty=minus(state.terms.qty or 0, removed))), E.REDUCED
    replace = next((r for r in reversed(state.pending) if r.kind is RequestKind.REPLACE), None)
    if replace is None:
        return state._replace(phase=S.CANCELLED, pending=()), E.CANCELLED
    # The shares may have gone to make way for the replacement, rather than for our cancel.
    return (state._replace(notes=state.notes._replace(cancel_again=replace.id)) if cancel else state), E.REDUCED


def presume_ended(state: Belief, phase: OrderStatus) -> Belief:
    replaces = tuple(request for request in state.pending if request.kind is RequestKind.REPLACE)
    notes = state.notes._replace(
        presumed=True, awaiting=None, cancel_again=None, unknown_ids=(), lapsed=(*state.notes.lapsed, *replaces)
    )
    return state._replace(phase=phase, pending=(), notes=notes)
