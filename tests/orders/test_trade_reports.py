"""A trade report is open only until the venue has answered it."""

import pytest

from fixsdk import FixsdkError, ValidationError

TRADE = "55=ACME|32=100|31=10|552=1|54=1|11=B1|"


@pytest.mark.parametrize(
    ("answer", "status"),
    [
        ("35=AR|571=T1|939=0|", "DONE_FOR_DAY"),
        ("35=AR|571=T1|939=1|58=No|", "REJECTED"),
        (f"35=AE|571=V1|572=T1|{TRADE}", "DONE_FOR_DAY"),
        ("35=AR|571=T1|939=4|", "PENDING_NEW"),
        ("35=AR|571=T9|939=0|", "PENDING_NEW"),
    ],
)
def test_its_acknowledgement_ends_it(desk, answer, status):
    order = desk.send(f"35=AE|571=T1|{TRADE}")
    desk.sim.send(answer)
    assert (order.status.name, order.is_done, desk.held) == (status, status != "PENDING_NEW", {})


def test_it_is_changed_by_its_own_ids_and_only_a_replace_is_held_to_the_limits(open_desk):
    desk = open_desk(max_order_qty=100)
    desk.send(f"35=AE|571=T1|{TRADE}")
    assert desk.send(f"35=AE|571=T2|487=2|572=T1|{TRADE}") is None
    with pytest.raises(ValidationError, match="max_order_qty"):
        desk.send(f"35=AE|571=T3|487=2|572=T2|{TRADE.replace('100', '101')}")
    desk.client.kill_switch = True
    desk.send(f"35=AE|571=T3|487=1|572=T2|{TRADE}")
    assert (desk.last.trade_report_id, len(desk.client.orders)) == ("T3", 1)


def test_cancel_all_leaves_it_and_cancel_takes_it_back(desk):
    order = desk.send(f"35=AE|571=T1|{TRADE}")
    assert desk.client.cancel_all(own=True) == []
    with pytest.raises(FixsdkError, match="TradeReportRefID"):
        desk.client.replace(order, qty=5)
    desk.client.cancel(order)
    assert (desk.last.trade_report_trans_type, desk.last.trade_report_ref_id) == (1, "T1")


def test_a_request_may_name_the_id_of_an_order(desk):
    order = desk.order("B1")
    desk.send("35=AD|11=B1|")
    desk.send(f"35=AE|571=T1|{TRADE}")
    desk.sim.send("35=AR|571=T1|939=0|")
    assert (desk.client.orders.all(), order.status.name, order.pending) == ([order], "NEW", ())


@pytest.mark.parametrize(("answer", "status"), [("939=1|", "DONE_FOR_DAY"), ("487=1|939=0|", "CANCELLED")])
def test_the_answer_to_its_cancel(desk, answer, status):
    order = desk.send(f"35=AE|571=T1|{TRADE}")
    desk.sim.send("35=AR|571=T1|939=0|")
    desk.client.cancel(order)
    desk.sim.send(f"35=AR|571={desk.last.trade_report_id}|572=T1|{answer}")
    assert order.status.name == status
