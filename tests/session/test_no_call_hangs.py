"""Calls at the worst moments: in a signal handler, in another client's callback, twice at once, and cancelled."""

import asyncio
import signal
import textwrap
import threading
from decimal import Decimal as D

import pytest

from fixsdk import AsyncApplication, AsyncClient, EventKind, FixsdkError, OrderStatus, RiskLimits, Settings
from fixsdk.venues import lseg, ltse

from ..support.clients import blocking, in_thread, outcome
from ..support.processes import ROOT, run
from ..support.recorder import WAIT, Inbox
from ..support.scripted import ScriptedFix

pytestmark = pytest.mark.engine


def working(sim, client):
    return client.wait(client.send(sim.sample_order("A", 10, D(7500))), "acknowledged")


# Signal handlers. Each runs in a process of its own, since one that hangs cannot be cleaned up.


@pytest.mark.parametrize(
    "sweep",
    [
        "tcp 2 send,cancel,replace,cancel_all,kill_switch,wait,caught_up,status,new_id",
        "tcp 3 stop stop,cancel,wind_down",
        "tcp 6 start cancel",
        "memory 2 send,cancel_all,wait,stop stop,cancel,wind_down",
    ],
)
def test_a_handler_may_cancel_and_stop_at_any_moment(sweep):
    run("-m", "tests.support.interrupting", *sweep.split(), cwd=ROOT)


PROGRAM = """
import faulthandler, logging, signal, sys, threading
from decimal import Decimal
from fixsdk import Application, Client, Settings
from fixsdk.runtime import locking
from fixsdk.venues import ltse

faulthandler.dump_traceback_later({wait}, exit=True)
locking._HANDLERS_PATIENCE = 0.01
application = Application()
settings = Settings(port={port}, sender_comp_id="DESK", target_comp_id="LTSE", state_dir="state", logout_timeout=0.2)
client = Client(ltse.Venue(), application, settings)

def buy(id):
    client.send(ltse.NewOrderSingle(
        cl_ord_id=id, symbol="ZVZZT", side=ltse.Side.BUY, order_qty=100, ord_type=ltse.OrdType.LIMIT,
        price=Decimal(10), time_in_force=ltse.TimeInForce.DAY, order_capacity=ltse.OrderCapacity.AGENCY,
    ))

def leave(*_):
    client.cancel_all()
    client.stop()
    sys.exit()

signal.signal(signal.SIGTERM, leave)
client.start()
buy("A")
log = logging.getLogger("fixsdk")
log.setLevel(logging.DEBUG)
"""
SITUATIONS = {
    "idle": ("signal.raise_signal(signal.SIGTERM)", "DF5"),
    "inside a send": (
        """
        logging.getLogger("fixsdk.wire").addFilter(
            lambda record: "35=D" in record.getMessage() and signal.raise_signal(signal.SIGTERM)
        )
        buy("B")
        """,
        "DDFF5",
    ),
    "holding the log's lock": (
        """
        log.addHandler(handler := logging.StreamHandler())
        with handler.lock:
            signal.raise_signal(signal.SIGTERM)
        """,
        "DF5",
    ),
    "holding the log's lock, which a sender waits for": (
        """
        log.addHandler(handler := logging.StreamHandler())
        logging_order = threading.Event()
        handler.addFilter(lambda record: "35=D" not in record.getMessage() or logging_order.set() or True)
        with handler.lock:
            threading.Thread(target=buy, args="B").start()
            logging_order.wait()
            signal.raise_signal(signal.SIGTERM)
        """,
        "DDFF5",
    ),
}


@pytest.mark.parametrize("situation", SITUATIONS)
def test_a_handler_that_cancels_stops_and_exits_gets_all_of_it_out(tmp_path, situation):
    ending, expected = SITUATIONS[situation]
    with ScriptedFix() as gateway:
        program = PROGRAM.format(port=gateway.port, wait=WAIT) + textwrap.dedent(ending) + "\nsys.exit('not reached')"
        process = gateway.background(lambda: run("-c", program, cwd=tmp_path))
        gateway.answer_logon()
        got = [gateway.expect(kind) for kind in expected]
        gateway.cut()
        outcome(process)
    assert [int(message[34]) for message in got] == list(range(2, len(expected) + 2))
    assert [m[41] for m in got if m[35] == "F"] == [m[11] for m in got if m[35] == "D"]


