"""One set of scenarios, on every venue, in memory and over TCP."""

from decimal import Decimal as D

import pytest

from fixsdk import EventKind, NotConnected, OrderStatus, Unparsed, ValidationError, venues

from ..support.recorder import WAIT

E, S = EventKind, OrderStatus


def _cases():
    for name in venues.names():
        yield pytest.param((name, False), id=f"{name}-memory")
        yield pytest.param((name, True), id=f"{name}-tcp", marks=[] if name == "lightspeed" else [pytest.mark.engine])


class Desk:
    def __init__(self, sim, app):
        self.sim, self.app, self.client = sim, app, sim.connect(app)

    def until(self, kind):
        while (update := self.app.events.next())[1].kind is not kind:
            pass
        return update

    def rest(self, id="A1", qty=100, price="10.20", buys=True):
        order = self.client.send(self.sim.sample_order(id, qty, D(price), buys))
        self.until(E.ACCEPTED)
        return order

    def flush(self):
        """Return once everything that the venue has sent so far is delivered."""
        self.client.wait(self.client.cancel(self.rest(self.client.new_id(), 1, "1")), timeout=WAIT)


@pytest.fixture(params=list(_cases()))
def desk(request, simulate, app):
    name, tcp = request.param
    desk = Desk(simulate(venues.load(name), tcp=tcp), app)
    yield desk
    assert [v for message in desk.sim.sent for v in desk.sim.venue.validate(message)] == []


def figures(order):
    return order.status, order.filled_qty, order.open_qty


def test_an_order_rests_is_replaced_and_is_cancelled(desk):
    order = desk.rest()
    assert figures(order) == (S.NEW, 0, 100)
    desk.sim.fill(order, 30)
    desk.until(E.FILL)
    desk.client.wait(desk.client.replace(order, qty=80, price=D("10.21")), "acknowledged", WAIT)
    assert (*figures(order), order.qty, order.price) == (S.PARTIALLY_FILLED, 30, 50, 80, D("10.21"))
    assert desk.client.orders[order.id] is desk.client.orders["A1"] is order
    desk.client.wait(desk.client.cancel(order), timeout=WAIT)
    assert figures(order) == (S.CANCELLED, 30, 0)
    assert len(desk.sim.received) == 3
    assert desk.app.errors.empty()


def test_price_comes_before_time(desk):
    early, late, better = desk.rest("E", 10), desk.rest("L", 10), desk.rest("B", 10, "10.21")
    desk.sim.add_liquidity(early, "sell", 15, D("10.20"))
    desk.flush()
    assert [order.filled_qty for order in (better, early, late)] == [10, 5, 0]
    assert better.avg_price == D("10.21")


def test_a_market_order_sweeps_the_book_and_its_rest_is_cancelled(desk):
    market = desk.sim.sample_order("M", 100, None)
    desk.sim.add_liquidity(market, "sell", 30, D("10.30"))
    desk.sim.add_liquidity(market, "sell", 10, D("10.10"))
    order = desk.client.wait(desk.client.send(market), timeout=WAIT)
    ended = S.EXPIRED if desk.sim.venue.name == "Binance Spot" else S.CANCELLED
    assert (*figures(order), order.avg_price) == (ended, 40, 0, D("10.25"))
    assert list(desk.client.positions.values()) == [40]


def test_a_fill_crosses_a_cancel(desk):
    order = desk.rest()
    desk.sim.hold()
    desk.sim.fill(order)
    desk.client.cancel(order)
    assert order.status is S.PENDING_CANCEL
    desk.sim.wait_until(lambda: len(desk.sim.received) == 2)
    desk.sim.release()
    desk.flush()
    assert figures(order) == (S.FILLED, 100, 0)
    with pytest.raises(ValidationError, match="FILLED already"):
        desk.client.cancel(order)


def test_rejections(desk):
    desk.sim.reject_next()
    refused = desk.client.wait(desk.client.send(desk.sim.sample_order("R", 1, D(1))), timeout=WAIT)
    assert figures(refused) == (S.REJECTED, 0, 0)
    assert refused.reject_reason
    order = desk.rest()
    desk.sim.reject_next()
    desk.client.replace(order, qty=50)
    desk.until(E.REPLACE_REJECTED)
    desk.sim.reject_next()
    desk.client.cancel(order)
    desk.until(E.CANCEL_REJECTED)
    assert (*figures(order), order.id) == (S.NEW, 0, 100, "A1")


