"""The columns of 1.9.1's report matrix that changed, as literal wire; its requests; and its simulator."""

from datetime import date
from decimal import Decimal as D

import pytest
from attrs import evolve

from fixsdk import EventKind as E
from fixsdk import LogonError, ValidationError
from fixsdk import OrderStatus as S
from fixsdk.testing import Simulator
from fixsdk.venues import lme, lme_1_9

from ..support.recorder import WAIT
from ..support.wire import edit, pairs
from .test_lme_1_9_rules import ACK, CROSSED, OCO, OF_A_CROSS, RESTATED, TRIGGERED, VENUE, cross, new, replace, report
from .test_lme_orders import LEGS
from .test_lme_rules import CANCEL_REJECT, NOW, STOP, TRADE, mass, play

LIMITS = {"t1819": 9600, "t1820": 9400}
ENDED = {"t150": 4, "t39": 4, "t151": 0}
REJECTED = {"t150": 8, "t39": 8, "t151": 0, "t103": 99, "t1328": "Outside limits"}
GTC = [new(t59=1), report(t59=1)]


def of_buy(**tags):
    return report(**OF_A_CROSS | {"t11": "B1", "t37": "B1", "t17": "E9"} | tags)


CROSS_FILL = of_buy(**TRADE, t17="F1", t1430="B")
# The wire in order, then the last event, the status, and the filled and open quantities.
MATRIX = {
    "accepted, with an expiry date for the day": ([new(), report(t432=20261217)], E.ACCEPTED, S.NEW, 0, 10),
    "accepted, and pending": ([new(), report(t39="A", t2431=101)], E.ACCEPTED, S.PENDING_NEW, 0, 10),
    "accepted into the RFC interval": (CROSSED, E.ACCEPTED, S.NEW, 0, 10),
    "triggered": (TRIGGERED, E.TRIGGERED, S.NEW, 0, 10),
    "restated as a limit": (RESTATED, E.RESTATED, S.NEW, 0, 10),
    "restated after a speed bump, with its trigger": (
        [new(**OCO), report(**OCO, t2431=101), report(**OCO, t17="E2", t150="D", t378=99, t2431=102)],
        *(E.RESTATED, S.NEW, 0, 10),
    ),
    "a cross cancelled on request": (
        [*CROSSED, of_buy(**ENDED, t11="B2", t41="B1", t548="X2", t551="X1")],
        *(E.CANCELLED, S.CANCELLED, 0, 0),
    ),
    "cancelled at the price limits": (
        [new(), ACK, report(**ENDED, **LIMITS, t17="E2", t2431=4, t1328="Outside limits")],
        *(E.CANCELLED, S.CANCELLED, 0, 0),
    ),
    "expired": ([*GTC, report(t17="E2", t59=1, t150="C", t39="C", t151=0)], E.EXPIRED, S.EXPIRED, 0, 0),
    "done for day": ([*GTC, report(t17="E2", t59=1, t150=3, t39=3)], E.DONE_FOR_DAY, S.DONE_FOR_DAY, 0, 10),
    "a cross filled in the book": ([*CROSSED, CROSS_FILL], E.FILL, S.PARTIALLY_FILLED, 4, 6),
    "a strategy filled": ([new(), ACK, report(**TRADE, t17="F1", t1115=7) + LEGS], E.FILL, S.PARTIALLY_FILLED, 4, 6),
    "a cross's fill busted": (
        [*CROSSED, CROSS_FILL, of_buy(**TRADE | {"t150": "H", "t19": "F1", "t39": 0, "t14": 0}, t1430="B")],
        *(E.BUST, S.NEW, 0, 6),
    ),
    "rejected at the price limits": ([new(), report(**REJECTED, **LIMITS)], E.REJECTED, S.REJECTED, 0, 0),
    "a cross rejected": ([cross(), of_buy(**REJECTED, t961=None)], E.REJECTED, S.REJECTED, 0, 0),
}


@pytest.mark.parametrize(("wires", "kind", "status", "filled", "left"), MATRIX.values(), ids=MATRIX)
def test_a_column_of_the_matrix(simulate, app, wires, kind, status, filled, left):
    assert [(VENUE.validate(wire), VENUE.decode(wire).extra) for wire in wires] == [([], {})] * len(wires)
    play(simulate(VENUE), *wires, app=app)
    order, event = app.events.rest()[-1]
    assert (event.kind, order.status, order.filled_qty, order.open_qty) == (kind, status, filled, left)


def test_the_price_limits_are_in_the_reason(simulate):
    client = play(simulate(VENUE), new(), ACK, replace(), edit(CANCEL_REJECT, **LIMITS))
    assert client.orders["C1"].reject_reason == "OTHER: No (lower limit 9400, upper limit 9600)"


