"""Which certificates can be trusted, and what is said of a file that cannot be used."""

import ssl
from datetime import UTC, datetime, timedelta

import pytest
from cryptography import x509
from cryptography.hazmat.primitives import hashes
from cryptography.hazmat.primitives.asymmetric import ec, rsa
from cryptography.hazmat.primitives.serialization import (
    BestAvailableEncryption,
    Encoding,
    NoEncryption,
    PrivateFormat,
    pkcs12,
)

from fixsdk import Cause, LogonError

from ..support.recorder import WAIT

pytestmark = pytest.mark.engine


def private(key, encoding=Encoding.PEM, encryption=None):
    return key.private_bytes(encoding, PrivateFormat.PKCS8, encryption or NoEncryption())


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder, now, made, issuer, signer = tmp_path_factory.mktemp("tls"), datetime.now(UTC), {}, None, None
    for name in ("root", "intermediate", "venue.test"):
        key, subject = ec.generate_private_key(ec.SECP256R1()), x509.Name.from_rfc4514_string(f"CN={name}")
        draft = x509.CertificateBuilder(
            issuer or subject, subject, key.public_key(), 1, now - timedelta(1), now + timedelta(1)
        )
        for extension, is_critical in (
            (x509.BasicConstraints(name != "venue.test", None), True),
            (x509.KeyUsage(True, False, False, False, False, name != "venue.test", False, False, False), True),
            (x509.SubjectAlternativeName([x509.DNSName(name)]), False),
            (x509.SubjectKeyIdentifier.from_public_key(key.public_key()), False),
            (x509.AuthorityKeyIdentifier.from_issuer_public_key((signer or key).public_key()), False),
        ):
            draft = draft.add_extension(extension, is_critical)
        signed = draft.sign(signer or key, hashes.SHA256())
        made[name], issuer, signer = signed.public_bytes(Encoding.PEM), subject, key
    made |= {
        "server": made["venue.test"] + made["intermediate"] + private(key),
        "key": private(key),
        "locked": private(key, encryption=BestAvailableEncryption(b"sesame")),
        "other": private(ec.generate_private_key(ec.SECP256R1())),
        "rsa": private(rsa.generate_private_key(65537, 2048)),
        "key.der": private(key, Encoding.DER),
        "cert.der": signed.public_bytes(Encoding.DER),
        "both.pfx": pkcs12.serialize_key_and_certificates(b"desk", key, signed, None, NoEncryption()),
        "wide": made["root"].decode().encode("utf-16"),
        "cut": made["root"][:200] + b"\n-----END CERTIFICATE-----\n",
    }
    for name, data in made.items():
        (folder / name).write_bytes(data)
    return folder


@pytest.fixture
def secure(files, venue, make):
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.load_cert_chain(files / "server")
    venue.names_asked_for = []
    context.sni_callback = lambda _, name, __: venue.names_asked_for.append(name)
    venue.listener = context.wrap_socket(venue.listener, server_side=True)

    def secure(**given):
        given = {"tls_ca_file": "root", "tls_server_name": "venue.test"} | given
        return make(tls=True, **{key: files / text if key.endswith("file") else text for key, text in given.items()})

    return secure


@pytest.mark.parametrize("trusted", ["root", "intermediate", "venue.test"])
def test_any_certificate_of_the_chain_can_be_trusted_and_the_name_is_still_verified(secure, venue, trusted):
    started = venue.background(secure(tls_ca_file=trusted, tls_server_name="other.test").start)
    with pytest.raises(OSError, match=r"(?i)certificate|eof|reset"):
        venue.accept()
    assert started.exception(WAIT).reason.cause is Cause.TLS
    assert venue.start(secure(tls_ca_file=trusted))[35] == "A"


def test_an_encrypted_key_opens_with_its_password_and_tls_ends_with_close_notify(secure, venue):
    venue.start(client := secure(tls_cert_file="venue.test", tls_key_file="locked", tls_key_password="sesame"))
    venue.connection.suppress_ragged_eofs = False
    venue.stop(client)
    assert (venue.connection.recv(1), "sesame" in repr(client.settings)) == (b"", False)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"tls_ca_file": "nothing"}, "No such file"),
        ({"tls_ca_file": "cert.der"}, "it is DER"),
        ({"tls_ca_file": "key"}, "holds no certificate"),
        ({"tls_ca_file": "wide"}, "UTF-16"),
        ({"tls_ca_file": "cut"}, "damaged"),
        ({"tls_cert_file": "both.pfx"}, r"PKCS #12 \(.pfx\)"),
        ({"tls_cert_file": "venue.test"}, "holds no private key"),
        ({"tls_cert_file": "venue.test", "tls_key_file": "key.der"}, "openssl pkey -inform der"),
        ({"tls_cert_file": "venue.test", "tls_key_file": "other"}, "not a pair"),
        ({"tls_cert_file": "venue.test", "tls_key_file": "rsa"}, "not a pair"),
        ({"tls_cert_file": "venue.test", "tls_key_file": "locked"}, "tls_key_password is not given"),
        ({"tls_key_password": "open", "tls_cert_file": "venue.test", "tls_key_file": "locked"}, "password is wrong"),
    ],
)
def test_a_file_that_cannot_be_used_is_named_with_the_cause(secure, given, cause):
    setting, name = list(given.items())[-1]
    with pytest.raises(LogonError, match=f"{setting}: .*{name}: .*{cause}"):
        secure(**given).start()


def test_tls_runs_through_a_proxy_to_the_venue(secure, venue, proxy):
    venue.start(secure(proxy=f"socks5://desk:p%40ss@{proxy}"))
    assert venue.names_asked_for == ["venue.test"]
