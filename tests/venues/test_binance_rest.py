"""`reconcile` on Binance: against the simulator, and against an HTTP server that the test scripts."""

import asyncio
import json
import threading
from base64 import b64decode
from datetime import UTC, datetime
from decimal import Decimal as D
from http.server import BaseHTTPRequestHandler, HTTPServer
from urllib.parse import parse_qsl, unquote, urlsplit

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey
from cryptography.hazmat.primitives.serialization import Encoding, NoEncryption, PrivateFormat

from fixsdk import Fee, SettingsError, read_state
from fixsdk.venues import binance, lseg, ltse
from fixsdk.venues.binance.rest import default_url

KEY = Ed25519PrivateKey.generate()
PEM = KEY.private_bytes(Encoding.PEM, PrivateFormat.PKCS8, NoEncryption())
AT = datetime(2027, 3, 1, 12, tzinfo=UTC)
SERVER_MS = int(AT.timestamp() - 3600) * 1000
ORDER = {"symbol": "BTCUSDT", "orderId": 1, "clientOrderId": "A", "price": "100", "origQty": "3000", "time": SERVER_MS}
ORDER |= {"executedQty": "0", "status": "NEW", "timeInForce": "GTC", "type": "LIMIT", "side": "BUY"}


def trades(count):
    usual = {
        "orderId": 1,
        "price": "99",
        "qty": "1",
        "commission": "0.001",
        "commissionAsset": "BTC",
        "time": SERVER_MS,
    }
    return [usual | {"id": id} for id in range(count)]


def in_a_break(sim, *steps):
    sim.disconnect()
    for step in steps:
        step()
    sim.reconnect()


def figures(order):
    return order.status.name, order.filled_qty, order.open_qty


def test_what_happened_in_a_break_is_booked_once_and_lasts(simulate, app, tmp_path):
    sim = simulate(binance.Venue())
    client = sim.connect(app, state_dir=tmp_path, max_position=30)
    filled, cancelled, quiet = (client.send(sim.sample_order(id, 10, D(100))) for id in "ABC")
    sim.fill(filled, 3)
    in_a_break(sim, lambda: sim.fill(filled, 7, D(90)), lambda: sim.fill(cancelled, 1), lambda: sim.cancel(cancelled))
    client.cancel(filled)
    app.events.rest(), app.messages.rest()
    assert {each.order for each in client.reconcile()} == {filled, cancelled, quiet}
    assert list(map(figures, (filled, cancelled, quiet))) == [("FILLED", 10, 0), ("CANCELLED", 1, 0), ("NEW", 0, 10)]
    assert [event.last_qty for _, event in app.events.rest() if event.kind == "fill"] == [1, 7]
    assert (client.reconcile(), client.orders.unsettled(), filled.avg_price, app.messages.rest()) == ([], [], 93, [])
    assert client.positions == read_state(tmp_path, sim.venue).positions == {"BTCUSDT": 11}


def test_a_trade_counts_once_when_rest_tells_of_it_before_fix(simulate):
    client = (sim := simulate(binance.Venue())).connect()
    order = client.send(sim.sample_order("A", 10, D(100)))
    sim.hold()
    sim.fill(order, 3), sim.fill(order, 3)
    client.reconcile()
    sim.release()
    assert (figures(order), len(order.fills), client.positions) == (("PARTIALLY_FILLED", 6, 4), 2, {"BTCUSDT": 6})


@pytest.mark.parametrize("hears_the_new_order", [False, True])
def test_a_fill_that_crossed_a_replace_in_a_break_is_found(simulate, hears_the_new_order):
    client = (sim := simulate(binance.Venue())).connect()
    sim.fill(order := client.send(sim.sample_order("A", 10, D(100))), 2)
    sim.hold()
    sim.fill(order, 1)
    id = client.replace(order, price=D(101)).pending[0].id
    in_a_break(sim, sim.release)
    sim.fill(id, 4) if hears_the_new_order else in_a_break(sim, lambda: sim.fill(id, 4))
    client.reconcile()
    assert (figures(order), order.id, client.positions) == (("PARTIALLY_FILLED", 7, 4), id, {"BTCUSDT": 7})
    assert sorted(fill[1:] for fill in order.fills) == [(1, 100), (2, 100), (4, 101)]


