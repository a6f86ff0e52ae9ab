"""Which order a report is about. When in doubt, there are two orders.

A ClOrdID names an order within one session and day, or for as long as the order lives. An OrderID counts only
with the same instrument and side, since venues number orders by symbol and start again each day.
"""

from collections.abc import Container
from itertools import islice

from .events import AMENDS, EventKind, OrderEvent, OrderStatus
from .instruments import Instruments
from .machine.statements import is_fuller_name, replace_named
from .order import Order
from .storage.archive import Archive

E = EventKind
_FIRST_WORDS = (E.ACCEPTED, E.FILL, E.REJECTED)
"""An order that we have never heard of may begin with any of these."""
_REJECTED = OrderStatus.REJECTED
_ENDS = (E.EXPIRED, E.DONE_FOR_DAY, E.CANCELLED)


class Names:
    """Orders by an id, which several may share. It holds only text and numbers, to spare the garbage collector."""

    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._serials: dict[str, int] = {}
        """The key of an id's first order is the id; that of a later one is the id, SOH and a count."""
        self._repeats: dict[str, int] = {}

    def __contains__(self, id: str | None) -> bool:
        return id in self._serials

    def __len__(self) -> int:
        return len(self._serials)

    def add(self, id: str, serial: int) -> None:
        newest = self._serials.setdefault(id, serial)
        if repeats := self._repeats.get(id, 0):
            newest = self._serials[f"{id}\x01{repeats}"]
        if newest != serial:
            self._serials[f"{id}\x01{repeats + 1}"] = serial
            self._repeats[id] = repeats + 1

    def serials(self, id: str | None) -> tuple[int, ...]:
        """Newest first."""
        if not id or (first := self._serials.get(id)) is None:
            return ()
        if id not in self._repeats:
            return (first,)
        later = (self._serials[f"{id}\x01{count}"] for count in range(1, self._repeats[id] + 1))
        return tuple(dict.fromkeys((first, *later)))[::-1]

    def get(self, id: str | None) -> tuple[Order, ...]:
        """Newest first."""
        if id in self._repeats:
            return tuple(self._archive.each(self.serials(id)))
        return (order,) if (order := self.only(id)) else ()

    def only(self, id: str | None) -> Order | None:
        """The order, if just one has this id."""
        serial = self._serials.get(id) if id and id not in self._repeats else None
        return None if serial is None else self._archive.get(serial)

    def without(self, gone: Container[int]) -> "Names":
        names = Names(self._archive)
        for key, serial in self._serials.items():
            if serial not in gone:
                names.add(key.partition("\x01")[0], serial)
        return names

    def added_since(self, size: int) -> tuple[list[str], list[int]]:
        """The keys and serials that were added after it had this size, in the form that `take_up` reads."""
        keys = list(islice(reversed(self._serials), len(self._serials) - size))[::-1]
        return keys, [self._serials[key] for key in keys]

    def take_up(self, keys: list[str], serials: list[int]) -> None:
        self._serials.update(zip(keys, serials, strict=True))
        for id, _, count in (key.partition("\x01") for key in keys if "\x01" in key):
            self._repeats[id] = int(count)


def find(
    event: OrderEvent, by_id: Names, by_order_id: Names, retired: Container[int], instruments: Instruments
) -> Order | None:
    """`retired` are the serials of the orders that finished before today."""
    if event.counted_from is not None and event.order_id:
        return _by_order_id_alone(event, by_id, by_order_id)
    if event.orig_id is None and (order := by_id.only(event.id)) and not (order.adopted or order.serial in retired):
        # Nearly every report: it names one of our orders of today, and nothing speaks against that.
        identity = order.belief.identity
        is_over = order.belief.phase is _REJECTED and not _fits(order, event)
        if identity.order_id in (event.order_id, None) and identity.session in (event.session, None) and not is_over:
            return order
    numbered = by_order_id.serials(event.order_id)
    named, earlier = by_id.get(event.id), by_id.get(event.orig_id)
    if event.kind is E.CANCELLED and earlier and named and named[0].belief.phase is OrderStatus.PENDING_NEW:
        # A cancel-and-new is answered under the new order's id, first for the old order.
        named = earlier
    candidates = named or earlier
    if len(candidates) > 1:
        candidates = tuple(sorted(candidates, key=lambda order: _rank(order, event, numbered, retired)))
    for order in (*candidates, *earlier):
        if _can_be_named(order, event, order.serial in numbered, order.serial in retired):
            return order
        if order.serial in retired and _awaits_this_answer(order, event, instruments):
            return order
    for order in by_order_id.get(event.order_id):
        is_current = order.serial not in retired or _has_execution(order, event) or _comes_back(order, event)
        if is_current and _fits(order, event):
            return order
    return None


