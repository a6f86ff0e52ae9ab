"""An adapter's own values come back from disk as they were, or are refused."""

from collections import Counter, OrderedDict, defaultdict, deque
from datetime import datetime
from decimal import Decimal
from zoneinfo import ZoneInfo

import attrs
import pytest

from fixsdk.orders.storage.plain import NotPlain, check_key, from_bytes, to_bytes


@attrs.frozen(cache_hash=True)
class Cached:
    symbol: str


@pytest.mark.parametrize(
    "value",
    [
        Counter({10: 2, 20: -1}),
        OrderedDict(b=1, a=2),
        defaultdict(list, a=[1]),
        defaultdict(Decimal, a=Decimal(1)),
        deque([1, 2], maxlen=5),
        datetime(2027, 11, 7, 1, 30, fold=1, tzinfo=ZoneInfo("America/New_York")),
    ],
    ids=repr,
)
def test_a_value_keeps_its_type(value):
    assert repr(from_bytes(to_bytes({"state": value}))["state"]) == repr(value)


def test_a_key_that_could_not_be_looked_up_after_a_restart_is_refused():
    with pytest.raises(NotPlain, match="instrument key"):
        check_key(Cached("ACME"))
