"""Binance's orders from literal wire, and its simulator."""

from decimal import Decimal as D

import pytest

from fixsdk import EventKind as E
from fixsdk import FixsdkError, ValidationError
from fixsdk import OrderStatus as S
from fixsdk.venues import binance

from ..support.wire import pairs
from .test_binance_rules import OCO, OTO, STOP, VENUE, cancel_and_new, new, otoco, report

FILL = {"t17": 1, "t150": "F", "t39": 1, "t32": 4, "t31": 100, "t14": 4, "t151": 6}


class Desk:
    """A client with the order A1 working, whose venue says only what the test tells it to."""

    def __init__(self, sim, app, **settings):
        self.sim, self.app, ids = sim, app, (f"N{n}" for n in range(1, 99))
        sim.exchange.receive = lambda _, raw: sim.exchange.received.append(VENUE.decode(raw))
        self.client = sim.connect(app, make_id=lambda: next(ids), **settings)
        self.order = self.client.send(VENUE.decode(new()))
        self.hear(report())

    def hear(self, *wires):
        for wire in wires:
            assert VENUE.validate(wire) == []
            self.sim.send(wire)
        assert self.app.errors.rest() == []

    def sent(self, *tags):
        return [dict(pairs(self.sim.received[-1].raw)).get(tag) for tag in tags]

    def figures(self):
        return self.order.status, self.order.qty, self.order.filled_qty, self.order.open_qty


@pytest.fixture
def desk(simulate, app):
    return Desk(simulate(VENUE), app)


def test_a_smaller_quantity_is_an_amendment(desk):
    desk.client.replace(desk.order, qty=D(8))
    assert desk.sent(35, 41, 38) == ["XAK", "A1", "8"]
    desk.hear("35=XAR|11=N1|41=A1|55=BTCUSDT|38=8|25016=-2038|58=No|")
    assert (desk.figures(), desk.order.reject_reason) == ((S.NEW, 10, 0, 10), "-2038: No")
    desk.client.replace(desk.order, qty=D(8))
    desk.hear(report(t17=1, t11="N2", t41="A1", t150=5, t38=8, t151=8))
    assert (desk.figures(), desk.order.id, desk.order.order_id) == ((S.NEW, 8, 0, 8), "N2", "0")


def test_a_cancel_and_new_continues_the_order_though_binance_counts_from_zero(simulate, app, tmp_path):
    desk = Desk(simulate(VENUE), app, state_dir=tmp_path, sender_comp_id="DESK")
    desk.hear(report(**FILL))
    desk.client.replace(desk.order, qty=D(20), price=D(101))
    assert desk.sent(35, 11, 41, 25034, 25033, 38, 44, 25002) == ["XCN", "N1", "A1", "R_N1", "1", "16", "101", None]
    desk.hear(report(t17=2, t11="R_N1", t41="A1", t150=4, t39=4, t14=4, t151=6))
    assert desk.order.status is S.PENDING_REPLACE
    later = {"t11": "N1", "t37": 7, "t38": 16, "t44": 101}
    desk.hear(report(**later, t17=3, t151=16), report(**later | FILL | {"t17": 4, "t32": 5, "t14": 5, "t151": 11}))
    assert (desk.figures(), desk.order.order_id, desk.order.price) == ((S.PARTIALLY_FILLED, 20, 9, 11), "7", 101)
    desk.client.replace(desk.order, qty=D(15))
    assert desk.sent(35, 38) == ["XAK", "11"]
    later |= {"t11": "N2", "t38": 11}
    desk.hear(report(**later, t17=5, t41="N1", t150=5, t39=1, t14=5, t151=6))
    desk.hear(report(**later | FILL | {"t17": 6, "t39": 2, "t32": 6, "t14": 11, "t151": 0}))
    assert (desk.figures(), desk.client.positions) == ((S.FILLED, 15, 15, 0), {"BTCUSDT": 15})
    desk.client.stop()
    assert desk.sim.connect(state_dir=tmp_path, sender_comp_id="DESK").orders["A1"].state == desk.order.state


REFUSED = report(t17=None, t37=None, t11="N1", t150=8, t39=8, t151=0, t25016=-2010, t58="No")


def test_when_the_cancel_fails_the_order_stays(desk):
    desk.client.replace(desk.order, price=D(101))
    assert desk.sent(25002) == ["1"]
    desk.hear(report(**FILL), "35=9|11=R_N1|41=A1|55=BTCUSDT|434=1|25016=-2011|58=Restricted|", REFUSED)
    assert (desk.figures(), desk.order.price, len(desk.client.orders.all())) == ((S.PARTIALLY_FILLED, 10, 4, 6), 100, 1)


