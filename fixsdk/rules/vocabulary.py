"""Rules, and the words for the commonest kinds.

A rule's check yields `(field, cause)` for each problem. There are three kinds:

- a message rule, `check(message)`, always applies;
- a clock rule, `check(message, at)`, applies only when a time is given, in the venue's own zone;
- an order rule, `check(message, history)`, applies in the client, which knows what was sent before.
"""

from collections.abc import Callable, Iterable, Iterator
from datetime import datetime
from enum import Enum
from typing import Any, Literal, TypedDict, TypeVar, Unpack, overload

from attrs import frozen

from ..wire.layout import Function
from ..wire.message import Entry

Problems = Iterator[tuple[str, str]]
"""What a rule's function yields: a field's path and what is wrong with it, for each problem."""
Kind = Literal["message", "clock", "order"]
Classes = type[Entry] | Iterable[type[Entry]]
"""A message or entry class, or several."""
Found = Iterable[tuple[str, str]]

A = TypeVar("A", bound=Entry)
B = TypeVar("B", bound=Entry)
C = TypeVar("C", bound=Entry)
D = TypeVar("D", bound=Entry)
E = TypeVar("E", bound=Entry)
F = TypeVar("F", bound=Entry)
G = TypeVar("G", bound=Entry)
H = TypeVar("H", bound=Entry)

# One TypeVar for each class makes mypy infer their union. A single TypeVar would give their common base.
Few = (
    type[A]
    | tuple[type[A]]
    | tuple[type[A], type[B]]
    | tuple[type[A], type[B], type[C]]
    | tuple[type[A], type[B], type[C], type[D]]
    | tuple[type[A], type[B], type[C], type[D], type[E]]
    | tuple[type[A], type[B], type[C], type[D], type[E], type[F]]
    | tuple[type[A], type[B], type[C], type[D], type[E], type[F], type[G]]
    | tuple[type[A], type[B], type[C], type[D], type[E], type[F], type[G], type[H]]
)


def _name(value: object) -> str:
    if isinstance(value, bool):
        return "Y" if value else "N"
    return value.name if isinstance(value, Enum) else str(value)


def _either(values: Iterable[object]) -> str:
    *others, last = map(_name, values)
    return f"{', '.join(others)} or {last}" if others else last


@frozen
class Condition:
    """A test of a message that can describe itself, and be compiled into the message's checker."""

    source: Callable[[Function], str]
    """Gives the condition as Python, for the compiled checker."""
    describe: Callable[[Any], str]
    """In words: for one message that meets it, or for all if given None."""

    def __and__(self, other: "Condition") -> "Condition":
        return Condition(
            lambda function: f"({self.source(function)} and {other.source(function)})",
            lambda message: f"{self.describe(message)} and {other.describe(message)}",
        )

    def __or__(self, other: "Condition") -> "Condition":
        return Condition(
            lambda function: f"({self.source(function)} or {other.source(function)})",
            lambda _: f"{self.describe(None)} or {other.describe(None)}",
        )


def _attribute(field: str) -> str:
    if not field.isidentifier():
        raise ValueError(f"{field!r} is not a field name")
    return f"m.{field}"


def Is(field: str, *values: object) -> Condition:
    """The condition that a field has one of these values."""
    return Condition(
        lambda function: f"{_attribute(field)} in {function.constant(values)}",
        lambda m: f"{field} is {_either([v for v in values if m is None or v == getattr(m, field)])}",
    )


def IsNot(field: str, *values: object) -> Condition:
    """The condition that a field has none of these values."""
    return Condition(
        lambda function: f"{_attribute(field)} not in {function.constant(values)}",
        lambda _: f"{field} is not {_either(values)}",
    )


def _is_given(function: Function, field: str) -> str:
    spec = function.layout.by_name.get(field) if function.layout else None
    if spec is None:
        return f"{_attribute(field)} not in (None, ())"
    return _attribute(field) if spec.empty == () else f"{_attribute(field)} is not None"


def Present(field: str) -> Condition:
    """The condition that a field is given."""
    return Condition(lambda function: _is_given(function, field), lambda _: f"{field} is given")


def Absent(field: str) -> Condition:
    """The condition that a field is left out."""
    return Condition(lambda function: f"not {_is_given(function, field)}", lambda _: f"{field} is not given")


