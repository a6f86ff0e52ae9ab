"""A real client against a venue model that keeps true books, through seeded days of trading and mishap.

After each step the books rebuilt from the journal equal the live ones. At the end of each day they equal the venue's.
A failure prints every step and message that led to it. WHOLE_SYSTEM_SEEDS=500 runs that many seeds on each venue.
"""

import os
from collections import Counter

import pytest

from fixsdk.venues import lightspeed, lme, lseg, ltse

from ..simulation.counterparty import voices
from ..simulation.venues import MESSAGES
from ..support.dictionaries import dictionary_xml, generated
from .whole_system.desk import Desk

SEEDS, STEPS = int(os.environ.get("WHOLE_SYSTEM_SEEDS", 6)), 70
VENUES = {
    "standard": (None, voices.Standard()),
    "ltse": (ltse, voices.Ltse()),
    "lseg": (lseg, voices.Lseg()),
    "lme": (lme, voices.Lme()),
    "lightspeed": (lightspeed, voices.Lightspeed()),
}


@pytest.fixture(scope="module")
def plain(tmp_path_factory):
    with generated(tmp_path_factory.mktemp("plain"), "plain_fix", dictionary_xml(MESSAGES)) as package:
        yield package


def kinds_of_step(voice):
    everywhere = (
        *("accepted", "rejected", "replaced", "cancelled", "fill", "bust", "replace refused", "cancel refused"),
        *("cancel_all", "lag", "disconnect", "restart", "lost request", "reused id"),
        *("day change, connected", "day change, not connected"),
    )
    where_possible = {
        "correction": voice.corrects,
        "yesterday's bust": voice.busts_yesterday,
        "carried overnight": voice.has_gtc,
        "mass cancel": voice.has_mass_cancel,
        "repeat": not voice.has_sessions,
        "late fill": "fill" in voice.losable,
    }
    lost = (f"lost {kind}" for kind in voice.losable)
    return {*everywhere, *lost, *(kind for kind, is_possible in where_possible.items() if is_possible)}


@pytest.mark.parametrize("is_a_long_day", [False, True], ids=["replayed", "packed-and-checkpointed"])
@pytest.mark.parametrize("name", VENUES)
def test_the_books_agree_with_the_journal_and_with_the_venue(name, is_a_long_day, plain, tmp_path, monkeypatch):
    if is_a_long_day:
        monkeypatch.setattr("fixsdk.orders.storage.archive.FINISHED_AT_HAND", 0)
        monkeypatch.setattr("fixsdk.orders.storage.archive.PACKED_AT_ONCE", 1)
        monkeypatch.setattr("fixsdk.runtime.bookkeeping.checkpoints.JOURNAL_BYTES_AT_STOP", 0)
        monkeypatch.setattr("fixsdk.runtime.bookkeeping.checkpoints.JOURNAL_BYTES_WHILE_RUNNING", 1000)
        monkeypatch.setattr("fixsdk.runtime.bookkeeping.checkpoints._GROWTH_FOR_EACH_BYTE_OF_STATE", 0)
    monkeypatch.setattr("fixsdk.journal.file.RESERVE_BYTES", 4096)
    package, voice = VENUES[name]
    venue, seen = (package or plain).Venue(), Counter()
    # Compiling every message's checks would be most of the cost of the client that each step starts.
    monkeypatch.setattr(type(venue), "warm_up", lambda _: None)
    for seed in range(SEEDS):
        seen += Desk(venue, voice, seed, tmp_path / str(seed)).run(STEPS)
    assert kinds_of_step(voice) - set(seen) == set()