def test_a_stop_does_not_overtake_the_cancels_that_a_handler_had_to_leave(simulate_tcp, monkeypatch):
    monkeypatch.setattr("fixsdk.runtime.locking._HANDLERS_PATIENCE", 0.01)
    sim, limits, busy, held, let_go = simulate_tcp(lseg.Venue()), RiskLimits(), Inbox(), Inbox(), Inbox()
    client = sim.connect(risk_limits=limits)
    order = working(sim, client)
    client.application.on_order = lambda _, order, event: (
        event.kind is EventKind.CANCELLED or busy.put(None) or sim.wait_until(lambda: len(sim.received) == 2)
    )
    sim.fill(order, 1)
    busy.next()

    def hold():
        with limits.lock:
            held.put(None)
            let_go.next()

    in_thread(hold)
    held.next()
    before = signal.signal(signal.SIGTERM, lambda *_: client.cancel_all())
    try:
        signal.raise_signal(signal.SIGTERM)
    finally:
        signal.signal(signal.SIGTERM, before)
    let_go.put(None)
    client.stop()
    assert order.status is OrderStatus.CANCELLED


# Other clients' callbacks, and other threads.


async def act(client, call):
    if call == "kill_switch":
        client.kill_switch = True
    else:
        await getattr(client, call)()


@pytest.mark.parametrize("shared", [False, True], ids=["apart", "shared limits"])
@pytest.mark.parametrize("call", ["stop", "kill_switch", "cancel_all", "wind_down"])
def test_two_callbacks_may_each_halt_the_others_client_at_once(simulate_tcp, clients, call, shared):
    sim, both, returned = simulate_tcp(lseg.Venue()), threading.Barrier(2, timeout=WAIT), Inbox()

    async def on_order(client, order, event):
        if event.kind is EventKind.ACCEPTED:
            await blocking(both.wait)
            await act(next(each.awaitable for each in pair if each.awaitable is not client), call)
            returned.put(None)

    limits = RiskLimits() if shared else None
    pair = [clients.connect(sim, on_order=on_order, risk_limits=limits) for _ in range(2)]
    orders = [client.send(sim.sample_order("A", 10, D(7500))) for client in pair]
    returned.next(), returned.next()
    for client, order in zip(pair, orders, strict=True):
        if call == "stop":
            assert not client.is_running and client.heard.logouts.next()
        elif call == "kill_switch":
            assert client.kill_switch
        else:
            assert client.wait(order).status is OrderStatus.CANCELLED
        assert client.heard.errors.rest() == []


@pytest.mark.parametrize("tcp", [False, True], ids=["memory", "tcp"])
def test_two_clients_may_stop_each_other_from_on_logout(simulate, clients, tcp):
    async def on_logout(client, reason):
        for each in pair:
            await each.awaitable.stop()

    sim = simulate(lseg.Venue(), tcp=tcp)
    pair = [clients.connect(sim, on_logout=on_logout) for _ in range(2)]
    pair[0].stop()
    assert [client.is_running for client in pair] == [False, False]
    pair[1].stop()
    assert [(len(client.heard.logouts.rest()), client.heard.errors.rest()) for client in pair] == [(1, [])] * 2


@pytest.mark.parametrize("call", ["stop", "cancel_all", "wind_down"])
def test_a_call_may_be_made_twice_at_once(simulate_tcp, clients, tmp_path, call):
    sim, place = simulate_tcp(lseg.Venue()), {"state_dir": tmp_path, "sender_comp_id": "DESK"}
    order = working(sim, client := clients.connect(sim, **place))
    for future in [client.begin(call), client.begin(call)]:
        outcome(future)
        assert call != "stop" or client.heard.logouts.qsize() == 1
    if call == "stop":
        assert clients.connect(sim, **place).is_logged_on
    else:
        assert client.wait(order).status is OrderStatus.CANCELLED


