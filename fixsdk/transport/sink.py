"""`Owner` with a method for each kind of news, as users' own links call it. The shipped links use `Owner` itself."""

import threading
from collections.abc import Callable, Iterator

from ..journal.numbers import Position
from .errors import Reason
from .owner import CameEarly, GaveUp, LoggedOn, LoggedOut, Moved, NeverLeft, NextOut, Owner, Received, Restarted, Tick


class Sink:
    """A link calls these from one thread at a time. None of them but `prepare` waits for the application."""

    def __init__(self, owner: Owner, seconds_until_open: Callable[[float], float]) -> None:
        self.owner, self._seconds_until_open = owner, seconds_until_open

    @property
    def position(self) -> Position:
        """The next number to expect, and the SoupTCP session that it belongs to."""
        return self.owner.numbers.position

    @property
    def next_out(self) -> int:
        """The next number to send."""
        return self.owner.numbers.next_out

    def prepare(self, stopping: threading.Event) -> None:
        """Before each attempt to connect; sequence numbers start again here."""
        while (seconds := self.owner.prepare()) and not self.seconds_until_open(self.owner.clock.now()):
            if stopping.wait(seconds):
                return

    def seconds_until_open(self, now: float) -> float:
        """0 unless a schedule says that the session is closed."""
        return self._seconds_until_open(now)

    def tick(self, now: float) -> None:
        """Several times a second while connected."""
        self.owner.tell(Tick(now))

    def received(self, seq: int, raw: bytes, subject: bytes | None = None) -> None:
        """Journal a message. `subject` is our own message that it rejects, if the journal cannot tell."""
        self.owner.tell(Received(seq, [raw], subject=subject))

    def received_run(self, first: int, raws: list[bytes], types: set[str]) -> None:
        """The same for several that are numbered from `first` and have these types, at less cost."""
        self.owner.tell(Received(first, raws, types))

    def came_early(self, seq: int, raw: bytes) -> None:
        """Keep a message that is ahead of a gap. It is delivered even if the gap is never filled."""
        self.owner.tell(CameEarly(seq, raw))

    def moved(self, position: Position) -> None:
        """The next number to expect has changed without a message for the application."""
        self.owner.tell(Moved(position))

    def skipped(self) -> None:
        """The venue has passed over numbers that we never had."""
        self.owner.tell(Moved(self.position, has_skipped=True))

    def answers_lost(self) -> None:
        """Both sides begin again from 1."""
        self.owner.tell(Restarted())

    def set_next_out(self, number: int) -> None:
        """Before a session message goes out under the number below this."""
        self.owner.tell(NextOut(number))

    def logged_on(self) -> None:
        """Orders can be sent from now on."""
        self.owner.tell(LoggedOn())

    def logged_out(self, reason: Reason) -> None:
        """The session has ended."""
        self.owner.tell(LoggedOut(reason))

    def gave_up(self) -> None:
        """There will be no further attempt to connect."""
        self.owner.tell(GaveUp())

    def report(self, error: BaseException) -> None:
        """Pass an error on to `on_error`."""
        self.owner.tell(error)

    def to_resend(self, first: int, end: int) -> Iterator[tuple[int, bytes | None]]:
        """The number and frame of each message that was sent. None for one that must not go again."""
        return self.owner.to_resend(first, end)

    def unanswered(self) -> list[bytes]:
        """What to send again on a transport that cannot tell what the venue missed."""
        return self.owner.unanswered()

    def never_left(self, wires: list[bytes], final: bool) -> None:
        """These were still waiting when the connection ended. Unless `final`, some may go on the next one."""
        self.owner.tell(NeverLeft(wires, final))
