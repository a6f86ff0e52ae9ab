"""What outlives a trading day <-> plain data for the head of the next journal (docs/journal.md)."""

from decimal import Decimal
from typing import Any

from .events import Quantity, Request, RequestKind
from .order import Fill, Order, OrderState
from .states import OrderStatus
from .tracker import Orders


def carried(orders: Orders) -> dict[str, Any]:
    return {
        "orders": [_write_order(order) for order in orders.live() if order.overnight],
        "positions": [[instrument, str(qty)] for instrument, qty in orders.positions.items() if qty],
    }


def restore(orders: Orders, data: dict[str, Any]) -> None:
    orders._positions.update({instrument: _quantity(qty) for instrument, qty in data.get("positions", ())})
    for item in data.get("orders", ()):
        orders.add(order := _read_order(item, orders))
        for request in order.pending:
            orders._by_id.setdefault(request.id, order)


def _text(number: Quantity | None) -> str | None:
    return None if number is None else str(number)


def _price(text: str | None) -> Decimal | None:
    return None if text is None else Decimal(text)


def _quantity(text: str) -> Quantity:
    return int(text) if text.lstrip("-").isdigit() else Decimal(text)


def _write_order(order: Order) -> dict[str, Any]:
    state = order.state
    return {
        "ids": order.ids,
        "order_id": order.order_id,
        "instrument": order.instrument,
        "buys": order.buys,
        "adopted": order.adopted,
        "triggered": order.triggered,
        "phase": order._phase,
        "status": state.status,
        "price": _text(state.price),
        "quantities": [str(q) for q in (state.qty, state.filled_qty, state.open_qty, order._busted_qty)],
        "fills": [[fill.exec_id, str(fill.qty), _text(fill.price)] for fill in order.fills],
        "notional": str(state.notional),
        "wires": [order._wire.decode("latin-1"), order._latest_wire.decode("latin-1")],
        "unanswered": [[r.kind, r.id, r.target] for r in order.pending],
    }


def _read_order(item: dict[str, Any], orders: Orders) -> Order:
    qty, filled, open_qty, busted = map(_quantity, item["quantities"])
    first = Request(RequestKind.NEW, "", instrument=item["instrument"], buys=item["buys"], overnight=True)
    order = Order(first, orders.decode, item["adopted"])
    order.ids, order.order_id, order.triggered = tuple(item["ids"]), item["order_id"], item["triggered"]
    order._wire, order._latest_wire = (wire.encode("latin-1") for wire in item["wires"])
    order.pending = tuple(
        Request(RequestKind(kind), id, target, overnight=True, lost=True) for kind, id, target in item["unanswered"]
    )
    fills = order._fills = [Fill(id, _quantity(size), _price(price)) for id, size, price in item["fills"]]
    order._fill_qty = sum(fill.qty for fill in fills)
    order._earlier_qty, order._busted_qty = filled - order._fill_qty, busted
    order._phase, order._remaining = OrderStatus(item["phase"]), open_qty
    priced = sum(fill.qty for fill in fills if fill.price is not None)
    status, price, notional = OrderStatus(item["status"]), _price(item["price"]), Decimal(item["notional"])
    order.state = OrderState(status, qty, filled, open_qty, price, priced, notional)
    return order
