"""`reconcile` on Binance, where the test says what FIX reports and what the REST API holds."""

import json
from decimal import Decimal as D
from urllib.parse import parse_qsl, urlsplit

import pytest

from fixsdk import FixsdkError, ValidationError
from fixsdk.venues import binance
from fixsdk.venues.binance.looking_up import look_up
from fixsdk.venues.binance.rest import Allowance, Response, Rest

from ..support.recorder import Recorder
from .test_binance_orders import FILL, Desk, blip
from .test_binance_rules import MAKER, MARKET, OCO, PEG, STOP, VENUE, new, report


class Rig(Desk):
    def __init__(self, sim, **settings):
        super().__init__(sim, Recorder(), **settings)
        self.orders, self.trades = {}, []
        sim._surroundings._look_up = lambda inq: look_up(Rest(self.fetch, lambda _: b"s", inq, Allowance()), inq)
        self.has(0, "A1")

    def ms(self):
        return int(self.sim.now.timestamp() * 1000)

    def has(self, number, id, **more):
        usual = {
            "symbol": "BTCUSDT",
            "orderId": number,
            "orderListId": -1,
            "clientOrderId": id,
            "price": "100.00000000",
            "origQty": "10.00000000",
            "executedQty": "0.00000000",
            "status": "NEW",
            "timeInForce": "GTC",
            "type": "LIMIT",
            "side": "BUY",
            "stopPrice": "0.00000000",
            "icebergQty": "0.00000000",
            "time": self.ms(),
            "isWorking": True,
            "origQuoteOrderQty": "0.00000000",
            "selfTradePreventionMode": "EXPIRE_MAKER",
        } | more
        self.orders[usual["symbol"], number] = {k: v for k, v in usual.items() if v is not None}

    def traded(self, number, qty, symbol="BTCUSDT"):
        self.trades.append(
            {
                "symbol": symbol,
                "id": len(self.trades),
                "orderId": number,
                "price": "100",
                "qty": str(qty),
                "commission": "0",
                "commissionAsset": "BNB",
                "time": self.ms(),
            }
        )

    def fetch(self, path, _):
        url = urlsplit(path)
        name, q = url.path.rpartition("/")[2], dict(parse_qsl(url.query))

        def mine(items):
            return [
                e
                for e in items
                if e["symbol"] == q["symbol"]
                and q.get("orderId") in (None, str(e["orderId"]))
                and q.get("origClientOrderId") in (None, e.get("clientOrderId"))
            ]

        if name == "time":
            body = {"serverTime": self.ms()}
        elif name == "openOrders":
            body = [
                order for order in self.orders.values() if order["status"] in ("NEW", "PARTIALLY_FILLED", "PENDING_NEW")
            ]
        elif q["symbol"] not in ("BTCUSDT", "ETHUSDT"):
            body = {"code": -1121, "msg": "Invalid symbol."}
        elif name == "myTrades":
            body = mine(self.trades)
        elif name == "allOrders":
            body = mine(self.orders.values())
        else:
            body = (mine(self.orders.values()) or [{"code": -2013, "msg": "Order does not exist."}])[-1]
            if body.get("status") == "archived":
                body = {"code": -2026, "msg": "Order was canceled or expired with no executed qty over 90 days ago"}
        return Response(400 if "code" in body else 200, {}, json.dumps(body).encode())


@pytest.fixture
def rig(simulate):
    return Rig(simulate(VENUE))


def figures(order):
    return order.status.name, order.filled_qty, order.open_qty


def test_lagging_trades(rig):
    blip(rig)
    rig.has(0, "A1", status="FILLED", executedQty="10")
    rig.traded(0, 3)
    rig.client.reconcile()
    rig.traded(0, 7)
    rig.client.reconcile()
    assert (rig.client.positions, len(rig.order.fills)) == ({"BTCUSDT": 10}, 2)


def test_order_and_its_cancel_both_unanswered(rig):
    order = rig.client.cancel(rig.client.send(VENUE.decode(new(t11="B"))))
    blip(rig)
    rig.has(1, "N1", status="CANCELED", executedQty="4")
    rig.traded(1, 4)
    rig.client.reconcile()
    assert (figures(order), rig.client.positions) == (("CANCELLED", 4, 0), {"BTCUSDT": 4})


def test_replacement_cancelled_in_the_break(rig):
    rig.client.replace(rig.order, price=D(101))
    blip(rig)
    rig.has(0, "R_N1", status="CANCELED")
    rig.has(1, "web_x", price="101", status="CANCELED", executedQty="4")
    rig.traded(1, 4)
    rig.client.reconcile()
    assert rig.client.positions == {"BTCUSDT": 4}


