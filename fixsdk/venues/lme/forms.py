"""The order forms of 3.4.1 that take several tags: `NewOrderSingle(..., **lme.stop(Decimal(9400)))`."""

from decimal import Decimal
from typing import TypedDict

from .messages import ExecInst, OrdType, TriggerOrderType, TriggerPriceType, TriggerType


class _Priced(TypedDict):
    ord_type: OrdType
    price: Decimal | None


class _Triggered(_Priced):
    trigger_type: TriggerType
    trigger_price_type: TriggerPriceType


class Stop(_Triggered):
    stop_px: Decimal


class OneCancelsOther(_Triggered):
    trigger_price: Decimal
    trigger_order_type: TriggerOrderType
    trigger_new_price: Decimal | None


class Iceberg(_Priced):
    display_qty: int


class PostOnly(_Priced):
    exec_inst: tuple[ExecInst, ...]


def stop(stop_px: Decimal, limit: Decimal | None = None, on: TriggerPriceType = TriggerPriceType.LAST_TRADE) -> Stop:
    """A stop loss, or with `limit` a stop limit."""
    return Stop(
        ord_type=OrdType.STOP_LOSS if limit is None else OrdType.STOP_LIMIT,
        price=limit,
        stop_px=stop_px,
        trigger_type=TriggerType.PRICE_MOVEMENT,
        trigger_price_type=on,
    )


def one_cancels_other(
    price: Decimal,
    stop_px: Decimal,
    stop_limit: Decimal | None = None,
    on: TriggerPriceType = TriggerPriceType.LAST_TRADE,
) -> OneCancelsOther:
    """A limit at `price` and a stop; without `stop_limit` the stop becomes a market-to-limit order."""
    return OneCancelsOther(
        ord_type=OrdType.LIMIT,
        price=price,
        trigger_type=TriggerType.PRICE_MOVEMENT,
        trigger_price_type=on,
        trigger_price=stop_px,
        trigger_order_type=TriggerOrderType.MARKET_TO_LIMIT if stop_limit is None else TriggerOrderType.LIMIT,
        trigger_new_price=stop_limit,
    )


def iceberg(price: Decimal, visible: int) -> Iceberg:
    return Iceberg(ord_type=OrdType.LIMIT, price=price, display_qty=visible)


def post_only(price: Decimal, cancel_on_disconnect: bool = False) -> PostOnly:
    also = (ExecInst.CANCEL_ON_DISCONNECT,) if cancel_on_disconnect else ()
    return PostOnly(ord_type=OrdType.LIMIT, price=price, exec_inst=(ExecInst.POST_ONLY, *also))
