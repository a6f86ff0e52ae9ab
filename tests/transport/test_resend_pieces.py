"""A gap that is larger than `max_resend_request`, against a scripted raw socket."""

import pytest

from fixsdk import Cause, Settings, SettingsError, WireError

from ..support.recorder import WAIT
from .conftest import status, statuses

pytestmark = pytest.mark.engine


def asked(venue):
    request = venue.expect("2")
    return int(request[7]), int(request[16])


def resend(venue, first, last):
    venue.write(b"".join(venue.frame(status(seq), seq=seq, resent=True) for seq in range(first, last + 1)))


def serve(venue, *pieces):
    for piece in pieces:
        assert asked(venue) == piece
        resend(venue, *piece)


def test_each_piece_is_asked_for_once_the_one_before_is_whole(make, venue, app):
    venue.start(make(max_resend_request=3))
    venue.send(status(9), seq=9)
    venue.read()
    assert b"\x017=2\x0116=4\x01" in venue.last_raw
    resend(venue, 2, 3)
    venue.send(status(10), seq=10)
    # This is answered at once, so a further request would come ahead of its answer.
    venue.send("35=2|7=1|16=1|", seq=11)
    venue.expect("4")
    resend(venue, 4, 4)
    serve(venue, (5, 7), (8, 8))
    venue.next_out = 12
    assert (statuses(app, 9), venue.sync(), app.errors.empty()) == (list(range(2, 11)), [], True)


def test_at_logon(make, venue, app):
    venue.next_out = 5002
    venue.start(make(max_resend_request=2500))
    serve(venue, (1, 2500), (2501, 5000), (5001, 5001))
    assert (venue.sync(), statuses(app, 5001)) == ([], list(range(1, 5002)))


def test_at_logon_after_a_reset(make_broker, venue):
    venue.next_out = 4
    venue.start(make_broker(max_resend_request=2, reset_on_logon=True), "35=A|98=0|108=30|141=Y|")
    serve(venue, (1, 2), (3, 3))
    assert venue.sync() == []


@pytest.mark.parametrize("ours_first", [False, True])
def test_at_logout(make, venue, app, ours_first):
    venue.start(client := make(max_resend_request=2, logout_timeout=WAIT, reconnect_interval=None))
    if ours_first:
        venue.background(client.stop)
        venue.expect("5")
    venue.send("35=5|", seq=7)
    serve(venue, (2, 3), (4, 5), (6, 6))
    assert [message[35] for message in venue.read_rest()] == ["5"] * (not ours_first)
    assert statuses(app, 5) == [2, 3, 4, 5, 6]


def test_asking_again_starts_at_what_is_still_missing(make, venue):
    venue.start(make(max_resend_request=3))
    venue.send(status(9), seq=9)
    assert asked(venue) == (2, 4)
    resend(venue, 2, 2), resend(venue, 4, 4)
    venue.send("35=0|", seq=10)
    serve(venue, (3, 3), (5, 7), (8, 8))


def test_a_gap_fill_may_pass_the_piece_and_a_second_gap_needs_no_new_message(make, venue, app):
    venue.start(make(max_resend_request=3))
    venue.send(status(9), seq=9), venue.send(status(11), seq=11)
    assert asked(venue) == (2, 4)
    venue.send("35=4|123=Y|36=7|", seq=2, resent=True)
    serve(venue, (7, 8), (10, 10))
    assert statuses(app, 5) == [7, 8, 9, 10, 11]


@pytest.mark.parametrize(("most", "last", "advice"), [(None, 0, "set max_resend_request"), (2600, 2601, "from 2600")])
@pytest.mark.parametrize("answer", ["35=3|45=2|", "35=j|372=2|380=0|", "35=5|"])
def test_a_refused_request_names_the_setting(make, venue, app, answer, most, last, advice):
    venue.start(make(max_resend_request=most))
    venue.next_out = 3000
    venue.send("35=0|")
    assert asked(venue) == (2, last)
    raw = venue.send(f"{answer}58=Resend range exceeds 2500|")
    error = app.errors.next()
    assert (type(error), error.raw) == (WireError, raw)
    assert "exceeds 2500" in str(error) and "max_resend_request" in str(error) and advice in str(error)


def test_an_ignored_request_names_it_too(make, venue, app):
    venue.start(make(logon_timeout=1))
    venue.send("35=0|", seq=3000)
    assert "set max_resend_request" in str(app.errors.next())


def test_a_reject_of_something_else_is_not_taken_for_one(make, venue, app):
    venue.start(make(reconnect_interval=None))
    venue.send("35=0|", seq=3), venue.send("35=3|45=1|", seq=4)
    asked(venue)
    venue.cut()
    assert (app.logouts.next().cause, app.errors.empty()) == (Cause.DISCONNECTED, True)


@pytest.mark.parametrize("key", ["ResendRequestChunkSize", "MaxMessagesInResendRequest"])
@pytest.mark.parametrize(("text", "value"), [("2500", 2500), ("0", None)])
def test_each_engines_key_is_read(tmp_path, caplog, key, text, value):
    (file := tmp_path / "my.cfg").write_text(f"[SESSION]\nSenderCompID=A\nTargetCompID=B\n{key}={text}\n")
    assert (Settings.from_quickfix(file, state_dir=tmp_path).max_resend_request, caplog.text) == (value, "")
    file.write_text(f"[SESSION]\nSenderCompID=A\nTargetCompID=B\n{key}=-1\n")
    with pytest.raises(SettingsError, match=f"4: {key} cannot be"):
        Settings.from_quickfix(file)


@pytest.mark.parametrize("wrong", ["0", "-1", "2.5", "true", '"9"'])
def test_toml_takes_only_a_whole_number_above_0(tmp_path, wrong):
    (file := tmp_path / "my.toml").write_text("max_resend_request = 2500")
    assert Settings.from_toml(file).max_resend_request == 2500
    file.write_text(f"max_resend_request = {wrong}")
    with pytest.raises(SettingsError, match="1: max_resend_request must be a whole number above 0"):
        Settings.from_toml(file)
