"""python -m tests.simulation FIRST COUNT [--jobs N] [--log]"""

import argparse
import sys
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from contextlib import ExitStack
from functools import partial
from multiprocessing import get_context

from .run import replay_command, run


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.simulation", description="Run seeds of the simulation.")
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="how many to run")
    parser.add_argument("--jobs", type=int, default=1, help="how many processes run them")
    parser.add_argument("--log", action="store_true", help="print every step, message and callback")
    parser.add_argument("--seen", action="store_true", help="print how often each fault and variation occurred")
    options = parser.parse_args()
    seeds, job = range(options.first, options.first + options.count), partial(run, keeps_log=options.log)
    began, failures, seen = time.monotonic(), defaultdict(list), Counter()
    with ExitStack() as stack:
        outcomes = map(job, seeds)
        if options.jobs > 1:
            pool = stack.enter_context(ProcessPoolExecutor(options.jobs, get_context("spawn")))
            outcomes = pool.map(job, seeds, chunksize=20)
        for outcome in outcomes:
            seen += outcome.seen
            if options.log:
                print(outcome.log, outcome.detail, sep="\n")
            if outcome.kind:
                print(f"seed {outcome.seed}: {outcome.kind}", flush=True)
                failures[outcome.kind].append(outcome)
    for name, count in sorted(seen.items()) if options.seen else ():
        print(f"{count:>9,} {name}")
    for kind, outcomes in failures.items():
        print(f"\n{kind} ({len(outcomes)})\n  seeds:", *(each.seed for each in outcomes))
        print(f"  {outcomes[0].detail}\n  replay: {replay_command(outcomes[0].seed)}")
    failed = sum(map(len, failures.values()))
    print(f"\n{len(seeds):,} seeds, {failed:,} failed, in {time.monotonic() - began:.0f} s", file=sys.stderr)
    return bool(failed)


if __name__ == "__main__":
    sys.exit(main())
