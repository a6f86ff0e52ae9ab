"""How the LME gateway's session differs from standard FIX."""

from base64 import b64encode
from collections.abc import Iterable, Sequence
from enum import Enum
from typing import ClassVar

from attrs import evolve

from fixsdk import Message, Reason, Settings, SettingsError
from fixsdk.adapter import Credentials, FilePath, FixVenue, read, shipped
from fixsdk.rules import Rule

from . import messages as m
from .orders import LmeOrders
from .rules import RULES

_S = m.SessionStatus
_WORTH_ANOTHER_TRY = (_S.LOGOUT_COMPLETE, _S.LOGONS_NOT_ALLOWED, _S.OTHER)
"""A wrong password has a status of its own, so these put no account at risk."""


class EncryptedCredentials(Credentials):
    def __init__(self, venue: "Venue", settings: Settings) -> None:
        super().__init__(venue, settings)
        self._venue = venue
        # Now, so that a missing key or an overlong password fails `start` before anything connects.
        self.fields()

    def fields(self) -> dict[int, str]:
        if not self.password:
            raise SettingsError("password is required")
        changing = {1404: self._venue.encrypt(self.new_password)} if self.new_password else {}
        return {
            1400: m.EncryptedPasswordMethod.RSA.value,
            1402: self._venue.encrypt(self.password),
            **changing,
        }

    def was_changed(self, logon: Message) -> bool:
        return getattr(logon, "session_status", None) == _S.PASSWORD_CHANGED


class Venue(FixVenue):
    """The LME's gateway, revision 1.1."""

    catalog = m.CATALOG
    dictionaries = shipped("lme.xml", "lme-transport.xml")
    standard_rules: ClassVar[Sequence[Rule]] = RULES
    simulator = f"{__package__}.simulator:Answers"
    dialect_class = LmeOrders
    credentials_class = EncryptedCredentials
    timezone_name = "Europe/London"
    target_comp_id: ClassVar[str | None] = "LME"
    recovers_by_next_expected = True
    drops_on_bad_checksum = True
    counts_refused_logon = False
    may_ignore_wrong_password = False
    max_session_text = 50
    never_retried: ClassVar[tuple[Enum, ...]] = (
        _S.NEW_PASSWORD_NOT_COMPLIANT,
        _S.INVALID_PASSWORD,
        _S.ACCOUNT_LOCKED,
        _S.PASSWORD_CHANGE_REQUIRED,
    )
    """The values of SessionStatus after which the client gives up."""

    def __init__(
        self,
        public_key: bytes | FilePath | None = None,
        *,
        rules: Iterable[Rule] = (),
        waive: Iterable[str] = (),
        encoding: str | None = None,
    ) -> None:
        """`public_key` is the exchange's RSA key, as PEM or a path to it. Only connecting needs it."""
        super().__init__(rules=rules, waive=waive, encoding=encoding)
        self._key = None
        if public_key is not None:
            from .password import load_public_key

            self._key = load_public_key(public_key)

    def encrypt(self, password: str) -> str:
        """A password as a Logon carries it."""
        if self._key is None:
            raise SettingsError("connecting to the LME needs its key: lme.Venue(public_key=...)")
        from .password import PADDING

        try:
            return b64encode(self._key.encrypt(password.encode(), PADDING)).decode()
        except ValueError:
            raise SettingsError("the password is too long for the key, or is not valid text") from None

    def reason_for(self, message: Message, at_logon: bool, has_password: bool) -> Reason:
        (status,) = read(message, 1409)
        reason = super().reason_for(message, at_logon, has_password and status not in _WORTH_ANOTHER_TRY)
        return evolve(reason, final=reason.final or status in self.never_retried)
