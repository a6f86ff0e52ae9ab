import errno
import os
import random
import shutil
import subprocess
import sys
from datetime import UTC, datetime
from decimal import Decimal as D
from pathlib import Path

import pytest
from attrs import evolve

from fixsdk import JournalError, OrderStatus, TornRecord, venues
from fixsdk.session.journal import Journal
from fixsdk.venues import lme

from ..support.recorder import WAIT, Recorder

DAY = datetime(2026, 12, 17, 12, tzinfo=UTC)


@pytest.fixture
def connect(simulate, tmp_path):
    def connect(application=None, sim=None, folder=tmp_path, **settings):
        sim = sim or simulate(lme.Venue(), at=DAY)
        return sim, sim.connect(application, sender_comp_id="DESK", state_dir=folder, **settings)

    return connect


@pytest.fixture
def journal(connect, tmp_path):
    sim, client = connect()
    order = client.send(sim.sample_order("A1", 100, D(10)))
    sim.fill(order, 30)
    sim.fill(order, 20)
    client.stop()
    return tmp_path / "journal-2026-12-17.log"


def test_a_last_record_cut_at_any_byte_is_dropped_and_reported(connect, journal):
    whole, last = journal.read_bytes(), list(Journal(journal, False).records())[-1]
    for size in range(last.start + 1, last.end):
        journal.write_bytes(whole[:size])
        _, client = connect(app := Recorder())
        assert isinstance(app.errors.next(), TornRecord)
        assert (client.orders["A1"].filled_qty, journal.stat().st_size, app.messages.empty()) == (30, last.start, True)
        client.stop()


def test_damage_elsewhere_is_an_error_that_changes_nothing(connect, journal, tmp_path):
    whole, last = journal.read_bytes(), list(Journal(journal, False).records())[-1]
    for place in range(0, last.start, 7):
        journal.write_bytes(whole[:place] + bytes([whole[place] ^ 0x41]) + whole[place + 1 :])
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        with pytest.raises(JournalError, match="damaged"):
            connect()
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_newer_format_is_refused(connect, journal):
    journal.write_bytes(journal.read_bytes().replace(b"journal 1", b"journal 2", 1))
    with pytest.raises(JournalError, match="format 2, not 1; upgrade"):
        connect()


def test_a_folder_serves_one_client_and_one_session(connect, simulate, tmp_path):
    _, client = connect()
    with pytest.raises(JournalError, match="in use by another client"):
        connect()
    client.stop()
    with pytest.raises(JournalError, match="holds the state of"):
        simulate(lme.Venue()).connect(sender_comp_id="OTHER", state_dir=tmp_path)


def test_with_a_full_disk_nothing_is_sent(connect, monkeypatch):
    sim, client = connect(fsync=True)
    write = os.write

    def half_then_full(file, data):
        write(file, data[:10])
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(os, "write", half_then_full)
        with pytest.raises(JournalError, match="No space left"):
            client.send(sim.sample_order("A1", 1, D(1)))
    assert (sim.received, list(client.orders)) == ([], [])
    client.send(sim.sample_order("A1", 1, D(1)))
    client.stop()
    assert connect(sim=sim)[1].orders["A1"].status is OrderStatus.NEW


def test_a_new_day_keeps_the_orders_that_are_still_live(connect):
    sim, client = connect()
    client.send(sim.sample_order("DAY", 5, D(9)))
    sim.fill(client.send(evolve(sim.sample_order("GTC", 100, D(10)), time_in_force=lme.TimeInForce.GTC)), 30)
    client.stop()
    sim.advance(86400)
    connect(sim=sim)[1].stop()
    _, client = connect(sim=sim)
    assert (list(client.orders), client.positions) == (["GTC"], {1234567: 30})
    assert client.replace("GTC", qty=50).open_qty == 20


def test_the_committed_journal_of_format_1_opens(connect, tmp_path, app):
    shutil.copytree(Path(__file__).with_name("format-1"), tmp_path / "old")
    _, client = connect(app, folder=tmp_path / "old")
    found = {id: (order.status.name, order.filled_qty, order.open_qty) for id, order in client.orders.items()}
    assert found == {"GTC": ("PARTIALLY_FILLED", 50, 50), "REJECTED": ("REJECTED", 0, 0), "MISSED": ("NOT_SENT", 0, 0)}
    assert (client.positions, client.orders["GTC"].avg_price) == ({1234567: 50}, D("9.6"))
    assert [message.redelivered for message in app.messages.rest()] == [True, False]


CHILD = """
import os, sys, threading
from fixsdk import Application, Client, Settings, venues
from fixsdk.testing import Simulator
name, port, folder, dies_at = sys.argv[1:]

class Dies(Application):
    def on_order(self, client, order, event):
        if event.kind == "fill":
            print(event.exec_id, flush=True)
            if len(order.fills) == int(dies_at):
                os.kill(os.getpid(), 9)

settings = Settings(port=int(port), sender_comp_id="DESK", username="DESK", password="P", state_dir=folder)
with Client(venues.load(name), Dies(), settings) as client:
    client.send(Simulator(client.venue).sample_order("A1", 40, 10))
    threading.Event().wait()
"""


@pytest.mark.parametrize("name", [pytest.param("lseg", marks=pytest.mark.engine), "lightspeed"])
@pytest.mark.parametrize("seed", range(3))
def test_kill_9_loses_nothing_and_repeats_only_a_marked_message(simulate_tcp, tmp_path, app, name, seed):
    sim, dies_at = simulate_tcp(venues.load(name)), random.Random(seed).randint(1, 39)
    command = [sys.executable, "-c", CHILD, name, str(sim.server.port), str(tmp_path), str(dies_at)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        sim.wait_until(lambda: sim.received, WAIT)
        for _ in range(40):
            sim.fill("A1", 1)
        before = child.stdout.read().split()
    assert child.returncode == -9
    sim.wait_until(lambda: sim.exchange.participants["DESK"].connection is None)
    client = sim.connect(app, sender_comp_id="DESK", state_dir=tmp_path)
    order = client.wait("A1", timeout=WAIT)
    client.stop()
    after = [(event.exec_id, event.message.redelivered) for _, event in app.events.rest()]
    assert after[0] == (before[-1], True) and not any(marked for _, marked in after[1:])
    assert before + [id for id, _ in after[1:]] == [fill.exec_id for fill in order.fills]
    assert (order.status, len(order.fills), client.orders.is_used("A1")) == (OrderStatus.FILLED, 40, True)
