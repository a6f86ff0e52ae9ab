"""Finished orders that have been packed, and the short way for routine reports."""

import gc
from datetime import UTC, date, datetime
from decimal import Decimal as D
from enum import StrEnum

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from fixsdk import EventKind as E
from fixsdk import Order
from fixsdk import OrderStatus as S
from fixsdk.orders import OrderEvent, Orders, Request, RequestKind
from fixsdk.orders.machine.routine import routine_step
from fixsdk.orders.storage import order_bytes as packing
from fixsdk.venues import ltse


@pytest.fixture
def sim(simulate, monkeypatch):
    monkeypatch.setattr("fixsdk.orders.storage.archive.FINISHED_AT_HAND", 0)
    monkeypatch.setattr("fixsdk.orders.storage.archive.PACKED_AT_ONCE", 1)
    return simulate(ltse.Venue())


def test_a_finished_order_is_no_object_until_it_is_asked_for(sim):
    client = sim.connect()
    for number in range(50):
        sim.fill(client.send(sim.sample_order(f"GONE{number}", 10, D("10.25"))))
    assert [each for each in gc.get_objects() if type(each) is Order and each.id.startswith("GONE")] == []
    order = client.orders["GONE7"]
    assert order is client.orders["GONE7"] is client.orders.all()[7]
    assert (order.status, order.avg_price, order.request.cl_ord_id, len(order.fills)) == (
        S.FILLED,
        D("10.25"),
        "GONE7",
        1,
    )


@pytest.mark.parametrize("is_held", [False, True])
def test_a_packed_order_can_be_busted_and_one_that_is_held_stays_live(sim, is_held):
    client = sim.connect()
    sim.fill(held := client.send(sim.sample_order("A", 10, D(1))))
    held = held if is_held else None
    sim.duplicate()
    assert client.positions == {"ZVZZT": 10}
    sim.bust("A")
    assert ((held or client.orders["A"]).filled_qty, client.positions) == (0, {"ZVZZT": 0})


def test_every_part_of_an_order_survives_packing():
    orders, id = Orders(bytes), StrEnum("Ids", {"A": "A"}).A
    order = orders.sent(
        Request(RequestKind.NEW, id, qty=D(5), instrument=("ES", 3), expires=date(2027, 1, 1), wire=b"\xff")
    )
    orders.apply(OrderEvent(E.FILL, "A", None, "O", "E1", D("1.50"), D("2.0"), D("1.50"), D("3.50")))
    orders.sent(Request(RequestKind.REPLACE, "B", "A", 9, expires=datetime(2027, 1, 2, tzinfo=UTC)))
    orders.apply(OrderEvent(E.REPLACED, "B", "A"))
    orders.sent(Request(RequestKind.CANCEL, "C", "B"))
    orders.apply(OrderEvent(E.CANCEL_REJECTED, "C", "B", reason="no"))
    orders.sent(Request(RequestKind.REPLACE, "D", "B", price=D(3)))
    twin = packing.unpack(packing.pack(order), 0, bytes)
    assert repr(twin.belief._replace(pending=())) == repr(order.belief._replace(pending=()))
    assert (repr(twin.pending), twin.ids, twin.wire, repr(twin.fills)) == (
        repr(order.pending),
        ("A", "B"),
        b"\xff",
        repr(order.fills),
    )
    assert twin.ledger.marks == order.ledger.marks


def test_packed_bytes_can_call_nothing():
    with pytest.raises(KeyError, match="getcwd"):
        packing.from_bytes(b"cos\ngetcwd\n)R.")


DEPARTURES = {
    "kind": [E.ACCEPTED, E.FILL, E.STATUS],
    "order_id": [None, "P"],
    "exec_id": [None, "E0"],
    "last_qty": [None, 0, -1, 3],
    "last_px": [None],
    "cum_qty": [None, 0, 9],
    "leaves_qty": [None, 0, 9],
    "total_qty": [None, 12],
    "price": [None, D(0), D(2)],
    "instrument": [None, "Y"],
    "buys": [False],
    "has_side": [False],
    "status": [None, S.NEW, S.FILLED, S.PENDING_CANCEL, S.CANCELLED],
    "order_type": [None, "1"],
    "validity": [None, "1"],
    "overnight": [True],
    "stop_price": [D(1)],
    "expires": [date(2027, 1, 1)],
    "session": ["OTHER"],
    **{flag: [True] for flag in ("is_snapshot", "may_be_repeat", "has_lost_its_stop")},
}
departure = st.sampled_from([(name, value) for name, values in DEPARTURES.items() for value in values])


def outcomes(script):
    orders, seen = Orders(bytes), []
    order = orders.sent(Request(RequestKind.NEW, "A", None, 10, D(1), "X", order_type="2", validity="0"))
    for number, (qty, departures) in enumerate(script):
        cum = order.filled_qty + qty
        event = OrderEvent(
            E.FILL if qty else E.ACCEPTED, "A", None, "O", f"E{number}", qty, D(1), cum, 10 - cum, 10, D(1), "X"
        )
        event.status, event.order_type, event.validity = S.FILLED if cum == 10 else S.NEW, "2", "0"
        for name, value in departures:
            setattr(event, name, value)
        changed = orders.apply(event)
        ledger = order.ledger and (order.ledger.executions[:], order.ledger.marks.copy())
        seen.append((bool(changed), event.kind, event.discrepancy, order.belief._replace(pending=len(order.pending))))
        seen.append((ledger, orders.positions, orders.live_count))
    return seen


@settings(max_examples=1000)
@given(st.lists(st.tuples(st.sampled_from([0, 2, 5, 10]), st.lists(departure, max_size=2)), max_size=4))
def test_the_routine_step_agrees_with_the_full_one(script):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("fixsdk.orders.tracker.routine_step", lambda *_: None)
        in_full = outcomes(script)
    assert outcomes(script) == in_full


def test_an_ordinary_order_takes_the_routine_step(monkeypatch):
    taken = []
    monkeypatch.setattr(
        "fixsdk.orders.tracker.routine_step", lambda *both: taken.append(routine_step(*both)) or taken[-1]
    )
    outcomes([(0, []), (5, []), (5, [])])
    assert [state.status for state in taken] == [S.NEW, S.PARTIALLY_FILLED, S.FILLED]


def test_a_held_order_is_not_taken_for_yesterdays_twin(sim, tmp_path):
    client, message = sim.connect(state_dir=tmp_path), sim.sample_order("A", 10, D(1))
    sim.fill(client.send(message))
    sim.advance(86_400)
    held = client.send(message)
    client.stop()
    client.start()
    assert (held is client.orders["A"], held.filled_qty) == (True, 0)


def test_numbers_of_a_users_own_types_can_be_packed(sim):
    price, qty = type("Price", (D,), {})("10.25"), type("Lots", (int,), {})(10)
    client = sim.connect()
    sim.fill(client.send(sim.sample_order("A", qty, price)))
    order = client.orders["A"]
    assert (type(order.price), order.price, type(order.qty), order.qty) == (D, price, int, qty)
