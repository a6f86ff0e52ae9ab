"""The trading day, and orders across restarts."""

import threading
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal as D
from zoneinfo import ZoneInfo

import pytest

from fixsdk import Application, Client, NotConnected, OrderStatus, Settings, Throttled, venues
from fixsdk.testing import Simulator
from fixsdk.transport.link import Link, Sink
from fixsdk.venues import lightspeed, lme

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix
from .conftest import figures

DAY, MIDNIGHT = timedelta(1), time(0)
FILL = "17=T1|150=F|39=1|32=40|31=10|14=40|151=60|"


def test_the_day_turns_while_connected_and_keeps_what_is_sent_after(open_desk):
    desk = open_desk(day_starts_at=MIDNIGHT, max_per_day=1)
    old = desk.order()
    with pytest.raises(Throttled):
        desk.order("A2")
    desk.sim.advance(DAY)
    new = desk.order()
    desk.blip()
    assert (old.status, new.status) == (OrderStatus.EXPIRED, OrderStatus.NEW)
    assert list(map(figures, desk.restart().orders.all())) == [("NEW", 0, 100)]


def test_a_day_that_nobody_stated_expires_nothing(desk):
    order = desk.order()
    desk.sim.advance(3 * DAY)
    desk.blip()
    assert desk.client.cancel_all() == [order]


@pytest.mark.parametrize(("zone", "hours"), [(ZoneInfo("Asia/Tokyo"), 10), (None, 19)])
def test_the_day_starts_in_its_own_zone(open_desk, zone, hours):
    desk = open_desk(day_starts_at=time(7, tzinfo=zone))
    order = desk.order()
    desk.sim.advance(hours * 3600 - 1)
    assert not order.is_done
    desk.sim.advance(1)
    assert order.is_done


def test_a_gtd_order_lives_through_its_date_and_no_longer(open_desk):
    desk = open_desk(day_starts_at=MIDNIGHT)
    desk.order(terms="38=100|40=2|44=10|59=6|432=20270302|")
    desk.sim.advance(DAY)
    assert len(desk.restart().orders.live()) == 1
    desk.client.stop()
    desk.sim.advance(DAY)
    assert desk.restart().orders.live() == []


@pytest.mark.parametrize(
    ("report", "held"),
    [("150=H|39=4|19=T1|14=0|151=0|", 0), ("150=G|39=4|19=T1|32=25|31=10|14=25|151=0|", 25), (FILL, 40)],
)
def test_fridays_fill_can_be_busted_corrected_or_repeated_on_monday(open_desk, report, held):
    desk = open_desk(day_starts_at=MIDNIGHT)
    desk.order()
    desk.report("A1", FILL)
    for _ in range(3):
        desk.sim.advance(DAY)
        desk.restart()
    again = desk.order(accept=False)
    desk.report("A1", report, header="97=Y|")
    assert (desk.client.positions, again.filled_qty) == ({"ACME": held}, 0)


def test_yesterdays_ids_may_come_again_for_a_new_order(open_desk):
    desk = open_desk(day_starts_at=MIDNIGHT)
    for _ in range(2):
        order = desk.order()
        desk.report("A1", FILL)
        desk.sim.advance(DAY)
    assert (order.filled_qty, desk.held) == (40, {"ACME": 80})


def test_lightspeeds_day_is_its_session(simulate, tmp_path):
    sim = simulate(lightspeed.Venue())
    client = sim.connect(state_dir=tmp_path)
    sink = Sink(sim._links[0].owner, float)
    sink.moved(sink.position._replace(session="     DAY01"))
    order = client.send(sim.sample_order("A1", 100, D(1)))
    sim.fill(order, 40)
    sim.advance(DAY)
    sim.disconnect(), sim.reconnect()
    assert not order.is_done
    sink.moved(sink.position._replace(session="     DAY02"))
    sim.settle()
    assert (order.status, lightspeed.gateway(client).positions()) == (OrderStatus.EXPIRED, {})
    assert client.positions == {"ZVZZT": 40}


