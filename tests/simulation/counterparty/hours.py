"""The venue's calendar, as a list of moments: days turn, and sessions open, close and start their numbers again."""

from datetime import datetime, timedelta

SUNDAY, FRIDAY = 6, 4
_DATES = range(-8, 60)


class Hours:
    def __init__(self, now, zone, turns_at, week, opens_at, closes_at):
        """`week` is "always open", "daily", "weekdays", "weekly" or "daily, reset weekly"."""
        self.zone, self.has_schedule = zone, week != "always open"
        self.dates = [datetime.fromtimestamp(now, zone).date() + timedelta(days) for days in _DATES]
        self.coming = sorted([*self._turns(turns_at), *self._sessions(week, opens_at, closes_at)])
        self.is_open, self.day, self.period, self.last = True, 0, 0, 0
        while self.take_due(now):
            pass
        self.day = 0

    def _at(self, date, time):
        return datetime.combine(date, time, self.zone).timestamp()

    def _turns(self, time):
        return [(self._at(date, time), "turn") for date in self.dates]

    def _sessions(self, week, opens_at, closes_at):
        for date in self.dates if self.has_schedule else ():
            weekday = date.weekday()
            if (week == "weekly" and weekday != SUNDAY) or (week == "weekdays" and weekday > FRIDAY):
                continue
            keeps_numbers = week == "daily, reset weekly" and weekday != SUNDAY
            yield self._at(date, opens_at), "opening" if keeps_numbers else "period"
            yield self._at(date + timedelta(5 if week == "weekly" else closes_at <= opens_at), closes_at), "close"

    @property
    def next(self):
        return self.coming[0][0]

    def take_due(self, now):
        if now < self.next:
            return None
        self.last, event = self.coming.pop(0)
        if event == "turn":
            self.day += 1
        else:
            self.is_open = event != "close"
            self.period += event == "period"
        return event

    def move_turn(self, now, time):
        others = [each for each in self.coming if each[1] != "turn"]
        self.coming = sorted([*others, *(each for each in self._turns(time) if each[0] > now)])

    def offset(self, now):
        return datetime.fromtimestamp(now, self.zone).utcoffset()
