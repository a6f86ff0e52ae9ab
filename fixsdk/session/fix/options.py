"""Which QuickFIX settings an application may pass to the engine."""

from collections.abc import Iterable

from ...errors import suggestion
from ..errors import SettingsError

PASSED_THROUGH = (
    "CheckCompID",
    "CheckLatency",
    "MaxLatency",
    "MillisecondsInTimeStamp",
    "SendNextExpectedMsgSeqNum",
    "SendRedundantResendRequests",
    "SocketConnectSourceHost",
    "SocketConnectSourcePort",
    "SocketNodelay",
    "SocketReceiveBufferSize",
    "SocketSendBufferSize",
    "TimestampPrecision",
)
"""The rest have a setting of their own, mean nothing to an initiator, or would break a promise of ours."""


def check_engine_options(names: Iterable[str]) -> None:
    for name in names:
        if name not in PASSED_THROUGH:
            hint = suggestion(name, PASSED_THROUGH) or "; see docs/settings.md"
            raise SettingsError(f"engine_options cannot take {name!r}{hint}")
