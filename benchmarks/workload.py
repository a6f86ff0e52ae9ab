"""The LME order and fill that every contender works on. No two share an id, price or time."""

import random
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple

from fixsdk.venues import lme
from fixsdk.wire.frame import frame

BEGIN_STRING = "FIXT.1.1"
PARTIES = (("TRADER1", "D", 11), ("RISK1", "D", 81), ("77", "P", 301))
_START = datetime(2026, 12, 17, 9, tzinfo=UTC)


class Ticket(NamedTuple):
    id: str
    security_id: int
    qty: int
    price: Decimal
    float_price: float
    time: datetime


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


def our_order(ticket: Ticket) -> lme.NewOrderSingle:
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


def fill_body(ticket: Ticket) -> str:
    parties = "".join(f"448={id}|447={source}|452={role}|" for id, source, role in PARTIES)
    number, qty, price = ticket.id[1:], ticket.qty, ticket.price
    return (
        f"37=9{number}|11={ticket.id}|453=3|{parties}880=7{number}|17=8{number}|150=F|39=2|581=3|"
        f"48={ticket.security_id}|22=8|54=1|38={qty}|40=2|44={price}|59=0|1057=Y|528=P|529=E|"
        f"32={qty}|31={price}|151=0|14={qty}|60={ticket.time:%Y%m%d-%H:%M:%S.%f}000|"
    )


def from_gateway(msg_type: str, seq: int, body: str) -> bytes:
    header = f"35={msg_type}|49=LME|56=DESK|34={seq}|52={datetime.now(UTC):%Y%m%d-%H:%M:%S.%f}000|"
    return frame(BEGIN_STRING, (header + body).replace("|", "\x01").encode())


def our_fields(fill: Any) -> tuple[Any, ...]:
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


def plain(fields: Any) -> Any:
    """The same values whichever types a contender gave them."""
    if isinstance(fields, tuple | list):
        return [plain(field) for field in fields]
    return str(Decimal(str(fields)).normalize() + 0) if isinstance(fields, float | Decimal) else str(fields)
