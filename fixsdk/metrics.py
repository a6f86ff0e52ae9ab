"""`client.status`, positions and live orders for Prometheus. It needs the extra `fixsdk[prometheus]`."""

from collections.abc import Iterator
from datetime import datetime

from .session.aio import AsyncClient
from .session.client import Client
from .transport.phases import Phase

try:
    from prometheus_client.core import CounterMetricFamily, GaugeMetricFamily, Metric
    from prometheus_client.registry import Collector
except ImportError as error:
    raise ImportError("fixsdk.metrics needs prometheus_client; install fixsdk[prometheus]") from error

_GAUGES = {
    "logged_on": "1 while orders can be sent.",
    "next_in": "The next sequence number that is expected.",
    "next_out": "The next sequence number to send.",
    "last_received": "When the last message came, in seconds since 1970.",
    "last_sent": "When the last message went, in seconds since 1970.",
    "gap": "How many messages the venue has yet to send again.",
    "backlog": "What waits in memory for the application.",
    "unsent_bytes": "What waits for the venue to read it.",
}
_COUNTERS = {
    "reconnects": "Logons after the first.",
    "resends": "Messages that the venue asked for again.",
    "rejects": "Messages that the venue rejected.",
    "refusals": "Messages that were refused before sending.",
}


class StatusCollector(Collector):
    """`prometheus_client.REGISTRY.register(StatusCollector(client, ...))`. Each series has its `session` as a label."""

    def __init__(self, *clients: Client | AsyncClient) -> None:
        self._clients = clients

    def collect(self) -> Iterator[Metric]:
        """Prometheus calls this at each scrape."""
        statuses = [client.status for client in self._clients]
        for name, text in (_GAUGES | _COUNTERS).items():
            family = (GaugeMetricFamily if name in _GAUGES else CounterMetricFamily)(
                f"fixsdk_{name}", text, labels=["session"]
            )
            for status in statuses:
                value = getattr(status, name) or 0
                value = (
                    value.timestamp()
                    if isinstance(value, datetime)
                    else len(value)
                    if isinstance(value, range)
                    else value
                )
                family.add_metric([status.session], float(value))
            yield family
        phases = GaugeMetricFamily("fixsdk_phase", "1 for the present phase.", labels=["session", "address", "phase"])
        for status in statuses:
            address = "{}:{}".format(*status.address) if status.address else ""
            for phase in Phase:
                phases.add_metric([status.session, address, phase], float(phase is status.phase))
        yield phases
        live = GaugeMetricFamily("fixsdk_live_orders", "The orders that have not finished.", labels=["session"])
        held = GaugeMetricFamily("fixsdk_position", "Bought less sold.", labels=["session", "instrument"])
        for client, status in zip(self._clients, statuses, strict=True):
            live.add_metric([status.session], client.orders.live_count)
            for instrument, qty in client.positions.items():
                held.add_metric([status.session, str(instrument)], float(qty))
        yield from (live, held)
