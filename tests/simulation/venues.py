"""The adapter that the client uses for each voice of the counterparty."""

import atexit
from contextlib import ExitStack
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory

from fixsdk.venues import binance, lightspeed, lme, lseg, ltse

from ..support.dictionaries import HEADER, MARKET_DATA_FIELDS, dictionary_xml, generated
from .counterparty import voices
from .counterparty.binance import Binance

TERMS = "Symbol SecurityID? SecurityIDSource? MaturityMonthYear? Side OrderQty OrdType Price TimeInForce"
MESSAGES = {
    "D NewOrderSingle": f"ClOrdID {TERMS}",
    "F OrderCancelRequest": "OrigClOrdID ClOrdID Symbol SecurityID? SecurityIDSource? MaturityMonthYear? Side",
    "G OrderCancelReplaceRequest": f"OrigClOrdID ClOrdID {TERMS}",
    "q OrderMassCancelRequest": "ClOrdID MassCancelRequestType",
    "r OrderMassCancelReport": "ClOrdID MassCancelResponse",
    "8 ExecutionReport": f"OrderID ClOrdID OrigClOrdID? ExecID ExecRefID? ExecType OrdStatus {TERMS} "
    "LastQty? LastPx? LeavesQty CumQty",
    "9 OrderCancelReject": "OrderID ClOrdID OrigClOrdID OrdStatus CxlRejResponseTo CxlRejReason",
    "V MarketDataRequest": "MDReqID SubscriptionRequestType MarketDepth NoRelatedSym( Symbol )",
    "W Snapshot": "MDReqID Symbol RptSeq NoMDEntries( MDEntryType MDEntryPx MDEntrySize )",
    "X Increment": "MDReqID NoMDEntries( MDUpdateAction MDEntryType Symbol MDEntryPx MDEntrySize? RptSeq )",
}
VOICES = {
    "standard": voices.Naming(),
    "ltse": voices.Ltse(),
    "lseg": voices.Lseg(),
    "lme": voices.Lme(),
    "binance": Binance(),
    "lightspeed": voices.Lightspeed(),
}


@cache
def _standard():
    atexit.register((kept := ExitStack()).close)
    folder = Path(kept.enter_context(TemporaryDirectory()))
    fields, header = (
        "43 PossDupFlag BOOLEAN; 122 OrigSendingTime UTCTIMESTAMP;48 SecurityID STRING; 22 SecurityIDSource STRING",
        f"{HEADER} PossDupFlag? OrigSendingTime?",
    )
    return kept.enter_context(
        generated(folder, "simulated_fix", dictionary_xml(MESSAGES, f"{fields};{MARKET_DATA_FIELDS}", header))
    )


@cache
def adapter(name, resends):
    venue = (
        {"binance": binance, "ltse": ltse, "lseg": lseg, "lme": lme, "lightspeed": lightspeed}.get(name) or _standard()
    ).Venue()
    # Compiling every message's checks would be most of the cost of a start.
    venue.warm_up = lambda: None
    venue.resends_missed_messages = resends
    if name == "lme":
        # RSA pads at random, and a seed must give the same bytes.
        venue.encrypt = lambda password: "c2VjcmV0"
    return venue
