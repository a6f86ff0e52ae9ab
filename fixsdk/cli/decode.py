"""`fixsdk decode`: a log in words."""

import json
from collections import Counter
from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any

import click

from ..adapter.venue import Venue
from ..errors import printable, suggestion
from ..rules.violation import Unparsed, typed_part
from ..schema.standard import name_of
from ..wire.layout import Spec, layout_of
from ..wire.message import Entry, Message
from ..wire.secrets import is_secret, masked_text
from ..wire.tags import Extra, Header
from .choosing import chosen_venue, log_options
from .common import WrongCall, entries, painter, until_pipe_closes

_ID_FIELDS = ("cl_ord_id", "orig_cl_ord_id", "order_id", "token", "replaced_token")


def _ids(entry: Entry) -> set[str]:
    given = (str(id) for field in _ID_FIELDS if (id := getattr(entry, field, None)))
    found = {id for id in given if id.upper() not in ("NONE", "0", "-1")}
    groups = (getattr(entry, spec.name) for spec in layout_of(type(entry)).specs if spec.entry)
    return found.union(*(_ids(inner) for group in groups for inner in group))


def _shown(spec: Spec, value: object) -> str:
    if spec.secret:
        return "***"
    if isinstance(value, tuple):
        return ", ".join(_shown(spec, item) for item in value)
    return printable(f"{value.name} ({value.value})" if isinstance(value, Enum) else str(value))


def _masked(fields: Header | Extra, message: Message) -> list[tuple[int, str]]:
    msg_type = message.MSG_TYPE or message.header.get(35, "A")
    return [(tag, "***" if is_secret(tag, msg_type) else text) for tag, text in fields.pairs]


def _by_tag(pairs: list[tuple[int, str]]) -> dict[int, str]:
    return dict(Extra(pairs))


def _label(tag: int, message: Message) -> str:
    name = name_of(tag) if 35 in message.header else None
    return f"  unknown ({tag})" + (f" {name}" if name else "")


def _field_lines(entry: Entry, indent: str) -> Iterator[str]:
    for spec in layout_of(type(entry)).specs:
        value = getattr(entry, spec.name)
        if value is None or value == ():
            continue
        label = indent + spec.name + (f" ({spec.tag})" if spec.tag else "")
        yield f"{label:<38} {len(value) if spec.entry else _shown(spec, value)}"
        for index, inner in enumerate(value if spec.entry else ()):
            yield f"{indent}  [{index}]"
            yield from _field_lines(inner, indent + "    ")


def _as_text(name: str, line: int, message: Message, paint: Callable[[str, str], str]) -> str:
    header = " ".join(f"{tag}={text}" for tag, text in _masked(message.header, message) if tag not in (8, 9, 10))
    lines = [f"{name}:{line}: {paint(type(message).__name__, 'cyan')} {paint(printable(header), 'dim')}".rstrip()]
    if isinstance(message, Unparsed):
        lines += [
            f"  {printable(masked_text(message.raw))}",
            *(paint(f"  {violation}", "red") for violation in message.violations),
        ]
    lines += _field_lines(typed_part(message), "  ")
    lines += (f"{_label(tag, message):<38} {printable(text)}" for tag, text in _masked(message.extra, message))
    return "\n".join(lines) + "\n"


def _as_json(name: str, line: int, message: Message) -> str:
    from ..wire.convert import to_dict

    header, extra = _masked(message.header, message), _masked(message.extra, message)
    record: dict[str, Any] = {"file": name, "line": line, "header": _by_tag(header)}
    if isinstance(message, Unparsed):
        record |= {"raw": masked_text(message.raw), "violations": [str(violation) for violation in message.violations]}
    else:
        record["message"] = {key: value for key, value in to_dict(message).items() if key == "@type" or key[0] != "@"}
    if extra:
        record["extra"] = _by_tag(extra)
    every = Extra([*header, *extra])
    if repeated := {tag: every.all(tag) for tag, count in Counter(tag for tag, _ in every.pairs).items() if count > 1}:
        record["repeated"] = repeated
    return json.dumps(record)


def _type_codes(venue: Venue, wanted: tuple[str, ...]) -> set[str]:
    messages = venue.catalog.messages
    codes = {name.lower(): code for code, name in messages.items()}
    chosen = set()
    for word in (word for words in wanted for word in words.split(",")):
        # A fixed-width type letter stands for all the layouts that start with it.
        fitting = {code for code in messages if code == word or (not venue.catalog.is_fix and code[0] == word)}
        if not fitting and word.lower() not in codes:
            raise WrongCall(f"{venue.name} has no message type {word!r}{suggestion(word, messages.values())}")
        chosen |= fitting or {codes[word.lower()]}
    return chosen


@click.command("decode")
@log_options
@click.option("--json", "form", flag_value="json", help="JSON Lines.")
@click.option("--orders", "form", flag_value="orders", help="Each order's story, from entry to end.")
@click.option("--type", "types", multiple=True, help="Only this message type: a code such as 8, or a name.")
@click.option("--order", "ids", multiple=True, help="Only this order: any of its ids. Replaces are followed.")
def command(
    files: tuple[str, ...], form: str | None, types: tuple[str, ...], ids: tuple[str, ...], **choice: Any
) -> None:
    """Show the messages of logs, or of standard input. Passwords are masked."""
    from .stories import Stories

    if types and form == "orders":
        raise WrongCall("--type does not go with --orders: a story needs all of an order's messages")
    venue, paint = chosen_venue(**choice), painter()
    codes, followed, stories = _type_codes(venue, types), set(ids), Stories(venue)
    broken: list[str] = []
    missing = set(ids)
    with until_pipe_closes():
        for name, log in entries(files, venue, broken):
            for line, message in log:
                typed = typed_part(message)
                # A mass cancel names none of the orders that it ends.
                if followed and not (form == "orders" and venue.dialect.mass_cancel_scope(typed)):
                    if followed.isdisjoint(named := _ids(typed)):
                        continue
                    followed |= named
                    missing -= named
                if form == "orders":
                    for story in stories.add(f"{name}:{line}", typed):
                        print(story)
                elif not codes or typed.MSG_TYPE in codes:
                    print(_as_json(name, line, message) if form == "json" else _as_text(name, line, message, paint))
        for story in stories.rest():
            print(story)
    for id in sorted(missing):
        click.echo(printable(f"no message names the order {id!r}"), err=True)
    raise SystemExit(bool(broken or missing))
