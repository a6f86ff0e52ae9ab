"""The cancel of an order that was placed elsewhere. It is made from the venue's report, which our rules do not bind."""

from collections.abc import Collection
from typing import Any

from attrs import evolve

from ...adapter.venue import Venue
from ...orders.rules import History
from ...rules import Violation
from ...rules.violation import typed_part
from ...wire.layout import layout_of
from ...wire.message import Message

_NAME_THE_ORDER = (11, 37, 41, 48, 54, 55)
"""These stay, since the venue may need them to find the order."""
_CANNOT_BE_WRITTEN = ("characters", "type", "empty", "required", "limit")


def trimmed(cancel: Any, venue: Venue, given: Collection[str]) -> Message:
    """Without the optional fields that make it invalid. `given` are the application's, and stay."""
    specs = [each for each in layout_of(type(cancel)).specs if not (each.required or each.tag in _NAME_THE_ORDER)]
    while violations := venue.validate(cancel):
        present = (each for each in specs if each.name not in given and getattr(cancel, each.name) != each.empty)
        blamed = {violation.field for violation in violations}
        suspects = sorted(present, key=lambda spec: spec.name not in blamed)
        trials = (evolve(cancel, **{each.name: each.empty}) for each in suspects)
        better = next((each for each in trials if len(venue.validate(each)) < len(violations)), None)
        if better is None:
            break
        cancel = better
    message: Message = cancel
    return message


def unexcused(violations: list[Violation], message: Message, history: History) -> list[Violation]:
    """A cancel may repeat what the venue itself has said of the order, and leave out what the venue did."""
    if not ((target := history.target) and target.adopted and history.dialect.is_cancel(message)):
        return violations
    report = typed_part(target.request)
    said, ours = layout_of(type(report)), layout_of(type(message))

    def is_the_venues_word(violation: Violation) -> bool:
        spec = ours.by_name.get(violation.field)
        if spec is None or spec.tag == 11 or violation.rule.partition(".")[0] in _CANNOT_BE_WRITTEN:
            return False
        theirs = said.by_tag.get(spec.tag or 0)
        value = target.id if spec.tag == 41 else getattr(report, theirs.name) if theirs else spec.empty
        # The application's own rules have no source.
        is_about_its_form = spec.tag != 41 or violation.source != "fixsdk"
        return bool(violation.source) and is_about_its_form and getattr(message, spec.name) == value

    return [violation for violation in violations if not is_the_venues_word(violation)]
