"""LME logon and recovery against a scripted raw socket."""

import logging
from base64 import b64decode

import pytest
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import padding, rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from fixsdk import Cause, Client, NotConnected, Settings, SettingsError
from fixsdk.venues import lme

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix, ScriptedSocket
from .conftest import order

pytestmark = pytest.mark.engine
KEY = rsa.generate_private_key(65537, 2048)
PEM = KEY.public_key().public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)
NEWS = "35=B|1472=1|1473=101|42=20261217-15:00:00.000000|148=H|33=1|58=T|"


def clear(text):
    return KEY.decrypt(b64decode(text), padding.OAEP(padding.MGF1(hashes.SHA1()), hashes.SHA1(), None)).decode()


def logon(expecting, status=0):
    return f"35=A|98=0|108=30|789={expecting}|1409={status}|1137=9|"


@pytest.fixture
def venue():
    with ScriptedFix("LME", begin_string="FIXT.1.1") as scripted:
        yield scripted


@pytest.fixture
def make(venue, app, tmp_path):
    clients = []

    def make(key=PEM, **settings):
        given = {"port": venue.port, "sender_comp_id": "DESK", "password": "old-secret", "state_dir": tmp_path}
        given |= {"reconnect_interval": 0.01, "logout_timeout": 0.2}
        clients.append(Client(lme.Venue(key), app, Settings(**given | settings)))
        return clients[-1]

    yield make
    venue.cut()
    for client in clients:
        client.stop()


@pytest.mark.parametrize("key", [PEM, PEM.replace(b"PUBLIC", b"RSA PUBLIC")], ids=["x509", "mislabelled"])
def test_a_password_change_holds_for_reconnects_and_shows_nowhere(make, venue, caplog, tmp_path, key):
    caplog.set_level(logging.DEBUG)
    first = venue.start(client := make(key, new_password="new-secret"), logon(2, status=1))
    assert (clear(first[1402]), clear(first[1404]), first[789], first[1400], first[1137]) == (
        "old-secret",
        "new-secret",
        "1",
        "101",
        "9",
    )
    assert venue.answer_logon(logon(3)).keys().isdisjoint({1404, 141})
    second = dict(field.split(b"=", 1) for field in venue.last_raw.split(b"\x01")[:-1])[b"1402"].decode()
    assert clear(second) == "new-secret"
    everything = caplog.text + repr(client.settings) + str([p.read_bytes() for p in tmp_path.rglob("*") if p.is_file()])
    assert not [secret for secret in ("-secret", first[1402], first[1404], second) if secret in everything]


@pytest.mark.parametrize(("status", "final"), [(3, True), (5, True), (6, True), (100, True), (7, False)])
def test_a_refusal_that_could_lock_the_account_is_never_retried(make, venue, app, status, final):
    venue.start(client := make(), logon(2))
    venue.answer_logon(f"35=5|1409={status}|")
    reason = app.errors.next().reason
    assert (reason.status, reason.final) == (lme.SessionStatus(str(status)), final)
    if final:
        client._core.runtime._link.own_thread.join(WAIT)
        assert not client._core.runtime._link.own_thread.is_alive()
    else:
        venue.accept()
        assert venue.expect("A")[34] == "2"


def test_the_days_first_logon_is_number_1_after_a_refusal_and_a_dead_address(make, venue):
    started = venue.background(make().start)
    venue.answer_logon("35=5|1409=5|")
    assert started.exception(WAIT).reason.status is lme.SessionStatus.INVALID_PASSWORD
    with ScriptedSocket() as dead:
        venue.next_out = 1
    sent = venue.start(make(port=dead.port, backup_addresses=[("127.0.0.1", venue.port)]), logon(2))
    assert (sent[34], sent[789]) == ("1", "1")


@pytest.mark.parametrize("missed", [1, 5])
def test_a_first_logon_whose_answer_was_cut_off_has_used_its_number(make, venue, missed):
    make().start(wait=False)
    venue.accept()
    venue.expect("A")
    venue.next_out += missed
    assert venue.answer_logon("35=5|1409=9|")[34] == "1"
    assert venue.answer_logon(logon(3))[34] == "2"


@pytest.mark.parametrize("missed", [1, 500], ids=["behind", "restarted higher"])
def test_on_logon_waits_for_what_we_missed_and_asks_for_nothing(make, venue, app, missed):
    venue.next_out = missed + 1
    started = venue.background((client := make()).start)
    venue.answer_logon(logon(2))
    with pytest.raises(NotConnected):
        client.send(order(venue=lme))
    if missed > 1:
        venue.send(f"35=4|123=Y|36={missed}|", seq=1, resent=True)
    assert app.logons.empty()
    venue.send(NEWS, seq=missed, resent=True)
    venue.send(f"35=4|123=Y|36={missed + 2}|", seq=missed + 1, resent=True)
    started.result(WAIT)
    assert (app.messages.qsize(), app.logons.qsize(), venue.sync()) == (1, 1, [])


def test_an_order_from_on_logon_follows_our_gap_fill_once(make, venue, app):
    venue.start(client := make(), logon(2))
    client.send(order("C1", lme))
    venue.expect("D")
    app.on_logon = lambda client: client.send(order("C2", lme))
    venue.answer_logon(logon(2))
    gap_fill, sent = venue.expect("4"), venue.expect("D")
    assert (gap_fill[34], gap_fill[36], sent[34], sent[11], venue.sync()) == ("2", "4", "4", "C2", [])


def test_a_gateway_that_is_ahead_of_us_needs_numbers_by_hand(make, venue):
    started = venue.background((client := make()).start)
    venue.answer_logon(logon(9))
    assert len(venue.expect("5")[58]) <= 50
    assert started.exception(WAIT).reason.cause is Cause.SEQUENCE
    client.set_sequence_numbers(next_out=9, next_in=2)
    sent = venue.start(client, logon(10))
    assert (sent[34], sent[789]) == ("9", "2")


def test_no_second_resend_request_during_a_resend_and_no_reject(make, venue, app):
    venue.start(make(), logon(2))
    venue.send(NEWS, seq=3)
    venue.send(NEWS, seq=5)
    venue.expect("2")
    venue.send(NEWS, seq=2, resent=True)
    venue.send(NEWS, seq=6)
    venue.send(NEWS + "148=H|", seq=4, resent=True)
    venue.next_out = 7
    assert {message[35] for message in venue.sync()} <= {"0"}
    assert [app.messages.next().header.msg_seq_num for _ in range(5)] == [2, 3, 4, 5, 6]


def test_a_bad_checksum_drops_the_connection(make, venue, app):
    venue.start(make(reconnect_interval=None), logon(2))
    venue.write(venue.frame(NEWS).replace(b"148=H", b"148=X"))
    assert (venue.read(), app.logouts.next().cause, app.messages.empty()) == (None, Cause.PROTOCOL, True)


@pytest.mark.parametrize("wrong", [{"key": None}, {"key": b"junk"}, {"password": None}, {"reset_on_logon": True}])
def test_settings_that_cannot_work(make, wrong):
    with pytest.raises(SettingsError):
        make(**wrong).start()


def test_a_logon_that_echoes_a_password_without_its_length_is_taken(make, venue):
    venue.start(client := make(), logon(2) + "1400=101|1402=abc|")
    assert client.is_logged_on
