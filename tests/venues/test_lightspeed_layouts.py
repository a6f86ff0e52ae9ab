"""Every layout as literal bytes. `|` only marks where one column ends; `_` is a space."""

from decimal import Decimal as D
from xml.etree import ElementTree

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from fixsdk import Unparsed, ValidationError
from fixsdk.venues import lightspeed as ls
from fixsdk.venues.lightspeed.messages import CATALOG
from fixsdk.wire.fixed import codec as fixed
from fixsdk.wire.fixed.columns import write_column
from fixsdk.wire.layout import layout_of
from fixsdk.wire.message import Undecodable

venue = ls.Venue()


def wire(columns):
    return columns.replace("|", "").replace("_", " ").encode()


def typed(cls, **values):
    """Builds a message, with a code given by its member's name."""
    specs = layout_of(cls).by_name
    named = {name: specs[name].enum[value] for name, value in values.items() if specs[name].enum}
    return cls(**(values | named))


T1, T2, PX, AT = "T1______________", "T2______________", "0000102500", "34200123"
TOKEN, PRICE = {"token": "T1"}, {"price": D("10.25")}
SHOWN = {"display_shares": 200}
OFFSET = SHOWN | {"discretionary_offset": D("0.03")}
PEG = {"peg_difference": D("0.01")}
DOT = {"time_in_force": "ON_OPEN", "use_direct_plus": True, "conversion_allowed": False}
LONG, SHORT = f"T|___300|___200|ZVZZT_|{PX}", f"T|___300|ZVZZT_|{PX}"


def order(cls, columns, **values):
    common = TOKEN | PRICE | {"side": "SELL_SHORT", "shares": 300, "symbol": "ZVZZT"}
    return typed(cls, **common, **values), f"O|{T1}|{columns}"


def report(cls, columns, **values):
    return typed(cls, timestamp=34_200_123, **values), f"{AT}|{columns}"


