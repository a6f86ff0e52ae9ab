"""The simulator's REST API: the requests that `reconcile` makes, in memory and over HTTP."""

import json
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import AbstractContextManager, contextmanager
from decimal import Decimal
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from socket import AF_INET, AF_INET6
from typing import Any
from urllib.parse import parse_qsl, unquote, urlsplit

from fixsdk.orders import EventKind
from fixsdk.testing import BookOrder, Exchange, News

from . import messages as m
from .forms import losing_direction
from .rest import Response

_WEIGHTS = {"time": 1, "order": 4, "openOrders": 80, "allOrders": 20, "myTrades": 5}
_WEIGHT_IN_A_MINUTE = 6000
_WINDOW_MS = 5000


class _Refused(Exception):
    def __init__(self, code: int, text: str, status: int = 400) -> None:
        self.status, self.body = status, {"code": code, "msg": text}


class RestApi:
    def __init__(self, exchange: Exchange, is_signed: Callable[[str, bytes, str], bool]) -> None:
        """`is_signed` gets the API key, the signed text and the signature."""
        self._exchange, self._is_signed = exchange, is_signed
        self._orders: dict[int, tuple[BookOrder, int]] = {}
        """With when each was entered."""
        self._ends: dict[int, str] = {}
        self._cancel_ids: dict[int, str] = {}
        """An order takes the id of the request that cancels it."""
        self._trade_times: dict[int, int] = {}
        self._minute = self._weight = 0

    def _now(self) -> int:
        return int(self._exchange.now().timestamp() * 1000)

    def note(self, news: News) -> None:
        self._orders.setdefault(news.order.number, (news.order, self._now()))
        if news.execution:
            self._trade_times[news.execution.id] = self._now()
        elif news.kind in (EventKind.CANCELLED, EventKind.EXPIRED):
            is_asked_for = news.kind is EventKind.CANCELLED and (news.request_id or news.reason)
            self._ends[news.order.number] = "CANCELED" if is_asked_for else "EXPIRED"
            self._cancel_ids[news.order.number] = news.request_id or news.order.id

    def fetch(self, path: str, headers: Mapping[str, str]) -> Response:
        url, (minute, milliseconds) = urlsplit(path), divmod(self._now(), 60_000)
        name = url.path.removeprefix("/api/v3/")
        self._weight = self._weight * (minute == self._minute) + _WEIGHTS.get(name, 0)
        self._minute, more = minute, {"X-MBX-USED-WEIGHT-1M": str(self._weight)}
        try:
            if self._weight > _WEIGHT_IN_A_MINUTE:
                more["Retry-After"] = str(60 - milliseconds // 1000)
                raise _Refused(-1003, "too much request weight", 429)
            status, body = 200, self._answer(name, url.query, headers.get("X-MBX-APIKEY", ""))
        except _Refused as refusal:
            status, body = refusal.status, refusal.body
        except (KeyError, ValueError) as error:
            status, body = 400, {"code": -1102, "msg": f"a parameter is missing or malformed: {error}"}
        return Response(status, more, json.dumps(body, default=lambda number: f"{number:f}").encode())

    def _answer(self, name: str, query: str, api_key: str) -> Any:
        if name not in _WEIGHTS:
            raise _Refused(-1020, "the simulator does not serve this request", 404)
        if name == "time":
            return {"serverTime": self._now()}
        asked, (signed, _, signature) = dict(parse_qsl(query)), query.rpartition("&signature=")
        if not self._is_signed(api_key, signed.encode(), unquote(signature)):
            raise _Refused(-1022, "the signature is not valid")
        if not -1000 < self._now() - int(asked["timestamp"]) <= float(asked.get("recvWindow", _WINDOW_MS)):
            raise _Refused(-1021, "the timestamp is outside the window")
        symbol = asked.get("symbol") if name == "openOrders" else asked["symbol"]
        wanted = symbol, asked.get("orderId"), asked.get("origClientOrderId")
        orders = [
            order
            for order, _ in self._orders.values()
            if all(a in (None, b) for a, b in zip(wanted, self._names(order), strict=True))
        ]
        if name == "openOrders":
            return [self._order(order) for order in orders if order.open_qty]
        if name == "allOrders":
            start, end = int(asked.get("startTime", 0)), int(asked.get("endTime", self._now()))
            return [each for each in map(self._order, orders) if start <= each["time"] <= end]
        if name == "myTrades":
            trades = sorted((trade for order in orders for trade in self._trades(order)), key=lambda trade: trade["id"])
            limit = min(int(asked.get("limit", 500)), 1000)
            later = [trade for trade in trades if trade["id"] >= int(asked.get("fromId", 0))]
            return later[:limit] if "fromId" in asked else later[-limit:]
        if not (orders and any(wanted[1:])):
            raise _Refused(-2013, "Order does not exist.")
        return self._order(orders[-1])

    def _names(self, order: BookOrder) -> tuple[object, str, str]:
        return order.instrument, str(order.number), self._cancel_ids.get(order.number, order.id)

    def _order(self, order: BookOrder) -> dict[str, Any]:
        message, filled = order.message, Decimal(order.filled_qty)
        kind = "MARKET" if order.price is None else "LIMIT_MAKER" if message.exec_inst else "LIMIT"
        if message.trigger_price:
            is_loss = message.trigger_price_direction == losing_direction(message.side)
            kind = ("STOP_LOSS" if is_loss else "TAKE_PROFIT") + "_LIMIT" * (order.price is not None)
        working = "PARTIALLY_FILLED" if filled else "NEW"
        return {
            "symbol": order.instrument,
            "orderId": order.number,
            "clientOrderId": self._names(order)[2],
            "price": order.price or Decimal(0),
            "origQty": Decimal(order.qty),
            "executedQty": filled,
            "status": working if order.open_qty else self._ends.get(order.number, "FILLED"),
            "timeInForce": (message.time_in_force or m.TimeInForce.GTC).name,
            "type": kind,
            "side": "BUY" if order.buys else "SELL",
            "stopPrice": message.trigger_price or Decimal(0),
            "time": self._orders[order.number][1],
            "isWorking": order.terms.stop is None or order.triggered,
        }

    def _trades(self, order: BookOrder) -> Iterator[dict[str, Any]]:
        for each in order.executions:
            yield {
                "symbol": order.instrument,
                "id": each.id,
                "orderId": order.number,
                "price": each.price,
                "qty": Decimal(each.qty),
                "commission": "0",
                "commissionAsset": "BNB",
                "time": self._trade_times[each.id],
                "isBuyer": order.buys,
                "isMaker": not each.aggressor,
            }


@contextmanager
def serving(api: RestApi, host: str, lock: AbstractContextManager[object]) -> Iterator[str]:
    """Gives the URL."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            with lock:
                status, headers, body = api.fetch(self.path, {"X-MBX-APIKEY": self.headers.get("X-MBX-APIKEY", "")})
            self.send_response(status)
            for name, text in {**headers, "Content-Length": str(len(body))}.items():
                self.send_header(name, text)
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_: object) -> None:
            pass

    class Server(ThreadingHTTPServer):
        address_family = AF_INET6 if ":" in host else AF_INET

    with Server((host, 0), Handler) as server:
        (thread := threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True)).start()
        try:
            yield f"http://{f'[{host}]' if ':' in host else host}:{server.server_port}"
        finally:
            server.shutdown()
            thread.join()
