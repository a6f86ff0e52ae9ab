"""When sequence numbers start again, and what reaches across journal files while they do not."""

from datetime import time

import pytest

from fixsdk import JournalError, MarketDataGap, Schedule, SettingsError, ValidationError, WireError
from fixsdk.journal import records
from fixsdk.journal.store import Store

from ..released import broker
from ..transport.conftest import fill, order

pytestmark = pytest.mark.engine
WEEK = Schedule(time(17), time(17), start_day="Sun", end_day="Fri")


def daily(start, end=time(22), **more):
    return Schedule(start, end, **more)


@pytest.mark.parametrize("restarts", [False, True])
@pytest.mark.parametrize("keep", [None, 0])
def test_a_cancel_is_resent_days_later(line, restarts, keep):
    line.start(schedule=WEEK, keep_journal_days=keep)
    line.client.cancel(line.client.send(order()))
    line.settle()
    for _ in range(3):
        line.pass_time(days=1)
        line.settle()
        line.start(schedule=WEEK, keep_journal_days=keep) if restarts else line.answer()
    line.venue.send("35=2|7=3|16=3|")
    assert [(each[35], each[34], each[41]) for each in line.settle()] == [("F", "3", "A1")]
    assert not any(isinstance(error, WireError) for error in line.app.errors.rest())


def test_a_resend_from_a_file_that_is_gone_is_reported(line):
    line.start(schedule=WEEK)
    line.client.cancel(line.client.send(order()))
    line.pass_time(days=1)
    line.settle()
    min(line.folder.glob("journal-*")).unlink()
    line.start(schedule=WEEK)
    line.venue.send("35=2|7=3|16=3|")
    assert [each[35] for each in line.settle()] == ["4"]
    assert "a journal that held some is gone" in str(line.app.errors.next())


def test_a_reject_finds_its_message_in_yesterdays_file(line):
    line.start(day_starts_at=time(0), schedule=WEEK)
    line.client.cancel(live := line.client.send(order()))
    line.pass_time(days=1)
    line.venue.send("35=3|45=2|58=Late|")
    line.settle()
    subjects = [each for each in line.client._core.runtime._store.records() if each.kind == ord("S")]
    assert [each.payload for each in subjects] == [live.wire]


def test_a_message_held_behind_a_gap_outlives_its_file(line):
    line.start(schedule=WEEK)
    line.venue.next_out += 1
    line.venue.send("35=h|336=HELD|340=2|")
    line.venue.expect("2")
    line.pass_time(days=1)
    line.start(schedule=WEEK)
    first = int(line.venue.expect("2")[7])
    line.venue.send(f"35=4|123=Y|36={line.venue.next_out}|", seq=first, resent=True)
    line.settle()
    assert [b"HELD" in each.raw for each in line.heard] == [True]


def test_numbers_that_the_venue_restarted_today_are_not_restarted_again(line):
    line.start()
    line.pass_time(days=1)
    line.venue.next_out = 1
    line.venue.send("35=A|98=0|108=30|141=Y|")
    assert line.venue.expect("A")[34] == "1"
    assert line.answer()[34] == "2"


@pytest.mark.parametrize(("report", "first"), [(fill(1), "4"), ("35=h|336=1|340=2|", "1")])
def test_a_report_after_midnight_keeps_the_numbers(line, report, first):
    line.start()
    line.client.send(order())
    line.pass_time(days=1)
    line.venue.send(report)
    line.venue.sync()
    assert line.answer()[34] == first


@pytest.mark.parametrize(
    ("before", "hours", "after", "goes_on"),
    [
        (daily(time(8)), 1, daily(time(9)), True),
        (daily(time(8)), 1, daily(time(7)), True),
        (daily(time(8, microsecond=500_000)), 1, daily(time(8, microsecond=500_000)), True),
        (daily(time(8), time(16)), 2, daily(time(8)), True),
        (None, 1, daily(time(8)), True),
        (daily(time(8)), 24, WEEK, True),
        (WEEK, 24, daily(time(8)), False),
        (daily(time(8)), 24, daily(time(9)), False),
        (daily(time(8), reset_day="Sun"), 5 * 24, daily(time(8), reset_day="Sun"), True),
        (daily(time(8), reset_day="Sun"), 6 * 24, daily(time(8), reset_day="Sun"), False),
        (daily(time(8), reset_day="never"), 30 * 24, daily(time(8), reset_day="never"), True),
    ],
)
def test_a_schedule_restarts_numbers_that_were_last_used_before_its_period(line, before, hours, after, goes_on):
    line.start(schedule=before)
    line.stop()
    line.pass_time(hours=hours)
    assert line.start(schedule=after)[34] == ("3" if goes_on else "1")
    assert line.answer()[34] == ("4" if goes_on else "2")


def test_a_logout_just_after_the_period_has_ended_belongs_to_it(line):
    line.start(schedule=daily(time(16), time(16)))
    line.pass_time(hours=1, seconds=1)
    line.venue.expect("5")
    assert line.answer()[34] == "1"


@pytest.mark.parametrize("wrong", [{"reset_day": "S"}, {"reset_day": "Sun", "start_day": "Mon", "end_day": "Fri"}])
def test_a_reset_day_that_cannot_work_is_refused(wrong):
    with pytest.raises(SettingsError, match="schedule"):
        daily(time(8), **wrong)


