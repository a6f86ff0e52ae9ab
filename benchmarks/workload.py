"""The messages that every contender works on: a plain LTSE order, an LME order with parties, and a book update.

No two share an id, price or time.
"""

import random
from collections.abc import Callable
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from cryptography.hazmat.primitives.asymmetric import rsa
from cryptography.hazmat.primitives.serialization import Encoding, PublicFormat

from fixsdk import Message
from fixsdk.venues import binance, lme, ltse
from fixsdk.wire.frame import frame

PARTIES = (("TRADER1", "D", 11), ("RISK1", "D", 81), ("77", "P", 301))
_START = datetime(2026, 12, 17, 9, tzinfo=UTC)


class Ticket(NamedTuple):
    id: str
    security_id: int
    qty: int
    price: Decimal
    float_price: float
    time: datetime


def public_key() -> bytes:
    key = rsa.generate_private_key(65537, 2048).public_key()
    return key.public_bytes(Encoding.PEM, PublicFormat.SubjectPublicKeyInfo)


def tickets(count: int, first: int = 0) -> list[Ticket]:
    chance = random.Random(first)
    made = []
    for number in range(first, first + count):
        price = Decimal(900_000 + number) / 100
        time = _START + timedelta(microseconds=number * 1013 + 1)
        made.append(
            Ticket(f"C{number}", chance.randrange(10**6, 10**7), chance.randint(2, 500), price, float(price), time)
        )
    return made


def lme_order(ticket: Ticket) -> lme.NewOrderSingle:
    sources, roles = lme.PartyIDSource, lme.PartyRole
    return lme.NewOrderSingle(
        cl_ord_id=ticket.id,
        parties=(
            lme.Party(
                party_id="TRADER1", party_id_source=sources.PROPRIETARY, party_role=roles.ORDER_ORIGINATION_TRADER
            ),
            lme.Party(party_id="RISK1", party_id_source=sources.PROPRIETARY, party_role=roles.BROKER_CLIENT_ID),
            lme.Party(
                party_id="77", party_id_source=sources.SHORT_CODE, party_role=roles.EXECUTION_DECISION_WITHIN_FIRM
            ),
        ),
        account_type=lme.AccountType.HOUSE,
        security_id=ticket.security_id,
        side=lme.Side.BUY,
        transact_time=ticket.time,
        order_qty=ticket.qty,
        ord_type=lme.OrdType.LIMIT,
        price=ticket.price,
        order_capacity=lme.OrderCapacity.PRINCIPAL,
        order_restrictions=lme.OrderRestrictions.ALGORITHMIC,
    )


def lme_fill(ticket: Ticket) -> str:
    parties = "".join(f"448={id}|447={source}|452={role}|" for id, source, role in PARTIES)
    number, qty, price = ticket.id[1:], ticket.qty, ticket.price
    return (
        f"37=9{number}|11={ticket.id}|453=3|{parties}880=7{number}|17=8{number}|150=F|39=2|581=3|"
        f"48={ticket.security_id}|22=8|54=1|38={qty}|40=2|44={price}|59=0|1057=Y|528=P|529=E|"
        f"32={qty}|31={price}|151=0|14={qty}|60={ticket.time:%Y%m%d-%H:%M:%S.%f}000|"
    )


def lme_fields(fill: Any) -> tuple[Any, ...]:
    return (
        fill.order_id,
        fill.cl_ord_id,
        [(party.party_id, party.party_id_source, party.party_role) for party in fill.parties],
        fill.trd_match_id,
        fill.exec_id,
        fill.exec_type,
        fill.ord_status,
        fill.account_type,
        fill.security_id,
        fill.security_id_source,
        fill.side,
        fill.order_qty,
        fill.ord_type,
        fill.price,
        fill.time_in_force,
        fill.aggressor_indicator,
        fill.order_capacity,
        fill.order_restrictions,
        fill.last_qty,
        fill.last_px,
        fill.leaves_qty,
        fill.cum_qty,
        fill.transact_time,
    )


def plain_order(ticket: Ticket) -> ltse.NewOrderSingle:
    return ltse.NewOrderSingle(
        cl_ord_id=ticket.id,
        symbol="ZVZZT",
        side=ltse.Side.BUY,
        order_qty=ticket.qty,
        ord_type=ltse.OrdType.LIMIT,
        price=ticket.price,
        time_in_force=ltse.TimeInForce.DAY,
        order_capacity=ltse.OrderCapacity.AGENCY,
    )


def plain_fill(ticket: Ticket) -> str:
    number, qty, price = ticket.id[1:], ticket.qty, ticket.price
    return (
        f"6={price}|11={ticket.id}|14={qty}|17=8{number}|18=i|20=0|30=LTSE|31={price}|32={qty}|37=9{number}|38={qty}|"
        f"39=2|40=2|44={price}|47=A|54=1|55=ZVZZT|59=0|60={ticket.time:%Y%m%d-%H:%M:%S.%f}"[:-3]
        + "|150=2|151=0|"
    )


def plain_fields(fill: Any) -> tuple[Any, ...]:
    ids = fill.cl_ord_id, fill.order_id, fill.exec_id
    return (
        *ids,
        fill.exec_type,
        fill.ord_status,
        fill.symbol,
        fill.last_shares,
        fill.last_px,
        fill.leaves_qty,
        fill.cum_qty,
    )


