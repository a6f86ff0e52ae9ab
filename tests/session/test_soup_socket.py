"""The SoupTCP client against a raw socket."""

import pytest

from fixsdk import Client, Settings
from fixsdk.session.errors import Cause, LogonError
from fixsdk.venues import lightspeed as ls

from ..support.recorder import WAIT
from ..support.scripted import ScriptedSocket


@pytest.fixture
def server():
    with ScriptedSocket() as server:
        yield server


@pytest.fixture
def client(server, app, tmp_path):
    settings = Settings(
        port=server.port, username="me", password="pw", state_dir=tmp_path, reconnect_interval=0.01, logout_timeout=0.1
    )
    client = Client(ls.Venue(gateway_version=2), app, settings)
    yield client
    client.stop()


def answer(server, reply):
    server.accept()
    login = server.read_until(b"\n")
    server.write(reply)
    return login


def test_a_bad_password_is_a_typed_reason(server, client):
    started = server.background(client.start)
    assert answer(server, b"JA\n") == b"Lme    pw        2                  1\n"
    with pytest.raises(LogonError) as raised:
        started.result(WAIT)
    assert raised.value.reason.status is ls.LoginRejection.NOT_AUTHORIZED


def test_each_message_comes_once_across_a_cut_and_a_restart(server, client, app):
    started = server.background(client.start)
    answer(server, b"A      DAY1         1\nS       1SN\nS     ")
    started.result(WAIT)
    assert answer(server, b"A      DAY1         1\nS       1SN\nS       2VID\n").endswith(b"DAY1         2\n")
    assert app.logouts.next().cause is Cause.DISCONNECTED
    assert [app.messages.next().timestamp for _ in range(2)] == [1, 2]
    client.stop()
    assert server.read_until(b"O\n")
    again = Client(ls.Venue(), app, client.settings)
    started = server.background(again.start)
    assert answer(server, b"A      DAY1         3\nS       3SL\n").endswith(b"DAY1         3\n")
    started.result(WAIT)
    assert app.messages.next().timestamp == 3
    assert ls.gateway(again).routes == {ls.Route.INET: ls.RouteStatus.DOWN}
    assert server.read_until(b"\n") == b"R\n"
    again.stop()
