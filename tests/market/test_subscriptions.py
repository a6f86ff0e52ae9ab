"""A book from `subscribe` to `unsubscribe`: it is right, or it says that it is not."""

import threading
from decimal import Decimal as D

import pytest

from fixsdk import (
    AsyncClient,
    BookLost,
    Client,
    FixsdkError,
    RiskLimits,
    Settings,
    SubscriptionRejected,
    ValidationError,
)
from fixsdk.venues import binance, ltse

from ..support.clients import Clients
from ..support.recorder import WAIT, Inbox
from ..support.scripted import ScriptedFix
from .scripted import Watcher

BID, OFFER = "269=0|270=9|271=5|", "269=1|270=11|271=7|"
EMPTY = (False, (), ())


@pytest.fixture
def watcher(simulate, venue):
    watcher = Watcher(simulate(venue))
    watcher.book = watcher.client.subscribe("ACME")
    return watcher


def kinds(watcher):
    return [str(each.subscription_request_type) for each in watcher.requests]


def test_further_keywords_are_fields_of_the_request_or_its_instrument(watcher):
    watcher.client.subscribe("OTHER", 5, trades=True, text="hello", security_exchange="XLON")
    wire = watcher.requests[-1].raw.decode().replace("\x01", "|")
    assert "263=1|264=5|265=1|58=hello|267=3|269=0|269=1|269=2|146=1|55=OTHER|207=XLON|" in wire
    with pytest.raises(TypeError, match="'txet' is not a field of MarketDataRequest"):
        watcher.client.subscribe("OTHER", txet="hello")
    with pytest.raises(ValueError, match="depth must be"):
        watcher.client.subscribe("OTHER", -1)


def test_a_venue_without_market_data_says_so(simulate):
    with pytest.raises(FixsdkError, match="no market data"):
        simulate(ltse.Venue()).connect().subscribe("ZVZZT")


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        ("279=1|269=0|270=8|271=1|", "the price 8, which is not in it"),
        ("279=2|278=X|", "the entry X"),
        ("279=2|269=0|290=2|", "position 2"),
        ("279=0|269=0|270=8|271=1|290=1|", "no longer in the order"),
        ("279=0|269=0|270=8|", "lacks its price or size"),
        ("279=3|269=0|270=9|271=1|", "a range of positions"),
        ("279=0|269=0|270=eight|271=1|", "could not be read"),
    ],
)
def test_an_update_that_does_not_fit_loses_the_book_until_the_next_snapshot(watcher, entry, cause):
    watcher.snapshot(BID, OFFER)
    old = watcher.id
    watcher.increment("279=0|269=1|270=12|271=1|", entry)
    assert (watcher.book.state, watcher.book.mid, kinds(watcher)) == (EMPTY, None, ["1", "2", "1"])
    assert [isinstance(each, BookLost) and cause in str(each) for each in watcher.errors] == [True]
    watcher.sim.send(f"35=W|262={old}|55=ACME|268=1|{BID}")
    assert not watcher.book.is_valid
    watcher.snapshot(BID, OFFER)
    assert (watcher.book.mid, watcher.heard) == (10, [("ACME", True), ("ACME", False), ("ACME", True)])


def test_an_update_with_no_snapshot_before_it_and_silence_each_lead_to_a_new_request(watcher):
    watcher.increment(f"279=0|{BID}")
    watcher.sim.advance(31)
    assert ["no snapshot" in str(each) for each in watcher.errors] == [True, True]
    assert (watcher.book.state, kinds(watcher)) == (EMPTY, ["1", "2", "1", "2", "1"])


def test_a_venue_whose_updates_never_fit_is_asked_less_and_less_often(watcher):
    for _ in range(10):
        watcher.increment(f"279=0|{BID}")
    assert kinds(watcher).count("1") == 4
    watcher.sim.advance(1)
    assert kinds(watcher).count("1") == 5


def test_subscribing_again_keeps_to_the_throttle(simulate, venue):
    watcher = Watcher(simulate(venue), max_per_second=2)
    books = [watcher.client.subscribe(symbol) for symbol in "ABC"]
    assert len(watcher.requests) == 2
    watcher.sim.advance(1.1)
    watcher.snapshot(BID, symbol="C")
    assert ([book.is_valid for book in books], watcher.errors) == ([False, False, True], [])


def test_a_rejection_is_reported_and_asked_for_again_only_after_a_logon(watcher):
    watcher.sim.send(f"35=Y|262={watcher.id}|281=0|58=no such symbol|")
    watcher.sim.advance(120)
    (error,) = watcher.errors
    assert (type(error), error.book, "no such symbol" in str(error)) == (SubscriptionRejected, watcher.book, True)
    watcher.sim.disconnect(), watcher.sim.reconnect()
    assert kinds(watcher) == ["1", "1"]