def _by_order_id_alone(event: OrderEvent, by_id: Names, by_order_id: Names) -> Order | None:
    """Where a ClOrdID is free again once its order has ended, only an order that awaits an OrderID can get one."""
    if order := next((each for each in by_order_id.get(event.order_id) if _fits(each, event)), None):
        return order
    for order in (each for each in (*by_id.get(event.id), *by_id.get(event.orig_id)) if _fits(each, event)):
        belief = order.belief
        is_waiting = order.order_id is None and (belief.notes.presumed or not belief.is_done)
        # The first that we hear of a replacement may be its cancellation, under the id of the cancel.
        replace = replace_named(belief, event.id) or (
            event.kind is E.CANCELLED and replace_named(belief, event.orig_id)
        )
        if is_waiting or (replace and event.kind is not E.REPLACED):
            return order
    return None


def _rank(order: Order, event: OrderEvent, numbered: Container[int], retired: Container[int]) -> int:
    """Among orders that share a ClOrdID, the one with the lowest rank is the best match for the report."""
    is_numbered = order.serial in numbered and _fits(order, event)
    if order.serial in retired:
        return 1 if _is_about_the_past(order, event, is_numbered) else 4 if is_numbered else 6
    if not (is_numbered or order.order_id is None or event.order_id is None):
        return 5
    return 0 if _has_execution(order, event) else 2 if is_numbered else 3


def _is_about_the_past(order: Order, event: OrderEvent, is_numbered: bool) -> bool:
    """Whether the report is this retired order's, although one of today's has the same ClOrdID."""
    if event.kind in AMENDS:
        return is_numbered or _has_execution(order, event)
    if event.may_be_repeat and order.ledger and order.ledger.has_had(event) and _fits(order, event):
        return True
    # The venue confirms the end of an order that we had already expired at the end of the day.
    return is_numbered and event.kind in _ENDS and order.belief.notes.presumed


def _can_be_named(order: Order, event: OrderEvent, is_numbered: bool, is_retired: bool) -> bool:
    identity = order.belief.identity
    if identity.session and event.session and identity.session != event.session:
        return False
    if is_retired:
        is_same = is_numbered or event.order_id is None or identity.order_id is None
        # Some venues give a replaced order a new OrderID.
        is_same = is_same or (event.kind is E.REPLACED and replace_named(order.belief, event.id) is not None)
        is_news = event.kind in _FIRST_WORDS and not event.may_be_repeat and not order.belief.notes.presumed
        return _has_execution(order, event) or (is_same and _fits(order, event) and not (is_news and order.adopted))
    if is_numbered and not order.adopted:
        return True
    if identity.order_id is None:
        return not (order.adopted or order.belief.phase is _REJECTED) or _fits(order, event)
    is_renumbered = event.order_id is not None and not is_numbered
    is_a_new_start = order.adopted and event.kind in _FIRST_WORDS and not event.orig_id
    return (_fits(order, event) and not (is_renumbered and is_a_new_start)) or not (is_renumbered or order.adopted)


def _awaits_this_answer(order: Order, event: OrderEvent, instruments: Instruments) -> bool:
    """The day has turned before its first report, which may call the instrument by another of the order's names."""
    identity = order.belief.identity
    if order.adopted or identity.order_id or not (order.belief.notes.presumed and event.naming):
        return False
    is_same_side = not event.has_side or event.buys == identity.buys
    return is_same_side and identity.instrument in instruments.keys_for(event.naming)


def _fits(order: Order, event: OrderEvent) -> bool:
    """Whether nothing in the event's instrument and side speaks against the order."""
    identity, theirs = order.belief.identity, event.instrument
    ours = identity.instrument
    if ours is None or theirs is None:
        return True
    if identity.has_side and event.has_side and identity.buys != event.buys:
        return False
    names = (theirs, *event.naming.names) if event.naming else (theirs,)
    return any(ours == name or is_fuller_name(ours, name) or is_fuller_name(name, ours) for name in names)


def _has_execution(order: Order, event: OrderEvent) -> bool:
    id = event.exec_id if event.kind is E.FILL else event.busted_exec_id
    return order.ledger is not None and order.ledger.has(id) and _fits(order, event)


def _comes_back(order: Order, event: OrderEvent) -> bool:
    return order.belief.notes.presumed and event.kind is not E.ACCEPTED and event.id is None
