"""One seed, from its plan to its verdict."""

import logging
import os
import traceback
from collections import Counter
from contextlib import ExitStack, suppress
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple
from unittest.mock import patch

from . import checks, faults, trading
from .checks import agreement
from .failure import Failure, require
from .outside.clock import datetime_on
from .outside.life import Crash
from .settling import settle
from .world import World

STEPS = 60
_IN_MEMORY = "/dev/shm" if os.access("/dev/shm", os.W_OK) else None
_SMALL_DISK = {"fixsdk.journal.file.RESERVE_BYTES": 2048, "fixsdk.journal.file._GROWTH_BYTES": 512}
_LONG_DAY = {
    "fixsdk.orders.storage.archive.FINISHED_AT_HAND": 0,
    "fixsdk.orders.storage.archive.PACKED_AT_ONCE": 1,
    "fixsdk.runtime.bookkeeping.checkpoints.JOURNAL_BYTES_AT_STOP": 0,
    "fixsdk.runtime.bookkeeping.checkpoints.JOURNAL_BYTES_WHILE_RUNNING": 2000,
    "fixsdk.runtime.bookkeeping.checkpoints._GROWTH_FOR_EACH_BYTE_OF_STATE": 0,
}
"""A few orders then do what takes many thousands in production."""


class Outcome(NamedTuple):
    seed: int
    kind: str
    """Of the failure; empty if there was none."""
    detail: str
    seen: Counter
    log: str


class _Exceptions(logging.Handler):
    """Collects those that the client logs instead of raising."""

    def __init__(self):
        super().__init__()
        self.found = []

    def emit(self, record):
        if record.exc_info and not isinstance(record.exc_info[1], Crash):
            self.found.append(record.exc_info[1])


def replay_command(seed):
    return f"python -m tests.simulation {seed} 1 --log"


def run(seed, keeps_log=False):
    with ExitStack() as stack:
        folder = stack.enter_context(TemporaryDirectory(prefix="fixsdk-", dir=_IN_MEMORY))
        world, kind, detail = World(seed, Path(folder)), "", ""
        for name, value in (_SMALL_DISK | (_LONG_DAY if world.plan.checkpoints else {})).items():
            stack.enter_context(patch(name, value))
        # A message's TransactTime defaults to the system's time, as it is made without a client.
        stack.enter_context(patch("fixsdk.wire.declare.datetime", datetime_on(world.clock)))
        logger, exceptions = logging.getLogger("fixsdk"), _Exceptions()
        stack.enter_context(patch.multiple(logger, handlers=[exceptions], propagate=False))
        stack.callback(logger.setLevel, logger.level)
        logger.setLevel(logging.ERROR)
        stack.callback(world.bury)
        try:
            _play(world)
            require(not exceptions.found, "an exception was only logged", exceptions.found)
        except Failure as failure:
            kind, detail = failure.kind, str(failure)
        except Exception as error:
            place = traceback.extract_tb(error.__traceback__)[-1]
            kind, detail = f"{type(error).__name__} in {place.name}", traceback.format_exc()
        log = "\n".join(world.log).replace(folder, ".") if keeps_log else ""
        return Outcome(seed, kind, detail, +world.seen, log)


def _play(world):
    random = world.random
    # Each seed leaves some faults out, so that the others come thick enough to meet.
    weights = trading.STEPS | {step: weight for step, weight in faults.STEPS.items() if world.chance(0.7)}
    world.desk.in_callback = partial(trading.act_in_callback, world)
    settle(world)
    for step in random.choices(list(weights), list(weights.values()), k=STEPS):
        world.log.append(step.__name__)
        with suppress(Crash):
            step(world)
            _go_on(world)
        if world.process and world.process.life.is_over:
            world.bury()
            if world.plan.fsync and world.chance(0.3):
                faults.power_cut(world)
        for check in checks.AFTER_EACH_STEP:
            check(world)
    world.log.append("the faults stop")
    settle(world)
    world.is_calm = True
    world.client.wait_until_caught_up(5)
    world.client.stop()
    agreement.every_reading_agrees(world)


def _go_on(world):
    """A moment passes, or a longer one while there is nothing to trade on."""
    if not world.hours.is_open and world.chance(0.4):
        world.jump_to_next_event(early=0.2)
    if not world.process and world.chance(0.7):
        world.start()
    for _ in range(world.random.choice([0, 1, 1, 2, 3])):
        world.tick()
    for _ in range(world.random.choice([0, 8])):
        if world.process and not world.is_logged_on:
            world.tick(0.3)
