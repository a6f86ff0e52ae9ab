"""How Binance's market data differs from standard FIX."""

from collections.abc import Hashable, Mapping, Sequence
from typing import Any

from attrs import evolve

from fixsdk import Message
from fixsdk.adapter import FixBooks

from .forms import subscription

_DEEPEST = 5000


class BinanceBooks(FixBooks):
    update_id_tags = (25043, 25044)
    depth_limits_updates = False
    is_lenient = True

    def depth(self, wanted: int) -> int:
        return wanted or _DEEPEST

    def requests(
        self, id: str, instrument: Hashable, depth: int, trades: bool, fields: Mapping[str, Any]
    ) -> Sequence[Message]:
        # Trades are a stream of their own.
        book = evolve(subscription(id, str(instrument), depth=depth), **fields)
        return [book, subscription(f"{id}T", str(instrument))] if trades else [book]
