"""Lightspeed's reports, when our own requests or a new session come before the application has had them."""

import shutil
from decimal import Decimal

import pytest

from fixsdk import Application
from fixsdk.venues import lightspeed

from ..simulation.counterparty import voices
from ..simulation.counterparty.market import Ask
from .whole_system import desk as model


@pytest.fixture
def by_hand(tmp_path):
    """The model's desk, where a test moves each message itself."""
    desks = []

    def by_hand(package, voice):
        desks.append(model.Desk(package.Venue(), voice, 1, tmp_path))
        return desks[-1]

    yield by_hand
    for desk in desks:
        desk.client.stop()


def enter(desk, id="A1", qty=100):
    return desk.client.send(desk.venue.decode(desk.voice.order(Ask("new", id, "", "ZVZZT", True, qty, Decimal(10)))))


def hear(desk, *wires, deliver=True):
    for wire in wires:
        desk.market.outbox.append(wire)
        desk.line.carry()
    if deliver:
        desk.drain()


def executed(qty, number):
    return f"43200000E{'A1':<16}{qty:>6}0000100000{number:>9}INETA{'':13}II"


def test_reports_that_the_last_request_overtook_are_booked_after_a_crash(by_hand, tmp_path):
    desk = by_hand(lightspeed, voices.Lightspeed())
    enter(desk)
    hear(desk, executed(40, 1), deliver=False)
    enter(desk, "A2")
    desk.drain()
    shutil.copytree(tmp_path / "live", tmp_path / "crashed")
    with desk.started("crashed", model.Silent, Application()) as again:
        assert (again.positions, again.orders["A1"].filled_qty) == ({"ZVZZT": 40}, 40)


def test_a_bust_is_for_todays_execution_when_yesterdays_had_the_same_token_and_number(by_hand):
    desk = by_hand(lightspeed, voices.Lightspeed())
    yesterdays = enter(desk)
    hear(desk, executed(100, 1))
    desk.line.stop()
    desk.market.open()
    desk.connect()
    todays = enter(desk)
    hear(desk, executed(7, 1), f"43200000B{'A1':<16}{1:>9}E")
    assert (yesterdays.filled_qty, todays.filled_qty, desk.client.positions) == (100, 0, {"ZVZZT": 100})


def test_a_cancel_is_not_sent_again_once_the_order_has_ended(by_hand):
    desk = by_hand(lightspeed, voices.Lightspeed())
    order = enter(desk)
    hear(desk, executed(10, 1))
    desk.client.cancel(order)
    desk.client.replace(order, qty=200)
    hear(desk, f"43200000C{'A1':<16}{90:>6}U", f"43200000J{order.next_target:<16}O", deliver=False)
    desk.line.stop()
    desk.drain()
    desk.connect()
    hear(desk, f"43200000B{'A1':<16}{1:>9}E")
    assert (order.status.name, order.is_acknowledged, desk.errors) == ("CANCELLED", True, [])
