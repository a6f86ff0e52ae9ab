"""Typed, validated order entry: nothing invalid goes out, and nothing that comes in is lost."""

from typing import TYPE_CHECKING

from .lazy import lazily

# Lazy, because pytest imports this package for its plugin in every project that has it installed.
_HOMES = {
    "FixsdkError": ".errors",
    "Discrepancy": ".orders",
    "EventKind": ".orders",
    "Fee": ".orders",
    "BookLost": ".market.book",
    "BookState": ".market.book",
    "OrderBook": ".market.book",
    "SubscriptionRejected": ".market.book",
    "Trade": ".market.book",
    "Level": ".market.side",
    "Fill": ".orders",
    "Order": ".orders",
    "OrderEvent": ".orders",
    "OrderStatus": ".orders",
    "Rule": ".rules",
    "Unparsed": ".rules",
    "ValidationError": ".rules",
    "Violation": ".rules",
    "rule": ".rules",
    "AsyncClient": ".session.aio",
    "Application": ".session.client",
    "Client": ".session.client",
    "Cause": ".transport.errors",
    "EngineMissing": ".transport.errors",
    "JournalError": ".journal.errors",
    "LogonError": ".transport.errors",
    "MarketDataGap": ".transport.errors",
    "NeverSent": ".transport.errors",
    "NotConnected": ".transport.errors",
    "NotResent": ".transport.errors",
    "Reason": ".transport.errors",
    "SettingsError": ".errors",
    "Throttled": ".transport.errors",
    "TornRecord": ".journal.errors",
    "TranscriptError": ".transport.errors",
    "WireError": ".transport.errors",
    "Settings": ".settings.settings",
    "Venue": ".adapter.venue",
    "Header": ".wire.message",
    "Message": ".wire.message",
    "AsyncApplication": ".session.aio",
    "BookedFill": ".session.state",
    "Difference": ".session.reconciling",
    "Phase": ".transport.phases",
    "RiskLimits": ".settings.risk",
    "Schedule": ".settings.schedule",
    "State": ".session.state",
    "Status": ".runtime.status",
    "read_state": ".session.state",
    "run_until_signal": ".session.signals",
    "read_log": ".logs",
    "from_dict": ".wire.convert",
    "from_json": ".wire.convert",
    "to_dict": ".wire.convert",
    "to_json": ".wire.convert",
    "ConversionError": ".wire.convert",
}
__all__ = [
    "Application",
    "AsyncApplication",
    "AsyncClient",
    "BookLost",
    "BookState",
    "BookedFill",
    "Cause",
    "Client",
    "ConversionError",
    "Difference",
    "Discrepancy",
    "EngineMissing",
    "EventKind",
    "Fee",
    "Fill",
    "FixsdkError",
    "Header",
    "JournalError",
    "Level",
    "LogonError",
    "MarketDataGap",
    "Message",
    "NeverSent",
    "NotConnected",
    "NotResent",
    "Order",
    "OrderBook",
    "OrderEvent",
    "OrderStatus",
    "Phase",
    "Reason",
    "RiskLimits",
    "Rule",
    "Schedule",
    "Settings",
    "SettingsError",
    "State",
    "Status",
    "SubscriptionRejected",
    "Throttled",
    "TornRecord",
    "Trade",
    "TranscriptError",
    "Unparsed",
    "ValidationError",
    "Venue",
    "Violation",
    "WireError",
    "from_dict",
    "from_json",
    "read_log",
    "read_state",
    "rule",
    "run_until_signal",
    "to_dict",
    "to_json",
]

if TYPE_CHECKING:
    from .adapter.venue import Venue
    from .errors import FixsdkError, SettingsError
    from .journal.errors import JournalError, TornRecord
    from .logs import read_log
    from .market.book import BookLost, BookState, OrderBook, SubscriptionRejected, Trade
    from .market.side import Level
    from .orders import Discrepancy, EventKind, Fee, Fill, Order, OrderEvent, OrderStatus
    from .rules import Rule, Unparsed, ValidationError, Violation, rule
    from .runtime.status import Status
    from .session.aio import AsyncApplication, AsyncClient
    from .session.client import Application, Client
    from .session.reconciling import Difference
    from .session.signals import run_until_signal
    from .session.state import BookedFill, State, read_state
    from .settings.risk import RiskLimits
    from .settings.schedule import Schedule
    from .settings.settings import Settings
    from .transport.errors import (
        Cause,
        EngineMissing,
        LogonError,
        MarketDataGap,
        NeverSent,
        NotConnected,
        NotResent,
        Reason,
        Throttled,
        TranscriptError,
        WireError,
    )
    from .transport.phases import Phase
    from .wire.convert import ConversionError, from_dict, from_json, to_dict, to_json
    from .wire.message import Header, Message
else:
    __getattr__ = lazily(globals(), _HOMES)
