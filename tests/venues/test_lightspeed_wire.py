"""Literal payloads, with | between columns, and the message and clock rules."""

from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import pytest
from attrs import evolve

from fixsdk.venues import lightspeed as ls
from fixsdk.venues.lightspeed.rules import RULES

VENUE = ls.Venue()
SHOWN, PLAIN = "B|   200|   100|ZVZZT |0000102500", "B|   200|ZVZZT |0000102500"
ROUTES = {
    "I": f"{SHOWN}|00000|99999|Y",
    "A": f"{SHOWN}|00000|99999",
    "L": f"{SHOWN}|00000|99999|R|00000",
    "R": f"{SHOWN}|00000|99999|SCAN|Y|Y",
    "D": f"{PLAIN}|99999",
    "X": f"{PLAIN}|99999|Y|N",
    "Y": f"{PLAIN}|99999|N|N|Y|   100",
    "T": f"{SHOWN}|00000|99999|Y|P",
    "P": f"{SHOWN}|00000|99999|R|00100|Y|Q",
    "B": f"{SHOWN}|00000|99999|L|00100|N|J",
    "H": f"{SHOWN}|99999|I|00100|Y",
    "G": f"{SHOWN}|99999|I|00100|Y|ROUT",
    "O": f"{PLAIN}|99999|P",
    "N": f"{SHOWN}|99999|F|a",
    "Z": f"{PLAIN}|99999|N|N|Y|   100|AB12",
    "C": "B|   200|   100|ZVZZT |          |0000102500|99999|CROS+|A",
    "S": f"{SHOWN}|99999",
    "K": f"{SHOWN}|99999|6",
    "Q": f"{SHOWN}|99999|SCAN|A|R|00100",
}


def wire(route, account="          "):
    return f"O|T1              |{route}|{ROUTES[route]}|{account}".replace("|", "").encode()


@pytest.mark.parametrize(("column", "account"), [("          ", None), ("      1234", 1234)])
@pytest.mark.parametrize("route", ls.Route)
def test_each_route_has_its_literal_bytes(route, column, account):
    order = VENUE.decode(wire(route.value, column))
    assert type(order) is ls.ORDER_CLASSES[route]
    assert (order.token, order.shares, order.symbol, order.account) == ("T1", 200, "ZVZZT", account)
    assert (order.price, order.time_in_force) == (Decimal("10.25"), 99999)
    assert VENUE.encode(evolve(order)) == wire(route.value, column)


def new(route, **changes):
    return evolve(VENUE.decode(wire(route)), **changes)


REPLACE = ls.CancelReplace(token="T2", replaced_token="T1", shares=1, price=Decimal(1))
QUERY = ls.Query(query_type=ls.QueryType.RULES, query_id="Q1", symbol="*", account="*")
CROSS = new("R", time_in_force=99994, algorithm="INET", outbound=False)
CASES = {
    "token": (new("I"), {"token": "T-1"}),
    "replaced-token": (REPLACE, {"replaced_token": "T-1"}),
    "fresh-token": (REPLACE, {"token": "T1"}),
    "midpoint-validity": (new("L", peg=ls.ArcaPeggedPeg("M"), time_in_force=99990), {"time_in_force": 0}),
    "market-peg-difference": (new("Q", peg=ls.NasdaqFixPeg.MARKET), {"peg_difference": Decimal(0)}),
    "rash-algorithm": (new("R"), {"algorithm": "A1"}),
    "rash-cross-algorithm": (CROSS, {"algorithm": "SCAN"}),
    "rash-cross-outbound": (CROSS, {"outbound": True}),
    "close-price": (new("D", time_in_force=99997, price=Decimal(0)), {"price": ls.Market.MKT}),
    "closing-offset-limit": (new("D", time_in_force=99996), {"price": Decimal(0)}),
    "direct-plus-size": (new("X", shares=1099), {"shares": 1100}),
    "hidden-shows-nothing": (new("Y", display=ls.NyseHiddenDisplay.HIDDEN, display_shares=0), {"display_shares": 1}),
    "post-only-not-ioc": (new("T"), {"time_in_force": 0}),
    "agency-code": (new("Z"), {"agency_code": "A-1"}),
    "rpi-destination": (new("C"), {"destination": ls.CreditSuisseDestination.CHICAGO}),
    "query-id": (QUERY, {"query_id": "Q-1"}),
    "query-account": (QUERY, {"account": "ALL"}),
}
CUTOFFS = [
    ("close-cutoff", new("D", time_in_force=99997), 15, 45),
    ("cross-cutoff", CROSS, 9, 28),
    ("cross-cutoff", new("I", time_in_force=99997), 15, 50),
]


@pytest.mark.parametrize("rule", CASES)
def test_message_rule(rule):
    good, changes = CASES[rule]
    assert VENUE.validate(good) == []
    assert [violation.rule for violation in VENUE.validate(evolve(good, **changes))] == [rule]


@pytest.mark.parametrize(("rule", "order", "hour", "minute"), CUTOFFS)
def test_clock_rule(rule, order, hour, minute):
    at = datetime(2026, 12, 17, hour, minute, tzinfo=ZoneInfo("America/New_York"))
    assert VENUE.validate(order, at=at) == []
    assert [violation.rule for violation in VENUE.validate(order, at=at.replace(second=1))] == [rule]


def test_every_message_and_clock_rule_has_a_case():
    assert {rule.id for rule in RULES if rule.kind != "order"} == {*CASES, *(case[0] for case in CUTOFFS)}


@pytest.mark.parametrize(
    ("field", "value"), [("shares", 10**6), ("symbol", "TOOLONG"), ("price", Decimal("1.0123456789"))]
)
def test_a_value_that_does_not_fit_is_refused(field, value):
    assert [violation.field for violation in VENUE.validate(new("I", **{field: value}))] == [field]
