"""State folders in format 2, written by commit e7f4a04 with write_format_2.py. Each has two journals.

Tuesday: GTC is partly filled and goes on working, and DONE is filled. Lightspeed has OPEN in place of GTC, and it
expires, since no order outlives a session there.

Wednesday: A1 has fill 11, B1 works and GONE is written off. A checkpoint follows. Then the order MISSED and the cancel
of B1 go unanswered, the kill switch is turned on, and the process is killed in the callback for fill 12, with fill 13
journalled behind it. In FIX the venue's Reject of the order REFUSED lies between those two, fill 14 is missing, and
fill 15 is held behind that gap.

`weekly` keeps its numbers from day to day. In `async`, an `async for` stopped before Tuesday's last message.
"""

import shutil
from contextlib import ExitStack, contextmanager
from datetime import date
from decimal import Decimal as D
from pathlib import Path
from types import SimpleNamespace

import pytest

from fixsdk import Application, AsyncClient, Client, NotResent, ValidationError, read_state
from fixsdk.adapter import Link
from fixsdk.testing import Simulator
from fixsdk.venues import lightspeed

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix, ScriptedSoup, accepted
from ..support.wire import framed
from . import broker
from .format_2_common import MONDAY, THURSDAY, WEDNESDAY, OnLoop, fix_fill, settings, soup_fill

FIX = [pytest.param(name, marks=pytest.mark.engine) for name in ("fix", "weekly", "async")]
NUMBERS = {"fix": (11, 12), "weekly": (17, 16), "async": (11, 12), "soup": (7, 1)}
"""The next to expect, and the next to send."""
CANCEL = "35=F|34={}|43=Y|49=DESK|52=20261216-15:01:00.000|56=BROKER|122=20261216-15:00:00.000|11=C1|41=B1|55=ZVZZT|"
SOUP_CANCEL = b"UXB1                   0          \n"
UNDELIVERED = ["12", "Reject", "13", "14", "15"]
UNTAKEN = ["2", "NA1", "11", "NB1", "NGONE"]
FIX_BOOKS = {
    "GTC": ("PARTIALLY_FILLED", 10, 90),
    "A1": ("PARTIALLY_FILLED", 5, 95),
    "B1": ("UNKNOWN", 0, 50),
    "GONE": ("CANCELLED", 0, 0),
    "REFUSED": ("REJECTED", 0, 0),
    "MISSED": ("UNKNOWN", 0, 10),
}
SOUP_BOOKS = {
    "A1": ("PARTIALLY_FILLED", 3, 97),
    "B1": ("UNKNOWN", 0, 50),
    "GONE": ("CANCELLED", 0, 0),
    "MISSED": ("UNKNOWN", 0, 10),
}


@pytest.fixture(autouse=True)
def clock(monkeypatch):
    clock = SimpleNamespace(now=WEDNESDAY + 60)
    monkeypatch.setattr(Link, "now", lambda _: clock.now)
    return clock


def copied(name, tmp_path):
    return Path(shutil.copytree(Path(__file__).with_name(name), tmp_path / name))


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def books(holder):
    return {id: (order.status.name, order.filled_qty, order.open_qty) for id, order in holder.orders.items()}


def label(message):
    if b"\x0135=3\x01" in message.raw:
        return "Reject"
    return str(getattr(message, "exec_id", None) or message.execution_id)


@contextmanager
def opened(name, folder, app, **keywords):
    """A scripted venue, a client of it that has not started, and a function that gives the next message."""
    with ExitStack() as held:
        venue = ScriptedSoup() if name == "soup" else ScriptedFix("BROKER", begin_string="FIX.4.4")
        chosen = settings(name, folder, venue.port, logout_timeout=0.01 if name == "soup" else WAIT)
        if name == "async":
            # With an `on_message`, messages would count as taken.
            listener = Application()
            listener.on_error = app.on_error
            client = OnLoop(AsyncClient(broker.Venue(), chosen, listener, **keywords))
            held.callback(client.close)
        else:
            client = Client(lightspeed.Venue() if name == "soup" else broker.Venue(), app, chosen, **keywords)
        held.callback(client.stop)
        held.enter_context(venue)
        yield venue, client, client.__anext__ if name == "async" else app.messages.next


