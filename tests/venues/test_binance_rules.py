"""Binance's own examples, and every rule with a case that passes and one that fails."""

from decimal import Decimal as D
from pathlib import Path

import pytest
from attrs import evolve

from fixsdk import Unparsed, ValidationError
from fixsdk.venues import binance
from fixsdk.venues.binance.rules import RULES

from ..support.wire import edit, framed
from .test_lme_rules import play, without

VENUE = binance.Venue()
EXAMPLES = Path(__file__).with_name("binance_examples.txt").read_text().splitlines()[1:]
MARKET, MAKER = {"t40": 1, "t44": None, "t59": None}, {"t18": 6, "t59": None}
TRIGGER = {"t1100": 4, "t1101": 1, "t1107": 2}
STOP = MARKET | TRIGGER | {"t40": 3, "t1102": 90, "t1109": "D"}
RISING = STOP | {"t1102": 110, "t1109": "U"}
PEG = {"t40": "P", "t44": None, "t1094": 5, "t835": 1}
CANCEL, AMEND = "35=F|11=C9|41=A1|55=BTCUSDT|", "35=XAK|11=A2|41=A1|55=BTCUSDT|38=4|"
BOOK = "35=V|262=B|263=1|264=5|146=1|55=BTCUSDT|267=2|269=0|269=1|"
LOGON = "35=A|98=0|108=30|95=3|96=c2l|141=Y|553=KEY|25035=2|"
RELEASED = (3, 0, 1)


def new(**tags):
    return edit("35=D|11=A1|38=10|40=2|44=100|54=1|55=BTCUSDT|59=1|", **tags)


def cancel_and_new(**tags):
    return new(**{"t35": "XCN", "t25033": 1, "t41": "A1", "t11": "A2"} | tags)


def report(**tags):
    terms = "35=8|17=0|11=A1|37=0|38=10|40=2|54=1|55=BTCUSDT|44=100|59=1|150=0|14=0|151=10|32=0|39=0|"
    return edit(terms, **tags)


def entry(id, side, *steps, **tags):
    terms = new(t11=None, t35=None, t54=side, **tags)
    instructions = "".join("25011={}|25012={}|25013={}|".format(*step) for step in steps)
    return f"11={id}|{terms}" + f"25010={len(steps)}|{instructions}" * bool(steps)


def order_list(kind, *entries, more=""):
    return f"35=E|25014=L1|{f'1385={kind}|' * bool(kind)}{more}73={len(entries)}|{''.join(entries)}"


SELL_PAIR = entry("P", 2, (2, 1, 2), **STOP), entry("Q", 2, (1, 0, 2), **MAKER)
BUY_PAIR = entry("P", 1, (1, 1, 2), **MAKER), entry("Q", 1, (2, 0, 2), **RISING)
PROFIT_PAIR = entry("P", 2, (1, 1, 2), **STOP), entry("Q", 2, (1, 0, 2), **RISING)
OCO, WORKING = order_list(1, *SELL_PAIR), entry("W", 1)
OTO = order_list(2, WORKING, entry("P", 2, RELEASED, **MARKET))
OPO = order_list(2, WORKING, entry("P", 2, RELEASED, t38=None), more="25046=Y|")


def otoco(action, side=2):
    pair = entry("P", side, (3, 0, action), (2, 2, 2), **STOP), entry("Q", 2, (3, 0, action), (1, 1, 2), **MAKER)
    return order_list(2, WORKING, *pair)


