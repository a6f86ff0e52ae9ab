"""What the client cannot know, because the venue has withheld it. The other checks excuse this and no more."""


def orders_with_lost_reports(world):
    ids = (id for report in world.lost_reports() for id in world.session.ids_in(report.wire))
    return list(dict.fromkeys(filter(None, map(world.market.find, ids))))


def is_amended_too_late(world, order):
    """The client keeps a finished order for one more day, and a bust may be held up for longer."""
    if not (order and order.is_amended):
        return False
    session, hours = world.session, world.hours
    reports = (each for each in session.reports if set(order.ids).intersection(session.ids_in(each.wire)))
    return any(world.desk.delivered.get(each.serial, hours.day) > order.day + 1 for each in reports)


def beyond_repair(world):
    """Orders of which the venue has withheld a report, and that a status report cannot put right."""
    market = world.market
    return [
        order
        for order in orders_with_lost_reports(world)
        if not (market.voice.always_has_status and order.day == market.day) or order.is_amended
    ] + [order for order in market.orders if is_amended_too_late(world, order)]