def test_amended_elsewhere_in_a_break_can_be_cancelled(rig):
    blip(rig)
    rig.has(0, "random", origQty="6")
    rig.client.reconcile()
    assert figures(rig.order) == ("NEW", 0, 6)
    rig.client.cancel(rig.order)
    assert rig.sent(41, 37) == ["random", None]


def test_order_and_its_amendment_both_unanswered(rig):
    order = rig.client.replace(rig.client.send(VENUE.decode(new(t11="B"))), qty=D(6))
    blip(rig)
    rig.has(1, "N1", origQty="6", status="FILLED", executedQty="6")
    rig.traded(1, 6)
    rig.client.reconcile()
    assert (figures(order), rig.client.positions) == (("FILLED", 6, 0), {"BTCUSDT": 6})


def test_filled_under_a_lost_amendment_while_another_request_is_in_flight(rig):
    id = rig.client.replace(rig.order, qty=D(4)).pending[0].id
    blip(rig)
    rig.client.cancel(rig.order)
    rig.has(0, id, status="FILLED", origQty="4", executedQty="4")
    rig.traded(0, 4)
    rig.client.reconcile()
    assert (figures(rig.order), rig.order.ids) == (("FILLED", 4, 0), ("A1", id))


def test_stp_in_a_break(rig):
    blip(rig)
    rig.has(0, "A1", preventedQuantity="4")
    rig.client.reconcile()
    rig.client.replace(rig.order, price=D(101))
    assert D(rig.sent(38)[0]) == 6


def test_stp_then_reprice_then_shrink(rig):
    rig.hear(report(t17=1, t150="C", t151=6, t25030=4))
    rig.client.replace(rig.order, price=D(101))
    rig.hear(report(t17=2, t11="R_N1", t41="A1", t150=4, t39=4), report(t17=3, t11="N1", t37=1, t38=6, t151=6, t44=101))
    rig.client.replace(rig.order, qty=D(5))
    assert rig.sent(35, 38) == ["XAK", "5"]


def test_stp_then_shrink_to_what_is_asked(rig):
    rig.hear(report(t17=1, t150="C", t151=6, t25030=4))
    rig.client.replace(rig.order, qty=D(5))
    rig.hear(report(t17=2, t11="N1", t41="A1", t150=5, t38=9, t151=5))
    rig.client.replace(rig.order, price=D(101))
    assert rig.sent(38) == ["5"]


def test_stp_crossing_nothing_guard(rig):
    rig.hear(report(t17=1, t150="C", t151=6, t25030=4))
    blip(rig)
    rig.has(0, "A1", preventedQuantity="4", executedQty="6", status="EXPIRED_IN_MATCH")
    rig.traded(0, 6)
    rig.client.reconcile()
    assert (rig.order.is_done, rig.client.positions, rig.client.orders.unsettled()) == (True, {"BTCUSDT": 6}, [])


def test_cash_order_in_a_break(rig):
    order = rig.client.send(VENUE.decode(new(t11="B", t38=None, t152=700, **MARKET)))
    blip(rig)
    rig.has(1, "B", type="MARKET", price="0", origQty="7", executedQty="7", origQuoteOrderQty="700", status="FILLED")
    rig.traded(1, 3), rig.traded(1, 4)
    rig.client.reconcile()
    assert (figures(order), rig.client.positions) == (("FILLED", 7, 0), {"BTCUSDT": 7})


@pytest.mark.parametrize("qty", [None, "0.00000000"])
def test_pending_opo_order(rig, qty):
    blip(rig)
    rig.has(5, "opo", side="SELL", status="PENDING_NEW", origQty=qty, orderListId=0, isWorking=False)
    rig.client.reconcile()
    assert rig.order.status.name == "NEW" and not rig.client.orders["opo"].is_done


@pytest.mark.parametrize("via", ["fix", "rest"])
def test_a_list_member_from_elsewhere_is_not_repriced(rig, via):
    if via == "fix":
        rig.hear(report(t11="leg", t37=5, t17=9, t66=3, **MAKER))
    else:
        rig.has(5, "leg", orderListId=3, type="LIMIT_MAKER")
        rig.client.reconcile()
    with pytest.raises(FixsdkError, match="in a list"):
        rig.client.replace("leg", price=D(101))


