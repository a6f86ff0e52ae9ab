"""`fixsdk demo`: a short session against a simulator on loopback."""

from decimal import Decimal
from threading import Semaphore

import click
from rich.console import Console
from rich.text import Text

from ..errors import FixsdkError, printable
from ..orders import EventKind, Order, OrderEvent
from ..orders.fix.tags import facts, read
from ..rules import ValidationError
from ..session.client import Application, Client
from ..testing import Simulator
from ..transport.errors import EngineMissing, Reason
from ..wire.message import Message
from .choosing import VENUE_HELP, named_venue

_PATIENCE = 5
_ENTRY_TYPES = {"0": "bid", "1": "offer", "2": "trade"}


class _Narrator(Application):
    def __init__(self) -> None:
        self._console = Console(highlight=False, soft_wrap=True)

    def say(self, label: str, text: str, style: str = "cyan") -> None:
        self._console.print(Text.assemble((f"{label:>10}  ", f"bold {style}"), printable(text)))

    def on_logon(self, client: Client) -> None:
        self.say("logon", f"logged on to the {client.venue.name} simulator", "green")

    def on_logout(self, client: Client, reason: Reason) -> None:
        self.say("logout", str(reason), "green")

    def on_order(self, client: Client, order: Order, event: OrderEvent) -> None:
        if event.kind is not EventKind.REDUCED:
            fill = f"{event.last_qty} at {event.last_px}; " if event.kind is EventKind.FILL else ""
            state = f"{order.status.name}, {order.filled_qty} filled, {order.open_qty} open"
            self.say(event.kind, f"{order.ids[0]}: {fill}{state}", "green")


class _Watcher(Application):
    """Narrates a market-data session."""

    def __init__(self, narrator: _Narrator) -> None:
        self._say, self.answers = narrator.say, Semaphore(0)

    def on_message(self, client: Client, message: Message) -> None:
        shown = (facts(entry, 269, 270, 271) for entry in read(message, 268)[0] or ())
        levels = [f"{_ENTRY_TYPES.get(kind, kind)} {size or 'gone'} at {price}" for kind, price, size in shown]
        self._say("data", "; ".join(levels) or "the book is empty", "magenta")
        self.answers.release()


def _watch(simulator: Simulator, narrator: _Narrator) -> None:
    if requests := simulator.exchange.dialect.sample_subscriptions():
        client = simulator.connect(watcher := _Watcher(narrator))
        narrator.say("subscribe", "a second session asks for the book and the trades")
        for request in requests:
            client.send(request)
        simulator.wait_until(lambda: len(simulator.received) == len(requests), _PATIENCE)
        watcher.answers.acquire(timeout=_PATIENCE)


def _trade(simulator: Simulator, narrator: _Narrator) -> None:
    client = simulator.connect(narrator)

    narrator.say("send", "BAD: buy 0 at 10.2500001")
    try:
        client.send(simulator.sample_order("BAD", 0, Decimal("10.2500001")))
    except ValidationError as error:
        for violation in error.violations:
            narrator.say("refused", str(violation), "red")
    narrator.say("", f"nothing was sent: the venue has received {len(simulator.received)} messages")
    _watch(simulator, narrator)

    narrator.say("send", "A1: buy 100 at 10.20")
    order = client.wait(client.send(simulator.sample_order("A1", 100, Decimal("10.20"))), "acknowledged", _PATIENCE)
    narrator.say("market", "somebody offers 150 at 10.25")
    simulator.add_liquidity(order, "sell", 150, Decimal("10.25"))
    narrator.say("replace", "A1: 150 at 10.25")
    client.wait(client.replace(order, qty=150, price=Decimal("10.25")), "done", _PATIENCE)

    narrator.say("send", "A2: buy 200 at 10.10")
    order = client.wait(client.send(simulator.sample_order("A2", 200, Decimal("10.10"))), "acknowledged", _PATIENCE)
    narrator.say("cancel", "A2")
    client.wait(client.cancel(order), "done", _PATIENCE)
    client.stop()
    narrator.say("position", ", ".join(f"{name} {qty:+}" for name, qty in client.positions.items()))


@click.command("demo")
@click.option("--venue", default="ltse", show_default=True, help=VENUE_HELP)
def command(venue: str) -> None:
    """Trade with a local simulator, and narrate it."""
    narrator = _Narrator()
    try:
        try:
            with Simulator(named_venue(venue), tcp=True) as simulator:
                _trade(simulator, narrator)
        except EngineMissing as error:
            narrator.say("note", f"{error}. This run is in memory instead.", "yellow")
            with Simulator(named_venue(venue)) as simulator:
                _trade(simulator, narrator)
    except (FixsdkError, OSError) as error:
        raise click.ClickException(printable(str(error))) from error
