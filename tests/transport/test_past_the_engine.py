"""Frames that need no visit to the engine."""

import pytest

from fixsdk.transport.fix.engine import Engine

from .conftest import status, statuses

pytestmark = pytest.mark.engine


def test_the_engine_is_spared_only_frames_that_are_like_the_last_and_next_in_turn(client, venue, app, monkeypatch):
    shown, show = [], Engine.show
    monkeypatch.setattr(
        Engine, "show", lambda own, frame, *more, **named: shown.append(frame.seq) or show(own, frame, *more, **named)
    )
    for number in (1, 2, 3):
        venue.send(status(number))
        assert statuses(app, 1) == [number]
    assert shown == [2]
    venue.comp_id = "OTHER"
    venue.send(status(4))
    assert ("CompID" in str(app.errors.next()), app.messages.rest()) == (True, [])
