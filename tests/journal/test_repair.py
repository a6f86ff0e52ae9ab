"""`fixsdk state --repair`."""

from datetime import UTC, datetime
from decimal import Decimal as D

import pytest
from click.testing import CliRunner

from fixsdk import JournalError, read_state
from fixsdk.cli import main
from fixsdk.journal import records
from fixsdk.journal.reader import JournalReader
from fixsdk.venues import ltse

MONDAY = datetime(2027, 3, 1, 15, tzinfo=UTC)


def repair(folder):
    return CliRunner().invoke(main, ["state", str(folder), "--repair"])


@pytest.fixture
def days(simulate, tmp_path):
    """Two journals. Each has fills of 1, 2 and 4 shares, times ten on the second day."""
    sim = simulate(ltse.Venue(), at=MONDAY)
    for scale in (1, 10):
        with sim.connect(sender_comp_id="DESK", state_dir=tmp_path) as client:
            order = client.send(sim.sample_order(f"A{scale}", 100, D(10)))
            for qty in (1, 2, 4):
                sim.fill(order, qty * scale)
        sim.advance(86_400)
    return sorted(tmp_path.glob("journal-*"))


def hurt(path, offset):
    data = bytearray(path.read_bytes())
    data[offset] ^= 0x41
    path.write_bytes(data)
    return bytes(data)


def middle_of(path, wanted):
    return next(records.offset_of((r.start + r.end) // 2) for r in JournalReader(path).records() if wanted(r))


def test_it_keeps_the_original_and_names_what_is_lost(days, tmp_path, simulate):
    damaged = hurt(days[1], middle_of(days[1], lambda record: b"\x0132=20\x01" in record.payload))
    with pytest.raises(JournalError, match="--repair"):
        read_state(tmp_path, ltse.Venue())
    output = repair(tmp_path).output
    assert "messages 4 to 4" in output and "--set-next-in 4" in output and "2027-03-02 15:00:00" in output
    assert (tmp_path / f"{days[1].name}.damaged").read_bytes() == damaged
    assert [fill.qty for fill in read_state(tmp_path, ltse.Venue()).fills] == [1, 2, 4, 10, 40]
    # The next report's CumQty shows the quantity of the fill that was lost.
    assert simulate(ltse.Venue()).connect(sender_comp_id="DESK", state_dir=tmp_path).positions == {"ZVZZT": 77}
    assert "nothing has changed" not in output and "in use" in repair(tmp_path).output


@pytest.mark.parametrize("which", [0, 1])
def test_damage_at_any_byte_costs_at_most_one_fill(days, tmp_path, which):
    path, whole = days[which], days[which].read_bytes()
    name = range(whole.index(b'"session"'), whole.index(b'"qualifier"')) if not which else ()
    for offset in range(0, records.offset_of(list(JournalReader(path).records())[-1].start), 13):
        if offset not in name:
            path.write_bytes(whole)
            hurt(path, offset)
            assert "has been repaired" in repair(tmp_path).output, offset
            assert len(read_state(tmp_path, ltse.Venue()).fills) >= 5, offset


def test_a_lost_summary_comes_from_the_file_before_or_is_said_to_be_lost(days, tmp_path):
    whole = hurt(days[1], middle_of(days[1], lambda record: record.kind == records.SUMMARY))
    repair(tmp_path)
    assert read_state(tmp_path, ltse.Venue()).positions == {"ZVZZT": 77}
    days[0].unlink(), days[1].write_bytes(whole)
    assert "positions of earlier days are lost" in repair(tmp_path).output
    assert read_state(tmp_path, ltse.Venue()).positions == {"ZVZZT": 70}
    assert len(list(tmp_path.glob("*.damaged*"))) == 2


def test_a_sound_folder_is_left_alone(days, tmp_path):
    before = [path.read_bytes() for path in days]
    assert "nothing has changed" in repair(tmp_path).output
    assert ([path.read_bytes() for path in days], list(tmp_path.glob("*.damaged"))) == (before, [])
