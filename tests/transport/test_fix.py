"""The FIX session against a scripted raw socket, and the habits of QuickFIX that it removes."""

import logging
import os
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

import pytest
from attrs import evolve

from fixsdk import (
    Cause,
    Client,
    LogonError,
    NotConnected,
    NotResent,
    OrderStatus,
    Settings,
    SettingsError,
    Throttled,
    Unparsed,
    ValidationError,
    WireError,
)
from fixsdk.transport.link import Link
from fixsdk.venues import lseg, ltse

from ..support.recorder import WAIT, Recorder
from ..support.scripted import ScriptedFix, ScriptedSocket
from ..support.wire import edit, pairs
from .conftest import fill, order, plain_order

pytestmark = pytest.mark.engine


def test_an_order_goes_out_in_the_specifications_order_and_a_bad_one_uses_no_number(client, venue):
    with pytest.raises(ValidationError):
        client.send(evolve(order(), text="a\x0154=2"))
    client.send(evolve(order(), account="X", text="T"))
    assert venue.expect("D")[34] == "2"
    assert [tag for tag, _ in pairs(venue.last_raw)][7:] == [1, 11, 18, 21, 38, 40, 44, 47, 54, 55, 59, 60, 58, 10]


@pytest.mark.parametrize(
    ("body", "typed"),
    [
        (fill(1, "9999=x|"), True),
        (fill(1, "9999=x|9999=y|"), True),
        (edit(fill(1), t39="Z"), True),
        (edit(fill(1), t47=None), True),
        (fill(1, "58=|"), True),
        (fill(1).encode() + b"58=caf\xe9|", True),
        (edit(fill(1), t6="abc"), False),
        (fill(1, "junk|"), False),
        ("35=ZZ|58=x|", False),
        ("35=3|45=9|354=999999|355=x|", True),
    ],
)
@pytest.mark.parametrize("early", [False, True])
def test_whatever_arrives_reaches_the_application_once_and_in_order(client, venue, app, body, typed, early):
    first = venue.frame("35=h|336=1|340=2|")
    if not early:
        venue.write(first)
    raw = venue.send(body)
    if early:
        assert venue.expect("2")[7] == "2"
        venue.write(first)
    last = venue.send("35=h|336=1|340=3|")
    assert {message[35] for message in venue.sync()} <= {"0"}
    venue.stop(client)
    messages = app.messages.rest()
    assert [message.raw for message in messages] == [first, raw, last]
    assert isinstance(messages[1], Unparsed) != typed


def test_an_unknown_tag_inside_a_group(tmp_path, app):
    with ScriptedFix("LSE1") as venue:
        client = Client(lseg.Venue(), app, Settings(port=venue.port, sender_comp_id="DESK", state_dir=tmp_path))
        assert len(venue.start(client)[52]) == len("20261217-15:00:00.000000")
        venue.send("35=8|11=B1|453=2|448=1|9999=x|452=3|448=5|452=12|57=TRADER|")
        message = app.messages.next()
        venue.stop(client)
    assert ([party.party_id for party in message.parties], message.extra) == (["1", "5"], {9999: "x"})
    assert message.header.target_sub_id == "TRADER"


def test_a_bad_checksum_is_reported_and_recovered(client, venue, app):
    venue.write(venue.frame(fill(1)).replace(b"17=E1", b"17=E9"))
    venue.send(fill(2))
    venue.expect("2")
    venue.send(fill(1), seq=2, resent=True)
    venue.send(fill(2), seq=3, resent=True)
    venue.sync()
    venue.stop(client)
    assert isinstance(app.errors.next(), WireError)
    assert [message.exec_id for message in app.messages.rest()] == ["E1", "E2"]


def test_a_gap_fill_does_not_swallow_a_message_that_arrived(client, venue, app):
    venue.send(fill(1), seq=3)
    venue.expect("2")
    venue.send("35=4|123=Y|36=4|", seq=2, resent=True)
    assert app.messages.next().exec_id == "E1"


