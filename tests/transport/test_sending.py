"""Resends from the journal, and a venue that stops reading."""

import logging
import socket
import time
from contextlib import suppress
from decimal import Decimal

import pytest
from attrs import evolve

from fixsdk import NeverSent, NotResent, OrderStatus, Throttled
from fixsdk.journal.folder import FolderStore
from fixsdk.transport.link import Link

from ..released import broker
from ..support.recorder import WAIT
from .conftest import order, plain_order, status, statuses

pytestmark = pytest.mark.engine


def after_header(frame):
    return frame[frame.index(b"\x0111=") : -7]


def send_until_throttled(client, cause="max_unsent"):
    with pytest.raises(Throttled, match=cause):
        for _ in range(100_000):
            client.send(plain_order(client.new_id(), text="x" * 2000))


def test_a_price_goes_out_with_every_digit(make_broker, venue):
    venue.start(client := make_broker())
    client.send(plain_order(price=Decimal("123456789123.456789")))
    assert venue.expect("D")[44] == "123456789123.456789"


@pytest.mark.parametrize("data", [b"h\0i\0", b"a\x01b", b"\xff\xfe"])
def test_a_resend_repeats_every_byte_also_after_a_restart(make_broker, venue, data):
    venue.start(client := make_broker(resend_max_age=600, header={50: "OLD"}))
    client.send(plain_order(encoded_text=data, raw_data=data))
    first, raw = venue.expect("D"), venue.last_raw
    venue.stop(client)
    venue.start(make_broker(resend_max_age=600, header={50: "NEW"}))
    venue.send("35=2|7=2|16=2|")
    again = venue.expect("D")
    assert (again[34], again[43], again[122], again[50]) == ("2", "Y", first[52], "OLD")
    assert after_header(venue.last_raw) == after_header(raw) and raw.count(data) == 2
    assert int(again[10]) == sum(venue.last_raw[:-7]) % 256


def test_a_long_resend_holds_up_no_sender_and_keeps_its_place(make, venue, monkeypatch):
    venue.start(client := make(resend_max_age=600))
    sample = order()
    for number in range(500):
        client.send(evolve(sample, cl_ord_id=f"N{number}"))
    venue.sync()
    plain, sent_meanwhile = FolderStore.records_at, []

    def halts_midway(store, offsets):
        for count, record in enumerate(plain(store, offsets)):
            if count == 250:
                sent_meanwhile.append(venue.background(client.send, order("NEW")).result(WAIT))
            yield record

    monkeypatch.setattr(FolderStore, "records_at", halts_midway)
    venue.send("35=2|7=2|16=501|")
    assert [venue.expect("D")[11] for _ in range(501)] == [*(f"N{number}" for number in range(500)), "NEW"]
    assert sent_meanwhile[0].id == "NEW"


def test_a_password_in_an_application_message_reaches_no_file_and_is_not_resent(
    make_broker, venue, app, tmp_path, caplog
):
    caplog.set_level(logging.DEBUG)
    venue.start(client := make_broker(resend_max_age=600, password="first-secret"))
    client.send(broker.UserRequest(username="me", password="second-secret", raw_data=b"a\x01third-secret"))
    assert venue.expect("BE")[554] == "second-secret"
    venue.send("35=BE|553=me|554=fourth-secret|")
    assert app.messages.next().password == "fourth-secret"
    venue.send("35=2|7=1|16=0|")
    assert [message[35] for message in venue.sync()] == ["4"]
    assert isinstance(app.errors.next(), NotResent)
    files = b"".join(path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())
    assert b"553=me" in files and b"-secret" not in files + caplog.text.encode()


def test_orders_are_throttled_while_the_venue_does_not_read_and_cancels_queue(make_broker, venue, app):
    venue.start(client := make_broker(max_unsent_bytes=400_000, max_unsent_seconds=None))
    send_until_throttled(client, "max_unsent_bytes")
    first = client.cancel(client.orders.all()[0])
    venue.send(status(2))
    assert statuses(app, 1) == [2]
    waiting = venue.background(lambda: client.send(plain_order("LATE"), wait=True))
    arrived = [venue.read() for _ in range(len([id for id in client.orders if id != "LATE"]) + 2)]
    assert [int(message[34]) for message in arrived] == list(range(2, len(arrived) + 2))
    assert (arrived[-2][41], arrived[-1][11]) == (first.id, waiting.result(WAIT).id)


def test_a_queue_that_does_not_move_throttles_whatever_its_size(make_broker, venue):
    venue.start(client := make_broker(max_unsent_bytes=1 << 30, max_unsent_seconds=0.01))
    send_until_throttled(client, "max_unsent_seconds")


