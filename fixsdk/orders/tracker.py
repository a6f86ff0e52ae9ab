"""All the orders of one session. The only place where an order's state is changed."""

import math
from array import array
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Mapping
from datetime import date, datetime
from itertools import takewhile
from typing import Any

from .events import EventKind, OrderEvent, OrderStatus, Quantity, Request, RequestKind
from .identity import Names, find
from .instruments import Naming, as_text, month_of
from .machine import parts, step
from .machine.belief import Belief
from .machine.ledger import Ledger
from .machine.refusals import anothers_refusal
from .machine.routine import routine_step
from .machine.statements import presume_ended
from .machine.volume import Volume, minus, plus
from .order import Order
from .positions import Positions
from .renaming import key_after, moves
from .storage.archive import Archive

E = EventKind
_NEW = RequestKind.NEW
Update = tuple[Order, OrderEvent]
_CHANGE_REFUSED = (E.CANCEL_REJECTED, E.REPLACE_REJECTED)
_CANNOT_INTRODUCE = (*_CHANGE_REFUSED, E.NOT_SENT, E.WRITTEN_OFF, E.FATE_UNKNOWN)
_ENDS = (E.CANCELLED, E.EXPIRED, E.DONE_FOR_DAY)
_ANSWERS_A_REQUEST = (OrderStatus.PENDING_CANCEL, OrderStatus.PENDING_REPLACE)


