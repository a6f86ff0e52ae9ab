"""Schedules: their arithmetic, a week in memory, and the numbers on a real socket."""

from datetime import UTC, date, datetime, time, timedelta
from decimal import Decimal as D

import pytest

from fixsdk import Application, Cause, Client, NotConnected, Schedule, Settings, SettingsError
from fixsdk.transport.fix.link import FixLink
from fixsdk.venues import ltse

from ..support.scripted import ScriptedFix

WORKDAYS = Schedule(
    time(8), time(17), "Europe/London", days=("Mon", "Tue", "Wed", "Thu", "Fri"), days_off=[date(2027, 3, 26)]
)
WEEK = Schedule(time(17), time(17), "America/New_York", start_day="Sun", end_day="Fri", days_off=[date(2027, 3, 17)])


def utc(text):
    return datetime.fromisoformat(f"2027-{text}Z")


@pytest.mark.parametrize(
    ("schedule", "now", "start", "end"),
    [
        (WORKDAYS, "03-25T16:59", "03-25T08:00", "03-25T17:00"),
        # Over a day off, a weekend and the start of summer time.
        (WORKDAYS, "03-25T17:00", "03-29T07:00", "03-29T16:00"),
        (Schedule(time(22), time(6), "Europe/London"), "10-31T03:00", "10-30T21:00", "10-31T06:00"),
        (Schedule(time(0), time(0)), "01-01T12:00", "01-01T00:00", "01-02T00:00"),
        (WEEK, "03-13T12:00", "03-14T21:00", "03-17T04:00"),
        (WEEK, "03-17T12:00", "03-18T04:00", "03-19T21:00"),
    ],
)
def test_the_opening_that_a_moment_is_in_or_before(schedule, now, start, end):
    assert schedule.opening(utc(now).timestamp())[:2] == (utc(start).timestamp(), utc(end).timestamp())


@pytest.mark.parametrize(
    "wrong",
    [
        {"timezone": "Mars/Base"},
        {"days": ["S"]},
        {"days": "Mon"},
        {"days": []},
        {"start_day": "Mon"},
        {"days_off": ["x"]},
        {"days_off": iter([date(2027, 1, 1)])},
    ],
)
def test_a_schedule_that_makes_no_sense(wrong):
    with pytest.raises(SettingsError, match="schedule: "):
        Schedule(time(8), time(17), **wrong)


def test_a_week_in_memory(simulate, app):
    sim = simulate(ltse.Venue(), at=utc("03-21T12:00"))
    client = sim.connect(app, schedule=WORKDAYS)
    with pytest.raises(NotConnected):
        client.send(sim.sample_order("A", 1, D(1)))
    sim.advance(timedelta(days=7))
    assert (len(app.logons.rest()), [reason.cause for reason in app.logouts.rest()]) == (4, [Cause.SCHEDULE] * 4)
    sim.advance(timedelta(hours=19))
    assert client.is_logged_on


@pytest.mark.engine
def test_numbers_last_for_the_week_and_start_again_with_the_next(tmp_path, monkeypatch):
    now = [utc("03-15T12:00")]
    monkeypatch.setattr(FixLink, "now", lambda _: now[0].timestamp())
    with ScriptedFix() as peer:
        settings = Settings(
            port=peer.port, sender_comp_id="DESK", state_dir=tmp_path, schedule=WEEK, logout_timeout=0.2
        )
        client = Client(ltse.Venue(), Application(), settings)
        try:
            assert peer.start(client)[34] == "1"
            peer.stop(client)
            now[0] = utc("03-16T12:00")
            assert peer.start(client)[34] == "3"
            for moment, number in (("03-18T12:00", "5"), ("03-22T12:00", "1")):
                now[0] = utc(moment)
                peer.expect("5")
                peer.send("35=5|")
                peer.next_out = 1 if number == "1" else peer.next_out
                assert peer.answer_logon()[34] == number
                client.wait_until_caught_up(15)
        finally:
            peer.cut()
            client.stop()


def test_schedules_from_files(tmp_path):
    session = "[SESSION]\nBeginString=FIX.4.2\nSenderCompID=A\nTargetCompID=B\nSocketConnectPort=1\nSocketConnectHost=localhost\n"
    (cfg := tmp_path / "a.cfg").write_text(
        f"{session}StartTime=8:00:00 Europe/London\nEndTime=17:00:00\nWeekdays=Mon,Tue\n"
    )
    expected = Schedule(time(8), time(17), "Europe/London", days=("Mon", "Tue"))
    assert (Settings.from_quickfix(cfg).schedule, Settings.from_quickfix(cfg, schedule=True).schedule) == (
        None,
        expected,
    )
    cfg.write_text(
        f"{session}StartTime=17:00:00\nEndTime=17:00:00\nStartDay=Sun\nEndDay=Fri\nTimeZone=America/New_York\n"
    )
    (toml := tmp_path / "a.toml").write_text(
        'schedule = { start = "17:00", end = 17:00:00, timezone = "America/New_York", start_day = "Sun", end_day = "Fri" }'
    )
    assert Settings.from_quickfix(cfg, schedule=True).schedule == Settings.from_toml(toml).schedule
    assert (
        Settings.from_toml(toml).schedule.opening(datetime(2027, 3, 16, tzinfo=UTC).timestamp()).end
        == utc("03-19T21:00").timestamp()
    )


def test_use_local_time_takes_the_machines_zone(tmp_path, monkeypatch):
    monkeypatch.setattr("tzlocal.get_localzone_name", lambda: "Asia/Tokyo")
    (path := tmp_path / "my.cfg").write_text("[SESSION]\nStartTime=08:00:00\nEndTime=17:00:00\nUseLocalTime=Y\n")
    assert Settings.from_quickfix(path, schedule=True).schedule == Schedule(time(8), time(17), "Asia/Tokyo")


@pytest.mark.engine
def test_the_simulators_clock_drives_a_schedule_over_tcp(simulate_tcp, app):
    sim = simulate_tcp(ltse.Venue(), at=utc("03-22T12:00"))
    client = sim.connect(app, schedule=WORKDAYS)
    client.wait(client.send(sim.sample_order("A", 1, D(1))), "acknowledged", 10)
    sim.advance(timedelta(hours=6))
    assert app.logouts.next().cause is Cause.SCHEDULE
    sim.advance(timedelta(hours=18))
    client.wait_until_caught_up(10)
    client.wait(client.send(sim.sample_order("B", 1, D(1))), "acknowledged", 10)
    assert int(sim.received[-1].header[34]) <= 3
