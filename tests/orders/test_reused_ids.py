"""Reports of yesterday's order, when today's has the same ClOrdID."""

from datetime import time

import pytest

from .conftest import figures

DAY = 86400


@pytest.mark.parametrize(
    "report",
    ["150=C|39=C|14=40|151=0|", "150=H|39=C|19=F0|32=5|14=35|151=0|"],
    ids=["expiry", "bust of a fill that was lost"],
)
def test_a_late_report_of_yesterdays_order_spares_todays_with_the_same_id(open_desk, report):
    desk = open_desk(day_starts_at=time(0))
    desk.order()
    desk.report("A1", "150=F|39=1|32=35|31=10|14=40|151=60|")
    desk.sim.advance(DAY)
    desk.blip()
    todays = desk.order(accept=False)
    desk.report("A1", report)
    assert (figures(todays), todays.order_id) == (("PENDING_NEW", 0, 100), None)


def test_a_repeat_of_yesterdays_rejection_spares_todays_order_with_the_same_id(open_desk):
    desk = open_desk(day_starts_at=time(0))
    desk.order(accept=False)
    desk.report("A1", "17=R1|150=8|39=8|")
    desk.sim.advance(DAY)
    desk.blip()
    todays = desk.order(accept=False)
    desk.report("A1", "17=R1|150=8|39=8|", header="97=Y|")
    assert figures(todays) == ("PENDING_NEW", 0, 100)
