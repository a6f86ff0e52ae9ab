"""What counts against max_position besides open quantities, and the positions that an application states."""

from datetime import time
from decimal import Decimal as D

import pytest
from click.testing import CliRunner

from fixsdk import NotConnected, ValidationError, read_state
from fixsdk.cli.state import command
from fixsdk.testing import Simulator
from fixsdk.venues import lme


def room(desk, side=1, symbol="ACME"):
    """The largest order that the limits let through. It is rejected at once."""
    for qty in range(200, 0, -10):
        try:
            id = desk.order(desk.client.new_id(), f"38={qty}|40=2|44=10|", f"55={symbol}|54={side}|", False).id
        except ValidationError:
            continue
        desk.report(id, "150=8|39=8|")
        return qty
    return 0


@pytest.mark.parametrize("accept", [False, True])
def test_a_cash_order_counts_at_its_limit_price(open_desk, accept):
    desk = open_desk(max_position=100)
    desk.order(terms="152=600|40=2|44=10|", accept=accept)
    assert room(desk) == 40
    desk.report("A1", "150=F|39=1|32=20|31=10|14=20|")
    desk.restart()
    assert (room(desk), room(desk, side=2)) == (40, 120)


def test_an_open_cash_order_with_no_price_leaves_no_room(desk):
    desk.order(terms="152=600|40=1|", accept=False)
    desk.restart(max_position=100)
    assert (room(desk), room(desk, side=2)) == (0, 100)


@pytest.mark.parametrize("settled_by", ["fill", "status", "set_position"])
def test_an_order_that_a_cancel_reject_calls_filled_counts_until_it_is_settled(open_desk, settled_by):
    desk = open_desk(max_position=150, day_starts_at=time(0))
    desk.client.cancel(desk.order())
    desk.refuse(desk.last, "37=V-A1|39=2|102=0|")
    for _ in range(3):
        assert room(desk) == 50
        desk.sim.advance(86_400)
        desk.restart()
    if settled_by == "set_position":
        desk.client.set_position("ACME", 100)
    else:
        desk.report("A1", f"150={'F|32=100|31=10' if settled_by == 'fill' else 'I'}|39=2|14=100|151=0|")
    assert (room(desk), desk.restart().positions, desk.client.orders.unsettled()) == (50, {"ACME": 100}, [])


@pytest.mark.parametrize(("change", "side", "symbol"), [({"symbol": "RISKY"}, 1, "RISKY"), ({"side": "2"}, 2, "ACME")])
def test_a_replace_is_judged_by_the_instrument_and_side_that_it_would_leave(open_desk, change, side, symbol):
    desk = open_desk(max_position=150)
    order, other = desk.order(), desk.order("B", what=f"55={symbol}|54={side}|")
    with pytest.raises(ValidationError, match="could be 200"):
        desk.client.replace(order, **change)
    desk.report(other.id, "150=4|39=4|", f"55={symbol}|54={side}|")
    desk.client.replace(order, **change)
    id = desk.last.cl_ord_id
    assert (room(desk), room(desk, side, symbol)) == (50, 50)
    desk.report(id, "41=A1|37=V-A1|150=5|39=0|", f"55={symbol}|54={side}|")
    assert (room(desk), room(desk, side, symbol)) == (150, 50)


def test_later_fills_are_added_to_a_stated_position(open_desk, tmp_path):
    desk = open_desk(max_position=200, day_starts_at=time(0))
    desk.order()
    desk.report("A1", "150=F|39=1|32=40|31=10|14=40|151=60|")
    desk.client.set_position("ACME", D(90))
    desk.report("A1", "150=F|39=2|32=60|31=10|14=100|151=0|")
    desk.sim.advance(86_400)
    assert desk.restart().positions == read_state(tmp_path, desk.sim.venue).positions == {"ACME": 150}
    assert room(desk) == 50


@pytest.mark.parametrize(("name", "qty"), [("ACME", 1.5), ("ACME", "1"), ("ACME", D("NaN")), (None, 1), ([], 1)])
def test_a_position_that_makes_no_sense_is_refused(desk, name, qty):
    with pytest.raises((TypeError, ValueError), match=r"qty|instrument"):
        desk.client.set_position(name, qty)
    assert desk.restart().positions == {}


def test_a_position_needs_a_running_client(desk):
    desk.client.stop()
    with pytest.raises(NotConnected):
        desk.client.set_position("ACME", 1)


def test_the_command_states_a_position_under_a_key_that_is_a_number(tmp_path):
    with Simulator(lme.Venue()) as exchange:
        same = {"state_dir": tmp_path, "sender_comp_id": "DESK"}
        key = (order := exchange.sample_order("A1", 2, D(10))).security_id
        arguments = [str(tmp_path), "--venue", "lme", "--set-position", str(key)]
        with exchange.connect(**same):
            assert "in use" in CliRunner().invoke(command, [*arguments, "-5"]).output
        assert "a number" in CliRunner().invoke(command, [*arguments, "many"]).output
        assert f"{key}  " in CliRunner().invoke(command, [*arguments, "-5"]).output
        exchange.fill((client := exchange.connect(**same)).send(order))
        assert client.positions == {key: -3}
        client.stop()
        CliRunner().invoke(command, [*arguments, "7"])
        assert exchange.connect(**same).positions == {key: 7}


def test_a_cash_order_that_a_cancel_reject_calls_filled_counts(open_desk):
    desk = open_desk(max_position=100)
    desk.client.cancel(desk.order(terms="152=900|40=2|44=10|"))
    desk.refuse(desk.last, "37=V-A1|39=2|102=0|")
    assert room(desk) == 10
