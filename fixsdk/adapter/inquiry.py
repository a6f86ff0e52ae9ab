"""What `reconcile` wants to know, for a venue that is asked outside its session."""

import socket
from collections.abc import Sequence

from attrs import frozen

from ..clock import Clock
from ..orders import Order, Orders
from ..settings.settings import Settings
from ..transport.proxy import tunnel


@frozen(kw_only=True)
class Inquiry:
    """The argument of `Venue.look_up`."""

    orders: Sequence[Order]
    """Those that are live, and those that have ended with fills missing."""
    books: Orders
    """All the client's orders, to read."""
    since: float
    """When the books began, in seconds since 1970. A trade from before that belongs in no position."""
    settings: Settings
    """The client's."""
    clock: Clock
    """Read the time and pause with this, so that a test can move it."""
    timeout: float
    """The most seconds to wait for any one answer, or for a rate limit."""

    def connect(self, host: str, port: int) -> socket.socket:
        """A connection that goes through the client's `proxy`, if it has one. Raises OSError."""
        timeout, proxy = max(float(self.timeout), 0.001), self.settings.proxy
        return tunnel(proxy, host, port, timeout) if proxy else socket.create_connection((host, port), timeout)
