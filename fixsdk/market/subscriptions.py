"""A client's subscriptions: which book each message is for, and what must be asked of the venue, and when.

Times are monotonic. It sends nothing itself.
"""

import math
from collections.abc import Callable, Hashable, Mapping, Sequence
from itertools import pairwise
from typing import Any

from attrs import Factory, define

from ..errors import FixsdkError
from ..orders.fix.tags import describe, facts, read
from ..orders.instruments import as_text
from ..wire.message import Message
from .book import BookLost, OrderBook, SubscriptionRejected, Trade
from .dialect import BID, OFFER, REQUEST, TRADE, FixBooks, with_symbol
from .keeper import Entry, Keeper, entry_facts, trade_in
from .side import NEW, Misfit

SNAPSHOT, INCREMENT = "WX"
REFUSALS = ("Y", "j", "3")
_TRIES_AT_ONCE, _LONGEST_PAUSE = 3, 60


@define(eq=False)
class Subscription:
    book: OrderBook
    keeper: Keeper
    word: Callable[[str], Sequence[Message]]
    """The requests, given a fresh id."""
    terms: tuple[object, ...]
    names: set[Hashable]
    exchange: str | None
    has_security_id: bool
    sent: dict[str, tuple[Message, int]] = Factory(dict)
    """The requests that stand, by MDReqID, with their sequence numbers."""
    connection: int = 0
    due_at: float = 0.0
    """When to ask. While it waits for its snapshot, when to give up on that."""
    is_waiting: bool = False
    last_trades: list[Trade] = Factory(list)
    """Those of the latest snapshot, which the next may repeat."""
    failures: int = 0
    failed_at: float = -math.inf


@define
class News:
    """What the application is to hear, in this order."""

    books: list[OrderBook] = Factory(list)
    trades: list[Trade] = Factory(list)
    errors: list[FixsdkError] = Factory(list)