def test_trailing_stop_from_rest(rig):
    rig.has(5, "t", type="STOP_LOSS_LIMIT", side="SELL", trailingDelta=100, isWorking=False)
    rig.client.reconcile()
    rig.client.replace("t", price=D(101))
    assert rig.sent(40, 25009, 1102) == ["4", "100", None]


def test_peg_from_rest(rig):
    rig.has(5, "p", price="0.00000000", pegPriceType="PRIMARY_PEG", peggedPrice="99")
    rig.client.reconcile()
    rig.client.replace("p", qty=D(20))
    assert rig.sent(40, 44, 1094, 835, 59) == ["P", None, "5", "1", "1"]


def test_triggered_pegged_stop_is_not_armed_again(rig):
    terms = STOP | PEG | {"t11": "S", "t59": 1, "t54": 2}
    order = rig.client.send(VENUE.decode(new(**terms)))
    rig.hear(report(**terms, t37=1, t17=1), report(**terms, t37=1, t17=2, t636="Y", t839=89))
    assert order.triggered
    rig.client.replace(order, qty=D(20))
    assert rig.sent(1100, 1102) == [None, None]


def test_triggered_stop_in_a_break(rig):
    terms = STOP | {"t11": "S", "t40": 4, "t44": 89, "t59": 1, "t54": 2}
    order = rig.client.send(VENUE.decode(new(**terms)))
    rig.hear(report(**terms, t37=1, t17=1))
    blip(rig)
    rig.has(
        1,
        "S",
        side="SELL",
        type="STOP_LOSS_LIMIT",
        stopPrice="90",
        price="89",
        executedQty="2",
        status="PARTIALLY_FILLED",
    )
    rig.traded(1, 2)
    rig.client.reconcile()
    rig.client.replace(order, price=D(88))
    assert rig.sent(40, 1102) == ["2", None]


def test_triggered_stop_from_elsewhere(rig):
    rig.has(1, "S", side="SELL", type="STOP_LOSS_LIMIT", stopPrice="90", price="89")
    rig.client.reconcile()
    rig.client.replace("S", price=D(88))
    assert rig.sent(40, 1102) == ["2", None]


def test_one_mistyped_symbol_does_not_block_reconcile(rig):
    rig.client.send(VENUE.decode(new(t11="B", t55="BTCUSTD")))
    blip(rig)
    rig.has(0, "A1", status="FILLED", executedQty="10")
    rig.traded(0, 10)
    rig.client.reconcile()
    assert rig.client.positions == {"BTCUSDT": 10}


def test_archived(rig):
    blip(rig)
    rig.has(0, "A1", status="archived")
    rig.client.reconcile()
    assert (rig.order.status.name in ("CANCELLED", "EXPIRED"), rig.client.orders.unsettled()) == (True, [])


def test_late_order_after_denial(rig):
    order = rig.client.send(VENUE.decode(new(t11="B")))
    rig.sim.send(report(t17=None, t37=None, t11="B", t150=8, t39=8, t25016=-1007, t58="Timeout"))
    rig.client.reconcile()
    rig.sim.send(report(t11="B", t37=1, t17=4))
    rig.sim.send(report(**FILL | {"t17": 5}, t11="B", t37=1))
    assert (figures(order), rig.client.positions) == (("PARTIALLY_FILLED", 4, 6), {"BTCUSDT": 4})


def test_stale_rest_after_fill(rig):
    rig.hear(report(**FILL))
    rig.client.reconcile()
    assert (figures(rig.order), rig.client.positions) == (("PARTIALLY_FILLED", 4, 6), {"BTCUSDT": 4})


def test_stale_rest_after_cancel(rig):
    rig.client.cancel(rig.order)
    rig.hear(report(t17=2, t11="N1", t41="A1", t150=4, t39=4))
    rig.client.reconcile()
    assert rig.client.orders.live() == []


def test_stale_rest_after_amendment(rig):
    rig.client.replace(rig.order, qty=D(6))
    rig.hear(report(t17=2, t11="N1", t41="A1", t150=5, t38=6, t151=6))
    rig.client.reconcile()
    assert figures(rig.order) == ("NEW", 0, 6)


def test_stale_rest_after_replace(rig):
    rig.client.replace(rig.order, price=D(101))
    rig.hear(report(t17=2, t11="R_N1", t41="A1", t150=4, t39=4), report(t17=3, t11="N1", t37=1, t44=101))
    rig.has(1, "N1", price="101")
    rig.client.reconcile()
    assert [(figures(order), order.price, order.order_id) for order in rig.client.orders.all()] == [
        (("NEW", 0, 10), 101, "1")
    ]


