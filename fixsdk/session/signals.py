"""`fixsdk.run_until_signal`, for several clients at once."""

import inspect

from . import shutdown
from .base import core_of
from .client import Client


def run_until_signal(*clients: Client, cancel_all: bool = False, timeout: float = 5, own: bool | None = None) -> None:
    """Start the clients that have not started, and stop them all at SIGTERM or SIGINT. Call it on the main thread.

    With `cancel_all`, it first cancels every order, and waits `timeout` seconds at most for the answers. `own=True`
    spares those that were placed elsewhere. It returns too if the application stops them all, and raises NotConnected
    if none will ever reconnect.
    """
    if any(inspect.iscoroutinefunction(client.stop) for client in clients):
        raise TypeError("an AsyncClient has a run_until_signal of its own; gather those of several")
    shutdown.run_until_signal([core_of(client) for client in clients], cancel_all, timeout, own)
