"""An AsyncClient's loop books a message and awaits its callbacks itself. The callback thread has whatever it cannot."""

import asyncio
import gc
import logging
import queue
import random
import signal
import sys
import threading
import time
from decimal import Decimal
from functools import partial

import pytest

from fixsdk import AsyncApplication, EventKind, FixsdkError, OrderStatus, RiskLimits, read_state
from fixsdk.journal.checkpoint import Checkpoint
from fixsdk.runtime.bookkeeping import checkpoints
from fixsdk.runtime.callbacks import shared_line
from fixsdk.session.event_loop import EventLoop
from fixsdk.venues import binance, ltse
from fixsdk.venues.ltse.state import Session

from ..support.clients import in_thread, outcome
from ..support.recorder import WAIT

pytestmark = pytest.mark.engine
LOOP, THREAD = "MainThread", "fixsdk-callbacks"


def here():
    return threading.current_thread().name


@pytest.fixture
def patient(monkeypatch):
    """So that a busy machine does not make the thread step in."""
    monkeypatch.setattr(shared_line, "_PATIENCE_SECONDS", 10 * WAIT)


@pytest.fixture
def sim(simulate_tcp):
    class Noting(Session):
        snapshot = Session.snapshot

        def received(self, message, orders):
            if isinstance(message, ltse.ExecutionReport):
                sim.booked_on.append(here())
                sim.in_the_books(message)

    class Venue(ltse.Venue):
        def new_state(self):
            return Noting()

    sim = simulate_tcp(Venue())
    sim.booked_on, sim.in_the_books = [], lambda message: None
    sim.order = lambda id: sim.sample_order(id, 100, Decimal(10))
    return sim


class Desk(AsyncApplication):
    def __init__(self):
        self.reports = asyncio.Queue()

    async def on_message(self, client, message):
        if isinstance(message, ltse.ExecutionReport):
            self.reports.put_nowait(message)


async def trade(sim, client):
    await client.wait_until_caught_up(WAIT)
    order = await client.acknowledged(await client.send(sim.order("A")), WAIT)
    changed = asyncio.Queue()
    with client.watching(order, partial(changed.put_nowait, None)):
        for filled in (25, 50, 75, 100):
            sim.fill(order, 25)
            while order.filled_qty < filled:
                await asyncio.wait_for(changed.get(), WAIT)


@pytest.mark.parametrize("app", [Desk, lambda: None])
@pytest.mark.parametrize(("fsync", "thread"), [(False, LOOP), (True, THREAD)])
def test_a_report_is_booked_on_the_loop_unless_that_could_wait_for_the_disk(sim, patient, app, fsync, thread):
    async def main():
        async with sim.async_client(app(), fsync=fsync) as client:
            await trade(sim, client)

    asyncio.run(main())
    assert sim.booked_on == [thread] * 5


def test_a_book_is_kept_on_the_loop(simulate_tcp, patient, monkeypatch):
    sim, threads = simulate_tcp(binance.Venue()), []
    decode = sim.venue.decode

    def noting(wire, **more):
        threads.extend([here()] * (b"\x0135=X\x01" in wire and more.get("verified", False)))
        return decode(wire, **more)

    async def main():
        bids = asyncio.Queue()

        class Quoter(AsyncApplication):
            async def on_book(self, client, book):
                bids.put_nowait(book.best_bid)

        async with asyncio.timeout(WAIT), sim.async_client(Quoter()) as client:
            monkeypatch.setattr(client.venue, "decode", noting)
            sim.quote("BTCUSDT", Decimal(9), None, 1)
            await client.subscribe("BTCUSDT", depth=5)
            assert (await bids.get()).price == 9
            await client.wait_until_caught_up(WAIT)
            sim.quote("BTCUSDT", Decimal(9), None, 2)
            while await bids.get() != (9, 2):
                pass

    asyncio.run(main())
    assert set(threads) == {LOOP}


def test_where_ctrl_c_would_strike_inside_the_books_they_stay_off_the_loop(sim, patient):
    async def main():
        async with sim.async_client(Desk()) as client:
            await trade(sim, client)

    loop, before = asyncio.new_event_loop(), signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        loop.run_until_complete(main())
    finally:
        loop.close(), signal.signal(signal.SIGINT, before)
    assert sim.booked_on == [THREAD] * 5


@pytest.mark.parametrize("is_late", [False, True])
def test_so_they_do_once_the_program_has_a_signal_handler_of_its_own(sim, monkeypatch, is_late):
    looks, is_sheltered = queue.SimpleQueue(), EventLoop.is_sheltered
    monkeypatch.setattr(EventLoop, "is_sheltered", lambda loop: looks.put(found := is_sheltered(loop)) or found)
    install = partial(signal.signal, signal.SIGTERM, lambda *_: sys.exit())

    async def main():
        async with sim.async_client(Desk()) as client:
            install()
            while looks.get(timeout=WAIT):
                pass
            await trade(sim, client)

    before = signal.getsignal(signal.SIGTERM) if is_late else install()
    try:
        asyncio.run(main())
    finally:
        signal.signal(signal.SIGTERM, before)
    assert sim.booked_on == [THREAD] * 5


