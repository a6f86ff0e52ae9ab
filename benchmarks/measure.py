"""Interleaved rounds, and ratios with their spread."""

import gc
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any

Samples = dict[str, list[float]]


def interleaved(contenders: Mapping[str, Callable[[], float]], rounds: int) -> Samples:
    """Every round runs each contender once, starting with a different one, so that noise falls on all alike."""
    samples: Samples = {name: [] for name in contenders}
    names = list(contenders)
    for number in range(rounds):
        first = number % len(names)
        for name in names[first:] + names[:first]:
            samples[name].append(contenders[name]())
    return samples


def micros_each(work: Callable[[Any], object], items: Sequence[Any]) -> Callable[[], float]:
    def run() -> float:
        start = time.perf_counter()
        for item in items:
            work(item)
        return (time.perf_counter() - start) / len(items) * 1e6

    return run


def compare(work: str, ours: list[float], peer: str, theirs: list[float], unit: str, target: float | None) -> None:
    """Print a row. Samples are costs, so a ratio above 1 is in our favour."""
    ratios = [their / our for our, their in zip(ours, theirs, strict=True)]
    ratio = statistics.median(ratios)
    verdict = "" if target is None else f"{target:g}x: {'met' if ratio >= target else 'MISSED'}"
    figures = f"{statistics.median(ours):.1f} {unit} | {peer} {statistics.median(theirs):.1f} {unit}"
    print(f"| {work} | {figures} | {ratio:.2f}x ({min(ratios):.2f} to {max(ratios):.2f}) | {verdict} |", flush=True)


def state(work: str, figure: str, target: str = "", met: bool | None = None) -> None:
    verdict = "" if met is None else f"{target}: {'met' if met else 'MISSED'}"
    print(f"| {work} | {figure} | | | {verdict} |", flush=True)


def agree(work: str, *results: object) -> None:
    if any(result != results[0] for result in results):
        raise SystemExit(f"the contenders disagree on {work}: {results}")


def percentile(values: Sequence[float], share: float) -> float:
    return sorted(values)[int(share * (len(values) - 1))]


@contextmanager
def cores_awake() -> Iterator[None]:
    """Spins at the lowest priority on each core. Waking one that sleeps can take longer than all that is measured."""
    script = "from os import *\nsched_setaffinity(0, {%d})\nsched_setscheduler(0, SCHED_IDLE, sched_param(0))\n"
    script += "while True: pass"
    cores = os.sched_getaffinity(0) if sys.platform == "linux" else ()
    spinners = [subprocess.Popen([sys.executable, "-c", script % core]) for core in cores]
    try:
        yield
    finally:
        for spinner in spinners:
            spinner.kill()
            spinner.wait()


@contextmanager
def collection_pauses() -> Iterator[list[float]]:
    """The garbage collector's pauses, in milliseconds."""
    pauses: list[float] = []
    began = 0.0

    def watch(phase: str, _: object) -> None:
        nonlocal began
        if phase == "start":
            began = time.perf_counter()
        else:
            pauses.append((time.perf_counter() - began) * 1e3)

    gc.callbacks.append(watch)
    try:
        yield pauses
    finally:
        gc.callbacks.remove(watch)
