"""Who is waiting for whom, among threads, tasks and callback queues, so that no wait closes a circle."""

from collections.abc import Iterator
from contextlib import contextmanager
from weakref import WeakKeyDictionary

_awaited: WeakKeyDictionary[object, list[object]] = WeakKeyDictionary()


@contextmanager
def waiting(who: object, for_whom: object) -> Iterator[None]:
    (awaited := _awaited.setdefault(who, [])).append(for_whom)
    try:
        yield
    finally:
        awaited.remove(for_whom)


def is_waiting(who: object, for_whom: object) -> bool:
    """Whether `who` cannot go on before `for_whom` does, be it through others."""
    seen, unvisited = {who}, [who]
    while unvisited:
        found = set(_awaited.get(unvisited.pop(), ())) - seen
        seen |= found
        unvisited += found
    return for_whom in seen
