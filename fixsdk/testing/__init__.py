"""The test kit: simulated venues, in memory and over TCP."""

from typing import TYPE_CHECKING

from ..lazy import lazily

# Lazy, because pytest loads the plugin in this package whether or not a test uses it.
_HOMES = {
    "Server": ".server",
    "Simulator": ".simulator",
    "assert_valid": ".assertions",
    "assert_violates": ".assertions",
}
__all__ = ["Server", "Simulator", "assert_valid", "assert_violates"]

if TYPE_CHECKING:
    from .assertions import assert_valid, assert_violates
    from .server import Server
    from .simulator import Simulator
else:
    __getattr__ = lazily(globals(), _HOMES)
