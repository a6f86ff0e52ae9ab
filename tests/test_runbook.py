"""Each procedure of docs/runbook.md, carried out with the commands that the page gives."""

import csv
import re
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from decimal import Decimal
from pathlib import Path

import pytest
from click.testing import CliRunner

from fixsdk import (
    Cause,
    Client,
    FixsdkError,
    JournalError,
    LogonError,
    OrderStatus,
    Settings,
    ValidationError,
    read_state,
    venues,
)
from fixsdk.cli import main
from fixsdk.journal import file
from fixsdk.journal.disk import Disk
from fixsdk.journal.reader import JournalReader

from .support.processes import ROOT
from .support.recorder import WAIT, Recorder

PAGE = (ROOT / "docs/runbook.md").read_text()
EVERY_VENUE = pytest.mark.parametrize("name", venues.names())


def commands(heading, **words):
    """Those of a section, each as a function that runs it and gives its output."""
    section = PAGE.partition(f"## {heading}\n")[2].partition("\n## ")[0]

    def runner(text):
        def run(**more):
            known = {key: str(value) for key, value in (words | more).items()} | {"YYYY-MM-DD": str(words.get("day"))}
            given = [
                re.sub(r"YYYY-MM-DD|\b[A-Z]+\b", lambda found: known[found[0]], each) for each in shlex.split(text)
            ]
            result = CliRunner().invoke(main, given)
            assert result.exit_code == 0, result.output
            return result.stdout

        return run

    return [runner(text) for text in re.findall(r"`fixsdk ([^`]+)`", section)]


class Desk:
    def __init__(self, sim, folder, **settings):
        self.sim, self.folder, self.app = sim, folder, Recorder()
        self.settings = {"state_dir": folder, "reconnect_interval": 0.01} | settings
        self.settings |= {"sender_comp_id": "DESK"} if sim.venue.catalog.is_fix else {"username": "DESK"}
        self.start()

    def start(self):
        self.client = self.sim.connect(self.app, **self.settings)
        self.client.wait_until_caught_up(WAIT)

    def order(self, id):
        return self.client.wait(self.client.send(self.sim.sample_order(id, 100, Decimal(10))), "acknowledged", WAIT)

    def filled(self, id):
        self.sim.fill(order := self.order(id))
        return self.client.wait(order, "done", WAIT)

    @property
    def position(self):
        return sum(self.client.positions.values())


@pytest.fixture
def desk(simulate, name, tmp_path):
    return Desk(simulate(venues.load(name)), tmp_path / "state")


@EVERY_VENUE
def test_stopping_a_program_from_trading_more(desk):
    desk.order("A")
    desk.client.kill_switch = True
    desk.client.cancel_all()
    with pytest.raises(ValidationError, match="kill switch"):
        desk.order("B")
    assert desk.client.orders.live() == []


@pytest.mark.engine
@pytest.mark.parametrize("name", ["lightspeed", "lme", "lme_1_9"])
def test_the_logon_is_refused(simulate_tcp, name, tmp_path):
    sim = simulate_tcp(venues.load(name), password="Right1234")
    with pytest.raises(LogonError) as caught:
        Desk(sim, tmp_path, password="Wrong1234")
    assert (caught.value.reason.cause, caught.value.reason.final) == (Cause.REJECTED, True)
    assert Desk(sim, tmp_path, password="Right1234").client.is_logged_on


@pytest.mark.engine
@pytest.mark.parametrize("name", sorted(set(venues.names()) - {"binance", "lightspeed"}))
@pytest.mark.parametrize("too_low", [False, True])
def test_the_sequence_numbers_disagree(simulate_tcp, name, tmp_path, too_low):
    desk = Desk(simulate_tcp(venues.load(name)), folder := tmp_path / "state")
    desk.filled("A"), desk.client.stop()
    shutil.copytree(folder, tmp_path / "backup")
    desk.start(), desk.filled("B"), desk.client.stop()
    shutil.rmtree(folder), shutil.copytree(tmp_path / "backup", folder)
    had = read_state(folder, desk.sim.venue).next_in
    with pytest.raises(LogonError) as caught:
        desk.start()
    assert caught.value.reason.cause is Cause.SEQUENCE
    show, set_numbers = commands("The sequence numbers disagree", DIR=folder)
    assert "next_out" in show()
    set_numbers(N=desk.sim.exchange.participant("DESK").next_in, M=2 if too_low else had)
    desk.start()
    assert desk.position == 200