def test_callbacks_that_wait_on_each_other_raise_rather_than_hang(simulate_tcp, clients):
    sim, both, ended = simulate_tcp(lseg.Venue()), threading.Barrier(2, timeout=WAIT), Inbox()

    async def on_order(client, order, event):
        if event.kind is EventKind.ACCEPTED:
            await blocking(both.wait)
            other = next(each.awaitable for each in pair if each.awaitable is not client)
            try:
                ended.put((await other.wait(await other.cancel("A"))).status)
            except FixsdkError as error:
                ended.put(error)

    pair = [clients.connect(sim, on_order=on_order) for _ in range(2)]
    for client in pair:
        client.send(sim.sample_order("A", 10, D(7500)))
    assert "a callback cannot wait" in f"{ended.next()} {ended.next()}"


def test_a_coroutine_callback_may_await_an_order_whose_answer_is_slow(simulate_tcp):
    first, second = simulate_tcp(ltse.Venue()), simulate_tcp(ltse.Venue())

    async def main():
        class Hedger(AsyncApplication):
            async def on_order(self, client, order, event):
                second.hold()
                placed = await hedge.send(second.sample_order("H", 100, D(10)))
                asyncio.get_running_loop().call_soon(second.release)
                hedged.set_result((await hedge.acknowledged(placed)).status)

        hedged = asyncio.get_running_loop().create_future()
        async with second.async_client(sender_comp_id="HEDGE") as hedge, first.async_client(Hedger()) as client:
            await client.send(first.sample_order("A", 100, D(10)))
            return await asyncio.wait_for(hedged, WAIT)

    assert asyncio.run(main()) is OrderStatus.NEW


# Cancelled awaits.


@pytest.mark.parametrize("call", ["start", "stop", "wait_until_caught_up", "reconcile", "run_until_signal"])
def test_a_cancelled_await_leaves_no_thread(tmp_path, call):
    async def main(gateway):
        def venue(function, *arguments):
            return asyncio.wrap_future(in_thread(function, *arguments))

        settings = Settings(port=gateway.port, sender_comp_id="DESK", target_comp_id="LTSE", state_dir=tmp_path)
        client = AsyncClient(ltse.Venue(), settings)
        if call in ("wait_until_caught_up", "reconcile"):
            await client.start(wait=False)
        elif call == "stop":
            await asyncio.gather(client.start(), venue(gateway.answer_logon))
        task = asyncio.create_task(getattr(client, call)())
        # The venue now owes an answer, and gives none.
        if call != "stop":
            await venue(gateway.accept)
        await venue(gateway.expect, "5" if call == "stop" else "A")
        task.cancel()
        assert (await asyncio.wait([task], timeout=WAIT))[0] and task.cancelled()
        gateway.cut()
        if call in ("wait_until_caught_up", "reconcile"):
            await client.stop()
        assert not client.is_running
        for thread in set(threading.enumerate()) - before:
            thread.join(WAIT)
            assert not thread.is_alive(), thread

    before = set(threading.enumerate())
    with ScriptedFix() as gateway:
        asyncio.run(main(gateway))


@pytest.mark.parametrize("call", ["start", "stop"])
def test_a_start_or_stop_that_is_cancelled_at_once_leaves_the_folder_free(simulate_tcp, tmp_path, call):
    async def main():
        client = sim.async_client(**place)
        if call == "stop":
            await client.start()
        task = asyncio.create_task(getattr(client, call)())
        await asyncio.sleep(0)
        task.cancel()
        await asyncio.wait([task], timeout=WAIT)
        assert task.cancelled() and not client.is_running
        await client.stop()

    sim, place = simulate_tcp(lseg.Venue()), {"state_dir": tmp_path, "sender_comp_id": "DESK"}
    asyncio.run(main())
    sim.wait_until(lambda: not sim.exchange.participant("DESK").connection)
    assert sim.connect(**place).is_logged_on
