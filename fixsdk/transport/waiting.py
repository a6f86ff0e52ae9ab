"""Waiting on one socket in a way that another thread can interrupt."""

import os
import select
import selectors
import socket
import sys
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import partial
from typing import NamedTuple
from weakref import WeakSet

READ, WRITE = selectors.EVENT_READ, selectors.EVENT_WRITE
_SIOCOUTQNSD = 0x894B
_watched: WeakSet[socket.socket] = WeakSet()


def _close_inherited() -> None:
    """A forked child must not write to its parent's connections, nor keep them open once the parent has died."""
    for connection in list(_watched):
        connection.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_close_inherited)

# poll takes its sockets anew at each call, so a socket can be wrapped or closed between calls.
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)


class Watch(NamedTuple):
    """A wait for a socket or the bell, which another thread can make deaf to both without waking the one that waits."""

    wait: Callable[[float], object]
    pause: Callable[[], None]
    resume: Callable[[], None]
    wake: Callable[[], None]


class Waiter:
    def __init__(self) -> None:
        self._bell, self._alarm = socket.socketpair()
        self._alarm.setblocking(False)
        self._selector: selectors.BaseSelector = _Selector()
        self._selector.register(self._bell, READ)
        self._watching: tuple[socket.socket, int, int] | None = None

    def wake(self) -> None:
        with suppress(OSError):
            self._alarm.send(b"!")

    def wait(self, connection: socket.socket, events: int, timeout: float) -> int:
        """Which of `events` the socket is ready for; 0 after `timeout` or `wake`."""
        wanted = connection, connection.fileno(), events
        if wanted != self._watching:
            self._stop_watching()
            self._selector.register(wanted[1], events)
            self._watching = wanted
            _watched.add(connection)
        return self._select(timeout)

    def sleep(self, timeout: float) -> None:
        """Until `timeout` or `wake`."""
        self._stop_watching()
        self._select(timeout)

    def _stop_watching(self) -> None:
        if self._watching:
            self._selector.unregister(self._watching[1])
            self._watching = None

    def _select(self, timeout: float) -> int:
        ready = 0
        for key, found in self._selector.select(timeout):
            if key.fileobj is self._bell:
                self._bell.recv(4096)
            else:
                ready = found
        return ready

    def watch(self, connection: socket.socket, until: ExitStack) -> Watch | None:
        """None where the system cannot. Only epoll can be changed while a thread waits in it."""
        if sys.platform != "linux" or not hasattr(select, "epoll"):
            return None
        try:
            # One inside the other, so that a single call turns off both sockets.
            both, switch = until.enter_context(select.epoll()), until.enter_context(select.epoll())
            for each in (connection, self._bell):
                both.register(each, select.EPOLLIN)
            switch.register(both, select.EPOLLIN)
        except OSError:
            return None
        turn = partial(switch.modify, both.fileno())
        return Watch(switch.poll, partial(turn, 0), partial(turn, select.EPOLLIN), self.wake)

    def is_writable(self, connection: socket.socket) -> bool:
        with _Selector() as selector:
            selector.register(connection, WRITE)
            return bool(selector.select(0))

    def unsent_in_system(self, connection: socket.socket) -> int:
        """How many bytes the system has taken and not yet sent. Only Linux tells."""
        if sys.platform != "linux":
            return 0
        import fcntl

        return int.from_bytes(fcntl.ioctl(connection, _SIOCOUTQNSD, bytes(4)), sys.byteorder)

    def close(self) -> None:
        self._selector.close()
        self._bell.close()
        self._alarm.close()
