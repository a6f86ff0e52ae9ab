"""Seeing a connection: its status, its metrics and its warnings."""

import logging
import socket
from decimal import Decimal
from decimal import Decimal as D

import pytest
from prometheus_client import CollectorRegistry

from fixsdk import Client, LogonError, Phase, Settings, ValidationError
from fixsdk.metrics import StatusCollector
from fixsdk.venues import ltse

from ..support.recorder import WAIT
from ..support.scripted import ScriptedFix


@pytest.mark.engine
def test_status_metrics_and_warnings(tmp_path, app, caplog, simulate, request):
    caplog.set_level(logging.WARNING, "fixsdk")
    sample = simulate(ltse.Venue()).sample_order
    with ScriptedFix() as peer:
        settings = Settings(
            port=peer.port, sender_comp_id="DESK", state_dir=tmp_path, reconnect_interval=0.01, logout_timeout=0.1
        )
        request.addfinalizer((client := Client(ltse.Venue(), app, settings)).stop)
        assert (client.status.phase, client.status.logged_on) == (Phase.CLOSED, False)
        peer.start(client)
        client.send(sample("A1", 1, D(1)))
        with pytest.raises(ValidationError):
            client.send(sample("A2", 0, D(1)))
        peer.expect("D")
        peer.send("35=3|45=2|58=No|")
        peer.send("35=2|7=2|16=0|")
        peer.expect("4")
        peer.answer_logon()
        peer.send("35=h|336=1|340=2|", seq=7)
        peer.expect("2")
        app.messages.next()
        with pytest.raises(TimeoutError):
            client.wait_until_caught_up(0)
        status = client.status
        assert (status.address, status.gap, status.next_in, status.next_out) == (
            ("127.0.0.1", peer.port),
            range(5, 7),
            5,
            5,
        )
        assert (status.reconnects, status.resends, status.rejects, status.refusals) == (1, 1, 1, 1)
        assert status.last_received and status.last_sent
        (registry := CollectorRegistry()).register(StatusCollector(client))
        label = {"session": "DESK->LTSE"}
        assert [registry.get_sample_value(f"fixsdk_{name}", label) for name in ("gap", "rejects_total")] == [2, 1]
        assert registry.get_sample_value("fixsdk_live_orders", label) == len(client.orders.live())
        peer.send("35=4|123=Y|36=7|", seq=5, resent=True)
        client.wait_until_caught_up(WAIT)
        assert (app.messages.rest()[-1].MSG_TYPE, client.status.gap) == ("h", None)
        warnings = [record.getMessage() for record in caplog.records]
    for words in ("rejected A1", "too old to go again", "connection was lost", "messages 5 to 6 are missing"):
        assert any(text.startswith("[DESK->LTSE] ") and words in text for text in warnings), words


@pytest.mark.engine
def test_a_client_may_start_before_its_venue(tmp_path, app):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        settings = Settings(
            port=reserved.getsockname()[1], sender_comp_id="DESK", state_dir=tmp_path, reconnect_interval=0.01
        )
        (client := Client(ltse.Venue(), app, settings)).start(wait=False)
        try:
            assert isinstance(app.errors.next(), LogonError)
            reserved.listen()
            reserved.settimeout(WAIT)
            with reserved.accept()[0] as connection:
                assert b"\x0134=1\x01" in connection.recv(1000)
        finally:
            client.stop()


def test_prometheus_gets_positions_and_live_orders(simulate):
    client = (sim := simulate(ltse.Venue())).connect(sender_comp_id="DESK")
    sim.fill(client.send(sim.sample_order("A1", 100, Decimal(10), buys=False)), 40)
    (registry := CollectorRegistry()).register(StatusCollector(client))
    label = {"session": client.status.session}
    assert registry.get_sample_value("fixsdk_live_orders", label) == 1
    assert registry.get_sample_value("fixsdk_position", label | {"instrument": "ZVZZT"}) == -40
