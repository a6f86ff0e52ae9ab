"""The steps of trading, the application's and the venue's. Each takes the world, and may find nothing to do."""

from contextlib import suppress
from decimal import Decimal

from fixsdk import JournalError, NotConnected

from .counterparty.market import Ask


def _price(world):
    return Decimal(world.random.randint(10, 30))


def _pick_live(world):
    live = world.client.orders.live() if world.is_logged_on else []
    chains = world.plan.voice.chains_changes
    return world.market.pick([order for order in live if chains or all(request.lost for request in order.pending)])


def enter(world):
    if world.is_logged_on:
        voice, desk, random = world.plan.voice, world.desk, world.random
        instrument, gtc = random.choice(list(voice.instruments)), voice.has_gtc and world.chance(0.4)
        gtc |= voice.has_only_gtc
        ask = Ask("new", desk.make_id(), "", instrument, world.chance(0.5), random.randint(5, 40), _price(world), gtc)
        desk.sent_on[ask.id], desk.sent_in[ask.id] = world.hours.day, world.session.run - world.session.is_resetting
        if desk.attempt(world.client.send, world.venue.decode(voice.order(ask))) is None:
            desk.not_sent.add(("new", ask.id))


def replace(world):
    for order in _pick_live(world):
        qty = order.filled_qty + world.random.randint(1, 40)
        world.desk.attempt(world.client.replace, order, qty=qty, price=_price(world) if world.chance(0.8) else None)


def cancel(world):
    for order in _pick_live(world):
        if world.desk.attempt(world.client.cancel, order):
            world.desk.note_cancel(order)


def cancel_all(world):
    for order in (world.is_logged_on and world.desk.attempt(world.client.cancel_all)) or ():
        world.desk.note_cancel(order)


def fill(world):
    if world.hours.is_open:
        world.market.fill_one()


def burst(world):
    for _ in range(5):
        fill(world)


def kill(world):
    world.market.kill_one()


def move_prices(world):
    for _ in range(world.random.randint(1, 4) * world.plan.has_book):
        world.seen["skipped an update"] += (skips := world.chance(0.05))
        world.session.move_prices(skips)


def _may_amend(world):
    # A bust can take any position past its limit, whatever the client does.
    return world.hours.is_open and not world.all_settings[0]["max_position"]


def bust(world):
    if _may_amend(world):
        world.market.bust_one()


def correct(world):
    if _may_amend(world) and world.plan.voice.corrects:
        world.market.correct_one()


def act(world):
    world.random.choice([enter, enter, replace, cancel, cancel, fill])(world)


def act_in_callback(world):
    if not world.is_calm and world.chance(0.15):
        world.random.choice([enter, replace, cancel])(world)


def reconcile(world):
    if world.plan.voice.has_rest and world.is_logged_on:
        with suppress(NotConnected, TimeoutError, JournalError):
            world.client.reconcile(timeout=1)


STEPS = {
    reconcile: 1,
    move_prices: 4,
    enter: 8,
    replace: 3,
    cancel: 3,
    cancel_all: 0.4,
    fill: 5,
    burst: 1,
    kill: 0.4,
    bust: 1,
    correct: 0.7,
}
"""With their weights."""
