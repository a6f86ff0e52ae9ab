"""The far end of the loopback benchmarks, in a process of its own. It does as little as a socket can."""

import itertools
import multiprocessing
import re
import socket
import time
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from multiprocessing.connection import Connection

from .measure import agree
from .workload import Workload, tickets

_QUIET_SECONDS = 0.0005


def _read(connection: socket.socket) -> bytes:
    if not (data := connection.recv(1 << 16)):
        raise ConnectionError("the client went away")
    return data


def _read_until(connection: socket.socket, marker: bytes, count: int = 1) -> list[float]:
    """When each of `count` markers arrived."""
    tail = b""
    arrivals: list[float] = []
    while len(arrivals) < count:
        data = _read(connection)
        arrivals += [time.perf_counter()] * (tail + data).count(marker)
        tail = (tail + data)[1 - len(marker) :]
    return arrivals


def _answer_to(connection: socket.socket, frame: bytes) -> tuple[float, dict[str, str]]:
    """How many microseconds it took to come, and its fields."""
    time.sleep(_QUIET_SECONDS)
    start, data = time.perf_counter(), b""
    connection.sendall(frame)
    while data[-8:-4] != b"\x0110=":
        data += _read(connection)
    return (time.perf_counter() - start) * 1e6, dict(each.split("=", 1) for each in data.decode().split("\x01")[:-1])


def _react(connection: socket.socket, work: Workload, numbers: Iterator[int], count: int) -> list[float]:
    """Fills each order in turn."""
    _read_until(connection, b"\x0135=D\x01", count)
    answers = [
        _answer_to(connection, work.from_gateway("8", next(numbers), work.fill(each))) for each in tickets(count)
    ]
    agree("the answers", {"D"}, {fields["35"] for _, fields in answers})
    return [delay for delay, _ in answers]


def _move(connection: socket.socket, work: Workload, numbers: Iterator[int], count: int) -> list[float]:
    """Moves the best bid, and accepts each replace once it has been timed."""
    data, delays = b"", []
    while not (found := re.search(rb"\x01262=(\w+)\x01.*10=\d+\x01", data)):
        data += _read(connection)
    id, price, terms = found[1].decode(), "9000", "38=1|40=2|54=1|55=BTCUSDT|59=1|14=0|32=0|"

    def say(msg_type: str, body: str) -> None:
        connection.sendall(work.from_gateway(msg_type, next(numbers), body))

    say("8", f"17=1|11=C0|37=0|150=0|39=0|{terms}44={price}|151=1|")
    say("W", f"262={id}|55=BTCUSDT|268=1|269=1|270=99999|271=1|")
    for number, ticket in enumerate(tickets(count), 1):
        delay, asked = _answer_to(connection, work.from_gateway("X", next(numbers), f"262={id}|{work.fill(ticket)}"))
        agree("the replace", Decimal(asked["44"]), ticket.price + 1)
        say(
            "8",
            f"17={2 * number}|11={asked['25034']}|41={asked['41']}|37={number - 1}|150=4|39=4|{terms}44={price}|151=0|",
        )
        say(
            "8",
            f"17={2 * number + 1}|11={asked['11']}|37={number}|150=0|39=0|{terms}44={(price := asked['44'])}|151=1|",
        )
        time.sleep(_QUIET_SECONDS)
        delays.append(delay)
    return delays


def _serve(pipe: Connection, work: Workload) -> None:
    with socket.create_server(("127.0.0.1", 0)) as listener:
        pipe.send(listener.getsockname()[1])
        connection, _ = listener.accept()
    with connection:
        connection.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        _read_until(connection, b"\x0135=A\x01")
        connection.sendall(work.from_gateway("A", 1, work.logon))
        numbers = itertools.count(2)
        while command := pipe.recv():
            verb, count, first = command
            if verb == "resend":
                connection.sendall(work.from_gateway("2", next(numbers), "7=2|16=0|"))
            if verb in ("time", "resend"):
                pipe.send(_read_until(connection, b"\x0135=D\x01", count))
            elif verb in ("react", "move"):
                pipe.send((_react if verb == "react" else _move)(connection, work, numbers, count))
            else:
                stream = b"".join(
                    work.from_gateway("8", next(numbers), work.fill(each)) for each in tickets(count, first)
                )
                pipe.send(time.perf_counter())
                connection.sendall(stream)
        _read_until(connection, b"\x0135=5\x01")
        connection.sendall(work.from_gateway("5", next(numbers), ""))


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
