"""The programs in examples/, as a user runs them."""

import shutil

import pytest

from fixsdk import venues

from ..support.processes import ROOT, run

EXAMPLES = {
    "asyncio_strategy": "bought 100 at 10.25",
    "chaser": "lme bought 100 at 10.23",
    "drop_copy_recorder": "fill,DESK,A1,ZVZZT,30,10.25\nfill,DESK,A1,ZVZZT,70,10.25\nbust,DESK,A1,ZVZZT,70,10.25\n",
    "lightspeed_order": "positions {'ZVZZT': 100}",
    "lme_order": "bought 20 at 9500",
    "lseg_order": "bought 12 at 7501",
    "market_maker": "quotes 59986.00 59996.00 position {'BTCUSDT': Decimal('1')}",
    "ltse_order": "bought 100 at 10.24",
}


@pytest.mark.engine
@pytest.mark.parametrize("path", sorted((ROOT / "examples").glob("[!st]*.py")), ids=lambda path: path.stem)
def test_example(path, tmp_path):
    """The scheduled desk waits for a signal, and has its own test."""
    assert EXAMPLES[path.stem] in run(path, cwd=tmp_path)


def test_a_users_own_tests_run_outside_the_checkout(tmp_path):
    for name in ("chaser.py", "test_chaser.py", "market_maker.py", "test_market_maker.py"):
        shutil.copy(ROOT / "examples" / name, tmp_path)
    assert f"{3 * len(venues.names()) + 4} passed" in run("-m", "pytest", cwd=tmp_path)
