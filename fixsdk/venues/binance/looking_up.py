"""What `reconcile` asks the REST API: each order that we hold, its trades, and the open orders that we do not."""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import accumulate
from typing import Any

from fixsdk.adapter import Inquiry
from fixsdk.orders import Order, OrderStatus, Request, RequestKind

from . import messages as m
from .orders import cancel_id_for, filled_earlier
from .rest import Rest, RestError
from .rest_reports import Json, acceptance, denial, status_report, trade_report

_NO_SUCH_ORDER, _NO_SUCH_SYMBOL, _ARCHIVED = -2013, -1121, -2026
_PAGE = 1000
_SKEW, _CLOCK_STEP = 60, 86_400
"""By how many seconds an order may seem older than our request: any order, and one on the very same terms."""


def look_up(rest: Rest, inquiry: Inquiry) -> list[m.ExecutionReport]:
    try:
        rest.set_clock()
        return list(_Questions(rest, inquiry).reports())
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError) as error:
        raise RestError(f"an answer of Binance's REST API cannot be read: {error!r}") from error


class _Questions:
    def __init__(self, rest: Rest, inquiry: Inquiry) -> None:
        self._rest, self._inquiry = rest, inquiry
        # One request for all that is open weighs as much as twenty for one order each.
        self._open = {(each["symbol"], str(each["orderId"])): each for each in rest.get("openOrders")}
        self._unheard_of: dict[tuple[str, str], Json] = dict(self._open)
        self._claimed: set[tuple[str, str]] = set()
        self._is_archived = False
        """Whether the order that was last asked for is one that ended long ago with nothing filled."""

    def reports(self) -> Iterator[m.ExecutionReport]:
        for order in self._inquiry.orders:
            yield from self._about(order)
        for found in list(self._unheard_of.values()):
            yield status_report(found, found["clientOrderId"])
            yield from self._trades(found, found["clientOrderId"], since=self._inquiry.since)

    def _about(self, order: Order) -> Iterator[m.ExecutionReport]:
        symbol, since = str(order.instrument), self._inquiry.since if order.adopted else None
        # An answer that is on its way over FIX is newer than anything here.
        id, is_in_flight = order.id, any(not request.lost for request in order.pending)
        if order_id := order.order_id:
            latest = self._by_order_id(symbol, order_id)
        else:
            qty = order.belief.terms.qty
            request = Request(RequestKind.NEW, id, None, qty, order.price, sent_at=order.entered_at)
            latest = self._entered_by(order, request, may_be_renamed=not is_in_flight)
        if latest is None:
            # REST may lag behind FIX, which may have given it an OrderID meanwhile.
            is_out_of_sight = order.is_done or order.status is OrderStatus.UNKNOWN
            if is_out_of_sight and not is_in_flight and order.order_id == order_id:
                yield denial(order, self._is_archived)
            return
        if order_id is None:
            yield acceptance(latest, id)
        had, requests = order.filled_qty - filled_earlier(order), (*order.belief.notes.lapsed, *order.pending)
        if order.belief.volume.unexplained or Decimal(latest["executedQty"]) != had:
            # No status may follow, so the trades themselves must show an amendment whose answer was lost.
            lost = (each.id for each in requests if each.lost and each.leaves_out_earlier)
            yield from self._trades(latest, latest["clientOrderId"] if latest["clientOrderId"] in lost else id, since)
        replaced = []
        for replace in requests:
            if replace.kind is RequestKind.REPLACE and not replace.qty_is_remainder:
                id = replace.id if latest["clientOrderId"] == replace.id else id
            elif replace.kind is RequestKind.REPLACE:
                has_cancelled = replace.lost and latest["clientOrderId"] == cancel_id_for(replace.id)
                if new := self._entered_by(order, replace, may_be_renamed=has_cancelled):
                    replaced.append(latest)
                    latest, id, is_in_flight = new, replace.id, False
                    yield from self._trades(latest, id)
        # Under an id that FIX has told us is gone, the answer is older than what we know.
        if not (is_in_flight or latest["clientOrderId"] in (order.earlier_ids or ())):
            yield status_report(latest, id, is_renamed=latest["clientOrderId"] != id)
        yield from (status_report(each, order.first_id) for each in replaced)
        for order_id, _, is_whole in order.belief.notes.parts:
            is_in_doubt = order_id and (order.belief.volume.unexplained or not is_whole)
            if is_in_doubt and (earlier := self._by_order_id(symbol, order_id)):
                yield from self._trades(earlier, order.first_id, since)
                yield status_report(earlier, order.first_id)

    def _by_order_id(self, symbol: str, order_id: str) -> Json | None:
        self._unheard_of.pop((symbol, order_id), None)
        return self._open.get((symbol, order_id)) or self._order(symbol, orderId=order_id)

    def _entered_by(self, order: Order, request: Request, may_be_renamed: bool) -> Json | None:
        """What became of a request that has had no answer. A cancel or an amendment gives an order its own id."""
        symbol = str(order.instrument)
        later = [each.id for each in order.pending if each.kind is not RequestKind.NEW and not each.qty_is_remainder]
        answers = (self._order(symbol, origClientOrderId=id) for id in dict.fromkeys((request.id, *later)))
        found = next((each for each in answers if each and self._may_be_from(each, order, request)), None)
        if found is None and may_be_renamed:
            found = next(
                (each for each in self._alike(symbol, request) if self._may_be_from(each, order, request)), None
            )
        if found:
            self._claimed.add(key := (symbol, str(found["orderId"])))
            self._unheard_of.pop(key, None)
        return found

    def _may_be_from(self, found: Json, order: Order, request: Request) -> bool:
        """A ClOrdID is unique only among open orders, so an answer may be about another."""
        symbol, order_id = found["symbol"], str(found["orderId"])
        is_known = any(each.instrument == symbol for each in self._inquiry.books.by_order_id.get(order_id))
        if is_known or (symbol, order_id) in self._claimed or (found["side"] == "BUY") != order.buys:
            return False
        is_alike = request.price in (None, Decimal(found["price"])) and (request.qty or 0) >= Decimal(found["origQty"])
        age = request.sent_at + self._rest.ahead - found.get("time", math.inf) / 1000
        return bool(age <= (_CLOCK_STEP if is_alike else _SKEW))

    def _alike(self, symbol: str, request: Request) -> Iterator[Json]:
        """Cancelled orders on the request's terms that were entered as it went out, under ids that are not ours."""
        start, books = int((request.sent_at + self._rest.ahead - 1) * 1000), self._inquiry.books
        wanted = {"startTime": start, "endTime": start + _SKEW * 1000, "limit": _PAGE}
        for each in self._get("allOrders", symbol=symbol, **wanted) or ():
            terms = Decimal(each["price"]), Decimal(each.get("origQty", 0)), each["status"]
            if terms == (request.price or 0, request.qty, "CANCELED") and each["clientOrderId"] not in books.by_id:
                yield each

    def _order(self, symbol: str, **named: str) -> Json | None:
        found: Json | None = self._get("order", symbol=symbol, **named)
        return found

    def _get(self, name: str, **parameters: object) -> Any:
        try:
            return self._rest.get(name, **parameters)
        except RestError as error:
            if error.code not in (_NO_SUCH_ORDER, _NO_SUCH_SYMBOL, _ARCHIVED):
                raise
            self._is_archived = error.code == _ARCHIVED
            return None

    def _trades(self, order: Json, id: str, since: float | None = None) -> Iterator[m.ExecutionReport]:
        if not Decimal(order["executedQty"]):
            return
        trades = list(self._pages(order, "myTrades", "id", "fromId"))
        if order.get("usedSor"):
            trades += self._pages(order, "myAllocations", "allocationId", "fromAllocationId")
            trades.sort(key=lambda trade: trade["time"])
        for trade, cum in zip(trades, accumulate(Decimal(each["qty"]) for each in trades), strict=True):
            if since is None or trade["time"] / 1000 >= since + self._rest.ahead - 1:
                yield trade_report(order, id, trade, cum)

    def _pages(self, order: Json, name: str, key: str, start: str) -> Iterator[Json]:
        """From the first, since without a start the API gives the latest."""
        first, wanted = 0, {"symbol": order["symbol"], "orderId": order["orderId"], "limit": _PAGE}
        while True:
            page = sorted(self._rest.get(name, **wanted, **{start: first}), key=lambda each: each[key])
            yield from (each for each in page if each["orderId"] == order["orderId"] and each[key] >= first)
            if len(page) < _PAGE or page[-1][key] < first:
                return
            first = page[-1][key] + 1
