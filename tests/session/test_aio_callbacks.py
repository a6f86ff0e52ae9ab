"""The AsyncClient's surface, its coroutine callbacks, and what waits for `async for` across a restart."""

import asyncio
import inspect
import os
import signal
from decimal import Decimal as D

import pytest

from fixsdk import Application, AsyncApplication, AsyncClient, Client, EventKind, Settings
from fixsdk.venues import ltse

from ..support.recorder import WAIT

BOTH = pytest.mark.parametrize("tcp", [False, pytest.param(True, marks=pytest.mark.engine)], ids=["memory", "tcp"])


@pytest.mark.parametrize("name", [name for name in dir(Client) if not name.startswith("_")])
def test_it_offers_what_a_client_does_with_the_same_arguments_and_types(name):
    ours, theirs = (getattr(member, "fget", member) for member in (getattr(AsyncClient, name), getattr(Client, name)))
    assert inspect.signature(ours).parameters == inspect.signature(theirs).parameters
    assert (
        name == "watching" or inspect.signature(ours).return_annotation == inspect.signature(theirs).return_annotation
    )


def test_a_client_refuses_a_coroutine_at_once():
    with pytest.raises(TypeError, match="on_logon is a coroutine"):
        Client(ltse.Venue(), AsyncApplication(), Settings())


@BOTH
def test_coroutines_are_awaited_in_order_and_may_use_the_client(simulate, tcp):
    sim, seen = simulate(ltse.Venue(), tcp=tcp), []

    class Desk(AsyncApplication):
        async def on_logon(self, client):
            await client.send(sim.sample_order("A1", 10, D(1)))

        async def on_order(self, client, order, event):
            seen.append(f"{event.kind} begins")
            await asyncio.sleep(0)
            if event.kind is EventKind.ACCEPTED:
                await client.cancel(order)
            else:
                await client.stop()
            seen.append(f"{event.kind} ends")

    async def main():
        async with asyncio.timeout(WAIT), sim.async_client(Desk()) as client:
            return [message.MSG_TYPE async for message in client]

    assert asyncio.run(main()) == ["h", "8", "8"]
    assert seen == ["accepted begins", "accepted ends", "cancelled begins", "cancelled ends"]


@BOTH
@pytest.mark.parametrize("days", [0, 1])
def test_what_was_not_taken_waits_for_the_next_process(simulate, tmp_path, tcp, days):
    sim, called = simulate(ltse.Venue(), tcp=tcp), []

    class Desk(Application):
        def on_order(self, client, order, event):
            called.append(event.kind)

    async def run(take, trade=False):
        async with sim.async_client(Desk(), sender_comp_id="DESK", state_dir=tmp_path) as client:
            if trade:
                sim.fill(order := await client.send(sim.sample_order("A1", 10, D(1))))
                await client.done(order, WAIT)
            return [getattr(await asyncio.wait_for(anext(client), WAIT), "cum_qty", "h") for _ in range(take)]

    assert asyncio.run(run(1, trade=True)) == ["h"]
    sim.advance(days * 86_400 * (not tcp))
    assert (asyncio.run(run(1)), asyncio.run(run(1)), len(called)) == ([0], [10], 2)


def test_run_until_signal_cancels_first(simulate):
    async def main(sim):
        async with sim.async_client() as client:
            order = await client.send(sim.sample_order("A1", 10, D(1)))
            asyncio.get_running_loop().call_soon(os.kill, os.getpid(), signal.SIGTERM)
            await client.run_until_signal(cancel_all=True)
            return order.is_done, client.is_running, client.kill_switch

    assert asyncio.run(main(simulate(ltse.Venue()))) == (True, False, False)


def test_one_signal_stops_every_client_on_the_loop(simulate):
    async def main(sim):
        clients = sim.async_client(), sim.async_client()
        tasks = [asyncio.create_task(client.run_until_signal()) for client in clients]
        await asyncio.sleep(0)
        os.kill(os.getpid(), signal.SIGTERM)
        await asyncio.wait_for(asyncio.gather(*tasks), WAIT)
        return [client.is_running for client in clients]

    assert asyncio.run(main(simulate(ltse.Venue()))) == [False, False]


def test_what_was_not_taken_waits_through_any_number_of_journals(simulate, tmp_path):
    sim = simulate(ltse.Venue())

    async def run(id=None):
        async with sim.async_client(sender_comp_id="DESK", state_dir=tmp_path) as client:
            if id:
                return sim.fill(await client.send(sim.sample_order(id, 10, D(1))))
        return [message.cl_ord_id async for message in client if message.MSG_TYPE == "8"]

    for id in "ABC":
        asyncio.run(run(id))
        sim.advance(86_400)
    assert asyncio.run(run()) == list("AABBCC")


@pytest.mark.engine
def test_a_loop_that_ends_without_a_stop_loses_no_message(simulate_tcp, tmp_path, app):
    sim, place = simulate_tcp(ltse.Venue()), {"sender_comp_id": "DESK", "state_dir": tmp_path}

    class Stuck(AsyncApplication):
        async def on_order(self, client, order, event):
            self.has_begun.set()
            await asyncio.Event().wait()

    async def main():
        (desk := Stuck()).has_begun = asyncio.Event()
        await (client := sim.async_client(desk, **place)).start()
        await client.send(sim.sample_order("A1", 10, D(1)))
        await asyncio.wait_for(desk.has_begun.wait(), WAIT)
        return client

    asyncio.run(asyncio.run(main()).stop())
    sim.wait_until(lambda: not sim.exchange.participant("DESK").connection)
    sim.connect(app, **place)
    again = app.messages.next()
    assert (again.cl_ord_id, again.exec_type, again.redelivered) == ("A1", "0", True)
