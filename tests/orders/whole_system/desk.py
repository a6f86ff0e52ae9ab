"""A real client, a link to the model, and the steps that a seed chooses among."""

import shutil
import threading
from datetime import UTC, datetime, time
from decimal import Decimal
from itertools import count
from random import Random

from fixsdk import Application, Client, Discrepancy, Settings
from fixsdk.journal.numbers import Position
from fixsdk.transport.errors import STOPPED, Cause, Reason
from fixsdk.transport.link import Link

from ...simulation.books import books
from ...simulation.counterparty.market import Ask, Market

NOON = datetime(2027, 3, 1, 12, tzinfo=UTC).timestamp()


class Silent(Link):
    in_memory = True

    def __init__(self, desk, sink):
        self.desk, self.sink = desk, sink

    def now(self):
        return self.desk.now

    def callback_failed(self, error):
        raise error

    def start(self):
        self.sink.owner.callbacks.drain()

    def stop(self):
        pass

    def send(self, wire):
        raise AssertionError(f"a client that is not logged on sent {wire}")


class Line(Silent):
    """Messages wait at each end until a step moves them."""

    def start(self):
        self.desk.line = self
        self.sink.prepare(threading.Event())
        self.connected = True
        if self.desk.voice.has_sessions:
            session = f"DAY{self.desk.market.day:<7}"
            if self.sink.position.session != session:
                self.sink.moved(Position(1, session))
            for wire in self.sink.unanswered():
                self.send(wire.decode())
        self.sink.logged_on()

    def stop(self, reason=STOPPED):
        if self.connected:
            self.connected = False
            self.sink.logged_out(reason)

    def send(self, wire):
        self.desk.market.inbox.append(wire := wire.replace("\x01", "|"))
        self.desk.market.log.append(f"-> {wire}")

    def carry(self):
        self.desk.market.log.append(f"<- {(wire := self.desk.market.outbox.popleft())}")
        self.sink.received(self.sink.position.next_in, wire.replace("|", "\x01").encode())


