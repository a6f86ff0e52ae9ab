"""Typed, validated order entry: nothing invalid goes out, and nothing that comes in is lost."""

from typing import TYPE_CHECKING

from .lazy import lazily

# Lazy, because pytest imports this package for its plugin in every project that has it installed.
_HOMES = {
    "FixsdkError": ".errors",
    "EventKind": ".orders",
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
    "Application": ".session.application",
    "Client": ".session.client",
    "Cause": ".session.errors",
    "EngineMissing": ".session.errors",
    "JournalError": ".session.errors",
    "LogonError": ".session.errors",
    "NotConnected": ".session.errors",
    "NotResent": ".session.errors",
    "Reason": ".session.errors",
    "SettingsError": ".session.errors",
    "Throttled": ".session.errors",
    "TornRecord": ".session.errors",
    "WireError": ".session.errors",
    "Settings": ".session.settings",
    "Venue": ".session.venue",
    "Header": ".wire.message",
    "Message": ".wire.message",
    "read_log": ".logs",
    "from_dict": ".wire.convert",
    "from_json": ".wire.convert",
    "to_dict": ".wire.convert",
    "to_json": ".wire.convert",
    "ConversionError": ".wire.convert",
}
__all__ = [
    "Application",
    "AsyncClient",
    "Cause",
    "Client",
    "ConversionError",
    "EngineMissing",
    "EventKind",
    "Fill",
    "FixsdkError",
    "Header",
    "JournalError",
    "LogonError",
    "Message",
    "NotConnected",
    "NotResent",
    "Order",
    "OrderEvent",
    "OrderStatus",
    "Reason",
    "Rule",
    "Settings",
    "SettingsError",
    "Throttled",
    "TornRecord",
    "Unparsed",
    "ValidationError",
    "Venue",
    "Violation",
    "WireError",
    "from_dict",
    "from_json",
    "read_log",
    "rule",
    "to_dict",
    "to_json",
]

if TYPE_CHECKING:
    from .errors import FixsdkError
    from .logs import read_log
    from .orders import EventKind, Fill, Order, OrderEvent, OrderStatus
    from .rules import Rule, Unparsed, ValidationError, Violation, rule
    from .session.aio import AsyncClient
    from .session.application import Application
    from .session.client import Client
    from .session.errors import (
        Cause,
        EngineMissing,
        JournalError,
        LogonError,
        NotConnected,
        NotResent,
        Reason,
        SettingsError,
        Throttled,
        TornRecord,
        WireError,
    )
    from .session.settings import Settings
    from .session.venue import Venue
    from .wire.convert import ConversionError, from_dict, from_json, to_dict, to_json
    from .wire.message import Header, Message
else:
    __getattr__ = lazily(globals(), _HOMES)
