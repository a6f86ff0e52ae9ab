"""A message arrives on a quiet line, and a callback answers it. The far end times that at its socket."""

import asyncio
import gc
import socket
import tempfile
import threading
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext
from decimal import Decimal
from functools import partial
from itertools import islice, product
from multiprocessing import get_context
from multiprocessing.synchronize import Event
from typing import Any

from fixsdk import Application, AsyncApplication, AsyncClient, Client, Message, OrderBook, Settings
from fixsdk.adapter import Venue
from fixsdk.venues import binance, ltse

from . import peers, probes
from .gateway import session
from .loopback import quickfix_session
from .measure import compare, cores_awake, percentile
from .workload import PLAIN, QUOTING, Workload, tickets

COUNT, TURN, ROUNDS = 2000, 50, 5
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


def _react_until(is_over: Event, work: Workload, contender: Contender, port: int) -> None:
    gc.collect()
    with tempfile.TemporaryDirectory() as folder, contender(work, port, folder):
        is_over.wait()


@contextmanager
def _probed(work: Workload, contender: Contender) -> Iterator[Iterator[float]]:
    """The delays of a contender in a fresh process. Each is measured when it is asked for."""
    spawn = get_context("spawn")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        is_over, port = spawn.Event(), listener.getsockname()[1]
        process = spawn.Process(target=_react_until, args=(is_over, work, contender, port), daemon=True)
        process.start()
        with session(listener, work) as (connection, numbers):
            yield (probes.moves if work == QUOTING else probes.fills)(connection, work, numbers, COUNT)
            is_over.set()
        process.join()


_CONTENDERS: dict[str, Contender] = {"Client": blocking, "AsyncClient": awaiting, "QuickFIX": raw_quickfix}
_TARGETS = {("Client", "median"): 0.85, ("Client", "99th percentile"): 0.7, ("AsyncClient", "median"): 0.55}


def one_round(work: Workload, cores: Callable[[], AbstractContextManager[None]]) -> dict[str, list[float]]:
    """All are connected at once and take short turns, since the machine's speed changes from second to second."""
    with ExitStack() as running:
        sources = {name: running.enter_context(_probed(work, each)) for name, each in _CONTENDERS.items()}
        # The first of each waits until its orders have been placed.
        delays = {name: [next(source)] for name, source in sources.items()}
        with cores():
            for _ in range(0, COUNT, TURN):
                for name, source in sources.items():
                    delays[name] += islice(source, TURN)
    return delays


def _run(work: Workload, what: str) -> None:
    for state, cores in (("idle cores", nullcontext), ("cores kept awake", cores_awake)):
        rounds = [one_round(work, cores) for _ in range(ROUNDS)]
        for name, (figure, share) in product(("Client", "AsyncClient"), (("median", 0.5), ("99th percentile", 0.99))):
            ours, theirs = ([percentile(each[who], share) for each in rounds] for who in (name, "QuickFIX"))
            target = _TARGETS.get((name, figure)) if work == PLAIN else None
            compare(f"{what}, {state}, {name}, {figure}", ours, "QuickFIX", theirs, "us", target)


fill_to_order = partial(_run, PLAIN, "a fill to an order")
book_to_replace = partial(_run, QUOTING, "a book update to a replace")
