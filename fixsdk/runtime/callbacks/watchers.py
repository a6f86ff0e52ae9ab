"""Who wants to hear when an order changes, or the client itself does."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from ...orders import Order
from ...orders.tracker import Update
from ..locking import Guard


class Watchers:
    """The subject None stands for the client: its logon, its end, and its callbacks catching up."""

    def __init__(self) -> None:
        self._by_subject: dict[Order | None, list[Callable[[], None]]] = {}
        self._lock = Guard()

    @contextmanager
    def watching(self, subject: Order | None, watcher: Callable[[], None]) -> Iterator[None]:
        self._lock.run(self._add, subject, watcher)
        try:
            yield
        finally:
            self._lock.run(self._remove, subject, watcher)

    def _add(self, subject: Order | None, watcher: Callable[[], None]) -> None:
        self._by_subject.setdefault(subject, []).append(watcher)

    def _remove(self, subject: Order | None, watcher: Callable[[], None]) -> None:
        self._by_subject[subject].remove(watcher)
        if not self._by_subject[subject]:
            del self._by_subject[subject]

    def wake(self, subjects: Iterable[Order | None] = (None,)) -> None:
        for subject in subjects:
            for watcher in tuple(self._by_subject.get(subject, ())):
                watcher()

    def wake_for(self, updates: Iterable[Update]) -> None:
        if self._by_subject:
            self.wake([order for order, _ in updates])

    def wake_all(self) -> None:
        self.wake(list(self._by_subject))
