"""The state machine, one awkward sequence at a time, with no venue."""

from decimal import Decimal as D
from decimal import localcontext

import pytest

from fixsdk.orders import EventKind as E
from fixsdk.orders import OrderEvent, Orders, Request, RequestKind
from fixsdk.orders import OrderStatus as S
from fixsdk.orders.storage import handover


@pytest.fixture
def orders():
    orders = Orders(decode=bytes.decode)
    orders.sent(Request(RequestKind.NEW, "A", qty=100, price=D(10), instrument="X", overnight=True, wire=b"first"))
    return orders


def tell(orders, kind, id="A", **fields):
    return orders.apply(OrderEvent(kind, id, **fields))


def fill(orders, exec_id, qty, id="A", price="10", **fields):
    return tell(orders, E.FILL, id, exec_id=exec_id, last_qty=qty, last_px=D(price), **fields)


def figures(order):
    return order.status, order.filled_qty, order.open_qty


def test_a_fill_before_its_acknowledgement(orders):
    fill(orders, "1", 30, cum_qty=30, leaves_qty=70)
    tell(orders, E.ACCEPTED, exec_id="0", cum_qty=0, leaves_qty=100, total_qty=100)
    assert figures(orders["A"]) == (S.PARTIALLY_FILLED, 30, 70)


def test_a_status_report_ahead_of_its_fill_counts_once(orders):
    tell(orders, E.STATUS, cum_qty=30, leaves_qty=70)
    fill(orders, "1", 30, cum_qty=30, leaves_qty=70)
    assert figures(orders["A"]) == (S.PARTIALLY_FILLED, 30, 70)
    assert orders.positions == {"X": 30}


def test_fills_without_ids_all_count_unless_the_total_shows_a_repeat(orders):
    assert [bool(fill(orders, None, 10, cum_qty=cum)) for cum in (10, 20, 20)] == [True, True, False]
    assert orders["A"].filled_qty == 20


def test_a_fill_after_the_cancel_report_still_counts(orders):
    tell(orders, E.CANCELLED)
    fill(orders, "1", 30)
    assert figures(orders["A"]) == (S.CANCELLED, 30, 0)


def test_a_bust_that_overtakes_its_fill(orders):
    tell(orders, E.BUST, exec_id="2", busted_exec_id="1", last_qty=30)
    assert fill(orders, "1", 30) is None
    assert (orders["A"].filled_qty, orders.positions) == (0, {})


def test_a_busted_order_stays_finished(orders):
    fill(orders, "1", 100)
    tell(orders, E.BUST, exec_id="2", busted_exec_id="1")
    assert (*figures(orders["A"]), orders["A"].avg_price) == (S.CANCELLED, 0, 0, None)


def test_a_duplicates_rejection_leaves_the_live_order_alone(orders):
    tell(orders, E.ACCEPTED)
    assert tell(orders, E.REJECTED, request_only=True) is None
    assert orders["A"].status is S.NEW


def test_an_unanswered_order_is_unknown_until_the_venue_speaks(orders):
    ((order, event),) = orders.connection_ended(0)
    assert (order.status, event.kind, order.is_done) == (S.UNKNOWN, E.FATE_UNKNOWN, False)
    tell(orders, E.ACCEPTED)
    assert order.status is S.NEW


def test_an_unknown_order_that_the_venue_never_had(orders):
    orders.connection_ended(0)
    orders.sent(Request(RequestKind.CANCEL, "C", "A", connection=1))
    tell(orders, E.CANCEL_REJECTED, "C", order_unknown=True)
    assert figures(orders["A"]) == (S.NOT_SENT, 0, 0)
    assert orders.live() == []


def test_an_order_that_was_not_resent_but_had_arrived(orders):
    assert tell(orders, E.NOT_SENT).status is S.NOT_SENT
    assert figures(fill(orders, "1", 30)) == (S.PARTIALLY_FILLED, 30, 70)
    assert orders.live() == [orders["A"]]


def test_an_order_from_yesterday_is_adopted_with_its_earlier_fills(orders):
    order = tell(orders, E.RESTATED, "OLD", cum_qty=40, leaves_qty=60, total_qty=100, instrument="Y", buys=False)
    assert (*figures(order), order.adopted) == (S.PARTIALLY_FILLED, 40, 60, True)
    fill(orders, "1", 10, "OLD")
    assert (*figures(order), orders.positions) == (S.PARTIALLY_FILLED, 50, 50, {"Y": -10})


def test_sessions_on_a_drop_copy_may_share_an_id(orders):
    for session in "PQ":
        fill(orders, session, 5, "B", session=session, order_id=session, total_qty=10)
    assert [figures(order) for order in orders.all()[1:]] == [(S.PARTIALLY_FILLED, 5, 5)] * 2


def test_the_applications_decimal_context_rounds_nothing(orders):
    with localcontext(prec=3):
        fill(orders, "1", 30, price="9500.123456")
        fill(orders, "2", 30, price="9500.123458")
        assert orders["A"].avg_price == D("9500.123457")


def test_a_new_day_keeps_only_overnight_orders_and_frees_ids(orders):
    orders.sent(Request(RequestKind.NEW, "DAY", qty=1))
    fill(orders, "1", 30)
    tomorrow = Orders(decode=bytes.decode)
    handover.restore(tomorrow, [handover.carried(orders)])
    tomorrow.end_day()
    ((expired, event),) = orders.end_day()
    assert (expired.id, expired.status, event.kind) == ("DAY", S.EXPIRED, E.EXPIRED)
    for each in (orders, tomorrow):
        assert (list(each), each.is_used("DAY"), each["A"].request) == (["A"], False, "first")
        # Execution ids start again.
        fill(each, "1", 30, price="11")
        assert (*figures(each["A"]), each["A"].avg_price) == (S.PARTIALLY_FILLED, 60, 40, D("10.5"))
        assert each.positions == {"X": 60}
