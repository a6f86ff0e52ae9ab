"""An idle callback thread reads the socket itself, and the link's thread takes over whenever that one is busy."""

import os
import queue
import random
import select
import sys
import threading
import time
from functools import partial

import pytest
from attrs import evolve

from fixsdk import Application, Cause
from fixsdk.runtime.receiving import Receiver
from fixsdk.transport import reconnecting

from ..support.recorder import WAIT
from .conftest import order, status, statuses

pytestmark = [pytest.mark.engine, pytest.mark.skipif(sys.platform != "linux", reason="it needs epoll")]
LINK, CALLBACKS = "fixsdk-link", "fixsdk-callbacks"


@pytest.fixture(autouse=True)
def no_ticks(monkeypatch):
    """So that no wait ends by itself, and a wake that is missed fails the test."""
    monkeypatch.setattr(reconnecting, "_TICK_SECONDS", 10 * WAIT)


@pytest.fixture
def hooks():
    """Each is called once, in place of the next read that has a message."""
    return []


@pytest.fixture
def readers(monkeypatch, hooks):
    """The thread of each read that had a message."""
    threads, received = [], Receiver.received

    def noting(receiver, news):
        threads.append(threading.current_thread().name)
        if hooks:
            hooks.pop()()
        received(receiver, news)

    monkeypatch.setattr(Receiver, "received", noting)
    return threads


def until_it_listens(client):
    """A callback thread that has found the link busy tries again after its next call."""
    runtime, outcomes, deadline = client._core.runtime, queue.SimpleQueue(), time.monotonic() + WAIT
    relief = runtime._link.relief

    def listen_once(thread, is_idle):
        del relief.listen
        told = []

        def noting():
            if (idle := is_idle()) and not told and client.status.logged_on:
                told.append(outcomes.put(True))
            return idle

        relief.listen(thread, noting)
        if not told:
            outcomes.put(False)

    while time.monotonic() < deadline:
        runtime.callbacks.call(partial(setattr, relief, "listen", listen_once))
        if outcomes.get(timeout=WAIT):
            return
    raise TimeoutError("the callback thread has not begun to listen")


def test_on_a_quiet_line_no_other_thread_is_woken(client, venue, app, readers):
    for number in range(3):
        until_it_listens(client)
        venue.send(status(number))
        assert statuses(app, 1) == [number]
    assert readers == [CALLBACKS] * 3


def test_during_a_callback_the_link_reads_journals_and_answers_at_once(make, venue, readers):
    has_begun, let_go, seen = threading.Event(), threading.Event(), []

    class Slow(Application):
        def on_message(self, client, message):
            has_begun.set()
            seen.append(let_go.wait(WAIT))

    venue.start(client := make(Slow()))
    until_it_listens(client)
    venue.send(status(1))
    assert has_begun.wait(WAIT)
    venue.send(status(2))
    venue.sync()
    assert (readers, client.status.backlog, seen) == ([CALLBACKS, LINK], 1, [])
    let_go.set()
    venue.stop(client)
    assert seen == [True, True]


def test_another_threads_call_and_stop_end_the_listening(client, venue, app):
    sent = client.send(order())
    venue.expect("D")
    until_it_listens(client)
    client.write_off(sent)
    assert app.events.next()[0] is sent
    until_it_listens(client)
    venue.stop(client)
    assert app.logouts.next().cause is Cause.STOPPED


def test_orders_that_did_not_fit_the_socket_go_out_when_the_venue_reads(make, venue):
    venue.start(client := make(engine_options={"SocketSendBufferSize": 4096}))
    until_it_listens(client)
    count, template = 0, order()
    while not client.status.unsent_bytes:
        client.send(evolve(template, cl_ord_id=f"A{(count := count + 1)}"))
    assert [venue.expect("D")[11] for _ in range(count)][-1] == f"A{count}"


def test_a_break_while_it_listens_is_mended_by_the_link(client, venue, app, readers):
    until_it_listens(client)
    open_files = len(os.listdir("/proc/self/fd"))
    venue.cut()
    assert app.logouts.next().cause is Cause.DISCONNECTED
    venue.answer_logon()
    until_it_listens(client)
    venue.send(status(1))
    assert (statuses(app, 1), readers) == ([1], [CALLBACKS])
    assert len(os.listdir("/proc/self/fd")) <= open_files


def test_a_fault_while_it_listens_ends_the_connection_and_loses_nothing(client, venue, app, readers, hooks):
    hooks.append(lambda: 1 / 0)
    until_it_listens(client)
    venue.send(status(1))
    assert isinstance(app.errors.next(), ZeroDivisionError) and app.logouts.next().cause is Cause.INTERNAL
    venue.answer_logon()
    assert venue.expect("2")[7] == "2"
    venue.send(status(1), seq=2, resent=True)
    assert (statuses(app, 1), readers[0]) == ([1], CALLBACKS)


def test_a_stop_from_inside_its_read_does_not_wait_for_itself(client, venue, app, readers, hooks):
    hooks.append(client.stop)
    until_it_listens(client)
    venue.send(status(1))
    venue.expect("5")
    assert (statuses(app, 1), readers) == ([1], [CALLBACKS])


def test_without_epoll_the_link_reads_everything(make, venue, app, readers, monkeypatch):
    monkeypatch.delattr(select, "epoll")
    venue.start(make())
    for number in range(3):
        venue.send(status(number))
        assert statuses(app, 1) == [number]
    assert readers == [LINK] * 3


@pytest.mark.parametrize("seed", range(3))
def test_whoever_reads_every_message_comes_once_and_in_order(client, venue, app, seed):
    chance, sent, had = random.Random(seed), 0, []
    for _ in range(300):
        for _ in range(chance.choice((1, 1, 2, 5))):
            frame, cut = venue.frame(status(sent := sent + 1)), chance.choice((0, 0, 30))
            venue.write(frame[:cut]), venue.write(frame[cut:])
        match chance.randrange(4):
            case 0:
                had += statuses(app, sent - len(had))
            case 1:
                client.wait_until_caught_up(WAIT)
            case 2:
                venue.sync()
    assert had + statuses(app, sent - len(had)) == list(range(1, sent + 1))
