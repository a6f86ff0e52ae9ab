"""Binance Spot's FIX 4.4 API: order entry, drop copy and market data."""

from .forms import one_cancels_other as one_cancels_other
from .forms import one_triggers_other as one_triggers_other
from .forms import stop_loss as stop_loss
from .forms import subscription as subscription
from .forms import take_profit as take_profit
from .lists import OrderList as OrderList
from .lists import order_lists as order_lists
from .messages import *  # noqa: F403
from .rest import RestError as RestError
from .venue import Venue as Venue