@pytest.mark.parametrize("keep", [None, 0])
def test_lowering_the_next_number_in_books_only_what_was_skipped(line, keep):
    line.start(schedule=WEEK, keep_journal_days=keep)
    reports = [fill(1).replace("A1", f"A{day}").replace("O1", f"O{day}") for day in range(5)]
    for day, report in enumerate(reports[:4]):
        line.client.send(order(f"A{day}"))
        line.venue.send(report)
        line.settle()
        line.pass_time(days=day < 3)
    line.venue.send(f"35=4|123=Y|36={(skipped := line.venue.next_out) + 1}|")
    line.settle(), line.stop()
    line.client.set_sequence_numbers(next_in=2)
    line.venue.start(line.client)
    assert line.venue.expect("2")[7] == "2"
    bodies = {2 + 3 * day: report for day, report in enumerate(reports[:4])} | {skipped: reports[4]}
    for seq in range(2, line.venue.next_out - 1):
        line.venue.send(bodies.get(seq, f"35=4|123=Y|36={seq + 1}|"), seq=seq, resent=True)
    line.settle()
    assert [each.redelivered for each in line.heard] == [True] * 4 + [False]
    assert line.client.positions == {"ZVZZT": 5}
    assert ["cannot be compared" in str(error) for error in line.app.errors.rest()] == [True] * (keep == 0)


def test_a_venues_new_messages_under_old_numbers_are_no_repeats(line):
    line.start(day_starts_at=None)
    line.client.send(order())
    line.venue.send(fill(1))
    line.settle(), line.stop()
    line.client.set_sequence_numbers(next_in=2)
    line.venue.next_out = 3
    line.venue.start(line.client)
    line.venue.expect("2")
    line.venue.send(fill(2), seq=2, resent=True)
    line.settle()
    assert line.client.positions == {"ZVZZT": 2}


def test_a_skipped_first_snapshot_is_a_gap_in_the_market_data(line):
    line.venue.comp_id, line.venue.begin_string = "BROKER", "FIX.4.4"
    line.start(broker)
    line.venue.next_out += 1
    line.venue.send("35=X|268=1|279=0|269=1|55=ABC|270=12|271=5|")
    line.venue.expect("2")
    line.venue.send("35=4|123=Y|36=3|", seq=2, resent=True)
    assert isinstance(line.app.errors.next(), MarketDataGap)


def test_an_order_that_expired_during_a_break_counts_until_the_missed_reports_have_come(line):
    settings = {"day_starts_at": time(0), "schedule": WEEK, "max_position": 150}
    line.start(**settings)
    line.client.send(order())
    line.settle()
    line.stop()
    line.pass_time(days=1)
    line.venue.next_out += 1
    line.start(**settings)
    missed = int(line.venue.expect("2")[7])
    with pytest.raises(ValidationError, match="could be 200 long"):
        line.client.send(order("A2"))
    line.venue.send(f"35=4|123=Y|36={line.venue.next_out}|", seq=missed, resent=True)
    line.settle()
    assert line.client.send(order("A2")).qty == 100


def test_a_replace_that_a_reset_swallowed_does_not_keep_its_order_from_being_cancelled(line):
    line.start()
    live = line.client.send(order())
    line.venue.send(fill(1))
    line.client.replace(live, qty=200)
    line.settle()
    line.pass_time(seconds=1)
    line.venue.next_out = 1
    line.venue.send("35=A|98=0|108=30|141=Y|")
    line.settle()
    line.client.cancel(live)
    assert line.venue.expect("F")[41] == "A1"


def test_a_new_run_that_could_not_be_recorded_is_still_due(line, monkeypatch):
    line.start(day_starts_at=time(0))
    line.client.send(order())
    line.settle()
    line.venue.next_out += 1
    line.venue.send(fill(1))
    line.venue.expect("2")
    line.stop()
    line.pass_time(days=1)
    append, failures = Store.append, [JournalError("no space left")]

    def fail_once(store, kind, *rest):
        if kind == records.RUN and failures:
            raise failures.pop()
        return append(store, kind, *rest)

    monkeypatch.setattr(Store, "append", fail_once)
    line.client.start(wait=False)
    assert (line.answer()[34], failures) == ("1", [])


@pytest.mark.parametrize("by_hand", [False, True])
def test_a_denial_behind_a_gap_that_is_given_up_does_not_prove_that_an_order_was_not_sent(line, by_hand):
    line.start(day_starts_at=time(0))
    live = line.client.send(order())
    line.answer()
    line.client.cancel(live)
    id = line.venue.expect("F")[11]
    line.venue.next_out += 1
    line.venue.send(f"35=9|11={id}|41=A1|37=NONE|39=8|102=1|434=1|")
    line.venue.expect("2")
    if by_hand:
        line.stop()
        line.client.set_sequence_numbers(next_in=line.venue.next_out)
        line.client.start(wait=False)
        line.answer()
    else:
        line.venue.next_out = 1
        line.venue.send("35=A|98=0|108=30|141=Y|")
    line.settle()
    assert (len(line.heard), live.status.name) == (1, "CANCELLED")
    assert line.client.orders.unsettled() == [live]
