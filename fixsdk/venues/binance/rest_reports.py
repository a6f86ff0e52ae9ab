"""An order or trade of the REST API -> the ExecutionReport that says the same."""

from collections.abc import Mapping
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any

from fixsdk.orders import Order

from . import messages as m
from .forms import stop_loss, take_profit

Json = Mapping[str, Any]
STATUS_REPORT = m.ExecType.read("I")
"""FIX's own code for an answer to a status request. Binance sends none."""
_STATUSES = {
    "NEW": "0",
    "PARTIALLY_FILLED": "1",
    "FILLED": "2",
    "CANCELED": "4",
    "PENDING_CANCEL": "6",
    "REJECTED": "8",
    "PENDING_NEW": "A",
    "EXPIRED": "C",
    "EXPIRED_IN_MATCH": "C",
}
_WORKING = ("NEW", "PARTIALLY_FILLED", "PENDING_NEW", "PENDING_CANCEL")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)


def _amount(text: str | None) -> Decimal | None:
    """The API has 0 for what an order lacks."""
    return Decimal(text or 0) or None


def _terms(order: Json) -> dict[str, Any]:
    kind, side, price = order["type"], m.Side[order["side"]], _amount(order.get("price"))
    terms: dict[str, Any] = {"ord_type": m.OrdType.MARKET if kind == "MARKET" else m.OrdType.LIMIT}
    if kind.startswith(("STOP_LOSS", "TAKE_PROFIT")):
        trigger = _amount(order.get("stopPrice"))
        terms |= (stop_loss if kind.startswith("STOP") else take_profit)(side, trigger or Decimal(0), price)
        terms |= {"trigger_price": trigger, "trigger_trailing_delta_bips": order.get("trailingDelta")}
    if peg := order.get("pegPriceType"):
        terms |= {"ord_type": m.OrdType.PEGGED, "peg_move_type": m.PegMoveType.read("1")}
        terms |= {"peg_price_type": m.PegPriceType.read("5" if peg == "PRIMARY_PEG" else "4")}
        if offset := order.get("pegOffsetValue"):
            terms |= {"peg_offset_type": m.PegOffsetType.read("3"), "peg_offset_value": Decimal(offset)}
    return terms | {
        "side": side,
        "symbol": order["symbol"],
        "order_id": int(order["orderId"]),
        "order_qty": _amount(order.get("origQty")),
        "cash_order_qty": _amount(order.get("origQuoteOrderQty")),
        "price": price,
        "time_in_force": m.TimeInForce.__members__.get(order.get("timeInForce", "")),
        "exec_inst": m.ExecInst.read("6") if kind == "LIMIT_MAKER" else None,
        "max_floor": _amount(order.get("icebergQty")),
        "list_id": None if order.get("orderListId", -1) < 0 else str(order["orderListId"]),
        "self_trade_prevention_mode": m.SelfTradePreventionMode.__members__.get(
            order.get("selfTradePreventionMode", "")
        ),
        "target_strategy": order.get("strategyType"),
        "strategy_id": order.get("strategyId"),
        "sor": order.get("usedSor"),
    }


def status_report(order: Json, id: str, is_renamed: bool = False) -> m.ExecutionReport:
    """`is_renamed` if it no longer has that id. One that is still working has been amended."""
    is_renamed = is_renamed and order["status"] in _WORKING
    filled = Decimal(order["executedQty"])
    # The pending order of an OPO list has no quantity yet.
    left = Decimal(order.get("origQty", 0)) - filled - Decimal(order.get("preventedQuantity", 0))
    return m.ExecutionReport(
        **_terms(order),
        cl_ord_id=order["clientOrderId"] if is_renamed else id,
        orig_cl_ord_id=id if is_renamed else None,
        exec_type=STATUS_REPORT,
        ord_status=m.OrdStatus.read(_STATUSES[order["status"]]),
        cum_qty=filled,
        leaves_qty=max(left, Decimal(0)) if order["status"] in _WORKING else Decimal(0),
        last_qty=Decimal(0),
        working_indicator=order.get("isWorking"),
    )


def acceptance(order: Json, id: str) -> m.ExecutionReport:
    """The report with which the order began."""
    status = m.OrdStatus.PENDING_NEW if order["status"] == "PENDING_NEW" else m.OrdStatus.NEW
    nothing = Decimal(0)
    return m.ExecutionReport(
        **_terms(order), cl_ord_id=id, exec_type=m.ExecType.NEW, ord_status=status, cum_qty=nothing, last_qty=nothing
    )


def trade_report(order: Json, id: str, trade: Json, cum: Decimal) -> m.ExecutionReport:
    """`trade` may be an allocation too, which is what a smart-routed order gets."""
    fee = m.Fee(
        misc_fee_amt=Decimal(trade["commission"]),
        misc_fee_curr=trade["commissionAsset"],
        misc_fee_type=m.MiscFeeType.read("4"),
    )
    return m.ExecutionReport(
        **_terms(order),
        cl_ord_id=id,
        exec_id=f"trade-{trade['id']}" if "id" in trade else f"allocation-{trade['allocationId']}",
        trade_id=str(trade["id"]) if "id" in trade else None,
        exec_type=m.ExecType.TRADE,
        ord_status=m.OrdStatus.FILLED if cum == Decimal(order["origQty"]) else m.OrdStatus.PARTIALLY_FILLED,
        cum_qty=cum,
        last_qty=Decimal(trade["qty"]),
        last_px=Decimal(trade["price"]),
        transact_time=_EPOCH + timedelta(milliseconds=trade["time"]),
        fees=(fee,),
    )


def denial(order: Order, is_archived: bool) -> m.ExecutionReport:
    """Binance has no such order. It archives only those that have ended with nothing filled."""
    return m.ExecutionReport(
        cl_ord_id=order.id,
        symbol=str(order.instrument),
        side=m.Side.BUY if order.buys else m.Side.SELL,
        ord_type=m.OrdType.read(order.belief.terms.order_type or m.OrdType.LIMIT),
        exec_type=STATUS_REPORT,
        ord_status=m.OrdStatus.read("4") if is_archived else m.OrdStatus.REJECTED,
        cum_qty=Decimal(0),
        last_qty=Decimal(0),
        order_id=int(order.order_id) if is_archived and order.order_id else None,
        text=None if is_archived else "Order does not exist.",
    )
