"""Under shared limits, what two sessions see counts once."""

from decimal import Decimal as D

import pytest

from fixsdk import RiskLimits, ValidationError
from fixsdk.testing import Simulator
from fixsdk.venues import binance


def check_room(exchange, client, qty, buys=True):
    with pytest.raises(ValidationError, match="max_position"):
        client.send(exchange.sample_order(client.new_id(), qty + 1, D(100), buys=buys))
    client.cancel(client.send(exchange.sample_order(client.new_id(), qty, D(100), buys=buys)))


def join(exchange, folder, names, **limits):
    shared = RiskLimits(**limits)
    return [exchange.connect(sender_comp_id=name, state_dir=folder / name, risk_limits=shared) for name in names]


@pytest.mark.parametrize("names", ["AB", "BA", "ABC"])
@pytest.mark.parametrize("is_placed_by_hand", [False, True])
def test_a_fill_counts_once_also_after_days_and_a_restart(tmp_path, names, is_placed_by_hand):
    with Simulator(binance.Venue()) as exchange:
        clients = join(exchange, tmp_path, names, max_position=100)
        placer = exchange.connect() if is_placed_by_hand else clients[names.index("A")]
        exchange.fill(order := placer.send(exchange.sample_order("S", 60, D(200), buys=False)), 25)
        for client in clients:
            check_room(exchange, client, 125)
        exchange.fill(order)
        for _ in range(3):
            exchange.advance(86_400)
            for client in clients:
                client.stop()
            clients = join(exchange, tmp_path, names, max_position=100)
            check_room(exchange, clients[0], 160)
            check_room(exchange, clients[-1], 40, buys=False)
        for client in clients:
            client.stop()
        check_room(exchange, join(exchange, tmp_path, "B", max_position=100)[0], 160)


def test_an_open_order_counts_once_through_a_replace(tmp_path):
    with Simulator(binance.Venue()) as exchange:
        trader, watcher = join(exchange, tmp_path, "AB", max_position=200, max_open_orders=2)
        exchange.fill(order := trader.send(exchange.sample_order("B", 60, D(90))), 10)
        exchange.fill(trader.replace(order, price=D(91)), 20)
        check_room(exchange, trader, 140)
        check_room(exchange, watcher, 140)


def test_the_same_ids_at_two_venues_are_two_orders():
    limits = RiskLimits(max_position=100)
    with Simulator(binance.Venue()) as first, Simulator(binance.Venue()) as second:
        for exchange in (first, second):
            exchange.fill((client := exchange.connect(risk_limits=limits)).send(exchange.sample_order("A", 30, D(100))))
        check_room(second, client, 40)


@pytest.mark.parametrize("told", ["AB", "A", "B"])
def test_a_stated_position_stands_for_the_whole_account(tmp_path, told):
    with Simulator(binance.Venue()) as exchange:
        clients = dict(zip("AB", join(exchange, tmp_path, "AB", max_position=100), strict=True))
        exchange.fill(clients["A"].send(exchange.sample_order("S", 60, D(100), buys=False)))
        for name in told:
            clients[name].set_position("BTCUSDT", 50)
        check_room(exchange, clients["A"], 50)
        check_room(exchange, clients["B"], 150, buys=False)