def test_when_the_new_order_fails_the_order_is_cancelled(desk):
    desk.client.replace(desk.order, price=D(101))
    desk.hear(report(t17=2, t11="R_N1", t41="A1", t150=4, t39=4), REFUSED)
    assert (desk.order.status, desk.order.reject_reason, desk.client.orders.live()) == (S.CANCELLED, "-2010: No", [])


@pytest.mark.parametrize("cancel_id", ["C1", None])
def test_a_cancel_and_new_that_is_built_by_hand_makes_a_second_order(desk, cancel_id):
    desk.client.send(VENUE.decode(cancel_and_new(t54=2, t25034=cancel_id)))
    desk.hear(report(t17=2, t11=cancel_id or "x", t41="A1", t150=4, t39=4), report(t17=3, t11="A2", t37=1, t54=2))
    assert [(order.id, order.status) for order in desk.client.orders.all()] == [("A1", S.CANCELLED), ("A2", S.NEW)]


def test_limits_hold_for_a_replace_and_for_a_list(simulate, app):
    desk = Desk(simulate(VENUE), app, max_order_qty=10)
    for send in (
        lambda: desk.client.replace("A1", qty=D(11)),
        lambda: desk.client.send(VENUE.decode(OCO.replace("38=10", "38=11"))),
    ):
        with pytest.raises(ValidationError, match="max_order_qty"):
            send()


@pytest.mark.parametrize(
    "timeout",
    [
        report(t17=None, t37=None, t11="B1", t150=8, t39=8, t25016=-1007, t58="Timeout"),
        "35=3|45=2|25016=-1007|58=Timeout|",
    ],
)
def test_after_a_timeout_an_order_is_unknown_and_not_rejected(simulate, app, timeout):
    client = (sim := simulate(VENUE)).connect(app)
    sim.exchange.receive = lambda *_: None
    _, order = (client.send(VENUE.decode(new(t11=id))) for id in ("A1", "B1"))
    sim.send(timeout)
    assert (order.status, app.events.rest()[-1][1].kind) == (S.UNKNOWN, E.FATE_UNKNOWN)
    sim.send(report(t11="B1"))
    assert order.status is S.NEW


def blip(desk):
    desk.sim.disconnect()
    desk.sim.reconnect()


@pytest.mark.parametrize("is_mass", [False, True])
def test_an_order_that_binance_no_longer_has_ends_and_still_counts(simulate, app, is_mass):
    blip(desk := Desk(simulate(VENUE), app, max_position=15))
    if is_mass:
        desk.client.send(VENUE.decode("35=q|11=M|55=BTCUSDT|530=1|"))
        desk.sim.send("35=r|11=M|55=BTCUSDT|530=1|531=1|533=3|")
    else:
        desk.client.cancel(desk.order)
        assert desk.sent(41, 37) == ["A1", "0"]
        desk.sim.send("35=9|11=N1|41=A1|55=BTCUSDT|434=1|25016=-2011|58=Unknown order sent.|")
    assert (desk.order.status, "fills of up to 10 may be missing" in str(app.errors.next())) == (S.CANCELLED, True)
    with pytest.raises(ValidationError, match="could be 20 long"):
        desk.client.send(VENUE.decode(new(t11="A2")))
    desk.client.set_position("BTCUSDT", 5)
    assert desk.client.send(VENUE.decode(new(t11="A2"))).open_qty == 10


def test_a_replace_that_was_answered_in_a_break_books_only_what_traded(desk):
    desk.client.replace(desk.order, price=D(101))
    blip(desk)
    for qty, cum in ((3, 3), (7, 10)):
        fill = {"t17": cum, "t32": qty, "t14": cum, "t151": 10 - cum, "t39": 1 + (cum == 10)}
        desk.hear(report(**FILL | fill, t11="N1", t37=2))
    assert (desk.figures(), desk.client.positions) == ((S.FILLED, 10, 10, 0), {"BTCUSDT": 10})


@pytest.mark.parametrize("other", [{"t55": "ETHUSDT", "t54": 2}, {}])
@pytest.mark.parametrize("was_accepted", [False, True])
def test_another_session_may_use_the_id_of_an_order_that_has_ended(desk, other, was_accepted):
    ours = desk.order if was_accepted else desk.client.send(VENUE.decode(new(t11="B")))
    desk.hear(
        report(
            t17=5, t11=ours.id, t151=0, **{"t150": 4, "t39": 4} if was_accepted else {"t150": 8, "t39": 8, "t37": None}
        )
    )
    desk.hear(report(t17=6, t11=ours.id, t37=7, **other), report(**FILL, t11=ours.id, t37=7, **other))
    assert (ours.filled_qty, desk.client.positions) == (0, {"ETHUSDT": -4} if other else {"BTCUSDT": 4})