def test_the_thread_catches_up_with_messages_that_await_nothing(sim, patient):
    async def main():
        async with sim.async_client() as client:
            order = await client.acknowledged(await client.send(sim.order("A")), WAIT)
            await client.wait_until_caught_up(WAIT)
            for _ in range(4):
                sim.fill(order, 25)
            # The loop is busy until all four have come.
            deadline = time.monotonic() + WAIT
            while client.status.backlog < 4:
                assert time.monotonic() < deadline
            await client.done(order, WAIT)

    asyncio.run(main())
    assert sim.booked_on[1:] == [LOOP, THREAD, THREAD, THREAD]


def test_once_a_callback_has_been_cancelled_market_data_reaches_no_other(simulate_tcp, caplog):
    sim, seen = simulate_tcp(binance.Venue()), []

    class Quoter(AsyncApplication):
        async def on_book(self, client, book):
            seen.append(book.best_bid.price)
            asyncio.current_task().cancel()
            await asyncio.sleep(0)

    async def main():
        async with asyncio.timeout(WAIT), sim.async_client(Quoter()) as client:
            sim.quote("BTCUSDT", Decimal(8), None)
            book = await client.subscribe("BTCUSDT", depth=1)
            await anext(client)
            sim.quote("BTCUSDT", Decimal(9), None)
            while not book.best_bid or book.best_bid.price != 9:
                await anext(client)

    asyncio.run(main())
    assert seen == [8] and "messages wait for the next start" in caplog.text


def test_an_exit_from_a_callback_stops_the_loop_and_then_reaches_on_error(sim, patient, caplog):
    errors = []

    class Leaving(AsyncApplication):
        async def on_order(self, client, order, event):
            sys.exit(3)

        def on_error(self, client, error):
            errors.append(error.code)

    async def main():
        async with sim.async_client(Leaving()) as client:
            await client.send(sim.order("A"))
            await asyncio.wait_for(asyncio.Event().wait(), WAIT)

    with pytest.raises(SystemExit):
        asyncio.run(main())
    gc.collect()
    assert errors == [3] and "never retrieved" not in caplog.text


def test_an_exit_inside_the_books_loses_no_fill_and_counts_none_twice(sim, patient, tmp_path, caplog):
    def exit_at_the_second_fill(message):
        if message.cum_qty == 50:
            sim.in_the_books = lambda message: None
            raise SystemExit

    async def first(desk):
        async with sim.async_client(desk, state_dir=tmp_path) as client:
            await trade(sim, client)

    async def second(desk):
        async with asyncio.timeout(WAIT), sim.async_client(desk, state_dir=tmp_path) as client:
            # LTSE has cancelled the rest at the logout.
            reports = [await desk.reports.get() for _ in range(2)]
            assert [(each.exec_type.name, each.cum_qty) for each in reports] == [
                ("PARTIAL_FILL", 50),
                ("CANCELLED", 50),
            ]
            assert list(client.orders.positions.values()) == [50]

    sim.in_the_books = exit_at_the_second_fill
    with pytest.raises(SystemExit):
        asyncio.run(first(desk := Desk()))
    assert desk.reports.qsize() == 2
    assert "interrupted while it delivered a message; messages wait for the next start" in caplog.text
    asyncio.run(second(Desk()))


@pytest.mark.parametrize("cancels", [True, False])
def test_a_message_whose_callback_never_ended_comes_again(sim, tmp_path, caplog, cancels):
    begun = asyncio.Event()

    class Stuck(AsyncApplication):
        async def on_order(self, client, order, event):
            begun.set()
            await asyncio.Event().wait()

    async def first():
        await client.start()
        await client.send(sim.order("A"))
        await asyncio.wait_for(begun.wait(), WAIT)

    async def second(desk):
        async with sim.async_client(desk, state_dir=tmp_path):
            return await asyncio.wait_for(desk.reports.get(), WAIT)

    def close_without_cancelling():
        loop = asyncio.new_event_loop()
        loop.run_until_complete(first())
        loop.close()

    client, abandoned = sim.async_client(Stuck(), state_dir=tmp_path), threading.Event()
    caplog.handler.addFilter(watch := lambda record: abandoned.set() if "next start" in record.getMessage() else True)
    try:
        asyncio.run(first()) if cancels else outcome(in_thread(close_without_cancelling))
        assert abandoned.wait(WAIT)
    finally:
        caplog.handler.removeFilter(watch)
    asyncio.run(client.stop())
    assert asyncio.run(second(Desk())).exec_type == ltse.ExecType.NEW


