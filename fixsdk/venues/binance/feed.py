"""Where the simulator's market data differs from standard FIX."""

from collections.abc import Sequence
from decimal import Decimal
from typing import ClassVar

from fixsdk.testing import Feed, Stream, Tags

from . import messages as m

Levels = dict[tuple[str, Decimal], Decimal]


def _kind(stream: Stream) -> tuple[object, ...]:
    return stream.instrument, m.MDEntryType.TRADE in stream.entry_types or ("best" if stream.depth == 1 else "depth")


class BinanceFeed(Feed):
    NO_SUCH_SUBSCRIPTION: ClassVar[Tags] = {25016: -1190, 58: "there is no such subscription"}

    def refusal(self, new: Sequence[Stream], own: Sequence[Stream]) -> Tags:
        if tags := super().refusal(new, own):
            return tags | {25016: -1190}
        is_taken = not set(map(_kind, new)).isdisjoint(map(_kind, own))
        return {281: "2", 25016: -1191, 58: "this stream is subscribed to already"} if is_taken else {}

    def watched_depth(self, stream: Stream) -> int:
        return int(stream.depth == 1)

    def snapshot_tags(self, stream: Stream) -> Tags:
        return {25044: stream.update_id}

    def entry_tags(self, stream: Stream, place: int) -> Tags:
        return {} if place else {25043: None if stream.depth == 1 else stream.update_id, 25044: stream.update_id}

    def changes(self, stream: Stream, old: Levels, new: Levels) -> list[tuple[str, tuple[str, Decimal]]]:
        changes = super().changes(stream, old, new)
        # On the book ticker, a change takes the place of the side's best quote.
        moved = {kind for kind, _ in old} & {kind for kind, _ in new} if stream.depth == 1 else set()
        kept = ((action, key) for action, key in changes if key[0] not in moved or key in new)
        return [(m.MDUpdateAction.CHANGE if key[0] in moved else action, key) for action, key in kept]
