"""How LTSE differs from standard FIX."""

from typing import Any

from ...orders import EventKind, OrderEvent, Orders
from ...orders.fix import FixOrders
from ...session.venue import FixVenue, shipped
from .messages import CATALOG
from .rules import RULES


class LtseOrders(FixOrders):
    overnight = ()
    session_tag = 115

    def report(self, message: Any, orders: Orders) -> OrderEvent | None:
        event = super().report(message, orders)
        if event and event.kind is EventKind.BUST:
            # A bust repeats the figures of the fill that it undoes; they are not the order's now.
            event.leaves_qty = None
        return event


class Venue(FixVenue):
    catalog = CATALOG
    dictionaries = shipped("ltse.xml")
    standard_rules = RULES
    dialect_class = LtseOrders
    timezone_name = "America/New_York"
    target_comp_id = "LTSE"