def quote(ticket: Ticket) -> binance.NewOrderSingle:
    terms: dict[str, Any] = {"order_qty": Decimal(1), "price": ticket.price, "time_in_force": binance.TimeInForce.GTC}
    return binance.NewOrderSingle(
        cl_ord_id=ticket.id, symbol="BTCUSDT", side=binance.Side.BUY, ord_type=binance.OrdType.LIMIT, **terms
    )


def best_bid(ticket: Ticket) -> str:
    return f"268=1|279=1|270={ticket.price + 1}|271={ticket.qty}|269=0|55=BTCUSDT|25044={ticket.id[1:]}|"


class Workload(NamedTuple):
    name: str
    begin_string: str
    target: str
    logon: str
    order: Callable[[Ticket], Message]
    fill: Callable[[Ticket], str]
    fields: Callable[[Any], tuple[Any, ...]]

    def from_gateway(self, msg_type: str, seq: int, body: str) -> bytes:
        header = f"35={msg_type}|49={self.target}|56=DESK|34={seq}|52={datetime.now(UTC):%Y%m%d-%H:%M:%S.%f}|"
        return frame(self.begin_string, (header + body).replace("|", "\x01").encode())


PLAIN = Workload("plain", "FIX.4.2", "LTSE", "98=0|108=30|", plain_order, plain_fill, plain_fields)
LME = Workload("LME", "FIXT.1.1", "LME", "98=0|108=30|789=2|1137=9|", lme_order, lme_fill, lme_fields)


def book_update(number: int, size: int = 250) -> bytes:
    """For Binance's dictionary: about `size` new, changed and deleted levels and trades, in no fixed pattern."""
    chance, entries = random.Random(number), []
    for _ in range(size + chance.randint(-10, 10)):
        action, is_trade = chance.choice("012"), chance.random() < 0.2
        entry = f"279={0 if is_trade else action}|270={chance.randrange(10**6, 10**7) / 100:.2f}|"
        entry += f"271={chance.randrange(1, 10**6) / 1000:.3f}|" * (is_trade or action != "2")
        entry += f"269={2 if is_trade else chance.choice('01')}|" + "55=BTCUSDT|" * (chance.random() < 0.3)
        if is_trade:
            time = _START + timedelta(microseconds=chance.randrange(10**9))
            entry += f"60={time:%Y%m%d-%H:%M:%S.%f}|1003={chance.randrange(10**8)}|2446={chance.choice('12')}|"
        entries.append(entry)
    body = (
        f"35=X|49=SPOT|56=DESK|34={number + 2}|52={_START:%Y%m%d-%H:%M:%S}|262=B|268={len(entries)}|{''.join(entries)}"
    )
    return frame("FIX.4.4", body.replace("|", "\x01").encode())


def book_fields(update: Any) -> list[tuple[Any, ...]]:
    return [
        (
            e.md_update_action,
            e.md_entry_px,
            e.md_entry_size,
            e.md_entry_type,
            e.symbol,
            e.transact_time,
            e.trade_id,
            e.aggressor_side,
        )
        for e in update.entries
    ]


def comparable(fields: Any) -> Any:
    """The same values whichever types a contender gave them."""
    if isinstance(fields, tuple | list):
        return [comparable(field) for field in fields]
    return str(Decimal(str(fields)).normalize() + 0) if isinstance(fields, float | Decimal) else str(fields)


def deep_book(depth: int, updates: int, size: int = 250) -> tuple[list[bytes], list[bytes]]:
    """For Binance's dictionary: a snapshot of `depth` levels for each side, and updates all over the book."""
    chance, middle = random.Random(depth), 10**7

    def message(kind: str, head: str, entries: list[str]) -> bytes:
        body = f"35={kind}|49=SPOT|56=DESK|34=2|52={_START:%Y%m%d-%H:%M:%S}|262=B|{head}268={len(entries)}|"
        return frame("FIX.4.4", (body + "".join(entries)).replace("|", "\x01").encode())

    def level(offset: int, has_size: bool = True) -> str:
        size = f"271={chance.randrange(1, 10**6) / 1000:.3f}|" * has_size
        return f"270={(middle + offset) / 100:.2f}|{size}"

    held = {sign * 2 * step for step in range(1, depth + 1) for sign in (-1, 1)}
    sides = ([f"269={kind}|{level(each)}" for each in held if (each > 0) == kind] for kind in (0, 1))
    snapshot = [message("W", "55=BTCUSDT|25044=0|", side) for side in sides]
    offsets, increments = [*range(-2 * depth + 1, 0), *range(1, 2 * depth)], []
    for number in range(1, updates + 1):
        entries = []
        for offset in chance.sample(offsets, size):
            action = 0 if offset not in held else chance.choice((1, 1, 2, 2, 2))
            (held.discard if action == 2 else held.add)(offset)
            entries.append(f"279={action}|{level(offset, action != 2)}269={int(offset > 0)}|")
        entries[0] += f"55=BTCUSDT|25043={number}|25044={number}|"
        increments.append(message("X", "", entries))
    return snapshot, increments


QUOTING = Workload("quoting", "FIX.4.4", "SPOT", "98=0|108=30|141=Y|25037=1|", quote, best_bid, book_fields)
