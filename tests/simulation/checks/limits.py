"""The risk limits hold in the venue's books."""

from ..failure import require
from ..plan import REFERENCE_PRICE
from .losses import orders_out_of_sight


def _loosest(world, name):
    """An order may arrive, or still be open, after a run with other limits."""
    return max(settings[name] or float("inf") for settings in world.all_settings)


def no_limit_is_passed(world, ask):
    """By a request that the venue has just acted on."""
    market = world.market
    if ask.kind not in ("new", "replace") or not (order := market.find(ask.id)):
        return
    require(ask.qty <= _loosest(world, "max_order_qty"), "max_order_qty was passed", ask)
    notional = ask.qty * ask.price * world.plan.contract_sizes.get(order.instrument, 1)
    require(notional <= _loosest(world, "max_order_notional"), "max_order_notional was passed", ask)
    deviation = abs(ask.price / REFERENCE_PRICE - 1)
    require(deviation <= _loosest(world, "max_price_deviation"), "max_price_deviation was passed", ask)
    # A day order that arrives after its day has ended for the client, until the venue reports it.
    known = [each for each in market.working if each.gtc or world.desk.sent_on[each.ids[0]] == world.hours.day]
    # A bust may reopen an order.
    require(
        sum(not each.is_amended for each in known) <= _loosest(world, "max_open_orders"),
        "max_open_orders was passed",
        ask,
    )
    same_side = (each.open for each in known if (each.instrument, each.buys) == (order.instrument, order.buys))
    held = market.positions.get(order.instrument, 0) + world.desk.elsewhere[order.instrument]
    reach = sum(same_side) + held * (1 if order.buys else -1)
    if reach > _loosest(world, "max_position") and order in known:
        is_blurred = any(each.instrument == order.instrument for each in orders_out_of_sight(world))
        require(is_blurred, "max_position was passed", ask, reach)
