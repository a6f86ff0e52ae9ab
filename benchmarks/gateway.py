"""The far end of the loopback benchmarks, in a process of its own. It does as little as a socket can."""

import itertools
import multiprocessing
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from multiprocessing.connection import Connection

from .workload import Workload, tickets


def read(connection: socket.socket) -> bytes:
    if not (data := connection.recv(1 << 16)):
        raise ConnectionError("the client went away")
    return data


def read_until(connection: socket.socket, marker: bytes, count: int = 1) -> list[float]:
    """When each of `count` markers arrived."""
    tail = b""
    arrivals: list[float] = []
    while len(arrivals) < count:
        data = read(connection)
        arrivals += [time.perf_counter()] * (tail + data).count(marker)
        tail = (tail + data)[1 - len(marker) :]
    return arrivals


@contextmanager
def session(listener: socket.socket, work: Workload) -> Iterator[tuple[socket.socket, Iterator[int]]]:
    """A connection that is logged on, and our sequence numbers. At the end it awaits the client's Logout."""
    connection, _ = listener.accept()
    with connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        read_until(connection, b"\x0135=A\x01")
        connection.sendall(work.from_gateway("A", 1, work.logon))
        yield connection, (numbers := itertools.count(2))
        read_until(connection, b"\x0135=5\x01")
        connection.sendall(work.from_gateway("5", next(numbers), ""))


def _serve(pipe: Connection, work: Workload) -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        pipe.send(listener.getsockname()[1])
        with session(listener, work) as (connection, numbers):
            while command := pipe.recv():
                verb, count, first = command
                if verb == "resend":
                    connection.sendall(work.from_gateway("2", next(numbers), "7=2|16=0|"))
                if verb in ("time", "resend"):
                    pipe.send(read_until(connection, b"\x0135=D\x01", count))
                else:
                    fills = (work.from_gateway("8", next(numbers), work.fill(each)) for each in tickets(count, first))
                    stream = b"".join(fills)
                    pipe.send(time.perf_counter())
                    connection.sendall(stream)


@contextmanager
def gateway(work: Workload) -> Iterator[tuple[int, Connection]]:
    """Its port, and a pipe that takes `(verb, count, first ticket)`; None lets it answer the Logout."""
    ours, theirs = multiprocessing.Pipe()
    process = multiprocessing.get_context("spawn").Process(target=_serve, args=(theirs, work), daemon=True)
    process.start()
    try:
        yield ours.recv(), ours
    finally:
        process.join(10)
