"""The client complains only of what has happened."""

from fixsdk import (
    BookLost,
    Cause,
    Discrepancy,
    JournalError,
    LogonError,
    MarketDataGap,
    TornRecord,
    ValidationError,
    WireError,
)

from ..failure import require
from .losses import is_amended_too_late


def refusal_has_a_cause(world, error):
    if isinstance(error, JournalError):
        error_has_a_cause(world, error)
    elif isinstance(error, ValidationError) and "max_" in str(error):
        world.seen["refused by a limit"] += 1


def reason_has_a_cause(world, reason):
    require(reason.cause is not Cause.INTERNAL or world.hardware.was_full, "an internal error", reason)
    is_tried_again = reason.cause is Cause.SEQUENCE and "expecting 2 but received 1" in reason.text and not reason.final
    require(is_tried_again or reason.cause not in (Cause.SEQUENCE, Cause.PROTOCOL), "the session broke down", reason)


def error_has_a_cause(world, error):
    if isinstance(error, LogonError):
        return reason_has_a_cause(world, error.reason)
    if isinstance(error, TornRecord):
        has_cause = world.seen["crash at a write"] or world.seen["power cut"]
    elif isinstance(error, JournalError):
        has_cause = world.hardware.was_full and "No space" in str(error)
    elif isinstance(error, Discrepancy) and "may be missing" in str(error):
        world.seen["fills may be missing"] += 1
        has_cause = world.plan.expects_no_resends or world.desk.sent_in.get(error.order.first_id) != world.session.run
    elif isinstance(error, Discrepancy):
        world.unexplained_on = min(world.unexplained_on, world.hours.day)
        earlier = range(1, world.session.serial_of(error.event.message.raw))
        is_one_missing = any(serial not in world.desk.delivered for serial in earlier)
        has_cause = is_one_missing or is_amended_too_late(world, world.market.find(error.order.first_id))
    elif isinstance(error, BookLost):
        has_cause = world.seen["skipped an update"] or "no snapshot has come" in str(error) or world.session.run
    elif isinstance(error, MarketDataGap):
        has_cause = world.plan.has_book
    elif isinstance(error, WireError):
        # It says that messages were missed, or are late.
        has_cause = not error.raw and (world.session.run or world.plan.is_fix)
    else:
        raise error
    require(has_cause, f"a {type(error).__name__} with no cause", error)
