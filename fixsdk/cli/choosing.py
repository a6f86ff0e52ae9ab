"""Which venue a command is for: a shipped one, a user's package, a dictionary, or the one that a folder shows."""

import os
import sys
import tempfile
import types
from collections.abc import Callable
from importlib import import_module
from itertools import islice
from pathlib import Path

import click

from .. import venues
from ..adapter.venue import Venue
from ..errors import FixsdkError, suggestion
from ..journal.reader import JournalReader, journals_in
from ..logs import LogError, log_entries
from ..settings.settings import Settings
from .common import FILE, WrongCall, begin_string_option, transport_option

VENUE_HELP = f"{', '.join(venues.names())}, or your own package, by its name or its folder."
_SAMPLE = 200


def dictionary_options(command: Callable[..., None]) -> Callable[..., None]:
    dictionary = click.option("--dictionary", type=FILE, help="A QuickFIX dictionary, in place of a venue.")
    return dictionary(transport_option(begin_string_option(command)))


def venue_options(command: Callable[..., None]) -> Callable[..., None]:
    return click.option("--venue", help=VENUE_HELP)(dictionary_options(command))


def log_options(command: Callable[..., None]) -> Callable[..., None]:
    files = click.argument("files", nargs=-1, type=click.Path(exists=True, dir_okay=False, allow_dash=True))
    return files(venue_options(command))


def chosen_venue(venue: str | None, dictionary: Path | None, transport: Path | None, begin_string: str | None) -> Venue:
    if venue and not dictionary:
        return named_venue(venue)
    if venue or not dictionary:
        raise click.UsageError("give either --venue or --dictionary")
    from ..codegen import render_package, write_files
    from ..schema import read_dictionary

    folder = Path(click.get_current_context().with_resource(tempfile.TemporaryDirectory()))
    try:
        files = render_package(read_dictionary(dictionary, transport, begin_string), dictionary, transport)
    except FixsdkError as error:
        raise WrongCall.of(error) from error
    write_files(files, folder / "venue")
    parent = sys.modules[f"fixsdk_{folder.name}"] = types.ModuleType(f"fixsdk_{folder.name}")
    parent.__path__ = [str(folder)]
    made: Venue = import_module(".venue", parent.__name__).Venue()
    return made


def named_venue(name: str) -> Venue:
    """A package's `Venue`, or as `package:Name` any class, function or instance in it."""
    if name.lower() in venues.names():
        return venues.load(name.lower())
    module, _, member = (name, "", "") if os.path.isdir(name) else name.partition(":")
    folder = Path(module).resolve()
    is_folder = (folder / "__init__.py").exists()
    # Last, so that a file in the working directory cannot take the place of a library.
    sys.path.append(str(folder.parent) if is_folder else os.getcwd())
    module = folder.name if is_folder else module
    try:
        found = getattr(import_module(module), member or "Venue")
        made = found() if callable(found) else found
    except Exception as error:
        if isinstance(error, ModuleNotFoundError) and f"{module}.".startswith(f"{error.name}."):
            hint = suggestion(name, venues.names()) or f"; the shipped ones are {', '.join(venues.names())}"
            raise WrongCall(f"{name!r} is neither a venue nor a package that can be imported{hint}") from None
        raise WrongCall(f"the venue {name!r} cannot be loaded: {type(error).__name__}: {error}") from None
    if not isinstance(made, Venue):
        raise WrongCall(f"{name!r} gives a {type(made).__name__}, and not a Venue")
    return made


def venue_of_folder(folder: Path) -> Venue:
    """The shipped venue that speaks the folder's protocol, and finds nothing wrong with what was sent."""
    if not (paths := [path for _, path in reversed(journals_in(folder))]):
        raise WrongCall(f"{folder} has no journal; is it a state folder?")
    protocol = JournalReader(paths[0], checked=None).head["session"].partition(":")[0]
    shipped = (venues.load(name) for name in reversed(venues.names()))
    speaking = [each for each in shipped if each.identity(Settings()).partition(":")[0] == protocol]
    faults = {venue: count for venue in speaking if (count := _faults(paths, venue)) is not None}
    if not faults:
        raise WrongCall(f"{folder} does not look like the state of a shipped venue; give --venue or --dictionary")
    return min(faults, key=faults.__getitem__)


def _faults(paths: list[Path], venue: Venue) -> int | None:
    """In a sample of the messages. None if they cannot be this venue's."""
    verdicts: list[tuple[bool, int]] = []
    for path in paths:
        with path.open("rb") as file:
            try:
                for _, message in islice(log_entries(file, venue), _SAMPLE - len(verdicts)):
                    verdicts.append((message.DIRECTION == "out", len(venue.validate(message))))
            except LogError:
                continue  # A torn end; read_state says more.
        if len(verdicts) == _SAMPLE:
            break
    invalid = [is_ours for is_ours, count in verdicts if count]
    return None if any(invalid) or 2 * len(invalid) > len(verdicts) else sum(count for _, count in verdicts)
