"""One client of a simulated venue, and its orders. Each refers to the other."""

from collections.abc import Callable, Hashable
from datetime import UTC, date, datetime
from decimal import Decimal
from typing import Any, Protocol

from attrs import Factory, define, frozen

from ..orders.events import Quantity
from ..settings.schedule import Schedule
from ..wire.frame import frame
from ..wire.scalars import write_timestamp


@frozen(kw_only=True)
class Terms:
    """How an order behaves, as its venue's dialect reads it."""

    immediate: bool = False
    """What does not trade at once is cancelled."""
    min_qty: Quantity = 0
    """The least that may trade at once."""
    post_only: bool = False
    """It is rejected if it would trade on arrival."""
    stop: Decimal | None = None
    """The price that triggers it."""
    stop_on_rise: bool = False
    """Whether that is reached from below."""
    expires_at: datetime | None = None
    """When it ends by itself."""
    cancel_on_disconnect: bool = False
    """Whether it ends with its connection."""
    unmodelled: str | None = None
    """What the order needs that the simulator lacks."""


@define
class Execution:
    """One side of a simulated trade."""

    id: int
    """Counts the simulator's trades."""
    qty: Quantity
    """What traded."""
    price: Decimal
    """At what price."""
    aggressor: bool
    """Whether this side took liquidity."""


@define(eq=False)
class BookOrder:
    """An order as the simulated venue holds it."""

    number: int
    """The venue's own id."""
    instrument: Hashable
    """Its key in the book."""
    buys: bool
    """True for a purchase."""
    qty: Quantity
    """The total."""
    price: Decimal | None
    """The limit; None at market."""
    open_qty: Quantity
    """What can still trade."""
    owner: "Participant | None" = None
    """None for liquidity that a test added."""
    id: str = ""
    """Its present ClOrdID or token."""
    message: Any = None
    """The message that entered it, or its latest replace."""
    latest: Any = None
    """The latest accepted replace, or else `message`."""
    terms: Terms = Terms()
    """How it may trade."""
    executions: list[Execution] = Factory(list)
    """Its fills."""
    triggered: bool = False
    """Whether its stop has been reached."""

    @property
    def filled_qty(self) -> Quantity:
        """What has traded."""
        return sum(execution.qty for execution in self.executions)

    @property
    def avg_price(self) -> Decimal:
        """The average price of that."""
        notional = sum((execution.price * execution.qty for execution in self.executions), Decimal(0))
        return round(notional / (self.filled_qty or 1), 6)


class Connection(Protocol):
    def deliver(self, seq: int) -> None:
        """Pass on the participant's message of that number."""

    def cut(self) -> None: ...

    def log_out(self, text: str) -> None:
        """End the session in good order, saying why where the protocol can."""


@define(eq=False)
class Participant:
    """One session of a simulated venue, across its connections."""

    name: str
    """Its CompID or username."""
    day: date
    """The trading day that it was last seen on."""
    drop_copy: bool = False
    """Whether it only gets copies of reports."""
    connection: Connection | None = None
    """Its present one, if it is connected."""
    greeted: bool = False
    """Whether it has had the messages that open the day."""
    schedule: Schedule | None = None
    """Its client's, which says when the numbers start again."""
    period: float | None = None
    """The period of its schedule that its numbers belong to."""
    next_in: int = 1
    """The next sequence number that the venue expects of it."""
    next_out: int = 1
    """The next that the venue sends it."""
    outbox: dict[int, tuple[bytes, datetime]] = Factory(dict)
    """Application messages by sequence number, with when they were made."""
    next_unseen: int = 1
    """The first message that no connection has carried."""
    orders: dict[str, BookOrder] = Factory(dict)
    """By every id that each has had."""
    used_ids: set[str] = Factory(set)
    """The ids that it may not use again."""

    def post(self, payload: bytes) -> None:
        """Number a message, and deliver it if the session is connected."""
        seq = self.take_number()
        self.outbox[seq] = payload, datetime.now(UTC)
        if self.connection:
            self.connection.deliver(seq)

    def take_number(self) -> int:
        """Use up the next sequence number."""
        self.next_out += 1
        return self.next_out - 1

    def restart(self) -> None:
        """Start both sequence numbers again."""
        self.next_in = self.next_out = self.next_unseen = 1
        self.outbox.clear()

    def begin_period(self, period: float) -> None:
        """From now on the numbers follow the client's schedule. What it has not had is numbered anew."""
        if self.period not in (None, period):
            unseen = [entry for seq, entry in self.outbox.items() if seq >= self.next_unseen]
            self.restart()
            self.outbox.update((self.take_number(), entry) for entry in unseen)
        self.period = period

    def live_orders(self, wanted: Callable[[BookOrder], bool] = bool) -> list[BookOrder]:
        """Its open orders that pass the test."""
        return [order for order in dict.fromkeys(self.orders.values()) if order.open_qty and wanted(order)]


def framed(
    ids: tuple[str, str, str], seq: int, body: bytes, precision: int, first_sent: datetime | None = None
) -> bytes:
    """A whole FIX frame around a body; with `first_sent`, marked as a possible duplicate."""

    def stamp(time: datetime) -> str:
        return write_timestamp(time.replace(microsecond=time.microsecond // 1000 * 1000), precision)

    begin_string, sender, target = ids
    first, _, rest = body.partition(b"\x01")
    header = f"\x0149={sender}\x0156={target}\x0134={seq}\x0152={stamp(datetime.now(UTC))}\x01"
    if first_sent:
        header += f"43=Y\x01122={stamp(first_sent)}\x01"
    return frame(begin_string, first + header.encode() + rest)
