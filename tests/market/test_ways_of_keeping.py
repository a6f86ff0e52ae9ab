"""Each way in which venues keep a book, against a plain list of orders."""

from collections import Counter
from itertools import count
from random import Random

import pytest

from .scripted import Watcher

SYMBOLS = ("ACME", "OTHER")


class Model:
    def __init__(self, random, ids):
        self.random, self.ids, self.orders = random, ids, {}
        for _ in range(random.randint(1, 12)):
            self.add()

    def add(self):
        kind = self.random.choice("01")
        price = self.random.randint(1, 8) + 10 * int(kind)
        self.orders[str(next(self.ids))] = kind, price, self.random.randint(1, 50)

    def move(self):
        for _ in range(self.random.randint(1, 4)):
            id, odds = self.random.choice([*self.orders, None]), self.random.random()
            if id is None or odds < 0.4:
                self.add()
            elif odds < 0.7:
                del self.orders[id]
            else:
                self.orders[id] = *self.orders[id][:2], self.random.randint(1, 50)

    def rows(self, kind):
        own = [(id, price, size) for id, (each, price, size) in self.orders.items() if each == kind]
        return sorted(own, key=lambda row: row[1] * (2 * int(kind) - 1))

    def levels(self, kind, depth):
        sizes = Counter()
        for _, price, size in self.rows(kind):
            sizes[price] += size
        return list(sizes.items())[: depth or None]


def by_level(model, kind, depth):
    return {price: (price, size) for price, size in model.levels(kind, depth)}


def by_order(model, kind, depth):
    return {id: (price, size) for id, price, size in model.rows(kind)}


def by_price(kind, old, new):
    yield from (f"279=2|269={kind}|270={price}|" for price in old if price not in new)
    for price, size in (new[key] for key in new if new[key] != old.get(key)):
        yield f"279={int(price in old)}|269={kind}|270={price}|271={size}|"


def by_id(kind, old, new):
    yield from (f"279=2|278={id}|" for id in old if id not in new)
    for id in (id for id in new if new[id] != old.get(id)):
        yield (
            f"279=1|278={id}|271={new[id][1]}|"
            if id in old
            else f"279=0|269={kind}|278={id}|270={new[id][0]}|271={new[id][1]}|"
        )


def by_place(tag):
    def changes(kind, old, new):
        rows = list(old)
        for key in (key for key in old if key not in new):
            yield f"279=2|269={kind}|{tag}={rows.index(key) + 1}|"
            rows.remove(key)
        for place, key in enumerate(new, 1):
            if new[key] != old.get(key):
                yield f"279={int(key in old)}|269={kind}|270={new[key][0]}|271={new[key][1]}|{tag}={place}|"

    return changes


def best_only(kind, old, new):
    if old != new:
        yield next((f"279=0|269={kind}|270={price}|271={size}|" for price, size in new.values()), f"279=2|269={kind}|")


WAYS = {
    "by price": (by_level, by_price, 0, ""),
    "by price, to a depth": (by_level, by_price, 3, ""),
    "by id": (by_order, by_id, 0, "278={key}|"),
    "by position": (by_order, by_place(290), 0, "290={place}|"),
    "by price level": (by_level, by_place(1023), 3, "1023={place}|"),
    "best quote": (by_level, best_only, 1, ""),
    "snapshots only": (by_level, None, 4, ""),
}


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize("seed", range(4))
def test_the_book_equals_the_model(simulate, venue, way, seed):
    view, changes, depth, naming = WAYS[way]
    watcher, random, ids = Watcher(simulate(venue)), Random(seed), count(1)
    models, books, shown = {symbol: Model(random, ids) for symbol in SYMBOLS}, {}, {}

    def snapshot(symbol):
        entries = []
        for kind in "01":
            shown[symbol, kind] = view(models[symbol], kind, depth)
            for place, (key, (price, size)) in enumerate(shown[symbol, kind].items(), 1):
                entries.append(f"269={kind}|270={price}|271={size}|{naming.format(key=key, place=place)}")
        watcher.sim.send(f"35=W|55={symbol}|268={len(entries)}|{''.join(entries)}")

    def increments(symbol):
        entries = []
        for kind in "01":
            old, shown[symbol, kind] = shown[symbol, kind], view(models[symbol], kind, depth)
            entries += changes(kind, old, shown[symbol, kind])
        # The symbol carries over from the entry before.
        return [f"{entry}55={symbol}|" if not place else entry for place, entry in enumerate(entries)]

    for symbol in SYMBOLS:
        books[symbol] = watcher.client.subscribe(symbol, depth)
        snapshot(symbol)
    for _ in range(60):
        for model in models.values():
            model.move()
        if changes is None:
            list(map(snapshot, SYMBOLS))
        elif entries := [entry for symbol in random.sample(SYMBOLS, 2) for entry in increments(symbol)]:
            watcher.increment(*entries, has_id=False)
        for symbol, book in books.items():
            bids, offers = (tuple(models[symbol].levels(kind, depth)) for kind in "01")
            assert (book.state, watcher.errors) == ((True, bids, offers), [])
            assert (book.best_bid, book.best_offer) == tuple(side[0] if side else None for side in (bids, offers))