REPLACE = {"token": "T2", "replaced_token": "T1", "shares": 400} | PRICE
ANSWER = {"query_id": "Q1", "more": 2, "symbol": "ZVZZT"}
# fmt: off
# Each row ends with the offset of its account number.
LAYOUTS = [
    (*order(ls.InetOrder, f"I|{LONG}|00300|99998|W", **OFFSET,
            time_in_force="MARKET_CLOSE", display="MIDPOINT_PEG_POST_ONLY"), 58),
    (*order(ls.ArcaOrder, f"A|{LONG}|00300|90000", **OFFSET, time_in_force="NOW"), 57),
    (*order(ls.ArcaPeggedOrder, f"L|{LONG}|00300|99999|P|00100", **OFFSET, **PEG,
            time_in_force="DAY", peg="MARKET"), 63),
    (*order(ls.RashOrder, f"R|{LONG}|00300|____0|DOT_|N|Y", **OFFSET,
            time_in_force="IOC", algorithm="DOT", display="HIDDEN", outbound=True), 63),
    (*order(ls.SuperDotOrder, f"D|{SHORT}|99996", time_in_force="CLOSING_OFFSET"), 46),
    (*order(ls.DirectPlusOrder, f"X|{SHORT}|99994|Y|N", **DOT), 48),
    (*order(ls.NyseHiddenOrder, f"Y|{SHORT}|99994|Y|N|Y|___200", **DOT, **SHOWN, display="DISPLAYED"), 55),
    (*order(ls.BatsZOrder, f"T|{LONG}|00300|99999|N|J", **OFFSET,
            time_in_force="DAY", display="HIDDEN", routing="BATS_Y_ONLY"), 59),
    (*order(ls.BatsYOrder, f"P|{LONG}|00300|99999|I|00100|Y|Z", **OFFSET, **PEG,
            time_in_force="DAY", peg="MIDPOINT", display="DISPLAYED", routing="BATS_Z_ONLY"), 65),
    (*order(ls.BatsPeggedOrder, f"B|{LONG}|00300|99999|R|00100|Y|W", **OFFSET, **PEG,
            time_in_force="DAY", peg="PRIMARY", display="DISPLAYED", routing="CBSX"), 65),
    (*order(ls.EdgaOrder, f"H|{LONG}|99999|_|00100|N", **SHOWN, **PEG, time_in_force="DAY", display="HIDDEN"), 59),
    (*order(ls.EdgxOrder, f"G|{LONG}|____0|I|00100|Y|ROUX", **SHOWN, **PEG,
            time_in_force="IOC", peg="MIDPOINT", display="DISPLAYED", routing="ROUX"), 63),
    (*order(ls.BostonOrder, f"O|{SHORT}|99999|P", time_in_force="DAY", display="POST_ONLY"), 47),
    (*order(ls.NiteOrder, f"N|{LONG}|99999|C|a", **SHOWN,
            time_in_force="DAY", algorithm="COVERT", peg="AGGRESSIVE_PLUS"), 54),
    (*order(ls.NyseBbssOrder, f"Z|{SHORT}|99994|Y|N|Y|___200|AB12", **DOT, **SHOWN,
            display="DISPLAYED", agency_code="AB12"), 59),
    (*order(ls.CreditSuisseOrder, f"C|T|___300|___200|ZVZZT_|__________|{PX}|99999|CROS_|P", **SHOWN,
            time_in_force="DAY", destination="CROSS_FINDER", rpi="PASSIVE"), 68),
    (*order(ls.ItgPositOrder, f"S|{LONG}|99999", **SHOWN, time_in_force="DAY"), 52),
    (*order(ls.BarclaysLxOrder, f"K|{LONG}|____0|6", **SHOWN, time_in_force="IOC", peg="ADD_LIQUIDITY_ONLY"), 53),
    (*order(ls.NasdaqFixOrder, f"Q|{LONG}|99999|SCAN|A|R|00100", **SHOWN, **PEG,
            time_in_force="DAY", algorithm="SCAN", display="ATTRIBUTABLE", peg="PRIMARY"), 63),
    (ls.Cancel(token="T1"), f"X|{T1}|_____0", 23),
    (ls.CancelReplace(**REPLACE), f"R|{T2}|{T1}|___400|{PX}", 49),
    (typed(ls.InetCancelReplace, **REPLACE, time_in_force="DAY", display="HIDDEN"),
     f"U|{T2}|{T1}|___400|{PX}|99999|N", 55),
    (typed(ls.Query, query_type="RULES", query_id="Q1", symbol="*"), "I|R|Q1________|*_____", 18),
    (*report(ls.SystemStatus, "S|L", status="LIQUIDATE_ONLY"), None),
    (*report(ls.VenueStatus, "V|K|W", route="BARCLAYS_LX", status="CANCELS_ONLY"), None),
    (*report(ls.StartOfDayPosition, f"P|S|___300|ZVZZT_|{PX}",
             side="SHORT", shares=300, symbol="ZVZZT", closing_price=D("10.25")), 32),
    (*report(ls.BuyingPower, "D|S|0012345678", scope="STOCK", amount=D("123456.78")), 20),
    (*report(ls.DoneAwayTrade, f"T|B|___300|ZVZZT_|{PX}|_______77", **PRICE,
             side="BUY", shares=300, symbol="ZVZZT", done_away_id=77), 41),
    (*report(ls.BrokenDoneAwayTrade, "K|_______77", done_away_id=77), 18),
    (*report(ls.Accepted, f"A|{T1}|_______55|I|{LONG}|00300|99999|Y|DATA________________|RANDOM|N|N|____",
             **TOKEN, **PRICE, **OFFSET, order_id="55", route="INET", side="SELL_SHORT", shares=300, symbol="ZVZZT",
             time_in_force=99999, display="Y", venue_data="DATA", secondary_shares="RANDOM", peg_type="N",
             refresh_interval="N"), 107),
    (*report(ls.Rejected, f"J|{T1}|H", **TOKEN, reason="STOCK_HALTED"), 26),
    (*report(ls.RejectedCancel, f"Q|{T1}|N", **TOKEN, reason="UNKNOWN_TOKEN"), 26),
    (*report(ls.Executed, f"E|{T1}|___100|{PX}|_______66|NSDQ|A|123456789____|R|I", **TOKEN, **PRICE, shares=100,
             execution_id=66, contra="NSDQ", liquidity="A", venue_data="123456789", route="RASH",
             executed_on="INET"), 70),
    (*report(ls.BrokenTrade, f"B|{T1}|_______66|C", **TOKEN, execution_id=66, reason="MUTUAL_CONSENT"), 35),
    (*report(ls.Cancelled, f"C|{T1}|___200|U", **TOKEN, shares=200, reason="U"), 32),
    (*report(ls.PositionResponse, "I|P|Q1________|_____2|L|___300|ZVZZT_", **ANSWER, side="LONG", shares=300), 39),
    (*report(ls.RuleResponse, "I|R|Q1________|_____2|________37|100000.00___________|ZVZZT_|E", **ANSWER,
             rule="MAX_LOSS", value="100000.00", action="ENABLED"), 63),
    (*report(ls.ShortResponse, "I|S|Q1________|_____2|ZVZZT_|P|H|100|FIRM______|______900|______400|" + "_" * 20,
             **ANSWER, mode="POOL", availability="HARD_TO_BORROW", exposure_factor=100, firm="FIRM",
             shares_allocated=900, shares_consumed=400), 85),
]
# fmt: on
SAMPLES = {type(message): message for message, _, _ in LAYOUTS}
WIRES = {type(message): wire(columns) for message, columns, _ in LAYOUTS}


