"""The Lightspeed gateway's answers."""

from collections import Counter
from collections.abc import Sequence
from datetime import timedelta
from decimal import Decimal
from typing import Any

from fixsdk import Message
from fixsdk.orders import EventKind
from fixsdk.rules import Violation
from fixsdk.testing import BookOrder, Dialect, News, Participant, Refusal, Terms

from .. import lightspeed as ls
from .routes import route_of

E = EventKind
_SECONDS_IN_A_DAY = 86400
_IMMEDIATE, _RESTING = (0, 90000), (99990, 99998, 99999)
_POST_ONLY = ("POST_ONLY", "POST_ONLY_ATTRIBUTABLE", "POST_ONLY_PARTIAL_REMOVE")
_NEEDS_A_QUOTE = ("MIDPOINT_PEG", "MIDPOINT_PEG_POST_ONLY", "IMBALANCE_ONLY")


class Answers(Dialect):
    RENUMBERS_ON_REPLACE = True

    @property
    def _time(self) -> int:
        local = self.exchange.now().astimezone(self.exchange.venue.timezone)
        return ((local.hour * 60 + local.minute) * 60 + local.second) * 1000 + local.microsecond // 1000

    def sample_order(self, id: str, qty: int, price: Decimal | None, buys: bool = True) -> Message:
        return ls.InetOrder(
            token=id,
            symbol="ZVZZT",
            side=ls.Side.BUY if buys else ls.Side.SELL,
            shares=qty,
            display_shares=qty,
            price=price or Decimal(0),
            time_in_force=ls.InetTimeInForce.DAY,
            display=ls.InetDisplay.ANONYMOUS,
        )

    def greeting(self) -> Sequence[Message]:
        routes = (ls.VenueStatus(timestamp=self._time, route=route, status=ls.RouteStatus.OPEN) for route in ls.Route)
        return [ls.SystemStatus(timestamp=self._time, status=ls.SystemMode.NORMAL), *routes]

    def terms(self, original: Message, latest: Message) -> Terms:
        time_in_force = _latest(original, latest, "time_in_force")
        display, routing, peg = (
            getattr(_latest(original, latest, f), "name", None) for f in ("display", "routing", "peg")
        )
        timed = 0 < time_in_force <= _SECONDS_IN_A_DAY
        unmodelled = None if timed or time_in_force in _IMMEDIATE + _RESTING else "auctions"
        # NITE's peg says how keenly to work the order, and is never absent.
        if display in _NEEDS_A_QUOTE or (
            peg not in (None, "ADD_LIQUIDITY_ONLY") and route_of(original) != ls.Route.NITE
        ):
            unmodelled = "pegs"
        return Terms(
            immediate=time_in_force in _IMMEDIATE,
            post_only=display in _POST_ONLY or routing in _POST_ONLY or peg == "ADD_LIQUIDITY_ONLY",
            expires_at=self.exchange.now() + timedelta(seconds=time_in_force) if timed else None,
            unmodelled=unmodelled,
        )

    def report(self, news: News) -> Sequence[Message]:
        order, execution = news.order, news.execution
        common: dict[str, Any] = {"timestamp": self._time, "token": order.id, "account": order.message.account}
        if execution and news.kind is E.BUST:
            return [ls.BrokenTrade(**common, execution_id=execution.id, reason=ls.BreakReason.CLEARLY_ERRONEOUS)]
        if execution:
            route = route_of(order.message)
            flag = ls.Liquidity.R if execution.aggressor else ls.Liquidity.A
            trade: dict[str, Any] = {"shares": execution.qty, "price": execution.price, "execution_id": execution.id}
            return [ls.Executed(**common, **trade, contra="SIM", liquidity=flag, route=route, executed_on=route)]
        if news.kind is E.ACCEPTED:
            return [self._accepted(order, common)]
        common_to_old: dict[str, Any] = common | {"token": news.previous_id or order.id}
        cancelled = ls.Cancelled(**common_to_old, shares=int(news.removed), reason=ls.CancelReason.U)
        return [cancelled, self._accepted(order, common)] if news.kind is E.REPLACED else [cancelled]

    def _accepted(self, order: BookOrder, common: dict[str, Any]) -> Message:
        original = order.message
        return ls.Accepted(
            **common,
            order_id=str(order.number),
            route=route_of(original) or ls.Route.INET,
            side=original.side,
            shares=int(order.qty),
            display_shares=int(min(getattr(original, "display_shares", order.qty), order.qty)),
            symbol=original.symbol,
            price=order.price or Decimal(0),
            discretionary_offset=getattr(original, "discretionary_offset", Decimal(0)),
            time_in_force=int(_latest(original, order.latest, "time_in_force")),
            display=str(_latest(original, order.latest, "display") or "Y"),
            secondary_shares="0",
            peg_type="N",
            refresh_interval="N",
        )

    def refusal(self, who: Participant, message: Any, why: Refusal, text: str, code: int | None) -> Sequence[Message]:
        if not hasattr(message, "token"):
            return ()
        common: dict[str, Any] = {"timestamp": self._time, "token": message.token, "account": message.account}
        if not isinstance(message, ls.Cancel):
            malformed = why in (Refusal.INVALID, Refusal.DUPLICATE)
            return [
                ls.Rejected(**common, reason=ls.RejectReason.NOT_WELL_FORMED if malformed else ls.RejectReason.OTHER)
            ]
        if why is Refusal.TOO_LATE:
            return ()
        reasons = ls.CancelRejectReason
        reason = {Refusal.UNKNOWN_ORDER: reasons.UNKNOWN_TOKEN, Refusal.INVALID: reasons.MALFORMED_TOKEN}.get(why)
        return [ls.RejectedCancel(**common, reason=reason or reasons.OTHER)]

    def malformed(self, message: Any, text: str, violation: Violation | None) -> Sequence[Message]:
        kind, token = message.raw[:1], message.raw[1:17].decode("latin-1").strip()
        if kind == b"X":
            return [ls.RejectedCancel(timestamp=self._time, token=token, reason=ls.CancelRejectReason.MALFORMED_TOKEN)]
        return [ls.Rejected(timestamp=self._time, token=token, reason=ls.RejectReason.NOT_WELL_FORMED)]

    def handle(self, who: Participant, message: Any) -> bool:
        if isinstance(message, ls.Query):
            self.exchange.send(who, self._answers(who, message))
            return True
        order = who.orders.get(message.token)
        if isinstance(message, ls.Cancel):
            if not (order and message.shares and order.open_qty):
                return False
            # A cancel with shares gives the size that is to remain.
            if (removed := order.open_qty - message.shares) > 0:
                order.open_qty, order.qty = message.shares, order.qty - removed
                self.exchange.report(News(E.REDUCED, order, removed=removed))
            return True
        # An identical message may be sent again with no effect.
        return order is not None and message in (order.message, order.latest)

    def _answers(self, who: Participant, query: ls.Query) -> Sequence[Message]:
        common: dict[str, Any] = {"timestamp": self._time, "query_id": query.query_id}
        if query.query_type == ls.QueryType.RULES:
            return [ls.RuleResponse(**common, more=0, symbol=query.symbol)]
        if query.query_type == ls.QueryType.SHORT_STATUS:
            return [ls.ShortResponse(**common, more=0, symbol=query.symbol)]
        held: Counter[str] = Counter()
        for order in set(who.orders.values()):
            if query.symbol in ("*", order.instrument):
                held[str(order.instrument)] += int(order.filled_qty) * (1 if order.buys else -1)
        rows = sorted(held.items()) or [(query.symbol, 0)]
        sides = ls.PositionSide
        return [
            ls.PositionResponse(
                **common, more=more, side=sides.SHORT if shares < 0 else sides.LONG, shares=abs(shares), symbol=symbol
            )
            for more, (symbol, shares) in zip(reversed(range(len(rows))), rows, strict=True)
        ]


def _latest(original: Message, latest: Message, field: str) -> Any:
    return getattr(latest, field, getattr(original, field, None))