@pytest.mark.parametrize(
    ("terms", "news", "change", "sent"),
    [
        ({"t40": "P", "t1094": 5, "t835": 1}, {"t40": "P", "t44": 99}, {"qty": D(20)}, {44: "100", 1094: "5"}),
        ({"t40": "P", "t1094": 5, "t835": 1, "t44": None}, {"t40": "P"}, {"qty": D(20)}, {44: None}),
        ({}, {"t150": "C", "t151": 6, "t25030": 4}, {"price": D(101)}, {35: "XCN", 38: "6"}),
        ({}, {"t150": "C", "t151": 6, "t25030": 4}, {"qty": D(5)}, {35: "XAK", 38: "9"}),
        ({"t111": 7}, FILL, {"price": D(101)}, {38: "6", 111: None}),
        ({"t111": 5}, FILL, {"price": D(101)}, {38: "6", 111: "5"}),
        ({"t111": 5}, {}, {"ord_type": binance.OrdType.MARKET}, dict.fromkeys((44, 59, 111))),
    ],
)
def test_what_a_replace_keeps_and_leaves_out(desk, terms, news, change, sent):
    order = desk.client.send(VENUE.decode(new(t11="B", **terms)))
    desk.hear(report(t11="B", t37=5, t17=50), report(**news | {"t11": "B", "t37": 5, "t17": 51}))
    desk.client.replace(order, **change)
    assert desk.sent(*sent) == list(sent.values())


def test_an_order_from_elsewhere_is_repriced_even_at_the_position_limit(simulate):
    client = (sim := simulate(VENUE)).connect(max_position=10)
    sim.connect().send(sim.sample_order("web", 10, D(100)))
    client.replace(order := client.orders["web"], price=D(101))
    sim.fill(order.id)
    assert (client.orders.all(), order.status) == ([order], S.FILLED)


def test_an_order_that_was_repriced_keeps_its_place_as_it_shrinks(simulate):
    client = (sim := simulate(VENUE)).connect()
    sim.fill(order := client.send(sim.sample_order("B", 10, D(50))), 4)
    client.replace(client.replace(order, price=D(51)), qty=D(7))
    assert (sim.received[-1].MSG_TYPE, sim.received[-1].order_qty, order.qty, order.open_qty) == ("XAK", 3, 7, 3)


def test_both_refusals_of_a_replace_leave_an_unanswered_order_alone(desk):
    order = desk.client.replace(desk.client.send(VENUE.decode(new(t11="B"))), price=D(101))
    desk.hear("35=9|11=R_N1|41=B|55=BTCUSDT|434=1|25016=-2011|58=No|", report(t11="N1", t150=8, t39=8, t37=None))
    assert order.status is S.PENDING_NEW


def test_a_rejected_list_gives_the_reason_of_its_entry(desk):
    first = desk.client.send(ours := VENUE.decode(OCO))
    desk.hear(f"35=N|25014={ours.cl_list_id}|429=2|431=7|73=1|11={first.id}|55=BTCUSDT|103=99|25016=-2010|58=No|")
    assert (first.status, first.reject_reason) == (S.REJECTED, "-2010: No")


def test_an_update_of_more_than_a_megabyte_is_typed():
    entries = "279=0|270=12345.12345678|271=1.12345678|269=0|" * 25_000
    assert len(VENUE.decode(f"35=X|262=1|268=25000|{entries}").entries) == 25_000


def test_reports_of_the_whole_account_and_a_partial_self_trade_prevention(desk):
    desk.hear(report(**FILL, t11="web", t55="ETHUSDT", t54=2), report(t17=2, t150="C", t151=7, t25024=1, t25030=3))
    assert (desk.order.status, desk.order.open_qty, desk.client.positions) == (S.NEW, 7, {"ETHUSDT": -4})


def test_no_order_ends_with_the_day(desk):
    desk.sim.advance(3 * 86_400)
    assert desk.order.status is S.NEW


@pytest.fixture
def sim(simulate):
    yield (sim := simulate(VENUE))
    assert [violation for message in sim.sent for violation in VENUE.validate(message)] == []


def statuses(client):
    return [order.status for order in client.orders.all()]


def test_a_list_is_tracked_from_release_to_its_end(sim):
    client = sim.connect()
    working = client.send(VENUE.decode(otoco(1)))
    assert statuses(client) == [S.NEW, S.PENDING_NEW, S.PENDING_NEW]
    sim.fill(working)
    assert statuses(client) == [S.FILLED, S.NEW, S.NEW]
    with pytest.raises(FixsdkError, match="is in a list"):
        client.replace("Q", price=D(105))
    sim.add_liquidity("BTCUSDT", "buy", 10, D(100))
    assert statuses(client) == [S.FILLED, S.EXPIRED, S.FILLED]
    (tracked,) = binance.order_lists(client).values()
    assert (tracked.id, tracked.order_ids, tracked.status) == ("L1", ("W", "P", "Q"), binance.ListOrderStatus.ALL_DONE)


