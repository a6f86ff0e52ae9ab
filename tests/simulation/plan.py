"""What a seed chooses before anything runs: the venue, its habits and hours, and the client's settings."""

from datetime import UTC, datetime, time, timedelta
from decimal import Decimal
from zoneinfo import ZoneInfo

from fixsdk import Schedule

from .counterparty.fix import CAP
from .venues import VOICES

ZONES = ("UTC", "America/New_York", "Europe/London", "Australia/Sydney", "Asia/Kolkata")
WEEKS = ("always open", "daily", "weekdays", "weekly", "daily, reset weekly")
TURNS = (time(0), time(17), time(6, 30), time(22))
SESSION_HOURS = ((time(8), time(16, 30)), (time(18), time(17)), (time(0, 5), time(23, 55)))
CLOCK_CHANGES = ((3, 14), (3, 28), (4, 4), (10, 3), (10, 31), (11, 7))
"""The Sundays of 2027 on which summer time begins or ends in one of the zones."""

FIX_HABITS = {
    "drops what is ahead": 0.4,
    "asks in pieces": 0.25,
    "caps resends": 0.3,
    "ignores large requests": 0.5,
    "rejects": 0.4,
    "gap-fills Rejects": 0.5,
    "never resends": 0.1,
    "resets in session": 0.25,
    "numbers reports while away": 0.6,
    "keeps the old connection": 0.3,
}
SOUP_HABITS = {"resumes early": 0.4}
"""With the odds that a venue has each."""

SETTINGS = {
    "heartbeat": (5, 10, 30),
    "reconnect_interval": (0.1, 0.5, 2),
    "resend_max_age": (0, 0, 2, 600),
    "keep_journal_days": (None, None, 0, 1),
    "max_unsent_bytes": (1 << 20, 300),
    "max_order_qty": (None, None, 30),
    "max_order_notional": (None, None, 700),
    "max_open_orders": (None, None, 3, 6),
    "max_position": (None, None, 40, 80),
    "max_price_deviation": (None, None, None, Decimal("0.4")),
}
"""The values that each may have. Any of them may change between runs."""


REFERENCE_PRICE = 20


class Plan:
    def __init__(self, random):
        self.venue = random.choice(["standard", "standard", "lightspeed", *VOICES])
        self.voice = VOICES[self.venue]
        self.is_fix = not self.voice.has_sessions
        odds = FIX_HABITS if self.is_fix else SOUP_HABITS
        self.habits = [habit for habit in odds if random.random() < odds[habit]]
        if self.venue == "lme":
            # It recovers by NextExpectedMsgSeqNum, which has no way to ask for less than everything.
            self.habits = [habit for habit in self.habits if habit not in ("caps resends", "resets in session")]
        if self.voice.has_rest:
            self.habits = ["never resends", *(h for h in self.habits if h in ("rejects", "keeps the old connection"))]
            self.habits.append("numbers reports while away")
        self.expects_no_resends = "never resends" in self.habits and self.venue != "lme" and random.random() < 0.5
        self.expects_no_resends |= self.voice.has_rest
        """The adapter says so. Otherwise the client asks, and gets a gap fill."""
        self.zone = ZoneInfo(random.choice(ZONES))
        self.week = random.choice(["always open", "always open", *WEEKS])
        self.opens_at, self.closes_at = random.choice(SESSION_HOURS)
        self.turns_at = random.choice(TURNS)
        sunday = datetime(2027, *random.choice(CLOCK_CHANGES), tzinfo=UTC)
        self.begins = (sunday + timedelta(minutes=random.randint(-3 * 1440, 1440), seconds=7)).timestamp()
        self.fsync = random.random() < 0.4
        self.resets_on_logon = self.venue == "standard" and random.random() < 0.1
        self.resets_on_logon |= self.voice.has_rest
        self.reconciles_on_logon = self.voice.has_rest and random.random() < 0.5
        self.has_book = self.venue == "standard" and random.random() < 0.5
        self.checkpoints = random.random() < 0.5
        self.limits_by_name = random.random() < 0.5
        self.contract_sizes = {next(iter(self.voice.instruments)): 2} if random.random() < 0.5 else {}
        self.chosen = {name: random.choice(values) for name, values in SETTINGS.items()}

    def __str__(self):
        return ", ".join(f"{name}={value}" for name, value in vars(self).items() if name != "voice")

    @property
    def features(self):
        limits = (name for name, value in self.chosen.items() if value)
        switches = (
            name
            for name in (
                "fsync",
                "has_book",
                "resets_on_logon",
                "checkpoints",
                "expects_no_resends",
                "limits_by_name",
                "contract_sizes",
                "reconciles_on_logon",
            )
            if getattr(self, name)
        )
        return [self.venue, self.week, str(self.zone), *limits, *switches]

    def settings(self):
        settings = {"port": 1, "fsync": self.fsync, "schedule": self._schedule(), **self.chosen}
        settings["day_starts_at"] = self.turns_at.replace(tzinfo=self.zone)
        settings["contract_sizes"] = self.contract_sizes
        if self.limits_by_name and (most := settings["max_position"]):
            settings["max_position"] = dict.fromkeys(self.voice.instruments, most)
        if not self.is_fix:
            return settings | {"username": "DESK", "password": "secret"}
        settings |= {"sender_comp_id": "DESK", "target_comp_id": "VENUE", "reset_on_logon": self.resets_on_logon}
        settings |= {"password": "secret"} if self.venue == "lme" else {}
        if self.voice.has_rest:
            settings |= {"username": "key", "sign_logon": lambda _: {96: "signed"}, "target_comp_id": "SPOT"}
            settings["reconcile_on_logon"] = self.reconciles_on_logon
        settings |= {"heartbeat": 30} if self.venue == "lseg" else {}
        return settings | ({"max_resend_request": CAP} if "caps resends" in self.habits else {})

    def _schedule(self):
        days = {
            "daily": {},
            "weekdays": {"days": ("Mon", "Tue", "Wed", "Thu", "Fri")},
            "weekly": {"start_day": "Sun", "end_day": "Fri"},
            "daily, reset weekly": {"reset_day": "Sun"},
        }
        if self.week in days:
            return Schedule(self.opens_at, self.closes_at, str(self.zone), **days[self.week])
