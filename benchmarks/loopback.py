"""Whole applications over loopback: ours with orders and journal on, and raw QuickFIX with its file store."""

import gc
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from fixsdk import Application, Client, Message, Settings
from fixsdk.venues import lme, ltse

from . import peers
from .gateway import gateway
from .measure import agree, compare, percentile
from .peers import fix
from .workload import LME, Ticket, Workload, comparable, public_key, tickets

BURST, PACED, ROUNDS = 20_000, 2000, 7
Send = Callable[[Ticket], object]
Reader = Callable[[tuple[Any, ...]], None]
Contender = Callable[[Workload, int, str, Reader], AbstractContextManager[Send]]


@contextmanager
def ours(work: Workload, port: int, folder: str, read: Reader) -> Iterator[Send]:
    class Desk(Application):
        def on_message(self, client: Client, message: Message) -> None:
            read(work.fields(message))

    venue, password = (lme.Venue(public_key()), "benchmark") if work == LME else (ltse.Venue(), None)
    with Client(
        venue, Desk(), Settings(port=port, sender_comp_id="DESK", password=password, state_dir=folder)
    ) as client:
        yield lambda ticket: client.send(work.order(ticket))


@contextmanager
def raw_quickfix(work: Workload, port: int, folder: str, read: Reader) -> Iterator[Send]:
    build, fields = peers.quickfix_plain_order, peers.quickfix_plain_fields
    if work == LME:
        build, fields = peers.quickfix_order, peers.quickfix_fields
    with quickfix_session(work, port, folder, lambda message: read(fields(message))) as send:
        yield lambda ticket: send(build(ticket))


@contextmanager
def quickfix_session(
    work: Workload, port: int, folder: str, take: Callable[[Any], None]
) -> Iterator[Callable[[Any], object]]:
    # Without groups, QuickFIX is fastest with no dictionary.
    logged_on, dictionaries = threading.Event(), "UseDataDictionary=N\n"
    if work == LME:
        dictionaries = f"TransportDataDictionary={peers.TRANSPORT_XML}\nAppDataDictionary={peers.APPLICATION_XML}\n"

    class Desk(fix.Application):  # type: ignore[name-defined,misc]
        onCreate = onLogout = toAdmin = toApp = fromAdmin = lambda *_: None

        def onLogon(self, session: object) -> None:
            logged_on.set()

        def fromApp(self, message: object, session: object) -> None:
            take(message)

    config = Path(folder, "raw.cfg")
    config.write_text(
        f"[DEFAULT]\nSocketNodelay=Y\n[SESSION]\nConnectionType=initiator\nBeginString={work.begin_string}\n"
        f"SenderCompID=DESK\nTargetCompID={work.target}\n"
        f"SocketConnectHost=127.0.0.1\nSocketConnectPort={port}\nHeartBtInt=30\n"
        f"NonStopSession=Y\nDefaultApplVerID=9\nTimestampPrecision={9 if work == LME else 3}\n"
        f"FileStorePath={folder}\n{dictionaries}"
    )
    desk, settings = Desk(), fix.SessionSettings(str(config))
    initiator = fix.SocketInitiator(desk, fix.FileStoreFactory(settings), settings)
    initiator.start()
    logged_on.wait()
    yield initiator.getSession(fix.SessionID(work.begin_string, "DESK", work.target)).send
    initiator.stop()
    # `start` leaves a thread that cannot be joined, and that must not outlive the engine.
    time.sleep(1.1)
    initiator.thisown = False
    initiator.__swig_destroy__(initiator)


def one_session(work: Workload, contender: Contender) -> dict[str, Any]:
    count, last, all_read = 0, None, threading.Event()

    def read(fields: tuple[Any, ...]) -> None:
        nonlocal count, last
        count, last = count + 1, fields
        if count == BURST:
            all_read.set()

    paced, burst = tickets(PACED), tickets(BURST, PACED)
    gc.collect()
    with (
        tempfile.TemporaryDirectory() as folder,
        gateway(work) as (port, far_end),
        contender(work, port, folder, read) as send,
    ):
        far_end.send(("time", PACED, 0))
        starts = []
        for ticket in paced:
            time.sleep(0.0005)
            starts.append(time.perf_counter())
            send(ticket)
        delays = [(end - start) * 1e6 for start, end in zip(starts, far_end.recv(), strict=True)]

        far_end.send(("time", BURST, 0))
        start = time.perf_counter()
        for ticket in burst:
            send(ticket)
        out = (far_end.recv()[-1] - start) / BURST * 1e6

        far_end.send(("fill", BURST, PACED))
        start = far_end.recv()
        all_read.wait()
        into = (time.perf_counter() - start) / BURST * 1e6
        far_end.send(None)
    latency = {"first": delays[0], "p50": percentile(delays, 0.5), "p99": percentile(delays, 0.99)}
    return {"in": into, "out": out, **latency, "last": comparable(last)}


def run(work: Workload) -> None:
    results: dict[Contender, list[dict[str, Any]]] = {ours: [], raw_quickfix: []}
    for number in range(ROUNDS):
        for contender in list(results)[:: -1 if number % 2 else 1]:
            # In a process of its own, so that the first order is really the first.
            with ProcessPoolExecutor(1, get_context("spawn")) as process:
                results[contender].append(process.submit(one_session, work, contender).result())
    agree("the last fill", *(session["last"] for sessions in results.values() for session in sessions))
    for key, what, target in (
        ("out", "an order built and sent, in a burst", 1.75 if work == LME else 1.3),
        ("in", "a fill from the socket to `on_message`, in a burst", 1.75 if work == LME else 1),
        ("p50", "building an order to its arrival, p50", 1.5 if work == LME else None),
        ("p99", "building an order to its arrival, p99", 1.5 if work == LME else None),
        ("first", "the first order after logon", 1 if work == LME else None),
    ):
        our, their = ([session[key] for session in sessions] for sessions in results.values())
        compare(f"{work.name}: {what}", our, "QuickFIX", their, "us", target)