def test_an_open_order_from_before_is_adopted_and_only_its_later_trades_are_booked(simulate):
    sim = simulate(binance.Venue(), at=AT)
    sim.fill(theirs := sim.connect().send(sim.sample_order("web", 10, D(100))), 2)
    sim.advance(60)
    client = sim.connect()
    in_a_break(sim, lambda: sim.fill(theirs, 3))
    (found,) = client.reconcile()
    assert (found.before, figures(found.order), client.positions) == (None, ("PARTIALLY_FILLED", 5, 5), {"BTCUSDT": 3})
    assert client.replace(found.order, price=D(99)).open_qty == 5


def test_an_order_that_never_arrived_is_not_sent(simulate):
    client = (sim := simulate(binance.Venue())).connect()
    sim.exchange.receive = lambda *_: None
    order = client.send(sim.sample_order("A", 1, D(100)))
    assert client.reconcile() == []
    in_a_break(sim)
    client.reconcile()
    assert order.status.name == "NOT_SENT"


@pytest.mark.parametrize("module", [binance, lseg, ltse])
def test_it_can_be_done_after_every_logon(simulate, app, module):
    client = (sim := simulate(module.Venue())).connect(app, reconcile_on_logon=True)
    client.send(sim.sample_order("A", 1, D(100)))
    in_a_break(sim)
    assert app.events.rest()[-1][1].kind == ("cancelled" if module is ltse else "status")
    assert ["cannot be reconciled" in str(each) for each in app.errors.rest()] == [True, True] * (module is ltse)


@pytest.mark.engine
def test_the_simulator_serves_it_over_loopback_to_an_async_client(simulate_tcp):
    async def main():
        async with sim.async_client() as client:
            order = await client.acknowledged(await client.send(sim.sample_order("A", 2, D(100))), 15)
            sim.hold()
            sim.fill(order)
            assert [figures(each.order) for each in await client.reconcile(15)] == [("FILLED", 2, 0)]

    sim = simulate_tcp(binance.Venue())
    asyncio.run(main())


