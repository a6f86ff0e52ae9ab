"""The sequence numbers, the run that they belong to, and where one file has each message. Records alone decide them."""

import json
import math
from array import array
from bisect import bisect_left
from typing import Any, NamedTuple

from . import records
from .records import Record

_CARRIED = (
    "position",
    "next_out",
    "run",
    "run_began",
    "settled",
    "set_at",
    "used_at",
    "period",
    "repeats_below",
    "run_due",
)


class Position(NamedTuple):
    """Where we are in what the venue sends."""

    next_in: int = 1
    session: str = ""


class Numbers:
    def __init__(self) -> None:
        self.position = Position()
        self.next_out = 1
        self.run = 0
        """The place of the record with which the sequence run began; 0 if that is not known."""
        self.run_began = 0.0
        self.run_due = ""
        """What has decided on a new run, if the work of beginning it was cut short."""
        self.settled = 0
        """The place of the last record that started them again or set them by hand."""
        self.set_at = 0.0
        """When they were last set by hand."""
        self.used_at = 0.0
        """When we last took one."""
        self.period: tuple[float, float | None] = (0, math.inf)
        """The start and end of the schedule's period that they belong to. Format 2 kept no end."""
        self.repeats_below = 0
        """The next number in has been lowered by hand from this, so what comes under a lower one may be a repeat."""
        self.early: dict[int, int] = {}
        """The places of messages that came ahead of a gap and have not had their turn, by number."""
        self.first_out = 1
        """What we sent under a lower number is in an earlier file."""
        self.logons: list[int] = []
        """The numbers of our Logons, which part one connection's messages from the next's."""
        self.withdrawn: set[int] = set()
        """The numbers of messages that must not go again, in this file or an earlier one."""
        # Arrays, because a day may have millions of these.
        self._sent, self._places = array("q"), array("q")
        self._saved = 0
        """How much of the arrays is as it was at the last call of `changes`."""

    def note(self, record: Record) -> None:
        kind, number = record.kind, record.number
        if kind == records.IN or kind == records.REPEAT:
            self.position = Position(number + 1, self.position.session)
            self.early.pop(number, None)
        elif kind == records.OUT and number:
            if number < self.next_out:
                self._forget_from(number)
            self.next_out, self.used_at = number + 1, record.time
            self._places.append(record.start)
            self._sent.append(number)
        elif kind == records.NEXT_OUT:
            self._set_next_out(record)
        elif kind == records.POSITION:
            session = record.payload.decode("latin-1")
            self.repeats_below *= session == self.position.session
            self.position = Position(number, session)
        elif kind == records.RUN:
            self.position, self.used_at, self.run_due = Position(), record.time, ""
            self._set_next_out(record)
        elif kind == records.GAP_LOST:
            self.run_due = record.payload.decode()
        elif kind == records.HEAD:
            self._begin_file(record)
        elif kind == records.PERIOD:
            self.period = tuple(json.loads(record.payload)["period"]) if record.payload else (number, None)
        elif kind == records.BY_HAND:
            self.settled, self.set_at = record.start, record.time
            self.repeats_below = max(self.repeats_below, number)
        elif kind == records.EARLY:
            self.early[number] = record.start
        elif kind == records.VOID:
            if self._sent and records.offset_of(self._places[-1]) == number:
                self.withdrawn.add(self._sent[-1])
        elif kind in records.GIVEN_UP and number:
            self.withdrawn.add(number)

    def _begin_file(self, record: Record) -> None:
        head = json.loads(record.payload)
        if "numbers" in head:
            self._take_up_carried(head["numbers"])
            self.first_out = self.next_out
        else:
            # Formats 1 and 2 began a file only at a day's first logon. The next record gives the next number out.
            self.position, self.settled = Position(*head.get("position", ())), record.start
            self.first_out = records.LARGEST_NUMBER if record.time else 1

    def _set_next_out(self, record: Record) -> None:
        self._forget_from(record.number)
        self.next_out = record.number
        if record.number == 1:
            self.run = self.settled = record.start
            self.run_began, self.repeats_below = record.time, 0
        else:
            self.used_at = record.time
        if record.payload == records.FOR_A_LOGON:
            self.logons.append(record.number - 1)

    def _forget_from(self, number: int) -> None:
        self.first_out = min(self.first_out, number)
        if number < self.next_out:
            place = bisect_left(self._sent, number)
            del self._sent[place:], self._places[place:], self.logons[bisect_left(self.logons, number) :]
            self._saved = min(self._saved, place)
            self.withdrawn = {seq for seq in self.withdrawn if seq < number}

    def carried(self) -> dict[str, Any]:
        """As plain data, what the next file must be told."""
        return {name: getattr(self, name) for name in _CARRIED}

    def _take_up_carried(self, carried: dict[str, Any]) -> None:
        vars(self).update({name: carried[name] for name in _CARRIED})
        self.position, self.period = Position(*carried["position"]), tuple(carried["period"])

    def changes(self, everything: bool) -> list[Any]:
        """Plain data, with which `take_up` gets from the last call's numbers to these."""
        start, self._saved = 0 if everything else self._saved, len(self._sent)
        sent, places = self._sent[start:].tolist(), self._places[start:].tolist()
        carried = self.carried() | {"position": tuple(self.position)}
        return [carried, self.early.copy(), self.first_out, self.logons[:], self.withdrawn.copy(), start, sent, places]

    def take_up(self, changes: list[Any]) -> None:
        carried, self.early, self.first_out, self.logons, self.withdrawn, start, *added = changes
        self._take_up_carried(carried)
        self._sent[start:], self._places[start:] = (array("q", each) for each in added)
        self._saved = len(self._sent)

    def sent_between(self, first: int, end: int) -> list[tuple[int, int]]:
        """The number and place of each application message in this file, from number `first` up to `end`."""
        span = slice(bisect_left(self._sent, first), bisect_left(self._sent, end))
        return list(zip(self._sent[span], self._places[span], strict=True))
