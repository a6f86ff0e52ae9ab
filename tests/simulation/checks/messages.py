"""Each report is delivered once and in order, and the client tells the truth about each request."""

from ..failure import require
from .losses import orders_with_lost_reports


def delivered_once_and_in_order(desk, serial, message):
    require(not hasattr(message, "violations"), "a report was not typed", message)
    if serial in desk.delivered:
        require(message.redelivered, "delivered twice with no mark", serial)
    else:
        require(serial > desk.latest, "delivered out of order", serial, desk.latest)


def expired_after_its_day(world, order):
    if not order.adopted and world.plan.is_fix:
        require(world.desk.sent_on[order.first_id] < world.hours.day, "expired on the day it was sent", order)


def every_report_was_delivered(world):
    for report in world.session.reports:
        require(report.serial in world.desk.delivered or report.may_be_lost, "a report was never delivered", report)


def nothing_not_sent_was_acted_on(world):
    for ask in world.session.acted_on if world.desk.not_sent else ():
        if (ask.kind, ask.id) in world.desk.not_sent:
            require(_has_misled(world, ask), "the venue acted on what was not sent", ask)


def _has_misled(world, ask):
    """A venue that hides its reports behind a gap fill, and then denies the order, has told the client it never came."""
    if world.market.voice.has_rest:
        # The REST API has no trace of a rejected order either.
        return ask.kind == "new" and ask.id in world.desk.denied and world.market.find(ask.id).end == "REJECTED"
    hides = "never resends" in world.plan.habits and not world.plan.expects_no_resends
    return hides and ask.id in world.desk.denied and world.market.find(ask.id) in orders_with_lost_reports(world)


def every_cancel_arrived_or_was_reported(world):
    desk, session = world.desk, world.session
    arrived = {ask.id for ask in session.arrived if ask.kind in ("cancel", "mass")}
    for id, first_id, run in desk.cancels:
        if id not in arrived and id not in desk.reported:
            order = world.market.find(first_id)
            # Under new numbers nobody can tell what was missed. SoupTCP never can, and repeats what is still needed.
            is_told = run != session.run and first_id in desk.doubted
            is_needless = (run != session.run or not world.plan.is_fix) and not (order and order.open)
            # It was filled when the cancel was lost, and only a bust has put it back to work.
            is_needless = is_needless or (run != session.run and order.is_amended)
            require(is_told or is_needless, "a cancel was lost in silence", id, first_id)
    desk.cancels.clear()
