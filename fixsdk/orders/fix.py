"""Orders as standard FIX has them. A venue overrides the places where it differs."""

from collections.abc import Hashable, Sequence
from decimal import Decimal
from enum import Enum
from operator import attrgetter
from typing import Any

import attrs

from ..errors import FixsdkError
from ..wire.declare import Catalog
from ..wire.layout import Function, layout_of, per_class
from ..wire.message import Message
from .dialect import OrderDialect
from .events import EventKind, OrderEvent, Quantity, Request, RequestKind
from .order import Order
from .tracker import Orders

E = EventKind
_REQUESTS = {"D": RequestKind.NEW, "F": RequestKind.CANCEL, "G": RequestKind.REPLACE}
_EXEC_TYPES = {
    "0": E.ACCEPTED,
    "1": E.FILL,
    "2": E.FILL,
    "F": E.FILL,
    "H": E.BUST,
    "3": E.DONE_FOR_DAY,
    "4": E.CANCELLED,
    "5": E.REPLACED,
    "8": E.REJECTED,
    "C": E.EXPIRED,
    "D": E.RESTATED,
    "L": E.TRIGGERED,
}
_ENDING_STATUSES = {"3": E.DONE_FOR_DAY, "4": E.CANCELLED, "8": E.REJECTED, "C": E.EXPIRED}
_BUYING_SIDES = ("1", "3")
_NO_ID = frozenset({"0", "NONE", "None"})
_BUST, _STATUS, _DUPLICATE_ORDER, _UNKNOWN_ORDER, _FILLED = "1", "3", "6", "1", "2"


@per_class
def reader(cls: Any, *tags: int) -> Any:
    """A function that gives these tags of a message as a tuple, with None for those that its class lacks."""
    by_tag = layout_of(cls).by_tag
    if len(tags) > 1 and all(tag in by_tag for tag in tags):
        return attrgetter(*(by_tag[tag].name for tag in tags))
    function = Function(f"read {cls.__name__}", "m")
    function.add("return " + "".join(f"m.{by_tag[tag].name}, " if tag in by_tag else "None, " for tag in tags))
    return function.compile()


def read(message: Any, *tags: int) -> Any:
    return reader(type(message), *tags)(message)


def describe(*parts: object) -> str:
    """A reason from whichever of its codes and texts are there."""
    return ": ".join(part.name if isinstance(part, Enum) else str(part) for part in parts if part is not None)


