"""Market data, and a venue that never resends, against a scripted raw socket."""

import asyncio
import threading
from functools import partial
from types import SimpleNamespace

import pytest

from fixsdk import Cause, EventKind, MarketDataGap, OrderStatus, WireError
from fixsdk.runtime.callbacks import market_data
from fixsdk.testing import Simulator

from ..support.recorder import WAIT, Recorder

pytestmark = pytest.mark.engine

REPORT = "35=8|11=A1|37=O1|17=E{}|150={}|39=0|"


@pytest.fixture
def make_odd(make_broker, odd):
    return partial(make_broker, module=odd)


def tick(price):
    return f"35=X|268=1|279=0|269=0|270={price}|271=1|"


def journal(folder):
    return b"".join(path.read_bytes() for path in (folder / "state").glob("journal*"))


class Slow(Recorder):
    """Stuck in its first message until told to go on. Errors stand among the messages, in their order."""

    def __init__(self):
        super().__init__()
        self.errors, self.stuck, self.go_on = self.messages, threading.Event(), threading.Event()

    def on_message(self, client, message):
        self.stuck.set()
        self.go_on.wait(WAIT)
        super().on_message(client, message)

    def next(self):
        item = self.messages.next()
        if isinstance(item, MarketDataGap):
            return f"{item.dropped} dropped"
        return item.md_entries[0].md_entry_px if item.MSG_TYPE == "X" else item.exec_id


@pytest.mark.parametrize("kept", [False, True])
def test_it_is_journalled_only_on_request_and_its_numbers_count_either_way(make_odd, venue, app, tmp_path, kept):
    venue.start(client := make_odd(journal_market_data=kept))
    venue.write(b"".join(venue.frame(tick(price)) for price in (101, 102, 103)))
    assert [app.messages.next().md_entries[0].md_entry_px for _ in range(3)] == [101, 102, 103]
    venue.cut()
    app.logouts.next()
    client.stop()
    assert (b"270=102" in journal(tmp_path)) is kept
    venue.start(make_odd(later := Recorder(), journal_market_data=kept))
    assert (venue.sync(), later.messages.rest()) == ([], [])


def test_a_slow_application_is_told_where_it_missed_data_and_loses_no_report(make_odd, venue):
    venue.start(make_odd(slow := Slow(), max_backlog=3))
    venue.send(tick(0))
    assert slow.stuck.wait(WAIT)
    for price in range(1, 101):
        venue.send(tick(price))
    venue.send(REPORT.format(1, 0))
    venue.sync()
    slow.go_on.set()
    assert [slow.next() for _ in range(6)] == [0, 1, 2, 3, "97 dropped", "E1"]
    venue.send(tick(500))
    assert slow.next() == 500


def test_the_backlog_has_a_limit_in_bytes_too(make_odd, venue, monkeypatch):
    monkeypatch.setattr(market_data, "MAX_WAITING_BYTES", 10)
    venue.start(make_odd(slow := Slow()))
    venue.send(tick(0))
    assert slow.stuck.wait(WAIT)
    for price in (1, 2, 3):
        venue.send(tick(price))
    venue.sync()
    slow.go_on.set()
    assert [slow.next() for _ in range(3)] == [0, 1, "2 dropped"]


def test_a_gap_fill_amid_market_data_is_no_silent_gap(make_odd, venue):
    (slow := Slow()).go_on.set()
    venue.start(make_odd(slow))
    venue.send(tick(2))
    venue.send(tick(4), seq=4)
    venue.expect("2")
    venue.send("35=4|123=Y|36=4|", seq=3, resent=True)
    assert [slow.next() for _ in range(3)] == [2, "None dropped", 4]


def test_a_book_of_5000_levels_on_each_side(make_odd, venue, app):
    levels = "".join(f"269={side}|270={60_000 + n}.12345678|271=1.12345678|" for side in "01" for n in range(5000))
    venue.start(make_odd())
    venue.send(f"35=W|55=BTCUSDT|268=10000|{levels}")
    assert len(app.messages.next().md_entries) == 10_000


@pytest.mark.parametrize("reports", [0, 3], ids=["in-memory", "on-file"])
def test_async_for_raises_at_the_gap_and_then_goes_on(odd, reports):
    async def main(sim):
        async with sim.async_client(max_backlog=2) as client:
            for body in (*(REPORT.format(n, "I") for n in range(reports)), *map(tick, range(5)), REPORT.format(9, "I")):
                sim.send(body)
            before = [(await anext(client)).MSG_TYPE for _ in range(reports or 2)]
            with pytest.raises(MarketDataGap) as gap:
                await anext(client)
            assert (await anext(client)).exec_id == "E9"
            sim.send(tick(7))
            return before, gap.value.dropped, (await anext(client)).MSG_TYPE

    with Simulator(odd.Venue()) as sim:
        assert asyncio.run(main(sim)) == ((["8"] * 3, 5, "X") if reports else (["X"] * 2, 3, "X"))


@pytest.fixture
def make_forgetful(make_broker, odd):
    class Forgetful(odd.Venue):
        resends_missed_messages = False
        reconnect_notice_types = ("B",)

        def asks_to_reconnect(self, message):
            return b"leave" in message.raw

    return partial(make_broker, module=SimpleNamespace(Venue=Forgetful))


def resting_order(client, venue, app, odd):
    venue.start(client)
    order = client.send(odd.NewOrderSingle(cl_ord_id="A1", symbol="X", side="1", ord_type="1", order_qty=5))
    venue.expect("D")
    venue.send(REPORT.format(1, 0))
    assert app.events.next()[1].kind is EventKind.ACCEPTED
    return order


def test_without_resends_an_order_is_unknown_until_its_next_report(make_forgetful, venue, app, odd):
    order = resting_order(client := make_forgetful(), venue, app, odd)
    venue.answer_logon()
    assert (app.events.next()[1].kind, order.status) == (EventKind.FATE_UNKNOWN, OrderStatus.UNKNOWN)
    venue.sync()
    venue.send(REPORT.format(2, "I"))
    assert (app.events.next()[1].kind, order.status) == (EventKind.STATUS, OrderStatus.NEW)
    venue.stop(client)
    venue.start(client := make_forgetful(Recorder()))
    assert client.orders["A1"].status is OrderStatus.UNKNOWN


def test_without_resends_a_gap_is_reported_and_ends_the_connection(make_forgetful, venue, app, odd):
    order = resting_order(make_forgetful(reconnect_interval=None), venue, app, odd)
    raw = venue.send("35=B|58=after the gap|", seq=5)
    venue.expect("5")
    venue.send("35=5|", seq=6)
    assert (app.logouts.next().cause, order.status) == (Cause.SEQUENCE, OrderStatus.UNKNOWN)
    assert isinstance(error := app.errors.next(), WireError) and "3 to 4 are missing" in str(error)
    assert app.messages.rest()[-1].raw == raw


def test_a_notice_is_delivered_and_leads_to_a_logout_and_a_new_logon(make_forgetful, venue, app):
    venue.start(make_forgetful())
    venue.send("35=B|58=stay|")
    assert venue.sync() == []
    venue.send("35=B|58=leave|")
    venue.expect("5")
    venue.send("35=5|")
    venue.answer_logon()
    assert (app.logouts.next().cause, len(app.messages.rest()), venue.sync()) == (Cause.MAINTENANCE, 2, [])
