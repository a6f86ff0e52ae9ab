"""`fixsdk explain`: a message, field or rule in words."""

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import click

from ..errors import printable, suggestion
from .choosing import chosen_venue, dictionary_options
from .common import WrongCall, until_pipe_closes
from .reference import Reference, describe, place, subjects, takes


def _folded(name: str) -> str:
    return re.sub(r"[_ -]", "", name.lower())


def _messages(reference: Reference, name: str) -> Iterator[str]:
    for cls in reference.venue.catalog:
        if name in (cls.MSG_TYPE, f"35={cls.MSG_TYPE}") or _folded(name) == cls.__name__.lower():
            yield reference.meaning(cls)
            for path, spec, doc in reference.fields(cls):
                yield f"  {path} ({place(spec)}): {doc}\n      {takes(spec)}"
            yield from (f"  rule {describe(rule)}" for rule in reference.rules(cls))


def _fields(reference: Reference, name: str) -> Iterator[str]:
    venue = reference.venue
    tags = {field.tag for field in venue.dictionary.fields.values() if _folded(name) == field.name.lower()} - {None}
    uses: defaultdict[str, defaultdict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
    names = set()
    for cls in venue.catalog:
        for _, spec, doc in reference.fields(cls):
            if name == str(spec.tag) or spec.tag in tags or _folded(name) == _folded(spec.name):
                uses[f"{spec.name} ({place(spec)}): {doc}"][takes(spec)].append(cls.__name__)
                names.add(spec.name)
    for title, forms in uses.items():
        yield title
        yield from (f"  in {', '.join(classes)}: {form}" for form, classes in forms.items())
    for rule in venue.rules if names else ():
        if names & {*re.findall(r"\w+", rule.summary), *rule.check.__code__.co_consts}:
            yield f"  rule {describe(rule)}"
    for member in () if names else (*venue.dictionary.header, *venue.dictionary.trailer):
        if name == str(member.field.tag) or member.field.tag in tags:
            yield f"{member.field.name} ({member.field.tag}), in the header or trailer: {member.traits.get('doc', '')}"


def _rules(reference: Reference, name: str) -> Iterator[str]:
    for rule in reference.venue.rules:
        if name == rule.id:
            yield f"rule {describe(rule)}\n  on {subjects(rule)}"


@click.command("explain")
@click.argument("words", nargs=-1, metavar="[VENUE] NAME")
@dictionary_options
def command(words: tuple[str, ...], **choice: Any) -> None:
    """Explain NAME: a message or its type code, a field or its tag, or a rule's id.

    VENUE is a shipped one, or your own package. Leave it out with --dictionary.
    """
    if len(words) != (1 if choice["dictionary"] else 2):
        raise click.UsageError("give VENUE and NAME, or --dictionary and NAME")
    *venue, name = words
    reference = Reference(chosen_venue(next(iter(venue), None), **choice))
    # The id of a dictionary check, such as length.text, ends in its field.
    found = [*_rules(reference, name), *_messages(reference, name), *_fields(reference, name.rpartition(".")[2])]
    if not found:
        catalog = reference.venue.catalog
        known = [*catalog.messages.values(), *(rule.id for rule in reference.venue.rules)]
        known += [spec.name for cls in catalog for _, spec, _ in reference.fields(cls)]
        raise WrongCall(f"{reference.venue.name} has no message, field or rule {name!r}{suggestion(name, known)}")
    with until_pipe_closes():
        print("\n".join(printable(line) for text in found for line in text.split("\n")))
