"""The socket layer: TLS, addresses, options."""

import socket
import ssl
from contextlib import suppress
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from fixsdk import Cause, Client, LogonError, Settings, SettingsError, Throttled
from fixsdk.venues import ltse

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix, ScriptedSocket
from .conftest import fill, plain_order, status, statuses

pytestmark = pytest.mark.engine


@pytest.fixture
def certificate(tmp_path, venue):
    key, now = ec.generate_private_key(ec.SECP256R1()), datetime.now(UTC)
    name = x509.Name([x509.NameAttribute(x509.NameOID.COMMON_NAME, "venue.test")])
    builder = x509.CertificateBuilder(name, name, key.public_key(), 1, now - timedelta(1), now + timedelta(1))
    signed = builder.add_extension(x509.SubjectAlternativeName([x509.DNSName("venue.test")]), False).sign(
        key, hashes.SHA256()
    )
    pem, path = serialization.Encoding.PEM, tmp_path / "venue.pem"
    path.write_bytes(
        signed.public_bytes(pem)
        + key.private_bytes(pem, serialization.PrivateFormat.PKCS8, serialization.NoEncryption())
    )
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(path)
    venue.names_asked_for, venue.context = [], context
    context.sni_callback = lambda _, name, __: venue.names_asked_for.append(name)
    venue.listener = context.wrap_socket(venue.listener, server_side=True)
    return path


def test_a_verified_session(certificate, make, venue, app):
    venue.start(client := make(tls=True, tls_ca_file=certificate, tls_server_name="venue.test"))
    venue.send(fill(1))
    assert (app.messages.next().exec_id, venue.names_asked_for) == ("E1", ["venue.test"])
    venue.stop(client)


@pytest.mark.parametrize(("trusted", "name"), [(False, "venue.test"), (True, "other.test")])
def test_an_untrusted_or_misnamed_certificate_is_refused(certificate, make, venue, trusted, name):
    started = venue.background(make(tls=True, tls_ca_file=certificate if trusted else None, tls_server_name=name).start)
    with pytest.raises(OSError):
        venue.accept()
    assert started.exception(WAIT).reason.cause is Cause.TLS


@pytest.fixture(params=["tcp", "tls"])
def either(request):
    """The settings for each kind of socket in turn."""
    if request.param == "tcp":
        return {}
    return {"tls": True, "tls_ca_file": request.getfixturevalue("certificate"), "tls_server_name": "venue.test"}


def test_a_client_certificate_is_shown_and_its_lack_is_named(certificate, make, venue):
    venue.context.load_verify_locations(certificate)
    venue.context.verify_mode = ssl.CERT_REQUIRED
    tls = {"tls": True, "tls_ca_file": certificate, "tls_server_name": "venue.test"}
    started = venue.background(make(**tls).start)
    with pytest.raises(OSError):
        venue.accept()
    assert "TLS" in str(started.exception(WAIT))
    venue.start(make(**tls, tls_cert_file=certificate))
    assert venue.connection.getpeercert()["subjectAltName"] == (("DNS", "venue.test"),)


def test_the_socket_options_take_effect(either, make, venue):
    with ScriptedSocket("127.0.0.2") as free:
        source = {"SocketConnectSourceHost": "127.0.0.2", "SocketConnectSourcePort": str(free.port)}
    sizes = {"SocketNodelay": "N", "SocketSendBufferSize": "20000", "SocketReceiveBufferSize": "30000"}
    venue.start(client := make(**either, engine_options=source | sizes))
    option = client._core.runtime._link._channel._socket.getsockopt
    assert venue.source == ("127.0.0.2", free.port) and not option(socket.IPPROTO_TCP, socket.TCP_NODELAY)
    # Linux doubles what it is asked for.
    assert (option(socket.SOL_SOCKET, socket.SO_SNDBUF), option(socket.SOL_SOCKET, socket.SO_RCVBUF)) == (40000, 60000)


def test_a_source_address_that_cannot_be_bound_fails_clearly(make, venue):
    taken = {"SocketConnectSourceHost": "127.0.0.1", "SocketConnectSourcePort": str(venue.port)}
    with pytest.raises(LogonError, match=f"cannot bind the source address 127.0.0.1:{venue.port}"):
        make(engine_options=taken).start()


@pytest.mark.parametrize("option", ["SocketConnectSourcePort", "SocketNodelay", "TimestampPrecision"])
def test_an_option_with_a_wrong_value_is_named(make, option):
    with pytest.raises(SettingsError, match=f"{option} must be"):
        make(engine_options={option: "70000"}).start()


def test_reading_goes_on_while_writing_is_stuck_and_nothing_is_torn(either, make_broker, venue, app):
    venue.start(client := make_broker(**either))
    with suppress(Throttled):
        for number in range(1000):
            client.send(plain_order(f"A{number}", text="x" * 50_000))
    venue.send(status(2))
    assert statuses(app, 1) == [2] and len(client.orders) < 1000
    assert [(message[11], len(message[58])) for message in venue.sync()] == [(id, 50_000) for id in client.orders]


def test_an_ipv6_backup_is_reached(app, tmp_path):
    try:
        venue = ScriptedFix(host="::1")
    except OSError:
        pytest.skip("this machine has no IPv6 loopback")
    with ScriptedSocket() as dead:
        addresses = {"port": dead.port, "backup_addresses": [("::1", venue.port)]}
    with venue:
        client = Client(ltse.Venue(), app, Settings(**addresses, sender_comp_id="DESK", state_dir=tmp_path))
        assert venue.start(client)[34] == "1"
        venue.stop(client)


def test_stop_ends_a_handshake_that_is_never_answered(make, venue):
    started = venue.background((client := make(tls=True, logon_timeout=600)).start)
    venue.accept()
    client.stop()
    assert started.exception(WAIT).reason.cause is Cause.STOPPED
