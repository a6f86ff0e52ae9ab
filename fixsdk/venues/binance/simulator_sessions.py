"""The simulator's sessions: who may log on, what each kind may send, and the countdown to maintenance.

Binance has a host for each kind of session. One port serves all three here, so a drop copy is known by its Logon, and
any other session by its first request.
"""

from collections import defaultdict, deque
from datetime import UTC, datetime, timedelta
from functools import cached_property
from math import ceil
from typing import TYPE_CHECKING

from attrs import Factory, define, frozen

from fixsdk import Message
from fixsdk.testing import Exchange, Participant, Tags

from . import messages as m

if TYPE_CHECKING:
    from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

    from .keys import KeyRing

_LOGON_WINDOW_MS = 5000
_NOTICE_SECONDS = 10


@frozen
class _Kind:
    name: str
    error_code: int
    """For a request that belongs on another kind of session."""
    messages: int
    seconds: int


_ORDER_ENTRY = _Kind("an order-entry", -1186, 10_000, 10)
_DROP_COPY = _Kind("a drop-copy", -1183, 60, 60)
_MARKET_DATA = _Kind("a market-data", -1187, 2_000, 60)


@define
class _Session:
    kind: _Kind | None = None
    requests: deque[datetime] = Factory(deque)
    """When those came that count towards the message limit."""
    closes_at: datetime | None = None
    next_notice: datetime | None = None


class Sessions:
    def __init__(self, exchange: Exchange, own_key: "Ed25519PrivateKey | None") -> None:
        self._exchange, self._own_key = exchange, own_key
        self._by_api_key: dict[str, KeyRing] = {}
        self._open: defaultdict[Participant, _Session] = defaultdict(_Session)

    def forget(self, who: Participant) -> None:
        self._open.pop(who, None)

    # Logging on.

    @cached_property
    def keys(self) -> "KeyRing":
        """Those that sign for any API key that has none of its own."""
        from .keys import KeyRing

        return KeyRing(self._own_key)

    def is_signed(self, api_key: str, text: bytes, signature: str) -> bool:
        return self._by_api_key.get(api_key, self.keys).has_signed(text, signature)

    def trust(self, public_key: bytes, api_key: str | None) -> None:
        from .keys import KeyRing

        ring = self.keys if api_key is None else self._by_api_key.get(api_key) or KeyRing(None)
        ring.trust(public_key)
        if api_key is not None:
            self._by_api_key[api_key] = ring

    def fault_of(self, logon: m.Logon) -> Tags:
        """The tags of the Reject, if the Logon deserves one."""
        header, ring = logon.header, self._by_api_key.get(logon.username or "")
        if header.get(56) != (target := self._exchange.venue.target_comp_id):
            return {371: 56, 373: m.SessionRejectReason.VALUE_INCORRECT, 58: f"TargetCompID must be {target}"}
        if header.msg_seq_num != 1:
            return {371: 34, 25016: -1179, 58: "a session starts with MsgSeqNum 1"}
        if not (ring or self.keys).verifies(logon.raw_data or b"", header):
            if self._by_api_key and ring is None:
                return {25016: -2015, 58: "the API key is not registered"}
            return {373: m.SessionRejectReason.SIGNATURE_PROBLEM, 25016: -1022, 58: "the signature is not valid"}
        if logon.response_mode == m.ResponseMode.ONLY_ACKS:
            return {371: 25036, 25016: -1020, 58: "the simulator does not model the response mode ONLY_ACKS"}
        return _untimely(logon, _LOGON_WINDOW_MS)

    # Requests.

    def admit(self, who: Participant, message: Message) -> Tags:
        """Count a request. Returns the tags of the Reject, if this session cannot take it."""
        session, now = self._open[who], self._exchange.now()
        wanted = _MARKET_DATA if isinstance(message, m.InstrumentListRequest | m.MarketDataRequest) else _ORDER_ENTRY
        is_for_any = isinstance(message, m.LimitQuery)
        if not is_for_any:
            session.kind = session.kind or wanted
        kind = self._kind_of(who)
        session.requests.append(now)
        while session.requests[0] <= now - timedelta(seconds=kind.seconds):
            session.requests.popleft()
        if kind is not wanted and not is_for_any:
            return {25016: kind.error_code, 58: f"this message is not taken on {kind.name} session"}
        return _untimely(message, None)

    def _kind_of(self, who: Participant) -> _Kind:
        return _DROP_COPY if who.drop_copy else self._open[who].kind or _ORDER_ENTRY

    def usage(self, who: Participant) -> m.Limit:
        kind = self._kind_of(who)
        return m.Limit(
            limit_type=m.LimitType.MESSAGE_LIMIT,
            limit_count=len(self._open[who].requests),
            limit_max=kind.messages,
            limit_reset_interval=kind.seconds,
            limit_reset_interval_resolution=m.LimitResetIntervalResolution.SECOND,
        )

    def _logged_on(self) -> list[Participant]:
        return [who for who in self._exchange.participants.values() if who.connection]

    def hearing_reports(self) -> list[Participant]:
        return [who for who in self._logged_on() if self._kind_of(who) is not _MARKET_DATA]

    # Maintenance. A session that logs on later has reached another server, and is left alone.

    def announce_maintenance(self, seconds: float) -> None:
        now = self._exchange.now()
        for who in self._logged_on():
            self._open[who].closes_at, self._open[who].next_notice = now + timedelta(seconds=seconds), now
        self.count_down()

    def count_down(self) -> None:
        now = self._exchange.now()
        for who, session in list(self._open.items()):
            if not (who.connection and session.closes_at and session.next_notice):
                continue
            if now >= session.closes_at:
                who.connection.log_out("the server is closing for maintenance")
            elif now >= session.next_notice:
                session.next_notice = now + timedelta(seconds=_NOTICE_SECONDS)
                left = ceil((session.closes_at - now).total_seconds())
                self._exchange.send(who, [m.News(headline=_headline(left))])


def _headline(seconds: int) -> str:
    # Binance's own texts, since a client may look for them.
    if seconds > _NOTICE_SECONDS:
        return f"You'll be disconnected in {seconds} seconds. Please reconnect."
    return "Your connection is about to be closed. Please reconnect."


def _untimely(message: Message, usual_window_ms: int | None) -> Tags:
    """By the real clock, which is the one that clients stamp their messages with."""
    window, sent = message.header.get(25000, usual_window_ms), message.header.sending_time
    if window is None:
        return {}
    if sent and -1000 < (datetime.now(UTC) - sent) / timedelta(milliseconds=1) <= float(window):
        return {}
    return {373: m.SessionRejectReason.SENDING_TIME_PROBLEM, 25016: -1021, 58: "SendingTime is outside the RecvWindow"}
