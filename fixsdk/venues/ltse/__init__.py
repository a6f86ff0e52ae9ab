"""The Long-Term Stock Exchange: FIX 4.2, specification 1.4.3."""

from .messages import *  # noqa: F403
from .venue import Venue as Venue