def settle(client, order):
    client.wait_until_caught_up(WAIT)
    for step in (client.reconcile, lambda: client.cancel(order)):
        if order.status is OrderStatus.UNKNOWN:
            try:
                step()
            except FixsdkError as error:
                assert "cannot be reconciled" in str(error)


@EVERY_VENUE
@pytest.mark.parametrize("has_arrived", [True, False])
def test_an_order_is_unknown(desk, has_arrived):
    sim, receive = desk.sim, desk.sim.exchange.receive
    sim.hold() if has_arrived else setattr(sim.exchange, "receive", lambda *_: None)
    order = desk.client.send(sim.sample_order("A", 100, Decimal(10)))
    if has_arrived:
        sim.fill(order)
    sim.disconnect()
    assert order.status is OrderStatus.UNKNOWN
    sim.exchange.receive = receive
    sim.release()
    sim.reconnect()
    settle(desk.client, order)
    at_venue = sum(each.open_qty for who in sim.exchange.participants.values() for each in who.live_orders())
    assert (order.status is OrderStatus.UNKNOWN, order.open_qty, desk.position) == (False, at_venue, 100 * has_arrived)


@EVERY_VENUE
def test_an_order_that_was_written_off_comes_back_with_a_report(desk, name):
    order = desk.client.write_off(desk.order("A"))
    assert order.is_done
    desk.sim.fill(order, 40)
    assert (order.is_done, desk.position) == (name == "lightspeed", 40)


@EVERY_VENUE
def test_the_positions_differ(desk, name):
    order, journal = desk.filled("A"), next(desk.folder.glob("journal-*.log"))
    export, story, state = commands(
        "The positions differ from the venue's", DIR=desk.folder, V=name, day=journal.stem[8:]
    )
    assert [row["exec_id"] for row in csv.DictReader(export().splitlines())] == [str(order.fills[0].exec_id)]
    assert "fill 100 at 10" in story(ID="A")
    desk.client.stop()
    state(INSTRUMENT=order.instrument, QTY=250)
    desk.start(), desk.filled("B")
    assert desk.client.positions == {order.instrument: 350}


