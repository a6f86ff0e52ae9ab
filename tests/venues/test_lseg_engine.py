"""LSEG through the real engine, and both FIX 4.2 dictionaries in stock QuickFIX."""

import re
import subprocess
import sys
from datetime import UTC, datetime

import pytest
from attrs import evolve

from fixsdk import Client, OrderStatus, Settings, SettingsError
from fixsdk.venues import lseg

from ..support.scripted import ScriptedFix
from ..support.wire import framed
from . import test_lseg_rules as sola
from . import test_ltse as ltse
from .test_lseg_flows import ACK, FULL, RESENT

engine = pytest.mark.engine
MICROSECONDS = re.compile(r"\d{8}-\d\d:\d\d:\d\d\.\d{6}")

# In a process of its own, as a user of stock QuickFIX would have it. It prints each frame's verdict.
STOCK = """
import sys, quickfix
dictionary = quickfix.DataDictionary(sys.argv[1])
for frame in sys.stdin.read().splitlines():
    try:
        dictionary.validate(quickfix.Message(frame, dictionary, True))
        print("ok")
    except quickfix.FIXException as error:
        print(type(error).__name__)
"""


@pytest.fixture
def session(app, tmp_path):
    with ScriptedFix("LSE1") as exchange:
        client = Client(lseg.Venue(), app, Settings(port=exchange.port, sender_comp_id="DESK", state_dir=tmp_path))
        logon = exchange.start(client)
        yield exchange, client, logon
        exchange.stop(client)


@engine
@pytest.mark.parametrize("cases", [ltse, sola], ids=["ltse", "lseg"])
def test_stock_quickfix_accepts_every_type_that_we_send(cases):
    venue = cases.VENUE
    wires = [case[2 if cases is sola else 1] for case in cases.MESSAGE_CASES] + [sola.STATUS] * (cases is sola)
    messages = [each for each in map(venue.decode, wires) if venue.is_outgoing(each) and not each.ADMIN]
    assert set(map(type, messages)) == {cls for cls in venue.catalog if cls.DIRECTION != "in" and not cls.ADMIN}
    header = b"|49=DESK|56=LSE1|34=1|52=20261217-15:00:00.000000|"
    bodies = [venue.encode(message).replace(b"\x01", header, 1) for message in messages]
    frames = b"\n".join(map(framed, [*bodies, bodies[0] + b"111=1|"]))
    verdicts = subprocess.check_output([sys.executable, "-c", STOCK, venue.dictionaries[0]], input=frames, timeout=60)
    assert verdicts.decode().split() == ["ok"] * len(bodies) + ["InvalidTagNumber"]


@engine
def test_timestamps_go_out_in_microseconds(session):
    exchange, client, logon = session
    client.send(evolve(sola.VENUE.decode(sola.NEW), transact_time=datetime(2026, 12, 17, 9, 0, 0, 123456, UTC)))
    order = exchange.expect("D")
    assert (logon[56], logon[108], order[60]) == ("LSE1", "30", "20261217-09:00:00.123456")
    assert all(MICROSECONDS.fullmatch(message[52]) for message in (logon, order))


@engine
@pytest.mark.parametrize(
    "report",
    [FULL + "57=FIRMTRDR|", FULL.replace("452=122|", "452=122|20001=new|") + "57=FIRMTRDR|"],
    ids=["57 in the trailer", "an unknown tag in a group"],
)
def test_a_fill_arrives_whole_once_and_in_sequence(session, app, report):
    exchange, client, _ = session
    order = client.send(sola.VENUE.decode(sola.NEW))
    raw = [exchange.send(body) for body in (ACK, report, "35=b|297=0|")]
    messages = [app.messages.next() for _ in raw]
    assert [message.raw for message in messages] == raw
    assert (len(messages[1].parties), messages[1].header.target_sub_id) == (3, "FIRMTRDR")
    assert order.status is OrderStatus.FILLED
    exchange.sync()


@engine
def test_a_possible_resend_may_repeat_its_id(session):
    exchange, client, _ = session
    for wire in (sola.NEW, RESENT):
        client.send(sola.VENUE.decode(wire))
    assert [(each[11], each.get(97)) for each in exchange.sync()] == [("A1", None), ("A1", "Y")]


@engine
def test_gaps_are_recovered_both_ways(session, app):
    exchange, _, _ = session
    exchange.send("35=b|297=0|", seq=3)
    request = exchange.expect("2")
    assert (request[7], request[16]) == ("2", "0")
    exchange.send("35=4|123=Y|36=3|", seq=2, resent=True)
    assert app.messages.next().header.msg_seq_num == 3
    exchange.next_out = 4
    exchange.send("35=2|7=1|16=0|")
    assert exchange.expect("4")[123] == "Y"


@engine
def test_a_session_reject_ends_the_order(session, app):
    exchange, client, _ = session
    order = client.send(sola.VENUE.decode(sola.NEW))
    exchange.send(f"35=3|45={exchange.expect('D')[34]}|373=1|58=a tag is missing|")
    assert isinstance(app.messages.next(), lseg.Reject)
    assert order.status is OrderStatus.REJECTED


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"heartbeat": 29}, "29 seconds is below"), ({"heartbeat": 0}, "QuickFIX"), ({"sender_comp_id": "ABC"}, "sender")],
)
def test_settings_that_the_exchange_would_refuse(change, cause):
    with pytest.raises(SettingsError, match=cause):
        lseg.Venue().complete(Settings(**{"sender_comp_id": "DESK"} | change))
