"""Text from a dictionary -> safe Python names and literals. Nothing else may put such text into code."""

import builtins
import keyword
import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence

_WORD = re.compile(r"[A-Z]{2,}s(?![a-z])[0-9]*|[A-Z]+(?![a-z])[0-9]*|[A-Z]?[a-z]+[0-9]*|[0-9]+")

_MESSAGE_ATTRIBUTES = ("raw", "header", "extra", "redelivered", "with_header", "self", "mro")
# An attribute with one of these names would hide it from the lines below it in the class.
_USED_IN_CLASS_BODIES = ("bool", "bytes", "date", "datetime", "group", "int", "now", "str", "tag", "time")
RESERVED_ATTRIBUTES = (*keyword.kwlist, *_MESSAGE_ATTRIBUTES, *_USED_IN_CLASS_BODIES, "tuple", "column")
RESERVED_CLASSES = (
    *keyword.kwlist,
    *(name for name in dir(builtins) if name[0].isupper()),
    *("CATALOG", "Catalog", "Code", "Decimal", "Entry", "Market", "Message", "NumberCode", "Venue"),
    *("Any", "FixVenue", "Path", "MakesNoOrder", "MakesOrder", "MayMakeOrder", "RULES", "TYPE_CHECKING"),
)


def _words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text.replace("'", "")).encode("ascii", "ignore").decode()
    return _WORD.findall(plain)


def snake_name(text: str, fallback: str = "field") -> str:
    name = "_".join(_words(text)).lower() or fallback
    return f"n_{name}" if name[0].isdigit() else name


def class_name(text: str, fallback: str = "Unnamed") -> str:
    name = "".join(word[0].upper() + word[1:] for word in _words(text)) or fallback
    return f"N{name}" if name[0].isdigit() else name


def member_name(description: str, code: str) -> str:
    if not re.fullmatch(r"[A-Z][A-Z0-9_]*", description):
        fallback = "value_" + (code if code.isalnum() else code.encode().hex())
        description = snake_name(description, fallback).upper()
    return description


class Namespace:
    """Hands out each name once, in a way that depends only on the order of asking."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self._taken = set(reserved)

    def claim(self, *choices: str) -> str:
        name = next((choice for choice in choices if choice not in self._taken), None)
        number = 2
        while name is None or name in self._taken:
            name, number = f"{choices[0]}_{number}", number + 1
        self._taken.add(name)
        return name


def literal(text: str) -> str:
    escaped = text.encode("unicode_escape").decode("ascii").replace('"', '\\"')
    return f'"{escaped}"'


def docstring(text: str, items: Sequence[str] = ()) -> list[str]:
    """For a class or a field. Each of `items` gets a line of its own, after the text."""
    lines = _wrapped(text)
    if items:
        lines += ["", *(line for item in items for line in _wrapped(item, "    "))]
    if len(lines) == 1:
        return [f'    """{lines[0]}"""']
    return [f'    """{lines[0]}', *(f"    {line}".rstrip() for line in lines[1:]), '    """']


def _wrapped(text: str, indent: str = "") -> list[str]:
    words = "".join(char if char.isprintable() else " " for char in text).split()
    safe = literal(" ".join(words))[1:-1]
    if len(safe) <= 100:
        return [safe]
    return textwrap.wrap(safe, 100, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)
