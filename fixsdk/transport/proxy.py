"""A connection through an HTTP CONNECT or SOCKS proxy. No text from here shows its credentials."""

import socket
from contextlib import suppress
from urllib.parse import SplitResult, unquote, urlsplit

from ..errors import SettingsError, printable

_KINDS = {"http": "HTTP", "socks5": "SOCKS5", "socks5h": "SOCKS5", "socks4": "SOCKS4", "socks4a": "SOCKS4"}


def parts_of(url: str) -> SplitResult:
    with suppress(ValueError, TypeError, AttributeError):
        parts = urlsplit(url)
        has_more = parts.path.strip("/") or parts.query or parts.fragment
        if parts.scheme in _KINDS and parts.hostname and parts.port and not has_more:
            return parts
    raise SettingsError(
        "proxy must be http://host:port or socks5://host:port; "
        "a user:password@ before the host needs its punctuation percent-encoded"
    )


def shown(url: str | None) -> str:
    scheme, _, rest = (url or "").partition("://")
    return repr(f"{scheme}://***@{rest.rpartition('@')[2]}" if "@" in rest else url)


def tunnel(url: str, host: str, port: int, timeout: float, source: tuple[str, int] | None = None) -> socket.socket:
    """It blocks, and raises OSError. The proxy looks the host's name up, unless it is plain SOCKS4."""
    import python_socks
    from python_socks.sync import Proxy

    parts = parts_of(url)
    user, password = unquote(parts.username or ""), unquote(parts.password or "")
    kind, looks_up = python_socks.ProxyType[_KINDS[parts.scheme]], parts.scheme != "socks4"
    proxy = Proxy(kind, parts.hostname or "", parts.port or 0, user, password, looks_up)
    name = f"the proxy {parts.netloc.rpartition('@')[2]}"
    try:
        return proxy.connect(host, port, timeout, local_addr=source)
    except python_socks.ProxyTimeoutError:
        raise ConnectionError(f"{name} has not answered in {timeout:g} seconds") from None
    except python_socks.ProxyConnectionError as error:
        cause = getattr(error.__cause__, "strerror", None) or error.__cause__
        raise ConnectionError(f"{name} cannot be reached: {cause}") from None
    except Exception as error:
        # The library has no one class for an answer that it cannot read.
        text = str(error).replace(password or "\0", "***")[:200] or "it closed the connection"
        raise ConnectionError(printable(f"{name} did not connect us: {text}")) from None
