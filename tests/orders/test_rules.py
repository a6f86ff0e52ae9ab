"""History rules and risk limits, which hold on every venue."""

from decimal import Decimal as D

import pytest
from attrs import evolve

from fixsdk import OrderStatus, ValidationError, venues


@pytest.fixture(params=venues.names())
def sim(request, simulate):
    return simulate(venues.load(request.param))


def refusal(sim, action, *arguments, **keywords):
    before = len(sim.received)
    with pytest.raises(ValidationError) as error:
        action(*arguments, **keywords)
    assert len(sim.received) == before
    return str(error.value)


def test_an_id_is_used_once(sim):
    client = sim.connect()
    client.cancel(client.send(sim.sample_order("A1", 10, D(1))))
    assert "'A1' has been used already" in refusal(sim, client.send, sim.sample_order("A1", 10, D(1)))


def test_a_refused_order_does_not_spend_its_id(sim):
    client = sim.connect()
    refusal(sim, client.send, sim.sample_order("A1", 0, D(1)))
    assert client.send(sim.sample_order("A1", 1, D(1))).status is OrderStatus.NEW


def test_the_total_cannot_go_below_what_is_filled(sim):
    client = sim.connect()
    order = client.send(sim.sample_order("A1", 10, D(1)))
    sim.fill(order, 6)
    assert "6 already filled" in refusal(sim, client.replace, order, qty=5)
    assert client.replace("A1", qty=7).open_qty == 1


def test_a_wrong_type_in_a_replace_is_a_violation(sim):
    client = sim.connect()
    order = client.send(sim.sample_order("A1", 10, D(1)))
    assert 'write Decimal("1.5")' in refusal(sim, client.replace, order, price=1.5)


def test_a_cancel_of_an_order_that_we_do_not_know_is_never_blocked(sim, app):
    client = sim.connect(app)
    client.cancel(client.send(sim.sample_order("A1", 10, D(1))))
    cancel = sim.received[-1]
    stranger = evolve(cancel, **{"token" if hasattr(cancel, "token") else "orig_cl_ord_id": "OLD"})
    client.kill_switch = True
    assert client.send(stranger) is None
    assert sim.received[-1] == stranger


def test_fresh_ids_fit_and_never_repeat(sim):
    ids = [client.new_id() for client in (sim.connect(), sim.connect()) for _ in range(500)]
    assert len(set(ids)) == 1000
    assert sim.venue.validate(sim.sample_order(ids[-1], 1, D(1))) == []


def test_quantity_and_notional_limits(sim):
    client = sim.connect(max_order_qty=100, max_order_notional=D(500))
    order = client.send(sim.sample_order("A1", 100, D(5)))
    assert "max_order_qty" in refusal(sim, client.send, sim.sample_order("A2", 101, D(1)))
    assert "max_order_notional" in refusal(sim, client.send, sim.sample_order("A2", 100, D("5.01")))
    assert "no limit price" in refusal(sim, client.send, sim.sample_order("A2", 1, None))
    sim.fill(order, 50)
    assert "max_order_qty" in refusal(sim, client.replace, order, qty=101, price=D(1))


def test_the_limit_on_open_orders(sim):
    client = sim.connect(max_open_orders=1)
    order = client.send(sim.sample_order("A1", 1, D(1)))
    assert "max_open_orders" in refusal(sim, client.send, sim.sample_order("A2", 1, D(1)))
    client.cancel(client.replace(order, qty=2))
    assert client.send(sim.sample_order("A2", 1, D(1))).status is OrderStatus.NEW


def test_the_kill_switch_lets_only_cancels_out(sim):
    client = sim.connect()
    order = client.send(sim.sample_order("A1", 2, D(1)))
    client.kill_switch = True
    assert "kill switch" in refusal(sim, client.send, sim.sample_order("A2", 1, D(1)))
    assert "kill switch" in refusal(sim, client.replace, order, qty=1)
    client.cancel_all()
    assert order.status is OrderStatus.CANCELLED