def test_after_unsubscribing_nothing_more_comes(watcher):
    watcher.snapshot(BID)
    watcher.client.unsubscribe(watcher.book)
    watcher.snapshot(BID)
    watcher.sim.disconnect(), watcher.sim.reconnect()
    assert (watcher.book.state, kinds(watcher), watcher.heard) == (EMPTY, ["1", "2"], [("ACME", True)])


def test_a_stop_empties_the_book(watcher):
    watcher.snapshot(BID)
    watcher.client.stop()
    assert watcher.book.state == EMPTY


def test_a_trade_is_a_value_and_leaves_the_book_alone(watcher):
    watcher.snapshot(BID, "269=2|270=8|271=1|")
    watcher.increment("279=0|269=2|278=T1|270=9|271=2|")
    assert (watcher.heard[1:], watcher.book.bids) == ([("ACME", 9, 2, None, None, "T1")], ((9, 5),))


@pytest.mark.parametrize(
    ("snapshot", "increments", "bids"),
    [
        (["269=0|270=9|271=5|346=1.0|"], ["279=1|269=0|48=1234|270=9|271=7|"], ((9, 7),)),
        (["269=0|271=50|290=1|", "269=0|270=9|271=1|290=2|"], ["279=1|269=0|271=7|290=2|"], ((9, 7),)),
        (["269=0|278=B|270=9|271=5|"], ["279=0|269=0|278=M|271=5|", "279=1|278=M|271=2|", "279=2|278=M|"], ((9, 5),)),
        (["269=0|278=B|270=9|271=5|"], ["279=0|269=2|278=T|270=9|271=1|", "279=2|278=T|"], ((9, 5),)),
        ([f"269=0|270={n}|271=1|" for n in (9, 8, 7)], [f"279=0|{OFFER}", "279=2|269=0|270=9|"], ((8, 1), (7, 1))),
        (
            ["269=0|270=9|271=1|290=1|", "269=0|270=8|271=1|290=2|"],
            ["279=0|269=0|270=10|271=1|290=1|", "279=2|269=0|290=3|"],
            ((10, 1), (9, 1)),
        ),
        (["269=0|270=9|271=1|282=A|", "269=0|270=8|271=2|282=B|"], ["279=0|269=0|270=8|271=5|282=A|"], ((8, 7),)),
    ],
    ids=[
        "another name",
        "a market order's place",
        "a market order's id",
        "a trade's id",
        "too deep",
        "a late delete",
        "makers",
    ],
)
def test_a_right_feed_is_not_lost(watcher, snapshot, increments, bids):
    book = watcher.client.subscribe("OTHER", 2)
    watcher.snapshot(*snapshot, symbol="OTHER")
    for entry in increments:
        watcher.increment(entry)
    assert (book.bids, watcher.errors) == (bids, [])


def test_update_ids_that_start_again_and_a_possible_repeat_each_lose_the_book(watcher):
    for repeat in (lambda: watcher.increment(f"279=1|{BID}83=1|"), watcher.sim.duplicate):
        watcher.snapshot(BID)
        watcher.increment(f"279=1|{BID}83=500|")
        repeat()
        assert watcher.book.state == EMPTY


def test_one_symbol_has_a_book_for_each_month_and_exchange(watcher):
    books = []
    for name, more in (("ES 202703", {}), ("ES 202706", {}), *(("V", {"security_exchange": each}) for each in "AB")):
        books.append(watcher.client.subscribe(name, **more))
        watcher.snapshot(OFFER, symbol="?")
    names = "55=ES|200=202703|", "200=202706|", "55=V|207=A|", "55=V|207=B|"
    watcher.increment(*(f"279=0|269=0|{name}270={n}|271=1|" for n, name in enumerate(names, 1)), has_id=False)
    assert [book.bids for book in books] == [((n, 1),) for n in (1, 2, 3, 4)]


def test_subscribing_again_after_a_rejection_asks_again(watcher):
    watcher.sim.send(f"35=Y|262={watcher.id}|")
    assert (watcher.client.subscribe("ACME"), kinds(watcher)) == (watcher.book, ["1", "1"])


def test_a_throttle_may_come_between_binances_two_requests(simulate):
    client = (sim := simulate(binance.Venue())).connect(max_per_second=1)
    book = client.subscribe("BTCUSDT", 5, trades=True)
    for _ in range(5):
        sim.advance(1.1)
    assert (book.is_valid, len(sim.received)) == (True, 2)


@pytest.mark.engine
def test_a_break_empties_a_book_while_the_application_is_busy(simulate_tcp):
    async def on_book(client, book):
        seen.put(book.is_valid)
        go_on.wait(WAIT)

    sim, seen, go_on = simulate_tcp(binance.Venue()), Inbox(), threading.Event()
    with Clients(Client) as clients:
        book = (client := clients.connect(sim, on_book=on_book, reconnect_interval=None)).subscribe("BTCUSDT", 5)
        assert seen.next()
        sim.disconnect()
        client.client._core.runtime._link.own_thread.join(WAIT)
        assert not book.is_valid
        go_on.set()
        assert seen.next() is False


