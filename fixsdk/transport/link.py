"""What a running client asks of its transport."""

import logging
import threading
from abc import ABC, abstractmethod
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext

from ..clock import Clock
from .errors import Reason
from .phases import Phase
from .relief import Relief
from .sink import Sink as Sink

log = logging.getLogger("fixsdk.session")
wire_log = logging.getLogger("fixsdk.wire")


class Link(Clock, ABC):
    """A client's transport. It is the client's clock too, unless another is passed in."""

    in_memory = False
    """True if it has no socket and no thread."""
    connected = False
    """Whether messages can be sent."""
    phase = Phase.CLOSED
    """Where the connection is in its life."""
    address: tuple[str, int] | None = None
    """The host and port in use, or last tried."""
    last_received = 0.0
    """When the last bytes came, in seconds since 1970."""
    session_name = ""
    """For its log lines."""
    own_thread: threading.Thread | None = None
    """Its own, if that ends when it stops."""
    relief: Relief | None = None
    """Lets the callback thread read the socket while it is idle. A link of your own needs none."""
    is_patient = False
    """`start` returns at once, and a first logon that fails is tried again."""
    sending: AbstractContextManager[object] = nullcontext()
    """Held from `number` to `send`, so that messages leave in the order of their numbers."""

    @abstractmethod
    def start(self) -> None:
        """Return once logged on, or raise LogonError."""

    @abstractmethod
    def stop(self) -> None:
        """Log out, and return once the connection has ended."""

    def begin_stop(self, then: Callable[[], None]) -> None:
        """Log out, and call `then` once the connection has ended. A link with a thread need not wait for that."""
        try:
            self.stop()
        finally:
            then()

    def reconnect(self, reason: Reason) -> None:
        """Log out and on again. It is called from the sink, and returns at once."""
        raise NotImplementedError(f"{type(self).__name__} cannot reconnect on request")

    @property
    def last_sent(self) -> float:
        """When the last bytes went."""
        return 0.0

    @property
    def unsent_bytes(self) -> int:
        """What waits for the venue to read it."""
        return 0

    @property
    def gap(self) -> range | None:
        """The sequence numbers that the venue has yet to send again."""
        return None

    @property
    def is_caught_up(self) -> bool:
        """Whether all that the venue had for us at the logon has arrived."""
        return self.connected and self.gap is None

    def numbers(self, sink: Sink) -> tuple[int, int]:
        """The next to expect, and the next to send."""
        return sink.position.next_in, sink.next_out

    def check_room(self) -> None:
        """Raises Throttled while the venue is behind with its reading."""

    def number(self, wire: str, now: float) -> tuple[int, str]:
        """The sequence number of an encoded message, or 0, and the text to journal and `send`."""
        return 0, wire

    @abstractmethod
    def send(self, wire: str) -> None:
        """Raises NotConnected if, and only if, the message did not leave and never will."""

    def has_taken(self, wire: str) -> bool:
        """After an exception inside `send`: False only if it is certain that this message will not leave."""
        return True

    def settle(self) -> None:
        """After a send. A link in memory delivers the answers here."""

    def callback_failed(self, error: BaseException) -> None:
        """After `on_error` has had it. A link in memory fails the test here."""
