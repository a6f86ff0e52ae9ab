import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes, serialization
from cryptography.hazmat.primitives.asymmetric import ec

from fixsdk import Cause

from ..support.recorder import WAIT
from .conftest import fill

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
    venue.listener = context.wrap_socket(venue.listener, server_side=True)
    return path


def test_a_verified_session(certificate, make, venue, app):
    venue.start(client := make(tls=True, tls_ca_file=certificate, tls_server_name="venue.test"))
    venue.send(fill(1))
    assert app.messages.next().exec_id == "E1"
    venue.stop(client)


@pytest.mark.parametrize(("trusted", "name"), [(False, "venue.test"), (True, "other.test")])
def test_an_untrusted_or_misnamed_certificate_is_refused(certificate, make, venue, trusted, name):
    started = venue.background(make(tls=True, tls_ca_file=certificate if trusted else None, tls_server_name=name).start)
    with pytest.raises(OSError):
        venue.accept()
    assert started.exception(WAIT).reason.cause is Cause.TLS
