"""A simulated venue as a test sees it."""

import math
import tempfile
import threading
from collections.abc import Callable, Hashable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from functools import partial
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, Protocol, Self, Unpack, cast

from attrs import evolve

from ..adapter.fix_venue import FixVenue
from ..adapter.venue import Venue
from ..errors import SettingsError
from ..journal.reader import JournalReader, journals_in
from ..orders import EventKind, Order
from ..orders.events import Quantity
from ..runtime.outside import Outside
from ..session.client import Application, Client
from ..settings.settings import FilePath, Settings
from ..wire.message import MakesOrder, Message
from ..wire.scalars import exact_decimal
from .book import BookOrder
from .exchange import Exchange
from .keywords import SettingsKeywords, SimulatorKeywords
from .memory import MemoryLink
from .outside import SimulatorsClock, SimulatorsDate, Surroundings
from .participant import Connection, Participant

if TYPE_CHECKING:
    from ..session.aio import AsyncApplication, AsyncClient
    from .server import Server


class Simulator:
    """In memory, each method returns once its answers have reached the application. Over TCP, wait for them."""

    def __init__(
        self,
        venue: Venue,
        *,
        at: datetime | None = None,
        tcp: bool = False,
        host: str = "127.0.0.1",
        port: int = 0,
        password: str | None = None,
        tls: bool | None = None,
    ) -> None:
        """`at` stops the clock at that time; `password` is what a logon over TCP must give.

        `tls` is on by default where the venue demands it, and `server.certificate` is then the file to trust.
        """
        if at is not None and at.utcoffset() is None:
            raise ValueError("`at` has no time zone; pass tzinfo")
        self.venue, self.comp_id = venue, venue.target_comp_id or "VENUE"
        self.lock = threading.Condition()
        self.failures: list[BaseException] = []
        """Exceptions from callbacks, which the next call or `close` raises."""
        self._stopped_at, self._ahead = at, timedelta()
        self.exchange = Exchange(venue, lambda: self.now)
        self.exchange.dialect.password = password
        self._surroundings = Surroundings(
            SimulatorsClock(lambda: self.now, self.advance), self.failures, self.exchange.dialect.look_up
        )
        self._links: list[MemoryLink] = []
        self._clients = 0
        self._names: dict[Path, str] = {}
        self._resources = ExitStack()
        self.server: Server | None = None
        self.rest_url: str | None = None
        """Over TCP, where it serves the REST API of a venue that has one."""
        if tcp:
            from . import server

            certificate = None
            if self.exchange.dialect.SERVES_TLS if tls is None else tls:
                certificate = Path(self._resources.enter_context(tempfile.TemporaryDirectory()), "simulator.pem")
            self.server = server.Server(self, host, port, certificate)
            self._resources.callback(self.server.close)
            self.rest_url = self._resources.enter_context(self.exchange.dialect.serve_rest(self.server.host, self.lock))

    @property
    def port(self) -> int:
        """The port on which it listens. Raises SettingsError for a simulator in memory."""
        if self.server is None:
            raise SettingsError("this simulator is in memory, and has no port; pass tcp=True")
        return self.server.port

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop every client that `connect` made, and raise what a callback raised unseen."""
        self._resources.close()
        self.settle()

    # Connecting.

    def connect(self, application: Application | None = None, **settings: Unpack[SettingsKeywords]) -> Client:
        """A logged-on Client. The keywords are those of Settings, and none is needed."""
        venue, chosen, keywords = self._arguments(settings)
        client = Client(venue, application or Application(), chosen, **keywords)
        self._resources.callback(client.stop)
        client.start()
        return client

    def async_client(
        self, application: "Application | AsyncApplication | None" = None, **settings: Unpack[SettingsKeywords]
    ) -> "AsyncClient":
        """An AsyncClient to enter with `async with`."""
        from ..session.aio import AsyncClient

        venue, chosen, keywords = self._arguments(settings)
        return AsyncClient(venue, chosen, application, **keywords)

    def _arguments(self, given: Mapping[str, Any]) -> tuple[Venue, Settings, dict[str, Any]]:
        name = given.get("sender_comp_id") or given.get("username") or self._name_for(given.get("state_dir"))
        settings = Settings(**{"sender_comp_id": name, "target_comp_id": self.comp_id, **given})
        if self.server is None:
            link = partial(MemoryLink, self, self._surroundings.when_idle.append)
            return self.venue, settings, {"link": link, "outside": self._surroundings}
        self.mark_drop_copy(name, settings.drop_copy)

        def has(*tags: int) -> bool:
            return not isinstance(self.venue, FixVenue) or not self.venue.logon_tags().isdisjoint(tags)

        settings = evolve(
            settings,
            host=self.server.host,
            port=self.server.port,
            state_dir=settings.state_dir or self._resources.enter_context(tempfile.TemporaryDirectory()),
            username=settings.username or (name if has(553) else None),
            password=settings.password or self.exchange.dialect.password or ("simulated" if has(554, 1402) else None),
            reconnect_interval=given.get("reconnect_interval", 0.05),
        )
        if self.server.certificate:
            settings = evolve(settings, tls=True, tls_ca_file=self.server.certificate)
        venue = self.exchange.dialect.venue_for_tcp()
        if settings.schedule is None:
            return venue, settings, {}
        with self.lock:
            self.exchange.participant(name).schedule = settings.schedule
        return venue, settings, {"outside": Outside(SimulatorsDate(lambda: self.now))}

    def _name_for(self, state_dir: FilePath | None) -> str:
        """A state folder that has been used is a restart of its session."""
        self._clients += 1
        taken = {*self._names.values(), *self.exchange.participants}
        name = next(name for number in count(self._clients) if (name := f"DESK{number}") not in taken)
        if state_dir is None:
            return name
        if journals := journals_in(folder := Path(state_dir).resolve()):
            session = JournalReader(journals[-1][1], checked=None).head["session"]
            name = session.partition(":")[2].partition("->")[0] or name
            return name if "->" in session else self._names.setdefault(folder, name)
        return self._names.setdefault(folder, name)

    def trust(self, public_key: bytes, api_key: str | None = None) -> None:
        """Where logons are signed, accept this PEM key too. An `api_key` then takes no key that is not its own."""
        with self.lock:
            self.exchange.dialect.trust(public_key, api_key)

    def mark_drop_copy(self, name: str, drop_copy: bool = True) -> None:
        """Make the session of this CompID or username get a copy of every report."""
        with self.lock:
            self.exchange.participant(name).drop_copy = drop_copy

    def attach(self, name: str, connection: Connection, drop_copy: bool | None = None) -> Participant:
        """Join a connection to the session of this name. The transports call it."""
        who = self.exchange.participant(name)
        if who.connection:
            raise SettingsError(f"the session {name} is already logged on to this simulator")
        who.connection, who.drop_copy = connection, who.drop_copy if drop_copy is None else drop_copy
        return who

    def follow(self, link: MemoryLink) -> None:
        """Have the clock and `settle` reach a client in memory. The transport calls it."""
        if link not in self._links:
            self._links.append(link)

    def settle(self) -> None:
        """Deliver what waits for clients in memory, and raise what a callback raised."""
        if self.server:
            self.server.wake()
        self._surroundings.settle()

    # Looking.

    @property
    def received(self) -> list[Message]:
        """Every application message that clients have sent, oldest first."""
        return self.exchange.received[:]

    @property
    def sent(self) -> list[Message]:
        """Every typed message that the simulator has made, held ones included."""
        return self.exchange.sent[:]

    def wait_until(self, condition: Callable[[], object], timeout: float = 10) -> None:
        """Over TCP, wait for something about the simulator, such as `lambda: sim.received`."""
        with self.lock:
            if not self.lock.wait_for(condition, timeout if self.server else 0):
                raise TimeoutError("the simulator did not reach the condition")

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> MakesOrder:
        """A valid day order for this venue in a made-up instrument; at market without a price."""
        return cast(MakesOrder, self.exchange.dialect.sample_order(id, qty, price, buys))

    # Driving the market.

    def add_liquidity(
        self, instrument: Hashable | Message | Order, side: Literal["buy", "sell"], qty: Quantity, price: Decimal
    ) -> None:
        """Somebody else's limit order. `instrument` may be one of our orders, sent or not, in that instrument."""
        if side not in ("buy", "sell") or qty <= 0:
            raise ValueError(f"liquidity needs a side of 'buy' or 'sell' and a quantity above 0, not {side!r}, {qty}")
        with self._acting():
            self._add_liquidity(self._key_of(instrument), side == "buy", qty, exact_decimal(price))

    def quote(
        self, instrument: Hashable | Message | Order, bid: Decimal | None, offer: Decimal | None, size: Quantity = 100
    ) -> None:
        """Move the market: this bid and offer take the place of all the liquidity that a test has added.

        They trade with the orders that they cross. None leaves that side to the clients.
        """
        prices = {buys: exact_decimal(price) for buys, price in ((True, bid), (False, offer)) if price is not None}
        if size <= 0 or (len(prices) == 2 and prices[True] >= prices[False]):
            raise ValueError(f"a quote needs a size above 0 and a bid below its offer, not {size} at {bid} and {offer}")
        with self._acting():
            self.exchange.book.remove_unowned(key := self._key_of(instrument))
            for buys, price in prices.items():
                self._add_liquidity(key, buys, size, price)

    def _key_of(self, instrument: Hashable | Message | Order) -> Hashable:
        instrument = instrument.request if isinstance(instrument, Order) else instrument
        return self.venue.dialect.requests(instrument)[0].instrument if isinstance(instrument, Message) else instrument

    def _add_liquidity(self, key: Hashable, buys: bool, qty: Quantity, price: Decimal) -> None:
        self.exchange.add_liquidity(BookOrder(0, key, buys, qty, price, qty))

    def fill(self, order: Order | str, qty: Quantity | None = None, price: Decimal | None = None) -> None:
        """Fill what is open, or `qty` of it, at the order's own limit or `price`."""
        with self._acting():
            found = self._live(order)
            qty, price = found.open_qty if qty is None else qty, found.price if price is None else price
            if not 0 < qty <= found.open_qty or price is None:
                raise ValueError(f"{found.id} has {found.open_qty} open at {found.price}; cannot fill {qty} at {price}")
            self.exchange.fill(found, qty, exact_decimal(price), aggressor=False)
            self.exchange.trigger_stops()

    def bust(self, order: Order | str, fill: int = -1) -> None:
        """Undo one of the order's fills, the latest by default. The quantity is not reopened."""
        with self._acting():
            found = self._find(order)
            if not found.executions:
                raise ValueError(f"{found.id} has no fill to bust")
            self.exchange.bust(found, found.executions[fill])

    def expire(self, order: Order | str) -> None:
        """End an order as if its time had run out."""
        with self._acting():
            self.exchange.end(self._live(order), EventKind.EXPIRED)

    def cancel(self, order: Order | str, reason: str = "cancelled by the venue") -> None:
        """Cancel an order unasked."""
        with self._acting():
            self.exchange.end(self._live(order), EventKind.CANCELLED, reason=reason)

    def reject_next(self, reason: str = "rejected by the test") -> None:
        """Reject the next request, whether an order, a cancel, a replace or anything else."""
        with self.lock:
            self.exchange.refusals.append(reason)

    @property
    def now(self) -> datetime:
        """The simulator's clock."""
        return ((self._stopped_at or datetime.now(UTC)) + self._ahead).astimezone(UTC)

    def advance(self, seconds: float | timedelta) -> None:
        """Move the clock on, and expire the orders that were due.

        A client in memory shares the clock, and logs on and out at each time of its schedule that is passed. Over
        TCP, a client with a schedule shares it too, and follows within a tenth of a second.
        """
        end = self.now + (seconds if isinstance(seconds, timedelta) else timedelta(seconds=seconds))
        while (stop := min((link.next_change() for link in self._links), default=math.inf)) < end.timestamp():
            self._move_to(datetime.fromtimestamp(stop, UTC))
        self._move_to(end)

    def _move_to(self, moment: datetime) -> None:
        with self.lock:
            self._ahead += moment - self.now
        for link in self._links:
            link.time_passed()
        with self._acting():
            self.exchange.expire_due()

    # Driving the connection. Each acts on every client's.

    def hold(self) -> None:
        """Go on trading, but keep all answers back until `release`."""
        with self.lock:
            self.exchange.held = self.exchange.held or []

    def release(self) -> None:
        """Send the answers that `hold` kept back."""
        with self._acting():
            held, self.exchange.held = self.exchange.held or [], None
            for who, payload in held:
                who.post(payload)

    def send(self, message: Message | bytes | str) -> None:
        """Send anything, unchecked: a typed message, a FIX body from `35=` on, or a fixed-width payload."""
        if isinstance(message, Message):
            message = self.venue.examine(message)[0].encode("latin-1")
        raw = message.encode() if isinstance(message, str) else message
        if self.venue.catalog.is_fix:
            raw = (raw if b"\x01" in raw else raw.replace(b"|", b"\x01")).removesuffix(b"\x01") + b"\x01"
        with self._acting():
            for who in self.exchange.participants.values():
                self.exchange.send_raw(who, raw)

    def duplicate(self) -> None:
        """Send the last message again under a new number; in FIX, marked PossResend."""
        with self._acting():
            for who in (who for who in self.exchange.participants.values() if who.outbox):
                payload = who.outbox[max(who.outbox)][0]
                if self.venue.catalog.is_fix and b"\x0197=Y\x01" not in payload:
                    payload = payload.replace(b"\x01", b"\x0197=Y\x01", 1)
                self.exchange.send_raw(who, payload)

    def skip(self, count: int = 1) -> None:
        """Leave a gap in the sequence numbers. SoupTCP can show one only at a login, so it also reconnects."""
        if not self.venue.catalog.is_fix:
            self.disconnect()
        with self.lock:
            for who in self.exchange.participants.values():
                who.next_out += count
        if not self.venue.catalog.is_fix:
            self.reconnect()

    def disconnect(self) -> None:
        """Drop the connections. Orders that the venue cancels on disconnect are reported at the next logon."""
        for who in list(self.exchange.participants.values()):
            if isinstance(who.connection, MemoryLink):
                who.connection.cut()
        with self._acting():
            for who in self.exchange.participants.values():
                if who.connection:
                    who.connection.cut()

    def announce_maintenance(self, seconds: float = 600) -> None:
        """Send the venue's notice. A session that is still there after `seconds` on the clock is logged out."""
        with self._acting():
            self.exchange.dialect.announce_maintenance(seconds)

    def reconnect(self) -> None:
        """Log clients in memory on again. Over TCP they do that themselves."""
        for link in self._links:
            if not (link.connected or link.stopped):
                link.start()

    @contextmanager
    def _acting(self) -> Iterator[None]:
        with self.lock:
            yield
            self.exchange.dialect.settled()
        self.settle()

    def _find(self, order: Order | str) -> BookOrder:
        # The latest first, since a cancel-and-new makes another order here.
        ids = (order,) if isinstance(order, str) else order.ids[::-1]
        id = ids[0]

        def matches() -> list[BookOrder]:
            each_id = (
                [who.orders[id] for who in self.exchange.participants.values() if id in who.orders] for id in ids
            )
            return next(filter(None, each_id), [])

        if self.server:
            # It may still be on its way.
            self.lock.wait_for(matches, 5)
        found = matches()
        if len(found) > 1 and isinstance(order, Order):
            found = [each for each in found if each.message in (order.request, order.accepted_terms)]
        if len(found) != 1:
            raise KeyError(f"the simulator has {len(found)} orders with the id {id!r}")
        return found[0]

    def _live(self, order: Order | str) -> BookOrder:
        found = self._find(order)
        if not found.open_qty:
            raise ValueError(f"{found.id} has ended")
        return found


class Simulate(Protocol):
    """The type of the fixtures `simulate` and `simulate_tcp`. The keywords are those of Simulator."""

    def __call__(self, venue: Venue, **options: Unpack[SimulatorKeywords]) -> Simulator: ...