# The rule, wire that passes, and wire that breaks that rule alone.
MESSAGE_CASES = [
    *(("client-logon", LOGON, edit(LOGON, **{tag: None})) for tag in ("t141", "t553", "t25035")),
    ("client-logon", LOGON, edit(LOGON, t95=None, t96=None)),
    ("id-characters", new(t11="a-_9"), new(t11="a.9")),
    ("id-characters", BOOK, BOOK.replace("262=B", "262=B 1")),
    ("id-characters", OCO, OCO.replace("11=P", "11=\u00e9")),
    *(("above-zero", new(**{tag: "0.001"}), new(**{tag: 0})) for tag in ("t38", "t44", "t111")),
    ("quantity", new(**MARKET, t38=None, t152=50), new(**MARKET, t38=None)),
    ("quantity", OPO, OPO.replace("25046=Y|", "")),
    ("cash-at-market", new(), new(t38=None, t152=50)),
    ("cash-or-quantity", new(**MARKET), new(**MARKET, t152=50)),
    ("limit-price", new(t44=None, t1094=4, t835=1), new(t44=None)),
    ("limit-validity", new(**MAKER), new(t59=None)),
    ("limit-validity", *(cancel_and_new(**STOP | {"t40": 4, "t44": 1, "t59": tif}) for tif in (1, None))),
    ("market-no-price", new(**STOP), new(**STOP | {"t44": 1})),
    ("market-no-validity", new(**MARKET), new(**MARKET | {"t59": 1})),
    ("market-no-validity", new(**STOP), new(**STOP, t111=1)),
    ("iceberg", new(t111=1), new(t111=1, t59=3)),
    ("iceberg", new(t111=10), new(t111=11)),
    ("maker-is-limit", new(**MAKER), new(**MARKET, t18=6)),
    *(("stop-trigger", new(**STOP), new(**without(STOP, tag))) for tag in TRIGGER),
    ("stop-price", new(**MARKET | TRIGGER | {"t40": 3, "t25009": 50}), new(**without(STOP, "t1102"))),
    ("stop-direction", new(**RISING, t25009=50), new(**without(STOP, "t1109"))),
    ("no-trigger", new(), new(t1102=90)),
    *(("peg", new(**PEG), new(**without(PEG, tag))) for tag in ("t1094", "t835")),
    ("stop-trigger", new(**PEG, **TRIGGER, t1102=90, t1109="D", t211=2, t836=3), new(**PEG, t1102=90, t1109="D")),
    ("peg-terms", new(**PEG | {"t1094": 4, "t59": 3}), new(**PEG, t59=3)),
    ("peg-terms", new(**PEG | MAKER), new(**PEG | MAKER | {"t1094": 4})),
    ("peg-terms", new(**PEG), new(**PEG, t211=1)),
    ("peg-terms", new(**PEG, t211=100, t836=3), new(**PEG, t211=101, t836=3)),
    ("peg-terms", new(**PEG), new(**PEG, t25032="Y")),
    *(("peg-terms", new(**kind), new(**kind, t1094=5, t835=1)) for kind in (MARKET, STOP)),
    ("list-shape", OCO, OCO.replace("38=10", "38=9", 1)),
    ("list-shape", OCO, OCO.replace("1102=90", "1102=110")),
    ("names-an-order", edit(CANCEL, t41=None, t25015="L1"), edit(CANCEL, t41=None)),
    ("names-an-order", cancel_and_new(t41=None, t37=0), cancel_and_new(t41=None)),
    ("amend-quantity", AMEND, edit(AMEND, t38=None)),
    ("list-kind", OCO, order_list(0, *SELL_PAIR)),
    ("list-shape", order_list(1, *BUY_PAIR), order_list(1, *BUY_PAIR).replace("54=1", "54=2")),
    ("list-shape", order_list(1, *PROFIT_PAIR), order_list(1, *PROFIT_PAIR).replace("1109=U", "1109=D")),
    ("list-shape", OTO, OTO.replace("BTCUSDT", "ETHUSDT", 1)),
    ("list-shape", OTO, order_list(2, entry("W", 1, **MARKET), entry("P", 2, RELEASED))),
    ("list-shape", otoco(1), otoco(1, side=1)),
    ("list-shape", otoco(2), otoco(2).replace("1385=2", "1385=1")),
    ("list-shape", OPO, OPO.replace("54=1", "54=2")),
    ("list-instructions", OCO, OCO.replace("25011=2", "25011=1")),
    ("list-instructions", OTO, OTO.replace("25013=1", "25013=2")),
    ("list-instructions", OTO, order_list(2, WORKING, entry("P", 2))),
    ("one-instrument", "35=x|320=I|559=4|", "35=x|320=I|559=0|"),
    ("subscription", "35=V|262=B|263=2|", "35=V|262=B|263=1|"),
    ("stream", BOOK, BOOK.replace("269=1", "269=2")),
    ("stream", "35=V|262=T|263=1|146=1|55=BTCUSDT|267=1|269=2|", BOOK.replace("264=5|", "")),
]
OTHER_OCO = OCO.replace("11=P", "11=R").replace("11=Q", "11=S")
ORDER_CASES = [
    ("amend-reduces", edit(AMEND, t11="A1"), edit(AMEND, t38=10)),
    ("order-matches", edit(CANCEL, t37=0), edit(CANCEL, t37=1)),
    ("order-matches", cancel_and_new(), cancel_and_new(t55="ETHUSDT")),
    ("list-matches", "35=F|11=C9|25015=L1|66=25|55=BTCUSDT|", "35=F|11=C9|25015=L1|66=26|55=BTCUSDT|"),
    ("list-id-reused", OTHER_OCO.replace("=L1", "=L2"), OTHER_OCO),
]


