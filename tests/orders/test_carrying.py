"""What a cancel or replace takes over from its order."""

from decimal import Decimal as D

import pytest

from fixsdk import Message, ValidationError
from fixsdk.rules import rule
from fixsdk.venues import ltse


def send_with(desk, extra=(), header=()):
    order = desk.client.send(
        desk.sim.venue.decode("35=D|11=A1|55=ACME|54=1|38=100|40=2|44=10|").with_extra(extra).with_header(header)
    )
    desk.report("A1", "150=0|39=0|")
    return order


def test_tags_and_routing_go_with_each_change_also_after_a_restart(desk):
    send_with(desk, [(9303, "P"), (9400, "x"), (9400, "y")], {115: "FUND", 128: "MARKET", 97: "Y"})
    for change in ("replace", "replace", "cancel"):
        getattr(desk.restart(), change)("A1")
        assert desk.last.extra.pairs == ((9303, "P"), (9400, "x"), (9400, "y"))
        assert [desk.last.header.get(tag) for tag in (115, 128, 97)] == ["FUND", "MARKET", None]
        if change == "replace":
            desk.report(desk.last.cl_ord_id, "37=V-A1|150=5|39=0|")


def test_an_added_tag_fills_the_field_that_the_replace_has_for_it(desk):
    desk.client.replace(order := send_with(desk, {110: "5"}), price=D(11))
    assert (desk.last.min_qty, desk.last.extra) == (5, {})
    desk.client.replace(order, min_qty=D(7))
    assert desk.last.min_qty == 7


def test_the_cancel_of_an_adopted_order_goes_back_the_way_its_report_came(desk):
    desk.report("Z", "150=0|39=0|38=5|151=5|9303=P|", header="115=MARKET|128=FUND|")
    desk.client.cancel_all()
    assert (desk.last.header[115], desk.last.header[128], desk.last.extra) == ("FUND", "MARKET", {})


def test_an_optional_code_that_we_would_refuse_is_left_out(desk):
    desk.report("Z", "150=0|39=0|38=5|151=5|", "55=ACME|167=CRYPTO|200=202703|54=1|")
    desk.client.cancel_all()
    assert (desk.last.security_type, desk.last.maturity_month_year) == (None, "202703")


def test_a_required_value_goes_back_as_the_venue_gave_it(simulate):
    client = (sim := simulate(ltse.Venue())).connect()
    sim.send("35=8|11=Z|37=9|17=1|20=0|150=0|39=0|55=odd/name|54=Z|38=100|14=0|151=100|6=0|")
    client.cancel_all()
    assert b"|54=Z|55=odd/name|" in sim.received[-1].raw.replace(b"\x01", b"|")
    with pytest.raises(ValidationError):
        client.cancel("Z", symbol="another/name")


def test_the_applications_own_rule_still_stops_such_a_cancel(desk):
    desk.sim.venue.add_rule(rule("ours", "desk", Message)(lambda message: [("side", "no")]))
    desk.report("Z", "150=0|39=0|38=5|151=5|")
    with pytest.raises(ValidationError, match="no"):
        desk.client.cancel("Z")


def test_an_id_that_is_longer_than_ours_may_be_goes_back_too(simulate):
    client = (sim := simulate(ltse.Venue())).connect()
    sim.send(f"35=8|11={'Z' * 50}|37=9|17=1|20=0|150=0|39=0|55=ZVZZT|54=1|38=100|14=0|151=100|6=0|")
    client.cancel_all()
    assert sim.received[-1].orig_cl_ord_id == "Z" * 50
