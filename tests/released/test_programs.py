"""Programs written against release 0.1.0. `broker` is a package that it generated."""

from decimal import Decimal

import pytest

from fixsdk import Client, OrderStatus, Settings

from . import broker

ORDER = broker.NewOrderSingle(cl_ord_id="A1", symbol="X", side="1", ord_type="2", order_qty=5, price=Decimal(2))


@pytest.mark.engine
def test_a_package_that_it_generated_trades(simulate_tcp):
    sim = simulate_tcp(broker.Venue())
    client = sim.connect()
    order = client.send(ORDER)
    sim.fill(order)
    assert (client.wait(order, timeout=15).status, client.positions) == (OrderStatus.FILLED, {"X": 5})


def test_a_link_of_ones_own(app):
    from fixsdk.session.link import Link

    class Echo(Link):
        in_memory = True

        def __init__(self, settings, sink):
            self.sink = sink

        def start(self):
            self.connected = True
            self.sink.logged_on()

        def stop(self):
            self.connected = False

        def send(self, wire):
            assert wire.startswith("35=D\x0111=A1\x01")
            self.sink.received(self.sink.position.next_in, b"35=8\x0111=A1\x01150=0\x0139=0\x01")

    with Client(broker.Venue(), app, Settings(), link=Echo) as client:
        order = client.send(ORDER)
    assert order.status is OrderStatus.NEW


def test_released_constructors_and_venue_attributes():
    from fixsdk.orders import Order, Request, RequestKind
    from fixsdk.venues import ltse

    order = Order(request=Request(RequestKind.NEW, "A", qty=5), decode=bytes)
    assert (order.id, order.open_qty, order.status) == ("A", 5, OrderStatus.PENDING_NEW)
    assert ltse.Venue().session_ids(Settings(sender_comp_id="A", target_comp_id="B")) == ("FIX.4.2", "A", "B")
    assert (ltse.Venue().may_hold_data, broker.Venue().may_hold_data) == (False, True)
