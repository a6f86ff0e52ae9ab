"""Signed GET requests to the REST API, within its rate limits (rest-api.md)."""

import json
import ssl
from base64 import b64encode
from collections.abc import Callable, Mapping
from contextlib import suppress
from ipaddress import ip_address
from typing import Any, NamedTuple
from urllib.parse import quote, urlencode, urlsplit

from fixsdk import FixsdkError, SettingsError
from fixsdk.adapter import Inquiry

_HOSTS = {
    f"{prefix}fix-{kind}.{domain}": url
    for kind in ("oe", "dc", "md")
    for prefix, domain, url in (
        ("", "binance.com", "https://api.binance.com"),
        ("", "testnet.binance.vision", "https://testnet.binance.vision"),
        ("demo-", "binance.com", "https://demo-api.binance.com"),
    )
}
_WEIGHT_IN_A_MINUTE = 5400
"""Of the 6,000 that an address may use. The rest is left to its other programs."""
_TOO_MANY, _BANNED, _BAD_TIMESTAMP = 429, 418, -1021
_TRIES = 3


class RestError(FixsdkError):
    """A request to Binance's REST API has failed."""

    def __init__(self, text: str, code: int | None = None, retry_after: float | None = None) -> None:
        super().__init__("".join(each if each.isprintable() else repr(each)[1:-1] for each in text))
        self.code = code
        """Binance's error code, if it gave one."""
        self.retry_after = retry_after
        """The seconds for which no request may be made."""


class Response(NamedTuple):
    status: int
    headers: Mapping[str, str]
    body: bytes


Fetch = Callable[[str, Mapping[str, str]], Response]
"""Gets a path with its query, and the headers."""


def is_loopback(host: str) -> bool:
    try:
        return ip_address(host).is_loopback
    except ValueError:
        return host.lower() == "localhost"


def default_url(fix_host: str) -> str | None:
    """None unless the host is Binance's, since a proxy may stand for the test network or for production."""
    return _HOSTS.get(fix_host.lower().rstrip("."))


def checked_url(url: str) -> str:
    with suppress(ValueError, TypeError, AttributeError):
        parts = urlsplit(url)
        is_safe = parts.scheme == "https" or (parts.scheme == "http" and is_loopback(parts.hostname or ""))
        if is_safe and parts.hostname and parts.port != 0 and not (parts.query or parts.fragment or parts.username):
            return url.rstrip("/").removesuffix("/v3").removesuffix("/api")
    raise SettingsError("rest_url must be such as https://api.binance.com; http:// is only for this machine")


def over_http(url: str, inquiry: Inquiry) -> tuple[Fetch, Callable[[], None]]:
    """The second function closes the connection."""
    import urllib3

    context = ssl.create_default_context()
    if inquiry.settings.tls_ca_file:
        context.load_verify_locations(inquiry.settings.tls_ca_file)
        context.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    # No redirect is followed, since it would take the API key elsewhere.
    manager = urllib3.PoolManager(ssl_context=context, retries=False, timeout=max(inquiry.timeout, 0.001))
    pool: Any = manager.connection_from_url(url)
    if inquiry.settings.proxy:
        # The hook that urllib3's own SOCKS support uses.
        hook = {"_new_conn": lambda own: inquiry.connect(own.host, own.port)}
        pool.ConnectionCls = type("ProxiedConnection", (pool.ConnectionCls,), hook)

    def fetch(path: str, headers: Mapping[str, str]) -> Response:
        try:
            response = manager.request("GET", url + path, headers=headers, redirect=False)
        except (urllib3.exceptions.HTTPError, OSError) as error:
            raise RestError(f"{url} cannot be reached: {error}") from error
        return Response(response.status, response.headers, response.data)

    return fetch, manager.clear


class Allowance:
    """It outlasts one `reconcile`, because asking again during a pause is what earns a ban."""

    not_before = 0.0
    """On the monotonic clock."""
    is_banned = False


class Rest:
    def __init__(self, fetch: Fetch, sign: Callable[[bytes], bytes], inquiry: Inquiry, allowance: Allowance) -> None:
        self._fetch, self._sign, self._allowance = fetch, sign, allowance
        self._api_key, self._clock, self._timeout = inquiry.settings.username or "", inquiry.clock, inquiry.timeout
        self.ahead = 0.0
        """By how many seconds Binance's clock is ahead of ours."""

    def set_clock(self) -> None:
        # Measured after the answer, so that our timestamps are late if anything. Binance allows only 1 s early.
        self.ahead = self._answer("time", lambda: "")["serverTime"] / 1000 - self._clock.now()

    def get(self, name: str, **parameters: object) -> Any:
        try:
            return self._answer(name, lambda: self._signed(parameters))
        except RestError as error:
            if error.code != _BAD_TIMESTAMP:
                raise
        self.set_clock()
        return self._answer(name, lambda: self._signed(parameters))

    def _signed(self, parameters: Mapping[str, object]) -> str:
        # What is signed is the text after percent-encoding.
        query = urlencode({**parameters, "timestamp": int((self._clock.now() + self.ahead) * 1000)}, quote_via=quote)
        return f"?{query}&signature={quote(b64encode(self._sign(query.encode())), safe='')}"

    def _answer(self, name: str, query: Callable[[], str]) -> Any:
        for _ in range(_TRIES):
            self._wait_for_turn()
            response = self._fetch(f"/api/v3/{name}{query()}", {"X-MBX-APIKEY": self._api_key})
            pause = self._note_limits(response)
            if response.status != _TOO_MANY or pause > self._timeout:
                break
        body = None
        with suppress(ValueError, RecursionError):
            body = json.loads(response.body)
        if response.status == 200 and body is not None:
            return body
        code, text = (body.get("code"), body.get("msg")) if isinstance(body, dict) else (None, "the answer is not JSON")
        advice = f"; ask again in {pause:.0f} seconds" if pause else ""
        cause = f"{str(text)[:300]}{f' (error {code})' if code else ''}{advice}"
        raise RestError(f"Binance answered /api/v3/{name} with HTTP {response.status}: {cause}", code, pause or None)

    def _wait_for_turn(self) -> None:
        left = self._allowance.not_before - self._clock.monotonic()
        if left > self._timeout or (left > 0 and self._allowance.is_banned):
            raise RestError(f"Binance's rate limit allows no request for {left:.0f} seconds", retry_after=left)
        if left > 0:
            self._clock.pause(left)

    def _note_limits(self, response: Response) -> float:
        """Returns the seconds for which nothing may be asked."""
        headers = {name.lower(): text for name, text in response.headers.items()}
        used, after = headers.get("x-mbx-used-weight-1m", ""), headers.get("retry-after", "")
        pause = 0.0
        if response.status in (_TOO_MANY, _BANNED):
            pause = float(after) if after.isascii() and after.isdigit() else 120 if response.status == _BANNED else 60
        elif used.isascii() and used.isdigit() and int(used) >= _WEIGHT_IN_A_MINUTE:
            pause = 61 - (self._clock.now() + self.ahead) % 60
        self._allowance.not_before = self._clock.monotonic() + pause
        self._allowance.is_banned = response.status == _BANNED
        return pause
