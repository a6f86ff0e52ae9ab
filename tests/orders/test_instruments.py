"""One key for each instrument, and the limits that name it."""

from datetime import time
from decimal import Decimal as D

import pytest

from fixsdk import ValidationError, read_state
from fixsdk.orders.instruments import Instruments, Naming, keyed

SYMBOL, ISIN, CUSIP = "55=ACME|", "48=US0000000010|22=4|", "48=000000001|22=1|"
MONTH, DAY = "55=ES|200=202703|", "55=ES|200=202703|541=20270319|"


def trade(desk, id, ours, ack, fill, side=1, qty=100):
    order = desk.order(id, f"38={qty}|40=2|44=10|", f"{ours}54={side}|", accept=False)
    if ack:
        desk.report(id, "150=0|39=0|", f"{ack}54={side}|")
    desk.report(id, f"150=F|39=2|32={qty}|31=10|14={qty}|151=0|", f"{fill}54={side}|")
    return order


@pytest.mark.parametrize(
    ("bought", "sold", "key"),
    [
        ((SYMBOL, SYMBOL, SYMBOL + ISIN), (SYMBOL, "", SYMBOL + ISIN), "ACME"),
        ((SYMBOL, "", SYMBOL + ISIN), (SYMBOL, SYMBOL, SYMBOL), "US0000000010"),
        ((SYMBOL + ISIN, "", SYMBOL), (ISIN, "", ISIN), "ACME"),
        ((SYMBOL + CUSIP, "", ISIN), (SYMBOL, "", SYMBOL), "US0000000010"),
        ((SYMBOL, "", SYMBOL + CUSIP), (SYMBOL, "", SYMBOL + ISIN), "000000001"),
        ((MONTH, MONTH, DAY), (MONTH, "", DAY), "ES 202703"),
        ((MONTH, DAY, DAY), (DAY, "", MONTH), "ES 20270319"),
    ],
)
@pytest.mark.parametrize("days_between", [0, 3])
def test_a_flat_position_has_one_key(open_desk, tmp_path, bought, sold, key, days_between):
    desk = open_desk(day_starts_at=time(0))
    trade(desk, "A", *bought)
    desk.sim.advance(days_between * 86_400)
    desk.restart()
    assert trade(desk, "B", *sold, side=2).instrument == key
    state = read_state(tmp_path, desk.sim.venue)
    assert desk.client.positions == desk.restart().positions == state.positions == {key: 0}
    assert [fill.instrument for fill in state.fills] == [key, key]


def test_two_positions_become_one_when_a_report_gives_both_names(desk):
    trade(desk, "A", SYMBOL, "", SYMBOL)
    trade(desk, "B", ISIN, "", ISIN, side=2, qty=30)
    assert len(desk.held) == 2
    trade(desk, "C", ISIN, "", SYMBOL + ISIN, qty=1)
    desk.report("A", "150=H|39=0|19=X1|14=0|", f"{SYMBOL}54=1|")
    assert desk.held == desk.restart().positions == {"US0000000010": -29}


@pytest.mark.parametrize(
    ("first", "second"),
    [
        (("55=ES|48=1|22=8|",) * 2, ("55=ES|48=2|22=8|",) * 2),
        (("55=ES|", "55=ES|48=1|22=8|"), ("55=ES|", "55=ES|48=2|22=8|")),
        (("55=[N/A]|48=1|22=8|",) * 2, ("55=[N/A]|48=2|22=4|",) * 2),
        (("55=SPREAD|", "55=ES-H7M7|"), ("55=SPREAD|", "55=NQ-H7M7|")),
        ((MONTH, DAY), ("55=ES|541=20270312|",) * 2),
        ((SYMBOL,) * 2, (f"{SYMBOL}48=OCC1|22=8|167=OPT|",) * 2),
        ((SYMBOL,) * 2, (f"{SYMBOL}200=202703|201=1|202=5|",) * 2),
    ],
)
def test_two_instruments_stay_two(desk, first, second):
    trade(desk, "A", first[0], "", first[1])
    trade(desk, "B", second[0], "", second[1], side=2)
    assert sorted(desk.held.values()) == [-100, 100]


