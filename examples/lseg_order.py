"""Bid for an LSEG future on behalf of a client, then raise the price and the size."""

from decimal import Decimal

from fixsdk.testing import Simulator
from fixsdk.venues import lseg

buy = lseg.NewOrderSingle(
    cl_ord_id="B1",
    security_type=lseg.SecurityType.FUTURE,
    symbol="FTSE",
    maturity_month_year="202703",
    side=lseg.Side.BUY,
    order_qty=10,
    ord_type=lseg.OrdType.LIMIT,
    price=Decimal("7500.5"),
    open_close=lseg.OpenClose.OPEN,
    account_type=lseg.Rule80A.CLIENT,
    **lseg.mifid(client=1001, investor=2002, trader=3003, trader_is_algorithm=True),
)

with Simulator(lseg.Venue(), tcp=True) as venue, venue.connect() as client:
    venue.add_liquidity(buy, "sell", 20, Decimal("7501"))
    order = client.wait(client.send(buy), "acknowledged", timeout=5)
    client.wait(client.replace(order, qty=12, price=Decimal("7501")), timeout=5)
print("bought", order.filled_qty, "at", order.avg_price)
