"""A client's books, as plain values that can be compared."""


def books(client, unanswered=()):
    """All that an application can read, but for the status of those orders whose places are given."""
    return client.positions, [
        (
            (order.ids, order.id, order.order_id, None if place in unanswered else order.status),
            (order.qty, order.price, order.filled_qty, order.open_qty, order.avg_price),
            [(*fill, fill.venue_time, fill.fees) for fill in order.fills],
        )
        for place, order in enumerate(client.orders.all())
    ]
