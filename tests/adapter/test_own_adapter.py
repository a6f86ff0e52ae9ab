"""A user's own package does all that a shipped venue does, with public names only."""

import subprocess
import sys

import pytest

from fixsdk.codegen import drift, render_package, write_files
from fixsdk.schema import read_dictionary

from ..support.odd import XML

VENUE = """
from attrs import evolve

from fixsdk.adapter import FixOrders, VenueState, order_rule

from . import messages as m
from .base import DictionaryVenue


class Orders(FixOrders):
    def cancel(self, order, id):
        return evolve(super().cancel(order, id), text="ours")


class Count(VenueState):
    orders = 0

    def sent(self, message, at):
        self.orders += isinstance(message, m.NewOrderSingle)


@order_rule("one-a-day", "4.2", m.NewOrderSingle)
def one_a_day(order, history):
    if history.venue_state.orders:
        yield "cl_ord_id", "is one too many"


class Venue(DictionaryVenue):
    standard_rules = [one_a_day]
    dialect_class = Orders
    simulator = f"{__package__}.simulator:Answers"

    def new_state(self):
        return Count()

    def complete(self, settings):
        ids = iter("789")
        defaults = {"sign_logon": lambda logon: {554: f"signed {logon[34]}"}, "make_id": lambda: next(ids)}
        return super().complete(evolve(settings, **defaults))
"""
SIMULATOR = """
from fixsdk.testing import FixDialect


class Answers(FixDialect):
    def order_id(self, order):
        return "MINE"

    def check_logon(self, logon):
        return logon.password == "signed 1", {}
"""
PROGRAM = """
from decimal import Decimal

import mine
from fixsdk import ValidationError
from fixsdk.testing import Simulator

def order(id):
    return mine.NewOrderSingle(cl_ord_id=id, symbol="X", side="1", ord_type="2", order_qty=5, price=Decimal(1))

with Simulator(mine.Venue(), tcp=True) as sim:
    client = sim.connect()
    first = client.wait(client.send(order("A")), "acknowledged", timeout=15)
    try:
        client.send(order("B"))
    except ValidationError as error:
        print(error.violations[0].rule)
    client.wait(client.cancel(first), timeout=15)
    print(first.order_id, first.status.name, sim.received[-1].cl_ord_id, sim.received[-1].text)
"""


@pytest.mark.engine
def test_logon_ids_orders_rules_state_and_simulator_all_survive_regenerating(tmp_path):
    (source := tmp_path / "mine.xml").write_text(XML)
    files, folder = render_package(read_dictionary(source), source), tmp_path / "mine"
    write_files(files, folder)
    (folder / "venue.py").write_text(VENUE)
    (folder / "simulator.py").write_text(SIMULATOR)
    assert drift(files, folder) == write_files(files, folder) == []
    result = subprocess.run([sys.executable, "-c", PROGRAM], cwd=tmp_path, capture_output=True, text=True, timeout=100)
    assert (result.stderr, result.stdout) == ("", "one-a-day\nMINE CANCELLED 7 ours\n")
