"""Messages that earlier releases pickled: a cancel, a received report and, since 0.2.0, a cancel with an added tag."""

import pickle
from pathlib import Path

import pytest
from attrs import evolve

from fixsdk.venues import ltse


def load(release):
    return pickle.loads(Path(__file__).with_name(f"messages-{release}.pickle").read_bytes())


@pytest.mark.parametrize("release", ["0.1.0", "0.2.0"])
def test_they_load_and_can_be_copied(release):
    cancel, report, *_ = load(release)
    assert b"\x0111=C\x0138=5\x0141=A\x01" in ltse.Venue().encode(evolve(cancel, cl_ord_id="C"))
    assert isinstance(report, ltse.ExecutionReport) and evolve(report) == report and report.cl_ord_id == "A"


def test_they_keep_their_tags():
    _, report, tagged = load("0.2.0")
    assert (evolve(report).raw, report.extra) == (b"35=8\x0149=LTSE\x0111=A\x019001=x\x01", {9001: "x"})
    assert ltse.Venue().encode(evolve(tagged, cl_ord_id="C")).endswith(b"\x019001=x\x01")
