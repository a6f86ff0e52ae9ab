"""Writes the folders `state-2-*`. It runs only on commit e7f4a04, and test_format_2.py says what they hold.

Copy this file and format_2_common.py into that commit's tests/released/, and from its root run
`python -m tests.released.write_format_2 FOLDER`.
"""

import multiprocessing
import os
import signal
import sys
import threading
import time
from decimal import Decimal as D
from pathlib import Path

from fixsdk import Application, AsyncClient, Client
from fixsdk.adapter import Link
from fixsdk.journal import file
from fixsdk.testing import Simulator
from fixsdk.venues import lightspeed

from ..support import scripted
from ..support.recorder import WAIT, Inbox
from . import broker
from .format_2_common import TUESDAY, WEDNESDAY, OnLoop, fix_accepted, fix_fill, settings, soup_accepted, soup_fill


class Desk(Application):
    def __init__(self):
        self.fills, self.stuck = Inbox(), threading.Event()

    def on_order(self, client, order, event):
        if event.exec_id == "12":
            self.stuck.set()
            threading.Event().wait()
        if event.kind == "fill":
            self.fills.put(event)


def die():
    os.kill(os.getpid(), signal.SIGKILL)


def set_clock(seconds):
    Link.now = lambda _: seconds
    scripted.utc_now = lambda: time.strftime("%Y%m%d-%H:%M:%S.000", time.gmtime(seconds))


def write_fix(name, folder):
    venue, desk = scripted.ScriptedFix("BROKER", begin_string="FIX.4.4"), Desk()
    chosen = settings(name, folder, venue.port, make_id=lambda: "C1")

    def start():
        if name == "async":
            client = OnLoop(AsyncClient(broker.Venue(), chosen, desk))
        else:
            client = Client(broker.Venue(), desk, chosen)
        venue.start(client)
        return client

    def send(id, qty, validity="0"):
        terms = {"symbol": "ZVZZT", "side": "1", "ord_type": "2", "price": D(10), "time_in_force": validity}
        client.send(broker.NewOrderSingle(cl_ord_id=id, order_qty=D(qty), **terms))
        return venue.expect("D")[34]

    def enter(id, qty, validity="0"):
        send(id, qty, validity)
        venue.send(fix_accepted(id, qty))
        client.wait(id, "acknowledged", WAIT)

    def fill(*figures):
        venue.send(fix_fill(*figures))
        desk.fills.next()

    set_clock(TUESDAY)
    client = start()
    enter("GTC", 100, "1")
    fill("GTC", 1, 10, 10, 90)
    enter("DONE", 20)
    fill("DONE", 2, 20, 20, 0)
    for _ in range(3 if name == "async" else 0):
        client.__anext__()
    venue.stop(client)

    set_clock(WEDNESDAY)
    venue.next_out = venue.next_out if name == "weekly" else 1
    client = start()
    enter("A1", 100)
    fill("A1", 11, 1, 1, 99)
    enter("B1", 50)
    enter("GONE", 30)
    client.write_off("GONE")
    venue.stop(client)

    client = start()
    # A reset that goes backwards makes the client send a Reject.
    venue.send("35=4|36=1|", venue.next_out)
    venue.expect("3")
    refused = send("REFUSED", 5)
    send("MISSED", 10)
    client.cancel("B1")
    venue.expect("F")
    print(name, venue.last_raw, flush=True)
    getattr(client, "client", client).kill_switch = True
    venue.send(fix_fill("A1", 12, 1, 2, 98))
    assert desk.stuck.wait(WAIT)
    venue.send(f"35=3|45={refused}|58=no such account|")
    venue.send(fix_fill("A1", 13, 1, 3, 97))
    venue.next_out += 1
    venue.send(fix_fill("A1", 15, 1, 5, 95))
    venue.expect("2")
    die()


def write_soup(name, folder):
    server, desk, samples = scripted.ScriptedSoup(), Desk(), Simulator(lightspeed.Venue())

    def start(seq, session):
        client = Client(lightspeed.Venue(), desk, settings(name, folder, server.port, logout_timeout=0.05))
        server.start(client, scripted.accepted(seq, session))
        return client

    def send(id, qty):
        client.send(samples.sample_order(id, qty, D(10)))
        server.read()

    def enter(id, number, qty):
        send(id, qty)
        server.write(soup_accepted(id, number, qty))
        client.wait(id, "acknowledged", WAIT)

    def fill(*figures):
        server.write(soup_fill(*figures))
        desk.fills.next()

    set_clock(TUESDAY)
    client = start(1, b"     DAY01")
    enter("OPEN", 1, 100)
    fill("OPEN", 1, 10)
    enter("DONE", 2, 20)
    fill("DONE", 2, 20)
    server.write(b"S\n")
    while server.read():
        pass
    client.stop()

    set_clock(WEDNESDAY)
    client = start(1, b"     DAY02")
    enter("A1", 1, 100)
    fill("A1", 11, 1)
    enter("B1", 2, 50)
    enter("GONE", 3, 30)
    client.write_off("GONE")
    client.stop()

    client = start(5, b"     DAY02")
    send("MISSED", 10)
    client.cancel("B1")
    print(name, server.read(), flush=True)
    client.kill_switch = True
    server.write(soup_fill("A1", 12, 1) + soup_fill("A1", 13, 1))
    assert desk.stuck.wait(WAIT)
    # Nothing announces that a message has been journalled while the callbacks are stuck.
    while client.status.next_in < 7:
        time.sleep(0.01)
    die()


def write(name, folder):
    from fixsdk.session import checkpoints

    checkpoints.JOURNAL_BYTES_AT_STOP, file.RESERVE_BYTES, file._GROWTH_BYTES = 0, 256, 256
    (write_soup if name == "soup" else write_fix)(name, folder)


if __name__ == "__main__":
    for name in ("fix", "weekly", "async", "soup"):
        folder = Path(sys.argv[1], f"state-2-{name}")
        process = multiprocessing.Process(target=write, args=(name, folder))
        process.start()
        process.join()
        assert process.exitcode == -signal.SIGKILL
        for spare in ("lock", "reserve"):
            (folder / spare).unlink(missing_ok=True)
