"""Only an old import path, kept for programs that use it."""

from ...adapter import FixVenue as FixVenue
