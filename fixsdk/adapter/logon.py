"""What a FIX Logon says about who we are, and what the answer to it means."""

import logging
import traceback
from collections.abc import Callable, Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import Any, Protocol

from attrs import evolve

from ..errors import SettingsError
from ..orders.fix.dialect import read
from ..rules.violation import typed_part
from ..settings.settings import Settings, Signer
from ..transport.errors import Cause, LogonError, Reason
from ..transport.fix.outgoing import joined
from ..transport.settings import LogonFields, without_passwords
from ..wire.fields import DataTags
from ..wire.message import ENGINE_TAGS, Message
from ..wire.reading import all_tags
from .refusals import Blame, blame_of
from .venue import Venue

log = logging.getLogger("fixsdk")
Value = str | bytes | Sequence[LogonFields]
ENGINE_LOGON_TAGS = frozenset({108, 789})
"""The engine acts on these, so nobody else may give them."""
_MASKS = {"text": b"***", "data": b"***", "int": b"1", "decimal": b"1", "quantity": b"1"}


def flat(fields: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
    """Each tag and value, with a group as its count and then its entries."""
    for tag, value in fields.items():
        is_group = (
            isinstance(value, list | tuple) and value and all(isinstance(each, Mapping) and each for each in value)
        )
        yield tag, str(len(value)) if is_group else value
        for entry in value if is_group else ():
            yield from flat(entry)


class HasLogonTags(Protocol):
    """What credentials need of a `FixVenue`."""

    def logon_tags(self) -> set[int | None]: ...


class Credentials:
    """One lives from a client's `start` to its `stop`, so a changed password holds for reconnections."""

    def __init__(self, venue: HasLogonTags, settings: Settings) -> None:
        """`venue` is the `FixVenue` that is logged on to."""
        self._listed, self._given = venue.logon_tags(), settings.logon_fields
        self._username, self.password, self.new_password = settings.username, settings.password, settings.new_password

    def fields(self) -> dict[int, str]:
        """The Logon's fields that say who we are."""
        return {tag: value for tag, (_, value) in self._by_tag().items() if value and tag in self._listed}

    def _by_tag(self) -> dict[int, tuple[str, str | None]]:
        # Before FIX 4.3 there was no Password, and venues take it in RawData.
        password = 96 if 554 not in {*self._listed, *self._given} and 96 in self._listed else 554
        return {
            553: ("username", self._username),
            password: ("password", self.password),
            925: ("new_password", self.new_password),
        }

    def not_carried(self) -> list[str]:
        """The settings that are given, and for which the Logon has no place."""
        if type(self).fields is not Credentials.fields:
            return []
        sent = {**self.fields(), **self._given}
        return [name for tag, (name, value) in self._by_tag().items() if value and sent.get(tag) != value]

    def accepted(self, logon: Message) -> None:
        """Called with the venue's Logon; from then on a new password is the password."""
        if self.new_password and self.was_changed(logon):
            self.password, self.new_password = self.new_password, None

    def was_changed(self, logon: Message) -> bool:
        """Whether that Logon confirms the new password."""
        return read(logon, 1409)[0] in (None, "1")


class Logons:
    def __init__(
        self,
        venue: Venue,
        settings: Settings,
        *,
        credentials: Credentials,
        logon_tags: set[int | None],
        data_tags: DataTags,
        reason_for: Callable[[Message, bool, bool], Reason],
    ) -> None:
        """Raises SettingsError now if the Logon could never be valid."""
        self._venue, self._settings = venue, settings
        self._credentials, self._reason_for = credentials, reason_for
        self._listed, self._data_tags = logon_tags, data_tags
        self._secret_tags: frozenset[int] = frozenset(tag for tag, _ in flat(settings.logon_fields))
        logon = venue.catalog.get("A")
        self._specs = all_tags(logon) if logon else {}
        self._order = [tag for spec in self._specs.values() for tag in (spec.length_tag, spec.tag)]
        self._envelope = all_tags(venue.catalog.load(venue.catalog.envelope or ""))
        for name in () if settings.sign_logon else self._credentials.not_carried():
            log.warning("%s is not sent: the Logon of %s has no free field for it", name, venue.name)
        self._rehearse()

    def _rehearse(self) -> None:
        venue, settings = self._venue, self._settings
        header = {35: "A", 49: settings.sender_comp_id or "", 56: settings.target_comp_id or "", **settings.header}
        body = {98: "0", 108: str(settings.heartbeat)}
        body |= {141: "Y"} if settings.reset_on_logon else {}
        body |= {789: "1"} if 789 in self._specs else {}
        body |= {1137: venue.catalog.appl_ver_id or "9"} if venue.catalog.begin_string == "FIXT.1.1" else {}
        if faults := self._faults(header, self._given(body), unsigned=settings.sign_logon is not None):
            raise SettingsError(f"the Logon would not be valid: {faults}")

    def complete(self, header: dict[int, str], body: dict[int, str]) -> str:
        given = self._given(body)
        try:
            if sign := self._settings.sign_logon:
                given |= self._signed(sign, header, given)
            if faults := self._faults(header, given):
                raise SettingsError(f"the Logon would not be valid: {faults}")
        except SettingsError as error:
            raise LogonError(Reason(Cause.INTERNAL, f"{error}; nothing was sent")) from None
        return self._text(given)

    def _given(self, body: dict[int, str]) -> dict[int, Value]:
        ours = {tag: text for tag, text in body.items() if tag != 141 or 141 in self._listed}
        return {**ours, **self._credentials.fields(), **self._settings.logon_fields}

    def _signed(self, sign: Signer, header: dict[int, str], given: dict[int, Value]) -> dict[int, Value]:
        texts = {tag: value for tag, value in given.items() if isinstance(value, str)}
        try:
            more = dict(sign(MappingProxyType(header | texts)))
        except Exception as error:
            # Its text may quote the key.
            place = traceback.extract_tb(error.__traceback__)[-1]
            raise SettingsError(
                f"sign_logon raised {type(error).__name__} at {place.filename}:{place.lineno}"
            ) from None
        for tag, value in more.items():
            if type(tag) is not int or tag < 1 or tag in header or tag in ENGINE_TAGS | ENGINE_LOGON_TAGS:
                raise SettingsError(f"sign_logon cannot give the tag {tag!r}")
            is_data = isinstance(value, bytes) and self._length_tag(tag) is not None
            if not (value and (is_data or (isinstance(value, str) and value.isprintable()))):
                raise SettingsError(
                    f"sign_logon gave tag {tag} a value that is empty, not text, or has a control character"
                )
        self._secret_tags |= more.keys()
        return dict(more)

    @property
    def masks(self) -> dict[bytes, bytes]:
        """Stars would not pass for a number. A flag, a code, a time or a group's count is no secret."""
        specs = {tag: self._specs.get(tag) or self._envelope.get(tag) for tag in self._secret_tags}
        kinds = {tag: spec.kind if spec else "text" for tag, spec in specs.items() if not spec or spec.tag == tag}
        return {b"%d" % tag: _MASKS[kind] for tag, kind in kinds.items() if kind in _MASKS}

    def without_passwords(self, text: bytes) -> bytes:
        encoding = self._venue.encoding or "utf-8"
        words = without_passwords(text.decode(encoding, "surrogateescape"), self._settings)
        return words.encode(encoding, "surrogateescape")

    def _length_tag(self, tag: int) -> int | None:
        if spec := self._specs.get(tag) or self._envelope.get(tag):
            return spec.length_tag if spec.tag == tag else None
        return next((int(length) for length, data in self._data_tags.items() if int(data) == tag), None)

    def _text(self, given: Mapping[int, Value]) -> str:
        """Header fields first, then in the dictionary's order, then the rest as given. DATA follows its length."""

        def place(tag: int) -> tuple[int, int]:
            return (1, self._order.index(tag)) if tag in self._specs else (0 if tag in self._envelope else 2, 0)

        text, lengths = "", set(map(self._length_tag, given))
        for tag in sorted((tag for tag in given if tag not in lengths), key=place):
            if not isinstance(value := given[tag], str | bytes):
                text += joined({tag: str(len(value))}) + "".join(map(self._text, value))
                continue
            data = value if isinstance(value, bytes) else value.encode(self._venue.encoding or "utf-8", "replace")
            if length := self._length_tag(tag):
                if given.get(length, str(len(data))) != str(len(data)):
                    raise SettingsError(
                        f"tag {length} is not the length of tag {tag}; leave it out, and it is filled in"
                    )
                text += joined({length: str(len(data))})
            text += joined({tag: data.decode("latin-1")})
        return text

    def _faults(self, header: dict[int, str], given: dict[int, Value], unsigned: bool = False) -> str:
        """What the venue's rules have against a Logon. A tag that the dictionary lacks is the user's to vouch for."""
        text = joined({tag: value for tag, value in header.items() if tag != 8}) + self._text(given)
        found = []
        for violation in self._venue.validate(text.encode("latin-1", "replace")) if self._specs else ():
            check, value = violation.rule.partition(".")[0], given.get(violation.tag or 0)
            is_foreign_text = check == "characters" and isinstance(value, str) and value.isprintable()
            if not (
                check == "unknown" or is_foreign_text or (unsigned and value is None and violation.tag not in header)
            ):
                is_secret = violation.tag in self._secret_tags
                found.append(
                    str(evolve(violation, text=f"breaks the rule {violation.rule}") if is_secret else violation)
                )
        return "; ".join(found)

    def accepted(self, logon: bytes) -> None:
        self._credentials.accepted(self._typed(logon))

    @property
    def has_password(self) -> bool:
        """What `sign_logon` gives counts as one, since a venue may lock an account over that too."""
        settings, credentials = self._settings, self._credentials
        is_sent = credentials.password and "password" not in credentials.not_carried()
        return bool(is_sent or settings.sign_logon or settings.logon_fields.keys() & {96, 554, 1402})

    @property
    def has_new_password(self) -> bool:
        return bool(self._credentials.new_password or self._settings.logon_fields.keys() & {925, 1404})

    def reason_for(self, frame: bytes, at_logon: bool) -> Reason:
        return self._reason_for(self._typed(frame), at_logon, self.has_password)

    def blames_credentials(self, refusal: bytes) -> bool:
        message = self._typed(refusal)
        return blame_of(message) is Blame.CREDENTIALS or self._reason_for(message, True, False).final

    def _typed(self, frame: bytes) -> Message:
        return typed_part(self._venue.decode(frame, verified=True))
