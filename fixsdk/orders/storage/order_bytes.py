"""One order <-> bytes. Values go by position, so a field of `Belief` or of its parts may only be appended.

The bytes are a pickle of plain values. Reading one can call only what `_MAKERS` lists.
"""

import pickle
from collections.abc import Callable
from datetime import date, datetime
from decimal import Decimal
from enum import Enum
from io import BytesIO
from typing import Any

import attrs

from ..events import OrderStatus, Request, RequestKind
from ..machine.belief import NO_NOTES, Belief, Identity, Notes, Terms
from ..machine.ledger import Execution, Ledger
from ..machine.volume import Volume
from ..order import Order


def moment(text: str) -> date:
    return datetime.fromisoformat(text) if "T" in text else date.fromisoformat(text)


def request(kind: str, *values: Any) -> Request:
    return Request(RequestKind(kind), *values)


_MAKERS: dict[str, Any] = {maker.__name__: maker for maker in (str, int, tuple, Decimal, moment, request)}


class _Writer(pickle.Pickler):
    def reducer_override(self, value: object) -> Any:
        """Pickle asks only about what is not one of its own plain types."""
        if _MAKERS.get(getattr(value, "__name__", "")) is value:
            return NotImplemented
        if isinstance(value, Decimal):
            return Decimal, (Decimal.__str__(value),)
        if isinstance(value, date):
            return moment, (value.isoformat(),)
        if isinstance(value, Request):
            return request, attrs.astuple(value, recurse=False)
        if isinstance(value, tuple):
            return tuple, (list(value),)
        plain = value.value if isinstance(value, Enum) else value
        if isinstance(plain, str):
            return str, (str.__str__(plain),)
        if isinstance(plain, int):
            return int, (int(plain),)
        raise TypeError(f"a {type(value).__name__} cannot be kept in the journal")


class _Reader(pickle.Unpickler):
    def find_class(self, module: str, name: str) -> Any:
        return _MAKERS[name]


def to_bytes(value: object) -> bytes:
    writer = _Writer(file := BytesIO(), 4)
    writer.fast = True
    writer.dump(value)
    return file.getvalue()


def from_bytes(data: bytes | bytearray | memoryview) -> Any:
    return _Reader(BytesIO(data)).load()


def _as_text(*numbers: object) -> list[object]:
    """Pickle takes five times as long over a Decimal as over its text."""
    return [str(number) if type(number) is Decimal else number for number in numbers]


def _as_numbers(values: list[Any]) -> list[Any]:
    return [Decimal(value) if type(value) is str else value for value in values]


def pack(order: Order) -> bytes:
    identity, terms, phase, left, pending, day, volume, notes = order.belief
    qty, price, overnight, wire, order_type, validity, stop_price, expires, triggered = terms
    ledger = order.ledger
    values = (
        tuple(identity),
        (overnight, wire, order_type and str(order_type), validity and str(validity), expires, triggered),
        _as_text(qty, price, stop_price, left, *volume),
        (str(phase), pending, day, None if notes is NO_NOTES else notes),
        (None if order.wire is wire else order.wire, order.adopted, order.earlier_ids),
        ledger and ([(each[0], _as_text(*each[1:])) for each in ledger.executions], ledger.marks),
    )
    return to_bytes(values)


def unpack(data: bytes | bytearray, serial: int, decode: Callable[[bytes], Any]) -> Order:
    identity, words, numbers, (phase, pending, day, noted), (first, adopted, earlier_ids), ledger = from_bytes(data)
    overnight, wire, order_type, validity, expires, triggered = words
    qty, price, stop_price, left, *volume = _as_numbers(numbers)
    terms = Terms(qty, price, overnight, wire, order_type, validity, stop_price, expires, triggered)
    notes = Notes(*noted) if noted else NO_NOTES
    notes = notes._replace(awaiting=OrderStatus(notes.awaiting)) if notes.awaiting else notes
    state = Belief(Identity(*identity), terms, OrderStatus(phase), left, pending, day, Volume(*volume), notes)
    order = Order.in_state(state, wire if first is None else first, decode, adopted)
    order.serial, order.earlier_ids = serial, earlier_ids
    if ledger:
        order.ledger = Ledger()
        order.ledger.executions += (Execution(id, *_as_numbers(figures)) for id, figures in ledger[0])
        order.ledger.marks = ledger[1]
    return order
