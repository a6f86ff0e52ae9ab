"""Dictionary -> the source of each enum, group entry and message."""

import re
from collections.abc import Sequence

from attrs import Factory, define

from ..errors import printable
from ..schema import Dictionary, DictionaryError, Field, Group, Member, MessageType, Use
from .bases import base_of
from .names import (
    RESERVED_ATTRIBUTES,
    RESERVED_CLASSES,
    Namespace,
    class_name,
    docstring,
    literal,
    member_name,
    snake_name,
)

_ANNOTATIONS = {
    "text": "str",
    "char": "str",
    "monthyear": "str",
    "int": "int",
    "day": "int",
    "quantity": "int",
    "decimal": "Decimal",
    "price": "Decimal",
    "cash": "Decimal",
    "alphaprice": "Decimal | Market",
    "bool": "bool",
    "timestamp": "datetime",
    "date": "date",
    "time": "time",
    "data": "bytes",
}
_LIMITS = {
    "minlength": "min_length",
    "maxlength": "max_length",
    "min": "min",
    "max": "max",
    "digits": "digits",
    "decimals": "decimals",
    "upto": "up_to",
}
_FORMS = frozenset({
    "TZTIMEONLY", "TZTIMESTAMP", "LOCALMKTTIME", "COUNTRY", "CURRENCY", "EXCHANGE", "LANGUAGE", "TENOR",
    "SEQNUM", "LENGTH", "NUMINGROUP", "TAGNUM",
})  # fmt: skip
"""The FIX types that say more about a value than its Python type does."""
_TRANSACT_TIME = 60


@define
class Source:
    """One class, with the generated classes that it mentions."""

    name: str
    lines: list[str] = Factory(list)
    uses: set[str] = Factory(set)
    meanings: list[str] = Factory(list)
    """One for each field. `help()` sees only the class's docstring, so that repeats them."""


