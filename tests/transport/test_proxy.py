"""Connections through a real proxy, and through one that never answers."""

import socket

import pytest

from fixsdk import LogonError, Settings, SettingsError

from ..support.recorder import WAIT
from .conftest import status, statuses

pytestmark = pytest.mark.engine


@pytest.mark.parametrize("scheme", ["http", "socks5"])
def test_a_session_and_its_reconnection(make, venue, app, proxy, scheme):
    venue.start(client := make(proxy=f"{scheme}://desk:p%40ss@{proxy}"))
    venue.answer_logon()
    venue.send(status(7))
    assert (statuses(app, 1), f"proxy='{scheme}://***@{proxy}'" in repr(client.settings)) == ([7], True)


@pytest.mark.parametrize("scheme", ["http", "socks5"])
def test_a_refusal_names_the_proxy_and_not_the_password(make, proxy, scheme, caplog):
    with pytest.raises(LogonError, match=f"the proxy {proxy} did not connect us") as caught:
        make(proxy=f"{scheme}://desk:hunter2@{proxy}").start()
    assert "hunter2" not in f"{caught.value}{caplog.text}"


def test_a_proxy_that_is_down_is_named(make):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(LogonError, match=r"the proxy 127.0.0.1:\d+ cannot be reached"):
            make(proxy=f"http://127.0.0.1:{unheard.getsockname()[1]}").start()


def test_a_stop_does_not_wait_for_a_silent_proxy(make, venue):
    client = make(host="venue.test", port=9, proxy=f"http://127.0.0.1:{venue.port}", logon_timeout=600)
    started = venue.background(client.start)
    venue.accept()
    assert venue.read_until(b"\r\n").startswith(b"CONNECT venue.test:9 ")
    client.stop()
    assert isinstance(started.exception(WAIT), LogonError)


@pytest.mark.parametrize("url", ["proxy:8080", "https://proxy:1", "http://proxy", "http://a:hunter2/@proxy:1", ""])
def test_a_wrong_address_is_refused_and_not_quoted(url):
    with pytest.raises(SettingsError, match="proxy must be") as caught:
        Settings(proxy=url)
    assert "hunter2" not in str(caught.value)
