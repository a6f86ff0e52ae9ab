"""The true books of a venue. What it says about them, and in which words, is in `voices`."""

from collections import Counter, deque
from dataclasses import dataclass, field, replace
from decimal import Decimal


@dataclass
class Ask:
    """A request, as read from the wire."""

    kind: str
    id: str
    target: str = ""
    instrument: str = ""
    buys: bool = True
    qty: int = 0
    price: Decimal = Decimal(0)
    gtc: bool = False
    keeps_place: bool = False
    """It gives a smaller total for the latest OrderID, and no price."""
    needs_no_fill: bool = False


@dataclass
class Part:
    """One OrderID of an order."""

    order_id: str
    id: str
    begins_at: int
    qty: int
    price: Decimal


@dataclass(eq=False)
class Held:
    """An order as it really is."""

    ids: list[str]
    order_id: str
    instrument: str
    buys: bool
    qty: int
    price: Decimal
    gtc: bool
    day: int
    """The last day on which it worked."""
    open: int
    filled: int = 0
    end: str = ""
    is_busted: bool = False
    is_amended: bool = False
    unheard: int = 0
    """What has traded since the last report that was not lost."""
    is_untold: bool = False
    """The client may not have had the last word on it."""
    parts: list[Part] = field(default_factory=list)

    @property
    def id(self):
        return self.ids[-1]

    @property
    def status(self):
        if self.open:
            return "PARTIALLY_FILLED" if self.filled else "NEW"
        return self.end or ("FILLED" if self.filled >= self.qty else "CANCELLED")


@dataclass(eq=False)
class Trade:
    id: str
    order: Held
    then: Held
    """The order just after this trade."""
    qty: int
    price: Decimal
    day: int
    lost_report: str = ""