@EVERY_VENUE
def test_the_disk_is_full(simulate, name, tmp_path, monkeypatch):
    def no_room(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(file, "_GROWTH_BYTES", 512), monkeypatch.setattr(file, "RESERVE_BYTES", 32_768)
    desk = Desk(simulate(venues.load(name)), tmp_path / "state")
    desk.filled("A"), desk.client.stop(), desk.sim.advance(86_400), desk.start()
    with monkeypatch.context() as full:
        full.setattr(Disk, "allocate", no_room)
        with pytest.raises(JournalError, match="No space"):
            for number in range(1000):
                desk.order(f"B{number}")
        desk.client.cancel(order := desk.client.orders.live()[0])
        assert order.status is OrderStatus.CANCELLED
    for old in sorted(desk.folder.glob("journal-*.log"))[:-1]:
        old.rename(tmp_path / old.name)
    desk.filled("C"), desk.client.stop(), desk.start()
    assert desk.position == 200


@pytest.mark.engine
@EVERY_VENUE
def test_the_journal_is_damaged(simulate_tcp, name, tmp_path):
    desk = Desk(simulate_tcp(venues.load(name)), tmp_path)
    desk.filled("A"), desk.client.wait_until_caught_up(WAIT)
    fill = desk.app.messages.rest()[-1]
    desk.filled("B"), desk.client.stop()
    data = (journal := next(tmp_path.glob("journal-*.log"))).read_bytes()
    journal.write_bytes(data.replace(fill.raw, fill.raw[:-3] + b"???"))
    with pytest.raises(JournalError, match="byte"):
        desk.start()
    (repair,) = commands("The journal is damaged", DIR=tmp_path)
    advice = re.search(r"--set-next-in \d+", repair())[0]
    assert CliRunner().invoke(main, ["state", str(tmp_path), *advice.split()]).exit_code == 0
    desk.start()
    if name == "binance":
        desk.client.reconcile(WAIT)
    assert (desk.position, desk.client.orders.live()) == (200, [])


@pytest.mark.engine
@EVERY_VENUE
def test_a_callback_is_slow(simulate_tcp, name, tmp_path):
    desk, go_on = Desk(simulate_tcp(venues.load(name)), tmp_path, max_backlog=2), threading.Event()
    order = desk.order("A")
    desk.app.on_order = lambda *_: go_on.wait(WAIT)
    for _ in range(10):
        desk.sim.fill(order, 10)
    assert (order.filled_qty <= 10, desk.client.is_logged_on) == (True, True)
    go_on.set()
    assert desk.client.wait(order, "done", WAIT).filled_qty == 100


@pytest.mark.engine
@pytest.mark.parametrize("old", ["state-fix", "state-soup", "state-2-soup"])
def test_upgrading_a_state_folder(tmp_path, old):
    folder = Path(shutil.copytree(ROOT / "tests/released" / old, tmp_path / "state"))
    (show,) = commands("Upgrading a state folder", DIR=folder)
    untouched, saved = [path.read_bytes() for path in sorted(folder.glob("journal-*"))], show()
    assert [path.read_bytes() for path in sorted(folder.glob("journal-*"))] == untouched
    head = JournalReader(max(folder.glob("journal-*.log")), checked=None).head["session"].partition(":")[2]
    ids = (
        {"username": head, "password": "secret"}
        if "soup" in old
        else dict(zip(("sender_comp_id", "target_comp_id"), head.split("->"), strict=True))
    )
    settings = Settings(state_dir=folder, port=1, day_starts_at=None, reconnect_interval=None, **ids)
    (client := Client(venues.load("lightspeed" if "soup" in old else "ltse"), Recorder(), settings)).start(wait=False)
    client.stop()
    assert show().partition("POSITIONS")[2] == saved.partition("POSITIONS")[2] != ""
    assert all(order.id in saved for order in client.orders.live()) and client.orders.live()


PROGRAM = """
import signal, sys, threading, time
from decimal import Decimal
from fixsdk import Application, venues
from fixsdk.testing import Simulator

class Desk(Application):
    def on_order(self, client, order, event):
        print(order.status.name, flush=True)

def trade_once_it_waits():
    while signal.getsignal(signal.SIGTERM) is signal.SIG_DFL:
        time.sleep(0.001)
    client.send(exchange.sample_order("A", 100, Decimal(10)))

with Simulator(venues.load(sys.argv[1]), tcp=True) as exchange:
    client = exchange.connect(Desk())
    threading.Thread(target=trade_once_it_waits).start()
    client.run_until_signal(cancel_all=True)
"""


@pytest.mark.engine
@EVERY_VENUE
def test_the_signal_of_systemd_cancels_the_orders(name):
    with subprocess.Popen([sys.executable, "-c", PROGRAM, name], stdout=subprocess.PIPE, text=True) as program:
        assert program.stdout.readline() == "NEW\n"
        program.send_signal(signal.SIGTERM)
        assert (program.stdout.read().split()[-1], program.wait(WAIT)) == ("CANCELLED", 0)


def test_the_log_names_the_errors_that_the_page_says_to_search_for(simulate, caplog):
    client = (sim := simulate(venues.load("binance"))).connect()
    order = client.send(sim.sample_order("A", 100, Decimal(10)))
    sim.disconnect(), sim.fill(order), sim.reconnect(), client.cancel(order)
    assert "Discrepancy: order A" in caplog.text
