"""The gateway as a venue: a fixed-width codec, and SoupTCP in place of FIX."""

from collections.abc import Iterable

from fixsdk import Message, Settings, SettingsError, adapter
from fixsdk.adapter import Encoder, FixedWidthCodec, Link, Sink, SoupLink
from fixsdk.rules import Rule

from .gateway import Gateway
from .messages import CATALOG, Query
from .orders import ZONE, LightspeedOrders
from .rules import RULES

_LOGIN_WIDTHS = {"username": 6, "password": 10}


class _Codec(FixedWidthCodec):
    """The specification's query type letter is unclear: `I` or `1`. Both are read, and either is written."""

    def __init__(self, query_type: str) -> None:
        super().__init__(CATALOG)
        self._query_type = query_type

    def respell(self, text: str) -> str:
        place = 8 if text[:8].strip().isdigit() else 0
        return f"{text[:place]}I{text[place + 1 :]}" if text[place : place + 1] == "1" else text

    def encoder(self, cls: type[Message], outgoing: bool) -> tuple[str, Encoder]:
        start, encode = super().encoder(cls, outgoing)
        if cls is Query:
            return self._query_type, lambda query, faults: encode(query, faults)[1:]
        return start, encode


class Venue(adapter.Venue):
    """The Lightspeed Gateway, specification 2.0.31."""

    catalog = CATALOG
    dictionaries = adapter.shipped("lightspeed.xml")
    standard_rules = RULES
    dialect = LightspeedOrders()
    simulator = f"{__package__}.simulator:Answers"
    timezone_name = ZONE
    sequence_restarts_daily = False
    session_is_the_day = True

    def __init__(
        self,
        *,
        gateway_version: int | None = None,
        query_type: str = "I",
        rules: Iterable[Rule] = (),
        waive: Iterable[str] = (),
    ) -> None:
        """`gateway_version` is the digit that a first login asks for; the gateway's default is 2."""
        if gateway_version not in (None, *range(10)):
            raise SettingsError(f"gateway_version must be one digit, not {gateway_version!r}")
        if query_type not in ("I", "1"):
            raise SettingsError(f"query_type must be 'I' or '1', not {query_type!r}")
        self._version = "" if gateway_version is None else str(int(gateway_version))
        self._query_type = query_type
        super().__init__(rules=rules, waive=waive)

    def _make_codec(self) -> _Codec:
        return _Codec(self._query_type)

    def new_state(self) -> Gateway:
        return Gateway()

    def identity(self, settings: Settings) -> str:
        return f"Lightspeed:{(settings.username or '').upper()}"

    def complete(self, settings: Settings) -> Settings:
        for name, width in _LOGIN_WIDTHS.items():
            value = getattr(settings, name)
            if not value:
                raise SettingsError(f"{name} is required")
            if len(value) > width or not (value.isascii() and value.isprintable()):
                raise SettingsError(f"{name} must be at most {width} printable ASCII characters")
        if settings.new_password:
            raise SettingsError("SoupTCP has no way to change a password; leave new_password out")
        return settings

    def link(self, settings: Settings, sink: Sink) -> Link:
        return SoupLink(settings, sink, self._version)
