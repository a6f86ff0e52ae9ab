"""Market data for one instrument, by price, with an update id in each entry."""

from decimal import Decimal

SYMBOL = "FEED"


class Prices:
    def __init__(self, random):
        self.random, self.sizes, self.update_id = random, {("0", 19): 5, ("1", 21): 5}, 0
        self.history = {self.levels()}
        """Every state that the book has had."""
        self.subscriptions = []
        """The MDReqIDs that stand on this connection."""

    def levels(self):
        sides = ([(Decimal(price), size) for (own, price), size in self.sizes.items() if own == kind] for kind in "01")
        return tuple(tuple(sorted(side, reverse=not index)) for index, side in enumerate(sides))

    def answer(self, tags):
        id = tags["262"]
        self.subscriptions = [each for each in self.subscriptions if each != id]
        if tags["263"] == "2":
            return []
        self.subscriptions.append(id)
        entries = (f"269={kind}|270={price}|271={size}|" for (kind, price), size in self.sizes.items())
        return [f"35=W|262={id}|55={SYMBOL}|83={self.update_id}|268={len(self.sizes)}|{''.join(entries)}"]

    def move(self):
        """The increment, for each subscription."""
        price, size = self.random.choice([*range(15, 20), *range(21, 26)]), self.random.randint(1, 9999)
        key = "01"[price > 20], price
        action = 0 if key not in self.sizes else 2 if len(self.sizes) > 2 and size % 2 else 1
        self.sizes[key] = size
        if action == 2:
            del self.sizes[key]
        self.update_id += 1
        self.history.add(self.levels())
        entry = f"279={action}|269={key[0]}|55={SYMBOL}|270={price}|{f'271={size}|' * (action != 2)}"
        return [f"35=X|262={id}|268=1|{entry}83={self.update_id}|" for id in self.subscriptions]
