"""One rule for new orders and replaces, on every venue."""

from decimal import Decimal

import pytest

from fixsdk import ValidationError, venues
from fixsdk.orders import request_rule


@request_rule("round-lots", "desk policy")
def round_lots(request):
    if request.qty and request.qty % 100:
        yield "qty", "is not a round lot"


@pytest.mark.parametrize("name", venues.names())
def test_it_holds_new_orders_and_replaces_and_never_a_cancel(simulate, name):
    sim = simulate(venues.load(name))
    client, odd = sim.connect(), sim.sample_order("B", 150, Decimal(10))
    order, old = (
        client.send(sim.sample_order("A", 200, Decimal(10))),
        client.send(sim.sample_order("C", 50, Decimal(9))),
    )
    client.venue.add_rule(round_lots)
    assert [(each.rule, each.field) for each in client.venue.validate(odd)] == [
        ("round-lots", client.venue.dialect.qty_field)
    ]
    for qty in (150, 250):
        with pytest.raises(ValidationError, match="not a round lot"):
            client.replace(order, qty=qty)
    assert (client.replace(order, qty=300).qty, client.cancel(old).is_done) == (300, True)
