"""`fixsdk validate`: every violation in a log."""

from collections import Counter
from typing import Any

import click

from .choosing import chosen_venue, log_options
from .common import WrongCall, entries, painter, until_pipe_closes


@click.command("validate")
@log_options
@click.option("--waive", multiple=True, metavar="RULE", help="A rule id to leave out.")
def command(files: tuple[str, ...], waive: tuple[str, ...], **choice: Any) -> None:
    """Check logs, or standard input. Exits 0 if clean, 1 on violations, and 2 if there is no message."""
    venue, paint = chosen_venue(**choice), painter()
    try:
        venue.waive(*waive)
    except ValueError as error:
        raise WrongCall(str(error)) from error
    validate, messages, invalid = venue.validate, 0, 0
    by_rule: Counter[str] = Counter()
    broken: list[str] = []
    with until_pipe_closes():
        for name, log in entries(files, venue, broken):
            for line, message in log:
                messages += 1
                if violations := validate(message):
                    invalid += 1
                    for violation in violations:
                        by_rule[violation.rule if not violation.rule.startswith("unknown.") else "unknown"] += 1
                        print(f"{paint(f'{name}:{line}:', 'bold')} {violation}")
        summary = f"{messages:,} messages, {invalid:,} invalid, {by_rule.total():,} violations"
        print(paint(summary, "red" if invalid else "green"))
        for rule, count in by_rule.most_common(10):
            print(f"{count:>9,}  {rule}")
    raise SystemExit(1 if invalid or broken else 0)