@pytest.mark.parametrize(
    "wire", ["35=F|11=C|41=P|55=BTCUSDT|", "35=F|11=C|25015=L1|55=BTCUSDT|", "35=q|11=C|55=BTCUSDT|530=1|"]
)
def test_a_list_is_cancelled_whole(sim, wire):
    (client := sim.connect()).send(VENUE.decode(OCO))
    client.send(VENUE.decode(wire))
    assert statuses(client) == [S.CANCELLED] * 2


def test_a_rejected_list_rejects_its_orders_and_a_live_one_outlives_the_day(sim, tmp_path):
    client = sim.connect(state_dir=tmp_path, sender_comp_id="DESK")
    sim.reject_next("no funds")
    client.send(VENUE.decode(OCO.replace("L1", "L0").replace("11=P", "11=R")))
    assert (statuses(client), client.orders["R"].reject_reason) == ([S.REJECTED] * 2, "-2010: no funds")
    client.send(VENUE.decode(OTO))
    for _ in range(2):
        client.stop()
        sim.advance(86_400)
        client = sim.connect(state_dir=tmp_path, sender_comp_id="DESK")
    assert [(id, each.status.name) for id, each in binance.order_lists(client).items()] == [("L1", "EXECUTING")]


def test_a_stop_is_triggered(sim, app):
    order = sim.connect(app).send(VENUE.decode(new(**STOP, t54=2)))
    sim.add_liquidity(order, "buy", 20, D(90))
    sim.add_liquidity(order, "sell", 1, D(90))
    assert [event.kind for _, event in app.events.rest()] == [E.ACCEPTED, E.TRIGGERED, E.FILL]


def test_the_simulator_publishes_its_book_and_trades(sim, app):
    def seen():
        return [
            (
                message.md_req_id,
                [
                    (getattr(e, "md_update_action", None), e.md_entry_type, e.md_entry_px, e.md_entry_size)
                    for e in message.entries
                ],
            )
            for message in app.messages.rest()
        ]

    for price in (99, 98):
        sim.add_liquidity("BTCUSDT", "buy", 5, D(price))
    client = sim.connect(app)
    for id, depth in (("BEST", 1), ("DEPTH", 10), ("TRADES", None)):
        client.send(binance.subscription(id, "BTCUSDT", depth=depth))
    assert seen() == [("BEST", [(None, "0", 99, 5)]), ("DEPTH", [(None, "0", 99, 5), (None, "0", 98, 5)])]
    sim.add_liquidity("BTCUSDT", "sell", 5, D(99))
    assert seen() == [("TRADES", [("0", "2", 99, 5)]), ("BEST", [("1", "0", 98, 5)]), ("DEPTH", [("2", "0", 99, None)])]
    client.send(binance.subscription("AGAIN", "BTCUSDT"))
    client.send(VENUE.decode("35=x|320=I|559=4|"))
    client.send(VENUE.decode("35=XLQ|6136=Q|"))
    assert [message.MSG_TYPE for message in app.messages.rest()] == ["Y", "y", "XLR"]
    client.send(VENUE.decode("35=V|262=DEPTH|263=2|"))
    sim.add_liquidity("BTCUSDT", "buy", 5, D(90))
    assert seen() == []


def test_an_amendment_by_order_id_cannot_take_another_orders_id(desk):
    desk.client.send(VENUE.decode(new(t11="B1")))
    with pytest.raises(ValidationError, match="'B1' has been used already"):
        desk.client.send(VENUE.decode("35=XAK|11=B1|37=0|55=BTCUSDT|38=4|"))
    desk.client.send(VENUE.decode("35=XAK|11=A1|37=0|55=BTCUSDT|38=4|"))


def test_a_triggered_stop_is_replaced_by_a_limit_order(desk):
    terms = STOP | {"t11": "S1", "t40": 4, "t44": 89, "t59": 1}
    stop = desk.client.send(VENUE.decode(new(**terms)))
    desk.hear(report(**terms, t37=1, t17=1), report(**terms, t37=1, t17=2, t636="Y"))
    desk.client.replace(stop, price=D(88))
    assert desk.sent(35, 40, 44, 1100, 1102) == ["XCN", "2", "88", None, None]


def test_a_replace_does_not_drop_smart_routing_in_silence(desk):
    routed = desk.client.send(VENUE.decode(new(t11="S1", t25032="Y")))
    with pytest.raises(ValidationError, match="is smart-routed"):
        desk.client.replace(routed, price=D(88))
