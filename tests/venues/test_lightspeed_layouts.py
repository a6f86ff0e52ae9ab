"""Lightspeed's columns."""

import pytest

from fixsdk.venues import lightspeed
from fixsdk.wire.fixed import pieces_of


@pytest.mark.parametrize("cls", list(lightspeed.Venue().catalog))
def test_columns_meet_with_no_gap_or_overlap(cls):
    end = 0
    for offset, piece in pieces_of(cls):
        assert offset == end
        end += len(piece) if isinstance(piece, str) else piece.width
