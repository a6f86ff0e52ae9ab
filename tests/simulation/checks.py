"""What must hold. These use only what an application can see of the client, and what the venue knows."""

import shutil

from fixsdk import (
    Application,
    Cause,
    Discrepancy,
    JournalError,
    LogonError,
    TornRecord,
    ValidationError,
    WireError,
    read_state,
)

from .books import books
from .failure import Failure, require
from .outside.disk import Hardware
from .process import Process

# As things happen.


def delivered_once_and_in_order(desk, serial, message):
    require(not hasattr(message, "violations"), "a report was not typed", message)
    if serial in desk.delivered:
        require(message.redelivered, "delivered twice with no mark", serial)
    else:
        require(serial > desk.latest, "delivered out of order", serial, desk.latest)


def refusal_has_a_cause(world, error):
    if isinstance(error, JournalError):
        error_has_a_cause(world, error)
    elif isinstance(error, ValidationError) and "max_" in str(error):
        world.seen["refused by a limit"] += 1


def reason_has_a_cause(world, reason):
    require(reason.cause is not Cause.INTERNAL or world.hardware.was_full, "an internal error", reason)
    require(reason.cause not in (Cause.SEQUENCE, Cause.PROTOCOL), "the session broke down", reason)


def error_has_a_cause(world, error):
    if isinstance(error, LogonError):
        return reason_has_a_cause(world, error.reason)
    if isinstance(error, TornRecord):
        has_cause = world.seen["torn write"] or world.seen["power cut"]
    elif isinstance(error, JournalError):
        has_cause = world.hardware.was_full and "No space" in str(error)
    elif isinstance(error, Discrepancy):
        has_cause = world.lost_reports()
    elif isinstance(error, WireError):
        # It says that messages were missed, or are late.
        has_cause = not error.raw and (world.session.run or world.plan.is_fix)
    else:
        raise error
    require(has_cause, f"a {type(error).__name__} with no cause", error)


def _loosest(world, name):
    """An order may arrive, or still be open, after a run with other limits."""
    return max(settings[name] or float("inf") for settings in world.all_settings)


def no_limit_is_passed(world, ask):
    """By a request that the venue has just acted on."""
    market = world.market
    if ask.kind not in ("new", "replace") or not (order := market.find(ask.id)):
        return
    require(ask.qty <= _loosest(world, "max_order_qty"), "max_order_qty was passed", ask)
    require(ask.qty * ask.price <= _loosest(world, "max_order_notional"), "max_order_notional was passed", ask)
    # A day order that arrives after its day has ended for the client, until the venue reports it.
    known = [each for each in market.working if each.gtc or world.desk.sent_on[each.ids[0]] == world.hours.day]
    require(len(known) <= _loosest(world, "max_open_orders"), "max_open_orders was passed", ask)
    same_side = (each.open for each in known if (each.instrument, each.buys) == (order.instrument, order.buys))
    reach = sum(same_side) + market.positions.get(order.instrument, 0) * (1 if order.buys else -1)
    if reach > _loosest(world, "max_position") and order in known:
        is_blurred = any(each.instrument == order.instrument for each in orders_with_lost_reports(world))
        require(is_blurred, "max_position was passed", ask, reach)


# After each step.


def nothing_not_sent_was_acted_on(world):
    for ask in world.session.acted_on if world.desk.not_sent else ():
        require((ask.kind, ask.id) not in world.desk.not_sent, "the venue acted on what was not sent", ask)


AFTER_EACH_STEP = (nothing_not_sent_was_acted_on,)

# Once all has arrived.


def every_report_was_delivered(world):
    for report in world.session.reports:
        require(report.serial in world.desk.delivered or report.may_be_lost, "a report was never delivered", report)


def every_cancel_arrived_or_was_reported(world):
    desk, session = world.desk, world.session
    arrived = {ask.id for ask in session.arrived if ask.kind in ("cancel", "mass")}
    for id, first_id, run in desk.cancels:
        if id not in arrived and id not in desk.reported:
            order = world.market.find(first_id)
            # Under new numbers nobody can tell what was missed. SoupTCP never can, and repeats what is still needed.
            is_told = run != session.run and first_id in desk.doubted
            is_needless = (run != session.run or not world.plan.is_fix) and not (order and order.open)
            require(is_told or is_needless, "a cancel was lost in silence", id, first_id)
    desk.cancels.clear()


