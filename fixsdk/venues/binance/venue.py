"""How Binance's session differs from standard FIX."""

from collections.abc import Iterable, Mapping, Sequence

from attrs import evolve

from fixsdk import Message, Reason, Settings, SettingsError
from fixsdk.adapter import Credentials, FilePath, FixVenue, History, Inquiry, order_rule, read, shipped
from fixsdk.rules import Problems, Rule

from . import messages as m
from .books import BinanceBooks
from .filters import filters
from .lists import Lists
from .looking_up import look_up
from .orders import BinanceOrders
from .rest import Allowance, Rest, checked_url, default_url, is_loopback, over_http
from .rules import ID, RULES

_FOR_MARKET_DATA = (m.InstrumentListRequest, m.MarketDataRequest)
_WRONG_KEY = (-1022, -2008, -2014, -2015)
"""Errors that another attempt would only repeat."""


class _NeedsAKey(Credentials):
    def __init__(self, venue: FixVenue, settings: Settings) -> None:
        super().__init__(venue, settings)
        if settings.sign_logon is None:
            raise SettingsError("connecting to Binance needs your Ed25519 key: binance.Venue(private_key=...)")


class Venue(FixVenue):
    """Binance Spot. `private_key` is your Ed25519 key, as PEM or a path; only connecting needs it."""

    catalog = m.CATALOG
    dictionaries = shipped("binance.xml")
    standard_rules = RULES
    simulator = f"{__package__}.simulator:Answers"
    dialect_class = BinanceOrders
    books_class = BinanceBooks
    credentials_class = _NeedsAKey
    target_comp_id = "SPOT"
    # An update of a deep book is never split.
    max_frame_bytes = 8 << 20
    encoding = "utf-8"
    entries_keep_order = False
    resends_missed_messages = False
    may_ignore_wrong_password = False
    reconnect_notice_types = (m.News.MSG_TYPE,)

    def __init__(
        self,
        private_key: bytes | FilePath | None = None,
        *,
        passphrase: str | None = None,
        rest_url: str | None = None,
        market_data: bool | None = None,
        instruments: m.InstrumentList | Iterable[m.Instrument] = (),
        rules: Iterable[Rule] = (),
        waive: Iterable[str] = (),
    ) -> None:
        """`private_key` is your Ed25519 key, as PEM or a path to it; only connecting needs it.

        `rest_url` is where `reconcile` asks. It defaults from the FIX host, if that is one of Binance's own.
        `market_data` says whether this is a market-data session, so that messages of the other kind are refused.
        """
        self.market_data, self.rest_url = market_data, rest_url and checked_url(rest_url)
        self._allowance = Allowance()
        self.instruments: dict[str, m.Instrument] = {}
        self.add_instruments(instruments)
        own = (filters(self.instruments, self.name), _session_rule(market_data, self.name))
        super().__init__(rules=(*own, *rules), waive=waive)
        self._key = None
        if private_key is not None:
            from .keys import load_private_key

            self._key = load_private_key(private_key, passphrase)

    def add_instruments(self, instruments: m.InstrumentList | Iterable[m.Instrument]) -> None:
        """From now on, hold orders in these symbols to their ticks, steps and bounds."""
        entries = instruments.instruments if isinstance(instruments, m.InstrumentList) else instruments
        self.instruments.update((entry.symbol, entry) for entry in entries)

    def new_state(self) -> Lists:
        return Lists()

    def sign(self, logon: Mapping[int, str]) -> Mapping[int, str]:
        """The API key is returned too, which makes it as secret as the signature."""
        from .keys import signature

        assert self._key is not None
        return {96: signature(self._key, logon), 553: logon[553]}

    def look_up(self, inquiry: Inquiry) -> Sequence[Message]:
        """Asks the REST API. Raises RestError."""
        if not (url := self.rest_url or default_url(inquiry.settings.host)):
            raise SettingsError(
                f"reconcile needs Venue(rest_url=...), since {inquiry.settings.host} is not Binance's own"
            )
        if self._key is None:
            raise SettingsError("reconcile needs Venue(private_key=...) to sign its requests")
        fetch, close = over_http(url, inquiry)
        try:
            return look_up(Rest(fetch, self._key.sign, inquiry, self._allowance), inquiry)
        finally:
            close()

    def complete(self, settings: Settings) -> Settings:
        if not settings.username:
            raise SettingsError("username is required: it is your API key")
        if settings.password:
            raise SettingsError("Binance takes no password; it takes a signature made with private_key")
        if settings.sender_comp_id and not ID.fullmatch(settings.sender_comp_id):
            raise SettingsError("sender_comp_id takes only ASCII letters, digits, underscores and hyphens")
        if settings.target_comp_id not in (None, self.target_comp_id):
            raise SettingsError(f"target_comp_id must be {self.target_comp_id}")
        hosts = (settings.host, *(host for host, _ in settings.backup_addresses))
        if not settings.tls and (far := next((host for host in hosts if not is_loopback(host)), None)):
            raise SettingsError(f"Binance needs TLS, and {far} is not a proxy on this machine; set tls=True")
        if not {25050, 25051}.isdisjoint(settings.logon_fields):
            raise SettingsError("logon_fields asks for SBE, which fixsdk cannot read")
        fields = {25035: m.MessageHandling.SEQUENTIAL.value, **({9406: "Y"} if settings.drop_copy else {})}
        completed = evolve(
            settings,
            reset_on_logon=True,
            logon_fields=fields | dict(settings.logon_fields),
            sign_logon=settings.sign_logon or (self.sign if self._key else None),
            max_per_window=settings.max_per_window or self._message_limit(settings),
        )
        return super().complete(completed)

    def _message_limit(self, settings: Settings) -> tuple[int, float]:
        if settings.drop_copy:
            return 60, 60
        is_for_market_data = settings.host.startswith("fix-md.") if self.market_data is None else self.market_data
        return (2_000, 60) if is_for_market_data else (10_000, 10)

    def reason_for(self, message: Message, at_logon: bool, has_password: bool) -> Reason:
        reason, (code,) = super().reason_for(message, at_logon, has_password), read(message, 25016)
        return evolve(reason, text=f"{reason} (error {code})" if code else reason.text, final=code in _WRONG_KEY)


def _session_rule(market_data: bool | None, source: str) -> Rule:
    @order_rule("session-kind", "Application Messages", source=source)
    def check(message: Message, history: History) -> Problems:
        """Market data and orders each have their own sessions. It applies if `Venue(market_data=...)` is given."""
        if market_data not in (None, isinstance(message, _FOR_MARKET_DATA)) and not isinstance(message, m.LimitQuery):
            yield "message", f"cannot be sent on {'a market-data' if market_data else 'an order-entry'} session"

    return check
