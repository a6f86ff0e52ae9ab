"""The venue's side of a reaction: one message on a quiet line, and the microseconds until its answer."""

import re
import socket
import time
from collections.abc import Iterator
from decimal import Decimal

from .gateway import read, read_until
from .measure import agree
from .workload import Workload, tickets

_QUIET_SECONDS = 0.0005


def _answer_to(connection: socket.socket, frame: bytes) -> tuple[float, dict[str, str]]:
    """How many microseconds it took to come, and its fields."""
    time.sleep(_QUIET_SECONDS)
    start, data = time.perf_counter(), b""
    connection.sendall(frame)
    while data[-8:-4] != b"\x0110=":
        data += read(connection)
    return (time.perf_counter() - start) * 1e6, dict(each.split("=", 1) for each in data.decode().split("\x01")[:-1])


def fills(connection: socket.socket, work: Workload, numbers: Iterator[int], count: int) -> Iterator[float]:
    """Fills each order in turn."""
    read_until(connection, b"\x0135=D\x01", count)
    for ticket in tickets(count):
        delay, answer = _answer_to(connection, work.from_gateway("8", next(numbers), work.fill(ticket)))
        agree("the answer", "D", answer["35"])
        yield delay


def moves(connection: socket.socket, work: Workload, numbers: Iterator[int], count: int) -> Iterator[float]:
    """Moves the best bid, and accepts each replace once it has been timed."""
    data = b""
    while not (found := re.search(rb"\x01262=(\w+)\x01.*10=\d+\x01", data)):
        data += read(connection)
    id, price, terms = found[1].decode(), "9000", "38=1|40=2|54=1|55=BTCUSDT|59=1|14=0|32=0|"

    def say(msg_type: str, body: str) -> None:
        connection.sendall(work.from_gateway(msg_type, next(numbers), body))

    say("8", f"17=1|11=C0|37=0|150=0|39=0|{terms}44={price}|151=1|")
    say("W", f"262={id}|55=BTCUSDT|268=1|269=1|270=99999|271=1|")
    for number, ticket in enumerate(tickets(count), 1):
        delay, asked = _answer_to(connection, work.from_gateway("X", next(numbers), f"262={id}|{work.fill(ticket)}"))
        agree("the replace", Decimal(asked["44"]), ticket.price + 1)
        cancelled = f"17={2 * number}|11={asked['25034']}|41={asked['41']}|37={number - 1}|150=4|39=4|"
        say("8", f"{cancelled}{terms}44={price}|151=0|")
        price = asked["44"]
        say("8", f"17={2 * number + 1}|11={asked['11']}|37={number}|150=0|39=0|{terms}44={price}|151=1|")
        time.sleep(_QUIET_SECONDS)
        yield delay