class Subscriptions:
    def __init__(self, dialect: FixBooks) -> None:
        self._dialect, self._entry = dialect, entry_facts(dialect)
        self.update_id_tags = dialect.update_id_tags
        self.all: tuple[Subscription, ...] = ()
        self._by_id: dict[str, Subscription] = {}
        self.endings: list[tuple[int, Message]] = []
        """Requests to unsubscribe that have yet to go, each with the connection that it is for."""
        self.followers: list[tuple[Subscription, Message]] = []
        """Further requests of a subscription whose first has gone."""

    def made(self, instrument: Hashable, depth: int, trades: bool, fields: Mapping[str, Any]) -> Subscription:
        """One that is there already, or a new one to `add`."""
        terms, dialect = (instrument, depth, trades, dict(fields)), self._dialect
        if same := next((each for each in self.all if each.terms == terms), None):
            return same

        keeper = Keeper(book := OrderBook(instrument, depth), dialect, dialect.depth(depth))

        def word(id: str) -> Sequence[Message]:
            return dialect.requests(id, instrument, keeper.depth, trades, fields)

        holders = read(request := word("0")[0], 146)[0] or (request,)
        names, (exchange, id) = {as_text(instrument), *dialect.names(holders[0])}, facts(holders[0], 207, 48)
        return Subscription(book, keeper, word, terms, names, exchange, id is not None)

    def add(self, subscription: Subscription) -> None:
        self.all = tuple(dict.fromkeys((*self.all, subscription)))
        if not subscription.sent:
            # It may have been rejected.
            subscription.due_at = 0

    def remove(self, book: OrderBook) -> None:
        for each in (each for each in self.all if each.book is book):
            self._end(each)
        self.all = tuple(each for each in self.all if each.book is not book)

    # Asking.

    def is_anything_due(self, now: float) -> bool:
        return bool(self.endings or self.followers) or any(each.due_at <= now for each in self.all)

    def note_sent(self, subscription: Subscription, request: Message, seq: int, connection: int) -> None:
        id = facts(request, 262)[0]
        subscription.sent[id], subscription.connection, self._by_id[id] = (request, seq), connection, subscription

    def wait_for_snapshot(self, subscription: Subscription, until: float) -> None:
        # A venue that sends none says nothing until its market moves.
        subscription.is_waiting, subscription.due_at = True, until if self._dialect.starts_with_a_snapshot else math.inf

    def ask_again(self, subscription: Subscription, at: float) -> None:
        self._end(subscription)
        subscription.due_at = at

    def _end(self, subscription: Subscription) -> None:
        for id, (request, _) in subscription.sent.items():
            self.endings.append((subscription.connection, self._dialect.ending(request)))
            del self._by_id[id]
        subscription.sent, subscription.is_waiting = {}, False
        self.followers = [each for each in self.followers if each[0] is not subscription]
        subscription.keeper.lose()

    def lose(self, subscription: Subscription, now: float, news: News, cause: str | None = None) -> None:
        """A venue whose updates never fit is asked less and less often."""
        news.books += [subscription.book] * (subscription.book.is_valid and subscription.book not in news.books)
        news.errors += [BookLost(subscription.book, cause)] if cause else []
        subscription.failures = 1 + subscription.failures * (now - subscription.failed_at < 2 * _LONGEST_PAUSE)
        subscription.failed_at, over = now, min(subscription.failures - _TRIES_AT_ONCE, 7)
        self.ask_again(subscription, now + min(2 ** (over - 1), _LONGEST_PAUSE) if over > 0 else now)

    def missed_some(self, now: float, cause: str | None) -> News:
        news = News()
        for each in (each for each in self.all if each.sent):
            self.lose(each, now, news, cause)
        return news

    def cut_off(self) -> None:
        """At once, since `connection_ended` waits its turn behind the messages that came before."""
        for each in self.all:
            each.keeper.cut_off()

    def connection_ended(self, connection: float) -> News:
        """Subscriptions end with their connection. The application may have made one on the next already."""
        ended = [each for each in self.all if each.connection <= connection]
        news = News([each.book for each in ended if each.keeper.sides])
        for each in ended:
            self.ask_again(each, 0)
        self.endings = [each for each in self.endings if each[0] > connection]
        return news

    # What the venue says.

    def receive(self, message: Any, is_whole: bool, now: float) -> News:
        """`is_whole` is False if some of the message could not be read."""
        news, (id,) = News(), facts(message, 262)
        if message.MSG_TYPE in REFUSALS:
            self._take_refusal(message, news)
        elif id in self._by_id or id is None:
            own = self._by_id.get(id)
            if not is_whole or (message.MSG_TYPE == INCREMENT and b"\x0197=Y\x01" in message.raw):
                for each in [own] if own else [each for each in self.all if each.sent]:
                    self.lose(
                        each, now, news, "an update may be a repeat" if is_whole else "an update could not be read"
                    )
            elif message.MSG_TYPE == SNAPSHOT:
                self._take_snapshot(message, own, now, news)
            else:
                self._take_increment(message, own, now, news)
        return news

    def _take_refusal(self, message: Any, news: News) -> None:
        id, referred_to, seq, msg_type = facts(message, 262, 379, 45, 372)
        numbered = (each for each in self.all if seq in (str(number) for _, number in each.sent.values()))
        waiting = (
            [each for each in self.all if each.is_waiting] if msg_type == REQUEST and not (referred_to or seq) else []
        )
        refused = self._by_id.get(id or referred_to) or next(numbered, None) or (waiting[0] if waiting else None)
        if refused:
            news.books += [refused.book] * refused.book.is_valid
            if refused.sent.pop(id or referred_to or next(iter(refused.sent)), None):
                self._by_id = {id: each for id, each in self._by_id.items() if id in each.sent}
            self.ask_again(refused, math.inf)
            news.errors.append(SubscriptionRejected(refused.book, describe(*read(message, 281, 380, 373, 58))))

    def _named(self, holder: Any, own: Subscription | None) -> list[Subscription]:
        names, (symbol, exchange) = self._dialect.names(holder), facts(holder, 55, 207)
        fitting = [each for each in self.all if each.sent and not names.isdisjoint(each.names)]
        if own and (not names or own in fitting or not (fitting or symbol or own.has_security_id)):
            return [own]
        return [each for each in fitting if None in (exchange, each.exchange) or exchange == each.exchange]

    def _take_snapshot(self, snapshot: Any, own: Subscription | None, now: float, news: News) -> None:
        (entries,) = facts(snapshot, 268)
        entries = entries if type(entries) is tuple else ()
        trade_entries = [entry for entry in entries if facts(entry, 269)[0] == TRADE]
        for each in [own] if own else self._named(snapshot, None):
            if each.is_waiting and not own and snapshot.header.poss_dup_flag:
                continue  # It answers an earlier request.
            # The venue may spell the instrument in its own way.
            each.has_security_id |= facts(snapshot, 48)[0] is not None
            each.names |= self._dialect.names(snapshot)
            trades = [trade for entry in trade_entries if (trade := trade_in(entry, each.book.instrument))]
            if trades and len(trade_entries) == len(entries) and not each.is_waiting:
                news.trades += trades
                continue
            # The first snapshot has only the last trade, which is no news.
            news.trades += () if each.is_waiting else (trade for trade in trades if trade not in each.last_trades)
            each.last_trades = trades
            try:
                if each.keeper.take_snapshot(snapshot):
                    each.is_waiting, each.due_at = False, math.inf
                    news.books.append(each.book)
            except Misfit as misfit:
                self.lose(each, now, news, str(misfit))

    def _take_increment(self, message: Any, own: Subscription | None, now: float, news: News) -> None:
        for each, entries in self._sorted_out(message, own, news).items():
            keeper = each.keeper
            if keeper.sides is None and not self._dialect.starts_with_a_snapshot:
                keeper.begin([])
                each.is_waiting = False
            if keeper.sides is None:
                # Without our id, it may belong to the subscription before.
                if each is own and any(entry[5] in (BID, OFFER, None) for entry in entries):
                    self.lose(each, now, news, "an update came, and no snapshot before it")
                continue
            with keeper.pen.lock:
                try:
                    news.books += [each.book] * keeper.take_increment(entries)
                except Misfit as misfit:
                    self.lose(each, now, news, str(misfit))

    def _sorted_out(self, message: Any, own: Subscription | None, news: News) -> dict[Subscription, list[Entry]]:
        """An entry that names no instrument has that of the one before, unless its id is in another book."""
        found: dict[Subscription, list[Entry]] = {}
        (entries,), current = facts(message, 268), self._named(message, own)
        if not (own or current or self._dialect.names(message)) and len(self.all) == 1:
            current = [each for each in self.all if each.sent]
        all_told = [self._entry[type(entry)](entry) for entry in entries] if type(entries) is tuple else []
        # Most entries have no name or id, and go where the one before went.
        turns = [
            n
            for n, told in enumerate(all_told)
            if told[0] or told[1] or told[2] or told[8] or told[9] or told[5] == TRADE or not n
        ]
        symbol = None
        for start, end in pairwise((*turns, len(all_told))):
            entry, told = entries[start], all_told[start]
            symbol = told[0] or symbol
            if told[0] is None and told[1] is None and (told[8] or told[9]) and symbol:
                # Only the month or the strike is new.
                targets = current = self._named(with_symbol(entry, symbol), own)
            elif told[0] is not None or told[1] is not None:
                targets = current = self._named(entry, own)
            else:
                targets = current if told[2] is None or told[4] == NEW else self._holding(told, current)
            for each in targets:
                found.setdefault(each, []).append(told)
                if told[5] == TRADE and told[4] in (NEW, None) and (trade := trade_in(entry, each.book.instrument)):
                    news.trades.append(trade)
            for each in current if end > start + 1 else ():
                found.setdefault(each, []).extend(all_told[start + 1 : end])
        return found

    def _holding(self, told: Entry, current: list[Subscription]) -> list[Subscription]:
        id = told[3] or told[2]
        if any(each.keeper.has(id) for each in current):
            return current
        return [each for each in self.all if each.keeper.has(id)][:1] or current
