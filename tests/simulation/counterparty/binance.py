"""Binance: it replaces by a cancel and a new order, counts each OrderID from zero, and has a REST API."""

import json
from decimal import Decimal
from typing import ClassVar
from urllib.parse import parse_qsl, urlsplit

from .market import Ask
from .voices import EXEC_TYPE, STATUS, TIME, Standard, joined

_STATUSES = {"CANCELLED": "CANCELED"}


class Binance(Standard):
    instruments: ClassVar = {symbol: f"55={symbol}|" for symbol in ("BTCUSDT", "ETHUSDT", "BNBUSDT")}
    reopens = corrects = has_mass_cancel = chains_changes = always_has_status = False
    replaces_what_is_open = renumbers = has_only_gtc = has_rest = True

    def has_status(self, order):
        return False

    def can_tell_of_bust(self, trade):
        return False

    def read(self, wire):
        tags = dict(pair.split("=", 1) for pair in wire.split("|") if pair)
        if tags["35"] not in ("XCN", "XAK"):
            return super().read(wire)
        ask = Ask("replace", tags["11"], tags["41"], tags["55"], tags.get("54") == "1", int(Decimal(tags["38"])))
        ask.price, ask.gtc = Decimal(tags.get("44", 0)), True
        ask.keeps_place, ask.needs_no_fill = tags["35"] == "XAK", "25002" in tags
        return ask

    def report(self, kind, order, exec_id, trade=None, answers="", left=0):
        before, part = order.parts[-2:][0], order.parts[-1]
        tags = {17: exec_id, 11: answers or order.id, 37: order.order_id, 150: EXEC_TYPE[kind], 39: _status(order)}
        tags |= {54: 2 - order.buys, 38: order.qty - part.begins_at, 40: 2, 44: order.price, 59: 1}
        tags |= {14: order.filled - part.begins_at, 151: order.open, 32: trade.qty if trade else 0}
        tags |= {41: order.id} if answers else {31: trade.price, 1003: trade.id} if trade else {}
        reports = [tags]
        if kind == "rejected":
            del tags[17], tags[37]
        elif kind == "replaced" and part.id != order.id:
            tags[41] = order.ids[-2]
        elif kind == "replaced":
            cum = part.begins_at - before.begins_at
            ended = {17: f"{exec_id}0000", 11: f"R_{order.id}", 41: order.ids[-2], 37: before.order_id, 150: 4, 39: 4}
            reports = [tags | ended | {38: before.qty, 44: before.price, 14: cum, 151: 0}, tags | {150: 0}]
        return "\n".join(f"35=8|{joined(each)}55={order.instrument}|{TIME}" for each in reports)

    def refusal(self, ask, order, why):
        text = "Unknown order sent." if why != "other" else "No."
        rest = f"41={ask.target}|55={ask.instrument}|25016=-2011|58={text}|"
        if ask.kind == "cancel":
            return f"35=9|11={ask.id}|434=1|{rest}"
        if ask.keeps_place:
            return f"35=XAR|11={ask.id}|38={ask.qty}|{rest}"
        terms = f"54={2 - ask.buys}|38={ask.qty}|40=2|55={ask.instrument}|14=0|32=0|"
        return f"35=9|11=R_{ask.id}|434=1|{rest}\n35=8|11={ask.id}|150=8|39=8|{terms}25016=-2010|58=No.|"


def _status(order):
    return STATUS["NEW" if order.open and order.filled == order.parts[-1].begins_at else order.status]


def answer(market, now, path):
    """The status and the body for a GET."""
    url = urlsplit(path)
    name, asked = url.path.rpartition("/")[2], dict(parse_qsl(url.query))
    market.seen[f"REST {name}"] += 1
    found = [
        (order, place)
        for order in market.orders
        for place, part in enumerate(order.parts)
        if order.end != "REJECTED" and asked.get("orderId", part.order_id) == part.order_id
    ]
    orders = [_order(order, place, now) for order, place in found]
    if name == "time":
        body = {"serverTime": int(now * 1000)}
    elif name == "openOrders":
        body = [each for each in orders if each["status"] in ("NEW", "PARTIALLY_FILLED")]
    elif name == "allOrders":
        body = [each for each in orders if each["symbol"] == asked["symbol"]]
    elif name == "myTrades":
        trades = (each for each in market.trades if each.then.order_id == asked["orderId"])
        fee = {"commission": "0", "commissionAsset": "BNB", "time": int(now * 1000), "orderId": int(asked["orderId"])}
        body = [{"id": int(each.id), "qty": str(each.qty), "price": str(each.price), **fee} for each in trades]
    elif not (body := next((o for o in orders if asked.get("origClientOrderId") in (None, o["clientOrderId"])), None)):
        return 400, b'{"code": -2013, "msg": "Order does not exist."}'
    return 200, json.dumps(body).encode()


def _order(order, place, now):
    part, later = order.parts[place], order.parts[place + 1 :]
    filled = (later[0].begins_at if later else order.filled) - part.begins_at
    status = "CANCELLED" if later else "NEW" if order.open and not filled else order.status
    return {
        "symbol": order.instrument,
        "orderId": int(part.order_id),
        "clientOrderId": order.ids[order.ids.index(later[0].id) - 1] if later else order.id,
        "side": "BUY" if order.buys else "SELL",
        "type": "LIMIT",
        "timeInForce": "GTC",
        "price": str(part.price),
        "origQty": str(part.qty),
        "executedQty": str(filled),
        "status": _STATUSES.get(status, status),
        "time": int(now * 1000),
    }
