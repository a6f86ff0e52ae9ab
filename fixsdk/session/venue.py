"""A specification that can also be connected to."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar

from attrs import evolve

from ..orders import OrderDialect, Orders
from ..orders.fix import FixOrders, describe, read
from ..orders.rules import ORDER_RULES
from ..rules import Rule, Specification
from ..wire.layout import Spec, layout_of
from ..wire.message import Message
from .errors import Cause, Reason, SettingsError
from .link import Link, Sink
from .settings import Settings

if TYPE_CHECKING:
    from ..schema import Dictionary


def shipped(*names: str) -> tuple[Path, ...]:
    """Dictionaries that come with fixsdk: inside the package once built, beside it in a checkout."""
    package = Path(__file__).parent.parent
    folder = package / "dictionaries" if (package / "dictionaries").is_dir() else package.parent / "dictionaries"
    return tuple(folder / name for name in names)


class VenueState:
    """What a venue's rules need to remember besides orders. It is rebuilt from the journal at each start."""

    def sent(self, message: Any, at: float) -> None:
        """A message went out."""

    def received(self, message: Any, orders: Orders) -> None:
        """A message came in, and the orders have been updated."""

    def end_day(self) -> dict[str, Any]:
        """Forget what ends with the day, and return the rest as plain data for `restore`."""
        return {}

    def restore(self, data: dict[str, Any]) -> None:
        """Take up what `end_day` returned."""


class Venue(Specification, ABC):
    dictionaries: ClassVar[tuple[Path, ...]]
    """The QuickFIX XML: the application's, then the transport's if there is one."""
    dialect: OrderDialect
    sequence_restarts_daily: ClassVar[bool] = True

    def __init__(self, *, rules: Iterable[Rule] = (), waive: Iterable[str] = ()) -> None:
        super().__init__(rules=rules, waive=waive, built_in=ORDER_RULES)

    @cached_property
    def dictionary(self) -> "Dictionary":
        from ..schema import read_dictionary

        application, transport, *_ = (*self.dictionaries, None)
        assert application is not None
        return read_dictionary(application, transport, self.catalog.begin_string)

    def new_state(self) -> VenueState:
        return VenueState()

    may_hold_secrets = False
    """Whether an application message can carry a password, which the journal must then mask."""

    @abstractmethod
    def identity(self, settings: Settings) -> str:
        """Names the session that a state folder belongs to."""

    @abstractmethod
    def complete(self, settings: Settings) -> Settings:
        """The settings with this venue's defaults. Raises SettingsError for what it would refuse."""

    @abstractmethod
    def link(self, settings: Settings, sink: Sink) -> Link: ...


class Credentials:
    """What a FIX Logon says about who we are. One lives as long as its client."""

    def __init__(self, venue: "FixVenue", settings: Settings) -> None:
        self._listed = venue.logon_tags()
        self._username, self.password, self.new_password = (
            settings.username,
            settings.password,
            settings.new_password,
        )

    def fields(self) -> dict[int, str]:
        given = {553: self._username, 554: self.password, 925: self.new_password}
        return {tag: value for tag, value in given.items() if value and tag in self._listed}

    def accepted(self, logon: Message) -> None:
        if self.new_password and self.was_changed(logon):
            self.password, self.new_password = self.new_password, None

    def was_changed(self, logon: Message) -> bool:
        return read(logon, 1409)[0] in (None, "1")