@frozen(kw_only=True)
class Rule:
    """One named check. `rule`, `requires`, `forbids` and `allows` make them."""

    id: str
    """Names it in a `Violation`, and for `waive`."""
    section: str
    """Where the specification states it."""
    classes: tuple[type[Entry], ...]
    """Messages, or group entries wherever they stand in a message to the venue."""
    summary: str
    """What it demands, in a sentence."""
    check: Callable[..., Found]
    """Yields a field and a cause for each problem."""
    when: Condition | None = None
    """The check runs only if this holds."""
    kind: Kind = "message"
    """`message` always applies, `clock` needs the time, and `order` a client."""
    code: int | None = None
    """The venue's error code for breaking it."""
    source: str | None = None
    """Whose rule it is, if not the venue's."""


def _classes(classes: Classes) -> tuple[type[Entry], ...]:
    return (classes,) if isinstance(classes, type) else tuple(classes)


class Options(TypedDict, total=False):
    when: Condition | None
    code: int | None
    source: str | None


@overload
def rule(
    id: str,
    section: str,
    classes: Few[A, B, C, D, E, F, G, H],
    *,
    kind: Literal["message"] = ...,
    **options: Unpack[Options],
) -> Callable[[Callable[[A | B | C | D | E | F | G | H], Found]], Rule]: ...
@overload
def rule(
    id: str, section: str, classes: Few[A, B, C, D, E, F, G, H], *, kind: Literal["clock"], **options: Unpack[Options]
) -> Callable[[Callable[[A | B | C | D | E | F | G | H, datetime], Found]], Rule]: ...
@overload
def rule(
    id: str, section: str, classes: Classes, *, kind: Kind = ..., **options: Unpack[Options]
) -> Callable[[Callable[..., Found]], Rule]: ...
def rule(
    id: str,
    section: str,
    classes: Classes,
    *,
    when: Condition | None = None,
    kind: Kind = "message",
    code: int | None = None,
    source: str | None = None,
) -> Callable[[Callable[..., Found]], Rule]:
    """Make a rule of a function. Its docstring is the rule's line in the reference.

    mypy checks the function against one class, or a tuple of up to eight.
    """

    def declare(check: Callable[..., Found]) -> Rule:
        summary = " ".join((check.__doc__ or "").split())
        return Rule(
            id=id,
            section=section,
            classes=_classes(classes),
            summary=summary,
            check=check,
            when=when,
            kind=kind,
            code=code,
            source=source,
        )

    return declare


def _about_fields(
    id: str,
    section: str,
    classes: Classes,
    fields: Iterable[str],
    verdict: str,
    is_wrong: Callable[[str], Condition],
    when: Condition | None,
    code: int | None,
) -> Rule:
    wrong = {field: is_wrong(field) for field in fields}
    tests: dict[str, Callable[[Any], bool]] = {}

    def check(message: Entry) -> Problems:
        for field, condition in wrong.items():
            if field not in tests:
                function = Function(f"rule {id}", "m")
                function.add(f"return {condition.source(function)}")
                tests[field] = function.compile()
            if tests[field](message):
                yield field, verdict + (f" when {when.describe(message)}" if when else "")

    first, *others = wrong.values()
    for other in others:
        first |= other
    return Rule(
        id=id,
        section=section,
        classes=_classes(classes),
        summary=f"{', '.join(wrong)}: {verdict}" + (f" when {when.describe(None)}." if when else "."),
        check=check,
        when=when & first if when else first,
        code=code,
    )


def requires(
    id: str,
    section: str,
    classes: Classes,
    *fields: str,
    when: Condition | None = None,
    code: int | None = None,
) -> Rule:
    """A rule that these fields are given."""
    return _about_fields(id, section, classes, fields, "is required", Absent, when, code)


def forbids(
    id: str,
    section: str,
    classes: Classes,
    *fields: str,
    when: Condition | None = None,
    code: int | None = None,
) -> Rule:
    """A rule that these fields are left out."""
    return _about_fields(id, section, classes, fields, "must be left out", Present, when, code)


def allows(
    id: str,
    section: str,
    classes: Classes,
    field: str,
    *values: object,
    when: Condition | None = None,
    code: int | None = None,
) -> Rule:
    """The field must hold one of `values`; include None if it may be left out."""
    verdict = f"must be {_either([value for value in values if value is not None])}"
    return _about_fields(id, section, classes, [field], verdict, lambda name: IsNot(name, *values), when, code)
