"""The Ed25519 key that signs a Logon."""

from base64 import b64decode, b64encode
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from cryptography.exceptions import InvalidSignature, UnsupportedAlgorithm
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey, Ed25519PublicKey
from cryptography.hazmat.primitives.serialization import load_pem_private_key, load_pem_public_key

from fixsdk import SettingsError
from fixsdk.adapter import FilePath


def load_private_key(source: bytes | FilePath, passphrase: str | None) -> Ed25519PrivateKey:
    """No error quotes `source`, which may be the key itself."""
    if isinstance(source, str) and "PRIVATE KEY" in source:
        source = source.encode()
    try:
        pem = source if isinstance(source, bytes) else Path(source).read_bytes()
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or "it is not a path"
        raise SettingsError(f"the file that private_key names cannot be read: {cause}") from None
    try:
        key = load_pem_private_key(pem, passphrase.encode() if passphrase else None)
    except (ValueError, TypeError, UnsupportedAlgorithm):
        raise SettingsError("private_key is not a private key in PEM form, or the passphrase does not fit it") from None
    if not isinstance(key, Ed25519PrivateKey):
        raise SettingsError(f"Binance takes only Ed25519 keys, and private_key is an {type(key).__name__}")
    return key


def _signed_text(logon: Mapping[int, str]) -> bytes:
    return "\x01".join(logon[tag] for tag in (35, 49, 56, 34, 52)).encode()


def signature(key: Ed25519PrivateKey, logon: Mapping[int, str]) -> str:
    return b64encode(key.sign(_signed_text(logon))).decode()


class KeyRing:
    """The keys that a simulator accepts."""

    def __init__(self, own: Ed25519PrivateKey | None) -> None:
        self.own = own or Ed25519PrivateKey.generate()
        self._trusted = [self.own.public_key()]

    def trust(self, public_key: bytes) -> None:
        if not isinstance(key := load_pem_public_key(public_key), Ed25519PublicKey):
            raise ValueError("Binance takes only Ed25519 keys")
        self._trusted.append(key)

    def verifies(self, signature: bytes, logon: Mapping[int, str]) -> bool:
        return {35, 49, 56, 34, 52} <= logon.keys() and self.has_signed(_signed_text(logon), signature)

    def has_signed(self, text: bytes, signature: bytes | str) -> bool:
        for key in self._trusted:
            with suppress(InvalidSignature, ValueError):
                key.verify(b64decode(signature), text)
                return True
        return False
