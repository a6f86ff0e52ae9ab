"""When the FIX numbers start again.

An order that was lost on its way has flowed for the client and not for the venue, so the two can disagree on whether a
restart is due. The venue therefore follows the client, and this checks that the client had the right, or the duty.
"""

from .failure import require


class Numbering:
    def __init__(self, world):
        self.world, self.began, self._busy_days = world, None, set()

    def _now(self):
        hours = self.world.hours
        return hours.period if hours.has_schedule else hours.day

    def dialled(self, status):
        world, session = self.world, self.world.session
        require(world.hours.is_open, "dialled while the session was closed")
        if not world.plan.is_fix or world.plan.resets_on_logon:
            return
        if self.began is None:
            self.began = self._now()
        is_due = self.began != self._now()
        if is_due and (status.next_in, status.next_out) == (1, 1):
            world.seen["numbers started again"] += 1
            session.restart()
            self.began = self._now()
        elif is_due:
            world.seen["numbers went on into a new day"] += 1
            require(self._has_excuse(), "the numbers did not start again", status.next_in, status.next_out)

    def _has_excuse(self):
        hours = self.world.hours
        return not hours.has_schedule and hours.day in self._busy_days

    def note_traffic(self):
        """An order, a report or a reset in session may have reached the client's journal today."""
        self._busy_days.add(self.world.hours.day)
