"""One folder for each venue. Each exports its messages and a `Venue`."""

from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ..adapter.venue import Venue


def names() -> list[str]:
    return sorted(module.name for module in iter_modules(__path__) if module.ispkg)


def load(name: str) -> "Venue":
    venue: Venue = import_module(f".{name}", __name__).Venue()
    return venue
