"""What comes back from a state folder that a crash, a power cut or an adapter has left in an awkward way."""

import shutil
from dataclasses import dataclass
from datetime import time, timedelta
from decimal import Decimal as D
from enum import Enum
from typing import NamedTuple
from zoneinfo import ZoneInfo

import attrs
import pytest

from fixsdk import Application, FixsdkError, JournalError, TornRecord, read_state
from fixsdk.adapter import VenueState
from fixsdk.journal import records
from fixsdk.journal.disk import Disk
from fixsdk.journal.reader import JournalReader
from fixsdk.venues import binance, lightspeed, ltse

from ..transport.conftest import fill, order
from .conftest import MONDAY

DAY = timedelta(1)


@pytest.fixture
def sim(simulate):
    return simulate(ltse.Venue(), at=MONDAY)


def desk(sim, folder, app=None, **settings):
    return sim.connect(app, sender_comp_id="DESK", state_dir=folder, **settings)


def buy(sim, client, id):
    return client.send(sim.sample_order(id, 10, D(100)))


def statuses(client):
    return {id: each.status.name for id, each in client.orders.items()}


@pytest.mark.engine
def test_a_torn_reject_takes_its_subject_with_it(line):
    line.start()
    line.client.send(order())
    line.venue.send("35=3|45=2|58=No|")
    line.settle(), line.stop()
    path = next(line.folder.glob("journal-*"))
    reject = next(each for each in JournalReader(path).records() if b"\x0135=3\x01" in each.payload)
    path.write_bytes(path.read_bytes()[: records.offset_of(reject.end) - 9])
    line.venue.next_out = 2
    line.start()
    line.venue.send(fill(1))
    line.settle()
    assert (type(line.app.errors.next()), line.client.positions) == (TornRecord, {"ZVZZT": 1})


@pytest.mark.parametrize("days", [0, 2])
def test_a_stale_mark_repeats_callbacks_and_leaves_the_books(sim, simulate, tmp_path, app, days):
    client = desk(sim, tmp_path / "a", day_starts_at=None if not days else time(0))
    mark = (tmp_path / "a/delivered").read_bytes()
    sim.fill(first := buy(sim, client, "A"), 4)
    client.write_off(first)
    for _ in range(days):
        sim.advance(DAY)
    buy(sim, client, "B")
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    (tmp_path / "b/delivered").write_bytes(mark)
    again = desk(simulate(sim.venue, at=sim.now), tmp_path / "b", app, day_starts_at=None if not days else time(0))
    assert (statuses(again), again.positions) == (statuses(client), {"ZVZZT": 4})
    assert [(each.id, event.kind, event.message.redelivered) for each, event in app.events.rest()] == [
        ("A", "accepted", True),
        ("A", "fill", True),
        ("B", "accepted", True),
    ]


@pytest.mark.parametrize(("has_rebooted", "marks"), [(False, [True, False]), (True, [True, True])])
def test_after_a_power_cut_every_message_that_may_have_been_seen_is_marked(
    sim, simulate, tmp_path, app, monkeypatch, has_rebooted, marks
):
    live = buy(sim, desk(sim, tmp_path / "a"), "A")
    mark = (tmp_path / "a/delivered").read_bytes()
    sim.fill(live, 1), sim.fill(live, 2)
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    (tmp_path / "b/delivered").write_bytes(mark)
    if has_rebooted:
        monkeypatch.setattr(Disk, "boot", lambda _: 7)
    desk(simulate(sim.venue, at=MONDAY), tmp_path / "b", app)
    assert [each.redelivered for each in app.messages.rest() if each.MSG_TYPE == "8"] == marks


def test_a_crash_in_the_callbacks_of_a_new_day_repeats_them(sim, simulate, tmp_path, app):
    class Crashes(Application):
        def on_order(self, client, order, event):
            if event.kind == "expired" and not (tmp_path / "b").exists():
                shutil.copytree(tmp_path / "a", tmp_path / "b")

    buy(sim, desk(sim, tmp_path / "a", Crashes()), "A")
    sim.hold(), sim.advance(DAY)
    desk(simulate(sim.venue, at=sim.now), tmp_path / "b", app)
    assert [(each.id, event.kind) for each, event in app.events.rest()] == [("A", "expired")]


def test_the_newest_file_can_be_read_alone(sim, simulate, tmp_path):
    sim.fill(buy(sim, client := desk(sim, tmp_path), "A"))
    sim.advance(DAY), client.stop()
    min(tmp_path.glob("journal-*")).unlink()
    assert desk(simulate(sim.venue, at=sim.now), tmp_path).positions == {"ZVZZT": 10}