class FixOrders(OrderDialect):
    id_field, qty_field = "cl_ord_id", "order_qty"
    overnight: tuple[str, ...] = ("1", "6")
    """The times in force that outlive the day."""
    session_tag: int | None = None
    """Where a drop copy names the session that entered the order, if in the header."""
    not_copied: tuple[int, ...] = (37, 58, 60)
    """Tags that a cancel or replace does not take over from the order."""

    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog

    def instrument(self, message: Any) -> Hashable:
        symbol, security_id = read(message, 55, 48)
        return security_id or symbol  # type: ignore[no-any-return]

    def target_path(self, message: Any) -> str:
        return "orig_cl_ord_id"

    def is_cancel(self, message: Message) -> bool:
        return message.MSG_TYPE in ("F", "q")

    def requests(self, message: Any) -> Sequence[Request]:
        kind = _REQUESTS.get(message.MSG_TYPE)
        if kind is None:
            return ()
        id, target, qty, price, side, time_in_force = read(message, 11, 41, 38, 44, 54, 59)
        if not isinstance(id, str):
            return ()
        instrument, overnight = self.instrument(message), time_in_force in self.overnight
        return (Request(kind, id, target, qty, price, instrument, side in _BUYING_SIDES, overnight),)

    def other_ids(self, message: Any) -> Sequence[tuple[str, str]]:
        id = None if message.MSG_TYPE in _REQUESTS else read(message, 11)[0]
        return ((self.id_field, id),) if isinstance(id, str) else ()

    def event(self, message: Any, orders: Orders) -> OrderEvent | None:
        if message.MSG_TYPE == "8":
            return self.report(message, orders)
        if message.MSG_TYPE == "9":
            id, orig_id, response_to, code, text, more = read(message, 11, 41, 434, 102, 58, 1328)
            kind = E.REPLACE_REJECTED if response_to == "2" else E.CANCEL_REJECTED
            unknown = code == _UNKNOWN_ORDER or (code is None and read(message, 37)[0] in _NO_ID)
            reason = describe(code, more or text)
            return OrderEvent(kind, id, orig_id, message=message, reason=reason, order_unknown=unknown)
        if message.MSG_TYPE == "j" and (id := read(message, 379)[0]) in orders:
            kind = E.REJECTED if read(message, 372)[0] in ("D", None) else E.CANCEL_REJECTED
            if read(message, 372)[0] in (*_REQUESTS, None):
                return OrderEvent(kind, id, message=message, reason=self.refusal(message), request_only=True)
        return None

    def refusal(self, message: Any) -> str:
        return describe(*read(message, 373, 380, 58))

    def report(self, message: Any, orders: Orders) -> OrderEvent | None:
        (id, orig_id, order_id, exec_id, transaction, exec_type, status, last_qty, last_px) = read(
            message, 11, 41, 37, 17, 20, 150, 39, 32, 31
        )
        cum, leaves, total, price, side, time_in_force = read(message, 14, 151, 38, 44, 54, 59)
        if transaction == _BUST:
            kind = E.BUST
        elif transaction == _STATUS or exec_type == "I":
            kind = _ENDING_STATUSES.get(status, E.STATUS)
        else:
            # A code that we do not know must not hide a fill; a correction (G) is not a new one.
            known = exec_type in ("6", "A", "E", "G") or transaction == "2"
            guess = E.FILL if last_qty and not known else _ENDING_STATUSES.get(status, E.STATUS)
            kind = E.STATUS if transaction == "2" else _EXEC_TYPES.get(exec_type or status, guess)
        event = OrderEvent(
            kind,
            id,
            orig_id,
            None if order_id in _NO_ID else order_id,
            None if exec_id in _NO_ID else exec_id,
            last_qty,
            last_px,
            cum,
            0 if leaves is None and status == _FILLED and kind is E.FILL else leaves,
            total,
            price,
            self.instrument(message),
            side in _BUYING_SIDES,
            message,
            time_in_force in self.overnight,
        )
        if kind is not E.FILL and kind is not E.ACCEPTED:
            event.busted_exec_id, code, text, more = read(message, 19, 103, 58, 1328)
            event.request_only = code == _DUPLICATE_ORDER and id in orders
            event.reason = describe(code, more or text) if kind is E.REJECTED else more
        if self.session_tag and message._origin.carries_header:
            event.session = message.header.get(self.session_tag)
        return event

    def cancel(self, order: Order, id: str) -> Message:
        return self.derive("F", order, {11: id, 41: order.next_target, 38: order.qty or None})

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        given = {11: id, 41: order.next_target, 38: qty} | ({} if price is None else {44: price})
        return self.derive("G", order, given, **changes)

    def derive(self, msg_type: str, order: Order, given: dict[int, Any], /, **changes: Any) -> Message:
        """A message with the `given` tags, and the order's own value for each other tag that it has."""
        cls = self._catalog.get(msg_type)
        if cls is None:
            raise FixsdkError(f"{self._catalog.title} has no message of type {msg_type}")
        terms, original = order.terms, order.request
        sources = [getattr(source, "partial", source) for source in (terms, original)]
        values = {}
        for spec in layout_of(cls).specs:
            if spec.tag in given:
                values[spec.name] = given[spec.tag]
            elif spec.tag and spec.tag not in self.not_copied:
                source = next((s for s in sources if s and spec.tag in layout_of(type(s)).by_tag), None)
                value = read(source, spec.tag)[0] if source else None
                foreign = spec.entry and value and not isinstance(value[0], spec.entry)
                if value is not None and not foreign:
                    values[spec.name] = value
            if spec.required and spec.name not in values and not _has_default(cls, spec.name):
                values[spec.name] = spec.empty
        return cls(**(values | changes))


def _has_default(cls: Any, name: str) -> bool:
    return attrs.fields_dict(cls)[name].default is not attrs.NOTHING
