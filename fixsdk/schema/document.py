"""An XML file -> elements that remember their line."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from xml.parsers import expat

from attrs import Factory, define

from ..errors import FixsdkError, printable
from ..text import marked_encoding

_DECLARATION = re.compile(r"\A\s*<\?xml\b.*?\?>", re.DOTALL)
_DECLARED_ENCODING = re.compile(rb"\s*<\?xml[^>]*?encoding\s*=\s*[\"']([\w.-]+)")
_WHOLE_TRAITS = ("maxlength", "minlength", "decimals", "digits", "min", "max", "offset", "width", "upto")
_STRUCTURAL = ("name", "number", "type", "required")


class DictionaryError(FixsdkError, ValueError):
    """A dictionary that has no single sensible meaning."""


@define(eq=False)
class Element:
    name: str
    attributes: dict[str, str]
    file: str
    line: int
    children: list["Element"] = Factory(list)

    def say(self, text: str) -> str:
        return printable(f"{self.file}:{self.line}: {text}")

    def error(self, text: str) -> DictionaryError:
        return DictionaryError(self.say(text))

    def need(self, attribute: str) -> str:
        value = self.attributes.get(attribute, "").strip()
        if not value:
            raise self.error(f"<{self.name}> has no {attribute}")
        return value

    def word(self, attribute: str) -> str:
        return self.attributes.get(attribute, "").strip().upper()

    def is_yes(self, attribute: str) -> bool:
        return self.word(attribute) in ("Y", "YES", "TRUE")

    def traits(self) -> dict[str, str]:
        traits = {key: value for key, value in self.attributes.items() if key not in _STRUCTURAL}
        for key in _WHOLE_TRAITS:
            if key in traits and not re.fullmatch(r" *-?[0-9]{1,30} *", traits[key]):
                raise self.error(f"{key} must be a whole number, not {traits[key]!r}")
        if traits.get("neworder", "always") not in ("always", "never", "sometimes"):
            raise self.error(f"neworder must be always, never or sometimes, not {traits['neworder']!r}")
        return traits

    def section(self, name: str) -> list["Element"]:
        return [item for child in self.children if child.name == name for item in child.children]


@define
class Findings:
    """What is wrong with a dictionary. Reading goes on after an error, so that one run shows them all."""

    warnings: list[str] = Factory(list)
    errors: list[str] = Factory(list)

    def warn(self, element: Element, text: str) -> None:
        self.warnings.append(element.say(text))

    @contextmanager
    def collecting(self) -> Iterator[None]:
        try:
            yield
        except DictionaryError as error:
            self.errors.append(str(error))

    def raise_errors(self) -> None:
        if self.errors:
            raise DictionaryError("\n".join(dict.fromkeys(self.errors)))


def read_document(path: Path, warn: Callable[[str], None]) -> Element:
    try:
        text = _decode(path.read_bytes(), path.name, warn)
    except OSError as error:
        raise DictionaryError(printable(f"{path}: {error.strerror}")) from None
    except UnicodeError as error:
        raise DictionaryError(printable(f"{path.name}: {error}")) from None

    if not text.strip():
        raise DictionaryError(printable(f"{path.name}: the file is empty"))

    parser = expat.ParserCreate("utf-8")
    stack = [Element("", {}, path.name, 0)]

    def start(name: str, attributes: dict[str, str]) -> None:
        lowered = {key.lower(): value for key, value in attributes.items()}
        element = Element(name.rpartition(":")[2].lower(), lowered, path.name, parser.CurrentLineNumber)
        stack[-1].children.append(element)
        stack.append(element)

    def refuse_entity(name: str, *_: object) -> None:
        place = f"{path.name}:{parser.CurrentLineNumber}"
        raise DictionaryError(printable(f"{place}: entity {name} is not expanded; write its text in place"))

    parser.StartElementHandler = start
    parser.EndElementHandler = lambda _: stack.pop()
    parser.EntityDeclHandler = refuse_entity
    try:
        # The text is decoded already, so its declaration goes; its lines stay, for the numbering.
        body = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
        parser.Parse(body.rstrip("\x1a\0 \r\n").encode("utf-8", "replace"), True)
    except expat.ExpatError as error:
        cause = expat.ErrorString(error.code)
        raise DictionaryError(printable(f"{path.name}:{error.lineno}: not valid XML: {cause}")) from None
    root = stack[0].children[0]
    if root.name == "repository":
        raise root.error(
            "this is a FIX Orchestra file, and not a QuickFIX dictionary; ask the venue for one, or convert this "
            "with the DataDictionaryGenerator of the QuickFIX/J project quickfixj-orchestra"
        )
    if root.name != "fix":
        raise root.error(f"the root is <{root.name}>; a QuickFIX dictionary has <fix>")
    return root


def _decode(data: bytes, name: str, warn: Callable[[str], None]) -> str:
    if encoding := marked_encoding(data):
        return data.decode(encoding).lstrip("\ufeff")
    declared = _DECLARED_ENCODING.match(data)
    # A declaration that could be read as ASCII cannot be right about being UTF-16 or UTF-32.
    encoding = declared[1].decode() if declared and not declared[1].lower().startswith(b"utf") else "utf-8"
    try:
        return data.decode(encoding)
    except (UnicodeError, LookupError):
        warn(printable(f"{name}: not valid {encoding}; read as Windows-1252"))
        return data.decode("cp1252", "replace")
