"""Only an old import path, kept for programs that use it."""

from ...adapter import Venue as Venue
from ...adapter import shipped as shipped
