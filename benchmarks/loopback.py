"""Whole applications over loopback: ours with orders and journal on, and raw QuickFIX with its file store."""

import gc
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path
from typing import Any

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from fixsdk import Application, Client, Message, Settings
from fixsdk.venues import lme

from . import peers
from .gateway import gateway
from .measure import agree, collection_pauses, compare, percentile, state
from .peers import fix
from .workload import BEGIN_STRING, Ticket, our_fields, our_order, plain, tickets

BURST, PACED, ROUNDS = 20_000, 2000, 7
Send = Callable[[Ticket], object]
Reader = Callable[[tuple[Any, ...]], None]
Contender = Callable[[int, str, Reader], AbstractContextManager[Send]]


def public_key() -> bytes:
    key = rsa.generate_private_key(65537, 2048).public_key()
    return key.public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)


@contextmanager
def ours(port: int, folder: str, read: Reader) -> Iterator[Send]:
    class Desk(Application):
        def on_message(self, client: Client, message: Message) -> None:
            read(our_fields(message))

    settings = Settings(port=port, sender_comp_id="DESK", password="benchmark", state_dir=folder)
    with Client(lme.Venue(public_key()), Desk(), settings) as client:
        yield lambda ticket: client.send(our_order(ticket))


@contextmanager
def raw_quickfix(port: int, folder: str, read: Reader) -> Iterator[Send]:
    logged_on = threading.Event()

    class Desk(fix.Application):  # type: ignore[name-defined,misc]
        onCreate = onLogout = toAdmin = toApp = fromAdmin = lambda *_: None

        def onLogon(self, session: object) -> None:
            logged_on.set()

        def fromApp(self, message: object, session: object) -> None:
            read(peers.quickfix_fields(message))

    config = Path(folder, "raw.cfg")
    config.write_text(
        f"[DEFAULT]\nSocketNodelay=Y\n[SESSION]\nConnectionType=initiator\nBeginString={BEGIN_STRING}\n"
        f"SenderCompID=DESK\nTargetCompID=LME\nSocketConnectHost=127.0.0.1\nSocketConnectPort={port}\nHeartBtInt=30\n"
        f"NonStopSession=Y\nDefaultApplVerID=9\nTimestampPrecision=9\nFileStorePath={folder}\n"
        f"TransportDataDictionary={peers.TRANSPORT_XML}\nAppDataDictionary={peers.APPLICATION_XML}\n"
    )
    desk, settings = Desk(), fix.SessionSettings(str(config))
    initiator = fix.SocketInitiator(desk, fix.FileStoreFactory(settings), settings)
    initiator.start()
    logged_on.wait()
    send = initiator.getSession(fix.SessionID(BEGIN_STRING, "DESK", "LME")).send
    yield lambda ticket: send(peers.quickfix_order(ticket))
    initiator.stop()
    # `start` leaves a thread that cannot be joined, and that must not outlive the engine.
    time.sleep(1.1)
    initiator.thisown = False
    initiator.__swig_destroy__(initiator)


def one_session(contender: Contender) -> dict[str, Any]:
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
        gateway() as (port, far_end),
        contender(port, folder, read) as send,
        collection_pauses() as pauses,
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
    return {"in": into, "out": out, **latency, "pauses": pauses, "last": plain(last)}


def run() -> None:
    results: dict[Contender, list[dict[str, Any]]] = {ours: [], raw_quickfix: []}
    for number in range(ROUNDS):
        for contender in list(results)[:: -1 if number % 2 else 1]:
            results[contender].append(one_session(contender))
    agree("the last fill", *(session["last"] for sessions in results.values() for session in sessions))
    for key, work, target in (
        ("in", "a fill from the socket to `on_message`, in a burst", 1),
        ("out", "an order built and sent, in a burst", 1),
        ("p50", "building an order to its arrival, p50", 1),
        ("p99", "building an order to its arrival, p99", 1),
        ("first", "the first order after logon", None),
    ):
        our, their = ([session[key] for session in sessions] for sessions in results.values())
        compare(work, our, "QuickFIX", their, "us", target)
    pauses = [pause for session in results[ours] for pause in session["pauses"]]
    figure = (
        f"p50 {percentile(pauses, 0.5):.2f} ms, p99 {percentile(pauses, 0.99):.1f} ms, longest {max(pauses):.0f} ms"
    )
    state(f"garbage collection pauses with {BURST + PACED:,} orders", figure)
