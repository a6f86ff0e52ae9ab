"""A type checker knows the keywords of the simulator and its fixtures."""

from typing import get_type_hints

import attrs

from fixsdk import Settings
from fixsdk.testing import Simulator
from fixsdk.testing.keywords import SettingsKeywords, SimulatorKeywords

from ..support.typing_checks import assert_faults_only_the_wrong_lines

SOURCE = """
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from fixsdk import Application
from fixsdk.testing import Simulate, Simulator
from fixsdk.venues import ltse

def test(simulate: Simulate, simulate_tcp: Simulate, more: dict[str, Any]) -> None:
    exchange = simulate(ltse.Venue(), at=datetime.now(UTC))
    simulate_tcp(ltse.Venue(), password="secret", **more)
    exchange.connect(Application(), drop_copy=True, max_position={"X": Decimal(5)}, **more)
    exchange.async_client(heartbeat=5)
    simulate(ltse.Venue(), att=datetime.now(UTC))  # wrong
    simulate(ltse.Venue(), at="noon")  # wrong
    simulate(ltse.Venue)  # wrong
    simulate_tcp(ltse.Venue(), pasword="secret")  # wrong
    exchange.connect(drop_cpy=True)  # wrong
    exchange.connect(heartbeat="5")  # wrong
    exchange.async_client(hartbeat=5)  # wrong
    exchange.async_client(max_order_qty=Decimal(5))  # wrong

outside_pytest: Simulate = Simulator
"""


def test_mypy_faults_misspelt_keywords_and_wrong_types(tmp_path):
    assert_faults_only_the_wrong_lines(tmp_path, SOURCE)


def test_the_keywords_of_connect_are_the_fields_of_settings():
    hints = get_type_hints(Settings)
    assert get_type_hints(SettingsKeywords) == {field.alias: hints[field.name] for field in attrs.fields(Settings)}


def test_the_keywords_of_the_fixtures_are_the_parameters_of_simulator():
    hints = get_type_hints(Simulator.__init__)
    del hints["venue"], hints["return"]
    assert get_type_hints(SimulatorKeywords) == hints
