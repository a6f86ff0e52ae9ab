"""Ids that fit the dictionary, further fields on a cancel, and a throttle over a longer window."""

import itertools
import re
from datetime import UTC, datetime
from decimal import Decimal

import pytest

from fixsdk import Application, Client, FixsdkError, Settings, SettingsError, Throttled, ValidationError, venues
from fixsdk.runtime.outbound import ids
from fixsdk.venues import ltse

from ..support.dictionaries import dictionary_xml, generated

MESSAGES = {"D NewOrderSingle": "ClOrdID Symbol Side OrdType OrderQty", "F OrderCancelRequest": "ClOrdID OrigClOrdID"}
UUID = "[0-9a-f]{8}-[0-9a-f]{4}-4[0-9a-f]{3}-[89ab][0-9a-f]{3}-[0-9a-f]{12}"


def offline(venue):
    return Client(venue, Application(), Settings(), link=lambda *_: None)


@pytest.mark.parametrize(
    ("attributes", "pattern"),
    [
        ('type="STRING"', "[0-9A-Z]{13,14}"),
        ('type="STRING" maxlength="8"', "[0-9A-Z]{1,8}"),
        ('type="STRING" maxlength="3"', "[0-9A-Z]{1,3}"),
        ('type="STRING" minlength="20" maxlength="20"', "[0-9A-Z]{20}"),
        ('type="STRING" minlength="36" maxlength="36"', UUID),
        ('type="INT"', "[1-9][0-9]{17}"),
        ('type="INT" maxlength="9"', "[1-9][0-9]{0,8}"),
        ('type="INT" minlength="6" maxlength="6"', "[1-9][0-9]{5}"),
        ('type="INT" min="1000" max="2147483647"', "[1-9][0-9]{3,9}"),
    ],
)
def test_default_ids_fit_the_dictionary_and_differ(tmp_path, attributes, pattern):
    xml = dictionary_xml(MESSAGES).replace('name="ClOrdID" type="STRING"', f'name="ClOrdID" {attributes}')
    with generated(tmp_path, "with_ids", xml) as package:
        client = offline(venue := package.Venue())
        made = {client.new_id() for _ in range(500)}
        assert len(made) == 500 and all(re.fullmatch(pattern, id) for id in made)
        assert not any(venue.validate(f"35=F|11={id}|41=A|") for id in made)


@pytest.mark.parametrize("name", venues.names())
def test_ids_rise_even_when_the_clock_is_set_back(name, monkeypatch):
    first = offline(venues.load(name)).new_id()
    monkeypatch.setattr(ids.time, "time_ns", lambda: 10**18)
    assert first < offline(venues.load(name)).new_id()


def test_make_id_serves_new_id_cancel_and_replace_without_a_hole(simulate):
    numbers, sim = itertools.count(500), simulate(ltse.Venue())
    client = sim.connect(make_id=lambda: str(next(numbers)))
    client.replace(client.send(sim.sample_order(client.new_id(), 100, Decimal(10))), qty=200)
    client.cancel_all()
    assert [message.cl_ord_id for message in sim.received] == ["500", "501", "502"]


@pytest.mark.parametrize(
    ("id", "error"), [(7, FixsdkError), ("", FixsdkError), ("a\x01b", ValidationError), ("A1", ValidationError)]
)
def test_a_bad_id_from_make_id_sends_nothing(simulate, id, error):
    sim = simulate(ltse.Venue())
    client = sim.connect(make_id=lambda: id)
    order = client.send(sim.sample_order("A1", 100, Decimal(10)))
    with pytest.raises(error, match=r"make_id|cl_ord_id"):
        client.cancel(order)
    assert len(sim.received) == 1


def test_a_cancel_takes_further_fields_and_checks_them(simulate, odd):
    sim = simulate(odd.Venue())
    client = sim.connect()
    order = client.send(
        odd.NewOrderSingle(cl_ord_id="A", symbol="X", side="1", ord_type="2", order_qty=5, price=Decimal(1))
    )
    with pytest.raises(TypeError, match="colour"):
        client.cancel(order, colour="blue")
    with pytest.raises(ValidationError, match="text"):
        client.cancel(order, text="a\x01b")
    client.cancel(order, text="risk")
    assert [(message.MSG_TYPE, message.text) for message in sim.received] == [("D", None), ("F", "risk")]


def test_a_window_counts_cancels_but_never_holds_one_back(simulate):
    sim = simulate(ltse.Venue(), at=datetime(2026, 12, 17, 15, tzinfo=UTC))
    client = sim.connect(max_per_window=(3, 10))
    for id in "AB":
        client.send(sim.sample_order(id, 100, Decimal(10)))
    sim.advance(4)
    client.cancel_all()
    with pytest.raises(Throttled, match=r"3 messages have gone out in 10 seconds") as limit:
        client.send(sim.sample_order("C", 100, Decimal(10)))
    assert limit.value.retry_after == 6
    client.send(sim.sample_order("C", 100, Decimal(10)), wait=True)
    assert len(sim.received) == 5


@pytest.mark.parametrize("window", [5, (5,), (0, 1), (5, 0), (5, -1), (1.5, 1), (5, None)])
def test_a_window_must_be_a_count_and_seconds(window):
    with pytest.raises(SettingsError, match="max_per_window"):
        Settings(max_per_window=window)