def test_while_the_loop_is_blocked_the_thread_keeps_the_books_and_can_stop(sim, tmp_path):
    async def main():
        client = sim.async_client(state_dir=tmp_path)
        await client.start()
        order = client.client.wait(await client.send(sim.order("A")), "acknowledged", WAIT)
        sim.fill(order)
        assert client.client.wait(order, "done", WAIT).status is OrderStatus.FILLED
        client.client.stop()
        async with sim.async_client(state_dir=tmp_path) as again:
            assert again.orders["A"].filled_qty == 100
        await client.stop()

    asyncio.run(main())
    assert sim.booked_on[:2] == [THREAD] * 2


def test_the_loop_does_not_wait_for_the_books_lock(sim, patient):
    limits, is_held, let_go = RiskLimits(), threading.Event(), threading.Event()

    def hold():
        with limits.lock:
            is_held.set()
            return let_go.wait(WAIT)

    async def main(desk):
        async with asyncio.timeout(WAIT), sim.async_client(desk, risk_limits=limits) as client:
            await client.send(sim.order("A"))
            await desk.reports.get()
            await client.wait_until_caught_up(WAIT)
            holder, next_in = in_thread(hold), client.status.next_in
            is_held.wait(WAIT)
            sim.fill("A")
            while client.status.next_in == next_in:
                await asyncio.sleep(0)
            # `next_in` moves a moment before the fill is queued.
            await asyncio.to_thread(client._core.runtime._store.save_position)
            while client.status.backlog:
                await asyncio.sleep(0)
            let_go.set()
            assert (await desk.reports.get()).cum_qty == 100 and outcome(holder)

    asyncio.run(main(Desk()))
    assert sim.booked_on[-1] == THREAD


def test_a_checkpoint_is_written_off_the_loop(sim, patient, monkeypatch, tmp_path):
    threads, write = [], Checkpoint.write
    monkeypatch.setattr(checkpoints, "JOURNAL_BYTES_WHILE_RUNNING", 1)
    monkeypatch.setattr(checkpoints, "_GROWTH_FOR_EACH_BYTE_OF_STATE", 0)
    monkeypatch.setattr(Checkpoint, "write", lambda *arguments: (threads.append(here()), write(*arguments)))

    async def main():
        async with sim.async_client(Desk(), state_dir=tmp_path) as client:
            await trade(sim, client)

    asyncio.run(main())
    assert (set(sim.booked_on), set(threads)) == ({LOOP}, {THREAD})
    assert list(read_state(tmp_path, ltse.Venue()).positions.values()) == [100]


def test_a_callback_cannot_block_on_the_venue_and_logs_under_the_sessions_name(sim, patient, caplog):
    async def main():
        errors = asyncio.Queue()

        class Blocking(AsyncApplication):
            async def on_order(self, client, order, event):
                logging.getLogger("fixsdk").warning("here")
                client.client.wait(order, "done", WAIT)

            async def on_error(self, client, error):
                errors.put_nowait(error)

        async with asyncio.timeout(WAIT), sim.async_client(Blocking()) as client:
            await client.send(sim.order("A"))
            return await errors.get()

    error = asyncio.run(main())
    assert isinstance(error, FixsdkError) and "a callback cannot wait" in str(error)
    assert "[DESK1->LTSE] here" in caplog.messages


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("more", [{}, {"fsync": True}, {"max_backlog": 3}], ids=["loop", "thread", "spilling"])
@pytest.mark.parametrize("patience", [0.0002, 10 * WAIT], ids=["taking-over", "patient"])
def test_whoever_has_the_turn_the_callbacks_are_the_same_and_never_overlap(sim, monkeypatch, seed, more, patience):
    monkeypatch.setattr(shared_line, "_PATIENCE_SECONDS", patience)
    chance, seen = random.Random(seed), []
    habits = {cum: chance.choice(["return", "return", "suspend", "use a thread", "raise"]) for cum in range(1, 101)}

    class Moody(AsyncApplication):
        async def on_order(self, client, order, event):
            if event.kind is EventKind.FILL:
                habit = habits[event.cum_qty]
                if habit in ("suspend", "use a thread"):
                    await (asyncio.sleep(0) if habit == "suspend" else asyncio.to_thread(int))
                seen.append(("on_order", order.filled_qty))
                if habit == "raise":
                    raise ValueError(event.cum_qty)

        async def on_message(self, client, message):
            if getattr(message, "cum_qty", 0):
                seen.append(("on_message", message.cum_qty))

        def on_error(self, client, error):
            seen.append((here(), *error.args))

    async def main():
        async with sim.async_client(Moody(), **more) as client:
            order = await client.acknowledged(await client.send(sim.order("A")), WAIT)
            await asyncio.to_thread(lambda: [sim.fill(order, 1) for _ in habits])
            await client.done(order, WAIT)

    asyncio.run(main())
    names = {habit: ["on_order", *[THREAD] * (habit == "raise"), "on_message"] for habit in habits.values()}
    assert seen == [(name, cum) for cum, habit in habits.items() for name in names[habit]]
