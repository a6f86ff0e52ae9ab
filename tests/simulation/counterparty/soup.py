"""A SoupTCP gateway. Its session is the trading day."""

from .session import Session

_DEAD_AFTER = 15


class SoupSession(Session):
    @property
    def name(self):
        return f"DAY{self.run:<7}"

    @staticmethod
    def serial_of(raw):
        return int(raw[:8])

    @staticmethod
    def ids_in(wire):
        return [wire[9:25].strip()]

    def is_level_with(self, next_in, next_out):
        return self.is_logged_on and next_in == self.next_out and not self.market.outbox

    def next_packet(self):
        packet, end, rest = self.unread.partition(b"\n")
        if end:
            self.unread = rest
            return packet.decode()

    def take(self, packet):
        if packet[0] == "L":
            self._log_in(packet[17:27], int(packet[27:]))
        elif packet[0] == "U":
            self._request(self.market.voice.read(packet[1:]))
        elif packet[0] == "O":
            self.hang_up()

    def _log_in(self, session, seq):
        if session.strip() and session != self.name:
            self.seen["session gone"] += 1
            self.write("JS\n")
            return self.hang_up()
        if seq > 1 and "resumes early" in self.habits:
            self.seen["resumes early"] += 1
            seq = self.random.randint(1, seq)
        self.is_logged_on = True
        self.write(f"A{self.name}{seq:>10}\n")
        for number in range(seq, self.next_out):
            self._write_report(self.sent[number])

    def _request(self, ask):
        # A token counts once, which is what makes it safe to send an order again.
        is_repeat = ask.kind != "cancel" and any(each.id == ask.id and each.kind == ask.kind for each in self.arrived)
        self.arrived.append(ask)
        if is_repeat:
            self.seen["request resent"] += 1
        else:
            self.act_on(ask)

    def _write_report(self, report):
        self.write(f"S{report.serial:08}{report.wire[8:]}\n")

    def publish(self):
        while self.market.outbox:
            report = self.sent[self.next_out] = self.new_report(self.market.outbox.popleft())
            self.next_out += 1
            if self.is_logged_on:
                self._write_report(report)

    def keep_alive(self, now):
        if now - self.heard_at > _DEAD_AFTER:
            self.hang_up()
        elif self.is_logged_on and now - self.spoke_at >= 1:
            self.write("H\n")

    def turn_day(self):
        self.publish()
        if self.is_logged_on and self.chance(0.7):
            self.write("S\n")
        self.hang_up()
        self.begin_run()
        super().turn_day()