class FixVenue(Venue):
    dialect_class: ClassVar[type[FixOrders]] = FixOrders
    credentials_class: ClassVar[type[Credentials]] = Credentials
    recovers_by_next_expected: ClassVar[bool] = False
    """Logons carry NextExpectedMsgSeqNum, and gaps are filled without a Resend Request."""
    drops_on_bad_checksum: ClassVar[bool] = False
    counts_refused_logon: ClassVar[bool] = True
    max_session_text: ClassVar[int | None] = None
    """The longest Text that the engine may put in a Logout or Reject."""

    @cached_property
    def dialect(self) -> FixOrders:  # type: ignore[override]
        return self.dialect_class(self.catalog)

    @cached_property
    def may_hold_secrets(self) -> bool:  # type: ignore[override]
        return self._may_have(lambda spec: spec.secret)

    @cached_property
    def may_hold_data(self) -> bool:
        return self._may_have(lambda spec: spec.kind == "data")

    def _may_have(self, is_wanted: Callable[[Spec], bool]) -> bool:
        # Looking would load every class of a large dictionary.
        return self.catalog.is_large or any(
            is_wanted(spec) for cls in self.catalog if not cls.ADMIN for spec in layout_of(cls).walk()
        )

    def identity(self, settings: Settings) -> str:
        return f"{self.catalog.begin_string}:{settings.sender_comp_id}->{settings.target_comp_id}"

    def session_ids(self, settings: Settings) -> tuple[str, str, str]:
        """What QuickFIX knows a session by."""
        return self.catalog.begin_string or "", settings.sender_comp_id or "", settings.target_comp_id or ""

    def logon_tags(self) -> set[int | None]:
        logon = self.catalog.get("A")
        return set(layout_of(logon).by_tag) if logon else {141, 553, 554, 925}

    def complete(self, settings: Settings) -> Settings:
        settings = evolve(settings, target_comp_id=settings.target_comp_id or self.target_comp_id)
        for name in ("sender_comp_id", "target_comp_id"):
            if not getattr(settings, name):
                raise SettingsError(f"{name} is required")
            if not set(getattr(settings, name)).isdisjoint("/\\\x01"):
                raise SettingsError(f"{name} cannot hold a slash or a control character")
        if not settings.heartbeat:
            raise SettingsError("heartbeat=0 (no heartbeats) is not supported, because QuickFIX refuses it")
        if settings.reset_on_logon and 141 not in self.logon_tags():
            raise SettingsError(f"{self.name} takes no ResetSeqNumFlag; use Client.set_sequence_numbers")
        for name in ("username", "password", "new_password"):
            if "\x01" in (getattr(settings, name) or ""):
                raise SettingsError(f"{name} cannot hold the SOH character")
        for tag, value in (*settings.header.items(), *settings.logon_fields.items()):
            if not (isinstance(tag, int) and isinstance(value, str) and value.isascii() and value.isprintable()):
                raise SettingsError(f"header and logon_fields take printable ASCII by tag; see tag {tag!r}")
        self._check_logon(settings)
        return settings

    def _check_logon(self, settings: Settings) -> None:
        header = {49: settings.sender_comp_id, 56: settings.target_comp_id, **settings.header}
        wire = "".join(f"{tag}={value}\x01" for tag, value in {35: "A", **header, 108: settings.heartbeat}.items())
        logon = self.decode(wire.encode("utf-8", "replace"))
        names = {49: "sender_comp_id", 56: "target_comp_id", 108: "heartbeat"}
        for violation in self.validate(logon) if self.catalog.get("A") else ():
            if violation.tag in header or (violation.tag == 108 and not violation.rule.startswith("unknown")):
                raise SettingsError(f"{names.get(violation.tag or 0, 'header')} is not valid: {violation}")

    def credentials(self, settings: Settings) -> Credentials:
        return self.credentials_class(self, settings)

    def reason_for(self, message: Message, at_logon: bool, has_password: bool) -> Reason:
        """What a Logout, or a Reject of our Logon, means."""
        status, code, text = read(message, 1409, 373, 58)
        words = describe(status, code, text) or "no reason given"
        if at_logon:
            # Repeating a password that was refused may lock the account.
            return Reason(Cause.REJECTED, f"the venue refused the logon: {words}", status, final=has_password)
        return Reason(Cause.LOGGED_OUT, f"the venue logged out: {words}", status)

    def link(self, settings: Settings, sink: Sink) -> Link:
        from .fix.link import FixLink

        return FixLink(self, settings, sink)