def test_a_rejected_order_teaches_no_name(desk):
    desk.order("A", what=f"{SYMBOL}48=TYPO|22=4|54=1|", accept=False)
    desk.report("A", "150=8|39=8|", f"{SYMBOL}48=TYPO|22=4|54=1|")
    trade(desk, "B", SYMBOL, "", SYMBOL)
    trade(desk, "C", SYMBOL + ISIN, "", SYMBOL + ISIN)
    assert desk.held == {"ACME": 200}


@pytest.mark.parametrize(
    ("limit", "first", "second"),
    [
        ("ACME", SYMBOL + ISIN, SYMBOL),
        ("ACME", SYMBOL, SYMBOL + ISIN),
        ("US0000000010", SYMBOL + ISIN, ISIN),
        ("ES 202703", DAY, MONTH),
        ("ES 202703", MONTH, DAY),
        ("ES", MONTH, MONTH),
        ("ACME", SYMBOL + ISIN, SYMBOL + CUSIP),
    ],
)
@pytest.mark.parametrize("accept", [False, True])
def test_a_limit_holds_however_the_orders_are_written(open_desk, limit, first, second, accept):
    desk = open_desk(max_position={limit: 150})
    desk.order("A", what=f"{first}54=1|", accept=accept)
    desk.restart()
    with pytest.raises(ValidationError, match="could be 200 long"):
        desk.order("B", what=f"{second}54=1|")


@pytest.mark.parametrize(("limit", "what"), [("ACME", ISIN), ("US0000000010", SYMBOL), ("US0000000010", CUSIP)])
def test_an_order_that_a_limit_may_mean_is_refused_until_a_report_has_told(open_desk, limit, what):
    desk = open_desk(max_position={limit: 300})
    with pytest.raises(ValidationError, match=f"may be {limit}"):
        desk.order("A", what=f"{what}54=1|")
    trade(desk, "B", SYMBOL + ISIN, "", SYMBOL + CUSIP)
    assert desk.order("C", what=f"{what}54=1|").open_qty == 100


@pytest.mark.parametrize(
    ("limit", "what"),
    [("ACME", "55=OTHER|"), ("ACME", f"55=OTHER|{ISIN}"), ("US0000000028", ISIN), ("ES 202706", DAY)],
)
def test_a_limit_leaves_other_instruments_alone(open_desk, limit, what):
    assert open_desk(max_position={limit: 1}).order(what=f"{what}54=1|").open_qty == 100


def test_the_limit_of_a_share_that_has_traded_spares_its_options(open_desk):
    trade(desk := open_desk(max_position={"ACME": 100}), "A", SYMBOL, "", SYMBOL)
    assert desk.order("B", "38=500|40=2|44=1|", f"{SYMBOL}200=202703|201=1|202=5|54=1|").open_qty == 500


def test_any_name_chooses_the_orders_to_list_and_to_cancel(desk):
    ours, _ = desk.order("A", what=f"{SYMBOL}{ISIN}54=1|"), desk.order("B", what="55=OTHER|54=1|")
    desk.report("Z", "150=0|39=0|38=5|151=5|")
    theirs, live = desk.client.orders["Z"], desk.client.orders.live
    assert (live("ACME"), live("US0000000010", own=True), live(own=False)) == ([ours, theirs], [ours], [theirs])
    assert (desk.client.cancel_all("ACME", own=True), desk.last.orig_cl_ord_id) == ([ours], "A")


def test_a_mass_cancel_by_symbol_covers_an_order_that_goes_by_its_isin(desk):
    order = desk.order(what=f"{SYMBOL}{ISIN}54=1|")
    desk.send("35=q|11=M|530=1|55=ACME|")
    assert order.status.name == "PENDING_CANCEL"


