"""Which refused logons are tried again, how soon and where, against scripted raw sockets."""

from contextlib import ExitStack
from types import SimpleNamespace

import pytest
from attrs import evolve
from cryptography.hazmat.primitives.asymmetric import ed25519
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from fixsdk import Cause, Client, Reason, Settings
from fixsdk.transport.reconnecting import ReconnectingLink
from fixsdk.venues import binance, lightspeed, lme, lme_1_9, lseg, ltse

from ..released import broker
from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix, ScriptedSocket, ScriptedSoup, accepted
from .test_lme_logon import PEM

pytestmark = pytest.mark.engine
LOGON = "35=A|98=0|108=30|"
PASSWORD = {"logon_fields": {554: "sesame"}}
BLAMING = [
    *("58=Invalid username or password", "58=Password is incorrect, try again", "58=INVALID_CREDENTIALS"),
    *("58=Account locked after too many connections", "58=Authentication failed", "58=Not authorized"),
    *("58=API key has expired", "58=User is disabled", "58=Signature verification failed"),
    *("58=Bad password, or already logged on", "1409=3", "1409=5", "1409=6", "1409=8", "1409=7|58=wrong password"),
]
PASSING = [
    *("58=Session is already logged on", "58=Logon attempt not within session time", "58=Duplicate logon"),
    *("58=Authentication failed: user already connected", "58=Outside trading hours", "58=Market is closed"),
    *("58=Authentication service unavailable", "58=SendingTime accuracy problem", "1409=7"),
]
UNEXPLAINED = ["1409=4", "58=Rejected Logon Attempt", "58=Logon failed, try again", "58=Unknown firm"]


@pytest.fixture
def pauses(monkeypatch):
    """The pauses that the client means to make. It makes none."""
    seconds = []
    monkeypatch.setattr(ReconnectingLink, "_rest", lambda _, pause: iter(seconds.append(pause) or ()))
    return seconds


def refuse(venue, app, answer):
    venue.answer_logon(answer)
    return app.errors.next().reason


def hang_up(venue):
    venue.accept()
    venue.expect("A")
    venue.cut()


def has_ended(client):
    (thread := client._core.runtime._link.own_thread).join(WAIT)
    return not thread.is_alive()


@pytest.mark.parametrize("has_worked", [False, True])
@pytest.mark.parametrize("fields", [*BLAMING, *PASSING, *UNEXPLAINED])
def test_what_the_venue_blames_decides(make_broker, venue, app, fields, has_worked):
    (client := make_broker(**PASSWORD)).start(wait=False)
    if has_worked:
        venue.answer_logon()
        app.logons.next()
    reason = refuse(venue, app, f"35=5|{fields}|")
    final = fields in BLAMING or (fields in UNEXPLAINED and not has_worked)
    assert (reason.cause, reason.final) == (Cause.REJECTED, final)
    assert has_ended(client) if final else venue.answer_logon()[554] == "sesame"


@pytest.mark.parametrize("fields", ["58=MsgSeqNum too low, expecting 9 but received 2", "1409=9", "1409=10"])
def test_a_complaint_about_the_numbers_is_final(make_broker, venue, app, fields):
    venue.start(client := make_broker(**PASSWORD))
    assert (refuse(venue, app, f"35=5|{fields}|").cause, has_ended(client)) == (Cause.SEQUENCE, True)


@pytest.mark.parametrize(
    ("answer", "expected"),
    [("35=5|58=already logged on|", [5, 10, 20, 30, 30, 30, 30, 30]), ("35=5|", [5, 10, 20, 40, 80, 160, 300, 300])],
)
def test_the_pause_grows_until_a_logon_is_accepted(pauses, make_broker, venue, app, answer, expected):
    venue.start(make_broker(reconnect_interval=5, **PASSWORD))
    for _ in expected:
        refuse(venue, app, answer)
    venue.answer_logon()
    venue.sync()
    venue.answer_logon()
    assert pauses == [5, *expected, 5]


def test_a_passing_refusal_moves_on_to_the_backup(make_broker, venue):
    with ScriptedFix("BROKER", begin_string="FIX.4.4") as backup:
        started = venue.background(make_broker(backup_addresses=[("127.0.0.1", backup.port)], **PASSWORD).start)
        venue.answer_logon("35=5|58=already logged on|")
        backup.next_out = 2
        backup.answer_logon()
        started.result(WAIT)


def test_a_start_that_waits_raises_the_refusal_rather_than_the_dead_backup(make_broker, venue):
    with ScriptedSocket() as dead:
        pass
    started = venue.background(make_broker(backup_addresses=[("127.0.0.1", dead.port)], **PASSWORD).start)
    venue.answer_logon("35=5|58=already logged on|")
    reason = started.exception(WAIT).reason
    assert (reason.cause, reason.final, "cannot connect" in reason.text) == (Cause.REJECTED, False, True)


@pytest.mark.parametrize("secret", [PASSWORD, {"sign_logon": lambda _: {554: "sealed"}}], ids=["password", "signed"])
def test_a_doubtful_password_goes_twice_to_a_venue_that_hangs_up_however_many_addresses(
    make_broker, venue, app, secret
):
    (client := make_broker(backup_addresses=[("127.0.0.1", venue.port)] * 4, **secret)).start(wait=False)
    hang_up(venue), hang_up(venue)
    reason = app.errors.next().reason
    assert (reason.final, "could lock the account" in reason.text, has_ended(client)) == (True, True, True)