def test_a_fresh_acknowledged_order_that_rest_does_not_have_yet(rig):
    rig.orders.clear()
    rig.client.reconcile()
    assert figures(rig.order) == ("NEW", 0, 10)


def test_list_state_after_reconcile(simulate):
    c = (sim := simulate(VENUE)).connect()
    c.send(VENUE.decode(OCO))
    sim.disconnect()
    sim.fill("Q")
    sim.reconnect()
    c.reconcile()
    assert c.orders.live() == []
    assert binance.order_lists(c)["L1"].status is binance.ListOrderStatus.ALL_DONE


def test_same_ids_in_another_symbol(rig):
    blip(rig)
    rig.has(0, "A1", status="CANCELED", executedQty="4")
    rig.traded(0, 4)
    rig.has(0, "A1", symbol="ETHUSDT", side="SELL", executedQty="4", status="PARTIALLY_FILLED")
    rig.traded(0, 4, "ETHUSDT")
    rig.client.reconcile()
    assert (rig.client.positions, len(rig.client.orders.live())) == ({"BTCUSDT": 4, "ETHUSDT": -4}, 1)


def test_id_reused_in_a_break(rig):
    blip(rig)
    rig.has(0, "A1", status="FILLED", executedQty="10")
    rig.traded(0, 10)
    rig.has(7, "A1", executedQty="4", status="PARTIALLY_FILLED")
    rig.traded(7, 4)
    rig.client.reconcile()
    assert (rig.client.positions, rig.order.filled_qty, len(rig.client.orders.live())) == ({"BTCUSDT": 14}, 10, 1)


def test_replace_of_an_unknown_order_names_its_order_id(rig):
    blip(rig)
    rig.client.replace(rig.order, price=D(101))
    assert rig.sent(37) == ["0"]


def test_xcn_new_failed_in_a_break(rig):
    rig.client.replace(rig.order, price=D(101))
    blip(rig)
    rig.has(0, "R_N1", status="CANCELED")
    rig.client.reconcile()
    assert (figures(rig.order), rig.client.orders.unsettled()) == (("CANCELLED", 0, 0), [])


def test_amend_lost_after_replace(rig):
    rig.hear(report(**FILL))
    rig.client.replace(rig.order, price=D(101))
    rig.hear(
        report(t17=2, t11="R_N1", t41="A1", t150=4, t39=4, t14=4),
        report(t17=3, t11="N1", t37=1, t38=6, t151=6, t44=101),
    )
    rig.client.replace(rig.order, qty=D(8))
    blip(rig)
    rig.has(0, "R_N1", status="CANCELED", executedQty="4")
    rig.traded(0, 4)
    rig.has(1, "N2", price="101", origQty="4", executedQty="1", status="PARTIALLY_FILLED")
    rig.traded(1, 1)
    rig.client.reconcile()
    assert (figures(rig.order), rig.order.id, rig.client.positions) == (
        ("PARTIALLY_FILLED", 5, 3),
        "N2",
        {"BTCUSDT": 5},
    )


def test_replace_to_a_refused_peg(rig):
    order = rig.client.send(VENUE.decode(new(t11="B", **PEG)))
    rig.hear(report(t11="B", t37=1, t17=4, **PEG))
    with pytest.raises(ValidationError):
        rig.client.replace(order, time_in_force=binance.TimeInForce.IOC)


def test_a_denied_order_returns_with_the_next_reconcile(rig):
    blip(rig)
    rig.orders.clear()
    rig.client.reconcile()
    assert rig.client.orders.live() == []
    rig.has(0, "A1")
    rig.client.reconcile()
    assert rig.client.orders.live() == [rig.order]


def test_a_replacement_that_is_first_heard_of_as_cancelled_stays_one_order(rig):
    rig.client.replace(rig.order, price=D(101))
    blip(rig)
    rig.client.cancel(rig.order)
    rig.sim.send("35=9|11=N2|41=A1|55=BTCUSDT|434=1|25016=-2011|58=Unknown order sent.|")
    rig.sim.send(report(t17=5, t11="N3", t41="N1", t37=1, t150=4, t39=4, t44=101, t151=0))
    rig.has(0, "R_N1", status="CANCELED", executedQty="3"), rig.traded(0, 3)
    rig.has(1, "N3", status="CANCELED", price="101")
    rig.client.reconcile()
    assert [(figures(each), each.price) for each in rig.client.orders.all()] == [(("CANCELLED", 3, 0), 101)]