def every(rows):
    return pytest.mark.parametrize("message, columns, account_at", rows, ids=[type(row[0]).__name__ for row in rows])


def sample(cls, **changes):
    return evolve(SAMPLES[cls], **changes)


def test_every_layout_and_route_has_literal_bytes():
    assert set(SAMPLES) == set(CATALOG)
    assert set(ls.ORDER_CLASSES) == set(ls.Route)
    assert len(ls.Route) == 19


def test_columns_meet_with_no_gap_or_overlap():
    layouts = ElementTree.parse(venue.dictionaries[0]).findall("messages/message")
    assert len(layouts) == len(LAYOUTS)
    for layout in layouts:
        end = 0
        for column in layout:
            assert int(column.get("offset")) == end, (layout.get("name"), column.get("name"))
            end += int(column.get("width"))


@every(LAYOUTS)
def test_single_account_gateway(message, columns, account_at):
    raw = wire(columns + "_" * 10 * (message.DIRECTION == "out"))
    assert venue.encode(message) == raw
    assert venue.decode(raw) == message
    assert venue.validate(raw) == []


@every([row for row in LAYOUTS if row[2]])
def test_multi_account_gateway(message, columns, account_at):
    message, raw = evolve(message, account="4321" if type(message) is ls.Query else 4321), wire(columns + "______4321")
    assert len(raw) == account_at + 10
    assert venue.encode(message) == raw
    assert venue.decode(raw) == message


@every([row for row in LAYOUTS if row[0].DIRECTION == "in"])
@pytest.mark.parametrize("account", ["", "__________"])
@pytest.mark.parametrize("tail", ["NEW", "A MUCH LONGER TAIL"])
def test_a_longer_tail_is_kept(message, columns, account_at, account, tail):
    known = wire(columns + account * bool(account_at))
    decoded = venue.decode(known + tail.encode())
    assert (decoded, dict(decoded.extra)) == (message, {len(known): tail})


@pytest.mark.parametrize("raw", [b"34200123H0000000100", b"", b"\xff\x00", WIRES[ls.Executed][:35]])
def test_what_cannot_be_typed_is_unparsed(raw):
    decoded = venue.decode(raw)
    assert isinstance(decoded, Unparsed)
    assert decoded.raw == raw
    assert decoded.violations


def test_accepted_may_end_early_and_an_unknown_code_is_kept():
    assert venue.decode(WIRES[ls.Accepted][:95]).venue_data == "DATA"
    assert venue.decode(WIRES[ls.Rejected][:-1] + b"9").reason == "9"


def test_either_query_letter():
    query, answer = SAMPLES[ls.Query], WIRES[ls.PositionResponse]
    raw = ls.Venue(query_type="1").encode(query)
    assert raw == wire("1|R|Q1________|*_____|__________")
    assert venue.decode(raw) == query
    assert venue.decode(answer[:8] + b"1" + answer[9:]) == SAMPLES[ls.PositionResponse]


