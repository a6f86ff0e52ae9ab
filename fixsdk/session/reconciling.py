"""Asks the venue how each live order stands, and says what differed."""

from contextlib import ExitStack
from functools import partial

from attrs import frozen

from ..errors import FixsdkError
from ..orders import Order, OrderState
from .core import Core
from .waiting import Wait, Waiter


@frozen
class Difference:
    """An order that `reconcile` found not to be as the client had believed."""

    order: Order
    """The order, as it stands now."""
    before: OrderState | None
    """None for an order that we had not known to be live."""
    after: OrderState | None
    """None if the venue said nothing about the order, as a mass status does of one that has ended."""


async def reconcile(core: Core, waiter: Waiter, timeout: float) -> list[Difference]:
    await core.wait_until_caught_up(waiter, timeout)
    runtime, orders, rejects = core.runtime, core.orders, core.status.rejects
    assert runtime is not None
    count, asked = len(orders), orders.to_ask_about()
    known = {order: order.state for order in asked}
    requests = await waiter.work_aside(partial(runtime.ask_about, asked, timeout))
    unanswered = set() if requests is None else {o for o in asked if o.belief.unaccounted or not o.is_done}
    with ExitStack() as stack:
        for order in asked:
            stack.enter_context(core.watchers.watching(order, partial(unanswered.discard, order)))
        for request in requests or ():
            await core.work(waiter, partial(core.send, request, wait=True, is_reconciling=True))
        await core.until(waiter, Wait(lambda: not unanswered, core.patience(timeout)))
        # Raises if it was the end of the connection that woke us.
        await core.wait_until_caught_up(waiter, timeout)
    if unanswered and core.status.rejects > rejects:
        raise FixsdkError("the venue rejected a message meanwhile, so its silence says nothing about these orders")
    # A finished order that the venue says is working is live again by now.
    concerned = dict.fromkeys((*asked, *orders.live(), *orders.all(count)))
    found = (Difference(o, known.get(o), None if o in unanswered else o.state) for o in concerned)
    return [each for each in found if each.before != each.after]
