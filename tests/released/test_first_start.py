"""A crash at every change to the disk, while a folder of an earlier release is started for the first time."""

import shutil
import threading
from datetime import UTC, datetime, time
from decimal import Decimal as D
from pathlib import Path

import pytest

from fixsdk import Client, Schedule, Settings, read_state
from fixsdk.clock import Clock
from fixsdk.journal.disk import SYSTEM_DISK, Disk
from fixsdk.runtime.outside import Outside
from fixsdk.testing import Simulator
from fixsdk.venues import lightspeed, lme, ltse

from ..support.recorder import WAIT, Recorder
from ..support.scripted import ScriptedFix, ScriptedSoup, accepted
from . import test_format_2 as two
from .format_2_common import WEDNESDAY
from .test_format_2 import books, contents, copied, label, opened

METHODS = [name for name, value in vars(Disk).items() if callable(value) and not name.startswith("_")]
FORMAT_1_TIME = datetime(2026, 12, 18, 2, 51, tzinfo=UTC).timestamp()
FORMAT_1_CANCEL = b"\x01115=FIRM\x0111=C1\x0138=50\x0141=B1\x0154=1\x0155=ZVZZT\x0160=20261218-02:50:02.441\x0110="


class Stopped(Clock):
    def __init__(self, seconds):
        self.seconds = seconds

    def now(self):
        return self.seconds


class Copying(Disk):
    """Keeps the folder as it is before and after each call, which is all that a crash there would leave."""

    def __init__(self, folder, app):
        self.folder, self.app, self.copies, self.lock = folder, app, [], threading.RLock()
        for name in METHODS:
            setattr(self, name, self.copying(getattr(self, name)))

    def copying(self, method):
        def call(*arguments, **keywords):
            with self.lock:
                self.copy()
                result = method(*arguments, **keywords)
                self.copy()
                return result

        return call

    def copy(self):
        files = contents(self.folder)
        if not self.copies or files != self.copies[-1][0]:
            self.copies.append((files, self.app.messages.qsize()))

    def crashes(self):
        """Each folder that a crash could have left, and how many messages the application had had by then."""
        with self.lock:
            copies = self.copies[:]
        assert len(copies) > 3
        return (self.laid_out(number, *copy) for number, copy in enumerate(copies))

    def laid_out(self, number, files, seen):
        folder = self.folder.with_name(f"crash-{number}")
        for name, data in files.items():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (folder / name).write_bytes(data)
        return folder, seen


def check_delivery(messages, expected, seen, name=label):
    """Nothing is skipped, and only a marked message comes twice."""
    first = len(expected) - len(messages)
    assert 0 <= first <= seen and [name(message) for message in messages] == expected[first:]
    assert all(message.redelivered for message in messages[: seen - first])


@pytest.mark.parametrize("name", two.FIX)
def test_format_2_in_fix(name, tmp_path, app):
    disk, clock = Copying(copied(f"state-2-{name}", tmp_path), app), Stopped(WEDNESDAY + 60)
    next_in, next_out = two.NUMBERS[name]
    with opened(name, disk.folder, app, outside=Outside(clock, disk=disk)) as (venue, client, _):
        venue.next_out = next_in + 2
        venue.start(client)
        crashes = disk.crashes()
    for folder, seen in crashes:
        with opened(name, folder, app := Recorder(), outside=Outside(clock)) as (venue, client, take):
            venue.next_out = next_in + 3
            # The first start may have used numbers for its Logon and its Resend Request.
            assert next_out <= int(venue.start(client)[34]) <= next_out + 2
            two.fill_the_gap(name, venue)
            messages = [take()]
            while label(messages[-1]) != "15":
                messages.append(take())
            check_delivery(messages, (two.UNTAKEN if name == "async" else []) + two.UNDELIVERED, seen)
            assert (books(client), client.positions, client.kill_switch) == (two.FIX_BOOKS, {"ZVZZT": 35}, True)
            assert app.errors.rest() == []
            two.check_resend(name, venue)
            venue.stop(client)


def test_format_2_in_soup(tmp_path, app):
    disk, clock = Copying(copied("state-2-soup", tmp_path), app), Stopped(WEDNESDAY + 60)
    with opened("soup", disk.folder, app, outside=Outside(clock, disk=disk)) as (server, client, _):
        server.start(client, accepted(7, b"     DAY02"))
        crashes = disk.crashes()
    for folder, seen in crashes:
        with opened("soup", folder, app := Recorder(), outside=Outside(clock)) as (server, client, _):
            assert server.start(client, accepted(7, b"     DAY02")).endswith(b"     DAY02         7\n")
            assert server.read() == two.SOUP_CANCEL
            app.logons.next()
            check_delivery(app.messages.rest(), ["12", "13"], seen)
            assert (books(client), client.positions, client.kill_switch) == (two.SOUP_BOOKS, {"ZVZZT": 33}, True)
            assert app.errors.rest() == []


