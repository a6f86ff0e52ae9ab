"""The steps that go wrong, and those that move the calendar on. Each takes the world."""

from fixsdk import JournalError

from . import trading
from .checks import agreement, errors
from .plan import SETTINGS, TURNS
from .settling import settle

_MARGIN = 3600
"""How far a wrong clock stays from the calendar's events, on which the two sides would otherwise disagree."""


def _with_traffic(world):
    for _ in range(world.random.randint(0, 3)):
        trading.act(world)
    world.session.publish()


def cut(world):
    _with_traffic(world)
    if (line := world.line) and not (line.is_cut or line.client_closed):
        world.seen["cut"] += 1
        line.cut()


def silence(world):
    """Nothing gets through any more, and neither end is told."""
    if world.is_logged_on:
        world.line.is_silent = True
        _with_traffic(world)
        for _ in range(world.random.choice([0, 15, 40])):
            world.tick(2)


def stall(world):
    """The venue stops reading, or reads again."""
    if world.line:
        world.line.is_stalled = not world.line.is_stalled
        _with_traffic(world)


def outage(world):
    cut(world)
    world.unreachable_until = world.clock.monotonic() + world.random.uniform(0, 3)


def lag(world):
    world.seen["lag"] += 1
    world.lags_until = world.clock.monotonic() + world.random.uniform(0, 2)


def reset_in_session(world):
    if "resets in session" in world.plan.habits and world.session.is_in_step:
        world.seen["resets in session"] += 1
        world.session.reset_in_session()


def crash_at_a_write(world):
    world.hardware.writes_left = world.random.choice([0, 1, 2, 3, world.random.randint(0, 30)])


def kill_process(world):
    _with_traffic(world)
    world.seen["killed"] += bool(world.process)
    world.bury()


def power_cut(world):
    if world.plan.fsync:
        world.seen["power cut"] += 1
        kill_process(world)
        if world.line:
            world.line.unsent.clear()
            world.line.is_silent = True
            world.line.is_cut = world.chance(0.8)
        world.hardware.cut_power()


def full_disk(world):
    """Or an end to it."""
    world.hardware.free = world.random.randint(0, 300) if world.hardware.free is None else None


def clock_step(world):
    hours, clock = world.hours, world.clock
    error = world.random.choice([-1, 1]) * world.random.choice([2, 90, 3600, 20_000])
    if all(hours.last + _MARGIN < now < hours.next - _MARGIN for now in (clock.true, clock.true + error)):
        world.seen[f"clock set {'forward' if error > clock.error else 'back'}"] += 1
        world.log.append(f"   (the clock is out by {error})")
        clock.error = error


def stop(world):
    _with_traffic(world)
    if world.process:
        try:
            world.client.stop()
        except JournalError as error:
            errors.error_has_a_cause(world, error)
        world.seen["stopped"] += 1
        if world.chance(0.3):
            agreement.every_reading_agrees(world)


def restart(world):
    """The same Client, or a new process."""
    stop(world)
    if world.chance(0.5):
        world.bury()
    world.start()


def change_setting(world):
    stop(world)
    world.bury()
    plan, name = world.plan, world.random.choice(list(SETTINGS))
    plan.chosen[name] = world.random.choice(SETTINGS[name])
    world.all_settings.append(dict(plan.chosen))
    world.seen["changed a setting"] += 1
    world.log.append(f"   ({name} is now {plan.chosen[name]})")


def change_day_start(world):
    """The venue and the desk agree on another time, well away from the old and the new."""
    if world.hours.next - world.clock.true > _MARGIN and world.plan.is_fix:
        world.clock.error = 0
        settle(world)
        world.client.stop()
        world.bury()
        world.plan.turns_at = world.random.choice(TURNS)
        world.hours.move_turn(world.clock.true, world.plan.turns_at)
        world.seen["changed day_starts_at"] += 1
        world.log.append(f"   (the day now turns at {world.plan.turns_at})")
        world.start()


def state_a_position(world):
    settle(world)
    market, name = world.market, world.random.choice(list(world.plan.voice.instruments))
    if all(order.instrument != name for order in market.working):
        world.seen["stated a position"] += 1
        world.client.set_position(name, qty := world.random.randint(-30, 30))
        world.desk.elsewhere[name] = qty - market.positions.get(name, 0)


def near_next_event(world):
    """The steps that follow run through a turn of the day, an opening or a close."""
    if world.chance(0.4):
        settle(world)
    world.jump_to_next_event(early=world.random.uniform(0, 1.5))


def away_for_next_event(world):
    world.random.choice([cut, cut, stop, kill_process])(world)
    if world.process and not world.client.is_running:
        world.bury()
    world.jump_to_next_event(early=0)


STEPS = {
    cut: 3,
    silence: 0.3,
    stall: 0.6,
    outage: 0.5,
    lag: 0.7,
    reset_in_session: 1,
    crash_at_a_write: 1.5,
    kill_process: 0.4,
    power_cut: 1,
    full_disk: 0.7,
    clock_step: 0.6,
    restart: 0.7,
    change_setting: 0.3,
    change_day_start: 0.2,
    near_next_event: 1.5,
    away_for_next_event: 0.7,
    settle: 0.2,
    state_a_position: 0.3,
}
"""With their weights."""