class Market:
    def __init__(self, voice, random):
        self.voice, self.random = voice, random
        self.orders, self.trades, self.said = [], [], []
        self.inbox, self.outbox = deque(), deque()
        self.day = self.serial = 0
        self.loses = False
        self.seen, self.log = Counter(), []

    @property
    def working(self):
        return [order for order in self.orders if order.open]

    @property
    def todays(self):
        return [order for order in self.orders if order.day == self.day]

    @property
    def positions(self):
        net = Counter()
        for trade in self.trades:
            net[trade.order.instrument] += trade.qty if trade.order.buys else -trade.qty
        return {instrument: qty for instrument, qty in net.items() if qty}

    def number(self):
        self.serial += 1
        return str(self.serial)

    def chance(self, odds):
        return self.random.random() < odds

    def pick(self, choices):
        return [self.random.choice(choices)] if choices else []

    def find(self, id):
        return next((order for order in reversed(self.orders) if id in order.ids), None)

    def tell(self, kind, order, exec_id=None, **details):
        """Returns the report if it was lost."""
        wire = self.voice.report(kind, order, exec_id or self.number(), **details)
        self.seen[kind] += 1
        if self.loses and self.voice.may_lose(kind, order) and self.chance(0.2):
            self.seen[f"lost {kind}"] += 1
            self.log.append(f"   (lost) {wire}")
            order.is_untold = True
            order.unheard += details["trade"].qty if kind == "fill" else 0
            return wire
        order.unheard = 0
        self.post(wire, None if kind == "status" else order.day)
        return ""

    def post(self, wire, day=None):
        """A report that is given its day may be repeated later."""
        for each in wire.splitlines():
            self.outbox.append(each)
            if day is not None:
                self.said.append((day, each))

    # Requests.

    def answer(self):
        self.act_on(self.voice.read(self.inbox.popleft()))

    def act_on(self, ask):
        if ask.kind == "new":
            self._enter(ask)
        elif ask.kind == "mass":
            self._cancel_all(ask)
        else:
            self._change(ask)

    def _enter(self, ask):
        order = Held([ask.id], self.number(), ask.instrument, ask.buys, ask.qty, ask.price, ask.gtc, self.day, ask.qty)
        self.orders.append(order)
        order.parts.append(Part(order.order_id, ask.id, 0, ask.qty, ask.price))
        if self.chance(0.1):
            order.open, order.end = 0, "REJECTED"
        self.tell("rejected" if order.end else "accepted", order)

    def _cancel_all(self, ask):
        working = self.working
        self.seen["mass cancel"] += 1
        self.post(self.voice.mass_report(ask.id, len(working)))
        for order in working:
            self.end(order)

    def _change(self, ask):
        order = next((each for each in self.todays if each.id == ask.target), None)
        total = order and (ask.qty + order.filled if self.voice.replaces_what_is_open else ask.qty)
        if order and ask.keeps_place:
            total, ask.price = ask.qty + order.parts[-1].begins_at, order.price
        if not order:
            self._refuse(ask, None, "unknown")
        elif not order.open:
            self._refuse(ask, order, "late")
        elif ask.kind == "cancel":
            self.end(order, answers=ask.id)
        elif (
            total <= order.filled
            or (ask.needs_no_fill and order.filled > order.parts[-1].begins_at)
            or self.chance(0.2)
        ):
            self._refuse(ask, order, "other")
        else:
            order.ids.append(ask.id)
            order.qty, order.open, order.price = total, total - order.filled, ask.price
            if ask.keeps_place:
                order.parts[-1].qty = ask.qty
            elif self.voice.renumbers:
                order.order_id = self.number()
                order.parts.append(Part(order.order_id, ask.id, order.filled, order.open, ask.price))
            self.tell("replaced", order)

    def _refuse(self, ask, order, why):
        self.seen[f"{ask.kind} refused"] += 1
        self.post(self.voice.refusal(ask, order, why), self.day)

    # What the venue does unasked.

    def end(self, order, answers=""):
        left, order.open, order.end = order.open, 0, "CANCELLED"
        self.tell("cancelled", order, answers=answers, left=left)

    def fill(self, order, qty):
        order.filled, order.open = order.filled + qty, order.open - qty
        if not order.open and self.voice.gives_status:
            order.end = "FILLED"
        then = replace(order, ids=list(order.ids))
        trade = Trade(self.number(), order, then, qty, order.price + self.random.randint(-1, 1), self.day)
        self.trades.append(trade)
        trade.lost_report = self.tell("fill", order, trade.id, trade=trade)

    def amend(self, trade, qty):
        """Correct a trade, or with no quantity bust it."""
        order, back = trade.order, trade.qty - qty
        order.filled, order.is_amended = order.filled - back, True
        if back and order.end == "FILLED":
            order.end = ""
        may_reopen = self.voice.reopens and order.day == self.day and not order.end
        if may_reopen and (order.open or self.chance(0.5)):
            order.open += back
        elif not order.open and order.filled < order.qty:
            order.end = order.end or "CANCELLED"
        trade.lost_report = ""
        if qty:
            trade.qty, trade.price = qty, trade.price + 1
            self.tell("correction", order, exec_id := self.number(), trade=trade)
            # A later amendment names the last correction.
            trade.id = exec_id
        else:
            self.trades.remove(trade)
            order.is_busted = True
            self.tell("bust", order, trade=trade)
            self.seen["yesterday's bust"] += trade.day < self.day

    def fill_one(self):
        for order in self.pick(self.working):
            self.fill(order, order.open if self.chance(0.2) else self.random.randint(1, (order.open + 1) // 2))

    def kill_one(self):
        for order in self.pick(self.working):
            self.end(order)

    def amendable(self):
        return [trade for trade in self.trades if trade.day >= self.day - self.voice.busts_yesterday]

    def bust_one(self):
        for trade in self.pick(self.amendable()):
            if self.voice.always_has_status or self.voice.can_tell_of_bust(trade):
                self.amend(trade, 0)

    def correct_one(self):
        for trade in self.pick(self.amendable()):
            self.amend(trade, self.random.randint(1, trade.qty))

    def repeat(self, wire):
        self.outbox.append(wire.replace("|", "|97=Y|", 1))

    def tell_the_untold(self):
        """With a status report where there is one, and otherwise with the next thing that happens to the order."""
        for order in self.todays:
            if self.voice.has_status(order):
                self.tell("status", order)
            elif order.is_untold and order.open:
                self.fill(order, 1)
            order.is_untold = False

    def close(self):
        """End the day's orders, and return the reports of that, which the caller may post."""
        reports = []
        for order in self.working:
            if not order.gtc:
                order.open, order.end = 0, "EXPIRED"
            kind = "done for day" if order.gtc else "expired"
            if kind in self.voice.closes_with:
                reports.append(self.voice.report(kind, order, self.number()))
        return reports

    def open(self):
        self.day += 1
        if self.voice.has_sessions:
            self.serial = 0
        for order in self.working:
            order.day = self.day
            self.seen["carried overnight"] += 1
            if "done for day" in self.voice.closes_with:
                self.tell("restated", order)
