"""The tracker against a plain model of a venue's ledger, with answers that are late, repeated and crossed.

The reports are literal wire, written here and not by our simulators.
"""

import random
from decimal import Decimal
from fractions import Fraction

import pytest

from fixsdk import OrderStatus, ValidationError, venues
from fixsdk.venues import lightspeed

TIME = "60=20261217-15:00:00.000000|"
PARTIES = "453=1|448=T|447=D|452=11|"


class Ledger:
    """One order, as the venue knows it. Each action returns the reports that it causes."""

    def __init__(self, name, qty):
        self.name, self.id, self.qty, self.open = name, "A1", qty, qty
        self.fills, self.count, self.order_id = {}, 0, 1

    @property
    def filled(self):
        return sum(qty for qty, _ in self.fills.values())

    def report(self, kind, id=None, more=""):
        self.count += 1
        ids = f"35=8|11={id or self.id}|17=E{self.count}|37=ORDER{self.order_id:05}|54=1|{TIME}"
        sizes = f"151={self.open}|14={self.filled}|38={self.open if self.name == 'lseg' else self.qty}|"
        status = "39=4|" if kind == "4" else f"39={1 if self.open else 2}|"
        if self.name == "lme":
            return [f"{ids}{sizes}{status}{PARTIES}48=1234567|150={kind}|{more}"]
        instrument = "55=ZVZZT|" if self.name == "ltse" else "167=FUT|55=FTSE|200=202703|"
        exec_type = {"F": "1", "H": "4" if self.name == "ltse" else "1"}.get(kind, kind)
        return [f"{ids}{sizes}{status}{instrument}150={exec_type}|20={int(kind == 'H')}|{more}"]

    def accept(self):
        if self.name == "lightspeed":
            return [f"34200000A{self.id:<16}{self.order_id:>9}IB{self.qty:>6}     0ZVZZT 00001000000000099999Y"]
        return self.report("0")

    def fill(self, qty, price):
        self.open -= qty
        self.fills[self.count + 1] = qty, price
        if self.name == "lightspeed":
            self.count += 1
            return [f"34200000E{self.id:<16}{qty:>6}{int(price * 10000):010}{self.count:>9}NSDQA             II"]
        return self.report("F", more=f"32={qty}|31={price}|")

    def bust(self, number):
        qty, price = self.fills.pop(number)
        if self.name == "lightspeed":
            return [f"34200000B{self.id:<16}{number:>9}E"]
        return self.report("H", more=f"19=E{number}|" + ("" if self.name == "ltse" else f"32={qty}|31={price}|"))

    def answer(self, request, refuse):
        fixed = self.name == "lightspeed"
        cancel = request.MSG_TYPE in ("F", "X")
        id = request.token if fixed else request.cl_ord_id
        target = getattr(request, "replaced_token", id) if fixed else request.orig_cl_ord_id
        total = 0 if cancel else request.shares if fixed else request.order_qty + self.filled * (self.name == "lseg")
        if refuse or target != self.id or not self.open or (not cancel and total <= self.filled):
            if fixed:
                return [f"34200000{'Q' if cancel else 'J'}{id:<16}O"]
            return [f"35=9|11={id}|41={target}|37=X|39=0|434={1 if cancel else 2}|"]
        removed = [f"34200000C{self.id:<16}{self.open:>6}U"]
        if cancel:
            self.open = 0
            return removed if fixed else self.report("4", id, f"41={target}|")
        self.id, self.qty, self.open = id, total, total - self.filled
        self.order_id += self.name in ("lseg", "lightspeed")
        return removed + self.accept() if fixed else self.report("5", more=f"41={target}|")


# Binance has neither busts nor a replace message.
@pytest.mark.parametrize("name", [name for name in venues.names() if name != "binance"])
def test_the_tracker_agrees_with_the_ledger(simulate, name):
    venue, busts, crossings = venues.load(name), 0, 0
    for seed in range(150):
        chance = random.Random(seed)
        sim = simulate(venue)
        client = sim.connect()
        # The simulator only carries messages here; the ledger decides the answers.
        sim.exchange.receive = lambda who, raw, sim=sim: sim.exchange.received.append(venue.decode(raw))
        order, ledger = client.send(sim.sample_order("A1", 100, Decimal(10))), Ledger(name.partition("_")[0], 100)
        requests, reports, delivered = sim.exchange.received, ledger.accept(), []
        requests.clear()
        for _ in range(40):
            action = chance.choice(
                ["fill", "fill", "bust", "replace", "cancel", "answer", "deliver", "deliver", "again"]
            )
            if action == "fill" and ledger.open:
                crossings += bool(requests)
                reports += ledger.fill(
                    chance.randint(1, min(ledger.open, 30)), Decimal(chance.randint(900, 1100)) / 100
                )
            elif action == "bust" and ledger.fills and not (requests or reports) and chance.random() < 0.5:
                busts += 1
                reports += ledger.bust(chance.choice(list(ledger.fills)))
            elif action == "replace" or (action == "cancel" and chance.random() < 0.15):
                try:
                    client.cancel(order) if action == "cancel" else client.replace(order, chance.randint(20, 200))
                except ValidationError as error:
                    assert {v.rule for v in error.violations} <= {"change-possible", "quantity-filled", "in-flight"}
            elif action == "answer" and requests:
                reports += ledger.answer(requests.pop(0), refuse=chance.random() < 0.2)
            elif action == "deliver" and reports:
                delivered.append(reports.pop(0))
                sim.send(delivered[-1])
            elif action == "again" and delivered:
                again = chance.choice(delivered)
                # Of Lightspeed's messages only executions have ids; its transport never repeats the others.
                if name != "lightspeed" or isinstance(
                    venue.decode(again), lightspeed.Executed | lightspeed.BrokenTrade
                ):
                    sim.send(again)
        while requests or reports:
            reports += ledger.answer(requests.pop(0), refuse=False) if requests else []
            if reports:
                sim.send(reports.pop(0))

        assert (order.filled_qty, order.open_qty) == (ledger.filled, ledger.open), seed
        assert [(fill.qty, fill.price) for fill in order.fills] == list(ledger.fills.values()), seed
        assert sum(client.positions.values()) == ledger.filled, seed
        assert order.is_done == (not ledger.open), seed
        assert order.is_done or order.status in (OrderStatus.NEW, OrderStatus.PARTIALLY_FILLED), seed
        if ledger.fills:
            average = sum(qty * Fraction(price) for qty, price in ledger.fills.values()) / ledger.filled
            assert abs(Fraction(order.avg_price) - average) < Fraction(1, 10**20), seed
    assert busts > 5 and crossings > 50
