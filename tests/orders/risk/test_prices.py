"""The price collar and contract sizes."""

from decimal import Decimal as D

import pytest

from fixsdk import RiskLimits, Settings, SettingsError, ValidationError, venues
from fixsdk.testing import Simulator


@pytest.mark.parametrize("name", venues.names())
@pytest.mark.parametrize("is_shared", [False, True])
def test_both_hold_on_every_venue(name, is_shared):
    with Simulator(venues.load(name)) as exchange:
        key = exchange.connect().send(exchange.sample_order("K", 1, D(100))).instrument
        limits = {"max_price_deviation": D("0.05"), "max_order_notional": 5250, "contract_sizes": {key: 25}}
        client = exchange.connect(**{"risk_limits": RiskLimits(**limits)} if is_shared else limits)
        with pytest.raises(ValidationError, match="no reference price"):
            client.send(exchange.sample_order("A", 2, D(100)))
        (client.settings.risk_limits or client).set_reference_price(key, D(100))
        order = client.send(exchange.sample_order("A", 2, D(105)))
        for qty, price, text in [(1, 106, "further from"), (1, 94, "further from"), (3, 100, "notional of 7500")]:
            with pytest.raises(ValidationError, match=text):
                client.send(exchange.sample_order("B", qty, D(price)))
            with pytest.raises(ValidationError, match=text):
                client.replace(order, qty=qty, price=D(price))
        client.set_reference_price(key, 500)
        assert client.replace(order, qty=1).open_qty == 1


def test_an_order_can_shrink_and_be_cancelled_after_the_reference_has_moved_away(open_desk):
    client = (desk := open_desk(max_price_deviation=D("0.05"))).client
    client.set_reference_price("ACME", 10)
    order = desk.order()
    client.set_reference_price("ACME", None)
    with pytest.raises(ValidationError):
        client.replace(order, qty=101)
    assert client.cancel(client.replace(order, qty=50)).status.name == "PENDING_CANCEL"


@pytest.mark.parametrize(
    ("reference", "terms", "passes"),
    [(10, "40=1|", True), (10, "40=3|99=100|", False), (-10, "40=2|44=-10.5|", True), (-10, "40=2|44=10|", False)],
)
def test_the_collar_takes_the_limit_or_else_the_stop(open_desk, reference, terms, passes):
    (desk := open_desk(max_price_deviation=D("0.05"))).client.set_reference_price("ACME", reference)
    if passes:
        assert desk.order(terms=f"38=1|{terms}").open_qty == 1
    else:
        with pytest.raises(ValidationError, match="further from"):
            desk.order(terms=f"38=1|{terms}")


def test_a_cash_amount_is_not_multiplied(open_desk):
    desk = open_desk(max_order_notional=1000, contract_sizes={"ACME": 25})
    assert desk.order(terms="152=1000|40=2|44=10|").status.name == "NEW"


@pytest.mark.parametrize("make", [Settings, RiskLimits])
@pytest.mark.parametrize(
    "given",
    [
        {"contract_sizes": 25},
        {"contract_sizes": {"A": 0}},
        {"contract_sizes": {"A": 0.1}},
        {"max_price_deviation": "5%"},
    ],
)
def test_a_wrong_setting_is_named(make, given):
    with pytest.raises(SettingsError, match=f"^{next(iter(given))}"):
        make(**given)


def test_both_are_read_exactly_from_toml(tmp_path):
    (path := tmp_path / "desk.toml").write_text("max_price_deviation = 0.05\n[contract_sizes]\n1001 = 0.1\n")
    settings = Settings.from_toml(path)
    assert (settings.max_price_deviation, settings.contract_sizes) == (D("0.05"), {"1001": D("0.1")})
