"""The blocking Client, and the Application that it calls. Each names the other, so they live together."""

import inspect
from collections.abc import Callable, Hashable
from contextlib import AbstractContextManager
from decimal import Decimal
from functools import partial
from typing import Any, Self, overload

from ..adapter.venue import Venue
from ..market.book import OrderBook, Trade
from ..orders import Order, OrderEvent, Quantity
from ..runtime.callbacks.notifier import log_error
from ..runtime.callbacks.unread import Unread
from ..runtime.outside import Outside
from ..runtime.runtime import MakeLink
from ..settings.settings import Settings
from ..transport.errors import Reason
from ..wire.message import MakesNoOrder, MakesOrder, Message
from .arguments import CALLBACKS, HasOrderFields, MayBeAnOrder, Until, check_arguments
from .base import BaseClient
from .core import Core, MustPause
from .reconciling import Difference, reconcile
from .shutdown import run_until_signal
from .waiting import BLOCKING, finish


class Application:
    """Every callback is optional. They are called in order, one at a time, and may call the client."""

    def on_logon(self, client: "Client") -> None:
        """The client can send. Called again after each reconnection."""

    def on_logout(self, client: "Client", reason: Reason) -> None:
        """The session has ended. The client reconnects, unless it was stopped or `reason.final` is set."""

    def on_message(self, client: "Client", message: Message) -> None:
        """An application message or session Reject; `Unparsed` if it could not be typed."""

    def on_order(self, client: "Client", order: Order, event: OrderEvent) -> None:
        """An order changed. Called before `on_message` for the message that changed it."""

    def on_book(self, client: "Client", book: OrderBook) -> None:
        """A book that `subscribe` gave has changed, or is no longer valid. Called before `on_message`."""

    def on_trade(self, client: "Client", trade: Trade) -> None:
        """There has been a trade in an instrument that is subscribed to."""

    def on_error(self, client: "Client", error: BaseException) -> None:
        """A callback raised, or the client has a problem to report. By default it is logged."""
        log_error(error)


_DEFAULTS = Application()


def callback_of(application: object, name: str) -> Callable[..., Any]:
    """An application need not inherit the callbacks that it lacks."""
    callback: Callable[..., Any] = getattr(application, name, None) or getattr(_DEFAULTS, name)
    return callback


