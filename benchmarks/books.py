"""Keeping an order book."""

import gc
import time
from collections.abc import Callable
from decimal import Decimal
from functools import partial
from typing import cast

from attrs import evolve

from fixsdk import OrderBook
from fixsdk.market.subscriptions import Subscriptions
from fixsdk.venues import binance

from . import peers
from .measure import agree, compare, interleaved
from .workload import deep_book

DEPTH, UPDATES, ROUNDS = 5000, 100, 9
Sides = dict[str, dict[Decimal, Decimal]]


def _ours(snapshot: list[bytes], updates: list[bytes], kept: list[OrderBook]) -> float:
    venue = binance.Venue(market_data=True)
    subscriptions = Subscriptions(venue.books)
    subscriptions.add(subscription := subscriptions.made("BTCUSDT", 0, False, {}))
    subscriptions.note_sent(subscription, subscription.word("B")[0], 1, 1)
    # One message takes at most 50,000 entries.
    parts = [cast(binance.MarketDataSnapshot, venue.decode(each)) for each in snapshot]
    subscriptions.receive(evolve(parts[0], entries=tuple(entry for part in parts for entry in part.entries)), True, 0)
    kept[:] = [subscription.book]
    return _micros(lambda raw: subscriptions.receive(venue.decode(raw), True, 0), updates)


def _theirs(snapshot: list[bytes], updates: list[bytes], kept: list[Sides]) -> float:
    kept[:] = [sides := {"0": {}, "1": {}}]
    for part in snapshot:
        peers.quickfix_keep_book(part.decode(), sides)
    return _micros(lambda raw: peers.quickfix_keep_book(raw.decode(), sides), updates)


def _micros(apply: Callable[[bytes], object], updates: list[bytes]) -> float:
    # Building the book must not leave a full collection due.
    gc.collect()
    start = time.perf_counter()
    for update in updates:
        apply(update)
    return (time.perf_counter() - start) / len(updates) * 1e6


def run() -> None:
    usual, deeper = deep_book(DEPTH, UPDATES), deep_book(10 * DEPTH, UPDATES)
    books: list[OrderBook] = []
    deep_books: list[OrderBook] = []
    dicts: list[Sides] = []
    contenders = {
        "fixsdk": partial(_ours, *usual, books),
        "QuickFIX": partial(_theirs, *usual, dicts),
        "deeper": partial(_ours, *deeper, deep_books),
    }
    took = interleaved(contenders, ROUNDS)
    agree("a book", [dict(books[0].bids), dict(books[0].offers)], list(dicts[0].values()))
    agree("the depth", deep_books[0].is_valid, True)
    compare("decode 250 entries and apply them to 5,000 levels", took["fixsdk"], "QuickFIX", took["QuickFIX"], "us", 3)
    compare("the same with 50,000 levels", took["deeper"], "with 5,000", took["fixsdk"], "us", 0.8)
