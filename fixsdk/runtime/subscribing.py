"""Keeps a client's subscriptions asked for, and its books fed. All of it runs under the books lock."""

from collections.abc import Callable

from ..clock import Clock
from ..errors import FixsdkError
from ..market.keeper import BOOK_TAGS
from ..market.subscriptions import INCREMENT, REFUSALS, SNAPSHOT, News, Subscription, Subscriptions
from ..rules.violation import Unparsed, typed_part
from ..transport.errors import NotConnected, Throttled
from ..wire.message import Message, origin_of
from .lasting import Lasting

OF_INTEREST = frozenset({SNAPSHOT, INCREMENT, *REFUSALS})
_RETRY_SECONDS = 60
_LOSE_ENTRIES = ("count", "repeated")
"""After these faults, a message that is typed may still lack an entry."""


class Subscribing:
    def __init__(self, lasting: Lasting, send: Callable[[Message], int], clock: Clock, patience: float) -> None:
        """`send` returns the message's sequence number. `patience` is how long a snapshot may take."""
        self._lasting, self._send, self._counts = lasting, send, lasting.counts
        self._clock, self._patience = clock, patience
        self._not_before = 0.0

    @property
    def subscriptions(self) -> Subscriptions | None:
        return self._lasting.subscriptions

    @property
    def _subscriptions(self) -> Subscriptions:
        assert self._lasting.subscriptions is not None
        return self._lasting.subscriptions

    @property
    def is_due(self) -> bool:
        """Any thread may ask."""
        subscriptions, now = self.subscriptions, self._clock.monotonic()
        return subscriptions is not None and now >= self._not_before and subscriptions.is_anything_due(now)

    def receive(self, message: Message, msg_type: str) -> News:
        typed, now = typed_part(message), self._clock.monotonic()
        if msg_type != typed.MSG_TYPE or isinstance(typed, Unparsed):
            return News() if msg_type in REFUSALS else self.missed_some("an update could not be read")
        harmed = (each.tag for each in message.violations) if isinstance(message, Unparsed) else ()
        is_whole = all(tag not in BOOK_TAGS and tag not in self._subscriptions.update_id_tags for tag in harmed)
        is_whole = is_whole and not any(fault.check in _LOSE_ENTRIES for fault in origin_of(message).faults)
        news = self._subscriptions.receive(typed, is_whole, now)
        return self.catch_up(news) if news.errors else news

    def missed_some(self, cause: str | None = None) -> News:
        return self.catch_up(self._subscriptions.missed_some(self._clock.monotonic(), cause))

    def connection_ended(self, connection: float) -> News:
        return self._subscriptions.connection_ended(connection)

    def catch_up(self, news: News | None = None) -> News:
        """Send what is due. What a throttle holds back stays due."""
        subscriptions, now, news = self._subscriptions, self._clock.monotonic(), news or News()
        for each in (each for each in subscriptions.all if each.is_waiting and each.due_at <= now):
            subscriptions.lose(each, now, news, f"no snapshot has come in {self._patience} seconds")
        try:
            while subscriptions.endings:
                connection, ending = subscriptions.endings[0]
                if connection == self._counts.logons:
                    self._send_or_report(ending, news)
                subscriptions.endings.pop(0)
            self._send_followers(news)
            for each in (each for each in subscriptions.all if each.due_at <= now):
                self._ask(each, now, news)
                self._send_followers(news)
        except Throttled as limit:
            self._not_before = now + (limit.retry_after or _RETRY_SECONDS)
            news.errors += [limit] * (limit.retry_after is None)
        except NotConnected:
            pass  # The next logon sees to it.
        return news

    def _ask(self, subscription: Subscription, now: float, news: News) -> None:
        subscriptions = self._subscriptions
        # With the time in it, so that nothing which is resent from an earlier run is taken for an answer.
        id = f"{int(self._clock.now()) % 900_000 + 100_000}{next(self._lasting.request_numbers)}"
        first, *rest = subscription.word(id)
        if (seq := self._send_or_report(first, news)) is None:
            return subscriptions.ask_again(subscription, now + _RETRY_SECONDS)
        subscriptions.note_sent(subscription, first, seq, self._counts.logons)
        subscriptions.wait_for_snapshot(subscription, now + self._patience)
        subscriptions.followers += ((subscription, request) for request in rest)

    def _send_followers(self, news: News) -> None:
        subscriptions = self._subscriptions
        while subscriptions.followers:
            subscription, request = subscriptions.followers[0]
            if (
                subscription.connection == self._counts.logons
                and (seq := self._send_or_report(request, news)) is not None
            ):
                subscriptions.note_sent(subscription, request, seq, self._counts.logons)
            subscriptions.followers.pop(0)

    def _send_or_report(self, message: Message, news: News) -> int | None:
        try:
            return self._send(message)
        except (Throttled, NotConnected):
            raise
        except FixsdkError as error:
            news.errors.append(error)
            return None