class Orders(Mapping[str, Order]):
    """Finds an order by any ClOrdID or token of its chain; iterating gives each order once, by its first id.

    Any thread may read it. Only the client changes it, and under its own lock.
    """

    def __init__(self, decode: Callable[[bytes], Any]) -> None:
        self.decode = decode
        self.day = 0
        """Counts the trading days that have ended."""
        self.archive = Archive(decode)
        self.todays = array("q")
        """The serials of the orders that are live or finished today, oldest first."""
        self.retired: dict[int, None] = {}
        """Those of the orders that finished on the last day of trading. They can still be busted."""
        self.by_id, self.by_order_id = Names(self.archive), Names(self.archive)
        self.other_ids: dict[str, int] = {}
        """Ids that belong to no order, with the day on which they were used."""
        self.holdings = Positions()
        self.instruments = self.holdings.instruments
        self.session = ""
        """The name by which other clients under the same limits know this one."""
        self.has_traded_today = False
        self.is_behind: Callable[[], bool] = bool
        """Whether reports that were missed are on their way. They may fill orders that have expired meanwhile."""
        self._live: dict[Order, None] = {}

    def __getitem__(self, id: str) -> Order:
        if (only := self.by_id.only(id)) and only.serial not in self.retired:
            return only
        orders = [order for order in self.by_id.get(id) if order.serial not in self.retired]
        if not orders:
            raise KeyError(id)
        return next((order for order in orders if order in self._live), orders[0])

    def __iter__(self) -> Iterator[str]:
        return (order.first_id for order in self.archive.each(self.todays[:]))

    def __len__(self) -> int:
        return len(self.todays)

    def __repr__(self) -> str:
        return f"<Orders: {len(self._live)} live of {len(self)}>"

    def all(self, start: int = 0) -> list[Order]:
        """Every order from the `start`th on, even those of a drop copy whose ids clash. `live` is much cheaper."""
        return list(self.archive.each(self.todays[start:]))

    def live(self, instrument: Hashable = None, own: bool | None = None) -> list[Order]:
        """The orders that have not finished.

        `instrument` is any of its names. `own=True` leaves out those that were placed elsewhere, and False the rest.
        """
        live = list(self._live)
        if instrument is not None:
            dates = self.instruments.kin_of(instrument) if month_of(instrument) == instrument else ()
            keys = {as_text(key) for name in (instrument, *dates) for key in self.instruments.keys_for(Naming((name,)))}
            live = [order for order in live if as_text(order.instrument) in keys]
        return live if own is None else [order for order in live if order.adopted != bool(own)]

    def to_ask_about(self) -> list[Order]:
        """The live orders, and those that have lately ended with fills missing or without a price."""
        lacking = (order for order in list(self.archive.at_hand.values()) if order.belief.has_gaps)
        return list(dict.fromkeys((*self.live(), *lacking)))

    def unsettled(self) -> list[Order]:
        """The orders that have finished, and may have traded more than we have heard of."""
        return [order for order in list(self.archive.at_hand.values()) if order.belief.unaccounted]

    def unanswered(self) -> list[Order]:
        """The orders with a request that has had no answer, including those that were filled meanwhile."""
        return [order for order in list(self.archive.at_hand.values()) if order.pending]

    @property
    def live_count(self) -> int:
        """How many have not finished."""
        return len(self._live)

    @property
    def positions(self) -> dict[Hashable, Quantity]:
        """Bought less sold, by instrument, over the fills that this client has seen."""
        return self.holdings.held.copy()

    def furthest_position(self, instrument: Hashable, buys: bool) -> Quantity:
        """How long, or how short, an instrument would be if every open order on that side were filled."""
        return self.furthest(self.instruments.keys_for(Naming((instrument,))), buys)

    def furthest(self, keys: Collection[Hashable], buys: bool) -> Quantity:
        """The same over these keys together."""
        states = (order.belief for order in self.archive.at_hand.values())
        return self.holdings.furthest(keys, buys, states, bool(self.holdings.expired) and self.is_behind())

    def set_position(self, instrument: Hashable, qty: Quantity, seen_twice: Mapping[str, Quantity]) -> None:
        """Take a stated position for true. `seen_twice` is what it includes of other sessions' positions."""
        key = self.instruments.learn(Naming((instrument,)))
        for order in self.unsettled():
            if self.instruments.key_of(order.instrument) == key:
                self.revise_notes(order, may_have_filled=0)
        self.holdings.set(key, qty)
        self.holdings.seen_twice |= {(session, key): each for session, each in seen_twice.items()}

    def revise_notes(self, order: Order, **notes: Any) -> None:
        """Change what we have noted about an order."""
        self.archive.keep_at_hand(order)
        self._commit(order, order.belief._replace(notes=order.belief.notes._replace(**notes)))

    def is_used(self, id: str) -> bool:
        """Whether an id has been used today, or by an order that still lives."""
        return id in self.other_ids or (id in self.by_id and any(s not in self.retired for s in self.by_id.serials(id)))

    def use_ids(self, ids: Iterable[str], day: int | None = None) -> None:
        """Note ids that belong to no order."""
        self.other_ids.update(dict.fromkeys(ids, self.day if day is None else day))

    def add(self, order: Order) -> None:
        """Begin to track an order."""
        self.archive.add(order)
        for id in order.earlier_ids or ():
            self.by_id.add(id, order.serial)
        identity = order.belief.identity
        self.by_id.add(identity.id, order.serial)
        if identity.order_id:
            self.by_order_id.add(identity.order_id, order.serial)
        self.todays.append(order.serial)
        self.holdings.moved(None, order.belief)
        self.file(order)

    def file(self, order: Order) -> None:
        """List an order as live or as finished. It must not be packed."""
        if order.belief.is_done:
            self._live.pop(order, None)
            self.archive.has_finished(order, self.day)
        else:
            self._live[order] = None

    def target_of(self, request: Request) -> Order | None:
        """The order that a cancel or replace is for, if we know it."""
        if request.kind is not RequestKind.NEW and request.target is None and request.target_order_id:
            return next(
                (o for o in self.by_order_id.get(request.target_order_id) if o.serial not in self.retired), None
            )
        if request.target and request.target_order_id:
            named = (each for each in self.by_id.get(request.target) if each.order_id == request.target_order_id)
            return next((order for order in named if order in self._live), None) or self.get(request.target)
        return self.get(request.target) if request.target else None

    def sent(self, request: Request, order: Order | None = None) -> Order | None:
        """Note a request that has gone out. For a mass cancel, call it with each `order` that is covered."""
        self.has_traded_today = self.has_traded_today or request.day <= self.day
        if request.kind is _NEW:
            order = self.get(request.id) if request.id in self.by_id else None
            if order and request.is_report:
                return order
            if order is None or (order.is_done and not request.is_resend):
                request.instrument = self._key_for(request)
                self.add(order := Order(request, self.decode))
                return order
        elif (order := order or self.target_of(request)) is None or request.is_mass:
            self.use_ids([request.id], max(request.day, self.day))
        else:
            self.by_id.add(request.id, order.serial)
            if request.kind is RequestKind.REPLACE and moves(request, order, self.instruments):
                request.moves, request.instrument = True, self._key_for(request)
                request.buys = request.buys if request.has_side else order.buys
        if order:
            self.archive.keep_at_hand(order)
            self._commit(order, step.asked(order.belief, request))
        return order

    def _key_for(self, request: Request) -> Hashable:
        if (key := self.instruments.settled.get(request.naming or request.instrument)) is not None:
            return key
        naming = request.naming or Naming((request.instrument,))
        return None if request.instrument is None else self.instruments.guess(naming)

    def find(self, event: OrderEvent) -> Order | None:
        """The order that an event is about, if it is known."""
        return find(event, self.by_id, self.by_order_id, self.retired, self.instruments)

    def apply(self, event: OrderEvent, order: Order | None = None) -> Order | None:
        """The order that the event changed, or None if it was a repeat or concerns no order."""
        order = order or self.find(event) or self._adopt(event)
        if order is None:
            return None
        self.has_traded_today = True
        self.archive.keep_at_hand(order)
        key = self.instruments.settled.get(event.naming or event.instrument)
        if event.instrument is not None and (key is None or key != order.belief.identity.instrument):
            self._rename(order, event)
        if event.counted_from is not None:
            if event.order_id != order.order_id and order.serial in self.by_order_id.serials(event.order_id):
                return self._apply_to_earlier_part(event, order)
            if (new_part := parts.with_latest(order.belief, event)) is not order.belief:
                self._commit(order, new_part)
        old, ledger = order.belief, order.ledger or Ledger()
        if (new := routine_step(old, event)) and ledger.enter_routine(event, self.day):
            order.ledger = ledger
            self._commit(order, new)
            return order
        if ledger.is_repeat(event, self.day, old.volume.filled):
            return None
        if (volume := ledger.enter(event, old.volume, self.day)) is None:
            return None
        order.ledger = ledger if ledger.marks or ledger.executions else None
        superseded = event.id != old.identity.id and event.id in (order.earlier_ids or ())
        outcome = step.step(old, event, volume, superseded)
        if outcome is None and order.adopted and event.kind in _CHANGE_REFUSED and not old.pending:
            outcome = anothers_refusal(old, event), event.kind
        if outcome is None:
            return None
        new, event.kind = outcome
        self._commit(order, new)
        if new.volume.booked != old.volume.booked and (new.identity.instrument is None or not new.identity.has_side):
            event.discrepancy = "its instrument or side is unknown, so this fill is in no position"
        elif new.unaccounted and new.notes.presumed and not old.unaccounted:
            event.discrepancy = (
                f"it ended while reports were lost, so fills of up to {new.unaccounted} may be missing; "
                "they count against max_position until reconcile or set_position settles that"
            )
        return order

    def _apply_to_earlier_part(self, event: OrderEvent, order: Order) -> Order | None:
        old, ledger = parts.with_earlier(order.belief, event), order.ledger or Ledger()
        is_repeat = ledger.is_repeat(event, self.day, old.volume.filled)
        volume = old.volume if is_repeat else ledger.enter(event, old.volume, self.day) or old.volume
        order.ledger, event.kind = ledger, E.FILL if event.kind is E.FILL else E.STATUS
        self._commit(order, parts.traded_earlier(old, volume))
        return None if volume == old.volume else order

    def _rename(self, order: Order, event: OrderEvent) -> None:
        key, identity = key_after(event, order, self.instruments), order.belief.identity
        if event.naming is None and key == event.instrument and self.instruments.get(key):
            self.instruments.settled[key] = key
        if key != identity.instrument:
            self._commit(order, order.belief._replace(identity=identity._replace(instrument=key)))
        event.instrument = key

    def _commit(self, order: Order, new: Belief) -> None:
        """Give an order its new state, and update the indexes and positions. It must not be packed."""
        old, serial = order.belief, order.serial
        if new.identity is not old.identity:
            if new.identity.id != old.identity.id:
                order.earlier_ids = order.earlier_ids or {}
                order.earlier_ids[old.identity.id] = None
                self.by_id.add(new.identity.id, serial)
            if new.identity.order_id and new.identity.order_id != old.identity.order_id:
                self.by_order_id.add(new.identity.order_id, serial)
        if serial in self.retired and not new.is_done:
            del self.retired[serial]
            self.todays.append(serial)
            new = new._replace(day=self.day)
        order.belief = new
        self.holdings.moved(old, new)
        self.file(order)

    def _adopt(self, event: OrderEvent) -> Order | None:
        # A report that answers a cancel, or says that a change is pending, has the request's id and not the order's.
        is_requests = event.kind is E.CANCELLED or event.status in _ANSWERS_A_REQUEST
        is_requests = is_requests or (event.id in self.other_ids and event.kind is not E.REPLACED and not event.orig_id)
        own_id = None if is_requests and (event.orig_id or event.id in self.other_ids) else event.id
        id = own_id or event.orig_id or event.order_id
        if id is None or event.kind in _CANNOT_INTRODUCE or event.request_only or event.order_unknown:
            return None
        this_fill = (event.last_qty or 0) if event.kind is E.FILL else 0
        earlier = max(minus(event.cum_qty or 0, this_fill), 0)
        left = max(minus(event.total_qty or 0, earlier), 0)
        if event.leaves_qty or (event.leaves_qty == 0 and event.kind is not E.ACCEPTED):
            left = plus(event.leaves_qty, this_fill)
        request = Request(
            RequestKind.NEW,
            id,
            # What was left of an order that has been ended is not known, so it must not look filled.
            qty=event.total_qty or (None if event.kind in _ENDS and not left else plus(earlier, left)),
            instrument=event.instrument,
            naming=event.naming,
            cash=event.cash,
            buys=event.buys,
            has_side=event.has_side and event.instrument is not None,
            overnight=event.overnight,
            wire=event.message.raw if event.message else b"",
            day=self.day,
            sent_at=event.time,
        )
        order = Order(request, self.decode, adopted=True)
        order.belief = order.belief._replace(open=left, volume=Volume(filled=earlier))
        order.earlier_ids = {event.orig_id: None} if event.orig_id and event.orig_id != id else None
        self.add(order)
        return order

    def connection_ended(self, connection: int, loses_reports: bool = False) -> list[Update]:
        """Mark what was unanswered on this connection or an earlier one."""
        updates = []
        for order in self.unanswered():
            if order not in self._live:
                # The order has finished, but a bust may reopen it, and its requests must then count as lost.
                self._commit(order, step.connection_ended(order.belief, connection, False))
        for order in self.live():
            if (new := step.connection_ended(order.belief, connection, loses_reports)) is not order.belief:
                self._commit(order, new)
                id = next((request.id for request in reversed(new.pending) if request.lost), order.id)
                updates.append((order, OrderEvent(E.FATE_UNKNOWN, id)))
        return updates

    def answers_lost(self, at: float) -> list[Update]:
        """An order that had no answer by then may have been answered, and have ended, in reports that are gone."""
        updates = []
        for order in self.unanswered():
            old = order.belief
            if (new := step.answers_lost(old, at)) is not old:
                self._commit(order, new)
                if new.status is not old.status:
                    updates.append((order, OrderEvent(E.FATE_UNKNOWN, order.id)))
        return updates

    def doubt(self, request: Request, order: Order | None = None) -> list[Update]:
        """Mark a request that will not go out again, and that the venue may have had all the same."""
        order = order or (self.get(request.id) if request.kind is _NEW else self.target_of(request))
        if order is None or (new := step.in_doubt(order.belief, request.id)) is order.belief:
            return []
        self.archive.keep_at_hand(order)
        self._commit(order, new)
        return [] if order.is_done else [(order, OrderEvent(E.FATE_UNKNOWN, request.id))]

    def end_day(
        self, today: date | None = None, now: float = 0.0, day_orders_expire: bool = True, began: float = math.inf
    ) -> list[Update]:
        """Expire the orders whose time is up, which some venues do not report, and retire all that have finished.

        An order that was entered at the time `began` or later belongs to the new day.
        """
        self.day += 1
        for order in list(takewhile(lambda order: order.entered_at >= began, self.archive.each(reversed(self.todays)))):
            self.archive.keep_at_hand(order)
            order.belief = order.belief._replace(day=max(order.belief.day, self.day))
        updates = []
        if self.has_traded_today:
            self.holdings.expired = {}
        for order in self.live():
            terms = order.belief.terms
            has_ended = _is_past(terms.expires, today, now) if terms.overnight else day_orders_expire
            if has_ended and order.belief.day < self.day:
                self.holdings.note_expiry(order.belief)
                self._commit(order, presume_ended(order.belief, OrderStatus.EXPIRED))
                updates.append((order, OrderEvent(E.EXPIRED, order.id, reason="the trading day has ended")))
        if self.has_traded_today:
            # Not after a quiet day, so that Friday's fills can be busted on Monday.
            self._drop(self.retired.keys() - {order.serial for order in self.unsettled()})
        ahead = {serial for serial, order in self.archive.at_hand.items() if order.belief.day >= self.day}
        staying = ahead.union(order.serial for order in self._live)
        self.retired |= dict.fromkeys(serial for serial in self.todays if serial not in staying)
        self.todays = array("q", filter(staying.__contains__, self.todays))
        self.other_ids = {id: day for id, day in self.other_ids.items() if day >= self.day}
        self.has_traded_today = bool(ahead)
        return updates

    def forget(self, orders: Iterable[Order]) -> None:
        """Drop finished orders, and the ids that belong to no order."""
        self._drop({order.serial for order in orders})
        self.other_ids = {}

    def _drop(self, gone: Collection[int]) -> None:
        if gone:
            self.by_id, self.by_order_id = self.by_id.without(gone), self.by_order_id.without(gone)
            self.archive.drop(gone)
            self.todays = array("q", (serial for serial in self.todays if serial not in gone))
            self.retired = {serial: None for serial in self.retired if serial not in gone}
            self._live = {order: None for order in self._live if order.serial not in gone}

    def become(self, other: "Orders") -> None:
        """Take over the orders replayed from the journal, keeping the Order objects that the application holds."""
        kept: dict[int, Order] = {}
        for old in self.archive.in_use():
            named = (order for order in reversed(other.by_id.get(old.first_id)) if order.serial not in kept)
            same = (order for order in named if (order.wire, order.belief.day) == (old.wire, old.belief.day))
            if order := next(same, None):
                old.become(order)
                other.archive.keep_at_hand(kept.setdefault(order.serial, old))
        live = [kept.get(order.serial, order) for order in other.live()]
        vars(self).update(vars(other), _live=dict.fromkeys(live))


def _is_past(expires: date | None, today: date | None, now: float) -> bool:
    if isinstance(expires, datetime):
        return expires.timestamp() < now
    return expires is not None and today is not None and expires < today
