"""Only an old import path, kept for programs that use it."""

from ...adapter import VenueState as VenueState
