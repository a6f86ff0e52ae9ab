"""A venue's messages, fields and rules in words, for `fixsdk explain` and docs/reference/."""

from collections.abc import Iterator
from typing import Any

from ..adapter.venue import Venue
from ..rules import Rule
from ..wire.layout import Spec, layout_of
from ..wire.message import Message

_KINDS = {"message": "always", "clock": "clock rule", "order": "in a client"}
_LIMITS = {
    "min_length": "at least {} characters",
    "max_length": "at most {} characters",
    "min": "from {:,}",
    "max": "up to {:,}",
    "digits": "{} digits",
    "decimals": "{} decimal places",
    "up_to": "or a number up to {:,}",
}


class Reference:
    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self._schema = {message.code: message for message in venue.dictionary.messages}

    def meaning(self, cls: type[Message]) -> str:
        way = {"in": "From the venue", "out": "To the venue", "both": "In both directions"}[cls.DIRECTION]
        summary = " ".join((cls.__doc__ or "").partition("\n\n")[0].split())
        return f"{summary} {way}{f'; section {cls.SECTION}' * bool(cls.SECTION)}."

    def fields(self, cls: type[Message]) -> Iterator[tuple[str, Spec, str]]:
        """The path, declaration and meaning of each field, those of groups included."""

        def walk(entry: Any, members: Any, path: str) -> Iterator[tuple[str, Spec, str]]:
            members = [member for member in members if "constant" not in member.traits]
            for spec, member in zip(layout_of(entry).specs, members, strict=True):
                yield path + spec.name, spec, member.traits.get("doc", "")
                if spec.entry:
                    yield from walk(spec.entry, member.members, f"{path}{spec.name}[].")

        return walk(cls, self._schema[cls.MSG_TYPE].members, "")

    def rules(self, cls: type[Message]) -> list[Rule]:
        entries = [spec.entry for spec in layout_of(cls).walk() if spec.entry and cls.DIRECTION != "in"]
        return [rule for rule in self.venue.rules if any(each in rule.classes for each in (cls, *entries))]

    def markdown(self) -> str:
        lines = [f"# {self.venue.name}: messages and rules", ""]
        lines += ["Generated from the code by `make generate`. Limits bind what is sent.", "", "## Rules", ""]
        lines += ["| id | section | applies | on | rule |", "| --- | --- | --- | --- | --- |"]
        for rule in self.venue.rules:
            lines.append(f"| `{rule.id}` | {rule.section} | {_KINDS[rule.kind]} | {subjects(rule)} | {summary(rule)} |")
        for cls in self.venue.catalog:
            lines += ["", f"## {cls.__name__}", "", self.meaning(cls), ""]
            lines += ["| field | place | takes | meaning |", "| --- | --- | --- | --- |"]
            lines += (f"| `{path}` | {place(spec)} | {takes(spec)} | {doc} |" for path, spec, doc in self.fields(cls))
        return "\n".join(lines) + "\n"


def place(spec: Spec) -> str:
    return str(spec.tag) if spec.tag else f"{spec.offset}/{spec.width}"


def takes(spec: Spec) -> str:
    what = f"entries of {spec.entry.__name__}" if spec.entry else " or ".join(spec.only) or spec.kind
    if spec.enum:
        what = "any of " * spec.many + ", ".join(f"{code.name} ({code.value})" for code in spec.legal_codes())
    limits = [words.format(value) for name, words in _LIMITS.items() if (value := getattr(spec, name))]
    return "; ".join(["required"] * spec.required + [what, *limits])


def subjects(rule: Rule) -> str:
    return f"{len(rule.classes)} messages" if len(rule.classes) > 6 else ", ".join(c.__name__ for c in rule.classes)


def summary(rule: Rule) -> str:
    return rule.summary + (f" Error {rule.code}." if rule.code else "")


def describe(rule: Rule) -> str:
    return f"{rule.id} (section {rule.section}; {_KINDS[rule.kind]}): {summary(rule)}"
