"""SoupTCP: the protocol with no I/O, then a real client against a scripted socket."""

import subprocess
import sys

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from fixsdk import Cause, Client, LogonError, NeverSent, OrderStatus, Settings, SettingsError, Throttled, Unparsed
from fixsdk.journal.numbers import Position
from fixsdk.transport.soup.protocol import MAX_PACKET_BYTES, Accepted, Closed, Data, Debug, Packets, SoupClient
from fixsdk.venues import lightspeed as ls

from ..support.recorder import WAIT
from ..support.scripted import SESSION, ScriptedSoup, accepted
from ..venues.test_lightspeed_layouts import SAMPLES, WIRES

LOGIN = b"Ldesk  secret    "
FIRST_LOGIN = LOGIN + b"          " + b"         1\n"


def numbered(*numbers):
    """Sequenced packets whose timestamps are their numbers."""
    return b"".join(b"S%8dSN\n" % number for number in numbers)


def timestamps(app, count):
    return [app.messages.next().timestamp for _ in range(count)]


def fresh():
    return SoupClient(Position(), 0, 10)


@given(st.sets(st.integers(0, 45)))
def test_packets_may_be_split_anywhere(cuts):
    stream, soup, places = b"+hi\n" + accepted(1) + b"Sone\nH\nStwo\nS\nSlate\n", fresh(), sorted(cuts)
    pieces = (stream[start:end] for start, end in zip([0, *places], [*places, None], strict=True))
    *events, end = (event for piece in pieces for event in soup.receive(piece, 0))
    start = Accepted(Position(1, SESSION.decode()), range(0))
    assert events == [Debug(b"hi"), start, Data(1, b"one"), Data(2, b"two")]
    assert end.reason.cause is Cause.END_OF_SESSION


def test_the_packet_limit_is_exact():
    longest = b"S" * MAX_PACKET_BYTES
    assert list(Packets().feed(longest + b"\n")) == [longest]
    with pytest.raises(ValueError, match="longer than"):
        list(Packets().feed(longest + b"S"))


@pytest.mark.parametrize("stream", [b"Searly\n", b"Ashort\n", accepted(1) * 2, accepted(1) + b"JA\n"])
def test_a_packet_out_of_turn_or_malformed_closes(stream):
    last = list(fresh().receive(stream, 0))[-1]
    assert (type(last), last.reason.cause) == (Closed, Cause.PROTOCOL)


def test_a_server_that_starts_at_zero_loses_no_message():
    assert list(fresh().receive(accepted(0) + b"Sone\n", 0))[-1] == Data(1, b"one")


def test_timers():
    soup = fresh()
    assert not soup.heartbeat_due(5)
    list(soup.receive(accepted(1), 5))
    assert [soup.heartbeat_due(now) for now in (0.9, 1)] == [False, True]
    assert (soup.silence(14.9), soup.silence(15).cause) == (None, Cause.TIMED_OUT)


@pytest.fixture
def server():
    with ScriptedSoup() as server:
        yield server


@pytest.fixture
def make(server, app, tmp_path):
    clients = []

    def make(venue=None, **changes):
        given = {"username": "desk", "password": "secret", "reconnect_interval": 0.01, "logout_timeout": 0.05}
        settings = Settings(port=server.port, state_dir=tmp_path, day_starts_at=None, **(given | changes))
        clients.append(Client(venue or ls.Venue(), app, settings))
        return clients[-1]

    yield make
    for client in clients:
        client.stop()


def test_login_debug_order_heartbeat_and_logout(server, make, app):
    client = make(logout_timeout=WAIT)
    assert server.start(client, b"+hello\n" + accepted(1) + b"+again\nH\n" + numbered(1)) == FIRST_LOGIN
    assert timestamps(app, 1) == [1]
    client.send(SAMPLES[ls.InetOrder])
    assert server.read() == b"U" + WIRES[ls.InetOrder] + b" " * 10 + b"\n"
    assert server.read_until(b"\n") == b"R\n"
    stopped = server.background(client.stop)
    assert server.read() == b"O\n"
    server.cut()
    stopped.result(WAIT)
    assert (app.logouts.next().cause, app.errors.rest()) == (Cause.STOPPED, [])


def test_gateway_version(server, make):
    assert server.start(make(ls.Venue(gateway_version=2))) == LOGIN + b"2         " + b"         1\n"


@pytest.mark.parametrize("field, value", [("username", "toolong"), ("password", "a\nb"), ("password", None)])
def test_credentials_must_fit(field, value, make):
    with pytest.raises(SettingsError, match=field):
        make(**{field: value})


@pytest.mark.parametrize("code", ls.LoginRejection)
def test_login_rejected(code, server, make):
    with pytest.raises(LogonError) as refused:
        server.start(make(), b"J%b\n" % code.encode())
    assert refused.value.reason.status is code


