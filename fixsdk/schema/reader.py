"""Elements -> Dictionary. What has one sensible meaning is taken with a warning; the rest is an error."""

import re
from collections.abc import Iterable, Sequence
from os import PathLike
from pathlib import Path

from attrs import evolve

from ..errors import suggestion
from . import standard
from .document import DictionaryError, Element, read_document
from .model import Dictionary, Field, Group, Member, MessageType, Use, Value

MAX_NESTING = 32
"""Components and groups inside one another. FIX 5.0 SP2 needs about a third of this."""

_WHOLE_TRAITS = ("maxlength", "minlength", "decimals", "digits", "min", "max", "offset", "width", "upto")
_STRUCTURAL = ("name", "number", "type", "required")
_TEXT_KINDS_WITH_CODES = ("text", "char", "int", "many")


def read_dictionary(
    path: str | PathLike[str],
    transport: str | PathLike[str] | None = None,
    begin_string: str | None = None,
) -> Dictionary:
    """Read a QuickFIX dictionary; a FIX 5 one takes its header and session messages from `transport`."""
    warnings: list[str] = []
    root = read_document(Path(path), warnings.append)
    application = session = _Reader(root, warnings)
    messages = application.messages()
    if transport is not None:
        session = _Reader(read_document(Path(transport), warnings.append), warnings, application)
        known = {message.code for message in messages}
        messages = [message for message in session.messages() if message.code not in known] + messages
    if not messages:
        raise DictionaryError(root.say("the dictionary defines no message"))

    header: tuple[Member, ...] = ()
    trailer: tuple[Member, ...] = ()
    version = appl_ver_id = None
    if not application.fixed_width:
        version, appl_ver_id = _version(root, begin_string, transport is not None)
        header, trailer = session.envelope()
    return Dictionary(
        begin_string=version,
        appl_ver_id=appl_ver_id,
        header=header,
        trailer=trailer,
        messages=tuple(messages),
        fields=session.fields | application.fields,
        traits=_traits(root),
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _version(root: Element, chosen: str | None, has_transport: bool) -> tuple[str, str | None]:
    given = {key: value.strip().upper() for key, value in root.attributes.items()}
    declared = f"{given.get('type') or 'FIX'}.{given.get('major', '?')}.{given.get('minor', '?')}"
    if declared == "FIX.5.0" and given.get("servicepack", "0") not in ("", "0"):
        declared += f"SP{given['servicepack']}"
    version = chosen or declared
    if version.startswith("FIX.5") and version in standard.APPL_VER_IDS:
        return "FIXT.1.1", standard.APPL_VER_IDS[version]
    if version not in standard.BEGIN_STRINGS:
        cause = f"{chosen} is" if chosen else f"the root says {declared}, which is"
        options = ", ".join(standard.BEGIN_STRINGS)
        raise DictionaryError(root.say(f"{cause} not a FIX version; pass --begin-string, one of {options}"))
    if version == "FIXT.1.1" or (has_transport and not chosen):
        return "FIXT.1.1", standard.APPL_VER_IDS.get(declared, "9")
    return version, None


def _traits(element: Element) -> dict[str, str]:
    traits = {key: value for key, value in element.attributes.items() if key not in _STRUCTURAL}
    for key in _WHOLE_TRAITS:
        if key in traits and not re.fullmatch(r"-?[0-9]{1,30}", traits[key]):
            raise DictionaryError(element.say(f"{key} must be a whole number, not {traits[key]!r}"))
    return traits


def _is_required(element: Element) -> bool:
    return element.attributes.get("required", "").strip().upper() in ("Y", "YES", "TRUE")


class _Reader:
    def __init__(self, root: Element, warnings: list[str], application: "_Reader | None" = None) -> None:
        self._root = root
        self._warn = warnings.append
        self.fixed_width = root.attributes.get("layout") == "fixed"
        self.fields: dict[str, Field] = {}
        for element in root.section("fields"):
            if element.name == "field":
                self._define(element)
        if application:
            # One class per field: the application's version serves both files unless only ours has codes.
            for name, field in application.fields.items():
                if name not in self.fields or field.values or not self.fields[name].values:
                    self.fields[name] = field
        self._components = {item.need("name"): item for item in reversed(root.section("components"))}
        self._flattened: dict[str, tuple[Member, ...]] = {}

    def messages(self) -> list[MessageType]:
        found: dict[str, MessageType] = {}
        for element in self._root.section("messages"):
            if element.name != "message":
                continue
            name, code = element.need("name"), element.need("msgtype")
            if not (code.isascii() and code.isprintable()):
                raise DictionaryError(element.say(f"msgtype {code!r} is not printable ASCII"))
            if code in found:
                self._warn(element.say(f"{name} repeats msgtype {code}; {found[code].name} is kept"))
                continue
            admin = code in standard.ADMIN_TYPES and not self.fixed_width
            members = self._members(element.children, name, ())
            found[code] = MessageType(name, code, admin, members, _traits(element))
        return list(found.values())

    def envelope(self) -> tuple[tuple[Member, ...], tuple[Member, ...]]:
        header = self._members(self._root.section("header"), "header", ())
        trailer = self._members(self._root.section("trailer"), "trailer", ())
        wanted: Sequence[tuple[int, str, str]] = standard.SESSION_HEADER
        if not header:
            self._warn(self._root.say("no header is defined; the standard one is used"))
            wanted = standard.SESSION_HEADER + standard.OPTIONAL_HEADER
        return _completed(header, wanted), _completed(trailer, standard.SESSION_TRAILER)

    def _define(self, element: Element) -> None:
        name = element.need("name")
        tag = None
        if not self.fixed_width:
            number = element.need("number")
            if not re.fullmatch(r"0*[1-9][0-9]{0,8}", number):
                raise DictionaryError(element.say(f"field {name} has number {number!r}, which is not a tag"))
            tag = int(number)
        if name in self.fields:
            if self.fields[name].tag != tag:
                raise DictionaryError(element.say(f"field {name} is both {self.fields[name].tag} and {tag}"))
            self._warn(element.say(f"field {name} is defined twice; the first is kept"))
            return
        traits = _traits(element)
        kind = self._kind(element, name)
        if kind == "decimal" and traits.get("whole") == "Y":
            kind = "quantity"
        values = self._values(element, name)
        if kind not in _TEXT_KINDS_WITH_CODES or traits.get("allowothervalues", "").lower() in ("true", "y"):
            values = ()
        if kind == "many" and not values:
            kind = "text"
        self.fields[name] = Field(name, tag, kind, values, traits)

    def _kind(self, element: Element, name: str) -> str:
        kinds = standard.FIXED_WIDTH_KINDS if self.fixed_width else standard.KINDS
        written = element.attributes.get("type", "")
        plain = re.sub(r"[^A-Z]", "", written.upper())
        if plain not in kinds:
            self._warn(element.say(f"field {name} has the unknown type {written!r}; read as text"))
        elif plain != written:
            self._warn(element.say(f"field {name} has type {written!r}; read as {plain}"))
        # FIX 4.0 and 4.1 have no STRING, and call all text CHAR.
        if plain == "CHAR" and (self._root.attributes.get("major"), self._root.attributes.get("minor")) in (
            ("4", "0"),
            ("4", "1"),
        ):
            return "text"
        return kinds.get(plain, "text")

    def _values(self, element: Element, name: str) -> tuple[Value, ...]:
        values: dict[str, Value] = {}
        for child in element.children:
            if child.name != "value":
                continue
            code = child.attributes.get("enum", "")
            if not (code and code.isascii() and code.isprintable()):
                self._warn(child.say(f"field {name} has the value {code!r}, which cannot be sent; left out"))
            elif code in values:
                self._warn(child.say(f"field {name} lists the value {code!r} twice; the first is kept"))
            else:
                description = child.attributes.get("description", "")
                if description and any(value.name == description for value in values.values()):
                    self._warn(child.say(f"field {name} has two values described as {description!r}"))
                values[code] = Value(code, description, child.attributes.get("doc", ""))
        return tuple(values.values())

    def _members(self, elements: Iterable[Element], owner: str, path: tuple[str, ...]) -> tuple[Member, ...]:
        members: dict[object, Member] = {}
        for element in elements:
            for member in self._expand(element, owner, path):
                key = member.field.tag or id(member)
                if key not in members:
                    members[key] = member
                    continue
                self._warn(element.say(f"{owner} lists {member.field.name} twice; it is kept once"))
                kept = member if isinstance(member, Group) and isinstance(members[key], Use) else members[key]
                members[key] = evolve(kept, required=member.required or members[key].required)
        return _with_lengths(list(members.values()))

    def _expand(self, element: Element, owner: str, path: tuple[str, ...]) -> Sequence[Member]:
        if element.name not in ("field", "group", "component"):
            self._warn(element.say(f"<{element.name}> has no meaning in {owner}; left out"))
            return ()
        name, required = element.need("name"), _is_required(element)
        if len(path) > MAX_NESTING:
            raise DictionaryError(element.say(f"{name} is nested more than {MAX_NESTING} deep"))
        if element.name == "component":
            members = self._component(element, name, path)
            return [m if required or not m.required else evolve(m, required=False) for m in members]
        if name not in self.fields:
            hint = suggestion(name, self.fields)
            raise DictionaryError(element.say(f"{owner} uses the field {name}, which is not defined{hint}"))
        field = self.fields[name]
        traits = {**field.traits, **_traits(element)}
        if element.name == "field":
            return [Use(field, required, traits)]
        members = self._members(element.children, name, (*path, ""))
        if not members:
            self._warn(element.say(f"group {name} has no members; left out"))
            return ()
        # The first member marks where an entry starts, so no entry can do without it.
        members = (evolve(members[0], required=True), *members[1:])
        return [Group(field, required, traits, members, owner)]

    def _component(self, element: Element, name: str, path: tuple[str, ...]) -> tuple[Member, ...]:
        if name in path:
            cycle = " -> ".join(step for step in (*path[path.index(name) :], name) if step)
            raise DictionaryError(element.say(f"component {name} contains itself: {cycle}"))
        if name not in self._components:
            hint = suggestion(name, self._components)
            raise DictionaryError(element.say(f"component {name} is not defined{hint}"))
        if name not in self._flattened:
            self._flattened[name] = self._members(self._components[name].children, name, (*path, name))
        return self._flattened[name]


def _with_lengths(members: list[Member]) -> tuple[Member, ...]:
    """Fold each length field into the DATA field that it measures."""
    counts = {m.field.name: m.field for m in members if isinstance(m, Use) and m.field.kind == "int"}
    for index, member in enumerate(members):
        if isinstance(member, Use) and member.field.kind == "data" and member.length is None:
            before = members[index - 1].field.name if index else ""
            names = [member.field.name + "Len", member.field.name + "Length"]
            names += [before] if before.endswith(("Len", "Length")) else []
            length = next((counts[name] for name in names if name in counts), None)
            members[index] = evolve(member, length=length)
    folded = {member.length for member in members if isinstance(member, Use)}
    return tuple(member for member in members if member.field not in folded)


def _completed(members: tuple[Member, ...], wanted: Iterable[tuple[int, str, str]]) -> tuple[Member, ...]:
    present = {member.field.tag for member in members}
    missing = (Field(name, tag, kind, (), {}) for tag, name, kind in wanted if tag not in present)
    return (*members, *(Use(field, False, {}) for field in missing))