def format_1_client(venue, app, folder, port, disk=SYSTEM_DISK):
    names = {"sender_comp_id": "DESK"} if venue.catalog.is_fix else {"username": "desk", "password": "x"}
    timeout = WAIT if venue.catalog.is_fix else 0.01
    settings = Settings(
        port=port, state_dir=folder, day_starts_at=None, logout_timeout=timeout, reconnect_interval=None, **names
    )
    return Client(venue, app, settings, outside=Outside(Stopped(FORMAT_1_TIME), disk=disk))


def check_format_1(client, app, expected, seen):
    app.logons.next()
    check_delivery(app.messages.rest(), expected, seen)
    assert {id: figures[1:] for id, figures in books(client).items()} == {
        "A1": (3, 97),
        "B1": (0, 50),
        "MISSED": (0, 10),
    }
    assert (client.positions, len(client.orders["A1"].fills), app.errors.rest()) == ({"ZVZZT": 3}, 3, [])


@pytest.mark.engine
def test_format_1_in_fix(tmp_path, app):
    disk = Copying(copied("state-fix", tmp_path), app)
    with ScriptedFix() as venue:
        venue.next_out = 8
        venue.start(client := format_1_client(ltse.Venue(), app, disk.folder, venue.port, disk))
        crashes = disk.crashes()
        venue.stop(client)
        for folder, seen in crashes:
            venue.next_out = 9
            client = format_1_client(ltse.Venue(), app := Recorder(), folder, venue.port)
            assert venue.start(client)[34] in ("8", "9")
            venue.send("35=4|123=Y|36=10|", 8, resent=True)
            venue.sync()
            check_format_1(client, app, ["E2", "E3"], seen)
            venue.send("35=2|7=5|16=5|")
            assert (venue.expect("F")[34], FORMAT_1_CANCEL in venue.last_raw) == ("5", True)
            venue.stop(client)


def test_format_1_in_soup(tmp_path, app):
    disk = Copying(copied("state-soup", tmp_path), app)
    with ScriptedSoup() as server:
        server.start(client := format_1_client(lightspeed.Venue(), app, disk.folder, server.port, disk), accepted(6))
        crashes = disk.crashes()
        client.stop()
        for folder, seen in crashes:
            client = format_1_client(lightspeed.Venue(), app := Recorder(), folder, server.port)
            assert server.start(client, accepted(6)).endswith(b"     DAY01         6\n")
            assert server.read() == two.SOUP_CANCEL
            check_format_1(client, app, ["2", "3"], seen)
            client.stop()


def test_format_1_in_memory(tmp_path, app, monkeypatch):
    disk, noon = Copying(copied("state-memory", tmp_path), app), datetime(2026, 12, 17, 12, tzinfo=UTC)
    with monkeypatch.context() as patch, Simulator(lme.Venue(), at=noon) as sim:
        # The test kit takes no disk.
        for name in METHODS:
            patch.setitem(vars(SYSTEM_DISK), name, getattr(disk, name))
        sim.connect(app, sender_comp_id="DESK", state_dir=disk.folder)
        crashes, expected = disk.crashes(), [message.raw for message in app.messages.rest()]
    assert len(expected) == 2
    for folder, seen in crashes:
        with Simulator(lme.Venue(), at=noon) as sim:
            client = sim.connect(app := Recorder(), sender_comp_id="DESK", state_dir=folder)
            check_delivery(app.messages.rest(), expected, seen, lambda message: message.raw)
            ended = {"REJECTED": ("REJECTED", 0, 0), "MISSED": ("NOT_SENT", 0, 0)}
            assert books(client) == {"GTC": ("PARTIALLY_FILLED", 50, 50), **ended}
            assert (client.positions, client.orders["GTC"].avg_price) == ({1234567: 50}, D("9.6"))


def test_a_schedule_that_is_set_at_the_upgrade_keeps_the_numbers_of_its_open_period(tmp_path):
    folder = shutil.copytree(Path(__file__).with_name("state-fix"), tmp_path / "state")
    sender = read_state(folder, ltse.Venue()).session.partition(":")[2].partition("->")[0]
    with Simulator(ltse.Venue(), at=datetime.fromtimestamp(FORMAT_1_TIME, UTC)) as sim:
        sim.connect(sender_comp_id=sender, state_dir=folder, schedule=Schedule(time(2), time(20)))
    assert b'"by": "the schedule' not in max(folder.glob("journal-*.log")).read_bytes()
