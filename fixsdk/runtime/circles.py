"""Who is waiting for whom, among threads, tasks and callback queues, so that no wait closes a circle."""

from weakref import WeakKeyDictionary

_awaited: WeakKeyDictionary[object, list[object]] = WeakKeyDictionary()


class waiting:
    """A class, since a generator would take three times as long on the way to each coroutine callback."""

    __slots__ = ("_awaited", "_for_whom")

    def __init__(self, who: object, for_whom: object) -> None:
        self._awaited, self._for_whom = _awaited.setdefault(who, []), for_whom

    def __enter__(self) -> None:
        self._awaited.append(self._for_whom)

    def __exit__(self, *_: object) -> None:
        self._awaited.remove(self._for_whom)


def is_waiting(who: object, for_whom: object) -> bool:
    """Whether `who` cannot go on before `for_whom` does, be it through others."""
    seen, unvisited = {who}, [who]
    while unvisited:
        found = set(_awaited.get(unvisited.pop(), ())) - seen
        seen |= found
        unvisited += found
    return for_whom in seen
