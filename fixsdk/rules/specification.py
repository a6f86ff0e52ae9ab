"""A venue offline: its dictionary and its rules, applied together. No engine, no network."""

import codecs
import re
from collections.abc import Iterable, Sequence
from datetime import UTC, datetime, tzinfo
from typing import Any, ClassVar, Protocol

from ..errors import SettingsError, suggestion
from ..wire.compiled.encoder import NO_ENTRIES, Encoder
from ..wire.declare import Catalog
from ..wire.layout import MAX_FRAME_BYTES, layout_of
from ..wire.message import NO_ORIGIN, Fault, Message, Undecodable, set_origin
from ..wire.scalars import show
from ..wire.tags import Pairs
from ..wire.tagvalue import TagValueCodec
from .checker import Checker, Finding, compile_checker
from .violation import Unparsed, ValidationError, Violation
from .vocabulary import Rule

Wire = bytes | bytearray | memoryview | str
_WIRE_TYPES = (bytes, str, bytearray, memoryview)

WAIVABLE_CHECKS = ("required", "value", "length", "range", "digits", "decimals", "entries", "form", "sequence")
"""Dictionary checks, whose ids are `check.field`. The others guard the wire format itself."""
_UNREADABLE = ("type", "format", "empty", "characters")
_INDEX = re.compile(r"\[\d+\]")


class Codec(Protocol):
    def encoder(self, cls: type[Message], outgoing: bool) -> tuple[str, Encoder]: ...
    def carried_header(self, message: Message, outgoing: bool, faults: list[Fault]) -> str: ...
    def added_tags(self, pairs: Pairs, faults: list[Fault]) -> str: ...
    def decode(self, raw: bytes, verified: bool = False) -> Message: ...


_Plan = tuple[str, Encoder, Checker | None, Checker | None, Checker | None]
"""The text that a class starts with, its encoder, and its message, clock and order rules."""


