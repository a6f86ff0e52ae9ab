"""Trades that were agreed elsewhere, and that we report. A report is open only until the venue has answered it."""

import re
from typing import Any

from attrs import evolve

from ...errors import FixsdkError
from ...wire.layout import layout_of
from ...wire.message import Message
from ..events import EventKind, OrderEvent
from ..order import Order
from ..tracker import Orders
from .changes import in_its_type
from .tags import describe, facts, read

REPORT, ACK = "AE", "AR"
_IS_A_REPORT = re.compile(rb"(?:[89]=[^\x01]*\x01)*35=AE\x01")
_CANCEL, _REVERSE = "1", "4"
_TRADE_REPORT_CANCEL = "6"
_REJECTED, _ANOTHER_MAY_FOLLOW = ("1",), ("4", "5", "6", "8", "9")
"""Values of TrdRptStatus. The second kind is pending."""


def is_trade_report(order: Order) -> bool:
    return bool(_IS_A_REPORT.match(order.wire)) and not order.adopted


def cancels_a_report(message: Any) -> bool:
    action, report_type = facts(message, 487, 856) if message.MSG_TYPE == REPORT else (None, None)
    return action == _CANCEL or report_type == _TRADE_REPORT_CANCEL


def changes_a_report(message: Any) -> bool:
    """Such a message repeats the sides of the report, ClOrdIDs and all."""
    return message.MSG_TYPE == REPORT and (facts(message, 487)[0] not in (None, "0") or cancels_a_report(message))


def cancel_of(order: Order, id: str) -> Message:
    report: Any = order.request
    specs, given = layout_of(type(report)).by_tag, {571: id, 572: facts(report, 571)[0], 487: _CANCEL}
    if not all(tag in specs for tag in given):
        raise FixsdkError("a trade report cannot be cancelled without TradeReportRefID and TradeReportTransType")
    cancel: Message = evolve(report, **{specs[tag].name: in_its_type(specs[tag], text) for tag, text in given.items()})
    return cancel


def answers(message: Any, orders: Orders) -> list[OrderEvent]:
    """What an acknowledgement, the venue's own copy of a report, or a Business Reject does to our open reports."""
    id, earlier, refused, exec_type, status = facts(message, 571, 572, 379, 150, 939)
    is_refusal = message.MSG_TYPE == "j" or status in _REJECTED or exec_type == "8"
    if exec_type in ("6", "A", "E") or (status in _ANOTHER_MAY_FOLLOW and not is_refusal):
        return []
    if is_refusal:
        # The refusal of a change says nothing of the report that it was to change.
        kind, reason, named = EventKind.REJECTED, describe(*read(message, 751, 380, 58)), {id or refused or earlier}
    elif cancels_a_report(message) or facts(message, 487)[0] in (_CANCEL, _REVERSE) or exec_type == "4":
        kind, reason, named = EventKind.CANCELLED, None, {id, earlier}
    else:
        kind, reason, named = EventKind.DONE_FOR_DAY, "the venue has taken the trade report", {id, earlier}
    recent = orders.archive.in_use() if kind is EventKind.CANCELLED else orders.live()
    ours = (order for order in recent if is_trade_report(order) and facts(order.request, 571)[0] in named - {None})
    return [OrderEvent(kind, order.id, message=message, reason=reason, leaves_qty=0) for order in ours]
