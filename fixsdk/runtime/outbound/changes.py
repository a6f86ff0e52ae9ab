"""The cancels and replaces that a client builds itself."""

import logging
from collections.abc import Callable, Collection, Hashable
from decimal import Decimal
from functools import cached_property, partial
from typing import Any, cast
from weakref import WeakKeyDictionary

from attrs import evolve

from ...adapter.venue import Venue
from ...errors import printable
from ...orders import Order, Orders, Quantity
from ...orders.fix.carrying import with_added_tags, with_routing
from ...orders.fix.dialect import FixOrders
from ...rules import ValidationError, Violation
from ...settings.settings import Settings
from ...transport.errors import NotConnected
from ...wire.message import Message
from .adopted import trimmed
from .ids import Ids

log = logging.getLogger("fixsdk")
Build = partial[Message]
"""Makes a message at the moment of sending, from its order as that stands then."""
Send = Callable[[Message | Build], object]


class Changes:
    def __init__(self, venue: Venue, settings: Settings, orders: Orders) -> None:
        self._venue, self._make_id, self._orders = venue, settings.make_id, orders
        self._header = settings.header
        self._cancel_fields: WeakKeyDictionary[Order, dict[str, Any]] = WeakKeyDictionary()
        """What the application gave with its cancel, should that have to go again."""

    @cached_property
    def _ids(self) -> Ids:
        return Ids(self._venue.id_specs(), self._make_id)

    def new_id(self) -> str:
        return self._ids.fresh(self._orders.is_used)

    def cancel(self, order: Order, fields: dict[str, Any]) -> Message:
        message: Any = self._as_its_order(self._venue.dialect.cancel(order, self.new_id()), order)
        if fields:
            message, self._cancel_fields[order] = evolve(message, **fields), fields
        return trimmed(message, self._venue, fields) if order.adopted else cast(Message, message)

    def _as_its_order(self, change: Message, order: Order, changed: Collection[str] = ()) -> Message:
        dialect = self._venue.dialect
        if not isinstance(dialect, FixOrders):
            return change
        change = with_routing(change, order, self._header, is_copy=dialect.session_tag is not None)
        return with_added_tags(change, order, self._header, changed, must_go=dialect.is_cancel(change))

    def cancel_again(self, order: Order) -> Message:
        return self.cancel(order, self._cancel_fields.get(order, {}))

    def replace(self, order: Order, qty: Quantity | None, price: Decimal | None, changes: dict[str, Any]) -> Message:
        dialect = self._venue.dialect
        total = dialect.unchanged_qty(order) if qty is None else qty
        return self._as_its_order(dialect.replace(order, self.new_id(), total, price, **changes), order, changes)

    def cancel_all(self, send: Send, instrument: Hashable = None, own: bool | None = None) -> list[Order]:
        """Returns the orders whose cancel went out. One that cannot be cancelled does not stop the others."""
        dialect, live = self._venue.dialect, self._orders.live(instrument, own)
        is_everything = instrument is None and own is None
        # Asked first with any id, so that none of `make_id` is spent in vain.
        if is_everything and dialect.mass_cancel("0") and (mass_cancel := dialect.mass_cancel(self.new_id())):
            send(mass_cancel)
            return live
        asked, refused = [], list[Violation]()
        for order in live:
            try:
                if dialect.can_cancel(order):
                    send(partial(self.cancel, order, {}))
                    asked.append(order)
                else:
                    log.warning("the venue has no way to cancel %s, which stays as it is", printable(repr(order)))
            except NotConnected:
                raise
            except ValidationError as error:
                refused += () if order.is_done else error.violations
            except Exception as error:
                refused.append(Violation(rule="cancel", tag=None, field=order.id, text=str(error), section="client"))
        if refused:
            raise ValidationError(refused)
        return asked
