"""The live order book that users hold, and the values that come with it."""

import threading
from collections.abc import Hashable
from datetime import datetime
from decimal import Decimal
from typing import NamedTuple

from ..errors import FixsdkError
from ..orders.events import Quantity
from ..orders.machine.volume import EXACT
from .side import Level, Side


class Trade(NamedTuple):
    """A trade in the market, whoever made it."""

    instrument: Hashable
    """As it was given to `subscribe`."""
    price: Decimal
    """What it traded at."""
    size: Quantity | None
    """How much traded; None if the venue does not say."""
    time: datetime | None
    """When the venue says that it happened."""
    aggressor: str | None
    """`buy` or `sell`: the side that took liquidity."""
    id: str | None
    """The venue's id for it."""


class BookState(NamedTuple):
    """A book at one moment."""

    is_valid: bool
    """As `OrderBook.is_valid`."""
    bids: tuple[Level, ...]
    """Best first."""
    offers: tuple[Level, ...]
    """Best first."""


class OrderBook:
    """The bids and offers in one instrument, as `subscribe` keeps them. Any thread may read it."""

    def __init__(self, instrument: Hashable, depth: int) -> None:
        self.instrument = instrument
        """As it was given to `subscribe`."""
        self.depth = depth
        """The most levels that it shows on each side; 0 for all."""
        self._lock = threading.RLock()
        self._sides: tuple[Side, Side] | None = None
        self._top: tuple[Level | None, Level | None] = None, None
        self._state: BookState | None = None

    def __repr__(self) -> str:
        bid, offer = (f"{level.size} at {level.price}" if level else "none" for level in self._top)
        return f"<OrderBook {self.instrument!r} {f'bid {bid}, offer {offer}' if self.is_valid else 'not valid'}>"

    @property
    def is_valid(self) -> bool:
        """False until a snapshot has come, and whenever an update may have been missed. The book is empty then."""
        return self._sides is not None

    @property
    def best_bid(self) -> Level | None:
        """The highest bid, if there is one."""
        return self._top[0]

    @property
    def best_offer(self) -> Level | None:
        """The lowest offer, if there is one."""
        return self._top[1]

    @property
    def mid(self) -> Decimal | None:
        """Half way between the best bid and offer; None unless there are both."""
        bid, offer = self._top
        return EXACT.divide(EXACT.add(bid.price, offer.price), 2) if bid and offer else None

    @property
    def bids(self) -> tuple[Level, ...]:
        """Best first."""
        return self.state.bids

    @property
    def offers(self) -> tuple[Level, ...]:
        """Best first."""
        return self.state.offers

    @property
    def state(self) -> BookState:
        """Both sides of one moment. Its cost grows with the depth, once after each change."""
        with self._lock:
            if self._state is None:
                bids, offers = (side.levels(self.depth) for side in self._sides) if self._sides else ((), ())
                self._state = BookState(self.is_valid, bids, offers)
            return self._state


class Pen:
    """The only way to change a book. Hold `lock` from the first change of a message to `show`."""

    def __init__(self, book: OrderBook) -> None:
        self._book, self.lock = book, book._lock
        self.is_cut_off = False
        """The connection has ended, so what still waits to be applied is not shown."""

    def show(self, sides: tuple[Side, Side] | None) -> None:
        book = self._book
        with self.lock:
            sides = None if self.is_cut_off else sides
            book._top = (sides[0].best(), sides[1].best()) if sides else (None, None)
            book._sides, book._state = sides, None


class BookLost(FixsdkError):
    """A book is no longer valid, because an update was missed or did not fit. The client subscribes again."""

    def __init__(self, book: OrderBook, cause: str) -> None:
        super().__init__(f"the book of {book.instrument} is not valid, because {cause}")
        self.book = book
        """The book that was lost."""


class SubscriptionRejected(FixsdkError):
    """The venue has refused a subscription. The client asks again at its next logon."""

    def __init__(self, book: OrderBook, reason: str) -> None:
        super().__init__(f"the venue rejected the subscription to {book.instrument}: {reason or 'no reason given'}")
        self.book = book
        """The book that stays empty."""
