"""TCP in memory. Bytes move when the simulation moves them, in pieces of any size."""

from contextvars import copy_context

from fixsdk import Cause, LogonError, Reason
from fixsdk.transport.network import Network
from fixsdk.transport.waiting import READ, WRITE


def _move(source, target, count):
    target += source[:count]
    del source[:count]


class Line:
    """One connection. The venue holds this, and the client a `Socket` on it."""

    def __init__(self, random, room):
        self.random, self.room = random, room
        self.unsent, self.going, self.at_venue = bytearray(), bytearray(), bytearray()
        """The client's bytes: still in its system, on their way, and there."""
        self.coming, self.at_client = bytearray(), bytearray()
        self.is_cut = self.is_silent = self.is_stalled = self.client_closed = self.venue_closed = False

    @property
    def is_empty(self):
        return not (self.unsent or self.going or self.at_venue or self.coming or self.at_client)

    def move(self, odds):
        """Each stage passes all that it has at these odds, and otherwise some of it."""
        if not (self.is_cut or self.is_silent):
            stages = (self.unsent, self.going), (self.going, self.at_venue), (self.coming, self.at_client)
            for source, target in stages[self.is_stalled :]:
                if source:
                    is_whole = self.random.random() < odds
                    _move(source, target, len(source) if is_whole else self.random.randint(0, len(source)) // 2)

    def cut(self):
        """At any byte, in each direction."""
        self.move(0.2)
        self.is_cut = True

    # The venue's end.

    def read(self):
        """None at the end."""
        data, self.at_venue[:] = bytes(self.at_venue), b""
        has_ended = self.is_cut or (self.client_closed and not (self.is_silent or self.unsent or self.going))
        return data or (None if has_ended else b"")

    def write(self, data):
        self.coming += data

    def hang_up(self):
        self.venue_closed = True


class Socket:
    def __init__(self, line, life):
        self.line, self.life = line, life

    @property
    def has_ended(self):
        line = self.line
        return line.is_cut or (line.venue_closed and not (line.is_silent or line.coming))

    def send(self, data):
        self.life.check()
        line = self.line
        if line.is_cut and line.random.random() < 0.5:
            raise BrokenPipeError
        if not (taken := data[: line.room - len(line.unsent)]):
            raise BlockingIOError
        line.unsent += taken
        if not (line.is_stalled or line.is_cut):
            _move(line.unsent, line.going, len(line.unsent))
        return len(taken)

    def recv(self, size):
        self.life.check()
        _move(self.line.at_client, data := bytearray(), size)
        if not (data or self.has_ended):
            raise BlockingIOError
        return bytes(data)

    def setsockopt(self, *_):
        """Only ever to make the close a reset."""
        self.life.check()
        self.line.unsent.clear()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.line.client_closed = True


class SimulatedWaiter:
    """It never waits: time passes between the link's steps."""

    def wait(self, socket, events, timeout):
        socket.life.check()
        return events & (READ * bool(socket.line.at_client or socket.has_ended) | WRITE * self.is_writable(socket))

    def is_writable(self, socket):
        return len(socket.line.unsent) < socket.line.room

    def unsent_in_system(self, socket):
        return len(socket.line.unsent)

    def sleep(self, timeout=0):
        pass

    wake = close = sleep


class SimulatedNetwork(Network):
    def __init__(self, life, connect):
        """`connect` gives a Line, or None while the venue cannot be reached."""
        self._life, self._connect = life, connect
        self._steps, self._context = iter(()), copy_context()

    def run(self, steps):
        # The link sets context variables, as a thread of its own may.
        self._steps, self._context = steps, copy_context()

    def step(self):
        self._context.run(next, self._steps, None)

    def waiter(self):
        return SimulatedWaiter()

    def dial(self, address, settings, options, waiter, is_stopping):
        self._life.check()
        if line := self._connect():
            return Socket(line, self._life)
        raise LogonError(Reason(Cause.UNREACHABLE, "cannot connect: connection refused"))
