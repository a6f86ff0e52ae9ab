"""One rule for new orders and replaces alike, whatever a venue calls their messages and fields."""

from collections.abc import Callable

from attrs import evolve, frozen

from ..rules import Problems, Rule, rule
from ..rules.vocabulary import Found
from ..wire.message import Message
from .dialect import OrderDialect
from .events import Request, RequestKind


@frozen
class _AboutRequests:
    """Stands in for the check until a venue says how its messages are read."""

    check: Callable[[Request], Found]

    def __call__(self, message: Message) -> Found:
        raise TypeError("it is a request_rule, which only a Venue can apply")


def request_rule(id: str, section: str) -> Callable[[Callable[[Request], Found]], Rule]:
    """Make a rule of a function that gets each new order and each replace as a `Request`, on any venue.

    The figures are those that the message states. `qty` in what the function yields stands for the venue's own field.
    """

    def declare(check: Callable[[Request], Found]) -> Rule:
        summary = " ".join((check.__doc__ or "").split())
        return evolve(rule(id, section, Message)(_AboutRequests(check)), summary=summary)

    return declare


def as_read_by(dialect: OrderDialect, declared: Rule) -> Rule:
    if not isinstance(about := declared.check, _AboutRequests):
        return declared

    def check(message: Message) -> Problems:
        for request in (*dialect.requests(message), *dialect.untracked(message)):
            for field, cause in () if request.kind is RequestKind.CANCEL else about.check(request) or ():
                yield dialect.qty_field if field == "qty" else field, cause

    return evolve(declared, check=check)
