"""Small QuickFIX dictionaries from one line for each message. `?` marks what is optional, and `( )` a group."""

import sys
from contextlib import contextmanager
from importlib import import_module

from fixsdk.codegen.package import render_package, write_files
from fixsdk.schema import read_dictionary

FIELDS = """
    8 BeginString STRING; 9 BodyLength LENGTH; 35 MsgType STRING; 49 SenderCompID STRING; 56 TargetCompID STRING;
    34 MsgSeqNum SEQNUM; 52 SendingTime UTCTIMESTAMP; 97 PossResend BOOLEAN; 10 CheckSum STRING; 58 Text STRING;
    11 ClOrdID STRING; 41 OrigClOrdID STRING; 37 OrderID STRING; 17 ExecID STRING; 19 ExecRefID STRING;
    150 ExecType CHAR; 39 OrdStatus CHAR; 103 OrdRejReason INT; 55 Symbol STRING; 200 MaturityMonthYear MONTHYEAR;
    201 PutOrCall INT; 202 StrikePrice PRICE; 54 Side CHAR; 38 OrderQty QTY; 152 CashOrderQty QTY; 40 OrdType CHAR;
    44 Price PRICE; 99 StopPx PRICE; 59 TimeInForce CHAR; 432 ExpireDate LOCALMKTDATE; 32 LastQty QTY; 31 LastPx PRICE;
    151 LeavesQty QTY; 14 CumQty QTY; 6 AvgPx PRICE; 442 MultiLegReportingType INT; 434 CxlRejResponseTo CHAR;
    102 CxlRejReason INT; 66 ListID STRING; 73 NoOrders NUMINGROUP; 555 NoLegs NUMINGROUP; 600 LegSymbol STRING;
    624 LegSide CHAR; 687 LegQty QTY; 552 NoSides NUMINGROUP; 117 QuoteID STRING; 132 BidPx PRICE; 133 OfferPx PRICE;
    134 BidSize QTY; 135 OfferSize QTY; 530 MassCancelRequestType CHAR; 531 MassCancelResponse CHAR;
    1362 NoFills NUMINGROUP; 1363 FillExecID STRING; 1364 FillPx PRICE; 1365 FillQty QTY
"""
MARKET_DATA_FIELDS = """
    262 MDReqID STRING; 263 SubscriptionRequestType CHAR; 264 MarketDepth INT; 265 MDUpdateType INT; 83 RptSeq INT;
    146 NoRelatedSym NUMINGROUP; 267 NoMDEntryTypes NUMINGROUP; 268 NoMDEntries NUMINGROUP; 269 MDEntryType CHAR;
    270 MDEntryPx PRICE; 271 MDEntrySize QTY; 278 MDEntryID STRING; 279 MDUpdateAction CHAR; 280 MDEntryRefID STRING;
    281 MDReqRejReason CHAR; 290 MDEntryPositionNo INT; 1023 MDPriceLevel INT; 207 SecurityExchange EXCHANGE
"""
HEADER = "BeginString BodyLength MsgType SenderCompID TargetCompID MsgSeqNum PossResend? SendingTime"


def _members(words):
    for word in words.split():
        attributes = f'name="{word.rstrip("?(")}" required="{"YN"["?" in word]}"'
        yield "</group>" if word == ")" else f"<group {attributes}>" if word.endswith("(") else f"<field {attributes}/>"


def dictionary_xml(messages, more_fields="", header=HEADER):
    lines = ['<fix type="FIX" major="4" minor="4"><header>', *_members(header), "</header><trailer>"]
    lines += [*_members("CheckSum"), "</trailer><messages>"]
    for title, words in messages.items():
        code, name = title.split()
        category = "admin" if code in tuple("012345A") else "app"
        lines += [f'<message name="{name}" msgtype="{code}" msgcat="{category}">', *_members(words), "</message>"]
    fields = [each.split() for each in f"{FIELDS};{more_fields}".split(";") if each.strip()]
    lines += ["</messages><fields>", *('<field number="{}" name="{}" type="{}"/>'.format(*each) for each in fields)]
    return "\n".join([*lines, "</fields></fix>"])


@contextmanager
def generated(folder, name, xml):
    """The package that `fixsdk generate` makes of a dictionary, imported."""
    (path := folder / f"{name}.xml").write_text(xml, encoding="utf-8")
    write_files(render_package(read_dictionary(path), path), folder / name)
    sys.path.insert(0, str(folder))
    try:
        yield import_module(name)
    finally:
        sys.path.remove(str(folder))
        for module in [each for each in sys.modules if each.partition(".")[0] == name]:
            del sys.modules[module]