def test_silence_counts_like_a_hang_up(make_broker, venue, app):
    make_broker(logon_timeout=0.2, **PASSWORD).start(wait=False)
    reasons = (reason for _ in range(9) if "answer to the Logon" in (reason := app.errors.next().reason).text)
    assert [next(reasons).final, next(reasons).final] == [False, True]


@pytest.mark.parametrize("secret", [PASSWORD, {}], ids=["worked", "none"])
def test_hang_ups_are_borne_when_no_password_is_in_doubt(pauses, make_broker, venue, app, secret):
    make_broker(reconnect_interval=1, **secret).start(wait=False)
    if secret:
        venue.answer_logon()
        app.logons.next()
    for _ in range(4):
        hang_up(venue)
    venue.answer_logon()
    assert pauses[-4:] == [1, 2, 4, 8]


def test_hang_ups_are_borne_by_a_folder_that_has_logged_on_before(pauses, make_broker, venue, app):
    venue.start(client := make_broker(**PASSWORD))
    venue.stop(client)
    make_broker(**PASSWORD).start(wait=False)
    for _ in range(4):
        hang_up(venue)
    assert venue.answer_logon()[554] == "sesame"


@pytest.mark.parametrize("logons", [1, 2])
def test_a_new_password_is_in_doubt_until_it_has_logged_on(make_broker, odd, venue, app, logons):
    make_broker(module=odd, password="old-one", new_password="new-one").start(wait=False)
    for _ in range(logons):
        venue.answer_logon()
        app.logons.next()
    assert refuse(venue, app, "35=5|").final == (logons == 1)


class Released(broker.Venue):
    def reason_for(self, message, at_logon, has_password):
        reason = super().reason_for(message, at_logon, has_password)
        if "E1" in reason.text:
            return Reason(Cause.REJECTED, "no", final=True)
        return evolve(reason, final="E2" in reason.text or (reason.final and "E3" not in reason.text))


@pytest.mark.parametrize("code", ["E1", "E2"])
def test_an_adapters_own_verdicts_hold(make_broker, venue, app, code):
    make_broker(module=SimpleNamespace(Venue=Released), **PASSWORD).start(wait=False)
    assert not any(refuse(venue, app, "35=5|58=E3|").final for _ in range(3))
    venue.answer_logon()
    app.logons.next()
    assert [refuse(venue, app, f"35=5|58={text}|").final for text in ("E4", code)] == [False, True]


@pytest.fixture
def start(app, tmp_path):
    with ExitStack() as stack:

        def start(adapter, server, **settings):
            given = Settings(port=server.port, state_dir=tmp_path, reconnect_interval=0.01, **settings)
            stack.callback((client := Client(adapter, app, given)).stop)
            client.start(wait=False)
            return stack.enter_context(server)

        yield start


@pytest.mark.parametrize(("module", "target"), [(lme, "LME"), (lme_1_9, "CGLME")])
@pytest.mark.parametrize("last", ["1409=5", "1409=6", "1409=8", "1409=100", "1409=101|58=Invalid password"])
def test_the_lme(start, app, module, target, last):
    server = ScriptedFix(target, begin_string="FIXT.1.1")
    start(module.Venue(PEM), server, sender_comp_id="DESK", target_comp_id=target, password="sesame")
    for _ in range(3):
        hang_up(server)
        assert not app.errors.next().reason.final
    assert not refuse(server, app, "35=5|1409=7|").final
    server.next_out = 1
    server.answer_logon(f"{LOGON}1409=0|1137=9|")
    app.logons.next()
    assert [refuse(server, app, answer).final for answer in ("35=5|", f"35=5|{last}|")] == [False, True]


@pytest.mark.parametrize(
    ("module", "target", "passing", "last"),
    [(lseg, "LSE1", "0004 no", "0001 no"), (lseg, "LSE1", "no", "0013 no"), (ltse, "LTSE", "no", "Unknown user")],
)
def test_venues_without_a_password(start, app, module, target, passing, last):
    server = start(module.Venue(), ScriptedFix(target), sender_comp_id="DESK")
    assert [refuse(server, app, f"35=5|58={text}|").final for text in [passing] * 3 + [last]] == [False] * 3 + [True]


def test_binance(start, app):
    key = ed25519.Ed25519PrivateKey.generate().private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
    server = start(binance.Venue(key), ScriptedFix("SPOT", begin_string="FIX.4.4"), sender_comp_id="DESK", username="k")
    for _ in range(3):
        hang_up(server)
        assert not app.errors.next().reason.final
    finals = [refuse(server, app, f"35=3|45=1|25016={code}|58=no|").final for code in (-1033, -1034, -1021, -2015)]
    assert finals == [False, False, False, True]


@pytest.mark.parametrize("has_worked", [False, True])
@pytest.mark.parametrize("packet", [b"JA\n", b"JX\n"])
def test_souptcp(start, app, has_worked, packet):
    server = start(lightspeed.Venue(), ScriptedSoup(), username="DESK", password="sesame")
    for _ in range(3):
        server.answer(b"JS\n")
        assert not app.errors.next().reason.final
    if has_worked:
        server.answer(accepted(1))
        app.logons.next()
    server.answer(packet)
    assert app.errors.next().reason.final == (packet == b"JA\n" or not has_worked)
