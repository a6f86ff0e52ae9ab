"""Orders and cancels to stock QuickFIX through a connection that keeps being cut, checked against the venue's books."""

import logging
import multiprocessing
import random
import socket
import tempfile
import threading
import time
from collections import Counter, deque
from contextlib import suppress
from decimal import Decimal
from pathlib import Path

from fixsdk import (
    Application,
    Client,
    NotConnected,
    NotResent,
    Order,
    OrderStatus,
    Settings,
    Throttled,
    ValidationError,
    read_state,
)
from fixsdk.orders import EventKind, OrderEvent
from fixsdk.testing import Simulator
from fixsdk.venues import ltse
from fixsdk.wire.message import MakesOrder

from .soak_proxy import CuttingProxy
from .soak_venue import Books, serve

IN_FLIGHT, BYTES_FOR_EACH_ORDER, PATIENCE = 10, 250, 30


class Trader(Application):
    """Trades from the main thread, and from `on_logon`, where the venue has yet to ask for what it missed."""

    def __init__(self, count: int, seed: int) -> None:
        self.count, self._chance, self._samples = count, random.Random(seed), Simulator(ltse.Venue())
        self.orders: list[Order] = []
        self.cancels: set[str] = set()
        self.reported: set[str] = set()
        """The ids of requests that were said not to have been sent."""
        self.called_not_sent: set[str] = set()
        """Orders that had that status at any time, since a program would have sent them again."""
        self.fills = Counter[tuple[str, str, int]]()
        self.errors = Counter[str]()
        self.news = threading.Event()
        self._to_cancel, self._lock = deque[Order](), threading.Lock()

    def next_order(self, qty: int) -> MakesOrder:
        return self._samples.sample_order(f"O{len(self.orders)}", qty, Decimal(10))

    def trade(self, client: Client) -> None:
        with self._lock, suppress(NotConnected, Throttled):
            # Some cancels follow their order at once, and some wait for a later connection.
            while self._to_cancel and self._chance.random() < 0.4:
                self._cancel(client, self._to_cancel[0])
                self._to_cancel.popleft()
            if len(self.orders) < self.count:
                qty = self._chance.randint(1, 4)
                self.orders.append(client.send(self.next_order(qty)))
                if qty % 2 == 0:
                    self._to_cancel.append(self.orders[-1])

    def _cancel(self, client: Client, order: Order) -> None:
        id = f"C{order.first_id}"
        try:
            client.cancel(order, cl_ord_id=id)
        except ValidationError:
            if not order.is_done:
                raise
        else:
            self.cancels.add(id)

    def on_logon(self, client: Client) -> None:
        for _ in range(3):
            self.trade(client)
        self.news.set()

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        if event.kind is EventKind.FILL:
            self.fills[order.first_id, event.exec_id or "", int(event.last_qty or 0)] += 1
        elif event.kind is EventKind.NOT_SENT:
            self.reported.add(event.id or "")
        if order.status is OrderStatus.NOT_SENT:
            self.called_not_sent.add(order.first_id)
        self.news.set()

    def on_error(self, client: Client, error: BaseException) -> None:
        if isinstance(error, NotResent):
            self.reported.add(getattr(error.message, "cl_ord_id", ""))
        elif not isinstance(error, ConnectionError):
            self.errors[f"{type(error).__name__}: {error}"] += 1


def _run(client: Client, trader: Trader, proxy: CuttingProxy, deadline: float) -> None:
    while len(trader.orders) < trader.count:
        if time.monotonic() > deadline or client.status.has_given_up:
            raise SystemExit(f"stuck after {len(trader.orders):,} orders: {client.status} {dict(trader.errors)}")
        trader.news.clear()
        if client.is_logged_on and sum(o.status is OrderStatus.PENDING_NEW for o in trader.orders[-50:]) < IN_FLIGHT:
            trader.trade(client)
        else:
            trader.news.wait(0.1)
    proxy.stop_cutting()
    # The venue answers in order, so once it has answered a last order it has answered all before it.
    while time.monotonic() < deadline:
        with suppress(NotConnected, TimeoutError):
            client.wait_until_caught_up(PATIENCE)
            trader.orders.append(last := client.send(trader.next_order(1)))
            if client.wait(last, "done", 2).status is OrderStatus.FILLED:
                return
    raise SystemExit(f"the client did not catch up after the last cut: {client.status}")


