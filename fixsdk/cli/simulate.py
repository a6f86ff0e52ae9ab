"""`fixsdk simulate`: a simulated venue on a TCP port, for programs in any language."""

import signal
from contextlib import suppress
from pathlib import Path

import click

from ..errors import printable
from ..testing import Simulator
from ..wire.secrets import masked_text
from .choosing import chosen_venue, venue_options
from .common import FILE, WrongCall


def _narrate(simulator: Simulator, quiet: bool) -> None:
    exchange = simulator.exchange
    while True:
        with simulator.lock:
            simulator.lock.wait_for(lambda: exchange.received or simulator.failures, timeout=1)
            # Taken, not copied: a simulator that runs for days must not keep every message.
            received, failures = exchange.received[:], simulator.failures[:]
            del exchange.received[:], exchange.sent[:], simulator.failures[:]
        for message in () if quiet else received:
            click.echo(printable(masked_text(message.raw)))
        for failure in failures:
            click.echo(printable(f"a connection was dropped: {failure!r}"), err=True)


@click.command("simulate")
@venue_options
@click.option("--port", type=click.IntRange(0, 65535), default=9878, show_default=True, help="0 picks a free one.")
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--password", envvar="FIXSDK_SIMULATOR_PASSWORD", help="What a logon must give; by default, anything.")
@click.option("--drop-copy", multiple=True, metavar="ID", help="A session that gets a copy of every report.")
@click.option(
    "--public-key",
    type=click.Path(dir_okay=False, path_type=Path),
    help="Where to write the key that clients encrypt passwords with; by default it is printed.",
)
@click.option("--trust", type=FILE, multiple=True, help="A client's public key, where logons are signed.")
@click.option(
    "--api-key", type=(str, FILE), multiple=True, metavar="KEY FILE", help="Like --trust, for that API key alone."
)
@click.option("--tls/--no-tls", default=None, help="By default, as the venue demands.")
@click.option("--quiet", is_flag=True, help="Do not print the messages that arrive.")
def command(
    venue: str | None,
    dictionary: Path | None,
    transport: Path | None,
    begin_string: str | None,
    port: int,
    host: str,
    password: str | None,
    drop_copy: tuple[str, ...],
    public_key: Path | None,
    trust: tuple[Path, ...],
    api_key: tuple[tuple[str, Path], ...],
    tls: bool | None,
    quiet: bool,
) -> None:
    """Run a simulated venue until Ctrl-C. Clients trade with each other in one order book."""
    chosen = chosen_venue(venue, dictionary, transport, begin_string)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        with (
            suppress(KeyboardInterrupt),
            Simulator(chosen, tcp=True, host=host, port=port, password=password, tls=tls) as simulator,
        ):
            for holder, path in (*((None, path) for path in trust), *api_key):
                try:
                    simulator.trust(path.read_bytes(), holder)
                except ValueError as error:
                    raise WrongCall(f"cannot trust {path}: {error}") from error
            for name in drop_copy:
                simulator.mark_drop_copy(name)
            with simulator.lock:
                key = simulator.exchange.dialect.public_key
            if key and public_key:
                public_key.write_bytes(key)
            assert simulator.server is not None
            click.echo(f"{simulator.venue.name} simulator listening on {simulator.server.host}:{simulator.server.port}")
            if simulator.server.certificate:
                click.echo(f"it serves TLS; give clients tls_ca_file={simulator.server.certificate}")
            if simulator.rest_url:
                click.echo(f"it serves the REST API too; give the venue rest_url={simulator.rest_url}")
            if key and not public_key:
                click.echo(key.decode(), nl=False)
            _narrate(simulator, quiet)
    except OSError as error:
        raise click.ClickException(printable(f"cannot run the simulator on {host}:{port}: {error}")) from error
