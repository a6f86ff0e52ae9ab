"""What both transports share: one connection at a time, and a record of all that was asked and reported."""

from dataclasses import dataclass


@dataclass(eq=False)
class Report:
    serial: int
    """Counts all reports. It is in the message, so that the application can say which one it has had."""
    wire: str
    was_written: bool = False
    is_counted: bool = False
    """The client's next number has passed it."""
    may_be_lost: bool = False
    """The venue has given up on it, before the client counted it."""

    def give_up(self):
        self.may_be_lost |= not self.is_counted


class Session:
    def __init__(self, market, hours, clock, habits):
        self.market, self.hours, self.clock, self.habits = market, hours, clock, habits
        self.random, self.chance, self.seen, self.log = market.random, market.chance, market.seen, market.log
        self.reports, self.sent = [], {}
        """All of them, and those of this run of numbers by their number."""
        self.arrived, self.acted_on = [], []
        """Requests."""
        self.after_acting = lambda ask: None
        self.run, self.next_out, self.counted = 0, 1, 1
        self.line, self.unread, self.is_logged_on = None, b"", False
        self.is_resetting = False
        """It has asked to start the numbers again, and has had no answer."""
        self.is_calm = False
        """The faults have stopped."""
        self.heard_at = self.spoke_at = 0.0

    @property
    def is_in_step(self):
        """Whether the client's numbers are those of this run."""
        return self.is_logged_on and not self.is_resetting

    @property
    def has_news(self):
        """Whether more than heartbeats may be on the way."""
        return not self.is_in_step or any(not (each.is_counted or each.may_be_lost) for each in self.reports[-20:])

    def accept(self, line):
        self.hang_up()
        self.line, self.unread, self.heard_at = line, b"", self.clock.monotonic()

    def hang_up(self):
        if self.line:
            self.log.append("   (the venue hangs up)")
            self.line.hang_up()
        self.line, self.is_logged_on = None, False

    def write(self, text):
        if self.line:
            self.log.append(f"<- {text.rstrip()}")
            self.line.write(text.replace("|", "\x01").encode())
            self.spoke_at = self.clock.monotonic()

    def step(self):
        if line := self.line:
            if data := line.read():
                self.heard_at, self.unread = self.clock.monotonic(), self.unread + data
                while self.line and (text := self.next_packet()) is not None:
                    self.log.append(f"-> {text}")
                    self.take(text)
            elif data is None:
                self.hang_up()
        self.publish()
        if self.line:
            self.keep_alive(self.clock.monotonic())

    def new_report(self, wire):
        self.reports.append(report := Report(len(self.reports) + 1, wire))
        return report

    def act_on(self, ask):
        self.acted_on.append(ask)
        self.market.act_on(ask)
        self.after_acting(ask)

    def note_counted(self, next_in):
        for seq in range(self.counted, min(next_in, self.next_out)):
            if report := self.sent.get(seq):
                report.is_counted = True
            self.counted = seq + 1

    def begin_run(self):
        for report in self.sent.values():
            report.give_up()
        self.run, self.sent, self.next_out, self.counted = self.run + 1, {}, 1, 1

    def turn_day(self):
        self.market.outbox += self.market.close()
        self.market.open()
