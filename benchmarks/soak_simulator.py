"""Orders through cut connections, kill -9 and the venue's midnight, counting lost and double-counted fills.

The trader is a child process; the simulator here keeps the truth.
"""

import logging
import multiprocessing
import random
import tempfile
import time
from collections import Counter
from contextlib import ExitStack, suppress
from datetime import datetime, timedelta
from decimal import Decimal
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from fixsdk import (
    Application,
    Client,
    LogonError,
    NotConnected,
    Order,
    OrderStatus,
    Settings,
    Throttled,
    read_state,
    venues,
)
from fixsdk.clock import Clock
from fixsdk.orders import EventKind, OrderEvent
from fixsdk.runtime.outside import Outside
from fixsdk.testing import Simulator

PRICE, IN_FLIGHT, UPSETS, PATIENCE = Decimal(10), 200, 12, 120
FEWEST_ORDERS = 20 * IN_FLIGHT
LEAD = timedelta(seconds=0.05)
"""Both clocks step to this long before midnight, and then run across it."""
Fills = Counter[tuple[str, str, int]]


@frozen
class Desk(Clock):
    """What every trader shares. The values have no lock, which a killed process could leave held."""

    name: str
    settings: Settings
    fills: Path
    ahead: Any
    sent: Any

    def now(self) -> float:
        return time.time() + float(self.ahead.value)

    def start(self) -> Client:
        client = Client(venues.load(self.name), Witness(self.fills), self.settings, outside=Outside(self))
        for _ in range(100):
            # The simulator may not yet have noticed that the last process died.
            with suppress(LogonError):
                client.start()
                return client
            time.sleep(0.05)
        client.start()
        return client


