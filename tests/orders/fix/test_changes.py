"""What `cancel` and `replace` send, and what becomes of them."""

from decimal import Decimal as D

import pytest

from fixsdk import OrderStatus, ValidationError, venues
from fixsdk.orders import EventKind as E

from ..conftest import figures

UNKNOWN = "37=NONE|39=8|102=1|"


def test_a_replace_starts_from_what_the_venue_last_said(desk):
    order = desk.order(terms="38=100|40=4|44=10|99=9|")
    desk.report("A1", "150=D|39=0|38=200|40=4|44=5|99=4.5|59=1|14=0|151=200|")
    desk.report("A1", "150=F|39=1|32=1|31=5|14=1|151=199|")
    desk.client.replace(order, qty=150)
    sent = desk.last
    assert (sent.ord_type, sent.price, sent.stop_px, sent.time_in_force, sent.order_id) == ("4", 5, 4.5, "1", "V-A1")


def test_a_new_type_takes_the_old_ones_prices_away(desk):
    order = desk.order(terms="38=100|40=4|44=10|99=9|")
    desk.client.replace(order, ord_type="1")
    assert (desk.last.price, desk.last.stop_px, desk.last.order_qty) == (None, None, 100)


def test_an_entry_of_a_list_is_changed_on_its_own_terms(desk):
    desk.send("35=E|66=L|73=2|11=P|55=AAA|54=1|38=5|40=2|44=1|11=Q|55=BBB|54=2|38=7|40=2|44=2|")
    desk.report("Q", "150=0|39=0|", "55=BBB|54=2|")
    desk.client.replace("Q", qty=8)
    assert (desk.last.symbol, desk.last.side, desk.last.price) == ("BBB", "2", 2)
    assert [order.id for order in desk.client.cancel_all()] == ["P", "Q"]
    assert [(sent.symbol, sent.side) for sent in desk.sim.received[-2:]] == [("AAA", "1"), ("BBB", "2")]


def test_a_multileg_order_is_replaced_by_its_own_message(desk):
    order = desk.send("35=AB|11=M|55=SPREAD|54=1|38=5|40=2|44=1|555=1|600=NEAR|624=1|687=5|")
    desk.client.replace(order, price=D(2))
    assert (desk.last.MSG_TYPE, desk.last.order_qty, len(desk.client.orders)) == ("AC", 5, 1)


def test_a_cancel_that_named_a_rejected_replace_goes_again(desk):
    order = desk.client.cancel(desk.client.replace(desk.order(), qty=50))
    replace, cancel = desk.sim.received[1:]
    desk.refuse(replace, "39=0|102=2|")
    desk.refuse(cancel, UNKNOWN)
    assert (cancel.orig_cl_ord_id, desk.last.orig_cl_ord_id) == (replace.cl_ord_id, "A1")
    assert order.status is OrderStatus.PENDING_CANCEL


@pytest.mark.parametrize("report_first", [False, True])
def test_a_cancel_that_missed_a_lost_replace_goes_again(desk, report_first):
    order = desk.client.replace(desk.order(), qty=50)
    replace = desk.last
    desk.blip()
    desk.client.cancel(order)
    cancel = desk.last
    if report_first:
        desk.report(replace.cl_ord_id, "37=V-A1|41=A1|150=5|39=0|38=50|14=0|151=50|")
    desk.refuse(cancel, UNKNOWN)
    assert (cancel.orig_cl_ord_id, desk.last.orig_cl_ord_id) == ("A1", replace.cl_ord_id)
    desk.refuse(desk.last, UNKNOWN)
    assert (order.is_done, len(desk.sim.received)) == (True, 4)


def test_a_cancel_that_could_not_go_again_goes_at_the_next_logon(desk):
    desk.client.cancel(desk.client.replace(desk.order(), qty=50))
    replace, cancel = desk.sim.received[1:]
    desk.refuse(replace, "39=0|102=2|")
    link = desk.sim._links[-1]
    link.connected = False
    desk.refuse(cancel, UNKNOWN)
    assert desk.last is cancel
    desk.restart()
    assert desk.last.orig_cl_ord_id == "A1"


def test_a_plain_refusal_is_not_tried_again(desk):
    order = desk.client.cancel(desk.order())
    desk.refuse(desk.last, "39=0|102=2|")
    assert (figures(order), len(desk.sim.received)) == (("NEW", 0, 100), 2)


def test_a_mass_cancel_makes_its_own_orders_pending_and_its_rejection_is_told(desk):
    orders = [desk.order(), desk.order("A2", what="55=ACME|54=2|"), desk.order("A3", what="55=OTHER|54=1|")]
    desk.send("35=q|11=M1|530=1|55=ACME|54=1|")
    assert [order.status.name for order in orders] == ["PENDING_CANCEL", "NEW", "NEW"]
    desk.sim.send("35=r|11=M1|531=0|58=not now|")
    assert (desk.kinds[-1], orders[0].status.name, orders[0].reject_reason) == (E.CANCEL_REJECTED, "NEW", "not now")


def test_cancel_all_goes_past_an_order_that_cannot_be_cancelled(desk):
    desk.report("NAMELESS", "150=0|39=0|38=5|14=0|151=5|", what="")
    order = desk.order()
    with pytest.raises(ValidationError, match=r"side \(54\): is required"):
        desk.client.cancel_all()
    assert order.status is OrderStatus.PENDING_CANCEL


@pytest.mark.parametrize("name", venues.names())
def test_a_write_off_outlives_a_restart_and_yields_to_the_venue(simulate, app, tmp_path, name):
    sim = simulate(venues.load(name))
    client = sim.connect(app, state_dir=tmp_path, sender_comp_id="DESK")
    order = client.write_off(client.send(sim.sample_order("A1", 10, D(1))), "the desk rang")
    _, event = app.events.rest()[-1]
    assert (figures(order), event.kind, event.reason) == (("CANCELLED", 0, 0), E.WRITTEN_OFF, "the desk rang")
    sim.fill(order, 4)
    assert sum(client.positions.values()) == 4
    client.write_off(order)
    client.stop()
    assert sim.connect(state_dir=tmp_path, sender_comp_id="DESK").orders["A1"].state == order.state


def test_an_order_that_was_written_off_lives_again_when_the_venue_reports_it(desk):
    order = desk.client.write_off(desk.order())
    desk.report("A1", "150=I|39=0|14=0|151=100|")
    assert desk.client.orders.live() == [order]