def orders_with_lost_reports(world):
    ids = (id for report in world.lost_reports() for id in world.session.ids_in(report.wire))
    return list(dict.fromkeys(filter(None, map(world.market.find, ids))))


def _beyond_repair(world):
    """Orders of which the venue has withheld a report, and that a status report cannot put right."""
    market = world.market
    return [
        order
        for order in orders_with_lost_reports(world)
        if not (market.voice.always_has_status and order.day == market.day) or order.is_amended
    ]


def the_books_are_the_venues(world):
    market, blurred = world.market, _beyond_repair(world)
    ours = {order.first_id: order for order in world.client.orders.all()}
    require(len(ours) == len(world.client.orders.all()), "an order is in the books twice")
    for true in market.orders:
        order = ours.pop(true.ids[0], None)
        if true in blurred:
            continue
        if order is None:
            is_of_today = world.desk.sent_on[true.ids[0]] == world.hours.day
            require(not (true.open or is_of_today), "an order is missing from the books", true)
            continue
        found = order.status.name, order.filled_qty, order.open_qty, order.price, order.id
        require(found == (true.status, true.filled, true.open, true.price, true.id), "an order differs", found, true)
    for order in ours.values():
        require(order.is_done and not order.filled_qty, "the venue never had an order", order)
    positions = {str(name): qty for name, qty in world.client.positions.items()}
    for name in market.voice.instruments:
        if all(order.instrument != name for order in blurred):
            found, true = positions.get(name, 0), market.positions.get(name, 0)
            require(found == true, "a position differs", name, found, true)


def read_state_agrees(world):
    state, status = read_state(world.folder / "state", world.venue), world.client.status
    _same("read_state differs from the live books", books(state), books(world.client))
    numbers = (state.next_in, state.next_out), (status.next_in, status.next_out)
    require(numbers[0] == numbers[1], "read_state has other numbers", *numbers)
    if not world.lost_reports() and all(each["keep_journal_days"] is None for each in world.all_settings):
        fills = sorted((fill.order, fill.qty, fill.price) for fill in state.fills)
        trades = sorted((trade.order.ids[0], trade.qty, trade.price) for trade in world.market.trades)
        require(fills == trades, "read_state has other fills than the venue", fills, trades)


WHEN_SETTLED = (
    nothing_not_sent_was_acted_on,
    every_report_was_delivered,
    every_cancel_arrived_or_was_reported,
    the_books_are_the_venues,
    read_state_agrees,
)

# Once the client has stopped.


def every_reading_agrees(world):
    """The live books, a start from the checkpoint, a replay of the journal, and `read_state`."""
    if world.hardware.free is not None:
        return  # The end of the connection may not have found room in the journal.
    live = books(world.client)
    _same("read_state differs from the live books", books(read_state(world.folder / "state", world.venue)), live)
    shutil.copytree(world.folder / "state", copy := world.folder / "copy")
    if (copy / "checkpoint").exists():
        world.seen["checkpoint compared"] += 1
        _same("the checkpoint differs from the live books", _books_at_a_start(world), live)
        (copy / "checkpoint").unlink(missing_ok=True)
    _same("the replay differs from the live books", _books_at_a_start(world), live)
    shutil.rmtree(copy)


def _books_at_a_start(world):
    hardware = Hardware(world.random, world.seen, has_power_cuts=False)
    hardware.boots = world.hardware.boots
    parts = world.clock, hardware, lambda: None, lambda: process.queue.deliver(100)
    process = Process(world.venue, Application(), world.settings("copy"), *parts)
    try:
        process.client.start(wait=False)
        return books(process.client)
    finally:
        process.bury()


def _same(kind, found, live):
    if found != live:
        differing = [each for each in (*found[1], *live[1]) if (each in found[1]) != (each in live[1])]
        raise Failure(kind, differing or (found, live))