class Witness(Application):
    """Writes down each fill before its callback returns, so that the record survives kill -9."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        if event.kind is EventKind.FILL and event.message:
            with self._path.open("a") as file:
                file.write(f"{order.first_id} {event.exec_id} {event.last_qty} {event.message.redelivered}\n")


def _key(id: str, exec_id: object, qty: Any) -> tuple[str, str, int]:
    return id, str(exec_id).lstrip("E0"), int(qty)


def _witnessed(path: Path) -> Fills:
    """A fill may come again only if it is marked."""
    marked, unmarked = set(), Fills()
    for id, exec_id, qty, redelivered in map(str.split, path.read_text().splitlines()):
        if redelivered == "True":
            marked.add(_key(id, exec_id, qty))
        else:
            unmarked[_key(id, exec_id, qty)] += 1
    return unmarked | Counter(marked)


def _trade(desk: Desk, count: int, logged_on: Any) -> None:
    logging.disable(logging.ERROR)
    client, samples = desk.start(), Simulator(venues.load(desk.name))
    logged_on.value = True
    while desk.sent.value < count:
        waiting = [order for order in client.orders.live() if order.status is not OrderStatus.UNKNOWN]
        if len(waiting) > IN_FLIGHT or not client.is_logged_on:
            time.sleep(0.005)
            continue
        with suppress(NotConnected, Throttled):
            for _ in range(min(IN_FLIGHT, count - desk.sent.value)):
                client.send(samples.sample_order(client.new_id(), 3, PRICE))
                desk.sent.value += 1
    client.stop()


def _step(sim: Simulator, desk: Desk, moment: datetime) -> None:
    sim.advance(moment - sim.now)
    desk.ahead.value = sim.now.timestamp() - time.time()


def _upset(sim: Simulator, desk: Desk, count: int, midnight: datetime, seed: int, deadline: float) -> tuple[int, int]:
    """Run traders until all is sent. Returns the cuts and the kills."""
    context, instrument = multiprocessing.get_context("spawn"), sim.sample_order("X", 1, PRICE)
    upsets = sorted(random.Random(seed).sample(range(1, count * 9 // 10), UPSETS))
    offered = kills = cuts = calm_until = 0
    logged_on, is_crossing = context.RawValue("b"), False
    with ExitStack() as traders:

        def spawn() -> Any:
            logged_on.value = False
            process = context.Process(target=_trade, args=(desk, count, logged_on))
            process.start()
            traders.callback(process.join)
            traders.callback(process.kill)
            return process

        trader = spawn()
        while trader.is_alive():
            if time.monotonic() > deadline:
                raise SystemExit(f"{desk.name}: out of time after {desk.sent.value:,} orders")
            wanted = 3 * (len(sim.exchange.received) + 4 * IN_FLIGHT)
            # Offers of two against orders of three give most orders two fills.
            with sim.lock:
                while offered < wanted:
                    sim.add_liquidity(instrument, "sell", 2, PRICE)
                    offered += 2
            received = len(sim.exchange.received)
            is_flowing = logged_on.value and received >= calm_until
            if is_crossing:
                # Each side restarts its numbers unless it has traded today, so nothing is upset until both have.
                is_crossing, calm_until = sim.now < midnight + LEAD, received + 3 * IN_FLIGHT
            elif is_flowing and sim.now < midnight and received >= count // 2:
                _step(sim, desk, midnight - LEAD)
                is_crossing = True
            elif is_flowing and upsets and received >= upsets[0]:
                upsets.pop(0)
                if len(upsets) % 2:
                    cuts += 1
                    sim.disconnect()
                else:
                    kills += 1
                    trader.kill()
                    trader.join()
                    trader = spawn()
                calm_until = len(sim.exchange.received) + 1
            trader.join(0.01)
        if trader.exitcode:
            raise SystemExit(f"{desk.name}: the trader failed with {trader.exitcode}")
    return cuts, kills


def soak(name: str, count: int, seed: int, seconds: float) -> int:
    """Returns the number of faults."""
    logging.disable(logging.ERROR)
    venue, began = venues.load(name), time.monotonic()
    with Simulator(venue, tcp=True) as sim, tempfile.TemporaryDirectory() as folder:
        settings = Settings(port=sim.port, sender_comp_id="SOAK", username="SOAK", state_dir=Path(folder, "state"))
        settings = evolve(settings, password="soak", reconnect_interval=0.05)
        shared = multiprocessing.RawValue("d"), multiprocessing.RawValue("q")
        desk = Desk(name, settings, Path(folder, "fills"), *shared)
        midnight = datetime.combine(sim.now.date() + timedelta(2), datetime.min.time(), venue.timezone)
        _step(sim, desk, midnight - timedelta(hours=12))
        cuts, kills = _upset(sim, desk, count, midnight, seed, began + seconds)
        with desk.start() as client:
            client.wait(client.send(sim.sample_order("LAST", 1, Decimal(1))), "acknowledged", PATIENCE)
        book = sim.exchange.participants["SOAK"].orders
        truth = Counter(_key(id, each.id, each.qty) for id, order in book.items() for each in order.executions)
        state, witnessed = read_state(Path(folder, "state"), venue), _witnessed(desk.fills)
    views = {"read_state": Counter(_key(f.order, f.exec_id, f.qty) for f in state.fills), "callbacks": witnessed}
    late = sum(fill.time >= midnight for fill in state.fills)
    print(
        f"{name}: {count:,} orders, {truth.total():,} fills ({late:,} after midnight), {cuts} cuts, {kills} kills, "
        f"{time.monotonic() - began:.0f} s"
    )
    faults: dict[str, int] = {}
    for view, seen in views.items():
        faults |= {f"lost in {view}": (truth - seen).total(), f"doubled in {view}": (seen - truth).total()}
    bought = sum(qty for _, _, qty in truth.elements())
    faults["wrong positions"] = sum(sum(each.positions.values()) != bought for each in (state, client))
    faults["days without a fill"] = (not late) + (late == len(state.fills))
    print("  " + ", ".join(f"{number} {fault}" for fault, number in faults.items()), flush=True)
    for view, seen in views.items():
        for key in list((truth - seen) + (seen - truth))[:5]:
            print(f"  {key}: {truth[key]} at the venue, {seen[key]} in {view}")
    return sum(faults.values())
