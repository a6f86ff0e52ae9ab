"""FIX messages -> requests and events, and the cancels and replaces that are built from an order."""

from .dialect import FixOrders as FixOrders
from .tags import describe as describe
from .tags import read as read
from .tags import reader as reader
