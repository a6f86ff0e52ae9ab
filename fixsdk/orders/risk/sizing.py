"""An order as it will be if a request is accepted."""

from decimal import Decimal
from typing import NamedTuple

from .. import renaming
from ..events import Quantity, Request, RequestKind
from ..instruments import Naming
from ..machine.volume import AVERAGE, EXACT, minus, plus
from ..tracker import Orders


class Size(NamedTuple):
    qty: Quantity | None
    value: Quantity | None
    """Price times quantity, before any contract size."""
    cash: Quantity | None
    price: Decimal | None
    """Its limit, or else its stop."""
    instrument: Naming | None
    sides: tuple[bool, ...]
    """True for a buy and False for a sell; both if the side is not known."""
    more: Quantity | None
    """How much more could trade than before."""
    is_new: bool
    only_shrinks: bool
    """It is a replace that keeps the price, and adds nothing."""


def size_of(request: Request, orders: Orders) -> Size:
    is_replace = request.kind is RequestKind.REPLACE
    order = orders.target_of(request) if is_replace else orders.get(request.id) if request.is_resend else None
    qty, price, cash, stop = request.qty, request.price, request.cash, request.stop_price
    named = request.naming or (None if request.instrument is None else Naming((request.instrument,)))
    sides = (request.buys,) if request.has_side else (True, False)
    covered: Quantity = 0
    is_same_price = moves = False
    if order:
        state = order.belief
        if is_replace:
            qty, before = state.total_after(request), state.replace_on_its_way
            moves = renaming.moves(request, order, orders.instruments)
            price = price if price is not None or request.at_market else (before and before.price) or order.price
            cash = cash or (None if qty else state.terms.cash)
            is_same_price = price == order.price and stop in (None, state.terms.stop_price) and not moves
        if state.identity.has_side and not (moves and request.has_side):
            sides = (order.buys,)
        covered = state.volume.filled
        if not moves:
            own = None if order.instrument is None else Naming((order.instrument,))
            named = own.plus(named) if own and named else own or named
            comes_on_top = request.qty_is_remainder and request.qty and not request.is_guarded
            covered = plus(covered, 0 if comes_on_top else state.could_trade)
    limit = stop if price is None else price
    qty, price, cash = (None if each is None else EXACT.abs(each) for each in (qty, price, cash))
    value = EXACT.multiply(price, qty) if qty is not None and price is not None else None
    if cash is not None and not qty:
        qty, value = AVERAGE.divide(cash, price) if price else None, Decimal(0)
    more = None if qty is None else max(minus(qty, covered), 0)
    if moves and order and order.belief.volume.booked:
        # Its fills would lie in two positions.
        more = None
    only_shrinks = bool(is_same_price and order and (more == 0 or (qty is not None and qty <= order.qty)))
    is_new = order.is_done if order else not is_replace
    instrument = named and orders.instruments.widened(named)
    return Size(qty, value, cash, limit, instrument, sides, more, is_new, only_shrinks)
