"""The orders and positions <-> bytes, for the next journal and for checkpoints (docs/journal.md).

Within a day, the finished orders and their ids only grow. So the bytes come in parts: the first has everything, and
each later one only what was added since.
"""

from collections.abc import Hashable, Iterable
from decimal import Decimal
from typing import Any, NamedTuple

from ..events import OrderStatus, Quantity, Request, RequestKind
from ..instruments import VENUES_KEY, Naming
from ..machine.belief import Belief, Identity, Terms
from ..machine.ledger import Execution, Ledger
from ..machine.volume import Volume
from ..order import Order
from ..tracker import Orders
from .order_bytes import pack, unpack
from .plain import from_bytes, to_bytes

_LENGTH_BYTES = 8


class Extent(NamedTuple):
    """How much the parts so far hold."""

    day: int
    ids: int = 0
    order_ids: int = 0
    todays: int = 0
    packed: int = 0


def extent(orders: Orders) -> Extent:
    return Extent(orders.day, len(orders.by_id), len(orders.by_order_id), len(orders.todays), orders.archive.size)


def carried(orders: Orders, since: Extent | None = None) -> bytes:
    """Everything, or the part that follows `since`."""
    archive, start = orders.archive, since or Extent(orders.day)
    archive.pack_finished(orders.day)
    serials, starts, packed = archive.packed_since(start.packed)
    ids = orders.by_id.added_since(start.ids), orders.by_order_id.added_since(start.order_ids)
    grown = *ids, orders.todays[start.todays :].tolist(), [] if since else list(orders.retired), serials, starts
    at_hand = {order.serial: order for order in orders.live()} | archive.at_hand
    counts = orders.day, orders.has_traded_today, archive.next_serial
    holdings = orders.holdings
    held, holdings.changed = {name: holdings.held[name] for name in holdings.changed} if since else holdings.held, {}
    instruments = orders.instruments
    named, instruments.changed = list(instruments.changed.values()) if since else instruments.all(), {}
    tables = orders.other_ids, held, named, instruments.guesses, holdings.expired, holdings.seen_twice
    head = to_bytes((grown, counts, tables, [(serial, pack(order)) for serial, order in at_hand.items()]))
    return b"".join((len(head).to_bytes(_LENGTH_BYTES), head, packed))


def restore(orders: Orders, parts: Iterable[bytes]) -> None:
    archive, at_hand = orders.archive, []
    for part in (memoryview(each) for each in parts):
        end = _LENGTH_BYTES + int.from_bytes(part[:_LENGTH_BYTES])
        grown, counts, tables, at_hand = from_bytes(part[_LENGTH_BYTES:end])
        ids, order_ids, todays, retired, serials, starts = grown
        orders.by_id.take_up(*ids)
        orders.by_order_id.take_up(*order_ids)
        orders.todays.extend(todays)
        for serial in orders.retired.keys() & todays:
            del orders.retired[serial]
        orders.retired |= dict.fromkeys(retired)
        archive.take_up(serials, starts, part[end:])
        orders.day, orders.has_traded_today, archive.next_serial = counts
        _restore_tables(orders, *tables)
    for serial, data in at_hand:
        order = archive.at_hand[serial] = unpack(data, serial, orders.decode)
        orders.file(order)


def _restore_tables(
    orders: Orders, other_ids: dict[str, int], held: dict[Hashable, Quantity], named: Any, *rest: Any
) -> None:
    holdings, instruments, orders.other_ids = orders.holdings, orders.instruments, other_ids
    if rest:
        instruments.guesses, holdings.expired, holdings.seen_twice = rest
        instruments.restore(named)
    else:
        _know_by_key(orders, held)
        # Format 2 had the venue's key for each instrument that our orders called something else.
        for ours, theirs in named.items():
            if ours not in held:
                alias = Naming((theirs, ours), ((VENUES_KEY, theirs),))
                instruments.take_up((instruments.get(theirs) or alias).plus(alias))
    holdings.held |= held


def _know_by_key(orders: Orders, keys: Iterable[Hashable]) -> None:
    """So that the key under which a position was stored stays its key."""
    for key in keys:
        orders.instruments.learn(Naming((key,)))


def restore_format_1(orders: Orders, head: dict[str, Any]) -> None:
    """From the head of a journal that release 0.1.0 began."""

    def number(text: str) -> Quantity:
        return int(text) if text.lstrip("-").isdigit() else Decimal(text)

    orders.holdings.held.update({instrument: number(qty) for instrument, qty in head.get("positions", ())})
    _know_by_key(orders, orders.positions)
    for item in head.get("orders", ()):
        qty, filled, left, busted = map(number, item["quantities"])
        first, latest = (wire.encode("latin-1") for wire in item["wires"])
        ledger, volume = Ledger(), Volume()
        for id, size, price in item["fills"]:
            ledger.add(execution := Execution(id, number(size), price and Decimal(price), day=-1))
            volume = volume.executed(execution.qty, execution.value, None)
        state = Belief(
            Identity(item["ids"][-1], item["instrument"], item["buys"], order_id=item["order_id"]),
            Terms(qty, item["price"] and Decimal(item["price"]), True, latest, triggered=item["triggered"]),
            OrderStatus(item["phase"]),
            left,
            tuple(
                Request(
                    RequestKind(kind), id, target, overnight=True, lost=True, wire=b"" if kind == "cancel" else latest
                )
                for kind, id, target in item["unanswered"]
            ),
            day=-1,
            volume=volume._replace(filled=filled, slack=busted),
        )
        order = Order.in_state(state, first, orders.decode, item["adopted"])
        order.ledger, order.earlier_ids = ledger, dict.fromkeys(item["ids"][:-1]) or None
        orders.add(order)
        for request in state.pending:
            orders.by_id.add(request.id, order.serial)
