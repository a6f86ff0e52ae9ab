"""A fill's time and fees."""

import pickle
from datetime import UTC, datetime, time
from decimal import Decimal as D

import pytest
from click.testing import CliRunner

from fixsdk import Fee, read_state, venues
from fixsdk.cli.state import command
from fixsdk.testing import Simulator

FILL = "17=T|150=F|39=1|32=40|31=10|14=40|151=60|60=20270301-11:59:58.123456|"
AT = datetime(2027, 3, 1, 11, 59, 58, 123456, UTC)


@pytest.mark.parametrize(
    ("tags", "fees"),
    [
        ("", ()),
        ("12=1.5|13=3|479=EUR|", [("1.5", "EUR", "commission")]),
        ("12=0.01|13=1|15=USD|", [("0.4", "USD", "commission")]),
        ("12=0.001|13=2|", [("0.4", None, "commission")]),
        ("12=3|13=6|", ()),
        ("136=2|137=-0.2|138=BNB|139=4|137=0.01|139=2|891=1|", [("-0.2", "BNB", "4"), ("0.4", None, "2")]),
    ],
)
def test_fees_are_amounts_and_outlast_the_day(open_desk, tmp_path, tags, fees):
    desk = open_desk(day_starts_at=time(0))
    desk.order(terms="38=100|40=2|44=10|59=1|")
    desk.report("A1", FILL + tags)
    desk.sim.advance(86_400)
    desk.restart()
    (fill,), (booked,) = desk.restart().orders["A1"].fills, read_state(tmp_path, desk.sim.venue).fills
    wanted = AT, tuple(Fee(D(amount), *rest) for amount, *rest in fees)
    assert all((each.venue_time, each.fees) == wanted for each in (fill, booked, pickle.loads(pickle.dumps(fill))))
    assert (fill, len(booked)) == (("T", 40, 10), 7)


def test_the_fees_of_a_report_with_several_fills_count_once(desk):
    order = desk.order()
    desk.report("A1", "150=F|39=1|14=3|151=97|12=2|1362=2|1363=T1|1364=10|1365=1|1363=T2|1364=10|1365=2|")
    assert [len(fill.fees) for fill in order.fills] == [0, 1]


@pytest.mark.parametrize("name", venues.names())
def test_every_venue_gives_its_time(name):
    at = datetime(2027, 3, 1, 15, 0, 1, tzinfo=UTC)
    with Simulator(venues.load(name), at=at) as exchange:
        exchange.fill(order := exchange.connect().send(exchange.sample_order("A1", 1, D(100))))
        assert order.fills[0].venue_time == at


def test_the_export_has_them(tmp_path):
    with Simulator(venues.load("binance")) as exchange:
        exchange.connect(state_dir=tmp_path)
        exchange.send(f"35=8|11=Z|37=1|55=BTCUSDT|54=1|{FILL}136=3|137=1|138=BNB|137=2|138=USDT|137=0.5|138=BNB|")
    head, row = CliRunner().invoke(command, [str(tmp_path), "--venue", "binance", "--csv"]).output.splitlines()
    assert head.endswith("exec_id,venue_time,fee,fee_currency,other_fees")
    assert row.endswith(",T,2027-03-01T11:59:58.123456+00:00,1.5,BNB,2 USDT")