class Client(BaseClient):
    """Every method may be called from any thread, and from callbacks.

    `stop`, `kill_switch`, `cancel`, `cancel_all` and `wind_down` may be used in a signal handler too.
    """

    def __init__(
        self,
        venue: Venue,
        application: Application,
        settings: Settings,
        *,
        link: MakeLink | None = None,
        unread: Unread | None = None,
        outside: Outside | None = None,
    ) -> None:
        """The keywords are the test kit's and AsyncClient's. `link` replaces the venue's own transport."""
        check_arguments("Client(venue, application, settings)", venue, application, settings)
        for name in (name for name in CALLBACKS if inspect.iscoroutinefunction(getattr(application, name, None))):
            raise TypeError(f"{name} is a coroutine, which a Client cannot await; use an AsyncClient")
        self.application = application
        super().__init__(Core(venue, settings, self._call, link, outside, unread))

    def _call(self, name: str, arguments: tuple[object, ...]) -> None:
        callback_of(self.application, name)(self, *arguments)

    def __enter__(self) -> Self:
        # The test kit hands out clients that have started.
        if not self.is_running:
            self.start()
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()

    def start(self, wait: bool = True) -> None:
        """Return once logged on. Otherwise raise with the reason, leaving nothing running.

        Without `wait`, or while the schedule is closed, it returns at once and the client keeps trying.
        """
        finish(self._core.start(BLOCKING, wait))

    def stop(self) -> None:
        """Send what waits, log out, deliver what has arrived, and free the state folder.

        Orders are left as they are. `on_error` gets `NeverSent` for each message that the venue would not read.
        """
        finish(self._core.stop(BLOCKING))

    @overload
    def send(self, message: MakesOrder, *, wait: bool | None = None) -> Order: ...
    @overload
    def send(self, message: MakesNoOrder, *, wait: bool | None = None) -> None: ...
    @overload
    def send(self, message: MayBeAnOrder, *, wait: bool | None = None) -> Order | None: ...
    @overload
    def send(self, message: HasOrderFields, *, wait: bool | None = None) -> Order: ...
    @overload
    def send(self, message: Message, *, wait: bool | None = None) -> Order | None: ...
    def send(self, message: Any, *, wait: bool | None = None) -> Order | None:
        """Check, journal and send a message. For a new order, return its live Order.

        Raises ValidationError, NotConnected, Throttled or JournalError, and then nothing was sent.
        `wait` says whether to wait for the per-second limit; the default is `wait_when_throttled`.
        """
        # Most orders never wait, and are spared the cost of a coroutine.
        try:
            return self._core.send(message, wait)
        except MustPause:
            pass
        return finish(self._core.work(BLOCKING, partial(self._core.send, message, wait)))

    def cancel(self, order: Order | str, **fields: Any) -> Order:
        """Ask the venue to cancel what remains of an order. `fields` are further fields of its message."""
        return self._core.cancel(order, fields)

    def replace(
        self,
        order: Order | str,
        qty: Quantity | None = None,
        price: Decimal | None = None,
        *,
        wait: bool | None = None,
        **changes: Any,
    ) -> Order:
        """Ask the venue to change an order. `qty` is the new total; `changes` are fields of its message."""
        return finish(self._core.work(BLOCKING, partial(self._core.replace, order, qty, price, wait, changes)))

    def cancel_all(self, instrument: Hashable = None, own: bool | None = None) -> list[Order]:
        """Cancel every live order, with one mass cancel where the venue has it. Returns those orders.

        `instrument` and `own` choose among them as in `orders.live`, and each then gets a cancel of its own.
        An order that cannot be cancelled does not stop the others; its ValidationError is raised at the end.
        """
        return self._core.cancel_all(instrument, own)

    def wind_down(self, own: bool | None = None) -> list[Order]:
        """`cancel_all`, after which only cancels go out until the next `start`. The kill switch is left alone."""
        return self._core.wind_down(own)

    def write_off(self, order: Order | str, reason: str = "written off by the application") -> Order:
        """Mark as CANCELLED an order that the venue has dropped without a report. Nothing is sent.

        It is journalled, so it holds after a restart. If the venue reports on the order after all, it lives again.
        """
        return self._core.write_off(order, reason)

    def subscribe(self, instrument: Hashable, depth: int = 0, *, trades: bool = False, **fields: Any) -> OrderBook:
        """A live book of `depth` levels a side, or of all. It is kept through breaks, until `unsubscribe`.

        It returns at once, logged on or not. `trades` asks for those too, and `fields` are further fields of the
        request. Raises FixsdkError if the venue has no market data.
        """
        return self._core.subscribe(instrument, depth, trades, fields)

    def unsubscribe(self, book: OrderBook) -> None:
        """End a subscription. Its book is left empty and not valid."""
        self._core.unsubscribe(book)

    def wait(self, order: Order | str, until: Until = "done", timeout: float | None = None) -> Order:
        """Block until the order has ended, or the venue has answered all that was asked about it.

        Raises TimeoutError, or NotConnected if the client stops first, or will never reconnect.
        """
        return finish(self._core.wait(BLOCKING, order, until, timeout))

    def wait_until_caught_up(self, timeout: float | None = None) -> None:
        """Block until the client is logged on, and the application has had all that the venue owed it by then.

        Raises TimeoutError, or NotConnected if the client has stopped or will never reconnect.
        """
        finish(self._core.wait_until_caught_up(BLOCKING, timeout))

    def reconcile(self, timeout: float = 5) -> list[Difference]:
        """Ask the venue about every live or unknown order, and return those that were not as we had believed.

        It waits up to `timeout` seconds for the answers. Raises FixsdkError if the venue has no way to be asked.
        """
        return finish(reconcile(self._core, BLOCKING, timeout))

    def run_until_signal(self, *, cancel_all: bool = False, timeout: float = 5, own: bool | None = None) -> None:
        """Run until SIGTERM or SIGINT, and then log out. See `fixsdk.run_until_signal`, which takes several clients."""
        run_until_signal([self._core], cancel_all, timeout, own)

    def watching(self, order: Order, watcher: Callable[[], None]) -> AbstractContextManager[None]:
        """Call `watcher`, on the callback thread, after each change of the order and when the client stops."""
        return self._core.watchers.watching(order, watcher)
