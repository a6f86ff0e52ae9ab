"""What Client and AsyncClient do alike, in memory and over TCP."""

import threading
from concurrent.futures import Future
from decimal import Decimal as D

import pytest

from fixsdk import EventKind, FixsdkError, NotConnected, OrderStatus, RiskLimits, Settings, Throttled, ValidationError
from fixsdk.venues import lseg, ltse

from ..support.clients import outcome
from ..support.recorder import WAIT, Inbox
from ..support.scripted import ScriptedFix

PRICE = D(7500)


@pytest.fixture(params=[False, pytest.param(True, marks=pytest.mark.engine)], ids=["memory", "tcp"])
def tcp(request):
    return request.param


@pytest.fixture
def sim(simulate, tcp):
    # LSEG can be reconciled, and keeps orders after a logout.
    return simulate(lseg.Venue(), tcp=tcp)


@pytest.fixture
def place(tmp_path):
    return {"state_dir": tmp_path, "sender_comp_id": "DESK"}


def buy(sim, id="A", qty=10):
    return sim.sample_order(id, qty, PRICE)


def working(sim, client, id="A"):
    return client.wait(client.send(buy(sim, id)), "acknowledged")


# Starting and stopping.


def test_start_returns_after_on_logon_and_a_second_start_leaves_the_session_up(sim, clients):
    client = clients.make(sim)
    assert (client.is_running, client.is_logged_on) == (False, False)
    client.start()
    assert len(client.heard.logons.rest()) == 1
    with pytest.raises(FixsdkError, match="started already"):
        client.start()
    assert working(sim, client).status is OrderStatus.NEW


def test_of_two_starts_at_once_one_is_refused(sim, clients):
    client = clients.make(sim)
    errors = [start.exception(WAIT) for start in (client.begin("start"), client.begin("start"))]
    assert ["started already" in str(error) for error in errors if error] == [True]
    assert client.is_logged_on


def test_a_restart_keeps_the_orders(sim, clients):
    order = working(sim, client := clients.connect(sim))
    client.stop()
    sim.fill(order)
    client.start()
    assert (client.wait("A"), order.status, client.status.reconnects) == (order, OrderStatus.FILLED, 1)


def test_stop_may_come_first_or_twice_and_frees_the_folder(sim, clients, place):
    client = clients.make(sim, **place)
    client.stop()
    client.start()
    client.stop()
    assert (len(client.heard.logouts.rest()), client.is_running, client.status.has_given_up) == (1, False, True)
    client.stop()
    assert client.heard.logouts.empty()
    assert clients.connect(sim, **place).is_logged_on


def test_a_start_that_fails_leaves_the_client_ready_for_another(sim, clients, place):
    first, second = clients.connect(sim, **place), clients.make(sim, **place)
    with pytest.raises(FixsdkError):
        second.start()
    assert (first.is_logged_on, second.is_running) == (True, False)
    first.stop()
    second.start()
    assert second.is_logged_on


def test_a_start_that_gets_no_thread_raises_and_frees_the_folder(sim, tcp, clients, place, monkeypatch):
    def start(thread, start=threading.Thread.start):
        if thread.name == "fixsdk-callbacks":
            raise RuntimeError("can't start new thread")
        start(thread)

    client = clients.make(sim, **place)
    if tcp:
        with monkeypatch.context() as patch, pytest.raises(RuntimeError, match="new thread"):
            patch.setattr(threading.Thread, "start", start)
            client.start()
    client.start()
    assert client.is_logged_on


# Sending.


def test_an_order_from_entry_to_end(sim, clients):
    order = working(sim, client := clients.connect(sim))
    assert client.wait(client.replace(order, qty=5), "acknowledged").open_qty == 5
    assert client.wait(client.cancel("A")) is order
    client.stop()
    kinds = [event.kind for _, event in client.heard.events.rest()]
    assert kinds == [EventKind.ACCEPTED, EventKind.REPLACED, EventKind.CANCELLED]


