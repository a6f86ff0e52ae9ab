"""The client's process, the venue and all between them, moved on one tick at a time."""

import math
from collections import Counter
from random import Random

from fixsdk import JournalError, Settings
from fixsdk.venues.binance.rest import Response

from .checks import errors, limits
from .counterparty import binance, prices
from .counterparty.fix import FixSession
from .counterparty.hours import Hours
from .counterparty.market import Market
from .counterparty.soup import SoupSession
from .desk import Desk
from .numbering import Numbering
from .outside.clock import SimulatedClock
from .outside.disk import Hardware
from .outside.network import Line
from .plan import Plan
from .process import Process
from .venues import adapter


class World:
    def __init__(self, seed, folder):
        random = self.random = Random(seed)
        plan = self.plan = Plan(random)
        self.folder, self.venue = folder, adapter(plan.venue, not plan.expects_no_resends)
        market = self.market = Market(plan.voice, random)
        self.log, self.seen, self.chance = market.log, market.seen, market.chance
        self.log.append(str(plan))
        self.seen += Counter(plan.features)
        self.clock = SimulatedClock(plan.begins)
        self.hours = Hours(plan.begins, plan.zone, plan.turns_at, plan.week, plan.opens_at, plan.closes_at)
        parts = market, self.hours, self.clock, plan.habits
        begin_string = self.venue.catalog.begin_string
        self.session = (
            FixSession(*parts, begin_string, self.venue.target_comp_id if plan.voice.has_rest else "VENUE")
            if plan.is_fix
            else SoupSession(*parts)
        )
        self.session.after_acting = lambda ask: limits.no_limit_is_passed(self, ask)
        self.hardware = Hardware(random, self.seen, plan.fsync)
        self.desk, self.numbering = Desk(self), Numbering(self)
        self.process = self.line = None
        self.all_settings = [dict(plan.chosen)]
        """As each run has had them."""
        self.is_calm = False
        """Bytes and callbacks move without delay."""
        self.unreachable_until = self.lags_until = 0
        self.crossed_a_turn = []
        """Reports that were on their way, with nothing to show it, when the day turned."""
        self.unexplained_on = math.inf
        """The first day on which a quantity was booked without its fills."""
        self._dialled = []

    @property
    def client(self):
        return self.process.client if self.process else None

    @property
    def is_logged_on(self):
        return bool(self.process) and self.client.is_logged_on

    def settings(self, name="state"):
        return Settings(state_dir=self.folder / name, make_id=self.desk.make_id, **self.plan.settings())

    def start(self):
        self.log.append("   (start)")
        parts = self.clock, self.hardware, self._connect, self.tick, self._fetch
        self.process = self.process or Process(self.venue, self.desk, self.settings(), *parts)
        if self.plan.has_book:
            self.desk.book = self.client.subscribe(prices.SYMBOL)
        try:
            self.client.start(wait=False)
        except JournalError as error:
            errors.error_has_a_cause(self, error)
            self.bury()

    def bury(self):
        process, self.process = self.process, None
        if process:
            self.log.append("   (the process is gone)")
            process.bury()

    def _fetch(self, path, _):
        self.log.append(f"   (GET {path.partition('timestamp')[0]})")
        status, body = binance.answer(self.market, self.clock.true, path)
        return Response(status, {}, body)

    def _connect(self):
        is_reachable = self.clock.monotonic() >= self.unreachable_until
        self.seen["unreachable"] += not is_reachable
        if is_reachable:
            self.line = Line(self.random, self.random.choice([100, 1000, 16_000]))
        # Checked later, since the link would catch a failure here.
        self._dialled.append((self.client.status, self.line if is_reachable else None))
        return self.line if is_reachable else None

    def tick(self, seconds=None):
        self.clock.pause(seconds or self.random.choice([0.001, 0.02, 0.06, 0.3]))
        self._keep_hours()
        odds = 1 if self.is_calm else 0.6
        for line in dict.fromkeys(filter(None, (self.session.line, self.line))):
            line.move(odds)
        self.session.step()
        if self.process:
            if self.line and self.line.at_client and self.session.has_news:
                self.numbering.note_traffic()
            is_lagging = self.clock.monotonic() < self.lags_until
            self.process.step(100 if self.is_calm else 0 if is_lagging else self.random.choice([0, 1, 2, 5, 100]))
            self._after_the_link()

    def _after_the_link(self):
        while self._dialled:
            status, line = self._dialled.pop(0)
            self.log.append(f"   (dials, with {status.next_in} in and {status.next_out} out)")
            self.numbering.dialled(status)
            if line:
                self.session.accept(line)
        session = self.session
        if (
            session.is_in_step
            and session.counted < session.next_out
            and self.is_logged_on
            and session.line is self.line
        ):
            session.note_counted(self.client.status.next_in)

    def _keep_hours(self):
        while event := self.hours.take_due(self.clock.true):
            self.log.append(f"   ({event})")
            self.seen[f"{event}, {'connected' if self.is_logged_on else 'not connected'}"] += 1
            self.seen["summer time changed"] += self.hours.offset(self.clock.true) != self.hours.offset(
                self.plan.begins
            )
            if event == "turn":
                if self.is_logged_on and not self.client.status.gap:
                    self.session.publish()
                    self.crossed_a_turn += (r for r in self.session.reports if r.serial not in self.desk.delivered)
                self.session.turn_day()

    def jump_to_next_event(self, early):
        self.clock.error = 0
        self.clock.jump_to(self.hours.next - early)
        self._keep_hours()

    def lost_reports(self):
        return [each for each in self.session.reports if each.may_be_lost and each.serial not in self.desk.delivered]
