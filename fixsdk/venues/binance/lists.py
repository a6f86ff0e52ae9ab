"""The account's order lists, as ListStatus reports leave them."""

from collections.abc import Mapping
from typing import Any

from attrs import astuple, evolve, frozen

from fixsdk import Client, Message
from fixsdk.adapter import VenueState
from fixsdk.orders import Orders

from . import messages as m
from .rest_reports import STATUS_REPORT


@frozen
class OrderList:
    """One list of linked orders, as Binance last reported it."""

    id: str
    """Its ClListID."""
    symbol: str
    """That of all its orders."""
    order_ids: tuple[str, ...]
    """The ClOrdIDs of its orders, by which `client.orders` has them."""
    list_id: str | None = None
    """Binance's id for it; None until that has answered."""
    status: m.ListOrderStatus | None = None
    """None until Binance has answered."""


class Lists(VenueState):
    def __init__(self) -> None:
        self.by_id: dict[str, OrderList] = {}

    def sent(self, message: Message, at: float) -> None:
        if isinstance(message, m.NewOrderList):
            ids = tuple(order.cl_ord_id for order in message.orders)
            self.by_id[message.cl_list_id] = OrderList(message.cl_list_id, message.orders[0].symbol, ids)

    def received(self, message: Message, orders: Orders) -> None:
        # The report of a cancelled list has the cancel's id as its ClListID.
        if isinstance(message, m.ListStatus) and (id := message.orig_cl_list_id or message.cl_list_id):
            known = self.by_id.get(id) or OrderList(
                id, message.symbol or next((o.symbol for o in message.orders), ""), ()
            )
            self.by_id[id] = evolve(
                known,
                order_ids=known.order_ids or tuple(order.cl_ord_id for order in message.orders),
                list_id=message.list_id or known.list_id,
                status=message.list_order_status,
            )
        elif isinstance(message, m.ExecutionReport) and message.exec_type == STATUS_REPORT:
            # What `reconcile` finds comes with no ListStatus.
            for id, known in self.by_id.items():
                members = [orders.get(each) for each in known.order_ids]
                if (
                    known.status is m.ListOrderStatus.EXECUTING
                    and members
                    and all(each is None or each.is_done for each in members)
                ):
                    self.by_id[id] = evolve(known, status=m.ListOrderStatus.ALL_DONE)

    def end_day(self) -> dict[str, Any]:
        self.by_id = {id: each for id, each in self.by_id.items() if each.status in (None, m.ListOrderStatus.EXECUTING)}
        return self.snapshot()

    def snapshot(self) -> dict[str, Any]:
        return {"lists": list(map(astuple, self.by_id.values()))}

    def restore(self, data: dict[str, Any]) -> None:
        for id, symbol, order_ids, list_id, status in data.get("lists", ()):
            self.by_id[id] = OrderList(id, symbol, tuple(order_ids), list_id, status and m.ListOrderStatus.read(status))


def order_lists(client: Client) -> Mapping[str, OrderList]:
    """By ClListID: the lists that are live, and those that have ended today."""
    if not isinstance(lists := client.venue_state, Lists):
        raise TypeError(f"{client!r} is not connected to Binance")
    return dict(lists.by_id)
