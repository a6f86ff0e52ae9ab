"""The pytest fixtures. Nothing else of fixsdk is imported until a test asks for one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from typing import TYPE_CHECKING, Any

import pytest

if TYPE_CHECKING:
    from .simulator import Simulator


@pytest.fixture
def simulate() -> Iterator[Callable[..., Simulator]]:
    """`simulate(venue).connect(application)` is a logged-on Client in memory."""
    from .simulator import Simulator

    with ExitStack() as simulators:

        def make(venue: Any, **options: Any) -> Simulator:
            return simulators.enter_context(Simulator(venue, **options))

        yield make


@pytest.fixture
def simulate_tcp(simulate: Callable[..., Simulator]) -> Callable[..., Simulator]:
    """The same, on a loopback port and through the venue's real transport."""
    return partial(simulate, tcp=True)
