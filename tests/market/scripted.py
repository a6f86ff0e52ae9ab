"""A client whose venue says only what the test tells it to."""

from fixsdk import Application


class Watcher(Application):
    def __init__(self, sim, **settings):
        self.sim, self.heard, self.errors, self.requests = sim, [], [], []
        sim.exchange.receive = lambda _, raw: self.requests.append(sim.venue.decode(raw))
        self.client = sim.connect(self, **settings)

    def on_book(self, client, book):
        self.heard.append((book.instrument, book.is_valid))

    def on_trade(self, client, trade):
        self.heard.append(trade)

    def on_error(self, client, error):
        self.errors.append(error)

    @property
    def id(self):
        return self.requests[-1].md_req_id

    def snapshot(self, *entries, symbol="ACME"):
        self.sim.send(f"35=W|262={self.id}|55={symbol}|268={len(entries)}|{''.join(entries)}")

    def increment(self, *entries, has_id=True):
        self.sim.send(f"35=X|{f'262={self.id}|' * has_id}268={len(entries)}|{''.join(entries)}")
