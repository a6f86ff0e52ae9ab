import pytest

from ..support.dictionaries import HEADER, MARKET_DATA_FIELDS, dictionary_xml, generated

ENTRY = "MDEntryID? MDEntryPx? MDEntrySize? MDEntryPositionNo? MDPriceLevel? RptSeq?"
MESSAGES = {
    "V MarketDataRequest": "MDReqID SubscriptionRequestType MarketDepth MDUpdateType? Text? "
    "NoMDEntryTypes( MDEntryType ) NoRelatedSym( Symbol SecurityExchange? )",
    "W Snapshot": f"MDReqID? Symbol NoMDEntries( MDEntryType {ENTRY} )",
    "X Increment": f"MDReqID? NoMDEntries( MDUpdateAction MDEntryType? Symbol? MDEntryRefID? {ENTRY} )",
    "Y MarketDataRequestReject": "MDReqID MDReqRejReason? Text?",
    "D NewOrderSingle": "ClOrdID Symbol Side OrderQty OrdType Price",
    "8 ExecutionReport": "OrderID ClOrdID ExecID ExecType OrdStatus Symbol Side LastQty? LastPx? LeavesQty CumQty",
}


@pytest.fixture(scope="package")
def venue(tmp_path_factory):
    xml = dictionary_xml(MESSAGES, MARKET_DATA_FIELDS, HEADER)
    with generated(tmp_path_factory.mktemp("prices"), "prices_fix", xml) as package:
        yield package.Venue()