def fill_the_gap(name, venue):
    """Fill 15 is not sent again, so it can come only from the folder. Returns what the client sent meanwhile."""
    next_in = NUMBERS[name][0]
    venue.send(fix_fill("A1", 14, 1, 4, 96), next_in, resent=True)
    venue.send(f"35=4|123=Y|36={venue.next_out}|", next_in + 1, resent=True)
    return venue.sync()


def check_resend(name, venue):
    cancel = NUMBERS[name][1] - 2
    venue.send(f"35=2|7={cancel - 1}|16={cancel}|")
    gap_fill = venue.expect("4")
    assert (gap_fill[34], gap_fill[36]) == (str(cancel - 1), str(cancel))
    venue.expect("F")
    assert venue.last_raw == framed(CANCEL.format(cancel), "FIX.4.4")


def resume_fix(name, venue, client, take):
    next_in, next_out = NUMBERS[name]
    venue.next_out = next_in + 2
    assert venue.start(client)[34] == str(next_out)
    assert [(each[35], each[7]) for each in fill_the_gap(name, venue)] == [("2", str(next_in))]
    expected = (UNTAKEN if name == "async" else []) + UNDELIVERED
    messages = [take() for _ in expected]
    assert [(label(each), each.redelivered) for each in messages] == [(each, each == "12") for each in expected]


def resume_soup(server, client, take):
    assert server.start(client, accepted(7, b"     DAY02")).endswith(b"     DAY02         7\n")
    assert server.read() == SOUP_CANCEL
    assert [(label(each), each.redelivered) for each in (take(), take())] == [("12", True), ("13", False)]


def fix_order(id):
    return broker.NewOrderSingle(cl_ord_id=id, symbol="ZVZZT", side="1", ord_type="2", order_qty=D(1), price=D(10))


def check_refusals(client, make_order):
    assert client.kill_switch
    with pytest.raises(ValidationError, match="kill switch"):
        client.send(make_order("NEW"))
    getattr(client, "client", client).kill_switch = False
    with pytest.raises(ValidationError, match="used already"):
        client.send(make_order("GONE"))


@pytest.mark.parametrize("name", FIX)
def test_a_fix_folder_goes_on_where_it_stopped(name, tmp_path, app):
    with opened(name, copied(f"state-2-{name}", tmp_path), app) as (venue, client, take):
        resume_fix(name, venue, client, take)
        assert (books(client), client.positions) == (FIX_BOOKS, {"ZVZZT": 35})
        assert [fill.exec_id for fill in client.orders["A1"].fills] == ["11", "12", "13", "14", "15"]
        assert (client.orders["GTC"].fills, client.orders["GTC"].request.time_in_force) == ((("1", 10, 10),), "1")
        check_refusals(client, fix_order)
        check_resend(name, venue)
        venue.send("35=8|11=DONE|37=VDONE|17=16|19=2|150=H|39=4|55=ZVZZT|54=1|38=20|32=20|31=10|14=0|151=0|")
        venue.send(fix_fill("GTC", 17, 90, 100, 0))
        assert [label(take()), label(take())] == ["16", "17"]
        venue.stop(client)
    assert books(client) == FIX_BOOKS | {"GTC": ("FILLED", 100, 0), "MISSED": ("NOT_SENT", 0, 0)}
    assert client.positions == {"ZVZZT": 105}
    assert ([type(error) for error in app.errors.rest()], app.messages.empty()) == ([NotResent], True)


def test_a_soup_folder_goes_on_where_it_stopped(tmp_path, app):
    with opened("soup", copied("state-2-soup", tmp_path), app) as (server, client, take):
        resume_soup(server, client, take)
        assert (books(client), client.positions) == (SOUP_BOOKS, {"ZVZZT": 33})
        check_refusals(client, lambda id: Simulator(client.venue).sample_order(id, 1, D(10)))
        server.write(b"S36000000BDONE                    2E\n")
        take()
        assert client.positions == {"ZVZZT": 13}
        assert (app.errors.rest(), app.messages.rest()) == ([], [])


