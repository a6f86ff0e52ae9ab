"""One order <-> bytes. Values go by position, so a field of `Belief` or of its parts may only be appended."""

from collections.abc import Callable
from decimal import Decimal
from typing import Any

from ..events import OrderStatus
from ..machine.belief import NO_NOTES, Belief, Identity, Notes, Terms
from ..machine.ledger import Execution, Ledger
from ..machine.volume import Volume
from ..order import Order
from .plain import from_bytes, to_bytes


def _as_text(*numbers: object) -> list[object]:
    """Pickle takes five times as long over a Decimal as over its text."""
    return [str(number) if type(number) is Decimal else number for number in numbers]


def _as_numbers(values: list[Any]) -> list[Any]:
    return [Decimal(value) if type(value) is str else value for value in values]


def pack(order: Order) -> bytes:
    identity, terms, phase, left, pending, day, volume, notes = order.belief
    qty, price, overnight, wire, order_type, validity, stop_price, expires, triggered, cash = terms
    ledger = order.ledger
    values = (
        tuple(identity),
        (overnight, wire, order_type and str(order_type), validity and str(validity), expires, triggered, cash),
        _as_text(qty, price, stop_price, left, *volume),
        (str(phase), pending, day, None if notes is NO_NOTES else notes),
        (None if order.wire is wire else order.wire, order.adopted, order.earlier_ids, order.entered_at),
        ledger and ([(each[0], _as_text(*each[1:])) for each in ledger.executions], ledger.marks),
    )
    return to_bytes(values)


def unpack(data: bytes | bytearray, serial: int, decode: Callable[[bytes], Any]) -> Order:
    identity, words, numbers, (phase, pending, day, noted), origin, ledger = from_bytes(data)
    first, adopted, earlier_ids, *entered_at = origin
    overnight, wire, order_type, validity, expires, *rest = words
    qty, price, stop_price, left, *volume = _as_numbers(numbers)
    terms = Terms(qty, price, overnight, wire, order_type, validity, stop_price, expires, *rest)
    notes = Notes(*noted) if noted else NO_NOTES
    notes = notes._replace(awaiting=OrderStatus(notes.awaiting)) if notes.awaiting else notes
    state = Belief(Identity(*identity), terms, OrderStatus(phase), left, pending, day, Volume(*volume), notes)
    order = Order.in_state(state, wire if first is None else first, decode, adopted)
    # Format 2 had no time of entry.
    order.serial, order.earlier_ids, order.entered_at = serial, earlier_ids, entered_at[0] if entered_at else 0.0
    if ledger:
        order.ledger = Ledger()
        order.ledger.executions += (Execution(id, *_as_numbers(figures)) for id, figures in ledger[0])
        order.ledger.marks = ledger[1]
    return order
