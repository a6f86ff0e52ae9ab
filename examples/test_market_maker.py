"""A user's own tests of market_maker.py. They need only fixsdk and pytest."""

from decimal import Decimal
from pathlib import Path

import pytest
from market_maker import SYMBOL, start

from fixsdk import Client
from fixsdk.testing import Simulate, Simulator
from fixsdk.venues import binance


@pytest.fixture
def exchange(simulate: Simulate) -> Simulator:
    exchange = simulate(binance.Venue())
    move(exchange, 100)
    return exchange


def move(exchange: Simulator, mid: int) -> None:
    exchange.quote(SYMBOL, Decimal(mid - 1), Decimal(mid + 1))


def quotes(trader: Client) -> list[int]:
    return sorted(int(order.price) for order in trader.orders.live() if order.price)


def test_its_quotes_follow_the_market(exchange: Simulator) -> None:
    trader = start(exchange)
    assert quotes(trader) == [95, 105]
    move(exchange, 102)
    assert quotes(trader) == [97, 107]


def test_it_stops_buying_at_its_limit(exchange: Simulator) -> None:
    trader = start(exchange)
    for mid in (90, 80, 70):
        move(exchange, mid)
    assert (trader.positions[SYMBOL], quotes(trader)) == (2, [75])


def test_it_finds_the_fill_of_a_break_and_quotes_again(exchange: Simulator) -> None:
    trader = start(exchange)
    exchange.disconnect()
    move(exchange, 110)
    exchange.reconnect()
    assert (trader.positions[SYMBOL], quotes(trader)) == (-1, [105, 115])


def test_it_takes_up_its_orders_and_its_position_after_a_restart(exchange: Simulator, tmp_path: Path) -> None:
    start(exchange, str(tmp_path)).stop()
    move(exchange, 90)
    trader = start(exchange, str(tmp_path))
    assert (trader.positions[SYMBOL], quotes(trader)) == (1, [85, 95])