@pytest.mark.parametrize("wire", EXAMPLES, ids=lambda wire: wire.split("|")[2])
def test_an_example_of_the_page_is_typed_and_valid(wire):
    # Some have a wrong length or checksum, so each is framed anew.
    message = VENUE.decode(framed(wire[wire.index("35=") : wire.rindex("10=")], "FIX.4.4"))
    assert (isinstance(message, Unparsed), VENUE.validate(message), message.extra) == (False, [], {})


def test_every_rule_has_a_case():
    assert {rule.id for rule in RULES} == {case[0] for case in (*MESSAGE_CASES, *ORDER_CASES)}


@pytest.mark.parametrize(("rule", "good", "bad"), MESSAGE_CASES, ids=[case[0] for case in MESSAGE_CASES])
def test_a_message_rule(rule, good, bad):
    assert VENUE.validate(good) == []
    assert {violation.rule for violation in VENUE.validate(bad)} == {rule}


@pytest.mark.parametrize(("rule", "good", "bad"), ORDER_CASES, ids=[case[0] for case in ORDER_CASES])
def test_an_order_rule(simulate, rule, good, bad):
    client = play(simulate(VENUE), new(), report(), OCO, "35=N|55=BTCUSDT|66=25|25014=L1|429=4|431=3|")
    with pytest.raises(ValidationError) as refused:
        client.send(VENUE.decode(bad))
    assert {violation.rule for violation in refused.value.violations} == {rule}
    client.send(VENUE.decode(good))


@pytest.mark.parametrize(
    ("tag", "good", "bad"),
    [
        (11, "X" * 36, "X" * 37),
        (847, 10**6, 10**6 - 1),
        (25000, "6000.346", "6000.3461"),
        (25000, 60_000, 60_001),
        (59, 4, 0),
    ],
)
def test_lengths_ranges_and_codes(tag, good, bad):
    assert VENUE.validate(new(**{f"t{tag}": good})) == []
    assert {violation.tag for violation in VENUE.validate(new(**{f"t{tag}": bad}))} == {tag}


def test_a_symbol_may_be_utf_8():
    order = evolve(VENUE.decode(new()), symbol="\u5e01\u5b89USDT")
    assert "55=\u5e01\u5b89USDT\x01".encode() in VENUE.encode(order) and VENUE.decode(VENUE.encode(order)) == order


@pytest.mark.parametrize(
    ("wire", "words"),
    [
        (new(t44="100.005"), "100.005 is not a multiple of 0.01"),
        (new(**STOP | {"t1102": "90.001"}), "90.001 is not a multiple"),
        (new(t38="0.000001"), "below 0.00001, the minimum of BTCUSDT"),
        (new(t38="1.000001"), "not a multiple of 0.00001"),
        (new(t38=9001), "above 9000"),
        (new(**MARKET, t38=77), "above 76.79001236"),
        (edit(AMEND, t38="1.000001"), "not a multiple"),
        (OCO.replace("44=100|", "44=100.001|"), "orders[1].price"),
    ],
)
def test_filters_apply_once_an_instrument_list_is_passed_in(wire, words):
    venue = binance.Venue()
    assert venue.validate(wire) == []
    venue.add_instruments(venue.decode(next(each for each in EXAMPLES if "|35=y|" in each)))
    assert words in str(venue.validate(wire)[0])
    assert venue.validate(wire.replace("BTCUSDT", "ETHUSDT")) == venue.validate(new(t38=77, t44="100.01")) == []


@pytest.mark.parametrize(("market_data", "good", "bad"), [(True, BOOK, new()), (False, new(), BOOK)])
def test_a_session_of_one_kind_refuses_the_others_messages(simulate, market_data, good, bad):
    client = simulate(binance.Venue(market_data=market_data)).connect()
    client.send(VENUE.decode(good))
    with pytest.raises(ValidationError, match="cannot be sent on"):
        client.send(VENUE.decode(bad))


def test_the_helpers_give_the_forms_of_the_page():
    sell, common = binance.Side.SELL, {"symbol": "BTCUSDT", "order_qty": D(10)}
    stop = binance.ListOrder(cl_ord_id="P", **common, **binance.stop_loss(sell, D(90)))
    profit = binance.ListOrder(cl_ord_id="Q", **common, **binance.take_profit(sell, D(110)))
    assert binance.one_cancels_other("L1", stop, profit) == VENUE.decode(order_list(1, *PROFIT_PAIR))
    assert binance.one_triggers_other("L1", *VENUE.decode(otoco(2)).orders) == VENUE.decode(otoco(1))
    assert binance.subscription("B", "BTCUSDT", depth=5) == VENUE.decode(f"{BOOK}266=Y|")
