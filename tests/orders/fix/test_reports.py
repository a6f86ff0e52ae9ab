"""Reports that the matrices do not show, and which order each is about."""

from decimal import Decimal as D

import pytest

from fixsdk import Discrepancy, Fill
from fixsdk.orders import EventKind as E

from ..conftest import figures

FILL = "150=F|39=1|32=40|31=10|14=40|151=60|"


def test_a_rise_that_no_execution_explains_is_booked_reported_and_later_priced(desk, app):
    order = desk.order()
    desk.report("A1", "150=I|39=1|14=40|151=60|")
    assert (order.fills, desk.held, order.avg_price) == ((Fill(None, 40, None),), {"ACME": 40}, None)
    error = app.errors.next()
    assert (type(error), error.order, "no execution explains 40" in str(error)) == (Discrepancy, order, True)
    desk.report("A1", "17=T1|" + FILL)
    assert (order.fills, desk.held, order.open_qty) == ((Fill("T1", 40, 10),), {"ACME": 40}, 60)


def test_a_lower_cum_qty_is_believed_and_reported_but_takes_no_execution_away(desk, app):
    order = desk.order()
    desk.report("A1", FILL)
    desk.report("A1", "150=I|39=0|14=0|151=100|")
    assert (figures(order), desk.held, "position keeps" in str(app.errors.next())) == (
        ("NEW", 0, 100),
        {"ACME": 40},
        True,
    )
    desk.report("A1", "150=F|39=1|32=10|31=10|14=50|151=50|")
    assert (order.filled_qty, desk.held) == (50, {"ACME": 50})


def test_fills_with_only_an_average_get_their_prices(desk):
    order = desk.order()
    desk.report("A1", "150=F|39=1|32=10|6=9|14=10|151=90|")
    desk.report("A1", "150=F|39=1|32=30|6=9.25|14=40|151=60|")
    assert (order.avg_price, round(order.fills[1].price, 4)) == (D("9.25"), D("9.3333"))


def test_a_fill_whose_quantity_cannot_be_read_goes_by_cum_qty(desk):
    order = desk.order()
    desk.report("A1", "17=T1|" + FILL.replace("32=40", "32=4E1"))
    assert (order.fills, desk.held) == ((Fill("T1", 40, 10),), {"ACME": 40})


def test_fills_in_a_group_count_once_however_often_they_are_listed(desk, app):
    order = desk.order()
    desk.report("A1", "150=I|39=1|14=4|151=96|1362=1|1363=T1|1364=9|1365=4|")
    desk.report("A1", "150=F|39=1|32=6|31=8|14=10|151=90|1362=2|1363=T1|1364=9|1365=4|1363=T2|1364=8|1365=6|")
    assert (order.fills, order.open_qty, app.errors.empty()) == ((Fill("T1", 4, 9), Fill("T2", 6, 8)), 90, True)
    assert desk.kinds == [E.ACCEPTED, E.FILL, E.STATUS, E.FILL]


def test_a_leg_does_not_fill_its_strategy_but_fills_an_order_in_that_leg(desk):
    spread, outright = desk.order(), desk.order("A2", what="55=NEAR|54=1|")
    desk.report("A1", FILL + "442=3|")
    for id in ("A1", "A2"):
        desk.report(id, FILL + "442=2|", "55=NEAR|54=1|")
    assert (spread.filled_qty, outright.filled_qty, desk.held) == (40, 40, {"ACME": 40, "NEAR": 40})


@pytest.mark.parametrize(
    "report",
    [
        "150=0|39=0|14=0|151=100|",
        "150=D|39=0|38=80|14=0|151=80|",
        "150=L|39=0|",
        "150=9|39=9|",
        "150=3|39=3|151=0|",
        "150=4|39=4|151=0|",
        "150=G|39=1|19=T1|32=5|31=9|14=5|151=95|",
        "150=H|39=0|19=T1|14=0|151=100|",
    ],
)
def test_a_repeat_of_any_kind_is_no_event(desk, report):
    order = desk.order(accept=False)
    if "19=" in report:
        desk.report("A1", "17=T1|" + FILL)
    desk.report("A1", "17=R1|" + report)
    before = order.state, len(desk.kinds)
    desk.report("A1", "17=R1|" + report, header="97=Y|")
    assert (order.state, desk.kinds) == (before[0], []) and before[1]


