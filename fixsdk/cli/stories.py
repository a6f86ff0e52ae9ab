"""Each order's story, told by the same tracker that a client uses."""

from collections.abc import Iterator

from ..adapter.venue import Venue
from ..errors import printable
from ..orders import EventKind, Order, Orders, Request, RequestKind
from ..wire.message import Message

_FINISHED_KEPT = 10_000
"""A bust may follow the end, so a story waits until this many later ones have ended."""


class Stories:
    def __init__(self, venue: Venue) -> None:
        self._dialect = venue.dialect
        self._orders = Orders(lambda wire: venue.decode(wire, verified=True))
        self._lines: dict[Order, list[str]] = {}

    def add(self, place: str, message: Message) -> Iterator[str]:
        """Take a message, and give the stories that are now over."""
        if message.DIRECTION != "in":
            for request in self._dialect.requests(message):
                request.wire = message.raw
                size = "" if request.kind is RequestKind.CANCEL else f" {request.qty} at {request.price or 'market'}"
                self._note(self._orders.sent(request), place, f"-> {request.kind} {request.id}{size}")
            if scope := self._dialect.mass_cancel_scope(message):
                id, covers = scope
                for order in filter(covers, self._orders.live()):
                    self._orders.sent(Request(RequestKind.CANCEL, id, order.id, is_mass=True), order)
                    self._note(order, place, f"-> mass cancel {id}")
        for event in self._dialect.events(message, self._orders):
            traded = f" {event.last_qty} at {event.last_px}" if event.kind is EventKind.FILL else ""
            self._note(
                self._orders.apply(event),
                place,
                f"<- {event.kind}{traded}" + (f" ({event.reason})" if event.reason else ""),
            )
        if len(self._lines) - self._orders.live_count >= 2 * _FINISHED_KEPT:
            over = [order for order in self._lines if order.is_done][:_FINISHED_KEPT]
            self._orders.forget(over)
            yield from map(self._told, over)

    def rest(self) -> Iterator[str]:
        return map(self._told, list(self._lines))

    def _note(self, order: Order | None, place: str, text: str) -> None:
        if order:
            self._lines.setdefault(order, []).append(
                f"  {place}: {text}; {order.filled_qty} filled, {order.open_qty} open"
            )

    def _told(self, order: Order) -> str:
        average = f" at {order.avg_price}" if order.avg_price is not None else ""
        title = f"{order.ids[0]}: {'buy' if order.buys else 'sell'} {order.qty} {order.instrument}"
        lines = [f"{title}: {order.status.name}, {order.filled_qty} filled{average}", *self._lines.pop(order)]
        return "\n".join(map(printable, lines)) + "\n"