def test_a_logout_ahead_of_a_gap_loses_nothing(client, venue, app):
    venue.next_out = 3
    venue.send("35=5|58=maintenance|")
    assert "maintenance" in str(app.logouts.next())
    venue.answer_logon()
    assert venue.expect("2")[7] == "2"


def test_an_exception_in_a_callback_goes_to_on_error(make, venue):
    class Raises(Recorder):
        def on_message(self, client, message):
            raise SystemExit("boom")

    venue.start(make(app := Raises()))
    venue.send(fill(1))
    assert str(app.errors.next()) == "boom"
    assert venue.sync() == []


def test_a_slow_callback_keeps_its_heartbeats_and_a_bounded_backlog(make, venue):
    release = threading.Event()

    class Slow(Recorder):
        def on_message(self, client, message):
            release.wait(WAIT)
            super().on_message(client, message)

    venue.start(client := make(app := Slow(), heartbeat=1, max_backlog=5))
    for number in range(1, 91):
        venue.send(fill(number))
    assert venue.read()[35] in "01"
    venue.sync()
    assert client.status.backlog <= 6
    release.set()
    assert [app.messages.next().cum_qty for _ in range(90)] == list(range(1, 91))


def test_old_orders_are_gap_filled_and_cancels_resent(client, venue, app):
    sent = client.send(order())
    client.cancel(sent)
    venue.expect("D"), venue.expect("F")
    venue.cut()
    app.logouts.next()
    assert sent.status is OrderStatus.UNKNOWN
    venue.answer_logon()
    venue.send("35=2|7=2|16=0|")
    assert [(m[35], m[34], m.get(36)) for m in venue.sync()] == [("4", "2", "3"), ("F", "3", None), ("4", "4", "5")]
    while not isinstance(error := app.errors.next(), NotResent):
        pass
    assert (error.message.cl_ord_id, sent.status) == ("A1", OrderStatus.NOT_SENT)


def test_a_setting_lets_fresh_orders_be_resent(make, venue):
    venue.start(client := make(resend_max_age=60))
    client.send(order())
    first = venue.expect("D")
    venue.send("35=2|7=2|16=0|")
    again = venue.expect("D")
    assert (again[43], again[122], again[11]) == ("Y", first[52], "A1")


def test_an_order_that_raised_not_connected_is_never_sent(make, venue, app):
    venue.start(client := make(resend_max_age=60, reconnect_interval=None))
    sample, accepted = order(), []

    def hammer():
        with suppress(NotConnected):
            for number in range(100_000):
                accepted.append(client.send(evolve(sample, cl_ord_id=f"N{number}")).id)

    hammering = venue.background(hammer)
    venue.expect("D")
    venue.cut()
    hammering.result(WAIT)
    client.stop()
    venue.start(client)
    venue.send("35=2|7=2|16=0|")
    assert [m[11] for m in venue.sync() if m[35] == "D"] == [
        id for id in accepted if client.orders[id].status is not OrderStatus.NOT_SENT
    ]
    assert accepted == list(client.orders)


def test_a_session_reject_rejects_its_order(client, venue):
    sent = client.send(order())
    venue.send(f"35=3|45={venue.expect('D')[34]}|373=5|58=no such account|")
    assert client.wait(sent, timeout=WAIT).reject_reason == "VALUE_INCORRECT: no such account"


def test_numbers_continue_after_a_restart_and_start_again_the_next_day(client, make, venue, monkeypatch, tmp_path):
    client.send(order())
    venue.expect("D")
    venue.stop(client)
    client = make()
    assert venue.start(client)[34] == "4"
    assert venue.sync() == []
    venue.stop(client)
    monkeypatch.setattr(Link, "now", staticmethod(lambda: time.time() + 86400))
    venue.next_out = 1
    client = make()
    assert venue.start(client)[34] == "1"
    assert client.send(order()).status is OrderStatus.PENDING_NEW
    assert (tmp_path / "state").stat().st_mode & 0o777 == 0o700