def test_a_duplicate_counts_once_and_a_bust_undoes_it(desk):
    order = desk.rest()
    desk.sim.fill(order, 10, D("10.10"))
    desk.sim.fill(order, 30)
    desk.sim.duplicate()
    desk.flush()
    assert figures(order) == (S.PARTIALLY_FILLED, 40, 60)
    if desk.sim.venue.name == "Binance Spot":
        with pytest.raises(ValueError, match="no way to bust"):
            desk.sim.bust(order)
        return
    desk.sim.bust(order)
    desk.sim.duplicate()
    desk.flush()
    assert (*figures(order), order.avg_price) == (S.PARTIALLY_FILLED, 10, 60, D("10.10"))
    assert list(desk.client.positions.values()) == [10]


def test_the_venue_ends_orders_unasked(desk):
    expired, cancelled = desk.rest("X"), desk.rest("C")
    desk.sim.expire(expired)
    desk.sim.cancel(cancelled)
    desk.flush()
    assert expired.status in (S.EXPIRED, S.CANCELLED)
    assert (cancelled.status, expired.open_qty, cancelled.open_qty) == (S.CANCELLED, 0, 0)


def test_cancel_all(desk):
    orders = [desk.rest("A1"), desk.rest("A2", buys=False, price="11")]
    assert desk.client.cancel_all() == orders
    assert [desk.client.wait(order, timeout=WAIT).status for order in orders] == [S.CANCELLED] * 2


def test_an_order_interrupted_as_it_goes_out_is_tracked(desk, monkeypatch):
    link = type(desk.client._core.runtime._link)
    send = link.send

    def interrupted(self, text):
        monkeypatch.undo()
        send(self, text)
        raise KeyboardInterrupt

    desk.sim.hold()
    monkeypatch.setattr(link, "send", interrupted)
    with pytest.raises(KeyboardInterrupt):
        desk.rest("A1")
    assert [order.id for order in desk.client.orders.live()] == ["A1"]


def test_answers_made_during_a_disconnection_arrive_after_it_or_leave_the_order_unknown(desk):
    order = desk.rest()
    desk.app.logons.next()
    desk.sim.hold()
    desk.sim.fill(order)
    desk.sim.disconnect()
    desk.app.logouts.next()
    desk.sim.release()
    desk.sim.reconnect()
    desk.app.logons.next()
    if desk.sim.venue.resends_missed_messages:
        assert figures(desk.client.wait(order, timeout=WAIT)) == (S.FILLED, 100, 0)
    else:
        assert desk.until(E.FATE_UNKNOWN)[0] is order


def test_a_gap_in_the_numbers_loses_nothing_that_was_sent(desk):
    order = desk.rest()
    desk.sim.skip(3)
    desk.sim.fill(order)
    assert desk.client.wait(order, timeout=WAIT).filled_qty == 100


def test_raw_bytes_arrive_as_unparsed(desk):
    desk.sim.send("35=ZZ|58=odd|" if desk.sim.venue.catalog.begin_string else "34200000?odd")
    while not isinstance(message := desk.app.messages.next(), Unparsed):
        pass
    assert b"odd" in message.raw


def test_a_drop_copy_follows_orders_that_it_never_sent(desk):
    copy = desk.sim.connect(drop_copy=True, sender_comp_id="COPY", username="COPY")
    order = desk.rest()
    desk.sim.fill(order, 30)
    desk.until(E.FILL)
    desk.client.wait(desk.client.replace(order, qty=60), "acknowledged", WAIT)
    desk.sim.fill(order)
    desk.until(E.FILL)
    copy.stop()
    assert list(copy.positions.values()) == [60]
    if desk.sim.venue.catalog.begin_string:
        # Only FIX reports link a replacement to its original.
        assert copy.orders["A1"] is copy.orders[order.id]
        assert figures(copy.orders["A1"]) == (S.FILLED, 60, 0)
    with pytest.raises(ValidationError, match="only receives"):
        copy.send(desk.sim.sample_order("N", 1, D(1)))


def test_a_stopped_client_sends_nothing(desk):
    desk.client.stop()
    with pytest.raises(NotConnected):
        desk.client.send(desk.sim.sample_order("A1", 1, D(1)))
    assert desk.sim.received == []
