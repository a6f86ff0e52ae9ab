"""Limits and a kill switch that several clients share."""

from decimal import Decimal as D

import pytest

from fixsdk import RiskLimits, ValidationError
from fixsdk.venues import ltse


def test_limits_and_the_kill_switch_are_shared(simulate):
    sim, limits = simulate(ltse.Venue()), RiskLimits(max_open_orders=2, max_position=150)
    first, second = (sim.connect(risk_limits=limits) for _ in range(2))
    sim.fill(first.send(sim.sample_order("A", 100, D(1))), 40)
    with pytest.raises(ValidationError, match="could be 151 long"):
        second.send(sim.sample_order("B", 51, D(1)))
    second.send(sim.sample_order("B", 50, D(1)))
    with pytest.raises(ValidationError, match="2 are open"):
        second.send(sim.sample_order("C", 1, D(9), buys=False))
    first.kill_switch = True
    assert limits.kill_switch and second.kill_switch and sim.connect(risk_limits=limits).kill_switch
    assert second.cancel("B").is_done
    limits.kill_switch = False
    assert not (first.kill_switch or second.kill_switch)
