"""What a venue's adapter remembers between messages."""

from typing import Any

from ..orders import Orders


class VenueState:
    """What a venue's rules need to remember besides orders. It is rebuilt from the journal at each start."""

    def sent(self, message: Any, at: float) -> None:
        """A message went out."""

    def received(self, message: Any, orders: Orders) -> None:
        """A message came in, and the orders have been updated."""

    def end_day(self) -> dict[str, Any]:
        """Forget what ends with the day, and return the rest as plain data for `restore`. It may be called twice."""
        return {}

    def snapshot(self) -> dict[str, Any]:
        """All of it as plain data for `restore`. Unless a subclass defines this, each start replays the journal."""
        return {}

    def restore(self, data: dict[str, Any]) -> None:
        """Take up what `end_day` or `snapshot` returned. A new folder gives an empty dict."""
