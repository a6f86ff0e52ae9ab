"""The Execution Report matrix as literal wire, and the requests that the client builds."""

from decimal import Decimal as D

import pytest

from fixsdk import EventKind as E
from fixsdk import OrderStatus as S
from fixsdk import Throttled
from fixsdk.venues import lme

from ..support.wire import edit, pairs
from .test_lme_rules import (
    ACK,
    CANCEL,
    CANCEL_REJECT,
    CLIENT,
    NOW,
    OCO,
    OPTION,
    STOP,
    TRADE,
    VENUE,
    new,
    play,
    replace,
    report,
)

LEGS = "555=2|602=100|603=8|624=1|1366=L1|637=9500|1418=4|602=101|603=8|624=2|1366=L2|637=9512.5|1418=4|"
LIVE, BUMPED, GTC = [new(), ACK], [new(), report(t2431=101)], [new(t59=1), report(t59=1)]
AMEND, AMENDED = replace(t38=12), {"t11": "C2", "t41": "C1", "t150": 5, "t38": 12, "t151": 12}
WAITING = {"t11": "C2", "t41": "C1", "t150": "E", "t39": "E"}
CANCELLED = {"t150": 4, "t39": 4, "t151": 0}
FILL = report(t17="F1", **TRADE)
DONE = report(t17="D1", t59=1, t150=3, t39=3, t151=0)


def later(**tags):
    return report(t17="E9", **tags)


# The wire in order, then the last event, the status, and the filled and open quantities.
MATRIX = {
    "accepted": (LIVE, E.ACCEPTED, S.NEW, 0, 10),
    "accepted into a speed bump": (BUMPED, E.ACCEPTED, S.NEW, 0, 10),
    "restated overnight": ([*GTC, DONE, later(t59=1, t150="D", t378=1)], E.RESTATED, S.NEW, 0, 10),
    "restated, never seen": (
        [later(t59=1, t150="D", t378=1, t39=1, t14=3, t151=7)],
        *(E.RESTATED, S.PARTIALLY_FILLED, 3, 7),
    ),
    "triggered": ([new(**STOP), report(**STOP), later(**STOP | {"t150": "L", "t44": 9400})], E.TRIGGERED, S.NEW, 0, 10),
    "restated after a speed bump": ([*BUMPED, later(t150="D", t378=99, t2431=102)], E.RESTATED, S.NEW, 0, 10),
    "restated with a replace waiting": (
        [*BUMPED, AMEND, report(t17="E2", t2431=104, **WAITING), later(t150="D", t39="E", t378=99, t2431=102)],
        *(E.RESTATED, S.PENDING_REPLACE, 0, 10),
    ),
    "replaced": ([*LIVE, AMEND, later(**AMENDED)], E.REPLACED, S.NEW, 0, 12),
    "pending replace": ([*LIVE, AMEND, later(t2431=106, **WAITING)], E.STATUS, S.PENDING_REPLACE, 0, 10),
    "replaced after a speed bump": (
        [*LIVE, AMEND, report(t17="E2", t2431=106, **WAITING), later(t2431=107, **AMENDED)],
        *(E.REPLACED, S.NEW, 0, 12),
    ),
    "cancelled": ([*LIVE, CANCEL, later(t11="C3", t41="C1", **CANCELLED)], E.CANCELLED, S.CANCELLED, 0, 0),
    "cancelled in a speed bump": (
        [*BUMPED, CANCEL, later(t11="C3", t41="C1", t2431=103, **CANCELLED)],
        *(E.CANCELLED, S.CANCELLED, 0, 0),
    ),
    "cancelled by self-execution prevention": (
        [*LIVE, later(t2431=4, t1328="Self Match prevented", t2362=7, **CANCELLED)],
        *(E.CANCELLED, S.CANCELLED, 0, 0),
    ),
    "cancelled after a speed bump, with its replace": (
        [*BUMPED, AMEND, later(t2431=108, t1328="Band", **CANCELLED), edit(CANCEL_REJECT, t39=4)],
        *(E.REPLACE_REJECTED, S.CANCELLED, 0, 0),
    ),
    "expired": ([*GTC, later(t59=1, t150="C", t39="C", t151=0)], E.EXPIRED, S.EXPIRED, 0, 0),
    "done for day": ([*GTC, DONE], E.DONE_FOR_DAY, S.DONE_FOR_DAY, 0, 10),
    "outright filled": ([*LIVE, later(t1115=7, **TRADE)], E.FILL, S.PARTIALLY_FILLED, 4, 6),
    "strategy filled": ([*LIVE, later(**TRADE | {"t31": "-12.5"}) + LEGS], E.FILL, S.PARTIALLY_FILLED, 4, 6),
    "busted": ([*LIVE, FILL, later(**TRADE | {"t150": "H", "t19": "F1", "t39": 0, "t14": 0})], E.BUST, S.NEW, 0, 6),
    "rejected": ([new(), later(t150=8, t39=8, t103=16, t151=0)], E.REJECTED, S.REJECTED, 0, 0),
}