@pytest.fixture
def api(simulate):
    """The session is in memory, and REST goes to this server, which verifies each request."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            url = urlsplit(self.path)
            name, asked = url.path.removeprefix("/api/v3/"), dict(parse_qsl(url.query))
            server.asked.append((name, asked))
            if name != "time":
                signed, _, signature = url.query.rpartition("&signature=")
                KEY.public_key().verify(b64decode(unquote(signature)), signed.encode())
                assert self.headers["X-MBX-APIKEY"] == "key"
            page = [each for each in server.trades if each["id"] >= int(asked.get("fromId", 0))][:1000]
            usual = {"time": {"serverTime": SERVER_MS}, "order": server.order, "myTrades": page}
            usual |= {"openOrders": [], "allOrders": []}
            status, headers, body = (server.script.get(name) or [(200, {}, usual[name])]).pop(0)
            self.send_response(status)
            for header in headers.items():
                self.send_header(*header)
            self.end_headers()
            self.wfile.write(body if isinstance(body, bytes) else json.dumps(body).encode())

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        server.asked, server.script, server.trades = [], {}, trades(1)
        server.order = ORDER | {"executedQty": "1", "status": "CANCELED"}
        server.sim = sim = simulate(binance.Venue(PEM, rest_url=f"http://127.0.0.1:{server.server_port}/api/"), at=AT)
        sim._surroundings._look_up = sim.venue.look_up
        server.client = sim.connect(username="key")
        server.ours = server.client.send(sim.sample_order("A", 3000, D(100)))
        in_a_break(sim)
        yield server
        server.shutdown()


def test_trades_come_in_pages_with_their_fees_and_by_binances_clock(api):
    api.trades, api.order["executedQty"] = trades(2001), "2001"
    api.client.reconcile()
    assert (figures(api.ours), api.ours.fills[-1].fees) == (
        ("CANCELLED", 2001, 0),
        (Fee(D("0.001"), "BTC", "exchange_fees"),),
    )
    assert [asked["fromId"] for name, asked in api.asked if name == "myTrades"] == ["0", "1000", "2000"]
    assert {int(asked["timestamp"]) for name, asked in api.asked if name != "time"} == {SERVER_MS}


@pytest.mark.parametrize(
    ("answer", "pause"),
    [
        ((429, {"Retry-After": "2"}, {"code": -1003, "msg": "Slow down"}), 2),
        ((400, {}, {"code": -1021, "msg": "Late"}), 0),
        ((200, {"X-MBX-USED-WEIGHT-1M": "5999"}, []), 61),
    ],
)
def test_a_short_pause_is_waited_for_and_a_wrong_clock_set_again(api, answer, pause):
    api.script["openOrders"] = [answer]
    api.client.reconcile(timeout=90)
    assert (api.ours.filled_qty, round((api.sim.now - AT).total_seconds())) == (1, pause)


@pytest.mark.parametrize(("status", "seconds"), [(429, 30), (418, 2)])
def test_nothing_is_asked_during_a_long_pause_or_a_ban(api, status, seconds):
    api.script["myTrades"] = [(status, {"Retry-After": str(seconds)}, {"code": -1003, "msg": "Too much"})]
    for text in (f"HTTP {status}: Too much", "allows no request"):
        with pytest.raises(binance.RestError, match=text) as caught:
            api.client.reconcile()
        assert (caught.value.retry_after, len(api.asked), api.ours.status.name) == (seconds, 4, "UNKNOWN")
    api.sim.advance(seconds)
    assert len(api.client.reconcile()) == 1


@pytest.mark.parametrize(
    ("answer", "text"),
    [
        ((401, {}, {"code": -2015, "msg": "Invalid \x1b[2J key"}), r"Invalid \\x1b\[2J key \(error -2015\)"),
        ((502, {}, b"<html>"), "HTTP 502: the answer is not JSON"),
        ((302, {"Location": "/api/v3/time"}, b""), "HTTP 302"),
        ((200, {}, [{"id": 1, "orderId": 1, "qty": "many"}]), "cannot be read"),
    ],
)
def test_a_failure_gives_its_cause_and_changes_nothing(api, answer, text):
    api.script["myTrades"] = [answer]
    with pytest.raises(binance.RestError, match=text):
        api.client.reconcile()
    assert (figures(api.ours), api.client.positions) == (("UNKNOWN", 0, 3000), {})


def test_an_old_order_with_the_same_id_is_not_ours(api):
    api.sim.exchange.receive = lambda *_: None
    lost = api.client.send(api.sim.sample_order("B", 5, D(50)))
    in_a_break(api.sim)
    api.script["order"] = [(200, {}, api.order), (200, {}, ORDER | {"orderId": 9, "time": SERVER_MS - 120_000})]
    api.client.reconcile()
    assert lost.status.name == "NOT_SENT"


def test_only_binances_own_hosts_give_a_default():
    assert default_url("fix-oe.binance.com") == "https://api.binance.com"
    assert default_url("fix-dc.testnet.binance.vision") == "https://testnet.binance.vision"
    assert [default_url(host) for host in ("127.0.0.1", "fix-oe.binance.com.example")] == [None, None]


@pytest.mark.parametrize("url", ["http://api.example", "api.example", "https://", "https://u:p@api.example", 5])
def test_a_url_that_would_expose_the_key_is_refused(url):
    with pytest.raises(SettingsError, match="rest_url"):
        binance.Venue(rest_url=url)


def test_without_a_url_the_error_says_what_to_give(simulate):
    sim = simulate(binance.Venue(PEM))
    sim._surroundings._look_up = sim.venue.look_up
    with pytest.raises(SettingsError, match="rest_url"):
        sim.connect().reconcile()


def test_a_replacement_that_was_filled_in_a_break_is_found_after_both_ids_were_denied(simulate):
    client = (sim := simulate(binance.Venue())).connect()
    order = client.send(sim.sample_order("A", 10, D(100)))
    sim.hold()
    id = client.replace(order, qty=D(20)).pending[0].id
    in_a_break(sim, sim.release, lambda: sim.fill(id))
    assert client.cancel(order).belief.unaccounted == 20
    client.reconcile()
    assert (figures(order), client.orders.unsettled()) == (("FILLED", 20, 0), [])


def test_rest_goes_through_the_clients_proxy(api, proxy):
    client = api.sim.connect(username="key", sender_comp_id="OTHER", proxy=f"socks5://desk:wrong@{proxy}")
    with pytest.raises(binance.RestError, match=f"the proxy {proxy}"):
        client.reconcile()
    client.stop()
    api.sim.connect(username="key", sender_comp_id="THIRD", proxy=f"socks5://desk:p%40ss@{proxy}").reconcile()
    assert [name for name, _ in api.asked] == ["time", "openOrders"]
