"""Bid, wait a moment for a fill, and pay up if none comes."""

import asyncio
from decimal import Decimal

from fixsdk.testing import Simulator
from fixsdk.venues import ltse


async def main(venue: Simulator) -> None:
    async with venue.async_client() as client:
        order = await client.send(venue.sample_order("A1", 100, Decimal("10.20")))
        await client.acknowledged(order, timeout=5)
        try:
            await client.done(order, timeout=0.1)
        except TimeoutError:
            await client.replace(order, price=Decimal("10.25"))
        async for message in client:
            match message:
                case ltse.ExecutionReport(exec_type=ltse.ExecType.FILL):
                    print("bought", message.last_shares, "at", message.last_px)
                    break


with Simulator(ltse.Venue(), tcp=True) as simulator:
    simulator.add_liquidity("ZVZZT", "sell", 100, Decimal("10.25"))
    asyncio.run(main(simulator))