@pytest.mark.parametrize(("wires", "kind", "status", "filled", "left"), MATRIX.values(), ids=MATRIX)
def test_a_column_of_the_matrix(simulate, app, wires, kind, status, filled, left):
    assert [violation for wire in wires for violation in VENUE.validate(wire)] == []
    client = play(simulate(VENUE), *wires, app=app)
    message, (order, event) = app.messages.rest()[-1], app.events.rest()[-1]
    assert isinstance(message, lme.ExecutionReport | lme.OrderCancelReject)
    assert not message.extra
    assert order is client.orders["C1"]
    assert (event.kind, order.status, order.filled_qty, order.open_qty) == (kind, status, filled, left)


def test_a_strategy_fill_has_typed_legs_and_counts_once_when_resent(simulate, app):
    fill = later(**TRADE | {"t31": "-12.5"}) + LEGS
    client = play(simulate(VENUE), *LIVE, fill, fill.replace("35=8|", "35=8|97=Y|"), app=app)
    legs = [(leg.leg_security_id, leg.leg_side, leg.leg_last_px) for leg in app.messages.rest()[-1].legs]
    assert legs == [(100, lme.LegSide.BUY, D(9500)), (101, lme.LegSide.SELL, D("9512.5"))]
    assert (client.orders["C1"].avg_price, client.positions) == (D("-12.5"), {1234567: 4})


@pytest.mark.parametrize(
    ("wire", "cls"),
    [
        (f"35=B|1472=1|1473=101|42=20261217-15:00:00.000000|148=H|33=1|58={'x' * 250}|", lme.News),
        (f"35=AE|880=M1|828=46|150=F|48=7|22=8|32=1|31=2|{NOW}552=1|54=1|", lme.TradeCaptureReport),
        ("35=j|372=D|379=C1|380=8|", lme.BusinessMessageReject),
    ],
)
def test_the_gateways_other_messages(wire, cls):
    assert (type(VENUE.decode(wire)), VENUE.validate(wire)) == (cls, [])


def test_a_replace_repeats_what_would_be_dropped_and_gives_the_total(simulate):
    sim = simulate(VENUE)
    tags = {"t58": "note", "t1724": 5, "t18": "o", "t1138": 2, "t59": 6, "t432": 20990104, "t581": 1, "t2362": 7}
    client = play(sim, new(CLIENT, **tags) + "2593=1|2594=3|2595=Y|", ACK, FILL)
    order = client.replace("C1", qty=20, price=D(9501))
    sent = sim.received[-1]
    for field in ("text", "order_origination", "order_attributes", "exec_inst", "display_qty", "expire_date"):
        assert getattr(sent, field) == getattr(order.request, field)
    assert (sent.order_qty, sent.price, sent.order_capacity, sent.order_restrictions) == (20, 9501, "P", "E")
    assert [party.party_role for party in sent.parties] == ["301", "304"]


def test_text_that_a_replace_removed_stays_removed(simulate):
    sim = simulate(VENUE)
    client = sim.connect()
    client.replace(client.replace(client.send(VENUE.decode(new(t58="note"))), text=None), qty=11)
    assert [message.text for message in sim.received] == ["note", None, None]


@pytest.mark.parametrize(("form", "kept"), [(STOP, {99}), (OCO, {1100, 1102})])
def test_a_replace_carries_only_the_trigger_tags_of_its_form(simulate, form, kept):
    sim = simulate(VENUE)
    play(sim, new(**form), report(**form)).replace("C1", qty=11)
    assert dict(pairs(VENUE.encode(sim.received[-1]))).keys() & {99, 1100, 1102, 1107, 1110, 1111} == kept


def test_cancel_all_is_one_mass_cancel(simulate):
    sim = simulate(VENUE)
    client = sim.connect()
    orders = [client.send(VENUE.decode(new(t11=id))) for id in ("C1", "C2")]
    assert client.cancel_all() == orders
    (request,) = sim.received[2:]
    assert request.mass_cancel_request_type is lme.MassCancelRequestType.ALL
    assert [order.status for order in orders] == [S.CANCELLED] * 2


def test_definitions_have_their_own_daily_limit_and_cancels_none(simulate):
    client = simulate(VENUE).connect(max_per_day=2, max_per_day_by_type={"c": 1})
    client.send(VENUE.decode(OPTION))
    with pytest.raises(Throttled, match="type c"):
        client.send(VENUE.decode(edit(OPTION, t320="S2")))
    assert client.cancel(client.send(VENUE.decode(new()))).status is S.CANCELLED
