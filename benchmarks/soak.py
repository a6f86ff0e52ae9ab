"""Runs every part of the soak, and exits with 1 if any of them lost, doubled or misreported anything."""

import argparse
import sys

from . import soak_quickfix, soak_simulator

PARTS = ("ltse", "lightspeed", "quickfix")


def main() -> int:
    parser = argparse.ArgumentParser("python -m benchmarks.soak", description=__doc__)
    parser.add_argument("orders", type=int, nargs="?", default=100_000, help="for each simulated venue")
    parser.add_argument("--quickfix-orders", type=int, default=20_000, help="for each resend_max_age")
    parser.add_argument("--cuts", type=int, default=300, help="the most that the proxy makes in one run")
    parser.add_argument("--seed", type=int, default=1, help="chooses the faults, but cannot fix their timing")
    parser.add_argument("--seconds", type=float, default=900, help="after which one run fails")
    parser.add_argument("--only", choices=PARTS, nargs="+", default=PARTS)
    given = parser.parse_args()
    if given.orders < soak_simulator.FEWEST_ORDERS:
        parser.error(f"it takes {soak_simulator.FEWEST_ORDERS:,} orders to trade on both sides of midnight")
    faults = 0
    for part in given.only:
        if part == "quickfix":
            for age in (0, 60):
                faults += soak_quickfix.soak(given.quickfix_orders, given.cuts, age, given.seed, given.seconds)
        else:
            faults += soak_simulator.soak(part, given.orders, given.seed, given.seconds)
    return int(faults > 0)


if __name__ == "__main__":
    sys.exit(main())
