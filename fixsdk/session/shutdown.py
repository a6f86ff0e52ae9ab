"""Running clients until the process is asked to end, and leaving no order behind."""

import logging
import signal
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import ExitStack, suppress
from functools import partial
from queue import Empty, SimpleQueue

from ..errors import FixsdkError
from ..transport.errors import NotConnected
from .core import Core
from .waiting import BLOCKING, Wait, Waiter, finish

log = logging.getLogger("fixsdk")
SIGNALS = (signal.SIGTERM, signal.SIGINT)
_POLL_SECONDS = 0.1


def run_until_signal(cores: Sequence[Core], cancel_all: bool, timeout: float, own: bool | None) -> None:
    # A queue, since a handler may interrupt the holder of an Event's lock.
    signals: SimpleQueue[int] = SimpleQueue()

    async def is_signalled_within(seconds: float) -> bool:
        try:
            return bool(signals.get(timeout=seconds))
        except Empty:
            return False

    with ExitStack() as stack:
        for number in SIGNALS:
            stack.callback(signal.signal, number, signal.signal(number, lambda number, _: signals.put(number)))
        for core in cores:
            stack.callback(core.stop_blocking)
            if not core.is_running:
                finish(core.start(BLOCKING, wait=False))
        finish(run_until(cores, BLOCKING, is_signalled_within, cancel_all, timeout, own))


async def run_until(
    cores: Sequence[Core],
    waiter: Waiter,
    is_signalled_within: Callable[[float], Awaitable[bool]],
    cancel_all: bool,
    timeout: float,
    own: bool | None,
) -> None:
    while running := [core for core in cores if core.is_running]:
        if all(core.has_ended for core in running):
            raise NotConnected(f"{', '.join(core.name for core in running)} will not reconnect; see on_error")
        if await is_signalled_within(_POLL_SECONDS):
            break
    if cancel_all:
        await _cancel_everything(cores, waiter, time.monotonic() + timeout, own)


async def _cancel_everything(cores: Sequence[Core], waiter: Waiter, deadline: float, own: bool | None) -> None:
    """Every venue gets its cancels before any is waited for. One that is reconnecting gets them once it is back."""
    unasked = [core for core in cores if core.is_running]
    while unasked := [core for core in unasked if not await _has_been_asked(core, waiter, own)]:
        if time.monotonic() >= deadline:
            break
        await unasked[0].until(waiter, Wait(lambda: False, _POLL_SECONDS))
    for core in cores:
        with suppress(FixsdkError, TimeoutError):
            for order in core.orders.live(own=own):
                await core.wait(waiter, order, "done", core.patience(max(deadline - time.monotonic(), 0)))
        if count := len(core.orders.live(own=own)):
            log.error("%s: %d orders may still be live", core.name, count)


async def _has_been_asked(core: Core, waiter: Waiter, own: bool | None) -> bool:
    try:
        await core.work(waiter, partial(core.wind_down, own))
    except NotConnected:
        return core.has_ended or not core.patience(_POLL_SECONDS)
    except FixsdkError as error:
        log.error("%s: %s", core.name, error)
    return True