@pytest.mark.parametrize(
    ("module", "settings"), [(binance, {}), (ltse, {}), (ltse, {"day_starts_at": None}), (lightspeed, {})]
)
def test_old_files_go_from_a_desk_that_never_stops(simulate, tmp_path, module, settings):
    client = desk(sim := simulate(module.Venue(), at=MONDAY), tmp_path, keep_journal_days=2, **settings)
    for day in range(8):
        sim.fill(buy(sim, client, f"A{day}"))
        sim.advance(DAY)
    assert [path.stem[-2:] for path in sorted(tmp_path.glob("journal-*"))] == ["06", "07", "08", "09"]
    assert sum(read_state(tmp_path, sim.venue).positions.values()) == 80


def test_a_new_day_starts_at_holds_from_its_next_turn(sim, tmp_path):
    sim.hold()
    with desk(sim, tmp_path) as client:
        buy(sim, client, "A")
    sim.advance(4 * 3600)
    client = desk(sim, tmp_path, day_starts_at=time(7, tzinfo=ZoneInfo("Pacific/Auckland")))
    sim.advance(23 * 3600 - 1)
    assert statuses(client) == {"A": "UNKNOWN"}
    sim.advance(1)
    assert client.orders.live() == []


def test_an_order_expires_by_the_day_on_which_it_was_sent(sim, tmp_path):
    sim.hold()
    with desk(sim, tmp_path) as client:
        buy(sim, client, "MONDAY")
        sim.advance(10 * 3600)
        buy(sim, client, "TUESDAY")
    sim.advance(5 * 3600)
    # Both were sent on Monday in New York. The day ended before the calendar changed, so the new one judges them.
    client = desk(sim, tmp_path, day_starts_at=time(0, tzinfo=ZoneInfo("UTC")))
    assert [each.id for each in client.orders.live()] == ["TUESDAY"]


class Pair(NamedTuple):
    symbol: str


@attrs.frozen
class Contract:
    symbol: str


@dataclass(frozen=True)
class Listing:
    symbol: str


class Share(Enum):
    ZVZZT = "ZVZZT"


@attrs.frozen(eq=False)
class Opaque:
    symbol: str


def keyed(make):
    class Keyed(ltse.Venue.dialect_class):
        def instrument(self, message):
            return make(super().instrument(message))

    return type("Venue", (ltse.Venue,), {"dialect_class": Keyed})()


@pytest.mark.parametrize("make", [Pair, Contract, Listing, Share, lambda name: (name, D(1)), frozenset])
def test_an_adapters_own_key_comes_back_as_it_was(simulate, tmp_path, make):
    sim = simulate(keyed(make), at=MONDAY)
    sim.fill(buy(sim, client := desk(sim, tmp_path), "A"))
    sim.advance(DAY), client.stop()
    min(tmp_path.glob("journal-*")).unlink()
    positions = desk(sim, tmp_path).positions
    assert (positions, [type(key) for key in positions]) == ({make("ZVZZT"): 10}, [type(make("ZVZZT"))])


@pytest.mark.parametrize("make", [Opaque, NamedTuple("Local", [("symbol", str)]), lambda _: timedelta(1)])
def test_a_key_that_would_not_is_refused_before_anything_is_sent(simulate, tmp_path, make):
    sim = simulate(keyed(make), at=MONDAY)
    with pytest.raises(FixsdkError, match=r"instrument key .* cannot be used"):
        buy(sim, desk(sim, tmp_path), "A")
    assert sim.received == []


def remembering(value):
    class Remembers(VenueState):
        kept = None

        def sent(self, message, at):
            self.kept = value

        def end_day(self):
            return {"kept": self.kept}

        def restore(self, data):
            self.kept = data.get("kept")

    return type("Venue", (ltse.Venue,), {"standard_rules": (), "new_state": Remembers})()


def test_an_adapters_state_comes_back_as_it_was(simulate, tmp_path):
    value = {10: (D("1.50"), ltse.Side.BUY), (1, 2): {Share.ZVZZT}, "at": MONDAY}
    buy(sim := simulate(remembering(value), at=MONDAY), client := desk(sim, tmp_path), "A")
    sim.advance(DAY), client.stop()
    min(tmp_path.glob("journal-*")).unlink()
    assert repr(desk(sim, tmp_path).venue_state.kept) == repr(value)


def test_state_that_cannot_be_kept_is_reported_and_replayed(simulate, tmp_path, app):
    sim = simulate(remembering(value := object()), at=MONDAY)
    buy(sim, client := desk(sim, tmp_path, app, keep_journal_days=0), "A")
    for _ in range(3):
        sim.advance(DAY)
    error = app.errors.next()
    assert type(error) is JournalError and "object cannot be kept in the state folder" in str(error)
    client.stop()
    assert desk(sim, tmp_path).venue_state.kept is value
