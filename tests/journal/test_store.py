import errno
import os
from contextlib import suppress
from datetime import UTC, datetime
from decimal import Decimal as D

import pytest
from attrs import evolve
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from fixsdk import JournalError, OrderStatus, TornRecord
from fixsdk.journal.disk import Disk
from fixsdk.journal.folder import FolderStore
from fixsdk.journal.reader import JournalReader
from fixsdk.journal.records import offset_of, packed
from fixsdk.venues import lme

from ..support.recorder import Recorder

DAY = datetime(2026, 12, 17, 12, tzinfo=UTC)


@pytest.fixture
def connect(simulate, tmp_path):
    def connect(application=None, sim=None, folder=tmp_path, **more):
        sim = sim or simulate(lme.Venue(), at=DAY)
        return sim, sim.connect(application, sender_comp_id="DESK", state_dir=folder, **more)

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
    whole, last = journal.read_bytes(), list(JournalReader(journal).records())[-1]
    for size in range(offset_of(last.start) + 1, offset_of(last.end)):
        journal.write_bytes(whole[:size])
        _, client = connect(app := Recorder())
        assert isinstance(app.errors.next(), TornRecord)
        client.stop()
        assert (client.orders["A1"].filled_qty, app.messages.empty()) == (30, True)
        assert (
            journal.read_bytes()[: offset_of(last.start)] == whole[: offset_of(last.start)]
            and not JournalReader(journal).torn_bytes
        )


def test_damage_elsewhere_is_an_error_that_changes_nothing(connect, journal, tmp_path):
    whole, last = journal.read_bytes(), list(JournalReader(journal).records())[-1]
    for place in range(0, offset_of(last.start), 7):
        journal.write_bytes(whole[:place] + bytes([whole[place] ^ 0x41]) + whole[place + 1 :])
        before = {path: path.read_bytes() for path in tmp_path.iterdir()}
        with pytest.raises(JournalError, match="damaged"):
            connect()
        assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_newer_format_is_refused(connect, journal):
    journal.write_bytes(journal.read_bytes().replace(b"journal 3", b"journal 4", 1))
    with pytest.raises(JournalError, match="format 4, not 3; upgrade"):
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
    write = Disk.write

    def half_then_full(disk, file, data, offset):
        write(disk, file, data[:10], offset)
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(Disk, "write", half_then_full)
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


@pytest.fixture
def full_disk(monkeypatch):
    """Files keep the blocks that they have, and get no more."""

    def no_space(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    return lambda: monkeypatch.setattr(os, "posix_fallocate", no_space)


def test_on_a_full_disk_cancels_go_out_and_their_answers_are_kept(connect, full_disk, monkeypatch, tmp_path, caplog):
    sim, client = connect()
    full_disk()
    with pytest.raises(JournalError, match="No space left"):
        for number in range(1000):
            client.send(sim.sample_order(f"A{number}", 1, D(1)))
    size, live = (tmp_path / "journal-2026-12-17.log").stat().st_size, client.orders.live()
    assert len(live) == len(sim.received) > 10
    assert all(client.cancel(order).status is OrderStatus.CANCELLED for order in live)
    assert (tmp_path / "journal-2026-12-17.log").stat().st_size == size and "only cancels go out" in caplog.text
    monkeypatch.undo()
    client.send(sim.sample_order("AGAIN", 1, D(1)))
    client.stop()
    assert [order.id for order in connect(sim=sim)[1].orders.live()] == ["AGAIN"]


def test_a_restart_on_a_full_disk_gives_orders_none_of_the_reserve(connect, journal, monkeypatch, tmp_path):
    allocate, room = os.posix_fallocate, journal.stat().st_size + (tmp_path / "reserve").stat().st_size

    def only_what_we_had(file, start, length):
        if start + length > room:
            raise OSError(errno.ENOSPC, "No space left on device")
        allocate(file, start, length)

    monkeypatch.setattr(os, "posix_fallocate", only_what_we_had)
    sim, client = connect()
    with pytest.raises(JournalError, match="No space left"):
        client.send(sim.sample_order("A2", 1, D(1)))
    client.cancel("A1")
    assert [message.MSG_TYPE for message in sim.received] == ["F"]


def test_a_folder_belongs_to_its_qualifier(connect):
    connect(session_qualifier="trade")[1].stop()
    with pytest.raises(JournalError, match="state of 'trade'"):
        connect(session_qualifier="quote")


def test_the_reserve_is_kept_between_runs(journal, tmp_path):
    assert (tmp_path / "reserve").stat().st_blocks * 512 >= 2 << 20
    assert journal.stat().st_size == JournalReader(journal).size


@given(st.binary(max_size=200), st.integers(0, 1500), st.booleans())
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
def test_any_bytes_in_a_journal_are_read_or_refused(journal, junk, place, overwrite):
    whole, path = journal.read_bytes(), journal.with_name("other.log")
    path.write_bytes(whole[:place] + junk + whole[place + len(junk) * overwrite :])
    with suppress(JournalError):
        read = list(JournalReader(path).records())
        assert read == list(JournalReader(journal).records())[: len(read)]


HEAD = b'{"session": "S", "day": "2026-12-17"%b}'


@pytest.mark.parametrize(
    "content",
    [
        [(b"H", 0, HEAD % b""), (b"T", -5, b"")],
        [(b"H", 0, HEAD % b""), (b"O", 2**63 - 1, b"")],
        [(b"H", 0, HEAD % b""), (b"H", 0, b"{")],
        *([(b"H", 0, HEAD % b', "position": %b' % position)] for position in (b"1", b"[1]", b'["", 1]', b"[1, 2, 3]")),
        [(b"H", 0, b"[]")],
    ],
)
def test_sound_checksums_over_nonsense_are_damage_too(tmp_path, content):
    """The kinds of input that a fuzzer found."""
    records = [packed(kind[0], number, payload, 0) for kind, number, payload in [*content, (b"Q", 1, b"")]]
    (tmp_path / "journal-2026-12-17.log").write_bytes(b"".join([b"fixsdk journal 2\n", *records]))
    with pytest.raises(JournalError, match="damaged"):
        FolderStore(tmp_path, "S", DAY.date(), DAY.timestamp, fsync=False)
