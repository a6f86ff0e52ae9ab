"""What an adapter is made of, besides `fixsdk.rules`, `fixsdk.orders` and `fixsdk.testing`.

The shipped venues import nothing else, so a package of your own can do all that they do.
docs/adapters.md shows how the parts fit.
"""

from typing import TYPE_CHECKING

from ..lazy import lazily
from ..market.dialect import FixBooks
from ..orders.fix.dialect import FixOrders
from ..orders.fix.requests import Holders
from ..orders.fix.tags import describe, facts, read
from ..orders.rules import History, must_match, order_rule
from ..settings.settings import FilePath, Signer
from ..transport.link import Link, Sink
from ..wire.compiled.encoder import Encoder
from ..wire.declare import Catalog, group, tag
from ..wire.declare import entry as extension
from ..wire.layout import layout_of
from ..wire.message import Code, Entry, Fault, Market
from .fix_venue import FixVenue
from .inquiry import Inquiry
from .logon import Credentials
from .venue import Venue, shipped
from .venue_state import VenueState

__all__ = [
    "Catalog",
    "Code",
    "Credentials",
    "Encoder",
    "Entry",
    "Fault",
    "FilePath",
    "FixBooks",
    "FixOrders",
    "FixVenue",
    "FixedWidthCodec",
    "History",
    "Holders",
    "Inquiry",
    "Link",
    "LoginRejection",
    "Market",
    "Signer",
    "Sink",
    "SoupLink",
    "Venue",
    "VenueState",
    "describe",
    "extension",
    "facts",
    "group",
    "layout_of",
    "must_match",
    "order_rule",
    "read",
    "shipped",
    "tag",
]

if TYPE_CHECKING:
    from ..transport.soup.link import SoupLink
    from ..transport.soup.protocol import LoginRejection
    from ..wire.fixed.codec import FixedWidthCodec
else:
    # A venue that speaks FIX need not wait for these to be imported.
    _HOMES = {
        "SoupLink": "..transport.soup.link",
        "LoginRejection": "..transport.soup.protocol",
        "FixedWidthCodec": "..wire.fixed.codec",
    }
    __getattr__ = lazily(globals(), _HOMES)
