"""Every way of reading the books gives the same, and that is what the venue has."""

import shutil

from fixsdk import (
    Application,
    read_state,
)

from ..books import books
from ..failure import Failure, require
from ..outside.disk import Hardware
from ..process import Process
from .losses import beyond_repair, is_heard_of_too_late, is_revived


def the_books_are_the_venues(world):
    market, blurred = world.market, beyond_repair(world)
    ours = {order.first_id: order for order in world.client.orders.all()}
    require(len(ours) == len(world.client.orders.all()), "an order is in the books twice", world.client.orders.all())
    for true in market.orders:
        order = ours.pop(true.ids[0], None)
        if true in blurred:
            continue
        if order is None:
            is_of_today = world.desk.sent_on[true.ids[0]] == world.hours.day
            require(not (true.open or is_of_today), "an order is missing from the books", true)
            continue
        found = order.status.name, order.filled_qty, order.open_qty, order.price, order.id
        if found[0] == "CANCELLED" and is_revived(world, order):
            found = "EXPIRED", *found[1:]
        if found[0] == "NOT_SENT" and market.voice.has_rest:
            found = "REJECTED", *found[1:]
        require(found == (true.status, true.filled, true.open, true.price, true.id), "an order differs", found, true)
    for order in ours.values():
        # With the answer to a replace lost, a report under the new id looks like another order's.
        if not (order.adopted and (true := market.find(order.first_id)) in blurred):
            is_come_back = order.adopted and is_heard_of_too_late(world, true)
            require(order.is_done and (is_come_back or not order.filled_qty), "the venue never had an order", order)
    symbols = {isin: name for name, isin in getattr(market.voice, "isins", {}).items()}
    positions = {symbols.get(str(key)[:12], str(key)): qty for key, qty in world.client.positions.items()}
    require(len(positions) == len(world.client.positions), "an instrument has two keys", world.client.positions)
    for name in market.voice.instruments:
        if all(order.instrument != name for order in blurred):
            found, true = positions.get(name, 0), market.positions.get(name, 0) + world.desk.elsewhere[name]
            require(found == true, "a position differs", name, found, true)


def a_valid_book_was_the_venues(world, book):
    is_valid, *sides = book.state
    require(tuple(sides) in world.session.prices.history if is_valid else not any(sides), "a book is wrong", sides)


def the_order_book_is_the_venues(world):
    if book := world.desk.book:
        require(book.state == (True, *world.session.prices.levels()), "the order book differs", book.state)


def read_state_agrees(world):
    state, status = read_state(world.folder / "state", world.venue), world.client.status
    _same("read_state differs from the live books", books(state), books(world.client))
    numbers = (state.next_in, state.next_out), (status.next_in, status.next_out)
    # Market data moves the number in memory, and it is saved with the next heartbeat.
    may_lag = world.plan.has_book and state.next_in < status.next_in and state.next_out == status.next_out
    require(may_lag or numbers[0] == numbers[1], "read_state has other numbers", *numbers)
    # An order that ended days ago is not asked about, so its fills stay without a price.
    has_asked = world.market.voice.has_rest and world.hours.day < world.unexplained_on + 2
    has_all = has_asked or not (world.lost_reports() or beyond_repair(world))
    if has_all and all(each["keep_journal_days"] is None for each in world.all_settings):
        fills = sorted((world.market.find(fill.order).ids[0], fill.qty, fill.price) for fill in state.fills)
        trades = sorted((trade.order.ids[0], trade.qty, trade.price) for trade in world.market.trades)
        require(fills == trades, "read_state has other fills than the venue", fills, trades)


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