@pytest.mark.engine
@pytest.mark.parametrize(("traded", "first"), [(False, "1"), (True, "3")])
def test_numbers_start_again_unless_orders_have_flowed_today(monkeypatch, tmp_path, app, traded, first):
    with ScriptedFix() as venue:
        settings = Settings(port=venue.port, sender_comp_id="DESK", state_dir=tmp_path, reconnect_interval=0.01)
        venue.start(client := Client(venues.load("ltse"), app, settings))
        tomorrow = datetime.now(UTC) + DAY
        monkeypatch.setattr(Link, "now", lambda _: tomorrow.timestamp())
        if traded:
            client.send(Simulator(client.venue).sample_order("A1", 1, D(1)))
        venue.next_out = 2 if traded else 1
        assert venue.answer_logon()[34] == first
        venue.sync(), venue.stop(client)


@pytest.mark.parametrize("has_folder", [False, True])
def test_an_order_stays_live_across_stop_and_start(simulate, tmp_path, has_folder):
    sim = simulate(lme.Venue())
    client = sim.connect(state_dir=tmp_path if has_folder else None)
    orders, order = client.orders, client.send(sim.sample_order("A1", 10, D(1)))
    client.stop(), client.start()
    sim.fill(order, 4)
    assert (order.filled_qty, orders["A1"], client.orders.live()) == (4, order, [order])


def test_wait_ends_when_the_client_will_never_reconnect(simulate_tcp):
    sim = simulate_tcp(lightspeed.Venue())
    client = sim.connect(reconnect_interval=None)
    order = client.wait(client.send(sim.sample_order("A1", 10, D(1))), "acknowledged", WAIT)
    sim.disconnect()
    with pytest.raises(NotConnected, match="will not reconnect"):
        client.wait(order, timeout=WAIT)


def test_a_callback_may_stop_and_start_the_client(simulate_tcp):
    seen, done = [], threading.Event()

    class Bounces(Application):
        def on_order(self, client, order, event):
            seen.append(event.kind)
            if len(seen) == 1:
                sim.fill(order)
                client.stop(), client.start()
            elif order.is_done:
                done.set()

    sim = simulate_tcp(lightspeed.Venue())
    sim.connect(Bounces()).send(sim.sample_order("A1", 10, D(1)))
    assert done.wait(WAIT) and seen == ["accepted", "fill"]


def test_a_denial_under_new_numbers_does_not_prove_that_an_order_was_not_sent(desk):
    """It may have been filled yesterday, in reports that can no longer be asked for."""
    order = desk.order(terms="38=100|40=2|44=10|59=1|", accept=False)
    desk.client.stop()
    desk.sim.advance(86_400)
    desk.client.start()
    desk.client.cancel(order)
    desk.refuse(desk.last, "37=NONE|39=8|102=1|")
    assert order.status.name == desk.restart().orders["A1"].status.name == "CANCELLED"
    assert "fills of up to 100 may be missing" in str(desk.app.errors.next())


def test_a_replace_that_is_answered_after_the_turn_under_a_new_order_id_makes_no_second_order(open_desk):
    desk = open_desk(day_starts_at=MIDNIGHT)
    desk.client.replace(order := desk.order(), qty=150)
    replace = desk.last
    desk.sim.advance(DAY)
    desk.report(replace.cl_ord_id, "41=A1|150=5|39=0|38=150|14=0|151=150|")
    assert {id(each) for each, _ in desk.app.events.rest()} == {id(order)}
    assert order.id == replace.cl_ord_id


@pytest.mark.parametrize(("code", "status"), [("4", "CANCELLED"), ("C", "EXPIRED")])
def test_an_order_that_is_first_heard_of_at_its_end_does_not_look_filled(desk, code, status):
    desk.report("OLD", f"150={code}|39={code}|14=9|151=0|")
    assert (figures(desk.client.orders["OLD"]), desk.held) == ((status, 9, 0), {})


@pytest.mark.parametrize(("start", "live"), [(time(23, 59), 0), (time(23, 30), 1), (time(17), 1)])
def test_only_a_start_that_moves_a_minute_across_midnight_begins_the_next_day_at_once(open_desk, start, live):
    (desk := open_desk(day_starts_at=start)).order()
    assert len(desk.restart(day_starts_at=MIDNIGHT).orders.live()) == live
