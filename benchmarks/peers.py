"""The peers doing the same work, each in the way that is fastest for it. None of them validates."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import simplefix

from fixsdk.transport.fix.engine import load
from fixsdk.venues import binance, lme

from .workload import LME, PARTIES, Ticket

fix = load()
APPLICATION_XML, TRANSPORT_XML = map(str, lme.Venue.dictionaries)
_DICTIONARIES = fix.DataDictionary(TRANSPORT_XML), fix.DataDictionary(APPLICATION_XML)
_BOOK_DICTIONARY = fix.DataDictionary(str(binance.Venue.dictionaries[0]))
_PARTY_ORDER = fix.IntArray(4)
for _index, _tag in enumerate((448, 447, 452, 0)):
    _PARTY_ORDER[_index] = _tag
_PARTY = fix.Group(453, 448, _PARTY_ORDER)


def quickfix_order(ticket: Ticket) -> Any:
    message = fix.Message()
    message.getHeader().setField(fix.MsgType("D"))
    message.setField(fix.ClOrdID(ticket.id))
    for id, source, role in PARTIES:
        # One Group serves every entry, since addGroup copies it.
        _PARTY.setField(fix.PartyID(id))
        _PARTY.setField(fix.PartyIDSource(source))
        _PARTY.setField(fix.PartyRole(role))
        message.addGroup(_PARTY)
    message.setField(fix.AccountType(3))
    message.setField(fix.SecurityID(str(ticket.security_id)))
    message.setField(fix.SecurityIDSource("8"))
    message.setField(fix.Side(fix.Side_BUY))
    message.setField(60, f"{ticket.time:%Y%m%d-%H:%M:%S.%f}000")
    message.setField(fix.OrderQty(ticket.qty))
    message.setField(fix.OrdType(fix.OrdType_LIMIT))
    message.setField(fix.Price(ticket.float_price))
    message.setField(fix.OrderCapacity("P"))
    message.setField(fix.OrderRestrictions("E"))
    return message


def quickfix_fields(message: Any) -> tuple[Any, ...]:
    # Text by tag, converted in Python, is about three times as fast as QuickFIX's typed getters.
    get, parties = message.getField, []
    for number in range(1, message.groupCount(453) + 1):
        entry = message.getGroupPtr(number, 453).getField
        parties.append((entry(448), entry(447), int(entry(452))))
    return _typed(get, parties)


def quickfix_plain_order(ticket: Ticket) -> Any:
    message = fix.Message()
    message.getHeader().setField(fix.MsgType("D"))
    message.setField(fix.ClOrdID(ticket.id))
    message.setField(fix.ExecInst("i"))
    message.setField(fix.HandlInst("1"))
    message.setField(fix.OrderQty(ticket.qty))
    message.setField(fix.OrdType(fix.OrdType_LIMIT))
    message.setField(fix.Price(ticket.float_price))
    message.setField(fix.Rule80A("A"))
    message.setField(fix.Side(fix.Side_BUY))
    message.setField(fix.Symbol("ZVZZT"))
    message.setField(fix.TimeInForce(fix.TimeInForce_DAY))
    message.setField(fix.TransactTime(3))
    return message


def quickfix_plain_fields(message: Any) -> tuple[Any, ...]:
    get = message.getField
    return (
        get(11),
        get(37),
        get(17),
        get(150),
        get(39),
        get(55),
        int(get(32)),
        Decimal(get(31)),
        int(get(151)),
        int(get(14)),
    )


def quickfix_read_book(text: str) -> list[tuple[Any, ...]]:
    message, entries = fix.Message(text, _BOOK_DICTIONARY, True), []
    for number in range(1, message.groupCount(268) + 1):
        entry = message.getGroupPtr(number, 268)
        get, has = entry.getField, entry.isSetField
        level = (
            get(279),
            Decimal(get(270)),
            Decimal(get(271)) if has(271) else None,
            get(269),
            get(55) if has(55) else None,
        )
        is_trade = has(1003)
        trade = (datetime.fromisoformat(get(60) + "Z"), int(get(1003)), get(2446)) if is_trade else (None, None, None)
        entries.append(level + trade)
    return entries


def quickfix_keep_book(text: str, sides: dict[str, dict[Decimal, Decimal]]) -> None:
    """A dict for each side, which is not sorted."""
    message = fix.Message(text, _BOOK_DICTIONARY, True)
    for number in range(1, message.groupCount(268) + 1):
        entry = message.getGroupPtr(number, 268)
        get = entry.getField
        if entry.isSetField(271):
            sides[get(269)][Decimal(get(270))] = Decimal(get(271))
        else:
            del sides[get(269)][Decimal(get(270))]


def quickfix_read(text: str) -> tuple[Any, ...]:
    return quickfix_fields(fix.Message(text, *_DICTIONARIES, True))


def _typed(get: Any, parties: list[Any]) -> tuple[Any, ...]:
    return (
        *(get(37), get(11), parties, get(880), get(17), get(150), get(39), int(get(581)), int(get(48)), get(22)),
        *(get(54), int(get(38)), get(40), Decimal(get(44)), get(59), get(1057) == "Y", get(528), get(529)),
        *(int(get(32)), Decimal(get(31)), int(get(151)), int(get(14)), datetime.fromisoformat(get(60) + "Z")),
    )


def simplefix_order(ticket: Ticket) -> bytes:
    message = simplefix.FixMessage()
    add = message.append_pair
    for tag, value in ((8, LME.begin_string), (35, "D"), (11, ticket.id), (453, 3)):
        add(tag, value)
    for id, source, role in PARTIES:
        add(448, id)
        add(447, source)
        add(452, role)
    time = f"{ticket.time:%Y%m%d-%H:%M:%S.%f}000"
    for tag, value in ((581, 3), (48, ticket.security_id), (22, 8), (54, 1), (60, time), (38, ticket.qty)):
        add(tag, value)
    for tag, value in ((40, 2), (44, ticket.price), (528, "P"), (529, "E")):
        add(tag, value)
    encoded: bytes = message.encode()
    return encoded


def simplefix_read(raw: bytes) -> tuple[Any, ...]:
    parser = simplefix.FixParser()
    parser.append_buffer(raw)
    pairs = [(tag, value.decode()) for tag, value in parser.get_message()]
    columns = ([value for tag, value in pairs if tag == wanted] for wanted in (448, 447, 452))
    return _typed(dict(pairs).__getitem__, [(id, source, int(role)) for id, source, role in zip(*columns, strict=True)])


def refix_reader() -> Any:
    """None below Python 3.12, where refix cannot be installed."""
    try:
        import refix
        from refix._core import GroupTable, KnownTags
    except ImportError:
        return None
    tokenize = refix.Tokenizer().tokenize
    table = GroupTable(453, 448, [447, 448, 452], [])
    known = KnownTags(sorted(field.tag for field in lme.Venue().dictionary.fields.values()))

    def read(raw: bytes) -> tuple[Any, ...]:
        message = tokenize(raw)
        entries = message.get_group(table, known)
        return _typed(message.get_str, [(e.get_str(448), e.get_str(447), e.get_int(452)) for e in entries])

    return read


def _spot_order(msg_type: str, id: str, price: Decimal) -> Any:
    message = fix.Message()
    message.getHeader().setField(fix.MsgType(msg_type))
    put = message.setField
    put(fix.ClOrdID(id))
    put(fix.Symbol("BTCUSDT"))
    put(fix.Side(fix.Side_BUY))
    put(fix.OrderQty(1))
    put(fix.OrdType(fix.OrdType_LIMIT))
    put(fix.StringField(44, str(price)))
    put(fix.TimeInForce(fix.TimeInForce_GOOD_TILL_CANCEL))
    return message


def quickfix_cancel_and_new(id: str, price: Decimal) -> Any:
    message = _spot_order("XCN", id, price)
    for tag, text in ((41, f"C{int(id[1:]) - 1}"), (25002, "1"), (25033, "1"), (25034, f"R_{id}")):
        message.setField(fix.StringField(tag, text))
    return message


def quickfix_quote_and_subscription() -> tuple[Any, Any]:
    subscription = fix.Message()
    subscription.getHeader().setField(fix.MsgType("V"))
    subscription.setField(fix.MDReqID("B"))
    return _spot_order("D", "C0", Decimal(9000)), subscription
