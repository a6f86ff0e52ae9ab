"""Only an old import path, kept for programs that use it."""

from ...adapter import Credentials as Credentials
from ...adapter import FixVenue as FixVenue
from ...adapter import Venue as Venue
from ...adapter import VenueState as VenueState
from ...adapter import shipped as shipped