def test_every_refusal_is_counted_once(sim, clients):
    client = clients.make(sim, max_per_day=1)
    with pytest.raises(NotConnected):
        client.send(buy(sim))
    client.start()
    with pytest.raises(ValidationError):
        client.send(buy(sim, qty=0))
    order = working(sim, client)
    with pytest.raises(Throttled):
        client.replace(order, qty=5, wait=True)
    with pytest.raises(KeyError):
        client.cancel("nothing")
    client.stop()
    with pytest.raises(NotConnected):
        client.cancel(order)
    with pytest.raises(NotConnected):
        client.cancel_all()
    assert (client.status.refusals, len(sim.received)) == (5, 1)


def test_a_throttled_send_waits_if_asked_and_that_is_no_refusal(sim, clients):
    client = clients.connect(sim, max_per_window=(1, 0.05))
    order = client.send(buy(sim))
    client.send(buy(sim, "B"), wait=True)
    client.replace(client.wait(order, "acknowledged"), qty=5, wait=True)
    assert (client.wait(order, "acknowledged").open_qty, client.status.refusals) == (5, 0)


def test_a_cancel_passes_the_throttle(sim, clients):
    order = working(sim, client := clients.connect(sim, max_per_window=(1, 3600), wait_when_throttled=True))
    with pytest.raises(Throttled):
        client.send(buy(sim, "B"), wait=False)
    assert client.wait(client.cancel(order)).status is OrderStatus.CANCELLED


@pytest.mark.engine
def test_stop_ends_a_throttled_wait(simulate_tcp, clients):
    sim, ids = simulate_tcp(lseg.Venue()), Inbox()
    client = clients.connect(sim, max_per_window=(1, 3600), make_id=lambda: ids.put(None) or "R")
    replacing = client.begin("replace", working(sim, client), qty=5, wait=True)
    ids.next()
    client.stop()
    with pytest.raises(NotConnected):
        outcome(replacing)


def test_cancel_all_returns_what_was_live_and_leaves_the_client_free_to_trade(sim, clients):
    client = clients.connect(sim)
    filled, *live = (working(sim, client, id) for id in "ABC")
    sim.fill(filled)
    client.wait(filled)
    assert client.cancel_all() == live
    assert [client.wait(order).status for order in live] == [OrderStatus.CANCELLED] * 2
    assert working(sim, client, "D").status is OrderStatus.NEW


def test_after_wind_down_only_cancels_go_out_until_the_next_start(sim, clients):
    order = working(sim, client := clients.connect(sim))
    assert client.wind_down() == [order]
    assert (client.wait(order).status, client.kill_switch, client.wind_down()) == (OrderStatus.CANCELLED, False, [])
    with pytest.raises(ValidationError):
        client.send(buy(sim, "B"))
    client.stop()
    client.start()
    assert working(sim, client, "B").status is OrderStatus.NEW


def test_wind_down_cancels_an_order_whose_send_was_under_way(sim, clients, monkeypatch):
    client, under_way, go_on = clients.connect(sim), Inbox(), Inbox()

    def pause_once(*_):
        monkeypatch.undo()
        under_way.put(None)
        go_on.next()

    # Past every check, and not yet in the books.
    monkeypatch.setattr("fixsdk.transport.link.Link.check_room", pause_once)
    monkeypatch.setattr("fixsdk.transport.reconnecting.ReconnectingLink.check_room", pause_once)
    sending = client.begin("send", buy(sim))
    under_way.next()
    winding = client.begin("wind_down")
    go_on.put(None)
    assert outcome(winding) == [order := outcome(sending)]
    assert client.wait(order).status is OrderStatus.CANCELLED


