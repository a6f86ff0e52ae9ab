"""A session's intervals follow the monotonic clock alone, against a scripted raw socket."""

import time

import pytest

from fixsdk import Cause
from fixsdk.transport.fix.pulse import Due, Pulse
from fixsdk.transport.link import Link

from ..support.wire import framed
from .conftest import order, status, statuses

pytestmark = pytest.mark.engine
NOON_2020 = 1577880000.0


class Clocks:
    """Both stand still until a test sets them."""

    def __init__(self):
        self.wall, self.ticks = time.time(), 1000.0


@pytest.fixture
def clocks(monkeypatch, make):
    """It follows `make`, so that time runs again when the clients are stopped."""
    clocks = Clocks()
    with monkeypatch.context() as patch:
        patch.setattr(Link, "now", lambda _: clocks.wall)
        patch.setattr(Link, "monotonic", lambda _: clocks.ticks)
        yield clocks


def settle(venue, app):
    """A write is timed after it has left, so wait until the client has gone on to the next thing."""
    assert venue.sync() == []
    venue.send(status(1))
    app.messages.next()


def test_the_intervals_are_those_of_quickfix():
    pulse, sent_at, seen = Pulse(30), 0, []
    for tenths in range(721):
        if due := pulse.take_due(tenths / 10, sent_at, heard_at=0):
            seen.append((sent_at := tenths / 10, due))
    assert seen == [(30, Due.HEARTBEAT), (36, Due.TEST_REQUEST), (72, Due.TIME_OUT)]


def test_heartbeats_do_not_pile_up_for_a_venue_that_does_not_read():
    pulse = Pulse(30)
    assert [now for now in range(100) if pulse.take_due(now, sent_at=0, heard_at=now)] == [30, 60, 90]


def test_what_we_send_puts_the_heartbeat_off(clocks, make, venue):
    venue.start(client := make())
    clocks.ticks += 20
    client.send(order())
    venue.expect("D")
    clocks.ticks += 16
    assert venue.read()[35] == "1"


@pytest.mark.parametrize("step", [0, 400 * 86400, -400 * 86400])
def test_a_silent_venue_is_timed_on_the_monotonic_clock(clocks, make, venue, app, step):
    assert venue.start(make(heartbeat=3600, day_starts_at=None, reconnect_interval=None))[108] == "3600"
    clocks.wall += step
    settle(venue, app)
    clocks.ticks += 3600
    assert venue.read().keys() == {8, 9, 35, 34, 49, 52, 56, 10} and b"\x0135=0\x0134=3\x01" in venue.last_raw
    clocks.ticks += 720
    assert (venue.read()[35], venue.last_raw.count(b"\x01112=TEST\x01")) == ("1", 1)
    clocks.ticks += 4320
    assert (venue.read(), app.logouts.next().cause) == (None, Cause.TIMED_OUT)


def test_an_answered_test_request_keeps_the_session(clocks, make, venue):
    venue.start(make())
    for _ in range(3):
        clocks.ticks += 71
        assert venue.read()[112] == "TEST"
        venue.send("35=0|112=TEST|")
        assert venue.sync() == []


def test_a_venue_that_resets_the_session_names_the_interval(clocks, make_broker, venue, app):
    venue.start(make_broker())
    venue.next_out = 1
    venue.send("35=A|98=0|108=10|141=Y|")
    assert venue.expect("A")[108] == "10"
    settle(venue, app)
    clocks.ticks += 10
    assert venue.read()[35] == "0"


@pytest.mark.parametrize("late", ["11:58:59", "12:01:01"])
def test_latency_is_measured_on_the_clients_clock(clocks, make, venue, app, late):
    def send(msg_type, seq, at, body):
        venue.write(framed(f"35={msg_type}|34={seq}|49=LTSE|52=20200101-{at}|56=DESK|{body}"))

    clocks.wall = NOON_2020
    venue.background(make(engine_options={"CheckLatency": "Y", "MaxLatency": "60"}).start)
    venue.accept()
    assert venue.expect("A")[52].startswith("20200101-12:00:00")
    send("A", 1, "12:00:00", "98=0|108=30|")
    send("h", 2, "11:59:00.500", "336=2|340=2|")
    send("h", 3, late, "336=3|340=2|")
    reject = venue.expect("3")
    assert (reject[45], reject[373], statuses(app, 1)) == ("3", "10", [2])


def test_a_repeat_never_seems_older_than_its_original(clocks, make, venue):
    clocks.wall = NOON_2020
    venue.start(client := make())
    client.cancel(client.send(order()))
    venue.sync()
    clocks.wall -= 60
    venue.send("35=2|7=3|16=3|")
    again = venue.expect("F")
    assert again[122] == again[52] and again[52].startswith("20200101-11:59:00")