def test_stop_sends_what_waits_before_its_logout(make_broker, venue, app):
    venue.start(client := make_broker(logout_timeout=WAIT))
    send_until_throttled(client)
    stopped = venue.background(client.stop)
    assert [venue.expect("D")[11] for _ in client.orders] == list(client.orders)
    venue.expect("5")
    venue.send("35=5|")
    stopped.result(WAIT)
    assert app.errors.empty()


def test_stop_says_which_messages_never_left_and_they_never_do(make_broker, venue, app):
    venue.start(client := make_broker(resend_max_age=600, max_unsent_bytes=400_000))
    send_until_throttled(client)
    client.stop()
    arrived, errors = [message[11] for message in venue.read_rest()], app.errors.rest()
    never = [error.message.cl_ord_id for error in errors]
    # A message that had left when the connection was reset is in neither list.
    left = list(client.orders)[: -len(never)]
    assert {type(error) for error in errors} == {NeverSent} and left + never == list(client.orders)
    assert arrived == left[: len(arrived)] and all(client.orders[id].status is OrderStatus.UNKNOWN for id in left)
    venue.start(client := make_broker(resend_max_age=600))
    assert [id for id, order in client.orders.items() if order.status is OrderStatus.NOT_SENT] == never
    venue.send(f"35=2|7={len(left) + 2}|16=0|")
    assert [message[35] for message in venue.sync()] == ["4"]


def test_a_cancel_that_a_lost_connection_caught_goes_on_the_next(make_broker, venue, app):
    venue.start(client := make_broker(max_unsent_bytes=400_000))
    send_until_throttled(client)
    first, *_, last = client.orders.all()
    client.cancel(first)
    venue.answer_logon()
    venue.send("35=2|7=2|16=0|")
    assert [message[41] for message in venue.sync() if message[35] != "4"] == [first.id]
    app.logouts.next()
    assert last.status is OrderStatus.NOT_SENT


def test_ctrl_c_just_after_a_write_sends_nothing_twice(client, venue, monkeypatch):
    send = socket.socket.send

    def interrupted(connection, data):
        monkeypatch.undo()
        send(connection, data)
        raise KeyboardInterrupt

    monkeypatch.setattr(socket.socket, "send", interrupted)
    with suppress(KeyboardInterrupt):
        client.send(order())
    client.cancel_all()
    assert [(message[35], message[34]) for message in venue.sync()] == [("D", "2"), ("F", "3")]


def test_a_cancel_that_was_kept_for_the_next_connection_is_reported_if_the_numbers_restart(make_broker, venue, app):
    venue.start(client := make_broker(max_unsent_bytes=400_000, reset_on_logon=True), "35=A|98=0|108=30|141=Y|")
    send_until_throttled(client)
    first = client.cancel(client.orders.all()[0])
    venue.next_out = 1
    venue.answer_logon("35=A|98=0|108=30|141=Y|")
    app.logons.next(), app.logons.next()
    assert [error.message.orig_cl_ord_id for error in app.errors.rest() if error.message.MSG_TYPE == "F"] == [first.id]


@pytest.mark.skipif("sys.platform != 'linux'", reason="only Linux tells what it still holds")
def test_what_the_system_still_held_at_stop_is_named_too(make_broker, venue, app):
    venue.start(client := make_broker(max_unsent_bytes=400_000))
    send_until_throttled(client)
    client.stop()
    # Reading makes room, so whatever the system had kept would arrive now.
    arrived = [message[11] for message in venue.read_rest()]
    never = [error.message.cl_ord_id for error in app.errors.rest() if isinstance(error, NeverSent)]
    left = [id for id, order in client.orders.items() if order.status is OrderStatus.UNKNOWN]
    assert left + never == list(client.orders)
    assert {client.orders[id].status for id in never} == {OrderStatus.NOT_SENT}
    # A message that had left may be lost with the connection.
    assert arrived == left[: len(arrived)]
    # No more can have left than the venue had room for. Each order has over 2000 bytes.
    assert len(left) * 2000 <= venue.connection.getsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF)


def test_a_clock_that_steps_back_makes_no_old_order_fresh(make, venue, monkeypatch):
    venue.start(client := make(resend_max_age=60))
    client.send(order())
    monkeypatch.setattr(Link, "monotonic", lambda _: time.monotonic() + 100)
    monkeypatch.setattr(Link, "now", lambda _: time.time() + 100 - 90)
    venue.send("35=2|7=2|16=0|")
    assert [message[35] for message in venue.sync()] == ["D", "4"]