@pytest.mark.engine
@pytest.mark.parametrize("halt", [None, "wind_down", "kill_switch"])
def test_a_halt_holds_back_the_resend_of_an_order(simulate, clients, tmp_path, halt):
    with ScriptedFix() as gateway:
        sim, ids = simulate(ltse.Venue()), {"sender_comp_id": "DESK", "target_comp_id": "LTSE"}
        settings = Settings(port=gateway.port, state_dir=tmp_path, resend_max_age=600, **ids)
        gateway.start(client := clients.of(sim.venue, settings))
        client.send(buy(sim))
        client.kill_switch = halt == "kill_switch"
        client.wind_down() if halt == "wind_down" else client.cancel_all()
        gateway.sync()
        gateway.send("35=2|7=2|16=3|")
        assert [message[35] for message in gateway.sync()] == ["4" if halt else "D", "F"]
        gateway.stop(client)


def test_the_kill_switch_lets_only_cancels_out(sim, clients):
    order = working(sim, client := clients.connect(sim))
    client.kill_switch = True
    with pytest.raises(ValidationError):
        client.send(buy(sim, "B"))
    with pytest.raises(ValidationError):
        client.replace(order, qty=20)
    client.wait(client.cancel(order))
    client.kill_switch = False
    assert working(sim, client, "B").status is OrderStatus.NEW


def test_a_shared_kill_switch_is_one_switch(sim, clients):
    limits = RiskLimits()
    first, second = (clients.connect(sim, risk_limits=limits) for _ in range(2))
    first.kill_switch = True
    late = clients.connect(sim, risk_limits=limits)
    for client in (second, late):
        with pytest.raises(ValidationError):
            client.send(buy(sim))
    limits.kill_switch = False
    assert (first.kill_switch, working(sim, late).status) == (False, OrderStatus.NEW)


@pytest.mark.parametrize("keep", [False, True])
def test_a_kept_kill_switch_outlives_its_client(sim, clients, place, keep):
    first = clients.connect(sim, keep_kill_switch=keep, risk_limits=(limits := RiskLimits()), **place)
    limits.kill_switch = True
    first.stop()
    second = clients.connect(sim, keep_kill_switch=keep, risk_limits=(limits := RiskLimits()), **place)
    assert (second.kill_switch, limits.kill_switch) == (keep, keep)
    second.stop()
    third = clients.make(sim, keep_kill_switch=keep, **place)
    third.kill_switch = False
    third.start()
    assert not third.kill_switch


def test_a_write_off_sends_nothing_and_lasts(sim, clients, place):
    order = working(sim, client := clients.connect(sim, **place))
    assert client.wait(client.write_off("A")) is order
    client.stop()
    assert (client.heard.events.rest()[-1][1].kind, len(sim.received)) == (EventKind.WRITTEN_OFF, 1)
    with pytest.raises(NotConnected):
        client.write_off(order)
    assert clients.connect(sim, **place).orders["A"].status is OrderStatus.CANCELLED


# Waiting.


def test_wait_times_out_and_checks_its_arguments(sim, clients):
    order = working(sim, client := clients.connect(sim))
    for timeout in (0, 0.01):
        with pytest.raises(TimeoutError, match="is not done"):
            client.wait(order, timeout=timeout)
    with pytest.raises(ValueError, match="until must be"):
        client.wait(order, "filled")
    with pytest.raises(KeyError):
        client.wait("nothing")


def test_an_order_of_an_earlier_client_stands_for_the_one_in_the_journal(sim, clients, place):
    order = working(sim, earlier := clients.connect(sim, **place))
    earlier.stop()
    client = clients.connect(sim, **place)
    client.cancel(order)
    assert client.wait(order) is client.orders["A"]


def test_a_stop_ends_a_wait(sim, clients, tcp):
    order = working(sim, client := clients.connect(sim))
    # In memory, a wait with nothing on its way does not last.
    waits = [client.begin("wait", order)] if tcp else []
    client.stop()
    for wait in (*waits, client.begin("wait", order), client.begin("wait_until_caught_up")):
        with pytest.raises(NotConnected):
            outcome(wait)


def test_caught_up_means_that_the_application_has_had_what_it_missed(sim, clients):
    order = working(sim, client := clients.connect(sim))
    client.stop()
    for _ in range(3):
        sim.fill(order, 1)
    client.start(wait=False)
    client.wait_until_caught_up()
    assert (order.filled_qty, len(client.heard.events.rest())) == (3, 4)


