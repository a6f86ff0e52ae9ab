"""Asking the venue how orders stand."""

from decimal import Decimal as D

import pytest

from fixsdk import FixsdkError, OrderStatus, venues
from fixsdk.venues import lseg

from ..support.dictionaries import dictionary_xml, generated


def test_reconcile_by_mass_status(simulate):
    client = (sim := simulate(lseg.Venue())).connect()
    same, filled, gone = (client.send(sim.sample_order(id, 10, D(7500))) for id in "ABC")
    sim.hold()
    sim.fill(filled, 4)
    sim.cancel(gone)
    sim.exchange.held = None
    found = {each.order: each for each in client.reconcile()}
    assert (same in found, found[gone].after, found[filled].before.filled_qty, found[filled].after.filled_qty) == (
        False,
        None,
        0,
        4,
    )


def test_reconcile_by_status_request(simulate, tmp_path):
    messages = {
        "D NewOrderSingle": "ClOrdID Symbol Side OrdType OrderQty Price?",
        "H OrderStatusRequest": "ClOrdID OrderID? Symbol Side",
        "8 ExecutionReport": "OrderID ClOrdID ExecID ExecType OrdStatus Symbol Side LeavesQty CumQty",
    }
    with generated(tmp_path, "asked", dictionary_xml(messages)) as package:
        client = (sim := simulate(package.Venue())).connect()
        order = client.send(sim.sample_order("A", 10, D(1)))
        answer = f"35=8|37={order.order_id}|11=A|17=0|150=I|39=4|55=SAMPLE|54=1|151=0|14=0|".replace(
            "|", "\x01"
        ).encode()
        sim.exchange.receive = lambda who, raw: b"35=H" in raw and b"11=A" in raw and who.post(answer)
        (difference,) = client.reconcile()
        assert (difference.before.status, difference.after.status) == (OrderStatus.NEW, OrderStatus.CANCELLED)


@pytest.mark.parametrize("name", ["lightspeed", "lme", "lme_1_9", "ltse"])
def test_a_venue_that_cannot_be_asked_says_so(simulate, name):
    with pytest.raises(FixsdkError, match="no message that asks about an order"):
        simulate(venues.load(name)).connect().reconcile()


def test_reconcile_passes_the_kill_switch_and_raises_if_it_is_rejected(simulate):
    client = (sim := simulate(lseg.Venue())).connect()
    client.send(sim.sample_order("A", 10, D(7500)))
    client.kill_switch = True
    assert client.reconcile() == []
    sim.reject_next()
    with pytest.raises(FixsdkError, match="the venue rejected"):
        client.reconcile()