class Classes:
    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._fixed_width = dictionary.begin_string is None
        self._names = Namespace(RESERVED_CLASSES)
        self._enums: dict[Field, tuple[str, dict[str, str]]] = {}
        self._entry_of_members: dict[int, str] = {}
        self._entry_of_body: dict[tuple[object, ...], str] = {}
        self._rendered: dict[tuple[Member, str], Source] = {}
        self.enums: list[Source] = []
        self.entries: list[Source] = []

        # Messages choose first: they are the names that users type most.
        sources = self._messages([message for message in dictionary.messages if not message.supplied])
        self.envelope: str | None = None
        if not self._fixed_width:
            self.envelope = self._names.claim("StandardHeader")
            body = self._body((*dictionary.header, *dictionary.trailer), self.envelope, envelope=True)
            self._add_entry(self.envelope, "The header and trailer fields that a frame may hold.", body)
        # What the standard supplies chooses last, so that it takes no name from the dictionary's own classes.
        sources |= self._messages([message for message in dictionary.messages if message.supplied])
        self.messages = [sources[message] for message in dictionary.messages]

    def _messages(self, messages: Sequence[MessageType]) -> dict[MessageType, Source]:
        names = {message: self._claim(class_name(message.name), "Message") for message in messages}
        return {message: self._message(message, name) for message, name in names.items()}

    def _claim(self, name: str, suffix: str) -> str:
        return self._names.claim(name, name + suffix)

    def _message(self, message: MessageType, name: str) -> Source:
        traits = message.traits
        arguments = [literal(message.code)]
        if traits.get("direction") in ("in", "out"):
            arguments.append(f"direction={literal(traits['direction'])}")
        if "section" in traits:
            arguments.append(f"section={literal(traits['section'])}")
        if message.admin:
            arguments.append("admin=True")
        constants = [member for member in message.members if self._is_constant(member)]
        if constants:
            pairs = ", ".join(f"{int(m.traits['offset'])}: {literal(_constant(m))}" for m in constants)
            arguments.append(f"constants={{{pairs}}}")
        label = message.name if self._fixed_width else f"{message.name} (35={message.code})"
        body = self._body([member for member in message.members if not self._is_constant(member)], name)
        base = base_of(message, name, is_fix=not self._fixed_width)
        head = [f"@message({', '.join(arguments)})", f"class {name}({base}):"]
        return Source(name, [*head, *docstring(_doc(label, traits.get("doc")), body.meanings), *body.lines], body.uses)

    def _is_constant(self, member: Member) -> bool:
        return self._fixed_width and "constant" in member.traits

    def _body(self, members: Sequence[Member], owner: str, envelope: bool = False) -> Source:
        body = Source(owner)
        attributes = Namespace(RESERVED_ATTRIBUTES)
        for member in members:
            wanted = _attribute(member)
            name = attributes.claim(wanted, wanted + "_")
            if (member, name) not in self._rendered:
                render = self._group(member) if isinstance(member, Group) else self._field(member, envelope)
                annotation, call, uses = render
                tag = "" if member.field.tag is None else f" ({member.field.tag})"
                meaning = _doc(member.field.name + tag, member.traits.get("doc"))
                lines = [f"    {name}: {annotation} = {call}", *docstring(meaning)]
                self._rendered[member, name] = Source(name, lines, uses, [f"{name} -- {meaning}"])
            body.meanings += self._rendered[member, name].meanings
            body.lines += self._rendered[member, name].lines
            body.uses |= self._rendered[member, name].uses
        body.lines[:0] = [""] if members else []
        return body

    def _field(self, use: Use, envelope: bool) -> tuple[str, str, set[str]]:
        field, traits = use.field, use.traits
        kind = "text" if field.kind == "data" and not use.length else field.kind
        only = traits["values"].split() if "values" in traits else []
        members: dict[str, str] = {}
        uses = set()
        if field.values and not envelope:
            enum, members = self._enum(field)
            uses.add(enum)
            annotation, arguments = enum, [enum]
            if kind == "many":
                annotation, arguments = f"tuple[{enum}, ...]", [enum, "many=True"]
            elif "upto" in traits:
                annotation += " | int"
        else:
            kind = "text" if kind == "many" else kind
            annotation, arguments = _ANNOTATIONS[kind], [literal(kind)]
        if kind == "bool":
            members = {"Y": "True", "N": "False"}
        elif kind in ("int", "price") and not field.values:
            members = {"0": "0" if kind == "int" else "Decimal(0)"}

        arguments += _limits(use)
        if form := None if self._fixed_width else _form(field, is_enum=bool(uses)):
            arguments.append(f"form={literal(form)}")
        if only:
            arguments.append(f"only={literal(' '.join(only))}")
        if use.length:
            arguments.append(f"length_tag={use.length.tag}")
        # Fractions of a second came with FIX 4.2.
        usual = "0" if self._dictionary.begin_string in ("FIX.4.0", "FIX.4.1") else "3"
        precision = self._dictionary.traits.get("timestampdigits", usual)
        if kind in ("timestamp", "time") and precision in ("0", "6", "9"):
            arguments.append(f"precision={precision}")

        legal = only or [value.code for value in field.values]
        default = traits.get("default") or (legal[0] if use.required and len(legal) == 1 else None)
        if default in members and kind != "many":
            arguments += [f"default={members[default]}", *(["required=True"] if use.required else [])]
            annotation += "" if use.required else " | None"
        elif field.tag == _TRANSACT_TIME and kind == "timestamp":
            arguments += ["factory=now", *(["required=True"] if use.required else [])]
            annotation += "" if use.required else " | None"
        elif not use.required or envelope:
            arguments.append("default=()" if kind == "many" else "default=None")
            annotation += "" if kind == "many" else " | None"

        if not self._fixed_width:
            return annotation, f"tag({field.tag}, {', '.join(arguments)})", uses
        if "offset" not in traits or "width" not in traits:
            raise DictionaryError(printable(f"field {field.name} needs an offset and a width"))
        place = f"{int(traits['offset'])}, {int(traits['width'])}"
        return annotation, f"column({place}, {', '.join(arguments)})", uses

    def _group(self, group: Group) -> tuple[str, str, set[str]]:
        entry = self._entry(group)
        arguments = [str(group.field.tag), entry, *_limits(group)]
        if not group.required:
            arguments.append("default=()")
        elif group.traits.get("min") == "0":
            arguments += ["default=()", "required=True"]
        return f"tuple[{entry}, ...]", f"group({', '.join(arguments)})", {entry}

    def _entry(self, group: Group) -> str:
        if id(group.members) not in self._entry_of_members:
            body = self._body(group.members, group.owner)
            key = (group.field.tag, group.traits.get("entry"), *body.lines)
            if key not in self._entry_of_body:
                base = class_name(group.traits.get("entry") or _entry_name(group.field.name))
                name = self._entry_of_body[key] = self._names.claim(base, class_name(group.owner) + base)
                self._add_entry(name, f"One entry of {group.field.name} ({group.field.tag}).", body)
            self._entry_of_members[id(group.members)] = self._entry_of_body[key]
        return self._entry_of_members[id(group.members)]

    def _add_entry(self, name: str, doc: str, body: Source) -> None:
        lines = ["@entry", f"class {name}(Entry):", *docstring(doc, body.meanings), *body.lines]
        self.entries.append(Source(name, lines, body.uses))

    def _enum(self, field: Field) -> tuple[str, dict[str, str]]:
        if field not in self._enums:
            name = self._claim(class_name(field.name), "Code")
            numeric = self._fixed_width and field.kind == "int"
            label = field.name if field.tag is None else f"{field.name} ({field.tag})"
            lines = [f"class {name}({'NumberCode' if numeric else 'Code'}):"]
            lines += [*docstring(_doc(label, field.traits.get("doc"))), ""]
            taken, members = Namespace(), {}
            for value in field.values:
                wanted = member_name(value.name, value.code)
                member = taken.claim(wanted, f"{wanted}_{snake_name(value.code, 'x').removeprefix('n_').upper()}")
                members[value.code] = f"{name}.{member}"
                number = numeric and value.code.isdigit()
                lines.append(f"    {member} = {int(value.code) if number else literal(value.code)}")
                lines += docstring(value.doc) if value.doc else []
            self._enums[field] = name, members
            self.enums.append(Source(name, lines))
        return self._enums[field]


def _doc(label: str, meaning: str | None) -> str:
    return f"{label}: {meaning}" if meaning else label


def _constant(member: Member) -> str:
    return member.traits["constant"].ljust(int(member.traits["width"]))


def _limits(member: Member) -> list[str]:
    traits = member.traits
    limits = [f"{name}={int(traits[key])}" for key, name in _LIMITS.items() if key in traits]
    return limits + ([f"section={literal(traits['section'])}"] if "section" in traits else [])


def _form(field: Field, is_enum: bool) -> str | None:
    if is_enum:
        # A listed code is legal whatever its type says. A number may still arrive with leading zeros.
        return "int" if field.kind == "int" else None
    return field.type.lower() if field.type in _FORMS else None


def _counted(name: str) -> str:
    return re.sub(r"^No(?=[A-Z])", "", name)


def _entry_name(counter: str) -> str:
    return "Party" if counter == "NoPartyIDs" else _counted(counter) + "Entry"


def _attribute(member: Member) -> str:
    name = member.field.name
    if isinstance(member, Group):
        name = "Parties" if name == "NoPartyIDs" else _counted(name)
    return snake_name(member.traits.get("attribute") or name, f"tag_{member.field.tag}")
