"""How each simulated venue words its answers. A venue with no module here gets standard FIX."""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from ...session.venue import Venue
from .base import Dialect
from .fix import FixDialect

if TYPE_CHECKING:
    from ..exchange import Exchange


def dialect_for(venue: Venue, exchange: "Exchange") -> Dialect:
    package, _, name = venue.catalog.module.removesuffix(".messages").rpartition(".")
    if package == "fixsdk.venues" and find_spec(f".{name}", __name__):
        dialect: Dialect = import_module(f".{name}", __name__).VenueDialect(exchange)
        return dialect
    return FixDialect(exchange)
