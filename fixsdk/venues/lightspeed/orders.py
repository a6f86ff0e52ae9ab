"""Lightspeed's messages as order events."""

from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from fixsdk import Message
from fixsdk.adapter import Market, describe
from fixsdk.orders import EventKind, Order, OrderDialect, OrderEvent, Orders, Quantity, Request, RequestKind

from . import messages as m
from .routes import is_new_order

ZONE = "America/New_York"


def _limit(price: Decimal | Market | None) -> Decimal | None:
    return None if isinstance(price, Market) or price == 0 else price


def _text(number: int | None) -> str | None:
    return None if number is None else str(number)


def _read_shares(accepted: OrderEvent, order: Order | None) -> None:
    """After a replace of a partly filled order, Accepted may give the total or what is open."""
    shares = accepted.total_qty or 0
    if order and order.filled_qty and order.id != accepted.id:
        asked = next(
            (
                request.qty
                for request in order.pending
                if request.kind is RequestKind.REPLACE and request.id == accepted.id
            ),
            None,
        )
        if shares <= order.filled_qty or shares + order.filled_qty == asked:
            accepted.total_qty, accepted.leaves_qty = None, shares


class LightspeedOrders(OrderDialect):
    id_field, qty_field = "token", "shares"
    cancels_have_ids = False

    def target_path(self, message: Message) -> str:
        return "token" if isinstance(message, m.Cancel) else "replaced_token"

    def is_cancel(self, message: Message) -> bool:
        return isinstance(message, m.Cancel)

    def requests(self, message: Message) -> Sequence[Request]:
        if is_new_order(message):
            price, buys = _limit(message.price), message.side == m.Side.BUY
            request = Request(RequestKind.NEW, message.token, None, message.shares, price, message.symbol, buys)
            return (request,)
        if isinstance(message, m.Cancel):
            return (Request(RequestKind.CANCEL, message.token, message.token),)
        if isinstance(message, m.CancelReplace | m.InetCancelReplace):
            price = _limit(message.price)
            request = Request(RequestKind.REPLACE, message.token, message.replaced_token, message.shares, price)
            request.at_market = price is None
            return (request,)
        return ()

    def event(self, message: Message, orders: Orders) -> OrderEvent | None:
        match message:
            case m.Executed():
                event = OrderEvent(EventKind.FILL, exec_id=_text(message.execution_id))
                event.last_qty, event.last_px = message.shares, message.price
            case m.Accepted():
                event = OrderEvent(EventKind.ACCEPTED, order_id=message.order_id, total_qty=message.shares)
                event.instrument, event.buys = message.symbol, message.side == m.Side.BUY
                event.price = _limit(message.price)
                _read_shares(event, orders.get(message.token))
            case m.Cancelled():
                event = OrderEvent(EventKind.REDUCED, last_qty=message.shares)
            case m.BrokenTrade():
                event = OrderEvent(EventKind.BUST, busted_exec_id=_text(message.execution_id))
                event.reason = describe(message.reason)
            case m.Rejected():
                event = OrderEvent(EventKind.REJECTED, reason=describe(message.reason))
                # This is also the answer to a token that an accepted order already has.
                event.request_only = message.reason == m.RejectReason.NOT_WELL_FORMED
            case m.RejectedCancel():
                event = OrderEvent(EventKind.CANCEL_REJECTED, reason=describe(message.reason))
                event.order_unknown = message.reason == m.CancelRejectReason.UNKNOWN_TOKEN
            case _:
                return None
        event.id, event.message = message.token, message
        if event.id not in orders and event.order_id:
            # Order numbers start again with each session, so only the token can say which order is meant.
            event.order_id = None if event.order_id in orders.by_order_id else event.order_id
        return event

    def time_of(self, fill: OrderEvent) -> datetime | None:
        if not (isinstance(fill.message, m.Executed) and fill.time and fill.message.timestamp is not None):
            return None
        arrived = datetime.fromtimestamp(fill.time, ZoneInfo(ZONE))
        midnight = arrived.replace(hour=0, minute=0, second=0, microsecond=0)
        said = midnight + timedelta(milliseconds=fill.message.timestamp)
        # A fill from before midnight may arrive after it.
        return (said - timedelta(1) if said - arrived > timedelta(hours=12) else said).astimezone(UTC)

    def cancel(self, order: Order, id: str) -> Message:
        return m.Cancel(token=order.next_target, account=getattr(order.request, "account", None))

    def replace(self, order: Order, id: str, qty: Quantity, price: Decimal | None, **changes: Any) -> Message:
        original, terms = order.request, order.terms
        if price is None:
            on_its_way = order.belief.replace_on_its_way
            price = (on_its_way.price if on_its_way else order.price) or Decimal(0)
        fields: dict[str, Any] = {
            "token": id,
            "replaced_token": order.next_target,
            "shares": qty,
            "price": price,
        }
        fields["account"] = getattr(original, "account", None)
        # Once time in force or display has changed, each replace repeats them, so that `terms` never loses them.
        changed_before = isinstance(terms, m.InetCancelReplace)
        if not (changed_before or "time_in_force" in changes or "display" in changes):
            return m.CancelReplace(**(fields | changes))
        source = terms if changed_before else original
        time_in_force = changes.pop("time_in_force", getattr(source, "time_in_force", None))
        display = changes.pop("display", getattr(source, "display", None))
        # The replace has its own, shorter, lists of codes.
        fields["time_in_force"] = int(time_in_force) if isinstance(time_in_force, int) else time_in_force
        fields["display"] = m.InetReplaceDisplay.read(str(display)) if isinstance(display, str) else display
        return m.InetCancelReplace(**(fields | changes))