def _faults(trader: Trader, books: Books, folder: Path) -> dict[str, int]:
    truth = Counter(books.fills)
    stored = Counter((fill.order, fill.exec_id or "", int(fill.qty)) for fill in read_state(folder, ltse.Venue()).fills)
    live = Counter(
        (order.first_id, fill.exec_id or "", int(fill.qty)) for order in trader.orders for fill in order.fills
    )
    views = trader.fills, stored, live
    known = [order for order in trader.orders if order.status is not OrderStatus.UNKNOWN]
    unknown = {order.first_id for order in trader.orders if order.status is OrderStatus.UNKNOWN}
    return {
        "fills lost": max((truth - view).total() for view in views),
        "fills doubled": max((view - truth).total() for view in views),
        "NOT_SENT but received": len(trader.called_not_sent & books.open_qty.keys()),
        "cancels lost in silence": len(trader.cancels - books.cancels - trader.reported),
        "requests received twice": books.repeats,
        "wrong open quantities": sum(order.open_qty != books.open_qty.get(order.first_id, 0) for order in known),
        "UNKNOWN though answered": len(unknown & books.open_qty.keys()),
        "other errors": trader.errors.total(),
    }


def soak(count: int, cuts: int, resend_max_age: float, seed: int, seconds: float) -> int:
    """Returns the number of faults. An order that the venue never had may rightly stay UNKNOWN."""
    logging.disable(logging.ERROR)
    context, trader, began = multiprocessing.get_context("spawn"), Trader(count, seed), time.monotonic()
    with socket.create_server(("127.0.0.1", 0)) as spare:
        port = spare.getsockname()[1]

    def reach() -> int:
        return max(2 * BYTES_FOR_EACH_ORDER * (count - len(trader.orders)) // max(cuts - proxy.cuts, 1), 1500)

    with tempfile.TemporaryDirectory() as folder:
        pipe, far_end = context.Pipe()
        venue = context.Process(target=serve, args=(port, folder, far_end), daemon=True)
        venue.start()
        far_end.close()
        try:
            if not (pipe.poll(PATIENCE) and pipe.recv()):
                raise SystemExit("QuickFIX did not start")
            with CuttingProxy(port, cuts, reach, seed) as proxy:
                settings = Settings(
                    port=proxy.port,
                    sender_comp_id="SOAK",
                    state_dir=(state := Path(folder, "state")),
                    day_starts_at=None,
                    reconnect_interval=0.01,
                    resend_max_age=resend_max_age,
                )
                client = Client(ltse.Venue(), trader, settings)
                client.start(wait=False)
                with client:
                    _run(client, trader, proxy, began + seconds)
            pipe.send("books")
            if not pipe.poll(PATIENCE):
                raise SystemExit("QuickFIX did not stop")
            books: Books = pipe.recv()
        finally:
            venue.kill()
            venue.join()
        faults = _faults(trader, books, state)
    statuses = Counter(order.status for order in trader.orders)
    print(
        f"quickfix, resend_max_age={resend_max_age:g}: {len(trader.orders):,} orders, {len(trader.cancels):,} cancels, "
        f"{len(books.fills):,} fills, {proxy.cuts} cuts, {time.monotonic() - began:.0f} s; "
        f"{statuses[OrderStatus.NOT_SENT]} left NOT_SENT, {statuses[OrderStatus.UNKNOWN]} left UNKNOWN"
    )
    print("  " + ", ".join(f"{number} {name}" for name, number in faults.items()), flush=True)
    for text, number in trader.errors.most_common(5):
        print(f"  {number} x {text}")
    return sum(faults.values())
