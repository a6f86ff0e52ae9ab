"""The test kit: simulated venues, in memory and over TCP."""

from typing import TYPE_CHECKING

from ..lazy import lazily

# Lazy, because pytest loads the plugin in this package whether or not a test uses it.
_HOMES = {
    "BookOrder": ".participant",
    "Dialect": ".exchange",
    "Exchange": ".exchange",
    "Execution": ".participant",
    "Feed": ".feed",
    "FixDialect": ".dialects.fix",
    "News": ".exchange",
    "Participant": ".participant",
    "Refusal": ".exchange",
    "Server": ".server",
    "Simulate": ".simulator",
    "Simulator": ".simulator",
    "Stream": ".feed",
    "Tags": ".dialects.fix",
    "Terms": ".participant",
    "assert_valid": ".assertions",
    "assert_violates": ".assertions",
}
__all__ = [
    "BookOrder",
    "Dialect",
    "Exchange",
    "Execution",
    "Feed",
    "FixDialect",
    "News",
    "Participant",
    "Refusal",
    "Server",
    "Simulate",
    "Simulator",
    "Stream",
    "Tags",
    "Terms",
    "assert_valid",
    "assert_violates",
]

if TYPE_CHECKING:
    from .assertions import assert_valid, assert_violates
    from .dialects.fix import FixDialect, Tags
    from .exchange import Dialect, Exchange, News, Refusal
    from .feed import Feed, Stream
    from .participant import BookOrder, Execution, Participant, Terms
    from .server import Server
    from .simulator import Simulate, Simulator
else:
    __getattr__ = lazily(globals(), _HOMES)
