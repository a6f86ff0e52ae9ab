"""What waits for an AsyncClient's application. Its event loop and the callback thread take turns at the front.

The link wakes the loop for a message, and the loop books it and awaits its callbacks, with no thread in between. The
callback thread has all else: other records and calls, plain callbacks, errors, whatever may block, and the messages too
while the loop does not answer. Only the holder of `_turn` takes an item, and whoever lets go of it rings for the next.
"""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from itertools import chain
from queue import Empty, SimpleQueue
from typing import Any

from ...journal.records import IN, Record
from ..circles import waiting
from .steps import MAY_BLOCK, ApplicationGone, Loop, Recipient, Steps

_PATIENCE_SECONDS = 0.1
"""For how long the loop may leave a message lying, and how often the thread looks."""
_LeftOver = list[Callable[[], None]] | None
"""What the thread must do of a message; None while a coroutine is at work on it, and the loop keeps the turn."""


class SharedLine:
    """To the callback thread it looks like a SimpleQueue, which lacks the items that the loop has had."""

    def __init__(self, queue: object, recipient: Recipient, loop: Loop) -> None:
        self._queue, self._recipient, self._loop = queue, recipient, loop
        self._items: deque[Any] = deque()
        self._bell: SimpleQueue[None] = SimpleQueue()
        self._called_at: float | None = None
        """When the loop was called, until it answers."""
        self._looked_at = time.monotonic()
        self._is_sheltered = True
        """No signal handler could raise in the midst of the loop's work on the books."""
        self._is_catching_up = False
        """The thread has every item until none is left."""
        self._is_on_loop = False
        self._waiting_for_loop = waiting(queue, loop.thread)
        self._turn = threading.Lock()
        # The thread begins with it, since the queue of the run before may not have finished.
        self._turn.acquire()

    def qsize(self) -> int:
        return len(self._items)

    def empty(self) -> bool:
        return not self._items

    def put(self, item: Any, /) -> None:
        self._items.append(item)
        if not self._turn.locked():
            self._ring(self._loop.soon)

    def _ring(self, call_loop: Callable[[Callable[[], None]], None]) -> None:
        if not self._is_for_the_loop():
            if self._items:
                self._bell.put(None)
        elif self._called_at is None:
            self._called_at = time.monotonic()
            call_loop(self._serve)

    def _is_for_the_loop(self) -> bool:
        try:
            first, called_at = self._items[0], self._called_at
        except IndexError:
            return False
        is_message = first.kind == IN if type(first) is Record else isinstance(first, Iterator)
        is_answering = called_at is None or time.monotonic() - called_at < _PATIENCE_SECONDS
        return is_message and is_answering and self._is_sheltered and not self._is_catching_up

    # On the callback thread.

    def get(self) -> Any:
        """The thread keeps the turn until it asks again."""
        has_turn = True
        while True:
            if has_turn:
                if self._items and not self._is_for_the_loop():
                    return self._items.popleft()
                self._is_catching_up = False
                self._turn.release()
                self._ring(self._loop.soon)
            self._wait()
            if self._is_on_loop and self._loop.has_ended():
                self._abandon(ApplicationGone())
            has_turn = self._turn.acquire(blocking=False)

    def _wait(self) -> None:
        with suppress(Empty):
            self._bell.get(timeout=_PATIENCE_SECONDS)
        if (now := time.monotonic()) - self._looked_at >= _PATIENCE_SECONDS:
            self._looked_at, self._is_sheltered = now, self._loop.is_sheltered()

    # On the loop.

    def _serve(self) -> None:
        self._called_at = None
        if self._turn.acquire(blocking=False):
            self._is_on_loop = True
            self._guarded(self._take_first)

    def _guarded(self, go_on: Callable[[], _LeftOver]) -> None:
        try:
            if self._is_on_loop and (left_over := go_on()) is not None:
                self._pass_on(left_over)
        except Exception as error:
            self._pass_on([partial(self._recipient.fail, error)])
        except BaseException:
            # The books may be half changed. They are read from the journal again at the next start.
            self._abandon(ApplicationGone("the event loop was interrupted while it delivered a message"))
            raise

    def _take_first(self) -> _LeftOver:
        self._waiting_for_loop.__enter__()
        if not self._is_for_the_loop():
            return []
        item, recipient = self._items.popleft(), self._recipient
        steps = recipient.steps_of(item) if type(item) is Record else item
        if not recipient.is_quick():
            return [partial(recipient.run, steps)]
        left_over = self._take_steps(steps)
        # Messages that await nothing need no loop, and a busy one would take just one of them in each round.
        self._is_catching_up = left_over == [] and bool(self._items)
        return left_over

    def _take_steps(self, steps: Steps) -> _LeftOver:
        for notice in steps:
            then = partial(self._after_callback, notice[0], steps)
            has_begun = None if notice is MAY_BLOCK else self._loop.begin(self._queue, notice, then)
            if has_begun:
                return None
            if has_begun is None:
                return [partial(self._recipient.run, chain([notice], steps))]
        return []

    def _after_callback(self, name: str, steps: Steps, error: BaseException | None) -> None:
        if error is None:
            self._guarded(partial(self._take_steps, steps))
        else:
            self._pass_on([partial(self._recipient.failed_in, name, error), partial(self._recipient.run, steps)])

    def _abandon(self, gone: ApplicationGone) -> None:
        self._loop.give_up()
        self._items.appendleft(partial(self._recipient.failed_in, "", gone))
        self._pass_on([])

    def _pass_on(self, left_over: list[Callable[[], None]]) -> None:
        """It does nothing a second time, as when a loop that was thought to have ended runs again."""
        if self._is_on_loop:
            self._items.extendleft(reversed(left_over))
            # After an interruption it may not have been entered.
            with suppress(ValueError):
                self._waiting_for_loop.__exit__()
            self._is_on_loop = False
            self._turn.release()
        self._ring(self._loop.later)
