"""The London Metal Exchange's Order Entry Gateway: FIXT.1.1 and FIX 5.0 SP2, specification 1.1."""

from .forms import iceberg as iceberg
from .forms import one_cancels_other as one_cancels_other
from .forms import post_only as post_only
from .forms import stop as stop
from .messages import *  # noqa: F403
from .parties import client_parties as client_parties
from .parties import house_parties as house_parties
from .parties import party as party
from .venue import Venue as Venue
