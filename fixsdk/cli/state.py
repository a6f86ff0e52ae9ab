"""`fixsdk state`: what a state folder holds."""

import csv
import json
import sys
import time
from collections.abc import Sequence
from datetime import datetime
from decimal import Decimal
from pathlib import Path

import click

from ..errors import FixsdkError, printable
from ..journal.errors import JournalError
from ..journal.folder import FolderStore
from ..journal.reader import JournalReader, journals_in
from ..journal.records import Entry
from ..journal.repair import repair
from ..orders import Quantity
from ..orders.fix.tags import as_number
from ..orders.machine.volume import plus
from ..runtime.bookkeeping.books import Books
from ..session.state import BookedFill, State, read_state
from .choosing import chosen_venue, venue_of_folder, venue_options
from .common import WrongCall, until_pipe_closes

_PARTS = ("numbers", "orders", "positions", "fills")
_DATE, _NUMBER = click.DateTime(["%Y-%m-%d"]), click.IntRange(1, 10**18 - 1)
Row = Sequence[object]


def _rows(state: State, part: str) -> tuple[Sequence[str], Sequence[Row]]:
    if part == "numbers":
        return ("session", "next_in", "next_out"), [(state.session, state.next_in, state.next_out)]
    if part == "positions":
        return ("instrument", "position"), list(state.positions.items())
    if part == "fills":
        columns = (*BookedFill._fields, "venue_time", "fee", "fee_currency", "other_fees")
        return columns, [(*fill, fill.venue_time, *_fees(fill)) for fill in state.fills]
    return ("order", "order_id", "instrument", "side", "status", "qty", "price", "filled_qty", "open_qty"), [
        (
            o.id,
            o.order_id,
            o.instrument,
            "buy" if o.buys else "sell",
            o.status.name,
            o.qty,
            o.price,
            o.filled_qty,
            o.open_qty,
        )
        for o in state.orders.live()
    ]


def _fees(fill: BookedFill) -> Row:
    """The sum in the first fee's currency, so that a spreadsheet can add the column up. Any others follow as text."""
    totals: dict[str | None, Quantity] = {}
    for fee in fill.fees:
        totals[fee.currency] = plus(totals.get(fee.currency, 0), fee.amount)
    if not totals:
        return None, None, None
    (currency, amount), *others = totals.items()
    return amount, currency, "; ".join(f"{_text(each)} {name or ''}".strip() for name, each in others) or None


def _text(value: object) -> str:
    if isinstance(value, datetime):
        return value.isoformat(timespec="microseconds")
    return "" if value is None else f"{value:f}" if isinstance(value, Decimal) else str(value)


def _cell(value: object) -> str:
    """A spreadsheet would run text that starts like a formula."""
    text = printable(_text(value))
    return f"'{text}" if isinstance(value, str) and text.lstrip().startswith(("=", "+", "-", "@")) else text


