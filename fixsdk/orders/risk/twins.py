"""One order in the books of several sessions, as with a drop copy. Under shared limits it counts once.

What is open is compared at each check. Fills outlive their orders, so the session that books one second journals that
another has it too.
"""

from collections.abc import Collection, Hashable, Iterable, Sequence
from functools import reduce

from ..events import Quantity
from ..machine.volume import minus, plus
from ..order import Order
from ..tracker import Orders


def _are_twins(one: Order, its: Orders, other: Order, theirs: Orders) -> bool:
    if not (one.adopted or other.adopted) or one.buys != other.buys:
        return False
    if theirs.instruments.key_of(one.instrument) != other.instrument != its.instruments.key_of(other.instrument):
        return False
    # A replace may give an order another OrderID, and an order with no answer has none.
    return (
        None in (one.order_id, other.order_id)
        or other.serial in theirs.by_order_id.serials(one.order_id)
        or one.serial in its.by_order_id.serials(other.order_id)
        or (bool(one.pending or other.pending) and one.adopted != other.adopted)
    )


def _twins_in(theirs: Orders, order: Order, its: Orders) -> list[Order]:
    ids = (*order.ids, *(request.id for request in order.pending))
    named = dict.fromkeys(each for id in ids for each in theirs.by_id.get(id))
    return [each for each in named if _are_twins(order, its, each, theirs)]


def _copies(order: Order, its: Orders, books: Sequence[Orders]) -> dict[str, list[Order]]:
    """By session. Where one session has a chain of replaces, another may have an order for each."""
    found = {each.session: _twins_in(each, order, its) for each in books if each is not its}
    back = (_twins_in(its, twin, each) for each in books for twin in found.get(each.session, ()))
    found[its.session] = list(dict.fromkeys((order, *(own for some in back for own in some))))
    return {session: copies for session, copies in found.items() if copies}


def _total(quantities: Iterable[Quantity]) -> Quantity:
    nothing: Quantity = 0
    return reduce(plus, quantities, nothing)


def overlap(order: Order, its: Orders, books: Sequence[Orders]) -> tuple[str, Quantity] | None:
    """If the order's `seen_twice` is out of date: the session that has its fills too, and the right figure."""
    copies = _copies(order, its, books)
    if len(copies) < 2:
        return None
    # Each session has booked one stretch of the order's fills, which begins where it first heard of the order.
    ends = [_total(each.filled_qty for each in some) for some in copies.values()]
    booked = [_total(each.belief.volume.booked for each in some) for some in copies.values()]
    once = minus(max(ends), min(map(minus, ends, booked)))
    others = (each.belief.notes.seen_twice for some in copies.values() for each in some if each is not order)
    twice = minus(max(minus(_total(booked), once), 0), _total(others))
    other = next(session for session in copies if session != its.session)
    return None if twice == order.belief.notes.seen_twice else (other, twice)


def live_copies(books: Sequence[Orders]) -> list[Order]:
    """The live orders that another session counts: the one that placed them, or else the first to be listed."""
    return [
        order
        for place, its in enumerate(books if len(books) > 1 else ())
        for order in its.live(own=False)
        if any(
            not twin.adopted or (other < place and not twin.is_done)
            for other, theirs in enumerate(books)
            if theirs is not its
            for twin in _twins_in(theirs, order, its)
        )
    ]


def held_twice(its: Orders, keys: Collection[Hashable], books: Sequence[Orders]) -> Quantity:
    sessions = {each.session for each in books if each is not its}
    return _total(its.holdings.seen_twice.get((session, key), 0) for session in sessions for key in keys)


def included(its: Orders, instrument: Hashable, books: Sequence[Orders]) -> dict[str, Quantity]:
    """A stated position is that of the whole account, and so stands for what its other sessions hold too."""
    found = {}
    for theirs in (each for each in books if each is not its):
        key, their_key = its.instruments.key_of(instrument), theirs.instruments.key_of(instrument)
        twice = theirs.holdings.seen_twice.get((its.session, their_key))
        if twice is not None or (theirs.session, key) in its.holdings.seen_twice:
            found[theirs.session] = minus(theirs.holdings.held.get(their_key, 0), twice or 0)
    return found