def test_a_bad_password_is_not_retried(server, make, app):
    client = make()
    server.start(client)
    server.answer(b"JA\n")
    assert app.errors.next().reason.status is ls.LoginRejection.NOT_AUTHORIZED
    thread = client._core.runtime._link.own_thread
    thread.join(WAIT)
    assert not thread.is_alive()


def test_a_dead_link_is_replaced(server, make, app):
    server.start(make(dead_link_after=0.2))
    assert app.logouts.next().cause is Cause.TIMED_OUT
    assert server.answer(accepted(1)) == LOGIN + SESSION + b"         1\n"


@pytest.mark.parametrize("resumes_at, expected", [(3, [3, 4, 5]), (1, [3, 4, 5]), (5, [5])])
def test_resuming_after_a_cut_in_mid_packet(resumes_at, expected, server, make, app):
    server.start(make(), accepted(1) + numbered(1, 2, 3)[:-2])
    assert server.answer(accepted(resumes_at) + numbered(*range(resumes_at, 6))) == LOGIN + SESSION + b"         3\n"
    assert timestamps(app, 2 + len(expected)) == [1, 2, *expected]
    assert list(map(str, app.errors.rest())) == ["the gateway skipped messages 3 to 4"] * (resumes_at == 5)


def test_a_restart_resumes(server, make, app):
    first = make()
    server.start(first, accepted(1) + numbered(1, 2))
    assert timestamps(app, 2) == [1, 2]
    first.stop()
    assert server.start(make(), accepted(2) + numbered(2, 3)) == LOGIN + SESSION + b"         3\n"
    assert timestamps(app, 1) == [3]


def test_end_of_session(server, make, app):
    server.start(make(), accepted(1) + numbered(1) + b"S\n")
    assert app.logouts.next().cause is Cause.END_OF_SESSION
    assert server.answer(accepted(1, b"     DAY02") + numbered(11)) == FIRST_LOGIN
    assert timestamps(app, 2) == [1, 11]


def test_a_session_that_is_gone_is_reported_and_the_current_one_joined(server, make, app):
    server.start(make(), accepted(1) + numbered(1))
    server.answer(b"JS\n")
    assert server.answer(accepted(1, b"     DAY02") + numbered(11)) == FIRST_LOGIN
    assert "DAY01 is gone" in str(app.errors.next())
    assert timestamps(app, 2) == [1, 11]


def test_an_unknown_message_is_delivered_and_an_overlong_packet_ends_the_connection(server, make, app):
    server.start(make(reconnect_interval=None))
    server.write(b"S34200123Znews\n" + b"S" * (MAX_PACKET_BYTES + 1))
    unknown = app.messages.next()
    assert (type(unknown), unknown.raw) == (Unparsed, b"34200123Znews")
    assert "65,536 bytes" in str(app.errors.next())
    assert app.logouts.next().cause is Cause.PROTOCOL


def test_cancels_are_resent_and_orders_are_not(server, make, app):
    client = make()
    server.start(client)
    order = client.cancel(client.send(SAMPLES[ls.InetOrder]))
    _, cancel = server.read(), server.read()
    server.answer(accepted(1))
    assert server.read() == cancel == b"UXT1" + b" " * 19 + b"0" + b" " * 10 + b"\n"
    app.logouts.next()
    assert order.status is OrderStatus.UNKNOWN


def test_nothing_imports_quickfix(server, tmp_path):
    program = f"""
import sys
from fixsdk import Application, Client, Settings
from fixsdk.venues import lightspeed
settings = Settings(port={server.port}, state_dir=sys.argv[1], username="desk", password="secret", logout_timeout=0.01)
with Client(lightspeed.Venue(), Application(), settings):
    print("quickfix" in sys.modules)
"""
    output = server.background(subprocess.check_output, [sys.executable, "-c", program, tmp_path])
    server.answer(accepted(1))
    assert output.result(WAIT).strip() == b"False"


def test_a_gateway_that_stops_reading_throttles_orders_and_hears_what_never_left(server, make, app):
    server.start(client := make(max_unsent_bytes=300_000, engine_options={"SocketConnectSourceHost": "127.0.0.2"}))
    with pytest.raises(Throttled, match="max_unsent"):
        for number in range(200_000):
            client.send(evolve(SAMPLES[ls.InetOrder], token=f"T{number}"))
    client.stop()
    arrived = [packet[2:18].decode().strip() for packet in iter(server.read, None) if packet.startswith(b"U")]
    errors = app.errors.rest()
    assert errors and {type(error) for error in errors} == {NeverSent}
    # What the system had sent and the gateway had no room for may or may not have arrived.
    tokens, unsent = list(client.orders), [error.message.token for error in errors]
    between = tokens[len(arrived) : len(tokens) - len(unsent)]
    assert arrived + between + unsent == tokens
    assert {client.orders[token].status.name for token in between} <= {"UNKNOWN"}
    assert server.source[0] == "127.0.0.2"
