"""`python -m benchmarks [PART ...]` prints the table of docs/performance.md."""

import os
import platform
import sys
from functools import partial
from importlib.metadata import packages_distributions, version

from . import books, codecs, growth, loopback, reaction, scale
from .workload import LME, PLAIN

PARTS = {
    "codecs": codecs.run,
    "book": codecs.book,
    "kept-book": books.run,
    "reaction": reaction.fill_to_order,
    "quoting": reaction.book_to_replace,
    "plain": partial(loopback.run, PLAIN),
    "lme": partial(loopback.run, LME),
    "imports": scale.imports,
    "logs": scale.logs,
    "orders": scale.orders,
    "growth": growth.run,
}

if __name__ == "__main__":
    if unknown := set(sys.argv[1:]) - set(PARTS):
        sys.exit(f"no part is called {', '.join(unknown)}; there are {', '.join(PARTS)}")
    (engine,) = set(packages_distributions()["quickfix"])
    print(f"Python {platform.python_version()}, {engine} {version(engine)}, {os.cpu_count()} cores\n")
    print("| work | fixsdk | peer | ratio (lowest to highest) | target |\n| --- | --- | --- | --- | --- |")
    for name in sys.argv[1:] or PARTS:
        PARTS[name]()
