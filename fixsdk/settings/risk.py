"""One set of risk limits for several clients."""

import threading
from collections.abc import Hashable, Mapping
from decimal import Decimal
from typing import Protocol

from ..orders import Orders
from ..orders.events import Quantity
from ..orders.risk.halt import Halt
from ..orders.risk.references import ReferencePrices
from .checks import check_limits


class Member(Protocol):
    """A client."""

    @property
    def orders(self) -> Orders: ...


class RiskLimits:
    """Give it to each client as `Settings(risk_limits=...)`. Open orders and positions count across all of them."""

    def __init__(
        self,
        *,
        max_order_qty: int | None = None,
        max_order_notional: Quantity | None = None,
        max_open_orders: int | None = None,
        max_position: Quantity | Mapping[Hashable, Quantity] | None = None,
        max_price_deviation: Decimal | None = None,
        contract_sizes: Mapping[Hashable, Quantity] | None = None,
    ) -> None:
        self.max_order_qty, self.max_order_notional = max_order_qty, max_order_notional
        self.max_open_orders, self.max_position = max_open_orders, max_position
        self.max_price_deviation = max_price_deviation
        self.contract_sizes = {} if contract_sizes is None else contract_sizes
        check_limits(self)
        self.references = ReferencePrices()
        self.lock = threading.RLock()
        """All its clients send under this, so that two of them cannot both take the last room."""
        self.halt = Halt()
        self._clients: dict[Hashable, Member] = {}

    def join(self, client: Member, session: Hashable) -> None:
        """A stopped client's orders still count, until a new client of the same session takes its place."""
        with self.lock:
            self._clients[session] = client

    def set_reference_price(self, instrument: Hashable, price: Decimal | int | None) -> None:
        """As `Client.set_reference_price`. All its clients have the same reference prices."""
        self.references.set(instrument, price)

    def books(self) -> list[Orders]:
        """The orders of each client that has started."""
        return [client.orders for client in self._clients.values()]

    @property
    def kill_switch(self) -> bool:
        """While True, only cancels go out on any of its clients. Setting it on one of them is the same."""
        return self.halt.kill_switch

    @kill_switch.setter
    def kill_switch(self, on: bool) -> None:
        self.halt.turn_kill_switch(on)
