"""Seeded properties of the fixed-width codec."""

from hypothesis import given
from hypothesis import strategies as st

from fixsdk.wire.fixed import _read

from .test_lightspeed_wire import ROUTES, VENUE, new, wire

routes = st.sampled_from(list(ROUTES))


@given(routes, st.integers(1, 999), st.decimals(0, 9999, places=5))
def test_an_order_survives_the_wire_by_either_decoder(route, shares, price):
    order = new(route, shares=shares, price=price)
    raw = VENUE.encode(order)
    assert VENUE.decode(raw) == _read(type(order), raw.decode(), raw) == order


@given(routes, st.integers(0, 78), st.binary(max_size=6))
def test_validate_never_raises(route, at, junk):
    raw = wire(route)
    assert isinstance(VENUE.validate(raw[:at] + junk + raw[at + len(junk) :]), list)
