"""Buy through the Lightspeed Gateway's Arca route. It needs no QuickFIX."""

from decimal import Decimal

from fixsdk.testing import Simulator
from fixsdk.venues import lightspeed

buy = lightspeed.ArcaOrder(
    token="T1",
    side=lightspeed.Side.BUY,
    shares=100,
    display_shares=100,
    symbol="ZVZZT",
    price=Decimal("10.25"),
    time_in_force=lightspeed.ArcaTimeInForce.DAY,
)

with Simulator(lightspeed.Venue(), tcp=True) as venue, venue.connect() as client:
    venue.add_liquidity("ZVZZT", "sell", 100, Decimal("10.25"))
    order = client.wait(client.send(buy), timeout=5)
print("bought", order.filled_qty, "at", order.avg_price)
print("positions", lightspeed.gateway(client).positions())
