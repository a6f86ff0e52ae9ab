"""Nothing that can make or enlarge an order gets past the limits."""

from decimal import Decimal as D

import pytest

from fixsdk import Settings, SettingsError, ValidationError
from fixsdk.venues import lseg

from ..venues import test_lseg_rules as sola

TERMS = "55=ACME|54=1|38={}|40=2|44=10|"
ORDER_MAKERS = {
    "list": f"35=E|66=L|73=2|11=P|{TERMS.format(1)}11=Q|{TERMS}",
    "multileg": f"35=AB|11=M|{TERMS}",
    "cross": "35=s|552=2|54=1|11=P|38={0}|54=2|11=Q|38={0}|55=ACME|40=2|44=10|",
    "trade capture": "35=AE|55=ACME|32={}|31=10|552=1|54=1|11=P|",
    "trade capture with no id": "35=AE|55=ACME|32={}|31=10|552=1|54=1|",
    "quote": "35=S|117=Q|55=ACME|132=10|134={}|",
    "a venue's own": f"35=XCN|41=OLD|11=N|{TERMS}",
    "cash": "35=D|11=C|55=ACME|54=1|152={}0|40=2|44=10|",
    "replace of a stranger": f"35=G|41=OLD|37=V|11=N|{TERMS}",
}


@pytest.mark.parametrize("limit", [{"max_order_qty": 100}, {"max_order_notional": 1000}, {"max_position": 101}])
@pytest.mark.parametrize("wire", ORDER_MAKERS.values(), ids=ORDER_MAKERS)
def test_every_message_that_makes_an_order_is_held(open_desk, wire, limit):
    desk = open_desk(**limit)
    with pytest.raises(ValidationError, match=next(iter(limit))):
        desk.send(wire.format(102))
    desk.send(wire.format(100))
    assert len(desk.sim.received) == 1


@pytest.mark.parametrize("limit", ["max_order_qty", "max_order_notional", "max_position"])
def test_an_order_of_unknown_size_is_refused(open_desk, limit):
    with pytest.raises(ValidationError, match=f"cannot be held to {limit}"):
        open_desk(**{limit: 10**9}).send("35=D|11=A|55=ACME|54=1|40=1|")


def test_each_entry_counts_as_an_open_order(open_desk):
    with pytest.raises(ValidationError, match="max_open_orders"):
        open_desk(max_open_orders=1).send(ORDER_MAKERS["list"].format(1))


@pytest.mark.parametrize("change", [{"qty": 101}, {"price": D("10.01")}, {"ord_type": "1"}])
def test_a_replace_is_held_by_its_result(open_desk, change):
    desk = open_desk(max_order_notional=1000)
    order = desk.order()
    with pytest.raises(ValidationError, match="max_order_notional"):
        desk.client.replace(order, **change)
    with pytest.raises(ValidationError, match="notional of 1010"):
        desk.send("35=XAK|41=A1|11=A2|38=101|")
    desk.send("35=XAK|41=A1|11=A2|38=99|")


def test_max_position_counts_fills_open_orders_and_replaces_on_their_way(open_desk):
    desk = open_desk(max_position={"ACME": 150})
    first = desk.order()
    desk.report("A1", "150=F|39=1|32=40|31=10|14=40|151=60|")
    desk.client.replace(first, qty=130)
    with pytest.raises(ValidationError, match="could be 151 long"):
        desk.order("A2", "38=21|40=1|")
    desk.order("A2", "38=20|40=1|")
    with pytest.raises(ValidationError, match="could be 151 short"):
        desk.order("S1", "38=191|40=1|", "55=ACME|54=2|")
    desk.order("S1", "38=190|40=1|", "55=ACME|54=2|")
    desk.order("B1", "38=999|40=1|", "55=OTHER|54=1|")
    desk.client.replace(first, qty=50)
    assert len(desk.sim.received) == 6


def test_a_replace_that_states_what_is_to_stay_open_counts_on_top_of_what_may_fill_first(simulate):
    sim = simulate(lseg.Venue())
    client = sim.connect(max_position=40)
    order = client.send(sim.sample_order("A1", 30, D(1)))
    with pytest.raises(ValidationError, match="could be 54 long"):
        client.replace(order, qty=24)
    sim.hold()
    client.replace(order, qty=10)
    with pytest.raises(ValidationError, match="could be 41 long"):
        client.send(sim.sample_order("A2", 1, D(1)))


def test_max_position_knows_an_instrument_by_the_venues_name_too(simulate):
    sim = simulate(lseg.Venue())
    client = sim.connect(max_position=10)
    sim.hold()
    client.send(sim.sample_order("A1", 10, D(1)))
    sim.exchange.held = None
    sim.send(f"35=8|37=O1|11=A1|17=T1|20=0|150=2|39=2|{sola.SERIES}54=1|32=10|31=1|14=10|151=0|")
    with pytest.raises(ValidationError, match="max_position"):
        client.send(sim.sample_order("A2", 1, D(1)))
    assert client.positions == {"FTSE 20270319": 10}


@pytest.mark.parametrize("wire", [sola.BUNDLE, sola.BROKERED, sola.ANSWER.format(2) + sola.ACCEPTED_LEGS])
def test_a_leg_of_a_trade_proposal_is_held(simulate, wire):
    with pytest.raises(ValidationError, match="max_order_qty"):
        simulate(lseg.Venue()).connect(max_order_qty=9).send(sola.VENUE.decode(wire))


@pytest.mark.parametrize("wire", ["35=K|66=L|", "35=Z|117=Q|", "35=q|11=M|530=7|", "35=U7|"])
def test_every_kind_of_cancel_passes_the_kill_switch(desk, wire):
    desk.client.kill_switch = True
    desk.send(wire)
    with pytest.raises(ValidationError, match="kill switch"):
        desk.send(ORDER_MAKERS["a venue's own"].format(1))
    assert len(desk.sim.received) == 1


@pytest.mark.parametrize("kept", [False, True])
def test_the_kill_switch_outlives_a_restart_on_request(open_desk, kept):
    desk = open_desk(keep_kill_switch=kept)
    desk.client.kill_switch = True
    desk.sim.advance(86400)
    assert desk.restart().kill_switch is desk.restart().kill_switch is kept
    desk.client.kill_switch = False
    assert not desk.restart().kill_switch


def test_a_possible_resend_cannot_carry_another_order(desk):
    desk.order()
    with pytest.raises(ValidationError, match="used already"):
        desk.send(f"35=D|97=Y|11=A1|{TERMS.format(999)}")


def test_a_position_limit_must_be_a_number():
    with pytest.raises(SettingsError, match="max_position"):
        Settings(max_position={"ACME": "many"})
