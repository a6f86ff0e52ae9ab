"""When a journal file begins, and when it is deleted."""

import shutil
from datetime import UTC, datetime, time, timedelta
from decimal import Decimal as D

from fixsdk import Application, JournalError, Schedule, read_state
from fixsdk.journal import records
from fixsdk.journal.folder import FolderStore
from fixsdk.journal.reader import path_of
from fixsdk.venues import ltse

from ..support.recorder import Recorder

MONDAY = datetime(2027, 3, 1, 15, tzinfo=UTC)


def test_old_journals_are_pruned(simulate, tmp_path):
    sim = simulate(ltse.Venue(), at=MONDAY)
    for _ in range(6):
        sim.connect(sender_comp_id="DESK", state_dir=tmp_path, keep_journal_days=2).stop()
        sim.advance(86_400)
    assert [path.stem[-2:] for path in sorted(tmp_path.glob("journal-*"))] == ["03", "04", "05", "06"]


def test_an_overnight_schedule_begins_a_journal_with_each_day(simulate, tmp_path):
    sim = simulate(ltse.Venue(), at=MONDAY)
    client = sim.connect(state_dir=tmp_path, schedule=Schedule(time(18), time(17), "America/New_York"))
    for id in "ABC":
        sim.fill(client.send(sim.sample_order(id, 10, D(1))))
        sim.advance(86_400)
    assert (len(list(tmp_path.glob("journal-*"))), len(read_state(tmp_path, sim.venue).fills)) == (4, 3)


def test_a_journal_is_kept_while_the_next_cannot_be_read_without_it(simulate, tmp_path, monkeypatch):
    def no_room(*_):
        raise JournalError("no space left")

    sim = simulate(ltse.Venue(), at=MONDAY)
    for day in range(1, 7):
        with monkeypatch.context() as patches:
            if day == 3:
                patches.setattr("fixsdk.journal.folder.FolderStore.summarise", no_room)
            with sim.connect(sender_comp_id="DESK", state_dir=tmp_path, keep_journal_days=2) as client:
                sim.fill(client.send(sim.sample_order(f"A{day}", 10, D(1))))
        sim.advance(86_400)
    assert read_state(tmp_path, sim.venue).positions == {"ZVZZT": 60}
    assert [path.stem[-2:] for path in sorted(tmp_path.glob("journal-*"))] == ["02", "03", "04", "05", "06"]


def test_arrivals_in_a_deleted_file_count_as_gone_though_an_older_file_stays(tmp_path):
    days = [MONDAY.date() + timedelta(count) for count in range(3)]
    store = FolderStore(tmp_path, "DESK", days[0], MONDAY.timestamp, False)
    try:
        for seq, day in enumerate(days[1:], 1):
            store.append(records.IN, seq, b"fill")
            store.begin_file(day, 0)
        path_of(tmp_path, days[1]).unlink()
        assert store.arrivals_of_run().gone_below == 3
    finally:
        store.close()


def test_a_message_that_was_not_delivered_outlasts_the_loss_of_the_mark(simulate, tmp_path):
    class Copies(Application):
        def on_message(self, client, message):
            if not (copy := tmp_path / "copy").exists():
                shutil.copytree(tmp_path / "state", copy, ignore=shutil.ignore_patterns("delivered"))

    same = {"sender_comp_id": "DESK", "keep_journal_days": 5, "day_starts_at": None}
    sim = simulate(ltse.Venue(), at=MONDAY)
    client = sim.connect(Copies(), state_dir=tmp_path / "state", **same)
    sim.advance(86_400)
    client.send(sim.sample_order("A1", 10, D(1)))
    client.stop()
    sim.connect(app := Recorder(), state_dir=tmp_path / "copy", **same)
    assert app.messages.next().redelivered