@pytest.mark.parametrize(
    "price, text",
    [
        (D("1.2345"), "0000012345"),
        (D("1.23456"), "0001.23456"),
        (D("999999.9999"), "9999999999"),
        (D("1E+6"), "01000000.0"),
        (ls.Market.MKT, "MKT_______"),
    ],
)
def test_price_forms(price, text):
    raw = venue.encode(sample(ls.RashOrder, price=price))
    assert (raw[37:47], venue.decode(raw).price) == (wire(text), price)


@pytest.mark.parametrize(
    "field, value",
    [
        *(("token", value) for value in ("T" * 17, "")),
        *(("symbol", value) for value in ("TOOLONG", "A\nB", "É", " A")),
        *(("shares", value) for value in (0, -1, 1_000_000, True, 1.0)),
        *(("price", value) for value in (D("1234567.891"), D(-1), D("NaN"), D("1E+10"), 10.25, ls.Market.MKT)),
        *(("time_in_force", value) for value in (86401, 90000, 100_000, -1, ls.ArcaTimeInForce.DAY)),
        ("discretionary_offset", D("0.00001")),
        ("account", 10**10),
    ],
)
def test_a_value_that_does_not_fit_is_refused(field, value):
    with pytest.raises(ValidationError) as refused:
        venue.encode(sample(ls.InetOrder, **{field: value}))
    assert {violation.field for violation in refused.value.violations} == {field}


def test_seconds_are_a_time_in_force_only_where_the_route_says_so():
    refusing = {cls for cls in ls.ORDER_CLASSES.values() if venue.validate(sample(cls, time_in_force=86400))}
    assert refusing == {
        *(ls.EdgaOrder, ls.EdgxOrder, ls.NiteOrder),
        *(ls.CreditSuisseOrder, ls.ItgPositOrder, ls.BarclaysLxOrder),
    }


def values_for(spec):
    """Values of the right type, most of which fit."""
    if spec.enum:
        return st.sampled_from(list(spec.enum))
    if spec.kind == "bool":
        return st.booleans()
    if spec.kind == "int":
        return st.integers(0, 10**spec.width)
    if spec.kind == "text":
        return st.text("Az09", min_size=1, max_size=spec.width)
    return st.builds(
        lambda digits, places: D(digits).scaleb(-places), st.integers(0, 10**spec.width), st.integers(0, 6)
    )


@pytest.mark.parametrize("cls", SAMPLES)
@settings(max_examples=15)
@given(data=st.data())
def test_round_trip_and_the_compiled_encoder_agrees_with_the_plain_one(cls, data):
    message = cls(**{spec.name: data.draw(values_for(spec)) for spec in layout_of(cls).specs})
    outgoing, fast_faults, faults = cls.DIRECTION == "out", [], []
    text = "".join(
        piece if isinstance(piece, str) else write_column(piece, outgoing, getattr(message, piece.name), faults)
        for _, piece in fixed.pieces_of(cls)
    )
    assert (fixed._encoder(cls, outgoing)(message, fast_faults), fast_faults) == (text, faults)
    assert faults or venue.decode(text) == message


@pytest.mark.parametrize("cls", SAMPLES)
def test_the_compiled_decoder_agrees_with_the_plain_one(cls):
    whole = WIRES[cls].decode().ljust(fixed.width_of(cls))
    constants = {offset + step for offset, text in cls.CONSTANTS.items() for step in range(len(text))}
    for place in set(range(8 * (cls.DIRECTION == "in"), len(whole))) - constants:
        for character in " 7.M-_\xb2":
            text = whole[:place] + character + whole[place + 1 :]
            decoded = venue.decode(text)
            try:
                assert decoded == fixed._read(cls, text, b""), text
            except Undecodable:
                assert isinstance(decoded, Unparsed), text


@given(whole=st.sampled_from(list(WIRES.values())), at=st.integers(0, 120), junk=st.binary(max_size=20))
def test_validate_never_raises(whole, at, junk):
    assert all(str(violation) for violation in venue.validate(whole[:at] + junk + whole[at + len(junk) :]))
