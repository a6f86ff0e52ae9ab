from datetime import UTC, datetime

import pytest

from ..support.dictionaries import HEADER, dictionary_xml, generated

WHAT = (
    "Symbol? SecurityID? SecurityIDSource? SecurityType? MaturityDate? MaturityMonthYear? PutOrCall? StrikePrice? Side"
)
TERMS = f"{WHAT} OrderQty? CashOrderQty? OrdType Price? StopPx? TimeInForce? ExpireDate?"
MESSAGES = {
    "D NewOrderSingle": f"ClOrdID {TERMS}",
    "E NewOrderList": f"ListID NoOrders( ClOrdID {TERMS} )",
    "AB NewOrderMultileg": f"ClOrdID {TERMS} NoLegs?( LegSymbol LegSide? LegQty? )",
    "AC MultilegReplace": f"OrigClOrdID ClOrdID {TERMS}",
    "s NewOrderCross": "NoSides( Side ClOrdID OrderQty ) Symbol OrdType Price?",
    "AE TradeCaptureReport": "TradeReportID? TradeReportTransType? TradeReportRefID? "
    "Symbol LastQty LastPx NoSides( Side ClOrdID? )",
    "AR TradeCaptureReportAck": "TradeReportID TradeReportRefID? TrdRptStatus? Text?",
    "AD TradeCaptureReportRequest": "ClOrdID",
    "S Quote": "QuoteID Symbol BidPx? OfferPx? BidSize? OfferSize?",
    "XCN CancelAndNew": f"OrigClOrdID ClOrdID {TERMS}",
    "XAK OrderAmend": "OrigClOrdID ClOrdID OrderQty",
    "F OrderCancelRequest": f"OrigClOrdID ClOrdID {WHAT} OrderQty? CashOrderQty?",
    "G OrderCancelReplaceRequest": f"OrigClOrdID OrderID ClOrdID {TERMS} MinQty?",
    "H OrderStatusRequest": f"ClOrdID {WHAT}",
    "K ListCancelRequest": "ListID",
    "Z QuoteCancel": "QuoteID",
    "q OrderMassCancelRequest": "ClOrdID MassCancelRequestType Symbol? Side?",
    "U7 CancelEverything": "Symbol?",
    "r OrderMassCancelReport": "ClOrdID MassCancelResponse Text?",
    "8 ExecutionReport": "OrderID ClOrdID OrigClOrdID ExecID ExecRefID ExecType OrdStatus OrdRejReason "
    f"{TERMS} LastQty LastPx LeavesQty CumQty AvgPx MultiLegReportingType NoFills( FillExecID FillPx FillQty ) "
    "TransactTime? NoMiscFees?( MiscFeeAmt MiscFeeCurr? MiscFeeType? MiscFeeBasis? )",
    "9 OrderCancelReject": "OrderID ClOrdID OrigClOrdID OrdStatus CxlRejResponseTo CxlRejReason",
}
SECURITY_TYPES = "".join(f'<value enum="{code}" description="{code}"/>' for code in ("CS", "FUT", "OPT"))
FIELDS = """
    48 SecurityID STRING; 22 SecurityIDSource STRING; 167 SecurityType STRING; 541 MaturityDate LOCALMKTDATE;
    571 TradeReportID STRING; 487 TradeReportTransType INT; 572 TradeReportRefID STRING; 939 TrdRptStatus INT;
    115 OnBehalfOfCompID STRING; 128 DeliverToCompID STRING; 110 MinQty QTY; 60 TransactTime UTCTIMESTAMP;
    136 NoMiscFees NUMINGROUP; 137 MiscFeeAmt AMT; 138 MiscFeeCurr STRING; 139 MiscFeeType STRING; 891 MiscFeeBasis INT
"""


@pytest.fixture(scope="package")
def standard(tmp_path_factory):
    """A generated FIX 4.4 venue whose dictionary lists hardly any codes."""
    xml = dictionary_xml(MESSAGES, FIELDS, f"{HEADER} OnBehalfOfCompID? DeliverToCompID?")
    xml = xml.replace('"SecurityType" type="STRING"/>', f'"SecurityType" type="STRING">{SECURITY_TYPES}</field>')
    with generated(tmp_path_factory.mktemp("standard"), "standard_fix", xml) as package:
        yield package


class Desk:
    """A client whose venue says only what the test tells it to."""

    def __init__(self, sim, app, **settings):
        self.sim, self.app, self.settings, self.count = sim, app, settings, 0
        sim.exchange.receive = lambda _, raw: sim.exchange.received.append(sim.venue.decode(raw))
        self.client = sim.connect(app, sender_comp_id="DESK", **settings)

    def restart(self, **settings):
        self.client.stop()
        self.client = self.sim.connect(self.app, sender_comp_id="DESK", **self.settings | settings)
        return self.client

    def send(self, wire):
        return self.client.send(self.sim.venue.decode(wire))

    def order(self, id="A1", terms="38=100|40=2|44=10|", what="55=ACME|54=1|", accept=True):
        order = self.send(f"35=D|11={id}|{what}{terms}")
        if accept:
            self.report(id, "150=0|39=0|", what)
        return order

    def report(self, id, fields, what="55=ACME|54=1|", header=""):
        self.count += 1
        usual = {"37": f"V-{id}", "17": f"X{self.count}"}
        ids = "".join(f"{tag}={value}|" for tag, value in usual.items() if f"|{tag}=" not in f"|{fields}")
        self.sim.send(f"35=8|{header}11={id}|{ids}{what}{fields}")

    def refuse(self, request, fields):
        kind = 1 if request.MSG_TYPE == "F" else 2
        self.sim.send(f"35=9|11={request.cl_ord_id}|41={request.orig_cl_ord_id}|434={kind}|{fields}")

    def blip(self):
        self.sim.disconnect()
        self.sim.reconnect()

    @property
    def last(self):
        return self.sim.received[-1]

    @property
    def kinds(self):
        return [event.kind for _, event in self.app.events.rest()]

    @property
    def held(self):
        return {name: qty for name, qty in self.client.positions.items() if qty}


@pytest.fixture
def open_desk(simulate, standard, app, tmp_path):
    def open_desk(at=datetime(2027, 3, 1, 12, tzinfo=UTC), **settings):
        return Desk(simulate(standard.Venue(), at=at), app, state_dir=tmp_path, **settings)

    return open_desk


@pytest.fixture
def desk(open_desk):
    return open_desk()


def figures(order):
    return order.status.name, order.filled_qty, order.open_qty
