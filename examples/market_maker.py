"""Quotes both sides around the middle of a book, up to a position limit. Binance has two sessions for that."""

import threading
from decimal import Decimal
from uuid import uuid4

from fixsdk import Application, Client, NotConnected, Order, OrderBook, OrderEvent, OrderStatus
from fixsdk.testing import Simulator
from fixsdk.venues import binance

SYMBOL, SIZE, EDGE, TICK, LIMIT = "BTCUSDT", Decimal(1), Decimal(5), Decimal("0.01"), Decimal(2)
SETTLED = (OrderStatus.NEW, OrderStatus.PARTIALLY_FILLED)


class MarketMaker(Application):
    """The application of both clients. It keeps no orders of its own, so a restart needs nothing."""

    def __init__(self) -> None:
        self.trader: Client | None = None
        self.book: OrderBook | None = None
        # Each client calls from a thread of its own.
        self.lock = threading.RLock()

    def on_book(self, client: Client, book: OrderBook) -> None:
        self.book = book
        self.quote()

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        # To answer a rejection with the same request would never end.
        if not event.kind.name.endswith("REJECTED"):
            self.quote()

    def quote(self) -> None:
        with self.lock:
            if self.trader and self.book and self.trader.is_logged_on:
                try:
                    self.quote_side(self.trader, self.book.mid, buys=True)
                    self.quote_side(self.trader, self.book.mid, buys=False)
                except NotConnected:
                    pass

    def quote_side(self, trader: Client, mid: Decimal | None, buys: bool) -> None:
        sign = 1 if buys else -1
        order = next((each for each in trader.orders.live(SYMBOL, own=True) if each.buys == buys), None)
        if order and order.status not in SETTLED:
            return  # Its answer, or reconcile, will bring us back.
        if mid is None:
            if order:
                trader.cancel(order)
            return
        price = (mid - sign * EDGE).quantize(TICK)
        if order and order.price != price:
            # Near the position limit, a partly filled order can be cancelled and not replaced.
            if order.filled_qty:
                trader.cancel(order)
            else:
                trader.replace(order, price=price)
        elif not order and sign * trader.positions.get(SYMBOL, 0) + SIZE <= LIMIT:
            trader.send(maker_order(buys, price))


def maker_order(buys: bool, price: Decimal) -> binance.NewOrderSingle:
    return binance.NewOrderSingle(
        cl_ord_id=uuid4().hex,
        symbol=SYMBOL,
        side=binance.Side.BUY if buys else binance.Side.SELL,
        order_qty=SIZE,
        ord_type=binance.OrdType.LIMIT,
        price=price,
        # A fill may come before the prices that caused it, and a quote from the old prices must not trade.
        exec_inst=binance.ExecInst.POST_ONLY,
    )


def start(exchange: Simulator, state_dir: str | None = None) -> Client:
    """Returns the client that trades. With the real venue, make both with `Client` and your Settings."""
    maker = MarketMaker()
    maker.trader = exchange.connect(maker, state_dir=state_dir, max_position=LIMIT, reconcile_on_logon=True)
    exchange.connect(maker).subscribe(SYMBOL, depth=5)
    return maker.trader


if __name__ == "__main__":
    with Simulator(binance.Venue()) as exchange:
        trader = start(exchange)
        for bid in (60000, 60002, 59990):
            exchange.quote(SYMBOL, Decimal(bid), Decimal(bid + 2))
            print("quotes", *sorted(str(order.price) for order in trader.orders.live()), "position", trader.positions)