def test_reconcile_finds_what_was_lost(sim, clients):
    client = clients.connect(sim)
    _, filled = working(sim, client), working(sim, client, "B")
    sim.hold()
    sim.fill(filled, 4)
    sim.exchange.held = None
    client.kill_switch = True
    (found,) = client.reconcile(WAIT)
    assert (found.order, found.before.filled_qty, found.after.filled_qty) == (filled, 0, 4)


def test_a_watcher_hears_of_a_change_and_of_the_stop(sim, clients):
    order, seen = working(sim, client := clients.connect(sim)), Inbox()
    client.wait_until_caught_up()
    with client.watching(order, lambda: seen.put((order.filled_qty, client.is_running))):
        sim.fill(order, 1)
        assert seen.next() == (1, True)
        client.stop()
        assert seen.next() == (1, False)


# Callbacks.


def test_what_a_callback_raises_goes_to_on_error_and_in_memory_fails_the_call(sim, clients, tcp):
    async def on_order(client, order, event):
        if event.kind is EventKind.ACCEPTED:
            raise ZeroDivisionError

    client = clients.connect(sim, on_order=on_order)
    error = client.begin("send", buy(sim)).exception(WAIT)
    assert error is None if tcp else isinstance(error, ZeroDivisionError)
    assert client.wait(client.cancel("A")).status is OrderStatus.CANCELLED
    client.stop()
    assert [type(error) for error in client.heard.errors.rest()] == [ZeroDivisionError]


def test_a_callback_may_stop_its_client(sim, clients, place):
    async def on_order(client, order, event):
        await client.stop()

    client = clients.connect(sim, on_order=on_order, **place)
    client.send(buy(sim))
    client.heard.logouts.next()
    client.stop()
    assert (client.heard.errors.rest(), clients.connect(sim, **place).orders["A"].status) == ([], OrderStatus.NEW)


def test_a_callback_may_restart_its_client(sim, clients, place):
    restarted = Future()

    async def on_order(client, order, event):
        if order.id == "A":
            await client.stop()
            await client.start()
            restarted.set_result(await client.send(buy(sim, "B")))

    client = clients.connect(sim, on_order=on_order, **place)
    client.send(buy(sim))
    assert client.wait(outcome(restarted), "acknowledged").status is OrderStatus.NEW
    client.stop()
    assert ([order.id for order, _ in client.heard.events.rest()], client.heard.errors.rest()) == (["A", "B"], [])


def test_on_logout_may_start_again_while_stop_waits_for_it(sim, clients):
    restarted = Future()

    async def on_logout(client, reason):
        if not restarted.done():
            await client.start()
            restarted.set_result(await client.send(buy(sim)))

    client = clients.connect(sim, on_logout=on_logout)
    client.stop()
    assert client.wait(outcome(restarted), "acknowledged").status is OrderStatus.NEW


@pytest.mark.parametrize("call", ["wait", "wait_until_caught_up", "reconcile"])
def test_a_callback_cannot_wait_for_its_own_client(sim, clients, call):
    errors = Inbox()

    async def on_order(client, order, event):
        assert await client.wait(order, "acknowledged") is order
        try:
            await getattr(client, call)(*[order] * (call == "wait"))
        except FixsdkError as error:
            errors.put(error)

    clients.connect(sim, on_order=on_order).send(buy(sim))
    assert "a callback cannot wait" in str(errors.next())


def test_a_callback_may_wait_for_another_clients_order(sim, simulate, tcp, clients):
    other, hedged = simulate(lseg.Venue(), tcp=tcp), Future()
    hedge = clients.connect(other, sender_comp_id="HEDGE").awaitable

    async def on_order(client, order, event):
        hedged.set_result(await hedge.wait(await hedge.send(buy(other, "H")), "acknowledged"))

    clients.connect(sim, on_order=on_order).send(buy(sim))
    assert outcome(hedged).status is OrderStatus.NEW
