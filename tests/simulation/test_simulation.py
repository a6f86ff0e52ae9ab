"""As many seeds as a quick test can afford. `make simulate` runs more."""

import ast
import os
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest

from ..support.processes import ROOT
from . import plan
from .run import replay_command, run

SEEDS = 400
VARIATIONS = (
    *(*plan.VOICES, *plan.ZONES, *plan.WEEKS, *plan.SETTINGS, *plan.FIX_HABITS, *plan.SOUP_HABITS),
    *(
        "queues what is ahead",
        "says that it is logged on",
        "fsync",
        "limits_by_name",
        "contract_sizes",
        "stated a position",
        "resets_on_logon",
        "expects_no_resends",
        "checkpoint compared",
        "summer time changed",
    ),
    *(f"{event}, not connected" for event in ("turn", "close", "opening", "period")),
    *("turn, connected", "close, connected", "numbers started again", "numbers went on into a new day", "session gone"),
)
FAULTS = (
    *("cut", "unreachable", "lag", "killed", "stopped", "crash at a write", "torn write", "no space"),
    *("power cut", "unsynced data lost", "clock set back", "clock set forward"),
    *("changed a setting", "changed day_starts_at"),
)
TRADING = (
    *("accepted", "rejected", "replaced", "cancelled", "fill", "bust", "correction", "mass cancel"),
    *("cancel refused", "replace refused", "carried overnight", "report resent", "request resent"),
)
CONSEQUENCES = (
    *(
        "redelivered",
        "book valid",
        "book not valid",
        "BookLost",
        "fills may be missing",
        "reconciles_on_logon",
        "REST order",
        "REST myTrades",
        "NOT_SENT",
        "UNKNOWN",
        "EXPIRED",
        "NotResent",
        "NeverSent",
        "TornRecord",
    ),
    *("refused by a limit", "refused: JournalError", "refused: Throttled"),
    *("logout: timed_out", "logout: schedule", "logout: end_of_session"),
)


@pytest.mark.engine
def test_every_check_holds_and_every_fault_occurs():
    outcomes = list(map(run, range(SEEDS)))
    failures = [f"{each.detail}\n  {replay_command(each.seed)}" for each in outcomes if each.kind]
    assert not failures, "\n".join(failures)
    seen = sum((each.seen for each in outcomes), Counter())
    assert {*VARIATIONS, *FAULTS, *TRADING, *CONSEQUENCES} - set(seen) == set()


@pytest.mark.engine
@pytest.mark.parametrize("hash_seed", ["1", "2"])
def test_a_seed_replays_exactly_in_another_process(hash_seed):
    command = [sys.executable, "-m", "tests.simulation", "0", "15", "--log"]
    environment = os.environ | {"PYTHONHASHSEED": hash_seed}
    output = subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=100).stdout
    # Backwards, so that no seed can lean on the one before.
    for seed in reversed(range(15)):
        log = run(seed, keeps_log=True).log
        assert "on_logon" in log and log in output, seed


def test_the_counterparty_shares_no_code_with_the_client():
    for path in Path(__file__).with_name("counterparty").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                assert "fixsdk" not in ast.unparse(node) and getattr(node, "level", 0) < 2, path.name
