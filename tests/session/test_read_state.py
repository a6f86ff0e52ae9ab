"""Reading a state folder, from Python and from the command line."""

import csv
import io
import json
import shutil
from datetime import UTC, date, datetime
from decimal import Decimal as D
from pathlib import Path

import pytest
from click.testing import CliRunner

from fixsdk import (
    Application,
    Client,
    Settings,
    read_log,
    read_state,
    venues,
)
from fixsdk.cli import main
from fixsdk.venues import ltse

from ..support.scripted import ScriptedFix

ROOT = Path(__file__).parent.parent.parent
MONDAY = datetime(2027, 3, 1, 15, tzinfo=UTC)


@pytest.fixture
def folder(simulate, tmp_path):
    """Three days of trading, with a client that is still running."""
    sim = simulate(ltse.Venue(), at=MONDAY)
    for day, id in enumerate(("=cmd", "B", "C")):
        client = sim.connect(sender_comp_id="DESK", state_dir=tmp_path / "state")
        order = client.send(sim.sample_order(id, 100, D("10.25"), buys=day != 1))
        sim.fill(order, 10 + day)
        sim.fill(order, 50)
        sim.bust(order)
        if day < 2:
            client.stop()
            sim.advance(86_400)
    return tmp_path / "state"


def state(*arguments):
    return CliRunner().invoke(main, ["state", *map(str, arguments), "--venue", "ltse"])


def test_read_state_for_everything_a_day_and_a_range(folder):
    whole, tuesday = (
        read_state(folder, ltse.Venue()),
        read_state(folder, ltse.Venue(), date(2027, 3, 2), date(2027, 3, 2)),
    )
    assert whole.fills[0][:6] == (MONDAY, "=cmd", "ZVZZT", "buy", 10, D("10.25"))
    assert ([fill.qty for fill in whole.fills], whole.positions, whole.orders["C"].open_qty) == (
        [10, 11, 12],
        {"ZVZZT": 11},
        38,
    )
    assert ([fill.side for fill in tuesday.fills], tuesday.positions) == (["sell"], {"ZVZZT": -1})


def test_the_state_command(folder):
    rows = list(csv.DictReader(io.StringIO(state(folder, "--csv", "--to", "2027-03-02").output)))
    assert [(row["order"], row["qty"], row["price"]) for row in rows] == [
        ("'=cmd", "10", "10.25"),
        ("B", "11", "10.25"),
    ]
    lines = [json.loads(line) for line in state(folder, "--json", "--day", "2027-03-03").output.splitlines()]
    assert [line["kind"] for line in lines] == ["numbers", "orders", "positions", "fills"]
    assert "ZVZZT       11\n" in state(folder).output
    assert "in use" in state(folder, "--set-next-out", 9).output
    assert "has no journal" in state(folder.parent).output


@pytest.mark.engine
def test_numbers_that_are_set_in_a_folder_hold_for_its_next_logon(simulate, tmp_path):
    ids = {"sender_comp_id": "DESK", "state_dir": tmp_path}
    simulate(ltse.Venue(), at=datetime(2026, 1, 5, 15, tzinfo=UTC)).connect(**ids).stop()
    assert json.loads(state(tmp_path, "--set-next-out", 40, "--set-next-in", 7, "--json").output)["next_in"] == 7
    with ScriptedFix() as peer:
        peer.next_out, client = 7, Client(ltse.Venue(), Application(), Settings(port=peer.port, **ids))
        assert peer.start(client)[34] == "40"
        peer.stop(client)


@pytest.mark.parametrize(("name", "venue"), [("state-fix", "ltse"), ("state-soup", "lightspeed")])
def test_a_folder_of_format_1_is_read_and_left_as_it_is(tmp_path, name, venue):
    shutil.copytree(ROOT / "tests" / "released" / name, folder := tmp_path / name)
    before = {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}
    found = read_state(folder, venue := venues.load(venue))
    assert found.fills and sum(fill.qty for fill in found.fills) == sum(map(abs, found.positions.values()))
    assert all(fill.time.year >= 2026 for fill in found.fills)
    assert all(message.MSG_TYPE for _, message in read_log(max(folder.glob("journal-*")), venue))
    assert before == {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_journal_is_read_as_a_log(folder):
    messages = [message for _, message in read_log(max(folder.glob("journal-*")), ltse.Venue())]
    assert [message.MSG_TYPE for message in messages] == list("hD8888")


def test_the_fills_of_a_journal_that_spans_a_week(simulate, tmp_path):
    sim = simulate(ltse.Venue(), at=MONDAY)
    client = sim.connect(state_dir=tmp_path)
    for id in "ABCDE":
        sim.fill(client.send(sim.sample_order(id, 10, D(1))))
        sim.advance(86_400)
    assert [fill.order for fill in read_state(tmp_path, sim.venue).fills] == list("ABCDE")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((ltse.Venue(), "."), "state_dir must"),
        ((".", ltse.Venue), "venue must"),
        ((".", ltse.Venue(), MONDAY), "first must"),
    ],
)
def test_read_state_names_a_wrong_argument(arguments, words):
    with pytest.raises(TypeError, match=words):
        read_state(*arguments)
