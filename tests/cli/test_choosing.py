"""How the commands find their venue."""

import sys
from decimal import Decimal

import pytest

from fixsdk import venues

from ..support.dictionaries import dictionary_xml, generated
from .test_logs import run

MESSAGES = {"D NewOrderSingle": "ClOrdID Symbol Side OrderQty OrdType Price", "8 ExecutionReport": "ClOrdID OrderID ExecID ExecType OrdStatus Symbol Side LastQty? LastPx? LeavesQty CumQty"}  # fmt: skip
ORDER = "35=D|11=A1|55=ACME|54=1|38=5|40=2|44=10|"


@pytest.fixture
def own(tmp_path, monkeypatch):
    with generated(tmp_path, "own_broker", dictionary_xml(MESSAGES)) as package:
        monkeypatch.chdir(tmp_path)
        yield package


@pytest.fixture(autouse=True)
def _own_import_path(monkeypatch):
    monkeypatch.setattr(sys, "path", sys.path[:])


@pytest.mark.parametrize("name", venues.names())
def test_state_works_out_a_shipped_venue(simulate, tmp_path, name):
    sim = simulate(venues.load(name))
    sim.fill(sim.connect(state_dir=tmp_path).send(sim.sample_order("A1", 100, Decimal(10))), 40)
    found, told = run("state", str(tmp_path)), run("state", str(tmp_path), "--venue", name)
    assert (found.exit_code, found.stdout) == (0, told.stdout)
    assert found.stderr.startswith(f"read as {sim.venue.name[:3]}") and "40" in found.stdout


def test_state_does_not_take_your_venue_for_a_shipped_one(simulate, own, tmp_path):
    simulate(own.Venue()).connect(state_dir=tmp_path / "state").send(own.Venue().decode(ORDER))
    assert "give --venue" in run("state", "state").output
    assert "ACME" in run("state", "state", "--venue", "own_broker").output


def test_a_package_is_named_or_given_as_a_folder(own, tmp_path):
    for name in ("own_broker", "own_broker:Venue", str(tmp_path / "own_broker")):
        assert run("validate", "--venue", name, lines=[ORDER]).exit_code == 0
        assert "cl_ord_id (11)" in run("explain", name, "11").output
    assert "cl_ord_id (11)" in run("explain", "--dictionary", "own_broker.xml", "11").output


@pytest.mark.parametrize(
    ("name", "cause"),
    [("lste", "neither a venue nor a package"), ("json", "no attribute 'Venue'"), ("os:sep", "not a Venue")],
)
def test_what_is_no_venue_is_refused(name, cause):
    result = run("validate", "--venue", name, lines=[ORDER])
    assert (result.exit_code, cause in result.output) == (2, True)


def test_an_orchestra_file_is_told_from_a_dictionary(tmp_path):
    (path := tmp_path / "venue.xml").write_text(
        '<fixr:repository xmlns:fixr="urn:example"><fixr:fields/></fixr:repository>'
    )
    result = run("generate", str(path), "-o", str(tmp_path / "out"))
    assert (result.exit_code, "FIX Orchestra" in result.output, "DataDictionaryGenerator" in result.output) == (
        2,
        True,
        True,
    )


def test_state_notes_missing_fills_and_a_name_that_it_has_never_seen(simulate, tmp_path):
    client = (sim := simulate(venues.load("binance"))).connect(state_dir=tmp_path)
    order = client.send(sim.sample_order("A1", 100, Decimal(10)))
    sim.disconnect(), sim.fill(order), sim.reconnect(), client.cancel(order), client.stop()
    assert "A1 has ended, and fills of it may be missing" in run("state", str(tmp_path)).stderr
    for name, is_doubted in (("BTCUSTD", True), ("BTCUSDT", False)):
        assert ("check its spelling" in run("state", str(tmp_path), "--set-position", name, "1").stderr) == is_doubted
