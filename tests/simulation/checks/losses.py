"""What the client cannot know, because the venue has withheld it. The other checks excuse this and no more."""


def _orders_in(world, reports):
    ids = (id for report in reports for id in world.session.ids_in(report.wire))
    return list(dict.fromkeys(filter(None, map(world.market.find, ids))))


def orders_with_lost_reports(world):
    return _orders_in(world, world.lost_reports())


def orders_out_of_sight(world):
    """A report was lost, or was on its way today when the client's clock expired the order."""
    today = world.hours.day
    if world.market.voice.has_rest:
        return []
    crossing = (each for each in world.crossed_a_turn if world.desk.delivered.get(each.serial, today) == today)
    return _orders_in(world, [*world.lost_reports(), *crossing])


def _last_heard_of(world, order):
    """The day on which the last report of it was delivered, or today if one is still on its way."""
    session, today = world.session, world.hours.day
    reports = (each for each in session.reports if set(order.ids).intersection(session.ids_in(each.wire)))
    return max((world.desk.delivered.get(each.serial, today) for each in reports), default=0)


def is_heard_of_too_late(world, order):
    """The client keeps a finished order for one more day, and a report may be held up for longer."""
    return bool(order) and _last_heard_of(world, order) > order.day + 1


def is_amended_too_late(world, order):
    return is_heard_of_too_late(world, order) and order.is_amended


def is_revived(world, order):
    """A report from before the turn of the day, delivered after it, undoes the expiry. Not every venue reports that."""
    true = world.market.find(order.first_id)
    return bool(true) and true.end == "EXPIRED" and _last_heard_of(world, true) > true.day


def beyond_repair(world):
    """Orders of which the venue has withheld a report, and that a status report cannot put right."""
    market = world.market
    if market.voice.has_rest:
        return []
    return [
        order
        for order in orders_with_lost_reports(world)
        if not (market.voice.always_has_status and order.day == market.day) or order.is_amended
    ] + [order for order in market.orders if is_amended_too_late(world, order)]
