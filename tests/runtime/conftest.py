from datetime import UTC, datetime, timedelta

import pytest

from fixsdk import Client, Settings
from fixsdk.clock import Clock
from fixsdk.runtime.outside import Outside
from fixsdk.venues import ltse

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix

MONDAY = datetime(2027, 3, 1, 15, tzinfo=UTC)


class SetClock(Clock):
    at = MONDAY

    def now(self):
        return self.at.timestamp()


class Line:
    """A scripted venue, and clients of it on one state folder and a date that the test sets."""

    def __init__(self, venue, app, folder):
        self.venue, self.app, self.folder, self.clock, self.client = venue, app, folder, SetClock(), None

    def start(self, module=ltse, **settings):
        """Stops the client before, and returns the new one's Logon."""
        self.stop()
        usual = {"port": self.venue.port, "sender_comp_id": "DESK", "target_comp_id": self.venue.comp_id}
        usual |= {"state_dir": self.folder, "reconnect_interval": 0.01, "logout_timeout": 0.05}
        self.client = Client(module.Venue(), self.app, Settings(**usual | settings), outside=Outside(self.clock))
        started = self.venue.background(self.client.start)
        logon = self.answer()
        started.result(WAIT)
        return logon

    def answer(self):
        """Cuts the connection if there is one. The venue's numbers start again when the client's do."""
        self.venue.accept()
        logon = self.venue.expect("A")
        self.venue.next_out = 1 if logon[34] == "1" else self.venue.next_out
        self.venue.send("35=A|98=0|108=30|")
        self.app.logons.next()
        return logon

    def stop(self):
        if self.client:
            self.client.stop()

    def pass_time(self, **time):
        self.clock.at += timedelta(**time)

    def settle(self):
        """Returns what the client has sent. By then the application has had all that the venue has."""
        sent = self.venue.sync()
        self.venue.send("35=h|336=SETTLED|340=2|")
        self.heard = list(iter(lambda: None if b"SETTLED" in (each := self.app.messages.next()).raw else each, None))
        return sent


@pytest.fixture
def line(app, tmp_path):
    with ScriptedFix() as venue:
        yield (line := Line(venue, app, tmp_path))
        line.stop()
