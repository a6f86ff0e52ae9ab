"""A FIX acceptor, with those habits of real engines that the seed has given it."""

import re
import time

from .prices import Prices
from .session import Session

CAP = 3
"""The most messages in one resend, for a venue that has a cap."""
_FRAME = re.compile(rb"8=.*?\x0110=\d{3}\x01", re.DOTALL)
_SERIAL = re.compile(rb"\x0152=[^.]+\.(\d+)")
"""It is the fraction of the SendingTime, since every dictionary has that."""
_ASKS_AGAIN_AFTER = 10
_REQUESTS = ("D", "F", "G", "q", "XCN", "XAK")
_NO_NUMBER = 999_999
"""For a Logout that belongs to no session."""


class FixSession(Session):
    def __init__(self, market, hours, clock, habits, begin_string, name):
        super().__init__(market, hours, clock, habits)
        self.begin_string, self.name = begin_string, name
        self.next_in, self.heartbeat = 1, 30
        self.unnumbered, self.prices = [], Prices(market.random)
        self._forget_gap()

    @staticmethod
    def serial_of(raw):
        return int(_SERIAL.search(raw)[1])

    @staticmethod
    def ids_in(wire):
        return re.findall(r"\|[14]1=([^|]+)", wire)

    def is_level_with(self, next_in, next_out):
        is_busy = self.is_resetting or self.market.outbox or self.unnumbered
        return self.is_logged_on and (next_in, next_out) == (self.next_out, self.next_in) and not is_busy

    def _forget_gap(self):
        self.queued, self.highest, self.asked_to, self.asked_at = {}, 0, 0, 0.0

    def accept(self, line):
        if self.is_logged_on and "keeps the old connection" in self.habits:
            self.seen["keeps the old connection"] += 1
            if self.chance(0.5):
                self.seen["says that it is logged on"] += 1
                old, self.line = self.line, line
                self._write_frame(_NO_NUMBER, "35=5|58=Session is already logged on|")
                self.line = old
            return line.hang_up()
        super().accept(line)
        self.prices.subscriptions = []
        self._forget_gap()

    def begin_run(self):
        """The latest reports go out under the new numbers, if they have never been on a wire."""
        for seq, report in reversed(list(self.sent.items())):
            if report.was_written or report.may_be_lost:
                break
            self.unnumbered.insert(0, self.sent.pop(seq))
        super().begin_run()

    def restart(self):
        self.log.append("   (the venue's numbers start again)")
        self.begin_run()
        self.next_in, self.is_resetting = 1, False
        self._forget_gap()

    def reset_in_session(self):
        """The client's old numbers hold until it answers."""
        self.begin_run()
        self.is_resetting = True
        self._say_logon("141=Y|")

    # Out.

    def _write_frame(self, seq, wire, is_again=False, serial=0):
        stamp = time.strftime(f"%Y%m%d-%H:%M:%S.{serial:06}", time.gmtime(self.clock.true))
        kind, _, rest = wire.partition("|")
        again = f"43=Y|122={stamp}|" if is_again else ""
        body = f"{kind}|34={seq}|49={self.name}|52={stamp}|56=DESK|{again}{rest}"
        start = f"8={self.begin_string}|9={len(body)}|{body}"
        total = sum(start.replace("|", "\x01").encode()) % 256
        self.write(f"{start}10={total:03}|")

    def _say(self, wire):
        self._write_frame(self.next_out, wire)
        self.next_out += 1

    def _say_logon(self, more):
        version = "1137=9|" if self.begin_string == "FIXT.1.1" else ""
        self._say(f"35=A|98=0|108={self.heartbeat}|{more}{version}")

    def _log_out(self, text):
        self._say(f"35=5|58={text}|")
        self.hang_up()

    def _write_report(self, seq, is_again=False):
        report = self.sent[seq]
        report.was_written = True
        self._write_frame(seq, report.wire, is_again, report.serial)

    def publish(self):
        while self.market.outbox:
            self.unnumbered.append(self.new_report(self.market.outbox.popleft()))
        if self.is_resetting or not (self.is_logged_on or "numbers reports while away" in self.habits):
            return
        for report in self.unnumbered:
            self.sent[self.next_out] = report
            if self.is_logged_on:
                self._write_report(self.next_out)
            else:
                self.seen["numbers reports while away"] += 1
            self.next_out += 1
        self.unnumbered.clear()

    def move_prices(self, skips=False):
        """Prices are never sent again."""
        for wire in self.prices.move():
            if self.is_in_step and not skips:
                self._say(wire)

    def _resend(self, first, last):
        asked = last - first + 1 if last else self.next_out - first
        last = min(last or self.next_out, self.next_out - 1)
        if "caps resends" in self.habits and asked >= CAP:
            self.seen["caps resends"] += 1
            if "ignores large requests" in self.habits:
                self.seen["ignores large requests"] += 1
                if asked > CAP:
                    return
            last = min(last, first + CAP - 1)
        for seq in range(first, last + 1):
            if seq in self.sent and self._goes_again(self.sent[seq]):
                self._fill_gap(first, seq)
                self._write_report(seq, is_again=True)
                self.seen["report resent"] += 1
                first = seq + 1
        self._fill_gap(first, last + 1)

    def _goes_again(self, report):
        for habit in ("never resends", *["gap-fills Rejects"] * report.wire.startswith("35=3|")):
            if habit in self.habits:
                self.seen[habit] += 1
                report.give_up()
                return False
        return True

    def _fill_gap(self, first, end):
        if first < end:
            self._write_frame(first, f"35=4|123=Y|36={end}|", is_again=True)

    def keep_alive(self, now):
        if now - self.heard_at > 2.4 * self.heartbeat:
            self.hang_up()
        elif self.is_logged_on and not self.is_resetting:
            if self.next_in <= self.highest and now - self.asked_at > _ASKS_AGAIN_AFTER:
                self._ask()
            if now - self.spoke_at >= self.heartbeat:
                self._say("35=1|112=THERE|" if self.chance(0.2) else "35=0|")

    # In.

    def next_packet(self):
        if found := _FRAME.match(self.unread):
            self.unread = self.unread[found.end() :]
            return found[0].decode().replace("\x01", "|")

    def take(self, wire):
        tags = dict(pair.split("=", 1) for pair in wire[:-1].split("|"))
        seq, kind = int(tags["34"]), tags["35"]
        if kind == "A":
            return self._take_logon(seq, tags)
        if not self.is_logged_on:
            return self.hang_up()
        if seq < self.next_in:
            return None if tags.get("43") == "Y" else self._too_low(seq)
        if kind == "5":
            self.next_in += seq == self.next_in
            return self.hang_up() if self.is_resetting else self._log_out("goodbye")
        if kind == "2" and not self.is_resetting:
            self._resend(int(tags["7"]), int(tags["16"]))
        self._sequence(seq, tags, wire)

    def _too_low(self, seq):
        self._log_out(f"MsgSeqNum too low, expecting {self.next_in} but received {seq}")

    def _take_logon(self, seq, tags):
        self.heartbeat, resets = int(tags["108"]), tags.get("141") == "Y"
        if self.is_logged_on:
            self.next_in, self.is_resetting = seq + 1, False
            return self._forget_gap()
        if not self.hours.is_open:
            return self.hang_up()
        if resets:
            self.restart()
        elif self.is_resetting:
            self.is_logged_on = True
            return self.reset_in_session()
        if seq < self.next_in:
            return self._too_low(seq)
        self.is_logged_on = True
        for report in self.sent.values() if "never resends" in self.habits else ():
            report.give_up()
        if "789" in tags:
            self._say_logon(f"789={self.next_in + (seq == self.next_in)}|1409=0|")
            if int(tags["789"]) < self.next_out - 1:
                self._resend(int(tags["789"]), 0)
            # The Logon has asked for all that is missing.
            self.asked_to, self.asked_at = seq, self.clock.monotonic()
        else:
            self._say_logon("141=Y|" * resets)
        self._sequence(seq, tags, "")

    def _sequence(self, seq, tags, wire):
        self.highest = max(self.highest, seq)
        if seq == self.next_in:
            self._take_in_turn(tags, wire)
            while self.next_in in self.queued:
                self._take_in_turn(*self.queued.pop(self.next_in))
        else:
            habit = "drops what is ahead" if "drops what is ahead" in self.habits else "queues what is ahead"
            self.seen[habit] += tags["35"] in _REQUESTS
            if habit == "queues what is ahead":
                self.queued[seq] = tags, wire
        if self.asked_to < self.next_in <= self.highest and not self.is_resetting:
            self._ask()

    def _ask(self):
        in_pieces = "asks in pieces" in self.habits
        self.seen["asks in pieces"] += in_pieces
        self.asked_to = min(self.highest, self.next_in + CAP - 1) if in_pieces else self.highest
        self.asked_at = self.clock.monotonic()
        self._say(f"35=2|7={self.next_in}|16={self.asked_to if in_pieces else 0}|")

    def _take_in_turn(self, tags, wire):
        kind = tags["35"]
        self.next_in = int(tags["36"]) if kind == "4" else self.next_in + 1
        if kind == "1" and not self.is_resetting:
            self._say(f"35=0|112={tags['112']}|")
        elif kind == "V" and not self.is_resetting:
            for answer in self.prices.answer(tags):
                self._say(answer)
        elif kind in _REQUESTS:
            self.arrived.append(ask := self.market.voice.read(wire))
            self.seen["request resent"] += "43" in tags
            # A Reject names a number, and so cannot wait for another run.
            if "rejects" in self.habits and not (self.is_calm or self.is_resetting) and self.chance(0.15):
                self.seen["rejects"] += 1
                self.market.post(f"35=3|45={tags['34']}|372={kind}|58=busy|")
            else:
                self.act_on(ask)
            self.publish()
