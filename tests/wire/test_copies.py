"""What `attrs.evolve` and pickles keep of a message, and what attrs shows of one."""

import copy
import inspect
import json
import pickle
import pydoc
import sys
import weakref

import attrs
import pytest
from attrs import evolve

from fixsdk import Unparsed, from_dict, to_dict
from fixsdk.adapter import extension, tag
from fixsdk.venues import ltse

VENUE = ltse.Venue()
FIELDS = {"cl_ord_id": "B", "orig_cl_ord_id": "A", "symbol": "X", "side": ltse.Side.BUY, "order_qty": 5}
CANCEL = ltse.OrderCancelRequest(**FIELDS)
REPORT = b"35=8\x0149=LTSE\x0111=A\x0160=20261217-14:30:00.123456\x019001=x\x01"


@extension
class Extended(ltse.OrderCancelRequest):
    colour: str | None = tag(9100, "text", default=None)


@attrs.frozen(kw_only=True)
class WithAttrs(ltse.OrderCancelRequest):
    colour: str | None = tag(9100, "text", default=None)


class Plain(ltse.OrderCancelRequest):
    pass


def tagged(cls=ltse.OrderCancelRequest):
    return cls(**FIELDS).with_extra({9001: "x"}).with_header({97: "Y"})


@pytest.mark.parametrize("cls", [ltse.OrderCancelRequest, Extended, WithAttrs, Plain])
@pytest.mark.parametrize("replace", [evolve, *([copy.replace] if sys.version_info >= (3, 13) else [])])
def test_a_copy_keeps_added_tags_even_if_every_field_is_given(cls, replace):
    original = tagged(cls)
    every_field = {name: getattr(original, name) for name in inspect.signature(ltse.OrderCancelRequest).parameters}
    changed = replace(replace(original, **every_field), cl_ord_id="C")
    wire = VENUE.encode(changed)
    assert type(changed) is cls and wire.startswith(b"35=F\x0197=Y\x0111=C\x01") and wire.endswith(b"\x019001=x\x01")
    assert from_dict(to_dict(changed), cls) == changed
    assert not cls(**every_field).extra


def test_a_copy_of_a_received_message():
    report = VENUE.decode(REPORT)
    same, changed = evolve(report), evolve(report, cl_ord_id="B")
    assert (same, same.raw, changed.raw) == (report, REPORT, b"")
    assert (changed.header[49], changed.extra, changed.transact_time.microsecond) == ("LTSE", {9001: "x"}, 123456)
    unparsed = VENUE.decode(b"35=?\x01")
    assert isinstance(unparsed, Unparsed) and evolve(unparsed).raw == unparsed.raw


def test_a_copy_does_not_keep_its_original_alive():
    original = tagged(Plain)
    alive, changed = weakref.ref(original), evolve(original, cl_ord_id="C")
    del original
    assert alive() is None and changed.extra


@pytest.mark.parametrize("cls", [ltse.OrderCancelRequest, Extended])
def test_attrs_shows_one_more_field_which_comes_last(cls):
    *declared, last = attrs.fields(cls)
    assert last.name == "_source" and all("tag" in field.metadata for field in declared)
    assert list(inspect.signature(cls).parameters) == [field.name for field in declared]
    assert "_source=" not in pydoc.render_doc(cls) and "_source:" not in pydoc.render_doc(cls)
    assert cls.__match_args__ == ()


def test_that_field_is_empty_text_and_counts_for_nothing():
    message = evolve(CANCEL).with_extra({9001: "x"})
    data = attrs.asdict(message)
    assert data == attrs.asdict(CANCEL) == pickle.loads(pickle.dumps(data)) and data["_source"] == ""
    assert json.loads(json.dumps(data, default=str))["_source"] == "" and b"9001" not in pickle.dumps(data)
    assert type(CANCEL)(**data) == message == CANCEL and hash(message) == hash(CANCEL)
    assert "_source" not in repr(message) + str(to_dict(message)) and b"_source" not in pickle.dumps(message)


def test_using_a_class_leaves_its_constructor_alone():
    constructor = ltse.NewOrderSingle.__init__
    ltse.Venue().warm_up()
    assert ltse.NewOrderSingle.__init__ is constructor