def _print(part: str, columns: Sequence[str], rows: Sequence[Row], form: str) -> None:
    if form == "csv":
        csv.writer(sys.stdout, lineterminator="\n").writerows([columns, *(map(_cell, row) for row in rows)])
    elif form == "json":
        for row in rows:
            print(json.dumps({"kind": part, **dict(zip(columns, row, strict=True))}, default=_text))
    else:
        lines = [[printable(_text(value)) for value in row] for row in (columns, *rows)]
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        print(part.upper(), *("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines), "", sep="\n")


def _positions(_: object, __: object, given: Sequence[tuple[str, str]]) -> dict[str, Quantity]:
    positions: dict[str, Quantity] = {}
    for name, text in given:
        if not name or (qty := as_number(text)) is None:
            raise click.BadParameter(f"give an instrument and a number, not {name!r} and {text!r}")
        positions[name] = int(qty) if text.lstrip("-").isdigit() else qty
    return positions


def _amend(folder: Path, next_in: int | None, next_out: int | None, positions: list[Entry]) -> None:
    day, path = journals_in(folder)[-1]
    head = JournalReader(path, checked=None).head
    store = FolderStore(folder, head["session"], day, time.time, True, head.get("qualifier", ""))
    try:
        for entry in positions:
            # It follows all that the journal holds, as do the positions that this command shows.
            store.append_act(entry, store.queued_to, time.time())
        if next_in or next_out:
            store.give_up_gap(next_in)
            store.set_by_hand(next_in, next_out)
    finally:
        store.close()


def _repair(folder: Path) -> None:
    try:
        if not journals_in(folder):
            raise JournalError(f"{folder} has no journal; is it a state folder?")
        print(*map(printable, repair(folder) or ["No journal is damaged, so nothing has changed."]), sep="\n")
    except (FixsdkError, OSError) as error:
        raise WrongCall.of(error) from error


@click.command("state")
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@venue_options
@click.option("--show", type=click.Choice(_PARTS), multiple=True, help="By default all; in CSV, the fills.")
@click.option("--day", type=_DATE, help="The fills of this day, and the rest as it stood at its end.")
@click.option("--from", "first", type=_DATE, help="The first day of a range.")
@click.option("--to", "last", type=_DATE, help="The last day of a range.")
@click.option("--json", "form", flag_value="json", help="JSON Lines.")
@click.option("--csv", "form", flag_value="csv", help="One part as CSV.")
@click.option("--set-next-in", type=_NUMBER, help="Set the next sequence number to expect. The client must be stopped.")
@click.option("--set-next-out", type=_NUMBER, help="Set the next sequence number to send.")
@click.option(
    "--set-position",
    "positions",
    type=(str, str),
    multiple=True,
    callback=_positions,
    metavar="INSTRUMENT QTY",
    help="State a position that was learnt elsewhere. The client must be stopped.",
)
@click.option(
    "--repair", "repairs", is_flag=True, help="Save what can be read of a damaged journal, and say what is lost."
)
def command(
    folder: Path,
    venue: str | None,
    dictionary: Path | None,
    transport: Path | None,
    begin_string: str | None,
    show: tuple[str, ...],
    day: datetime | None,
    first: datetime | None,
    last: datetime | None,
    form: str | None,
    set_next_in: int | None,
    set_next_out: int | None,
    positions: dict[str, Quantity],
    repairs: bool,
) -> None:
    """Show the sequence numbers, live orders, positions and fills in a state folder, whether or not it is in use."""
    if (day and (first or last)) or (first and last and first > last):
        raise click.UsageError("give either --day, or --from and --to in that order")
    if form == "csv" and len(show) > 1:
        raise click.UsageError("a CSV file holds one part; give --show once")
    if repairs:
        if set_next_in or set_next_out or positions:
            raise click.UsageError("repair first, and set numbers or positions once you have read what is lost")
        return _repair(folder)
    days = [each.date() if each else None for each in (day or first, day or last)]
    try:
        if venue or dictionary:
            chosen = chosen_venue(venue, dictionary, transport, begin_string)
        else:
            chosen = venue_of_folder(folder)
        state = read_state(folder, chosen, *days)
        # Without orders, any venue of the same protocol reads it alike.
        if not (venue or dictionary) and (state.orders or state.fills):
            click.echo(f"read as {chosen.name}", err=True)
        for name in (
            name
            for name in positions
            if not (state.orders.instruments.get(name) or state.orders.instruments.kin_of(name))
        ):
            click.echo(printable(f"note: this folder has had no report in {name}; check its spelling"), err=True)
        if set_next_in or set_next_out or positions:
            latest = read_state(folder, chosen) if any(days) else state
            meant = latest.orders.instruments.meant_by
            stated = [Books.position_entry(meant(name), qty, {}) for name, qty in positions.items()]
            _amend(folder, set_next_in, set_next_out, stated)
            state, show = read_state(folder, chosen), show or ("positions" if positions else "numbers",)
    except (FixsdkError, OSError, ValueError) as error:
        raise WrongCall.of(error) from error
    for order in state.orders.unsettled():
        click.echo(printable(f"note: {order.id} has ended, and fills of it may be missing"), err=True)
    with until_pipe_closes():
        for part in show or (("fills",) if form == "csv" else _PARTS):
            _print(part, *_rows(state, part), form or "table")
