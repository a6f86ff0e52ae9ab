"""Buy on LTSE, and watch the order fill."""

from decimal import Decimal

from fixsdk import Application, Client, Order, OrderEvent
from fixsdk.testing import Simulator
from fixsdk.venues import ltse


class Desk(Application):
    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        print(event.kind, order)


buy = ltse.NewOrderSingle(
    cl_ord_id="A1",
    symbol="ZVZZT",
    side=ltse.Side.BUY,
    order_qty=100,
    ord_type=ltse.OrdType.LIMIT,
    price=Decimal("10.25"),
    time_in_force=ltse.TimeInForce.DAY,
    order_capacity=ltse.OrderCapacity.AGENCY,
)

# For the venue itself: Client(ltse.Venue(), Desk(), Settings(host=..., port=..., ...)).
with Simulator(ltse.Venue(), tcp=True) as venue, venue.connect(Desk()) as client:
    venue.add_liquidity("ZVZZT", "sell", 100, Decimal("10.24"))
    order = client.wait(client.send(buy), timeout=5)
print("bought", order.filled_qty, "at", order.avg_price)
