"""What a gap fill proves about the order that it stands for."""

import threading
import time
from datetime import date

import pytest

from fixsdk import Client, NotResent, Settings
from fixsdk.journal import records
from fixsdk.journal.folder import FolderStore
from fixsdk.venues import lightspeed

from ..support.recorder import WAIT
from ..support.scripted import ScriptedSoup, accepted
from ..transport.conftest import order

pytestmark = pytest.mark.engine


def ask_from(line, first):
    line.venue.send(f"35=2|7={first}|16=0|")
    line.settle()
    return {id: each.status.name for id, each in line.client.orders.items()}


def test_orders_that_were_lost_with_their_connection_are_not_sent(line):
    line.start()
    line.client.cancel(line.client.send(order("A")))
    line.client.send(order("B"))
    line.answer()
    assert ask_from(line, 3) == {"A": "UNKNOWN", "B": "NOT_SENT"}


@pytest.mark.parametrize("lost", ["cancel", "order"])
@pytest.mark.parametrize("reconnects_again", [False, True])
def test_an_order_that_may_wait_in_the_venues_queue_is_unknown(line, lost, reconnects_again):
    line.start()
    line.client.cancel(line.client.send(order("A")))
    line.answer()
    line.client.send(order("B"))
    if reconnects_again:
        line.answer()
    assert ask_from(line, 3 if lost == "cancel" else 2)["B"] == "UNKNOWN"
    errors = line.app.errors.rest()
    assert (type(errors[-1]), errors[-1].message.cl_ord_id) == (NotResent, "B")
    line.start()
    assert line.client.orders["B"].status.name == "UNKNOWN"


def test_on_one_connection_a_resent_cancel_puts_what_follows_in_doubt(line):
    line.start()
    line.client.cancel(line.client.send(order("A")))
    line.client.send(order("B"))
    assert ask_from(line, 2) == {"A": "NOT_SENT", "B": "UNKNOWN"}


def test_a_request_that_crossed_our_answer_proves_nothing(line):
    line.start()
    line.client.send(order("A"))
    ask_from(line, 2)
    line.client.send(order("B"))
    assert ask_from(line, 2) == {"A": "NOT_SENT", "B": "UNKNOWN"}


def test_a_request_for_what_the_venue_has_had_proves_nothing(line):
    line.start()
    line.client.send(order("A"))
    assert ask_from(line, 1) == {"A": "UNKNOWN"}


def test_the_venue_denying_such_an_order_settles_it(line):
    line.start()
    live = line.client.send(order("A"))
    ask_from(line, 1)
    line.client.cancel(live)
    line.venue.send(f"35=9|11={line.venue.expect('F')[11]}|41=A|37=NONE|39=8|434=1|102=1|")
    line.settle()
    assert live.status.name == "NOT_SENT"


def test_an_order_that_the_journal_calls_never_sent_does_not_go_while_the_books_lag(app, tmp_path):
    with ScriptedSoup() as gateway:
        settings = Settings(port=gateway.port, username="DESK", password="pw", state_dir=tmp_path, resend_max_age=600)
        gateway.start(client := Client(lightspeed.Venue(), app, settings))
        wire = client.send(order(venue=lightspeed)).wire
        client.stop()
        store = FolderStore(tmp_path, client.venue.identity(settings), date.today(), time.time, False)
        store.append(records.IN, 1, b"43200000SS")
        store.append(records.NEVER_SENT, 0, wire)
        store.close()
        may_go_on = threading.Event()
        app.on_message = lambda *_: may_go_on.wait(WAIT)
        started = gateway.background(client.start)
        gateway.answer(accepted(2))
        assert gateway.read_until(rb"[RU]").startswith(b"R")
        may_go_on.set()
        started.result(WAIT)
        client.stop()


def test_an_order_that_was_to_be_cancelled_is_not_sent_again_on_soup(app, tmp_path):
    with ScriptedSoup() as gateway:
        settings = Settings(port=gateway.port, username="DESK", password="pw", state_dir=tmp_path, resend_max_age=600)
        gateway.start(client := Client(lightspeed.Venue(), app, settings))
        client.cancel(client.send(order(venue=lightspeed)))
        client.stop()
        gateway.start(client)
        assert gateway.read().startswith(b"UX")
        client.stop()
