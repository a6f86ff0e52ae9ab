"""What every venue that speaks FIX has in common: its settings, its logon and its link."""

import logging
import re
from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from typing import ClassVar

from attrs import evolve

from ..errors import SettingsError
from ..market.dialect import REQUEST, FixBooks
from ..orders import Orders
from ..orders.fix.dialect import FixOrders, describe, read
from ..settings.settings import Settings
from ..transport.errors import Cause, Reason
from ..transport.fix.profile import Profile
from ..transport.link import Link, Sink
from ..wire.carried import header_text
from ..wire.fields import STANDARD_DATA, DataTags, fields, first_values, number
from ..wire.layout import Spec, has_secret_fields, layout_of
from ..wire.message import ENGINE_TAGS, Fault, Message
from ..wire.secrets import without_credentials
from .logon import ENGINE_LOGON_TAGS, Credentials, Logons, flat
from .refusals import Blame, blame_of
from .venue import Venue

log = logging.getLogger("fixsdk")
_TYPE = re.compile(rb"(?:^|\x01)35=([^\x01]*)\x01")
REJECTS = ("3", "j")


class FixVenue(Venue):
    """The base of every venue that speaks FIX."""

    may_hold_secrets = True
    books_class: ClassVar[type[FixBooks]] = FixBooks
    """Words its subscriptions, and says how its order books are kept."""
    market_data_types: ClassVar[tuple[str, ...]] = ("W", "X")
    dialect_class: ClassVar[type[FixOrders]] = FixOrders
    """Reads its orders and reports, and builds its cancels and replaces."""
    credentials_class: ClassVar[type[Credentials]] = Credentials
    """Says how the Logon carries a password."""
    recovers_by_next_expected: ClassVar[bool] = False
    """Logons carry NextExpectedMsgSeqNum, and gaps are filled without a Resend Request."""
    drops_on_bad_checksum: ClassVar[bool] = False
    """A damaged frame ends the connection, rather than being asked for again."""
    counts_refused_logon: ClassVar[bool] = True
    """A refused Logon and its answer use up their sequence numbers."""
    may_ignore_wrong_password: ClassVar[bool] = True
    """It may hang up on a wrong password or say nothing, so one that has not worked yet is tried only twice."""
    max_session_text: ClassVar[int | None] = None
    """The longest Text that the engine may put in a Logout or Reject."""

    @cached_property
    def dialect(self) -> FixOrders:  # type: ignore[override]
        return self.dialect_class(self.catalog)

    @cached_property
    def data_tags(self) -> DataTags:
        """The tag of each DATA field, by the tag of its length."""
        from ..schema import Use

        dictionary = self.dictionary
        members = [*dictionary.header, *dictionary.trailer, *(m for each in dictionary.messages for m in each.members)]
        tags, seen = dict(STANDARD_DATA), set[object]()
        while members:
            member = members.pop()
            if isinstance(member, Use):
                if member.length:
                    tags[str(member.length.tag).encode()] = str(member.field.tag).encode()
            elif member not in seen:
                seen.add(member)
                members += member.members
        return tags

    def warm_up(self) -> None:
        super().warm_up()
        # A blank message of each kind makes the dialect compile its readers.
        for cls in filter(None, map(self.catalog.get, "DFG8")):
            blank = layout_of(cls).build({})
            has_secret_fields(cls)
            with suppress(Exception):
                self.dialect.is_cancel(blank)
                self.dialect.requests(blank)
                self.dialect.events(blank, Orders(self.decode))

    def without_credentials(self, wire: bytes) -> bytes:
        return without_credentials(wire, self.data_tags)

    def id_specs(self) -> list[Spec]:
        classes = filter(None, map(self.catalog.get, ("D", "F", "G")))
        return [spec for cls in classes if (spec := layout_of(cls).by_tag.get(11))]

    def type_of(self, raw: bytes) -> str:
        return found[1].decode("latin-1") if (found := _TYPE.search(raw, 0, 60)) else ""

    def rejected_number(self, raw: bytes) -> int | None:
        return number(first_values(raw, self.data_tags).get(b"45")) if self.type_of(raw) in REJECTS else None

    @property
    def books(self) -> FixBooks:
        if self.catalog.get(REQUEST) is None or not isinstance(self.dialect, FixOrders):
            return super().books
        return self.books_class(self.catalog, self.dialect)

    def identity(self, settings: Settings) -> str:
        return "{}:{}->{}".format(*self.session_ids(settings))

    def session_ids(self, settings: Settings) -> tuple[str, str, str]:
        """The version and the two CompIDs."""
        return self.catalog.begin_string or "", settings.sender_comp_id or "", settings.target_comp_id or ""

    @cached_property
    def may_hold_data(self) -> bool:
        """Whether an application message may have a DATA field. A large dictionary is taken to have one."""
        specs = (spec for cls in self.catalog if not cls.ADMIN for spec in layout_of(cls).walk())
        return self.catalog.is_large or any(spec.kind == "data" for spec in specs)

    def logon_tags(self) -> set[int | None]:
        """The tags that the dictionary's Logon has."""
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
        if settings.logon_fields.get(141) == "Y":
            settings = evolve(settings, reset_on_logon=True)
        elif settings.reset_on_logon and 141 not in self.logon_tags() and self.catalog.begin_string != "FIX.4.0":
            # FIX 4.0 has no such field, so there both sides reset by agreement.
            raise SettingsError(f"{self.name} takes no ResetSeqNumFlag; use Client.set_sequence_numbers")
        for name in ("username", "password", "new_password"):
            if "\x01" in (getattr(settings, name) or ""):
                raise SettingsError(f"{name} cannot hold the SOH character")
        for tag, value in (*settings.header.items(), *flat(settings.logon_fields)):
            if not (isinstance(tag, int) and isinstance(value, str) and re.fullmatch("[ -~]+", value)):
                raise SettingsError(f"header and logon_fields take printable ASCII, not empty, by tag; see tag {tag!r}")
        for name, tags in (("header", settings.header), ("logon_fields", settings.logon_fields)):
            for tag in tags.keys() & (ENGINE_TAGS | ENGINE_LOGON_TAGS):
                if (name, tag, tags[tag]) != ("logon_fields", 108, str(settings.heartbeat)):
                    raise SettingsError(f"{name} cannot have tag {tag}, which the session layer fills")
        if both := settings.header.keys() & settings.logon_fields.keys():
            raise SettingsError(f"tag {min(both)} is in both header and logon_fields, and would go out twice")
        settings = evolve(settings, header=self._whole_header(settings.header))
        self._check_logon(settings)
        self._compare_versions(settings)
        return settings

    def _compare_versions(self, settings: Settings) -> None:
        from ..schema.standard import APPL_VER_IDS

        spoken, stated = self.catalog.begin_string or "", settings.default_appl_ver_id
        if settings.begin_string not in (None, spoken):
            log.warning("BeginString %r is not used: %s speaks %s", settings.begin_string, self.name, spoken)
        code = APPL_VER_IDS.get(spoken) or self.catalog.appl_ver_id or "9"
        if stated and APPL_VER_IDS.get(stated, stated) != code:
            version = next((name for name, each in APPL_VER_IDS.items() if each == code), code)
            log.warning("DefaultApplVerID %r is not used: %s speaks %s", stated, self.name, version)

    def _whole_header(self, header: Mapping[int, str]) -> Mapping[int, str]:
        """With each group in order, and each DATA field after its length."""
        faults: list[Fault] = []
        text = header_text(tuple(header.items()), self.catalog.load(self.catalog.envelope or ""), True, faults, None)
        if violations := self._violations(Message, faults, []):
            raise SettingsError(f"header is not valid: {violations[0]}")
        return {int(tag): header.get(int(tag), value.decode()) for tag, value in fields(text.encode())}

    def _check_logon(self, settings: Settings) -> None:
        header = {49: settings.sender_comp_id, 56: settings.target_comp_id, **settings.header}
        wire = "".join(f"{tag}={value}\x01" for tag, value in {35: "A", **header, 108: settings.heartbeat}.items())
        logon = self.decode(wire.encode("utf-8", "replace"))
        names = {49: "sender_comp_id", 56: "target_comp_id", 108: "heartbeat"}
        for violation in self.validate(logon) if self.catalog.get("A") else ():
            if violation.tag in header or (violation.tag == 108 and not violation.rule.startswith("unknown")):
                raise SettingsError(f"{names.get(violation.tag or 0, 'header')} is not valid: {violation}")

    def credentials(self, settings: Settings) -> Credentials:
        """What goes in the Logon to say who we are."""
        return self.credentials_class(self, settings)

    def reason_for(self, message: Message, at_logon: bool, has_password: bool) -> Reason:
        """What a Logout, or a Reject of our Logon, means.

        A refusal that is final only with `has_password` is tried again if that password has worked.
        """
        status, code, text = read(message, 1409, 373, 58)
        unlisted = message.extra.get(1409)
        words = describe(status, unlisted and f"SessionStatus {unlisted}", code, text) or "no reason given"
        if at_logon:
            blame = blame_of(message)
            # Repeating a password that was refused may lock the account.
            final = blame is Blame.CREDENTIALS or (has_password and blame is Blame.UNKNOWN)
            return Reason(Cause.REJECTED, f"the venue refused the logon: {words}", status, final)
        return Reason(Cause.LOGGED_OUT, f"the venue logged out: {words}", status)

    def link(self, settings: Settings, sink: Sink) -> Link:
        from ..transport.fix.link import FixLink

        logons = Logons(
            self,
            settings,
            credentials=self.credentials(settings),
            logon_tags=self.logon_tags(),
            data_tags=self.data_tags,
            reason_for=self.reason_for,
        )
        reject = self.catalog.get("3")
        profile = Profile(
            begin_string=self.catalog.begin_string or "",
            appl_ver_id=self.catalog.appl_ver_id or "9",
            timestamp_digits=int(self.dictionary.traits.get("timestampdigits", 3)),
            data_tags=self.data_tags,
            logons=logons,
            takes_rejects=reject is None or reject.DIRECTION != "in",
            recovers_by_next_expected=self.recovers_by_next_expected,
            resends_missed_messages=self.resends_missed_messages,
            drops_on_bad_checksum=self.drops_on_bad_checksum,
            counts_refused_logon=self.counts_refused_logon,
            may_ignore_wrong_password=self.may_ignore_wrong_password,
            max_frame_bytes=self.max_frame_bytes,
            max_session_text=self.max_session_text,
        )
        return FixLink(profile, settings, sink)