class Desk(Application):
    def __init__(self, venue, voice, seed, folder):
        self.venue, self.voice, self.seed, self.folder = venue, voice, seed, folder
        self.random, self.now, self.ids = Random(seed), NOON, count(1)
        self.market = Market(voice, self.random)
        self.seen, self.chance = self.market.seen, self.market.chance
        self.loses_reports = self.market.loses = seed % 3 > 0
        self.errors, self.used_today = [], set()
        self.client = self.started("live", Line, self)

    def started(self, name, link, application):
        settings = Settings(
            state_dir=self.folder / name,
            sender_comp_id="DESK",
            day_starts_at=time(0),
            make_id=lambda: f"C{next(self.ids)}",
        )
        client = Client(self.venue, application, settings, link=lambda _, sink: link(self, sink))
        client.start()
        return client

    def on_error(self, client, error):
        if not (isinstance(error, Discrepancy) and self.loses_reports):
            self.errors.append(error)

    def on_message(self, client, message):
        assert not hasattr(message, "violations"), message

    def run(self, steps):
        weights = {
            self.enter: 7,
            self.replace: 5,
            self.cancel: 2,
            self.cancel_all: 0.6,
            self.market.fill_one: 8,
            self.market.bust_one: 2,
        }
        weights |= {self.market.kill_one: 0.5, self.lag: 2, self.disconnect: 1, self.restart: 1, self.change_day: 1}
        weights |= {self.market.correct_one: 1.5 * self.voice.corrects, self.repeat: 2 * (not self.voice.has_sessions)}
        weights[self.mass_cancel] = 0.5 * self.voice.has_mass_cancel
        try:
            for step in [*self.random.choices(list(weights), list(weights.values()), k=steps), self.settle]:
                self.market.log.append(step.__name__)
                self.now += 1
                if not self.line.connected and self.chance(0.5):
                    self.connect()
                step()
                self.move(0.7)
                self.drain()
                assert self.errors == []
                self.check_replay()
        except Exception as error:
            error.add_note("\n".join([*self.market.log, f"(seed {self.seed})"]))
            raise
        finally:
            self.client.stop()
        return self.seen

    def drain(self):
        self.market.log.append("   (delivered)")
        self.line.sink.owner.callbacks.drain()

    def move(self, odds):
        market = self.market
        while market.inbox and self.chance(odds):
            market.answer()
        while market.outbox and self.line.connected and self.chance(odds + (1 - odds) / 3):
            self.line.carry()

    def flush(self):
        self.drain()
        while self.market.inbox or self.market.outbox:
            self.move(1)
            self.drain()

    def connect(self):
        if not self.line.connected:
            self.market.log.append("   (logon)")
            self.line.start()
            self.drain()

    def pick_live(self):
        live = self.client.orders.live() if self.line.connected else []
        return self.market.pick(
            [order for order in live if self.voice.chains_changes or all(r.lost for r in order.pending)]
        )

    # The application's steps.

    def enter(self):
        if not self.line.connected:
            return
        market, random, id = self.market, self.random, f"N{next(self.ids)}"
        taken = self.used_today.union(*(order.ids for order in market.todays))
        free = [id for order in market.orders for id in order.ids if id not in taken]
        # The ids are free once the application has been told of the new day.
        if free and not self.line.sink.owner.callbacks.backlog and self.chance(0.5):
            id = random.choice(free)
            self.seen["reused id"] += 1
        self.used_today.add(id)
        instrument, gtc = random.choice(list(self.voice.instruments)), self.voice.has_gtc and self.chance(0.4)
        ask = Ask("new", id, "", instrument, self.chance(0.5), random.randint(5, 40), self.price(), gtc)
        self.client.send(self.venue.decode(self.voice.order(ask)))

    def price(self):
        return Decimal(self.random.randint(10, 30))

    def replace(self):
        for order in self.pick_live():
            qty, price = order.filled_qty + self.random.randint(1, 40), self.price()
            changes = [{"qty": qty}, {"qty": qty, "price": price}]
            if order.intended_qty > order.filled_qty:
                changes.append({"price": price})
            self.client.replace(order, **self.random.choice(changes))

    def cancel(self):
        for order in self.pick_live():
            self.client.cancel(order)

    def cancel_all(self):
        if self.line.connected:
            self.seen["cancel_all"] += bool(self.client.cancel_all())

    def mass_cancel(self):
        if self.line.connected:
            self.client.send(self.venue.decode(self.voice.mass_cancel(self.client.new_id())))

    def lag(self):
        """Act while reports are in the journal that the application has not had."""
        self.market.fill_one()
        self.move(1)
        self.seen["lag"] += bool(self.line.sink.owner.callbacks.backlog and self.line.connected)
        self.random.choice([self.enter, self.replace, self.cancel, self.restart, self.disconnect])()

    # The venue's steps.

    def repeat(self):
        market = self.market
        late = [trade for trade in market.trades if trade.lost_report and trade.day == market.day]
        if late and self.chance(0.5):
            trade = self.random.choice(late)
            market.repeat(trade.lost_report)
            self.seen["late fill"] += 1
            return
        for wire in self.market.pick(
            [wire for day, wire in market.said if day >= market.day - wire.startswith("35=8")]
        ):
            market.repeat(wire)
            self.seen["repeat"] += 1

    # Mishaps, and the clock.

    def lose_requests(self):
        """What had not reached the venue when the connection ended never does."""
        while self.market.inbox and self.chance(0.4):
            self.market.answer()
        self.seen["lost request"] += len(self.market.inbox)
        self.market.log += [f"   (lost) {wire}" for wire in self.market.inbox]
        self.market.inbox.clear()

    def disconnect(self):
        self.random.choice([self.enter, self.replace, self.cancel, self.market.fill_one])()
        self.seen["disconnect"] += self.line.connected
        self.market.log.append("   (cut)")
        self.line.stop(Reason(Cause.DISCONNECTED, "the connection was lost"))
        self.lose_requests()

    def restart(self):
        self.market.log.append("   (restart)")
        self.client.stop()
        self.lose_requests()
        self.seen["restart"] += 1
        if self.chance(0.5):
            self.client.start()
        else:
            self.client = self.started("live", Line, self)

    def change_day(self):
        market = self.market
        self.settle()
        # The day's last reports come before midnight, or after it, or where they only tell of expiry, never.
        closing = market.close()
        if "done for day" in self.voice.closes_with or self.chance(0.6):
            market.outbox += closing
        if self.chance(0.6):
            self.flush()
        stays = self.chance(0.5)
        self.seen[f"day change, {'connected' if stays else 'not connected'}"] += 1
        if stays and self.voice.has_sessions:
            next_in, session = self.line.sink.position
            self.line.sink.moved(Position(next_in, f"{session}$"))
        if self.voice.has_sessions or not stays:
            self.line.stop()
        self.market.log.append("   (midnight)")
        self.now += 86_400
        self.used_today.clear()
        market.open()
        if self.line.connected:
            self.line.sink.tick(self.now)
            if self.chance(0.5):
                self.enter()
        elif self.chance(0.5):
            self.restart()

    # The checks.

    def check_replay(self):
        shutil.copytree(self.folder / "live", self.folder / "copy")
        with self.started("copy", Silent, Application()) as copy:
            live, again = self.client.orders.all(), copy.orders.all()
            unanswered = [
                place
                for place, (ours, theirs) in enumerate(zip(live, again, strict=True))
                if ours.pending and not ours.is_done and theirs.status.name == "UNKNOWN"
            ]
            assert books(copy, unanswered) == books(self.client, unanswered)
        shutil.rmtree(self.folder / "copy")

    def settle(self):
        """Let everything arrive, and hold the client's books against the true ones."""
        market = self.market
        self.connect()
        market.loses = False
        self.flush()
        market.tell_the_untold()
        self.flush()
        # What no report can settle is settled by the answer to a cancel.
        for order in self.client.orders.live():
            if order.status.name == "UNKNOWN":
                self.client.cancel(order)
                self.seen["settled by a cancel"] += 1
        self.flush()
        market.loses = self.loses_reports

        ours = {order.first_id: order for order in self.client.orders.all()}
        assert len(ours) == len(self.client.orders.all())
        for true in market.todays:
            order = ours.pop(true.ids[0])
            found = order.status.name, order.filled_qty, order.open_qty, order.price, order.id
            assert found == (true.status, true.filled, true.open, true.price, true.id), true
        for order in ours.values():
            assert (order.is_done, order.filled_qty) == (True, 0), f"the venue never had {order} today"
        assert {str(name): qty for name, qty in self.client.positions.items() if qty} == market.positions
