"""How the LME gateway's orders differ from standard FIX, in every revision."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from fixsdk import Message
from fixsdk.adapter import Entry, FixOrders, read
from fixsdk.orders import EventKind, Order, OrderEvent, Orders, Quantity

from .parties import AMENDABLE


class LmeOrders(FixOrders):
    # Text, OrderOrigination and the order attributes are removed unless a replace repeats them.
    not_copied = (37, 60)
    reopens_filled_orders = False
    mass_cancel_report_comes_last = True

    def instrument(self, message: Entry) -> int | None:
        return getattr(message, "security_id", None)

    def is_resend(self, message: Message) -> bool:
        # The gateway ignores PossResend, and rejects the id as a duplicate.
        return False

    def report(self, message: Any, orders: Orders) -> OrderEvent | None:
        # Each revision has an ExecutionReport of its own.
        event = super().report(message, orders)
        if event and (order := orders.find(event)) and order.belief.terms.order_type:
            # A replace repeats the type and validity that the order was entered with.
            event.order_type = event.validity = None
        if event and event.kind is EventKind.DONE_FOR_DAY and event.overnight:
            # LeavesQty may be 0 here, though the order is saved as it is.
            event.leaves_qty = event.leaves_qty or None
        return event

    def mass_cancel_scope(self, message: Message) -> tuple[str, Callable[[Order], bool]] | None:
        scope = super().mass_cancel_scope(message)
        if scope is None or not (parties := read(message, 453)[0]):
            return scope
        id, covers = scope
        return id, lambda order: covers(order) and self.parties_of(order).issuperset(parties)

    def parties_of(self, order: Order) -> set[object]:
        return set(getattr(order.request, "parties", ()))

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        terms = order.terms
        kept: dict[str, Any] = {"parties": tuple(p for p in getattr(terms, "parties", ()) if p.party_role in AMENDABLE)}
        for field in ("order_capacity", "order_restrictions"):
            kept[field] = getattr(terms, field, None) or getattr(order.request, field, None)
        if getattr(terms, "trigger_price", None) is None:
            kept["trigger_type"] = None
        return super().replace(order, id, qty, price, **(kept | changes))

    def mass_cancel(self, id: str) -> Message:
        load = self._catalog.load
        everything = load("MassCancelRequestType").ALL
        request: Message = load("OrderMassCancelRequest")(cl_ord_id=id, mass_cancel_request_type=everything)
        return request
