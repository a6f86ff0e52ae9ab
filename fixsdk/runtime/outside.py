"""What a running client is given of the world: the clock, the sockets, the disk, and the way callbacks are run.

Production, the test kit and the simulation differ in this argument alone.
"""

from collections.abc import Callable, Sequence

from ..adapter.inquiry import Inquiry
from ..adapter.venue import Venue
from ..clock import Clock
from ..errors import SettingsError
from ..journal.disk import SYSTEM_DISK, Disk
from ..transport.link import Link
from ..transport.network import Network
from ..wire.message import Message
from .callbacks.callback_queue import CallbackQueue, InlineQueue, ThreadQueue
from .callbacks.steps import Recipient


class Outside:
    """Production's."""

    is_in_memory = False
    """Callbacks then run inside the application's calls."""

    def __init__(self, clock: Clock, network: Network | None = None, disk: Disk = SYSTEM_DISK) -> None:
        self.clock, self.network, self.disk = clock, network or Network(), disk

    def callback_queue(self, recipient: Recipient, max_backlog: int, name: str) -> CallbackQueue:
        return ThreadQueue(recipient, max_backlog, name)

    def check_no_folder(self) -> None:
        """Raises SettingsError unless a client may run with no state folder."""
        raise SettingsError("state_dir is required: it keeps the sequence numbers and the journal")

    def look_up(self, venue: Venue, inquiry: Inquiry) -> Sequence[Message] | None:
        return venue.look_up(inquiry)

    def settle(self) -> None:
        """After each call of the application's that has something to deliver."""

    def callback_failed(self, error: BaseException) -> None:
        """After `on_error` has had it."""

    def patience(self, timeout: float | None) -> float | None:
        """For how much of `timeout` something can still come from the venue."""
        return timeout

    def skip(self, seconds: float) -> float:
        """Move the clock on if that can be done, and return what is left to wait."""
        return seconds


class InMemory(Outside):
    """No thread and no socket. When a call returns, the venue's answers have been delivered."""

    is_in_memory = True

    def __init__(self, clock: Clock, settle: Callable[[], None], fail: Callable[[BaseException], None]) -> None:
        super().__init__(clock)
        self._settle, self._fail = settle, fail

    def callback_queue(self, recipient: Recipient, max_backlog: int, name: str) -> CallbackQueue:
        return InlineQueue(recipient)

    def check_no_folder(self) -> None:
        pass

    def settle(self) -> None:
        self._settle()

    def callback_failed(self, error: BaseException) -> None:
        self._fail(error)

    def patience(self, timeout: float | None) -> float | None:
        return 0

    def skip(self, seconds: float) -> float:
        self.clock.pause(seconds)
        return 0


def outside_of(link: Link) -> Outside:
    """What a link says of its own surroundings, for a client that was given no others."""
    return InMemory(link, link.settle, link.callback_failed) if link.in_memory else Outside(link)