@pytest.mark.parametrize("name", NUMBERS)
def test_read_state_gives_both_days_and_changes_nothing(name, tmp_path):
    folder, is_soup = copied(f"state-2-{name}", tmp_path), name == "soup"
    before, venue = contents(folder), lightspeed.Venue() if is_soup else broker.Venue()
    state = read_state(folder, venue)
    assert ((state.next_in, state.next_out), state.positions) == (NUMBERS[name], {"ZVZZT": 33})
    assert [(fill.time.day, fill.order, fill.exec_id, fill.qty, fill.price) for fill in state.fills] == [
        (15, "OPEN" if is_soup else "GTC", "1", 10, 10),
        (15, "DONE", "2", 20, 10),
        (16, "A1", "11", 1, 10),
        (16, "A1", "12", 1, 10),
        (16, "A1", "13", 1, 10),
    ]
    unanswered = {"A1": ("PARTIALLY_FILLED", 3, 97), "B1": ("PENDING_CANCEL", 0, 50), "MISSED": ("PENDING_NEW", 0, 10)}
    assert books(state) == (SOUP_BOOKS if is_soup else FIX_BOOKS) | unanswered
    tuesday = read_state(folder, venue, last=date(2026, 12, 15))
    assert ([fill.exec_id for fill in tuesday.fills], tuesday.positions) == (["1", "2"], {"ZVZZT": 30})
    assert [fill.exec_id for fill in read_state(folder, venue, date(2026, 12, 16)).fills] == ["11", "12", "13"]
    assert contents(folder) == before


@pytest.mark.engine
@pytest.mark.parametrize(("name", "day"), [("fix", THURSDAY), ("async", THURSDAY), ("weekly", MONDAY)])
def test_a_first_start_after_the_numbers_have_ended(name, day, tmp_path, app, clock):
    folder, clock.now = copied(f"state-2-{name}", tmp_path), day
    with opened(name, folder, app) as (venue, client, take):
        assert venue.start(client)[34] == "1"
        venue.send(fix_fill("GTC", 21, 5, 15, 85))
        # Fill 14 cannot be asked for any more.
        expected = (UNTAKEN if name == "async" else []) + ["12", "Reject", "13", "15", "21"]
        assert [label(take()) for _ in expected] == expected
        assert client.kill_switch and {"B1", "MISSED"}.isdisjoint(order.id for order in client.orders.live())
        assert books(client)["GTC"] == ("PARTIALLY_FILLED", 15, 85)
        venue.stop(client)
    state = read_state(folder, client.venue)
    assert sorted(int(fill.exec_id) for fill in state.fills if fill.exec_id) == [1, 2, 11, 12, 13, 15, 21]
    assert state.positions == client.positions == {"ZVZZT": 40}
    assert "gap open" in str(app.errors.next())


@pytest.mark.parametrize(("name", "numbers"), [("fix", (1, 1)), ("async", (1, 1)), ("weekly", (22, 20))])
@pytest.mark.engine
def test_the_next_day_in_fix(name, numbers, tmp_path, app, clock):
    folder = copied(f"state-2-{name}", tmp_path)
    with opened(name, folder, app) as (venue, client, take):
        resume_fix(name, venue, client, take)
        venue.stop(client)
    clock.now = THURSDAY
    with opened(name, folder, app) as (venue, client, take):
        venue.next_out = numbers[0]
        assert (venue.start(client)[34], venue.sync()) == (str(numbers[1]), [])
        assert (books(client), client.positions) == ({"GTC": ("PARTIALLY_FILLED", 10, 90)}, {"ZVZZT": 35})
        assert client.kill_switch
        venue.stop(client)
    assert [fill.exec_id for fill in read_state(folder, client.venue).fills] == ["1", "2", "11", "12", "13", "14", "15"]


def test_the_next_day_in_soup(tmp_path, app, clock):
    folder = copied("state-2-soup", tmp_path)
    with opened("soup", folder, app) as (server, client, take):
        resume_soup(server, client, take)
        server.write(soup_fill("A1", 14, 1) + b"S\n")
        app.logouts.next()
    clock.now = THURSDAY
    with opened("soup", folder, app) as (server, client, take):
        assert server.start(client, accepted(1, b"     DAY03")).endswith(b"                   1\n")
        assert (books(client), client.positions, client.kill_switch) == ({}, {"ZVZZT": 34}, True)
    assert [fill.exec_id for fill in read_state(folder, client.venue).fills] == ["1", "2", "11", "12", "13", "14"]
