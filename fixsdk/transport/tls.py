"""The TLS settings -> a context, or an error that names the file and what is wrong with it."""

import ssl
from contextlib import suppress
from pathlib import Path

from ..errors import SettingsError, printable
from .settings import LinkSettings


def tls_context(settings: LinkSettings) -> ssl.SSLContext:
    """Made for each connection, so that a renewed certificate is picked up."""
    try:
        context = ssl.create_default_context(cafile=settings.tls_ca_file and str(settings.tls_ca_file))
    except OSError as error:
        raise _error("tls_ca_file", settings, _certificate_fault(settings.tls_ca_file) or error) from None
    if settings.tls_ca_file:
        # Venues hand out an intermediate authority, or the gateway's own certificate.
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    if settings.tls_cert_file:
        try:
            # A function, or OpenSSL would ask at the terminal.
            context.load_cert_chain(
                settings.tls_cert_file, settings.tls_key_file, password=lambda: settings.tls_key_password or ""
            )
        except (OSError, ValueError) as error:
            if fault := _certificate_fault(settings.tls_cert_file):
                raise _error("tls_cert_file", settings, fault) from None
            name = "tls_key_file" if settings.tls_key_file else "tls_cert_file"
            raise _error(name, settings, _key_fault(settings, getattr(settings, name), error)) from None
    return context


def _error(name: str, settings: LinkSettings, cause: object) -> SettingsError:
    return SettingsError(printable(f"{name}: {getattr(settings, name)}: {cause}"))


def _pem(path: object, is_key: bool) -> bytes:
    """Raises ValueError with the cause if it is not PEM."""
    try:
        data = Path(str(path)).read_bytes()
    except OSError as error:
        raise ValueError(error.strerror) from None
    if b"-----BEGIN" in data:
        return data
    if not data.strip():
        raise ValueError("the file is empty")
    if b"-----BEGIN" in data.replace(b"\0", b""):
        raise ValueError("it is UTF-16; save it as ASCII")
    if data.startswith(b"\xfe\xed\xfe\xed"):
        raise ValueError("it is a Java key store; export it with keytool, and convert that to PEM")
    # PKCS #12 starts with its version, which is 3.
    if data.startswith(b"\x30") and b"\x02\x01\x03\x30" in data[:10]:
        raise ValueError("it is PKCS #12 (.pfx), not PEM; convert it with `openssl pkcs12 -in FILE -out FILE.pem`")
    if data.startswith(b"\x30"):
        command = f"openssl {'pkey' if is_key else 'x509'} -inform der -in FILE -out FILE.pem"
        raise ValueError(f"it is DER, not PEM; convert it with `{command}`")
    raise ValueError("it is not a PEM file")


def _certificate_fault(path: object) -> str | None:
    try:
        data = _pem(path, is_key=False)
    except ValueError as fault:
        return str(fault)
    if b"CERTIFICATE-----" not in data:
        return "it holds no certificate"
    with suppress(OSError):
        ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(str(path))
        return None
    return "a certificate in it is damaged"


def _key_fault(settings: LinkSettings, path: object, error: Exception) -> str:
    try:
        data = _pem(path, is_key=True)
    except ValueError as fault:
        return str(fault)
    reason = getattr(error, "reason", None)
    if b"PRIVATE KEY-----" not in data:
        return "it holds no private key" + "; give that as tls_key_file" * (not settings.tls_key_file)
    if reason in ("KEY_VALUES_MISMATCH", "NO_CERTIFICATE_ASSIGNED", "KEY_TYPE_MISMATCH"):
        return f"the key and the certificate in {settings.tls_cert_file} are not a pair"
    if b"ENCRYPTED" in data:
        return "the key is encrypted, and tls_key_password is " + (
            "wrong" if settings.tls_key_password else "not given"
        )
    return f"the key is damaged, or of a kind that cannot be used ({reason or 'OpenSSL cannot read it'})"