class TestBinance:
    @pytest.fixture
    def watcher(self, simulate):
        watcher = Watcher(simulate(binance.Venue(market_data=True)))
        watcher.book = watcher.client.subscribe("BTCUSDT", 2)
        watcher.sim.send(f"35=W|262={watcher.id}|55=BTCUSDT|25044=10|268=3|{BID}269=0|270=8|271=1|{OFFER}")
        return watcher

    def test_old_updates_are_passed_over_and_a_hole_loses_the_book(self, watcher):
        watcher.increment("279=2|270=9|269=0|55=BTCUSDT|25043=9|25044=10|")
        watcher.increment("279=1|270=11|271=1|269=1|55=BTCUSDT|25043=10|25044=12|")
        assert (watcher.book.best_bid, watcher.book.best_offer) == ((9, 5), (11, 1))
        watcher.increment("279=1|270=11|271=2|269=1|55=BTCUSDT|25043=14|25044=14|")
        assert (watcher.book.state, "from 13 to 13 are missing" in str(watcher.errors[0])) == (EMPTY, True)

    def test_levels_beyond_the_snapshot_are_not_shown(self, watcher):
        watcher.increment("279=2|270=9|269=0|55=BTCUSDT|25043=11|25044=11|", "279=0|270=5|271=1|269=0|")
        assert watcher.book.bids == ((8, 1),)
        watcher.increment("279=2|270=8|269=0|55=BTCUSDT|25043=12|25044=12|")
        assert (watcher.book.state, "moved past" in str(watcher.errors[0])) == (EMPTY, True)
        assert watcher.requests[-1].market_depth == 8


def test_the_collar_takes_the_middle_of_another_clients_book(simulate, venue):
    sim, limits = simulate(venue), RiskLimits(max_price_deviation=D("0.1"))
    prices, trader = sim.connect(risk_limits=limits), sim.connect(risk_limits=limits)
    sim.quote("ACME", D(99), D(101))
    book = prices.subscribe("ACME")

    def send(id, price):
        return trader.send(venue.decode(f"35=D|11={id}|55=ACME|54=1|38=1|40=2|44={price}|"))

    assert send("A", 95).status.name == "NEW"
    with pytest.raises(ValidationError, match="max_price_deviation"):
        send("B", 85)
    prices.unsubscribe(book)
    with pytest.raises(ValidationError, match="reference"):
        send("C", 95)


def test_another_thread_sees_only_whole_updates(watcher):
    watcher.snapshot("269=0|270=9|271=1|", "269=1|270=11|271=1|")
    is_over, differences = threading.Event(), set()

    def read():
        while not is_over.is_set():
            _, (bid,), (offer,) = watcher.book.state
            differences.add(bid.size - offer.size)

    (reader := threading.Thread(target=read)).start()
    for size in range(2, 200):
        watcher.increment(*[f"279=1|269=0|270=9|271={size}|"] * 20, f"279=1|269=1|270=11|271={size}|")
    is_over.set(), reader.join()
    assert differences == {0}


@pytest.mark.engine
@pytest.mark.parametrize("kind", [Client, AsyncClient])
def test_both_clients_keep_a_book_through_a_break(simulate_tcp, kind):
    async def on_book(client, book):
        mids.put(book.mid)

    sim, mids = simulate_tcp(binance.Venue()), Inbox()
    sim.quote("BTCUSDT", D(99), D(101))
    with Clients(kind) as clients:
        client = clients.connect(sim, on_book=on_book, reconnect_interval=0.01)
        client.subscribe("BTCUSDT", 5, trades=True)
        assert mids.next() == 100
        sim.disconnect()
        assert (mids.next(), mids.next()) == (None, 100)
        sim.quote("BTCUSDT", D(101), D(103))
        assert mids.next() == 102


@pytest.mark.engine
def test_a_reject_of_an_order_is_not_taken_for_the_subscription_that_once_had_its_number(venue, app, tmp_path):
    with ScriptedFix("VENUE", begin_string=venue.catalog.begin_string) as far_end:
        settings = Settings(port=far_end.port, sender_comp_id="DESK", target_comp_id="VENUE", state_dir=tmp_path)
        far_end.start(client := Client(venue, app, settings))
        book, request = client.subscribe("ACME"), far_end.expect("V")
        far_end.send(f"35=W|262={request[262]}|55=ACME|268=1|{BID}")
        far_end.next_out = 1
        far_end.send("35=A|98=0|108=30|141=Y|")
        far_end.expect("A")
        order = client.send(venue.decode("35=D|11=A|55=ACME|54=1|38=1|40=2|44=9|"))
        assert far_end.expect("D")[34] == request[34]
        far_end.send(f"35=3|45={request[34]}|58=busy|")
        assert (client.wait(order, timeout=WAIT).status.name, book.is_valid) == ("REJECTED", True)
        far_end.stop(client)
    assert app.errors.rest() == []
