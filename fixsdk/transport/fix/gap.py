"""The frames that wait behind a gap, how much of it to ask for, and when to ask again. No I/O."""

from heapq import heappop, heappush

from .incoming import LOGOUT, REJECT, Incoming

MAX_HELD_FRAMES = 100_000
MAX_HELD_BYTES = 64 << 20
_REJECTS = (REJECT, "j")
_QUIET_SECONDS = 1.0
"""After which a resend that has passed over the gap counts as finished."""


class Gap:
    def __init__(self, one_request_at_a_time: bool, patience: float, most: int | None) -> None:
        self._one_at_a_time, self._patience, self._most = one_request_at_a_time, patience, most
        self._piece_ends_at: int | None = None
        self.request_seq = 0
        """The number of our latest Resend Request."""
        self._held: dict[int, Incoming | None] = {}
        """None for a frame that has had its effect, and only waits to be counted."""
        self._order: list[int] = []
        self._bytes = 0
        self._asked_up_to = 0
        self._passed_over = False
        """Whether the venue's answer has gone beyond the missing number without supplying it."""
        self._heard_at = 0.0

    def __bool__(self) -> bool:
        return bool(self._held)

    def __contains__(self, seq: int) -> bool:
        return seq in self._held

    @property
    def is_full(self) -> bool:
        return len(self._held) > MAX_HELD_FRAMES or self._bytes > MAX_HELD_BYTES

    @property
    def first_held(self) -> int:
        return self._order[0]

    def hold(self, seq: int, frame: Incoming | None) -> None:
        self._held[seq] = frame
        self._bytes += len(frame.raw) if frame else 0
        heappush(self._order, seq)

    def release(self) -> Incoming | None:
        """Take out the frame of number `first_held`."""
        frame = self._held.pop(heappop(self._order))
        self._bytes -= len(frame.raw) if frame else 0
        if not self._held:
            self._asked_up_to, self._piece_ends_at = 0, None
        return frame

    def asked(self, now: float) -> None:
        self._asked_up_to, self._passed_over, self._heard_at = self.first_held, False, now

    def begin_piece(self, next_in: int) -> int | None:
        """The last number to ask for now, or None for all. A venue counts an open end up to its latest message."""
        if self._most:
            self._piece_ends_at = min(next_in + self._most, self.first_held) - 1
        return self._piece_ends_at

    def needs_next_piece(self, next_in: int) -> bool:
        return self._piece_ends_at is not None and next_in > self._piece_ends_at

    def is_refused_by(self, frame: Incoming) -> bool:
        """Such an answer comes behind the gap, where the application would wait for it for ever."""
        if frame.msg_type == LOGOUT:
            return b"resend" in frame.get(b"58").lower()
        is_reject = frame.msg_type in _REJECTS and not frame.is_resent
        return is_reject and (frame.number(b"45") == self.request_seq or frame.get(b"372") == b"2")

    @property
    def advice(self) -> str:
        remedy = f"lower max_resend_request from {self._most}" if self._most else "set max_resend_request to that"
        return f"if the venue has a limit on the size of a request, {remedy}"

    def narrowed(self, now: float) -> None:
        self._passed_over, self._heard_at = False, now

    def passed_over(self, now: float) -> None:
        self._passed_over, self._heard_at = True, now

    def calls_for_request(self, next_in: int, resent: bool, now: float) -> bool:
        """Whether one more frame ahead of the gap shows that no answer on its way will fill it."""
        if not self._asked_up_to or (next_in > self._asked_up_to and not self._one_at_a_time):
            return True
        if resent:
            self.passed_over(now)
        return self._passed_over and not resent

    def is_overdue(self, now: float) -> bool:
        return bool(self._held) and now - self._heard_at >= (_QUIET_SECONDS if self._passed_over else self._patience)
