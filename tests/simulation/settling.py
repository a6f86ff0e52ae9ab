"""The faults stop. The client must soon be logged on and caught up, and its books must then be the venue's."""

from . import checks
from .checks import losses
from .failure import require

_PATIENCE = 180
"""Seconds: a silent connection times out at both ends, and the longest pause between logons passes."""


def settle(world):
    hardware = world.hardware
    hardware.writes_left = hardware.free = None
    world.unreachable_until = world.clock.error = 0
    world.is_calm = world.session.is_calm = True
    for line in filter(None, (world.line, world.session.line)):
        line.is_stalled = False
    if world.process and world.process.life.is_over:
        world.bury()
    if not world.process:
        world.start()
    # Far enough from the calendar's next event for all that follows.
    while not world.hours.is_open or world.hours.next - world.clock.true < 3 * _PATIENCE:
        world.jump_to_next_event(early=0)
        # The client must have seen the new time.
        world.tick(0.06)
        world.tick(0.06)
    _catch_up(world)
    _resolve_doubts(world)
    _wait_for_the_book(world)
    for check in checks.WHEN_SETTLED:
        check(world)
    world.is_calm = world.session.is_calm = False


def _is_caught_up(world):
    if not (world.is_logged_on and world.line.is_empty and not (world.line.is_cut or world.line.is_silent)):
        return False
    status = world.client.status
    is_level = world.session.is_level_with(status.next_in, status.next_out)
    return is_level and not (status.backlog or status.gap or status.unsent_bytes)


def _catch_up(world):
    began, pause = world.clock.monotonic(), 0.06
    world.tick(pause)
    while not _is_caught_up(world):
        status = world.client.status
        require(not status.has_given_up, "the client gave up")
        require(world.clock.monotonic() - began < _PATIENCE, "the client did not catch up", status)
        is_moving = world.line and not (world.line.is_empty or world.line.is_silent or world.line.client_closed)
        world.tick(pause := 0.06 if is_moving else min(2 * pause, 0.9))


def _wait_for_the_book(world):
    if world.plan.has_book:
        # Only the next update shows that the last was skipped.
        world.session.move_prices()
        _catch_up(world)
        began = world.clock.monotonic()
        while not world.desk.book.is_valid and world.clock.monotonic() - began < _PATIENCE / 2:
            world.tick(0.9)
        _catch_up(world)


def _resolve_doubts(world):
    """As a desk would: the venue is asked, or restates what it can, and a cancel settles the rest."""
    market = world.market
    if market.voice.has_rest:
        world.client.reconcile()
        return _catch_up(world)
    for order in losses.orders_with_lost_reports(world):
        if order.day == market.day and market.voice.has_status(order):
            market.tell("status", order)
    _catch_up(world)
    for order in world.client.orders.live():
        is_in_doubt = order.status.name == "UNKNOWN" or losses.is_revived(world, order)
        if is_in_doubt and world.desk.attempt(world.client.cancel, order):
            world.desk.note_cancel(order)
    _catch_up(world)
