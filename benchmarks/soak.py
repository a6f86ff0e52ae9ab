"""100,000 orders through cut connections and kill -9, counting lost and double-counted fills.

`python -m benchmarks.soak [ORDERS]`. The trader is a child process; the simulator here keeps the truth.
"""

import logging
import multiprocessing
import random
import sys
import tempfile
import time
from collections import Counter
from contextlib import suppress
from decimal import Decimal
from typing import Any

from attrs import evolve

from fixsdk import Application, Client, LogonError, NotConnected, OrderStatus, Settings, venues
from fixsdk.testing import Simulator

PRICE, IN_FLIGHT, UPSETS = Decimal(10), 200, 12


def _start(name: str, settings: Settings) -> Client:
    while True:
        # The simulator may not yet have noticed that the last process died.
        with suppress(LogonError):
            client = Client(venues.load(name), Application(), settings)
            client.start()
            return client
        time.sleep(0.05)


def _trade(name: str, settings: Settings, count: int, logged_on: Any) -> None:
    logging.disable(logging.ERROR)
    client, samples = _start(name, settings), Simulator(venues.load(name))
    logged_on.set()
    while len(client.orders) < count:
        waiting = [order for order in client.orders.live() if order.status is not OrderStatus.UNKNOWN]
        if len(waiting) > IN_FLIGHT or not client.is_logged_on:
            time.sleep(0.005)
            continue
        with suppress(NotConnected):
            for _ in range(min(IN_FLIGHT, count - len(client.orders))):
                client.send(samples.sample_order(client.new_id(), 3, PRICE))
    client.stop()


def soak(name: str, count: int) -> tuple[int, int]:
    chance, context = random.Random(1), multiprocessing.get_context("spawn")
    with Simulator(venues.load(name), tcp=True) as sim, tempfile.TemporaryDirectory() as folder:
        assert sim.server is not None
        settings = Settings(port=sim.server.port, sender_comp_id="SOAK", username="SOAK", state_dir=folder)
        settings = evolve(settings, password="soak", reconnect_interval=0.05)
        # Offers of two against orders of three give most orders two fills.
        instrument = sim.sample_order("X", 1, PRICE)
        offered = kills = cuts = 0
        upsets = sorted(chance.sample(range(1, count * 9 // 10), UPSETS))

        def spawn() -> Any:
            logged_on = context.Event()
            process = context.Process(target=_trade, args=(name, settings, count, logged_on))
            process.start()
            logged_on.wait(120)
            return process

        trader = spawn()
        while trader.is_alive():
            received = len(sim.exchange.received)
            while offered < 3 * (received + 2 * IN_FLIGHT):
                sim.add_liquidity(instrument, "sell", 2, PRICE)
                offered += 2
            if upsets and received >= upsets[0]:
                upsets.pop(0)
                if len(upsets) % 2:
                    cuts += 1
                    sim.disconnect()
                else:
                    kills += 1
                    trader.kill()
                    trader.join()
                    trader = spawn()
            trader.join(0.01)
        if trader.exitcode:
            raise SystemExit(f"the trader failed with {trader.exitcode}")

        client = _start(name, settings)
        client.wait(client.send(sim.sample_order("LAST", 1, Decimal(1))), "acknowledged", 60)
        client.stop()
        book = sim.exchange.participants["SOAK"].orders
        truth = Counter((id, str(e.id), e.qty) for id, order in book.items() for e in order.executions)
    seen = Counter(
        (order.id, (fill.exec_id or "").lstrip("E0"), fill.qty) for order in client.orders.all() for fill in order.fills
    )
    lost, doubled = (truth - seen).total(), (seen - truth).total()
    upset = f"{cuts} cuts, {kills} kills"
    print(f"{name}: {count:,} orders, {truth.total():,} fills, {upset}: {lost} lost, {doubled} double-counted")
    return lost, doubled


if __name__ == "__main__":
    orders = int(sys.argv[1]) if sys.argv[1:] else 100_000
    sys.exit(any([sum(soak(name, orders)) for name in ("ltse", "lightspeed")]))  # noqa: C419