def last_sent(sim, *left_out):
    return {tag: text for tag, text in pairs(VENUE.encode(sim.received[-1])) if tag not in left_out}


@pytest.mark.parametrize("form", [STOP, STOP | {"t40": 4, "t44": 9500}, OCO], ids=["market", "limit", "oco"])
def test_a_restated_stop_is_amended_as_a_limit_order_again_and_again(simulate, form):
    renewal = report(t17="E3", t59=1, t150="D", t378=1)
    client = play(sim := simulate(VENUE), new(**form, t59=1), report(**form, t59=1), renewal)
    for number, qty in enumerate((12, 14), 4):
        order = client.replace("C1", qty=qty)
        sent = last_sent(sim)
        assert (sent[40], sent[44], sent.keys() & {99, 1100, 1102, 1110}) == ("2", "9500.5", set())
        sim.exchange.held = None
        sim.send(report(t17=f"E{number}", t11=sent[11], t41=order.id, t150=5, t59=1, t38=qty, t151=qty))
        sim.hold()


def test_a_stop_that_is_restated_untriggered_is_still_a_stop(simulate):
    terms = STOP | {"t59": 1}
    client = play(sim := simulate(VENUE), new(**terms), report(**terms), report(**terms, t17="E2", t150="D", t378=1))
    client.replace("C1", stop_px=D(9300))
    assert (last_sent(sim)[40], last_sent(sim)[99]) == ("3", "9300")


@pytest.mark.parametrize(("terms", "sent"), [({}, None), ({"t59": 6, "t432": 20270104}, "20270104")])
def test_a_replace_repeats_the_expiry_date_only_of_a_gtd_order(simulate, terms, sent):
    play(sim := simulate(VENUE), new(**terms), report(**{"t432": 20261217} | terms)).replace("C1", qty=12)
    assert last_sent(sim).get(432) == sent


@pytest.mark.parametrize("kind", ["372=s|", ""])
def test_a_business_reject_names_a_cross_by_its_id(simulate, kind):
    client = play(sim := simulate(VENUE), CROSSED[0])
    sim.exchange.held = None
    sim.send(f"35=j|{kind}379=X1|380=8|")
    assert [order.status for order in client.orders.all()] == [S.REJECTED] * 2


def test_a_business_reject_names_the_cancel_of_a_cross_by_its_id(simulate):
    (client := play(sim := simulate(VENUE), *CROSSED)).cancel("S1")
    sim.exchange.held = None
    sim.send(f"35=j|372=u|379={sim.received[-1].cross_id}|380=8|")
    assert [order.status for order in client.orders.live()] == [S.NEW] * 2


def test_cancelling_one_side_cancels_the_cross(simulate):
    client = play(sim := simulate(VENUE), *CROSSED)
    client.cancel("S1")
    cancel = sim.received[-1]
    assert (cancel.MSG_TYPE, cancel.orig_cross_id, [side.orig_cl_ord_id for side in cancel.sides]) == (
        "u",
        "X1",
        ["B1", "S1"],
    )
    assert [order.status for order in client.orders.live()] == [S.PENDING_CANCEL] * 2
    sim.exchange.held = None
    for side in cancel.sides:
        sim.send(f"35=9|37={side.orig_cl_ord_id}|11={side.cl_ord_id}|41={side.orig_cl_ord_id}|39=0|{NOW}434=1|102=0|")
    assert [order.status for order in client.orders.live()] == [S.NEW] * 2


def test_replacing_a_side_is_refused_and_both_sides_are_held_to_the_limits(simulate):
    with pytest.raises(ValidationError, match="cancelled but not amended"):
        play(simulate(VENUE), *CROSSED).replace("B1", qty=5)
    with pytest.raises(ValidationError, match="max_order_qty"):
        simulate(VENUE).connect(max_order_qty=9).send(VENUE.decode(cross()))


def test_a_technical_halt_clears_every_order_for_good(simulate, tmp_path):
    client = (sim := simulate(VENUE)).connect(sender_comp_id="DESK", state_dir=tmp_path)
    orders = [client.send(VENUE.decode(wire)) for wire in (new(t59=1), new(t11="C2"))]
    assert lme_1_9.clear_after_technical_halt(client) == orders and len(sim.received) == 2
    client.stop()
    client = sim.connect(sender_comp_id="DESK", state_dir=tmp_path)
    assert (client.orders.live(), client.orders["C1"].status) == ([], S.CANCELLED)