class Specification:
    """The offline part of a venue: it validates, encodes and decodes."""

    catalog: Catalog
    """Its message classes."""
    standard_rules: ClassVar[Sequence[Rule]] = ()
    """The rules of its specification."""
    timezone_name: ClassVar[str] = "UTC"
    """The zone of its hours and its trading day."""
    target_comp_id: ClassVar[str | None] = None
    """Its CompID, if that is the same for everybody."""
    entries_keep_order: ClassVar[bool] = True
    """Whether the fields of a group's entry, after its first, must be in the dictionary's order."""
    encoding: str | None = None
    """Of text, in both directions. With None only ASCII goes out, and what comes in is read as UTF-8 if it can be."""

    max_frame_bytes: ClassVar[int] = MAX_FRAME_BYTES
    """The longest FIX message. One that is longer ends the connection."""

    def __init__(
        self,
        *,
        rules: Iterable[Rule] = (),
        waive: Iterable[str] = (),
        built_in: Iterable[Rule] = (),
        encoding: str | None = None,
    ) -> None:
        self.encoding = _checked_encoding(encoding or self.encoding)
        self._rules = [*self.standard_rules, *built_in]
        self._own_rules: set[str] = set()
        self._waived: set[str] = set()
        self._plans: tuple[dict[type, _Plan], dict[type, _Plan]] = ({}, {})
        self._codec = self._make_codec()
        for rule in rules:
            self.add_rule(rule)
        self.waive(*([waive] if isinstance(waive, str) else waive))

    def __repr__(self) -> str:
        return f"<Venue {self.name}>"

    def _make_codec(self) -> Codec:
        return TagValueCodec(
            self.catalog, self.is_outgoing, self.encoding, self.entries_keep_order, self.max_frame_bytes
        )

    @property
    def name(self) -> str:
        """The venue and its revision, as violations give it."""
        return self.catalog.title

    @property
    def timezone(self) -> tzinfo:
        """`timezone_name` as a tzinfo."""
        from zoneinfo import ZoneInfo

        return UTC if self.timezone_name == "UTC" else ZoneInfo(self.timezone_name)

    @property
    def rules(self) -> tuple[Rule, ...]:
        """The rules in force, besides the dictionary's own checks."""
        return tuple(rule for rule in self._rules if rule.id not in self._waived)

    def add_rule(self, rule: Rule) -> None:
        """Apply this rule too from now on."""
        self._rules.append(rule)
        self._own_rules.add(rule.id)
        self._plans = ({}, {})

    def waive(self, *ids: str) -> None:
        """Switch off rules by `Violation.rule`, since venues change before libraries do."""
        known = {rule.id for rule in self._rules}
        for id in ids:
            if id not in known:
                names = {spec.name for cls in self.catalog for spec in layout_of(cls).walk()}
                if self.catalog.envelope:
                    names |= set(layout_of(self.catalog.load(self.catalog.envelope)).by_name)
                known |= {f"{check}.{name}" for check in WAIVABLE_CHECKS for name in names}
            if id not in known:
                raise ValueError(f"{self.name} has no rule {id!r} that can be waived{suggestion(id, known)}")
        self._waived.update(ids)
        self._plans = ({}, {})

    def is_outgoing(self, message: Message) -> bool:
        """Whether the message goes to the venue. Lengths, ranges and character limits bind only these."""
        if message.DIRECTION != "both":
            return message.DIRECTION == "out"
        return not (self.target_comp_id and message.raw and message.header.get(49) == self.target_comp_id)

    def error_code(self, fault: Fault) -> int | None:
        """The venue's own code for a fault that the dictionary finds."""
        return None

    def validate(self, message: Message | Wire, at: datetime | None = None) -> list[Violation]:
        """Every violation in a message or its wire form. Clock rules apply only with `at`."""
        if isinstance(message, _WIRE_TYPES):
            message = self.decode(message)
        if not isinstance(message, Unparsed):
            return self.examine(message, at, write=False)[1]
        more = self.examine(message.partial, at)[1] if message.partial else []
        return list(dict.fromkeys([*message.violations, *more]))

    def check(self, message: Message | Wire, at: datetime | None = None) -> None:
        """Raise ValidationError unless the message is valid."""
        if violations := self.validate(message, at):
            raise ValidationError(violations)

    def encode(self, message: Message) -> bytes:
        """The message's wire form, without the fields that the engine fills. Raises ValidationError."""
        text, violations = self.examine(message)
        if violations:
            raise ValidationError(violations)
        return text.encode("latin-1")

    def decode(self, wire: Wire, *, verified: bool = False) -> Message:
        """A typed message, or Unparsed. With `verified`, BodyLength and CheckSum are taken on trust."""
        raw = wire if type(wire) is bytes else _as_bytes(wire, self.encoding)
        try:
            return self._codec.decode(raw, verified)
        except Undecodable as failure:
            section = failure.partial.SECTION if failure.partial else ""
            violations = [self._from_fault(fault, section) for fault in failure.faults]
            unparsed = Unparsed(violations=violations, partial=failure.partial)
            set_origin(unparsed, raw, failure.origin)
            return unparsed

    def examine(
        self, message: Message, at: datetime | None = None, history: object = None, write: bool = True
    ) -> tuple[str, list[Violation]]:
        """Check and write a message in one pass. The text counts only if there is no violation."""
        cls = type(message)
        direction = cls.DIRECTION if isinstance(message, Message) else None
        outgoing = direction == "out" or (direction == "both" and (history is not None or self.is_outgoing(message)))
        plan = self._plans[outgoing].get(cls) or self._plan(cls, outgoing)
        if plan is None:
            cause = f"{cls.__module__}.{cls.__name__} is not a message of {self.name}"
            more = message.violations if isinstance(message, Unparsed) else []
            return "", more or [self._from_fault(Fault("type", "message", None, cause), "")]

        start, encode, message_rules, clock_rules, order_rules = plan
        faults: list[Fault] = []
        findings: list[Finding] = []
        try:
            origin = message._origin  # type: ignore[attr-defined]
        except AttributeError:
            origin = NO_ORIGIN
        if origin is NO_ORIGIN:
            text = start + encode(message, faults)
        elif origin.fields_checked and not write:
            text = ""
        else:
            faults += origin.faults
            header = self._codec.carried_header(message, outgoing, faults) if origin.carries_header else ""
            text = start + header + encode(message, faults)
            text += self._codec.added_tags(origin.added, faults) if origin.added else ""
            if direction == "both" and not write:
                # Such a message may well be the venue's, whose required groups can be empty.
                faults = [fault for fault in faults if fault.text is not NO_ENTRIES]
        if len(text) > self.max_frame_bytes:
            faults.append(Fault("limit", "message", None, f"is longer than {self.max_frame_bytes:,} bytes"))
        if message_rules:
            message_rules(message, None, findings)
        if at is not None:
            if at.utcoffset() is None:
                raise ValueError("`at` has no time zone; write datetime.now(UTC), or pass tzinfo")
            if clock_rules:
                clock_rules(message, at.astimezone(self.timezone), findings)
        if history is not None and order_rules:
            order_rules(message, history, findings)
        return text, self._violations(cls, faults, findings) if faults or findings else []

    def warm_up(self) -> None:
        """Compile now what the first order would otherwise wait for."""
        for msg_type in self.catalog.messages:
            if (not self.catalog.is_large or msg_type in ("D", "F", "G")) and (cls := self.catalog.get(msg_type)):
                outgoing = cls.DIRECTION != "in"
                if cls not in self._plans[outgoing]:
                    self._plan(cls, outgoing)

    def _applied(self, rule: Rule) -> Rule:
        """As it runs here."""
        return rule

    def _plan(self, cls: type[Message], outgoing: bool) -> _Plan | None:
        ours = self.catalog.get(getattr(cls, "MSG_TYPE", ""))
        if ours is None or not issubclass(cls, ours):
            return None
        rules = tuple(map(self._applied, self.rules))
        if not outgoing:
            # Rules on a class that travels both ways, or on a group entry, bind only what we send.
            rules = tuple(rule for rule in rules if cls.DIRECTION == "in" and ours in rule.classes)
        # A subclass may declare further fields, and have rules of its own.
        always, by_clock, in_client = (
            compile_checker(cls, [rule for rule in rules if rule.kind == kind])
            for kind in ("message", "clock", "order")
        )
        start, encode = self._codec.encoder(cls if self.catalog.is_fix else ours, outgoing)
        plan = self._plans[outgoing][cls] = start, encode, always, by_clock, in_client
        return plan

    def _violations(self, cls: type[Message], faults: list[Fault], findings: list[Finding]) -> list[Violation]:
        # A field that could not be read gets that one complaint, not also those that follow from it.
        unreadable = {fault.field for fault in faults if fault.check in _UNREADABLE}
        faults = [fault for fault in faults if not (fault.check == "required" and fault.field in unreadable)]
        violations = [self._from_fault(fault, cls.SECTION) for fault in faults]
        violations = [violation for violation in violations if violation.rule not in self._waived]
        explained = bool(violations)
        for rule, field, cause in findings:
            if isinstance(cause, Exception):
                if explained:
                    continue
                field, cause = field or "message", f"the rule could not be applied: {show(cause)}"
            if field not in unreadable:
                source = "" if rule.id in self._own_rules else self.name
                violations.append(
                    Violation(
                        rule=rule.id,
                        tag=_tag_at(cls, field),
                        field=field,
                        text=_with_code(cause, rule.code),
                        section=rule.section or cls.SECTION,
                        source=source if rule.source is None else rule.source,
                        code=rule.code,
                    )
                )
        return list(dict.fromkeys(violations))

    def _from_fault(self, fault: Fault, section: str) -> Violation:
        code = self.error_code(fault)
        return Violation(
            rule=f"{fault.check}.{_INDEX.sub('', fault.field.rpartition('.')[2])}",
            tag=fault.tag,
            field=fault.field,
            text=_with_code(fault.text, code),
            section=fault.section or section or "message format",
            source=self.name,
            code=code,
        )


def _with_code(text: str, code: int | None) -> str:
    return text if code is None else f"{text} (error {code})"


def _tag_at(cls: Any, path: str) -> int | None:
    spec = None
    for name in _INDEX.sub("", path).split("."):
        spec = layout_of(cls).by_name.get(name) if cls else None
        cls = spec.entry if spec else None
    return spec.tag if spec else None


def _checked_encoding(name: str | None) -> str | None:
    try:
        is_stateless = name is None or not codecs.lookup(name).name.startswith(("iso2022", "utf-7", "hz", "utf-8-sig"))
        if is_stateless and (name is None or "\x01=09AZ".encode(name) == b"\x01=09AZ"):
            return name
    except (LookupError, TypeError):
        pass
    raise SettingsError(f"encoding must name one that keeps ASCII as it is, such as utf-8 or gbk, not {show(name)}")


def _as_bytes(wire: Wire, encoding: str | None) -> bytes:
    if not isinstance(wire, str):
        return bytes(memoryview(wire))
    try:
        return wire.encode(encoding or "latin-1", "surrogateescape")
    except UnicodeError:
        return wire.encode("utf-8", "backslashreplace")
