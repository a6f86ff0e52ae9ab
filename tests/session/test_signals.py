"""Running until a signal."""

import os
import signal
import subprocess
import sys
from decimal import Decimal as D
from pathlib import Path

import pytest

from fixsdk import Application, Client, NotConnected, OrderStatus, Settings, run_until_signal, venues
from fixsdk.venues import ltse

ROOT = Path(__file__).parent.parent.parent


@pytest.mark.engine
@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGINT])
def test_the_scheduled_desk_is_stopped_by_a_signal_and_prints_its_fills(tmp_path, number):
    # It says when it is waiting, which the example itself has no need to.
    program = (
        "import queue, runpy, sys; from fixsdk.session import shutdown\n"
        "class Announced(queue.SimpleQueue):\n"
        "    def get(self, timeout): print('waiting', flush=True); return super().get()\n"
        "shutdown.SimpleQueue = Announced; runpy.run_path(sys.argv[1])"
    )
    command = [sys.executable, "-c", program, ROOT / "examples" / "scheduled_desk.py"]
    with subprocess.Popen(command, cwd=tmp_path, stdout=subprocess.PIPE, text=True) as desk:
        seen = ""
        while not ("waiting" in seen and seen.count("60") == 2):
            line = desk.stdout.readline()
            assert line, seen
            seen += line
        desk.send_signal(number)
        output = desk.stdout.read()
    assert (desk.returncode, output.count("0 orders are live")) == (0, 2)
    assert "buy 60 ZVZZT at 10" in output and "buy 60 1234567 at 10" in output


class Signalling(Application):
    def on_logon(self, client):
        os.kill(os.getpid(), signal.SIGTERM)


def test_a_signal_cancels_on_every_venue_at_once_and_leaves_the_kill_switch_alone(simulate, tmp_path, caplog):
    silent, healthy = simulate(ltse.Venue()), simulate(ltse.Venue())
    kept = {"state_dir": tmp_path, "sender_comp_id": "DESK", "keep_kill_switch": True}
    clients = silent.connect(), healthy.connect(**kept), healthy.connect()
    orders = [client.send(silent.sample_order("A", 10, D(1))) for client in clients[:2]]
    silent.hold()
    clients[2].stop()
    clients[2].application = Signalling()
    run_until_signal(*clients, cancel_all=True)
    assert [order.status for order in orders] == [OrderStatus.UNKNOWN, OrderStatus.CANCELLED]
    assert caplog.text.count("may still be live") == 1
    assert healthy.connect(**kept).send(healthy.sample_order("B", 10, D(1))).status is OrderStatus.NEW


def test_run_until_signal_raises_once_the_client_has_given_up(simulate_tcp, tmp_path):
    sim = simulate_tcp(venues.load("lightspeed"), password="right")
    settings = Settings(port=sim.port, username="DESK", password="wrong", state_dir=tmp_path)
    with pytest.raises(NotConnected, match="will not reconnect"):
        Client(sim.venue, Application(), settings).run_until_signal()
