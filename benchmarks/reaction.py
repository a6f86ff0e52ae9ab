"""A message arrives on a quiet line, and a callback answers it. The far end times that at its socket."""

import asyncio
import gc
import tempfile
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, contextmanager
from decimal import Decimal
from functools import partial
from multiprocessing import get_context
from typing import Any

from fixsdk import Application, AsyncApplication, AsyncClient, Client, Message, OrderBook, Settings
from fixsdk.adapter import Venue
from fixsdk.venues import binance, ltse

from . import peers
from .gateway import gateway
from .loopback import quickfix_session
from .measure import compare, cores_awake, percentile
from .workload import PLAIN, QUOTING, Workload, tickets

COUNT, ROUNDS = 2000, 5
Contender = Callable[[Workload, int, str], AbstractContextManager[None]]
"""It places what the far end will answer, and then reacts until it is left."""


def _arguments(work: Workload, port: int, folder: str) -> tuple[Venue, Settings]:
    more: dict[str, Any] = {"username": "key", "sign_logon": lambda _: {96: "signed"}} if work == QUOTING else {}
    venue = binance.Venue() if work == QUOTING else ltse.Venue()
    return venue, Settings(port=port, sender_comp_id="DESK", state_dir=folder, **more)


def _begin(work: Workload, client: Client) -> None:
    for ticket in tickets(1 if work == QUOTING else COUNT):
        client.send(work.order(ticket))
    if work == QUOTING:
        client.subscribe("BTCUSDT", depth=1)


@contextmanager
def blocking(work: Workload, port: int, folder: str) -> Iterator[None]:
    answers = iter(tickets(COUNT, COUNT))

    class Hedger(Application):
        def on_message(self, client: Client, message: Message) -> None:
            work.fields(message)
            client.send(work.order(next(answers)))

    class Quoter(Application):
        def on_book(self, client: Client, book: OrderBook) -> None:
            if book.best_bid:
                client.replace(client.orders.live()[0], price=book.best_bid.price)

    venue, settings = _arguments(work, port, folder)
    with Client(venue, Quoter() if work == QUOTING else Hedger(), settings) as client:
        _begin(work, client)
        yield


@contextmanager
def awaiting(work: Workload, port: int, folder: str) -> Iterator[None]:
    answers = iter(tickets(COUNT, COUNT))

    class Hedger(AsyncApplication):
        async def on_message(self, client: AsyncClient, message: Message) -> None:
            work.fields(message)
            await client.send(work.order(next(answers)))

    class Quoter(AsyncApplication):
        async def on_book(self, client: AsyncClient, book: OrderBook) -> None:
            if book.best_bid:
                await client.replace(client.orders.live()[0], price=book.best_bid.price)

    client = AsyncClient(*_arguments(work, port, folder), Quoter() if work == QUOTING else Hedger())
    threading.Thread(target=(loop := asyncio.new_event_loop()).run_forever, daemon=True).start()
    asyncio.run_coroutine_threadsafe(client.start(), loop).result()
    _begin(work, client.client)
    yield
    asyncio.run_coroutine_threadsafe(client.stop(), loop).result()


@contextmanager
def raw_quickfix(work: Workload, port: int, folder: str) -> Iterator[None]:
    answers = iter(tickets(COUNT, COUNT))

    def hedge(message: Any) -> None:
        peers.quickfix_plain_fields(message)
        send(peers.quickfix_plain_order(next(answers)))

    def quote(message: Any) -> None:
        if message.getHeader().getField(35) == "X":
            send(peers.quickfix_cancel_and_new(next(answers).id, Decimal(message.getField(270))))

    with quickfix_session(work, port, folder, quote if work == QUOTING else hedge) as send:
        for ticket in () if work == QUOTING else tickets(COUNT):
            send(peers.quickfix_plain_order(ticket))
        for message in peers.quickfix_quote_and_subscription() if work == QUOTING else ():
            send(message)
        yield


def one_session(work: Workload, contender: Contender) -> dict[str, float]:
    gc.collect()
    with tempfile.TemporaryDirectory() as folder, gateway(work) as (port, far_end), contender(work, port, folder):
        far_end.send(("move" if work == QUOTING else "react", COUNT, 0))
        delays = far_end.recv()
        far_end.send(None)
    return {"median": percentile(delays, 0.5), "99th percentile": percentile(delays, 0.99)}


_TARGETS = {("Client", "median"): 0.85, ("Client", "99th percentile"): 0.7, ("AsyncClient", "median"): 0.55}


def _run(work: Workload, what: str) -> None:
    contenders: dict[str, Contender] = {"Client": blocking, "AsyncClient": awaiting, "QuickFIX": raw_quickfix}
    results: dict[str, list[dict[str, float]]] = {name: [] for name in contenders}
    for number in range(ROUNDS):
        for name in list(contenders)[:: -1 if number % 2 else 1]:
            with cores_awake(), ProcessPoolExecutor(1, get_context("spawn")) as process:
                results[name].append(process.submit(one_session, work, contenders[name]).result())
    for name in ("Client", "AsyncClient"):
        for key in results[name][0]:
            ours, theirs = ([each[key] for each in results[who]] for who in (name, "QuickFIX"))
            compare(
                f"{what}, {name}, {key}",
                ours,
                "QuickFIX",
                theirs,
                "us",
                _TARGETS.get((name, key)) if work == PLAIN else None,
            )


fill_to_order = partial(_run, PLAIN, "a fill to an order")
book_to_replace = partial(_run, QUOTING, "a book update to a replace")
