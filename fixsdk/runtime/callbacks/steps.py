"""A delivery as a generator: it changes the books as it goes, and yields each callback for whoever drives it to run.

So the callback thread, an event loop and a test in memory all take the same steps, and one may finish what another
began.
"""

from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple, Protocol

from ...journal.records import Record
from ...transport.relief import Relief

Notice = tuple[str, tuple[object, ...]]
"""The name of a callback, such as `on_order`, and its arguments."""
Steps = Iterator[Notice]
MAY_BLOCK: Notice = ("", ())
"""In place of a notice: what follows may wait for the disk or take long, so it is not for an event loop."""


class ApplicationGone(BaseException):
    """Raised in place of a callback that can no longer be run. What it was for stays undelivered."""

    def __init__(self, cause: str = "the event loop ended before the client was stopped") -> None:
        super().__init__(cause)


class Loop(Protocol):
    """The event loop of an AsyncClient."""

    thread: object

    def has_ended(self) -> bool: ...

    def is_sheltered(self) -> bool:
        """Whether no signal handler can raise in the midst of its work. It takes a while, on any thread."""

    def give_up(self) -> None:
        """Run no further coroutine."""

    def soon(self, function: Callable[[], None]) -> None:
        """Call it on the loop, from any thread."""

    def later(self, function: Callable[[], None]) -> None:
        """The same from the loop itself."""

    def begin(self, queue: object, notice: Notice, then: Callable[[BaseException | None], None]) -> bool | None:
        """Start the coroutine, and call `then` after it. False if there is none to run, None if it needs a thread."""


class Recipient(NamedTuple):
    steps_of: Callable[[Record], Steps]
    run: Callable[[Iterable[Notice]], None]
    """Runs each callback to its end, on this thread."""
    fail: Callable[[BaseException], None]
    """Gets what escapes from a delivery or a call."""
    failed_in: Callable[[str, BaseException], None]
    """Gets what escapes from the callback of this name."""
    read_back: Callable[[int, int], Iterator[Record]]
    """The records in a stretch of the journal."""
    is_quick: Callable[[], bool]
    """Whether the books can be had without waiting."""
    loop: Loop | None
    """Where messages are delivered, if not on the queue's own thread."""
    relief: Relief | None
    """With which that thread reads the socket while it has nothing to deliver."""
