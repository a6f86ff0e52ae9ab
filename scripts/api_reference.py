"""The docstrings of every public name -> docs/reference/api.md."""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path

import griffe

from fixsdk import venues

ROOT = Path(__file__).parent.parent
MODULES = ("fixsdk", "fixsdk.testing", "fixsdk.rules", "fixsdk.orders", "fixsdk.adapter", "fixsdk.metrics")
_INHERITS_ITS_SURFACE = ("Settings", "Venue", "Client", "AsyncClient", "Link")
_INTERNAL = {
    "Order": "belief become in_state",
    "Orders": "day todays retired other_ids session is_behind to_ask_about furthest set_position revise_notes use_ids "
    "add file sent apply connection_ended answers_lost doubt end_day forget become",
    "Client": "has_reached watching",
    "AsyncClient": "has_reached watching",
}
"""Programs may call these, since releases have had them, but only the client has a use for them."""
_INTRODUCTION = """# API reference

`make generate` writes this page from the docstrings. Each venue's messages, fields and rules have a page of their own,
which the [README](../../README.md#venues) links to.
"""


class Page:
    def __init__(self) -> None:
        self._package = griffe.load("fixsdk", search_paths=[ROOT])
        self._shown: dict[str, str] = {}
        """The public name under which each object has been described."""
        self.undocumented: list[str] = []

    def text(self) -> str:
        modules = (*MODULES, *(f"fixsdk.venues.{name}" for name in venues.names()))
        return "\n".join([_INTRODUCTION, *(line for module in modules for line in self._module(module))])

    def _module(self, path: str) -> Iterator[str]:
        module, imported = self._package.modules_collection[path], import_module(path)
        yield from (f"## {path}", "", self._doc(module), "")
        # A venue exports what it imports under the same name. Its messages are on its own page.
        own = re.findall(r"import (\w+) as \1$|^class (\w+)", module.source, re.MULTILINE)
        for name in sorted(getattr(imported, "__all__", None) or map("".join, own), key=str.lower):
            if inspect.isroutine(value := getattr(imported, name)):
                target = self._package.modules_collection[f"{value.__module__}.{value.__qualname__}"]
            else:
                target = member.final_target if (member := module.members[name]).is_alias else member
            yield from (f"### {path}.{name}", "")
            if target.path in self._shown:
                yield from (f"The same as `{self._shown[target.path]}`.", "")
                continue
            self._shown[target.path] = f"{path}.{name}"
            yield from (f"`{_signature(name, target)}`", "", self._doc(target), "")
            if name == "ErrorCode":
                yield from (f"- `{code.name}` ({code.value}): {code.explanation}" for code in value)
                yield ""
            elif rows := list(self._members(target)) if target.is_class else []:
                yield from ("| member | meaning |", "| --- | --- |", *rows, "")

    def _members(self, cls: griffe.Class) -> Iterator[str]:
        bases, members = cls.mro(), dict(cls.members)
        if cls.name in _INHERITS_ITS_SURFACE and not cls.path.startswith("fixsdk.venues"):
            members = {**bases[0].members, **members}
        for name, member in members.items():
            is_override = name in cls.members and any(name in base.members for base in bases)
            is_set_in_a_method = member.is_attribute and member.source.lstrip().startswith("self.")
            is_internal = name.startswith("_") or name in _INTERNAL.get(cls.name, "").split()
            if is_internal or (not member.docstring and (is_override or is_set_in_a_method)):
                continue
            described = member
            if cls.name == "AsyncClient" and not member.docstring:
                described = self._package["session.client.Client"].all_members[name]
            meaning = self._doc(described)
            row = f"`{_signature(name, member)}`", " ".join(meaning.split())
            yield "| {} | {} |".format(*(cell.replace("|", "\\|") for cell in row))

    def _doc(self, member: griffe.Object) -> str:
        if member.docstring is None:
            self.undocumented.append(member.path)
        return member.docstring.value if member.docstring else ""


def _signature(name: str, member: griffe.Object) -> str:
    if member.is_function:
        returns = f" -> {member.returns}" if member.returns else ""
        return f"{'async ' * ('async' in member.labels)}{name}({_parameters(member)}){returns}"
    if member.is_class:
        bases = f"({', '.join(map(str, member.bases))})" * bool(member.bases)
        made = member.members.get("__init__")
        return f"{name}({_parameters(made)})" if made and not bases else f"class {name}{bases}"
    return f"{name}: {member.annotation}" if member.is_attribute and member.annotation else name


def _parameters(function: griffe.Function) -> str:
    words, kinds = [], griffe.ParameterKind
    for parameter in function.parameters:
        stars = {kinds.var_positional: "*", kinds.var_keyword: "**"}.get(parameter.kind, "")
        if parameter.kind is kinds.keyword_only and not any(word.startswith("*") for word in words):
            words.append("*")
        if parameter.name not in ("self", "cls"):
            default = f" = {parameter.default}" if parameter.default is not None and not stars else ""
            words.append(f"{stars}{parameter.name}: {parameter.annotation}{default}")
    return ", ".join(words)
