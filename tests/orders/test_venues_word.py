"""Reports that break the usual order of things, and stand all the same."""

from decimal import Decimal as D

import pytest

from ..support.dictionaries import dictionary_xml, generated
from .conftest import Desk, figures

FIRST_FILL = "17=T|150=F|39=1|32=40|31=10|14=40|151=60|"


@pytest.mark.parametrize("kind", ["5", "0"])
def test_the_replacement_works_after_the_old_order_was_cancelled(desk, kind):
    order = desk.client.replace(desk.order(), qty=70, price=D(11))
    id = desk.last.cl_ord_id
    desk.report("A1", "150=4|39=4|151=0|")
    desk.report(id, f"41=A1|150={kind}|39=0|")
    assert (figures(order), order.price, desk.restart().orders.live()[0].id) == (("NEW", 0, 70), 11, id)


def test_a_late_replaced_does_not_undo_our_own_cancel(desk):
    order = desk.client.replace(desk.order(), price=D(11))
    replace = desk.last.cl_ord_id
    desk.client.cancel(order)
    desk.report(desk.last.cl_ord_id, f"41={replace}|37=V-A1|150=4|39=4|")
    desk.report(replace, "41=A1|37=V-A1|150=5|39=0|151=100|")
    assert order.status.name == "CANCELLED"


@pytest.mark.parametrize(("price", "status"), [(11, "NEW"), (9, "PENDING_REPLACE")])
def test_replaced_under_the_orders_own_id_answers_a_replace_on_those_terms(desk, price, status):
    order = desk.client.replace(desk.order(), price=D(11))
    desk.report("A1", f"150=5|39=0|44={price}|151=100|")
    assert (order.status.name, order.price, order.id) == (status, price, "A1")


@pytest.mark.parametrize(("report", "left"), [("103=0|151=0|", 0), ("103=6|151=0|", 60), ("37=OTHER|151=0|", 60)])
def test_what_remains_can_be_rejected_and_a_duplicate_is_not_that(desk, report, left):
    order = desk.order()
    desk.report("A1", FIRST_FILL)
    desk.report("A1", f"150=8|39=8|{report}")
    assert (order.filled_qty, order.open_qty, order.is_done) == (40, left, not left)


def test_a_status_answer_is_heard_however_often_its_exec_id_comes(desk):
    desk.order()
    for _ in range(2):
        desk.report("A1", "17=LAST|150=I|39=0|14=0|151=100|")
    assert desk.kinds == ["accepted", "status", "status"]


@pytest.mark.parametrize(
    ("second", "held"), [("32=40|31=10|14=80|151=20|", 80), ("32=60|31=10|", 100), ("32=40|31=10|14=40|151=60|", 40)]
)
def test_a_fill_with_a_used_exec_id_counts_if_its_figures_are_new(desk, second, held):
    desk.order()
    for fields in (FIRST_FILL, *[f"17=T|150=F|39=1|{second}"] * 2):
        desk.report("A1", fields)
    assert desk.held == {"ACME": held}


@pytest.mark.parametrize(("status", "after"), [("6", "PENDING_CANCEL"), ("4", "CANCELLED")])
def test_without_exec_type_last_shares_make_a_fill_if_cum_qty_has_risen(simulate, app, tmp_path, status, after):
    messages = {
        "D NewOrderSingle": "ClOrdID Symbol Side OrderQty OrdType Price",
        "F OrderCancelRequest": "OrigClOrdID ClOrdID",
        "8 ExecutionReport": "OrderID ClOrdID ExecID OrdStatus Symbol Side LastQty? LastPx? CumQty?",
    }
    with generated(tmp_path, f"old_fix_{status}", dictionary_xml(messages)) as package:
        desk = Desk(simulate(package.Venue()), app)
        desk.client.cancel(order := desk.order(accept=False))
        for _ in range(2):
            desk.report("A1", f"39={status}|32=30|31=10|14=30|")
        assert (order.status.name, [fill[1:] for fill in order.fills]) == (after, [(30, 10)])


def test_a_fill_with_the_exec_id_of_a_busted_one_counts(desk):
    desk.order()
    for fields in (FIRST_FILL, "19=T|150=H|39=0|14=0|151=100|", "17=T|150=F|39=1|32=30|31=11|14=30|151=70|"):
        desk.report("A1", fields)
    assert desk.held == {"ACME": 30}
