"""What a later report shows of one that was lost, busts included."""

from decimal import Decimal

from fixsdk.venues import ltse

from ...simulation.counterparty import voices
from ...simulation.counterparty.market import Ask
from ..conftest import Desk, figures


def test_a_cancellation_shows_that_an_unanswered_replace_was_accepted(desk):
    order = desk.order()
    desk.client.replace(order, qty=50)
    replace = desk.last.cl_ord_id
    desk.client.cancel(order)
    desk.report(desk.last.cl_ord_id, f"37=V-A1|41={replace}|150=4|39=4|14=0|151=0|")
    assert (order.status.name, order.id, order.qty) == ("CANCELLED", replace, 50)


def test_a_status_report_gives_the_last_id_of_an_order_that_a_cancel_reject_ended(desk):
    order = desk.order()
    desk.client.replace(order, price=Decimal(11))
    replace = desk.last.cl_ord_id
    desk.client.cancel(order)
    desk.refuse(desk.last, "37=V-A1|39=4|102=0|")
    desk.report(replace, "37=V-A1|150=I|39=4|44=11|14=0|151=0|")
    assert (order.status.name, order.id, order.price) == ("CANCELLED", replace, 11)


def test_a_bust_under_a_superseded_id_leaves_the_order_no_longer_filled(desk):
    order = desk.order()
    desk.report("A1", "17=F1|150=F|39=1|32=40|31=10|14=40|151=60|")
    desk.client.replace(order, price=Decimal(11))
    desk.report(desk.last.cl_ord_id, "37=V-A1|150=F|39=2|32=60|31=11|14=100|151=0|")
    desk.report("A1", "150=H|19=F1|32=40|")
    assert figures(order) == ("CANCELLED", 60, 0)


def test_a_fill_that_comes_late_does_not_undo_a_bust(desk):
    order = desk.order()
    desk.report("A1", "17=F1|150=F|39=1|32=15|31=10|14=15|151=85|")
    desk.report("A1", "150=H|39=1|19=F1|32=15|14=2|151=98|")
    desk.report("A1", "17=F2|150=F|39=1|32=2|31=9|14=17|151=83|", header="97=Y|")
    assert (figures(order), order.fills, desk.held) == (("PARTIALLY_FILLED", 2, 98), (("F2", 2, 9),), {"ACME": 2})


def test_a_status_report_shows_a_lost_fill_of_the_size_of_a_bust(desk):
    order = desk.order()
    desk.report("A1", "17=F1|150=F|39=1|32=5|31=10|14=5|151=95|")
    desk.report("A1", "150=H|39=1|19=F1|32=5|14=5|151=95|")
    desk.report("A1", "150=I|39=1|14=5|151=95|")
    assert (figures(order), desk.held) == (("PARTIALLY_FILLED", 5, 95), {"ACME": 5})


def test_a_cum_qty_too_low_to_include_a_bust_shows_a_lost_fill(simulate, app):
    desk = Desk(simulate(ltse.Venue()), app)
    order = desk.send(voices.Ltse().order(Ask("new", "A1", "", "ZVZZT", True, 100, Decimal(10))))
    what = f"55=ZVZZT|54=1|40=2|6=10|{voices.Ltse.on_reports}"
    desk.report("A1", "17=F1|20=0|150=1|39=1|32=30|31=10|14=30|151=70|", what)
    desk.report("A1", "20=1|150=4|39=1|19=F1|14=0|151=70|", what)
    desk.report("A1", "20=0|150=1|39=1|32=1|31=10|14=21|151=49|", what)
    assert (order.filled_qty, desk.held) == (21, {"ZVZZT": 21})


def test_a_replace_that_was_lost_while_the_order_was_filled_is_not_awaited_after_a_bust(desk):
    order = desk.order()
    desk.client.replace(order, qty=200)
    desk.report("A1", "17=F1|150=F|39=2|32=100|31=10|14=100|151=0|")
    desk.blip()
    assert order.status.name == "FILLED"
    desk.report("A1", "150=H|39=0|19=F1|32=100|14=0|151=100|")
    assert (order.status.name, order.next_target) == ("NEW", "A1")


def test_a_bust_that_reopens_nothing_does_not_put_a_filled_order_in_doubt(desk):
    order = desk.order()
    desk.client.replace(order, qty=200)
    desk.blip()
    desk.report("A1", "17=F1|150=F|39=2|32=100|31=10|14=100|151=0|")
    desk.report("A1", "150=H|19=F1|32=100|")
    assert (figures(order), desk.client.orders.live()) == (("CANCELLED", 0, 0), [])


def test_a_fill_of_the_size_of_a_bust_is_not_taken_for_one_that_was_lost(desk):
    order = desk.order()
    desk.report("A1", "17=F2|150=F|39=1|32=1|31=10|14=5|151=95|")
    desk.report("A1", "150=H|19=F2|32=1|")
    desk.report("A1", "17=F3|150=F|39=1|32=1|31=10|14=5|151=94|")
    assert (order.filled_qty, desk.held) == (5, {"ACME": 5})