def test_suspended_and_back(desk):
    order = desk.order()
    desk.report("A1", "150=9|39=9|14=0|151=100|")
    assert (figures(order), order.is_done) == (("SUSPENDED", 0, 100), False)
    desk.report("A1", "150=D|39=0|14=0|151=100|")
    assert figures(order) == ("NEW", 0, 100)


def test_a_cash_order_that_never_gets_a_quantity(desk):
    order = desk.order(terms="152=500|40=1|")
    desk.report("A1", "150=F|39=1|32=20|31=10|14=20|151=0|")
    assert (order.status.name, order.is_done) == ("PARTIALLY_FILLED", False)
    desk.client.cancel(order)
    assert (desk.last.order_qty, desk.last.cash_order_qty) == (None, 500)
    desk.report("A1", "150=F|39=2|32=30|31=10|14=50|151=0|")
    assert (figures(order), order.qty) == (("FILLED", 50, 0), 50)


@pytest.mark.parametrize(
    ("series", "name"),
    [("", "ES"), ("200=202703|", "ES 202703"), ("200=202703|201=0|202=5000.50|", "ES 202703 5000.5P")],
)
def test_an_instrument_has_its_series(desk, series, name):
    desk.order(what=f"55=ES|{series}54=2|")
    desk.report("A1", FILL, "55=ES|54=2|")
    assert desk.held == {name: -40}


def test_an_order_id_counts_only_with_its_instrument_and_side(desk):
    order = desk.order()
    for number, what in enumerate(("55=OTHER|54=1|", "55=ACME|54=2|")):
        desk.report(f"WEB{number}", "37=V-A1|150=4|39=4|14=0|151=0|", what)
    assert (figures(order), len(desk.client.orders)) == (("NEW", 0, 100), 3)


def test_a_fill_with_no_side_makes_no_position_until_the_side_is_known(desk, app):
    desk.report("WEB", FILL, "55=ACME|")
    assert (desk.held, "side is unknown" in str(app.errors.next())) == ({}, True)
    desk.report("WEB", "150=I|39=1|14=40|151=60|", "55=ACME|54=2|")
    assert desk.held == {"ACME": -40}


def test_two_sessions_on_a_drop_copy_may_use_one_id(open_desk):
    desk = open_desk(drop_copy=True)
    for order_id in "PQ":
        desk.report("A1", f"37={order_id}|150=0|39=0|38=100|14=0|151=100|")
    desk.report("A1", "37=P|" + FILL)
    desk.report("C1", "37=Q|41=A1|150=6|39=6|14=0|151=100|")
    assert list(map(figures, desk.client.orders.all())) == [("PARTIALLY_FILLED", 40, 60), ("PENDING_CANCEL", 0, 100)]


def test_an_order_is_adopted_under_its_latest_id(desk):
    desk.report("B2", "41=B1|150=I|39=0|38=50|40=2|44=7|14=0|151=50|")
    desk.client.replace("B1", qty=60)
    assert (desk.last.orig_cl_ord_id, desk.last.order_id, desk.last.price) == ("B2", "V-B2", 7)


def test_a_possible_resend_is_the_same_order_and_its_rejection_as_a_duplicate_proves_that_it_arrived(desk):
    order = desk.order(accept=False)
    desk.blip()
    assert desk.client.send(order.request.with_header({97: "Y"})) is order
    desk.report("A1", "37=NONE|150=8|39=8|103=6|14=0|151=0|")
    assert figures(order) == ("NEW", 0, 100)


def test_a_status_report_that_knows_no_such_order_ends_it(desk):
    order = desk.order()
    desk.send("35=H|11=A1|55=ACME|54=1|")
    desk.report("A1", "37=NONE|17=0|150=I|39=8|103=5|14=0|151=0|")
    assert figures(order) == ("CANCELLED", 0, 0)
