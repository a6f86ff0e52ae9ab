"""Write every fill of a firm to CSV, from a drop-copy connection."""

import csv
import sys
from decimal import Decimal

from fixsdk import Application, Client, EventKind, Order, OrderEvent
from fixsdk.testing import Simulator
from fixsdk.venues import ltse


class Recorder(Application):
    def __init__(self) -> None:
        self.rows = csv.writer(sys.stdout, lineterminator="\n")
        self.rows.writerow(["event", "session", "order", "instrument", "qty", "price"])

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        # A report that the venue sends twice makes one event.
        if event.kind in (EventKind.FILL, EventKind.BUST):
            self.rows.writerow([event.kind, event.session, order.id, order.instrument, event.last_qty, event.last_px])


with Simulator(ltse.Venue()) as venue:
    venue.connect(Recorder(), sender_comp_id="COPY", drop_copy=True)
    trader = venue.connect(sender_comp_id="DESK")
    order = trader.send(venue.sample_order("A1", 100, Decimal("10.25")))
    venue.fill(order, 30)
    venue.duplicate()
    venue.fill(order, 70)
    venue.bust(order)