def test_a_failed_start_says_why(make, venue):
    with ScriptedSocket() as closed:
        pass
    with pytest.raises(LogonError, match="refused"):
        make(port=closed.port).start()
    started = venue.background(make().start)
    assert venue.answer_logon("35=5|58=Unknown firm|")[34] == "1"
    assert "Unknown firm" in str(started.exception(WAIT))
    started = venue.background(make().start)
    venue.answer_logon("35=5|58=MsgSeqNum too low, expecting 50 but received 3|")
    assert "set_sequence_numbers" in str(started.exception(WAIT))
    client = make()
    client.set_sequence_numbers(next_out=50)
    assert venue.start(client)[34] == "50"
    venue.stop(client)
    with pytest.raises(LogonError, match="timed out waiting") as error:
        make(logon_timeout=0.1).start()
    assert error.value.reason.cause is Cause.TIMED_OUT


def test_stop_logs_out_at_once_and_leaves_nothing_behind(make, venue, app):
    venue.start(client := make())
    with pytest.raises(SettingsError, match="already in use"):
        make(state_dir=client.settings.state_dir / "other").start()
    venue.stop(client)
    assert app.logouts.next().cause is Cause.STOPPED
    assert [thread.name for thread in threading.enumerate() if thread.name.startswith("fixsdk")] == []


def test_a_callback_may_stop_the_client(make, venue):
    class Stops(Recorder):
        def on_message(self, client, message):
            client.stop()

    venue.start(make(app := Stops()))
    venue.send(fill(1))
    venue.expect("5")
    assert app.logouts.next().cause is Cause.STOPPED


@pytest.mark.parametrize(("module", "heartbeat"), [(ltse, 0), (lseg, 0), (lseg, 29)])
def test_a_heartbeat_that_cannot_work_is_refused(app, module, heartbeat):
    with pytest.raises(SettingsError, match="heartbeat"):
        Client(module.Venue(), app, Settings(sender_comp_id="DESK", heartbeat=heartbeat))


def test_a_cancel_passes_an_order_that_waits_for_the_throttle(make, venue):
    venue.start(client := make(max_per_second=1, max_per_day=2))
    first = client.send(order())
    waiting = venue.background(lambda: client.send(order("A2"), wait=True))
    client.cancel(first)
    assert [venue.read()[35] for _ in range(3)] == ["D", "F", "D"]
    waiting.result(WAIT)
    with pytest.raises(Throttled, match="max_per_day"):
        client.send(order("A3"), wait=True)


def test_secrets_stay_out_of_logs_and_files(make, venue, caplog, tmp_path):
    caplog.set_level(logging.DEBUG)
    client = make(logon_fields={20001: "hunter2"})
    assert venue.start(client)[20001] == "hunter2"
    venue.stop(client)
    assert "20001=***" in caplog.text
    assert "hunter2" not in caplog.text + str([path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()])


@pytest.mark.parametrize("body", ["threading.Event().wait()", "while True: client.send(sample(client.new_id(), 1, 1))"])
def test_ctrl_c_raises_and_logs_out(venue, tmp_path, body):
    program = f"""
import threading
from fixsdk import Application, Client, Settings
from fixsdk.testing import Simulator
from fixsdk.venues import ltse
sample = Simulator(ltse.Venue()).sample_order
try:
    with Client(ltse.Venue(), Application(), Settings(port={venue.port}, sender_comp_id="DESK", state_dir={str(tmp_path)!r})) as client:
        client.send(sample("A1", 1, 1))
        {body}
except KeyboardInterrupt:
    print("interrupted")
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True) as process:
        venue.answer_logon()
        venue.expect("D")
        os.kill(process.pid, signal.SIGINT)
        while venue.read()[35] != "5":
            pass
        venue.send("35=5|")
        assert process.stdout.read() == "interrupted\n"
    assert process.returncode == 0


def test_without_an_engine_connecting_says_what_to_install(tmp_path):
    program = f"""