@pytest.mark.parametrize("days", [0, 1])
def test_a_state_folder_of_1_1_opens_with_its_live_orders(simulate, tmp_path, days):
    before = simulate(lme.Venue())
    client = before.connect(sender_comp_id="DESK", state_dir=tmp_path)
    order = client.send(evolve(before.sample_order("C1", 10, D(9500)), time_in_force=lme.TimeInForce.GTC))
    before.fill(order, 4)
    client.stop()
    (sim := simulate(VENUE)).advance(days * 86_400)
    for _ in range(2):
        with sim.connect(sender_comp_id="DESK", target_comp_id="CGLME", state_dir=tmp_path) as client:
            assert [(order.id, order.open_qty) for order in client.orders.live()] == [("C1", 6)]
    client = sim.connect(sender_comp_id="DESK", target_comp_id="CGLME", state_dir=tmp_path)
    sim.hold()
    client.replace("C1", price=D(9501))
    assert (client.positions, last_sent(sim)[41], last_sent(sim)[528]) == ({1234567: 4}, "C1", "P")


@pytest.fixture
def sim(simulate):
    yield (sim := simulate(VENUE))
    assert [violation for message in sim.sent for violation in VENUE.validate(message)] == []


def test_the_simulator_trades_a_cross_once_it_has_waited(sim):
    client = sim.connect()
    client.send(VENUE.decode(cross()))
    assert [report.exec_type_reason for report in sim.sent] == [lme_1_9.ExecTypeReason.HELD_IN_RFC_INTERVAL] * 2
    sim.advance(2)
    assert [(order.id, order.status) for order in client.orders.all()] == [("B1", S.FILLED), ("S1", S.FILLED)]
    assert (sim.sent[-1].venue_type, client.positions.get(1234567, 0)) == (lme_1_9.VenueType.OFF_BOOK, 0)


@pytest.mark.parametrize(
    "cancel", [lambda client: client.cancel("B1"), lambda client: client.send(VENUE.decode(mass("RISK1/D/81")))]
)
def test_the_simulator_cancels_both_sides(sim, cancel):
    client = sim.connect()
    client.send(VENUE.decode(cross().replace("RISK1", "RISK2", 1)))
    cancel(client)
    sim.advance(2)
    assert [(order.status, order.filled_qty) for order in client.orders.all()] == [(S.CANCELLED, 0)] * 2


@pytest.mark.parametrize("request_", [cross(), f"35=R|131=Q1|146=1|48=7|22=8|303=1|54=1|{NOW}38=5|"], ids=["s", "R"])
def test_the_simulator_accepts_and_rejects_the_new_requests(sim, request_):
    client = sim.connect()
    sim.reject_next()
    client.send(VENUE.decode(request_.replace("1|549", "0|549").replace("=B1", "=B0").replace("=S1", "=S0")))
    client.send(VENUE.decode(request_))
    if request_.startswith("35=R"):
        assert [(each.MSG_TYPE, each.quote_req_id) for each in sim.sent] == [("AG", "Q1"), ("AJ", "Q1")]
        assert (sim.sent[1].side, sim.sent[1].order_qty) == (lme_1_9.Side.BUY, 5)
    else:
        sim.reject_next()
        client.cancel("B1")
        assert [order.status for order in client.orders.all()] == [S.REJECTED] * 2 + [S.NEW] * 2
        assert [each.MSG_TYPE for each in sim.sent] == list("888899")


def test_the_simulator_rejects_an_ioc_that_cannot_trade_and_amends_parties(sim):
    client = sim.connect()
    assert client.send(VENUE.decode(new(t59=3))).status is S.REJECTED
    order = client.send(sim.sample_order("C2", 10, D(9500)))
    client.replace(order, parties=(lme_1_9.party(lme_1_9.PartyRole.EXECUTION_DECISION_WITHIN_FIRM, 78),))
    assert [party.party_role.value for party in sim.sent[-1].parties] == ["1", "11", "81", "301", "36"]


@pytest.mark.engine
def test_over_tcp_a_password_is_changed_and_an_expired_one_is_named():
    with Simulator(VENUE, tcp=True, password="Passw0rdX") as sim:
        client = sim.connect(target_comp_id="LMEMTA", password="Passw0rdX", new_password="Passw0rdY")
        assert client.wait(client.send(sim.sample_order("C1", 1, D(1))), "acknowledged", WAIT).status is S.NEW
        sim.exchange.dialect.check_logon = lambda _: (False, {1409: "8"})
        with pytest.raises(LogonError, match="PASSWORD_EXPIRED") as refused:
            sim.connect(target_comp_id="LMEMTA")
    assert refused.value.reason.final


def test_a_replace_cannot_move_the_expiry_into_the_past(sim):
    client = sim.connect(clock_rules=True)
    order = client.send(VENUE.decode(new(t59=6, t432=20990105)))
    with pytest.raises(ValidationError, match="must be after the current trading date"):
        client.replace(order, expire_date=date(2020, 1, 1))
    assert client.replace(order, expire_date=date(2099, 1, 6)).status is S.NEW
