"""The transcript, and the DEBUG log: every frame, no secret, and nothing that reads as damaged."""

import logging
import os
import re
from decimal import Decimal

import pytest

from fixsdk import LogonError, TranscriptError, read_log, venues
from fixsdk.transport.fix.engine import load

from ..support.recorder import WAIT
from .conftest import order, status, statuses

pytestmark = pytest.mark.engine
LINE = re.compile(rb"\d{8}-\d\d:\d\d:\d\d\.\d{6} (IN |OUT) : (.*)")


def lines(path):
    return [LINE.fullmatch(line).groups() for line in path.read_bytes().splitlines()]


@pytest.mark.parametrize("name", venues.names())
def test_a_good_session_reads_as_sound_and_shows_no_password(simulate_tcp, tmp_path, caplog, name):
    sim, transcript, log = simulate_tcp(venues.load(name)), tmp_path / "session.log", tmp_path / "debug.log"
    with caplog.at_level(logging.DEBUG, "fixsdk.wire"):
        client = sim.connect(transcript=transcript, **({} if name == "binance" else {"password": "Secret123"}))
        client.wait(client.send(sim.sample_order("A1", 100, Decimal(10))), "acknowledged", WAIT)
        client.stop()
    log.write_text("".join(f"{each.getMessage()}\n" for each in caplog.records if each.name == "fixsdk.wire"))
    assert b"Secret123" not in transcript.read_bytes() + log.read_bytes()
    assert [way for way, _ in lines(transcript)][:2] == [b"OUT", b"IN "]
    for path in (transcript, log):
        violations = [sim.venue.validate(message) for _, message in read_log(path, sim.venue)]
        assert len(violations) >= 2 and not any(violations), path
    for _, frame in lines(transcript) if sim.venue.catalog.is_fix else ():
        # QuickFIX raises for a wrong length or checksum.
        load().Message(frame.decode())
    assert transcript.stat().st_mode & 0o777 == 0o600


def test_resends_and_damage_are_there_byte_for_byte(make, venue, app, tmp_path):
    venue.start(client := make(transcript=(path := tmp_path / "session.log")))
    client.send(order())
    venue.expect("D")
    said = [(b"OUT", venue.last_raw), (b"IN ", venue.send("35=2|7=2|16=0|"))]
    venue.read()
    venue.write(damaged := venue.frame(status(1), seq=3).replace(b"336=1", b"336=2"))
    said += [(b"OUT", venue.last_raw), (b"IN ", damaged), (b"IN ", venue.send(status(3)))]
    assert statuses(app, 1) == [3]
    venue.stop(client)
    assert lines(path)[2:7] == said


def test_a_refused_logon_is_there_without_the_password_that_it_quotes(make_broker, venue, tmp_path):
    client = make_broker(transcript=(path := tmp_path / "session.log"), password="hunter2", logon_fields={20001: "pin"})
    started = venue.background(client.start)
    venue.answer_logon("35=5|58=hunter2 is wrong|")
    assert isinstance(started.exception(WAIT), LogonError)
    (_, logon), (_, refusal), *_ = lines(path)
    assert (b"\x0120001=***\x01" in logon, b"\x0158=*** is wrong\x01" in refusal) == (True, True)
    assert b"hunter2" not in path.read_bytes()


def test_one_that_cannot_be_written_is_reported_once_and_goes_on_when_it_can(make, venue, app, tmp_path):
    venue.start(client := make(transcript=(path := tmp_path / "later" / "session.log")))
    assert isinstance(error := app.errors.next(), TranscriptError) and "No such file" in str(error)
    path.parent.mkdir()
    venue.stop(client)
    assert (path.read_bytes().splitlines()[0], app.errors.rest()) == (b"(frames are missing here)", [])


def test_one_that_blocks_does_not_hold_up_the_session(make, venue, app, tmp_path):
    os.mkfifo(path := tmp_path / "pipe")
    venue.start(client := make(transcript=path))
    venue.send(status(1))
    assert statuses(app, 1) == [1]
    venue.stop(client)
    assert "had not been written" in str(app.errors.next())
    # Lets the writer go.
    os.close(os.open(path, os.O_RDONLY | os.O_NONBLOCK))
    path.unlink()