import sys; sys.modules["quickfix"] = None
from fixsdk import Application, Client, Settings
from fixsdk.venues import ltse
Client(ltse.Venue(), Application(), Settings(port=1, sender_comp_id="DESK", state_dir={str(tmp_path)!r})).start()
"""
    assert (
        "install fixsdk[quickfix]"
        in subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stderr
    )


def test_numbers_go_on_past_midnight_when_the_day_never_turns(make, venue, app, monkeypatch):
    venue.start(client := make(day_starts_at=None))
    client.cancel(client.send(order()))
    monkeypatch.setattr(Link, "now", lambda _: time.time() + 3 * 86400)
    assert venue.answer_logon()[34] == "4"
    venue.send("35=2|7=3|16=3|")
    assert venue.expect("F")[43] == "Y"


def test_numbers_never_start_again_on_a_live_connection(client, venue, monkeypatch):
    monkeypatch.setattr(Link, "now", lambda _: time.time() + 86400)
    assert venue.sync() == []
    client.send(order())
    assert venue.expect("D")[34] == "3"


def test_the_first_reconnect_of_a_day_starts_from_1(client, venue, monkeypatch):
    client.send(order())
    monkeypatch.setattr(Link, "now", lambda _: time.time() + 86400)
    venue.next_out = 1
    assert (venue.answer_logon()[34], venue.sync()) == ("1", [])


@pytest.mark.parametrize("apart", [{"header": {57: "QUOTE"}}, {"header": {50: "B"}}, {"session_qualifier": "second"}])
def test_sessions_with_the_same_comp_ids_run_side_by_side(make_broker, venue, tmp_path, apart):
    venue.start(first := make_broker())
    with ScriptedFix("BROKER", begin_string="FIX.4.4") as other:
        other.start(second := make_broker(port=other.port, state_dir=tmp_path / "second", **apart))
        with pytest.raises(SettingsError, match="already in use"):
            make_broker(state_dir=tmp_path / "third", **apart).start()
        second.send(plain_order("B1")), first.send(plain_order("A1"))
        assert [(m[34], m[11]) for m in (venue.expect("D"), other.expect("D"))] == [("2", "A1"), ("2", "B1")]
        other.stop(second)


def test_many_engines_come_and_go(client, venue, app):
    assert [venue.answer_logon()[34] for _ in range(30)] == [str(number) for number in range(2, 32)]


def test_a_relative_state_dir_survives_a_change_of_directory(make, venue, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    venue.start(client := make(state_dir="here"))
    monkeypatch.chdir(tmp_path / "here")
    venue.stop(client)
    assert (venue.start(client)[34], (tmp_path / "here/here").exists()) == ("3", False)


def test_a_forked_child_neither_sends_nor_ends_the_session(venue, tmp_path):
    program = f"""
import os, sys
from fixsdk import *
from fixsdk.testing import Simulator
from fixsdk.venues import ltse
sample = Simulator(ltse.Venue()).sample_order
settings = Settings(port={venue.port}, sender_comp_id="DESK", state_dir={str(tmp_path)!r}, logout_timeout=0.01)
with Client(ltse.Venue(), Application(), settings) as client:
    if not os.fork():
        try:
            client.send(sample("CHILD", 1, 1))
        except NotConnected as error:
            print(client.is_logged_on, error)
        sys.exit()
    os.wait()
    client.send(sample("PARENT", 1, 1))
    try:
        Client(ltse.Venue(), Application(), Settings(port=1, sender_comp_id="ELSE", state_dir=settings.state_dir)).start()
    except JournalError as error:
        print(error)
"""
    output = venue.background(subprocess.check_output, [sys.executable, "-W", "ignore", "-c", program])
    venue.answer_logon()
    assert [(m[35], m[34], m.get(11)) for m in venue.read_rest()] == [("D", "2", "PARENT"), ("5", "3", None)]
    child, parent = output.result(WAIT).decode().splitlines()
    assert child.startswith("False this process is a fork") and "in use by another client" in parent
