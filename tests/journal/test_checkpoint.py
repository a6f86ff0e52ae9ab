"""A start from the checkpoint gives what a replay would, and the journal can always rebuild it."""

import shutil
from decimal import Decimal as D

import pytest

from fixsdk import JournalError, ValidationError, venues
from fixsdk.adapter import VenueState
from fixsdk.runtime.bookkeeping import replaying
from fixsdk.venues import lme_1_9, ltse

from ..simulation.books import books
from ..venues.test_lme_1_9_rules import cross


@pytest.fixture(autouse=True)
def at_every_chance(monkeypatch):
    for name in ("JOURNAL_BYTES_AT_STOP", "JOURNAL_BYTES_WHILE_RUNNING", "_GROWTH_FOR_EACH_BYTE_OF_STATE"):
        monkeypatch.setattr(f"fixsdk.runtime.bookkeeping.checkpoints.{name}", 0)


@pytest.fixture
def replayed(monkeypatch):
    """The records that starts have had to replay."""
    seen, plain = [], replaying._apply
    monkeypatch.setattr(replaying, "_apply", lambda books, record: seen.append(record) or plain(books, record))
    return seen


def traded(sim, folder):
    client = sim.connect(sender_comp_id="DESK", state_dir=folder)
    for id in "ABC":
        sim.fill(client.send(sim.sample_order(id, 10, D(10))), 4 if id == "B" else 10)
    return client


def again(sim, folder, app=None):
    return sim.connect(app, sender_comp_id="DESK", state_dir=folder)


@pytest.mark.parametrize("name", venues.names())
def test_a_start_replays_nothing_and_knows_what_a_replay_would(simulate, tmp_path, replayed, name):
    traded(sim := simulate(venues.load(name)), tmp_path / "a").stop()
    shutil.copytree(tmp_path / "a", tmp_path / "b", ignore=shutil.ignore_patterns("checkpoint"))
    quick = again(simulate(sim.venue), tmp_path / "a")
    assert replayed == []
    slow = again(simulate(sim.venue), tmp_path / "b")
    assert replayed and books(quick) == books(slow) and vars(quick.venue_state) == vars(slow.venue_state)
    with pytest.raises(ValidationError, match="used already"):
        quick.send(sim.sample_order("A", 1, D(1)))


def test_after_a_crash_only_what_follows_the_checkpoint_is_replayed(simulate, tmp_path, replayed):
    client = traded(sim := simulate(ltse.Venue()), tmp_path / "a")
    early = (tmp_path / "a/checkpoint").read_bytes()
    sim.fill("B")
    shutil.copytree(tmp_path / "a", tmp_path / "b")
    (tmp_path / "b/checkpoint").write_bytes(early + b"half a step")
    assert (books(again(simulate(sim.venue), tmp_path / "b")), len(replayed)) == (books(client), 1)


@pytest.mark.parametrize("damage", [lambda data: data[:40], lambda data: data[:100] + b"?" + data[101:], bytes.lower])
def test_a_damaged_checkpoint_is_rebuilt(simulate, tmp_path, replayed, damage):
    (client := traded(sim := simulate(ltse.Venue()), tmp_path)).stop()
    (path := tmp_path / "checkpoint").write_bytes(damage(path.read_bytes()))
    (second := again(simulate(sim.venue), tmp_path)).stop()
    assert replayed and books(second) == books(client)
    replayed.clear()
    assert (books(again(simulate(sim.venue), tmp_path)), replayed) == (books(client), [])


def test_it_does_not_hide_damage_to_the_journal(simulate, tmp_path):
    traded(sim := simulate(ltse.Venue()), tmp_path).stop()
    (path := next(tmp_path.glob("journal-*"))).write_bytes(path.read_bytes().replace(b"11=A", b"11=Z", 1))
    with pytest.raises(JournalError, match="is damaged at byte"):
        again(sim, tmp_path)


def test_it_does_not_keep_back_what_was_never_delivered(simulate, tmp_path, app):
    traded(sim := simulate(ltse.Venue()), tmp_path).stop()
    (tmp_path / "delivered").unlink()
    again(simulate(sim.venue), tmp_path, app)
    assert [message.cl_ord_id for message in app.messages.rest() if message.MSG_TYPE == "8"] == list("AABBCC")


def test_a_venue_state_with_no_snapshot_is_always_replayed(simulate, tmp_path):
    class Counting(VenueState):
        count = 0

        def sent(self, message, at):
            self.count += 1

    class Venue(ltse.Venue):
        standard_rules, new_state = (), Counting

    traded(sim := simulate(Venue()), tmp_path).stop()
    assert (again(sim, tmp_path).venue_state.count, (tmp_path / "checkpoint").exists()) == (3, False)


def test_the_days_crosses_are_in_it(simulate, tmp_path, replayed):
    with again(sim := simulate(lme_1_9.Venue()), tmp_path) as client:
        client.send(sim.venue.decode(cross()))
    crosses = vars(again(simulate(sim.venue), tmp_path).venue_state)
    assert (crosses, list(crosses["by_id"]), replayed) == (vars(client.venue_state), ["X1"], [])


def test_one_that_cannot_be_written_is_a_warning(simulate, tmp_path, caplog):
    (tmp_path / "checkpoint").mkdir()
    assert traded(simulate(ltse.Venue()), tmp_path).positions == {"ZVZZT": 24}
    assert caplog.text.count("no checkpoint can be written") == 1


@pytest.mark.engine
def test_the_numbers_and_what_can_be_resent_are_in_it(simulate_tcp, tmp_path, replayed):
    sim = simulate_tcp(lme_1_9.Venue())
    with again(sim, tmp_path) as client:
        client.wait(client.send(sim.sample_order("A", 10, D(10))), "acknowledged", 10)
    before = client.status
    sim.wait_until(lambda: not sim.exchange.participant("DESK").connection)
    client = again(sim, tmp_path)
    assert (client.status.next_out, replayed) == (before.next_out + 1, [])
    store = client._core.runtime._store
    assert [b"11=A" in record.payload for record in store.records_at(store.sent_between(1, 99).places)] == [True]
