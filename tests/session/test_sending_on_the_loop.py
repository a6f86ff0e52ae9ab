"""`await send` runs on the event loop's own thread, unless it would have to wait there."""

import asyncio
import threading
from decimal import Decimal

import pytest

from fixsdk import RiskLimits
from fixsdk.adapter import order_rule
from fixsdk.venues import ltse

from ..support.clients import in_thread, outcome
from ..support.recorder import WAIT

pytestmark = pytest.mark.engine


@pytest.fixture
def sim(simulate_tcp):
    @order_rule("note", "test", ltse.NewOrderSingle)
    def note(order, history):
        sim.sends.append((order.cl_ord_id, threading.current_thread() is threading.main_thread()))
        return ()

    sim = simulate_tcp(ltse.Venue(rules=[note]))
    sim.sends, sim.order = [], lambda id: sim.sample_order(id, 100, Decimal(10))
    return sim


@pytest.mark.parametrize("fsync", [False, True])
def test_it_takes_another_thread_only_for_the_disk_and_lets_other_tasks_in(sim, fsync):
    async def send(client, name):
        for number in range(2):
            await client.send(sim.order(f"{name}{number}"))

    async def main():
        async with sim.async_client(fsync=fsync) as client:
            # A report that is being booked would hold the lock.
            await client.acknowledged(await client.send(sim.order("first")), WAIT)
            await client.wait_until_caught_up(WAIT)
            sim.hold(), sim.sends.clear()
            await asyncio.gather(send(client, "A"), send(client, "B"))

    asyncio.run(main())
    assert sim.sends == [(id, not fsync) for id in ("A0", "B0", "A1", "B1")]


def test_behind_a_lock_it_keeps_its_turn_and_the_loop_goes_on(sim):
    limits, is_held, let_go = RiskLimits(), threading.Event(), threading.Event()

    def hold():
        with limits.lock:
            is_held.set()
            let_go.wait(WAIT)

    async def main():
        async with sim.async_client(risk_limits=limits) as client:
            holder = in_thread(hold)
            is_held.wait(WAIT)
            first = asyncio.create_task(client.send(sim.order("A")))
            await asyncio.sleep(0)
            let_go.set()
            outcome(holder)
            await client.send(sim.order("B"))
            await first

    asyncio.run(main())
    assert (sim.sends[0], sim.sends[1][0]) == (("A", False), "B")
