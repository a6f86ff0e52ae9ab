import pytest

from ..support.dictionaries import HEADER, MARKET_DATA_FIELDS, dictionary_xml, generated

ENTRY = "MDEntryID? MDEntryPx? MDEntrySize? MDEntryPositionNo? MDPriceLevel? RptSeq? NumberOfOrders? Originator?"
MESSAGES = {
    "V MarketDataRequest": "MDReqID SubscriptionRequestType MarketDepth MDUpdateType? Text? "
    "NoMDEntryTypes( MDEntryType ) NoRelatedSym( Symbol MaturityMonthYear? SecurityExchange? )",
    "W Snapshot": f"MDReqID? Symbol NoMDEntries( MDEntryType {ENTRY} )",
    "X Increment": f"MDReqID? NoMDEntries( MDUpdateAction MDEntryType? Symbol? SecurityID? MaturityMonthYear? SecurityExchange? MDEntryRefID? {ENTRY} )",
    "Y MarketDataRequestReject": "MDReqID MDReqRejReason? Text?",
    "D NewOrderSingle": "ClOrdID Symbol Side OrderQty OrdType Price",
    "8 ExecutionReport": "OrderID ClOrdID ExecID ExecType OrdStatus Symbol Side LastQty? LastPx? LeavesQty CumQty",
}


@pytest.fixture(scope="package")
def venue(tmp_path_factory):
    xml = dictionary_xml(
        MESSAGES, f"{MARKET_DATA_FIELDS}; 48 SecurityID STRING; 346 NumberOfOrders INT; 282 Originator STRING", HEADER
    )
    with generated(tmp_path_factory.mktemp("prices"), "prices_fix", xml) as package:
        yield package.Venue()