def test_a_contract_size_and_a_reference_price_follow_the_names(open_desk):
    desk = open_desk(contract_sizes={"ACME": 10}, max_order_notional=9999, max_price_deviation=D("0.1"))
    desk.client.set_reference_price("ACME", 10)
    with pytest.raises(ValidationError, match=r"^[^\n]*notional of 10000[^\n]*$"):
        desk.order(what=f"{SYMBOL}{ISIN}54=1|")


@pytest.mark.parametrize("bare", ["48=1001|22=8|", "55=ES|48=1001|22=8|"])
def test_an_id_with_and_without_its_month_is_one_instrument(open_desk, bare):
    trade(desk := open_desk(max_position={"ES 202703": 150}), "A", *[f"{MONTH}48=1001|22=8|"] * 3)
    with pytest.raises(ValidationError, match="could be 200 long"):
        desk.order("B", what=f"{bare}54=1|")
    trade(desk, "B", bare, "", bare, side=2)
    assert desk.client.positions == {"1001 202703": 0}


def test_a_month_that_the_application_gives_means_the_date_that_was_reported(open_desk):
    desk = open_desk(max_position={"ES": 150})
    desk.client.set_position("ES", 0)
    order = desk.order(what=f"{DAY}54=1|")
    desk.client.set_position("ES 202703", 50)
    assert (desk.held, desk.client.orders.live("ES 202703")) == ({"ES 20270319": 50}, [order])
    with pytest.raises(ValidationError, match="could be 250 long"):
        desk.order("B", what=f"{DAY}54=1|")
    desk.order("C", what="55=ES|541=20270312|54=1|")
    with pytest.raises(ValueError, match="may be any of ES 20270312, ES 20270319"):
        desk.client.set_position("ES 202703", 0)


def test_a_replace_to_another_symbol_is_held_to_its_limit_though_the_id_stays(open_desk):
    desk = open_desk(max_position={"RISKY": 1})
    with pytest.raises(ValidationError, match="max_position is 1"):
        desk.client.replace(desk.order(what=f"{SYMBOL}{ISIN}54=1|"), symbol="RISKY")


def test_the_latest_reference_price_holds_under_either_name(open_desk):
    desk = open_desk(max_price_deviation=D("0.05"))
    desk.client.set_reference_price("US0000000010", 10)
    desk.client.set_reference_price("ACME", 5)
    with pytest.raises(ValidationError, match="reference price, 5"):
        desk.order(what=f"{SYMBOL}{ISIN}54=1|")


@pytest.mark.parametrize(
    ("answer", "is_the_same"), [(f"{SYMBOL}54=1|", True), (f"{SYMBOL}54=2|", False), ("55=X|54=1|", False)]
)
def test_a_first_report_after_the_days_turn_may_use_another_of_the_orders_names(open_desk, answer, is_the_same):
    desk = open_desk(day_starts_at=time(0))
    order = desk.order("A", what=f"{SYMBOL}{ISIN}54=1|", accept=False)
    desk.sim.advance(86_400)
    desk.report("A", "150=0|39=0|38=100|151=100|", answer)
    assert [each is order for each in desk.client.orders.live()] == [is_the_same]


@pytest.mark.parametrize("key", [1001, "1001", "ES 20270319"])
def test_an_adapters_bare_key_is_known_as_its_naming_would_be_and_is_handed_over_bare(key):
    def answers(table):
        asked = (key, str(key), "ES 202703", "OTHER")
        return [
            (table.get(each), table.key_of(each), table.meant_by(each), table.keys_for(Naming((each,))))
            for each in asked
        ]

    bare, whole, restored = tables = [Instruments(lambda *_: None) for _ in range(3)]
    bare.learn(keyed(key)), whole.take_up(keyed(key)), restored.restore(bare.all())
    assert bare.all() == list(bare.changed.values()) == [key]
    assert answers(bare) == answers(whole) == answers(restored)
    assert [table.learn(Naming((key, "OTHER"))) for table in tables] == [key] * 3
    assert answers(bare) == answers(whole) == answers(restored) and bare.all() == whole.all()
