"""What mypy says that `send` returns is what it returns."""

import re
from datetime import UTC, datetime
from importlib import import_module

import pytest

from fixsdk import Application, Client, Order, Settings, venues
from fixsdk.adapter import Link, layout_of
from fixsdk.schema import DictionaryError
from fixsdk.testing.dialects.filling import filled
from fixsdk.venues import binance

from ..support.dictionaries import dictionary_xml, generated
from ..support.typing_checks import assert_faults_only_the_wrong_lines, mypy
from ..venues.test_lightspeed_layouts import SAMPLES

ORDER = "Symbol Side OrderQty OrdType"
MESSAGES = {
    "D NewOrderSingle": f"ClOrdID {ORDER}",
    "E NewOrderList": f"ListID NoOrders( ClOrdID {ORDER} )",
    "s NewOrderCross": "Symbol NoSides?( Side ClOrdID OrderQty )",
    "AB NewOrderMultileg": f"ClOrdID? {ORDER}",
    "F OrderCancelRequest": "ClOrdID OrigClOrdID",
    "G OrderCancelReplaceRequest": f"ClOrdID OrderID {ORDER}",
    "H OrderStatusRequest": f"ClOrdID {ORDER}",
    "S Quote": "QuoteID Symbol BidPx BidSize",
    "U1 CancelAndNew": f"ClOrdID OrigClOrdID {ORDER}",
    "U2 Amend": "ClOrdID OrigClOrdID OrderQty",
    "U3 BlockOrder": "ClOrdID Symbol Side OrderQty",
}
SPECIAL = {
    # What `client.replace` sends, which continues an order.
    binance.OrderCancelRequestAndNewOrderSingle: {11: "A", 25034: "R_A", 41: "OLD"},
}


class Nowhere(Link):
    in_memory = True

    def __init__(self, settings, sink):
        self.sink = sink

    def start(self):
        self.connected = True
        self.sink.logged_on()

    def stop(self):
        self.connected = False

    def send(self, wire):
        pass


def with_ids(cls, now):
    """The tags that give a message every ClOrdID that it has room for."""
    groups = (spec for spec in layout_of(cls).specs if spec.entry and 11 in layout_of(spec.entry).by_tag)
    return {11: "A", **{spec.tag: (filled(spec.entry, {11: "B"}, now),) * (spec.min or 1) for spec in groups}}


def returned(package, cls):
    """The types that `send` returns for the barest message of a class, and for fuller ones."""
    now, found = datetime.now(UTC), set()
    variants = ({}, with_ids(cls, now), SPECIAL.get(cls, {}))
    for message in [SAMPLES[cls]] if cls in SAMPLES else (filled(cls, tags, now) for tags in variants):
        venue = package.Venue()
        venue.waive(*(rule.id for rule in venue.rules))
        with Client(venue, Application(), Settings(), link=Nowhere) as client:
            result = client.send(message)
        found.add("Order" if isinstance(result, Order) else repr(result))
    return " | ".join(sorted(found, reverse=True))


def test_every_outgoing_class_is_typed_as_what_send_returns(tmp_path):
    with generated(tmp_path, "own_venue", dictionary_xml(MESSAGES)) as own:
        packages = [own, *(import_module(f"fixsdk.venues.{name}") for name in venues.names())]
        actual = {
            f"{package.__name__}.{cls.__name__}": returned(package, cls)
            for package in packages
            for cls in package.Venue.catalog
            if cls.DIRECTION != "in" and not cls.ADMIN
        }
    lines = ["from fixsdk import AsyncClient, Client", *(f"import {package.__name__}" for package in packages)]
    for number, name in enumerate(actual):
        lines.append(f"async def f{number}(client: Client, aio: AsyncClient, message: {name}) -> None:")
        lines += ["    reveal_type(client.send(message))", "    reveal_type(await aio.send(message))"]
    output = mypy(tmp_path, "\n".join(lines))
    claims = [claim.replace("fixsdk.orders.order.", "") for claim in re.findall(r'Revealed type is "(.*)"', output)]
    assert "error" not in output, output
    assert dict(zip(actual, claims[::2], strict=True)) == dict(zip(actual, claims[1::2], strict=True)) == actual


def test_packages_of_earlier_releases_and_the_terms_of_an_order(tmp_path):
    source = """
from typing import assert_type

from fixsdk import AsyncClient, Client, Message, Order
from fixsdk.testing import Simulator
from tests.released import broker

class CancelAndNew(broker.NewOrderSingle):
    orig_cl_ord_id: str

async def trade(client: Client, aio: AsyncClient, new: broker.NewOrderSingle, both: CancelAndNew, any: Message) -> None:
    order = assert_type(client.send(new), Order)
    assert_type(await aio.send(new), Order)
    assert_type(client.send(both), Order | None)
    assert_type(client.send(any), Order | None)
    assert_type(client.send(Simulator(broker.Venue()).sample_order("A", 1, None)), Order)
    assert_type(order.terms, Message)
    assert_type(order.accepted_terms, Message)
    order.terms.prise  # wrong
"""
    assert_faults_only_the_wrong_lines(tmp_path, source)


def test_a_wrong_neworder_attribute_is_named(tmp_path):
    xml = dictionary_xml(MESSAGES).replace('msgtype="U3"', 'msgtype="U3" neworder="yes"')
    with pytest.raises(DictionaryError, match="always, never or sometimes, not 'yes'"), generated(tmp_path, "x", xml):
        pass
