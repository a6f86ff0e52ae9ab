import asyncio
from decimal import Decimal as D

import pytest

from fixsdk import AsyncClient, LogonError, OrderStatus, Settings
from fixsdk.venues import lightspeed, lme

from ..support.recorder import WAIT
from ..support.scripted import ScriptedSocket


def run(coroutine):
    return asyncio.run(asyncio.wait_for(coroutine, WAIT))


@pytest.fixture(params=["memory", pytest.param("tcp", marks=pytest.mark.engine)])
def sim(request, simulate):
    return simulate(lme.Venue(), tcp=request.param == "tcp")


def test_messages_can_be_read_after_the_stop(sim):
    async def main():
        async with sim.async_client() as client:
            order = await client.acknowledged(await client.send(sim.sample_order("A1", 10, D(1))))
            await client.done(await client.cancel(order))
        return [message.exec_type.name async for message in client]

    assert run(main()) == ["NEW", "CANCELLED"]


@pytest.mark.parametrize("max_backlog", [3, 10_000])
def test_cancelling_a_reader_loses_no_message(sim, max_backlog):
    async def main():
        async with sim.async_client(max_backlog=max_backlog) as client:
            order = await client.send(sim.sample_order("A1", 40, D(1)))
            got = []

            async def read():
                async for message in client:
                    got.append(message.cum_qty)

            for turns in range(20):
                reader = asyncio.create_task(read())
                await asyncio.to_thread(sim.fill, order, 1)
                for _ in range(turns % 3):
                    await asyncio.sleep(0)
                reader.cancel()
            for _ in range(20):
                await asyncio.to_thread(sim.fill, order, 1)
            await client.done(order)
        await read()
        return got

    assert run(main()) == list(range(41))


def test_a_cancel_passes_orders_that_wait_for_the_throttle(simulate_tcp):
    sim = simulate_tcp(lightspeed.Venue())

    async def main():
        async with sim.async_client(max_per_second=1, wait_when_throttled=True) as client:
            first = await client.send(sim.sample_order("A0", 1, D(1)))
            waiting = [asyncio.create_task(client.send(sim.sample_order(f"A{n}", 1, D(1)))) for n in range(1, 50)]
            await asyncio.sleep(0)
            assert (await client.done(await client.cancel(first))).status is OrderStatus.CANCELLED
            assert not all(task.done() for task in waiting)
            for task in waiting:
                task.cancel()

    run(main())


def test_the_loop_runs_while_a_logon_is_awaited(tmp_path):
    async def main(gateway):
        settings = Settings(port=gateway.port, username="U", password="P", state_dir=tmp_path)
        starting = asyncio.create_task(AsyncClient(lightspeed.Venue(), settings).start())
        await asyncio.to_thread(gateway.accept)
        assert not starting.done()
        gateway.write(b"JA\n")
        with pytest.raises(LogonError, match="NOT_AUTHORIZED"):
            await starting

    with ScriptedSocket() as gateway:
        run(main(gateway))
