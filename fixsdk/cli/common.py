"""What several commands share: choosing a venue, reading logs, and writing to a terminal or pipe."""

import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import IO, Any

import click

from ..adapter.venue import Venue
from ..errors import printable
from ..logs import LogEntry, log_entries, nothing_found

FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
_LONG_FILE_BYTES = 5_000_000
_COLOURS = {"red": 31, "green": 32, "cyan": 36, "bold": 1, "dim": 2}

begin_string_option = click.option("--begin-string", help="The FIX version, if the dictionary does not say.")
transport_option = click.option("--transport", type=FILE, help="The FIXT dictionary that goes with a FIX 5 one.")


class WrongCall(click.ClickException):
    exit_code = 2

    def __init__(self, *faults: str) -> None:
        super().__init__("\nError: ".join(map(printable, faults)))

    @classmethod
    def of(cls, error: Exception) -> "WrongCall":
        """A dictionary's faults come one to a line."""
        from ..schema import DictionaryError

        return cls(*str(error).split("\n")) if isinstance(error, DictionaryError) else cls(str(error))


def entries(files: Sequence[str], venue: Venue, broken: list[str]) -> Iterator[tuple[str, Iterator[LogEntry]]]:
    """Each file's name and messages. One that breaks off is added to `broken`. Raises WrongCall if all are empty."""
    fruitful: set[str] = set()

    def read(name: str) -> Iterator[LogEntry]:
        try:
            with ExitStack() as stack:
                log = log_entries(sys.stdin.buffer if name == "-" else stack.enter_context(_opened(name)), venue)
                if first := next(log, None):
                    fruitful.add(name)
                    yield first
                    yield from log
                elif len(files) > 1:
                    click.echo(printable(f"{name}: {nothing_found(venue)}"), err=True)
        except BrokenPipeError:
            raise
        except OSError as error:
            broken.append(name)
            click.echo(printable(f"{name}: {error}"), err=True)

    if not files and sys.stdin.isatty():
        raise click.UsageError("give a file, or pipe a log in")
    for name in files or ["-"]:
        yield "<stdin>" if name == "-" else printable(name), read(name)
    if not fruitful:
        raise WrongCall(nothing_found(venue))


def _opened(name: str) -> Any:
    if not sys.stderr.isatty() or os.path.getsize(name) < _LONG_FILE_BYTES:
        return open(name, "rb")
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import Progress

    @contextmanager
    def with_progress() -> Iterator[IO[bytes]]:
        # Output to the same terminal has to pass through the bar's console, or the two overwrite each other.
        bar = Progress(
            console=Console(stderr=True, soft_wrap=True), transient=True, redirect_stdout=sys.stdout.isatty()
        )
        with bar, bar.open(name, "rb", description=escape(printable(name))) as file:
            yield _WholeReads(file)  # type: ignore[misc]

    return with_progress()


class _WholeReads:
    """Hides `read1`, which the progress bar does not count."""

    def __init__(self, file: IO[bytes]) -> None:
        self.read = file.read


def painter() -> Callable[[str, str], str]:
    if sys.stdout.isatty() and not os.environ.get("NO_COLOR"):
        return lambda text, colour: f"\x1b[{_COLOURS[colour]}m{text}\x1b[0m"
    return lambda text, _: text


@contextmanager
def until_pipe_closes() -> Iterator[None]:
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        yield
        sys.stdout.flush()
    except BrokenPipeError:
        # Otherwise Python's own last flush complains.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
