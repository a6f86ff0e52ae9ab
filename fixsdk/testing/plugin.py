"""The pytest fixtures. Nothing else of fixsdk is imported until a test asks for one."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Unpack

import pytest

if TYPE_CHECKING:
    from ..adapter.venue import Venue
    from .keywords import SimulatorKeywords
    from .simulator import Simulate


@pytest.fixture
def simulate() -> Iterator[Simulate]:
    """`simulate(venue).connect(application)` is a logged-on Client in memory."""
    from .simulator import Simulator

    with ExitStack() as simulators:

        def make(venue: Venue, **options: Unpack[SimulatorKeywords]) -> Simulator:
            return simulators.enter_context(Simulator(venue, **options))

        yield make


@pytest.fixture
def simulate_tcp(simulate: Simulate) -> Simulate:
    """The same, on a loopback port and through the venue's real transport."""
    return partial(simulate, tcp=True)
