import json
import subprocess
import sys
from decimal import Decimal

import pytest
from click.testing import CliRunner

from fixsdk.cli import main
from fixsdk.venues import lme, ltse

from ..support.wire import edit
from ..wire.test_tagvalue import FILL, LME_ORDER, ORDER

REPLACE = edit(ORDER, t35="G", t11="A2", t41="A1", t44="10.26")
STORY = [ORDER, edit(ORDER, t11="B1"), REPLACE, edit(FILL, t150="5", t39="5", t11="A2", t41="A1", t14=0, t151=100), edit(FILL, t11="A2", t17="E2")]  # fmt: skip


def run(*arguments, lines=()):
    return CliRunner().invoke(main, arguments, input="".join(f"{line}\n" for line in lines))


def test_validate_names_file_line_field_and_cause(tmp_path):
    path = tmp_path / "day.log"
    path.write_text(f"{ORDER}\n\n{edit(ORDER, t44='10.255')}\n")
    result = run("validate", "--venue", "ltse", str(path))
    assert result.exit_code == 1
    assert result.output.splitlines()[:2] == [
        f"{path}:3: price (44): 10.255 is not a multiple of 0.01, the tick from $1.00 up [LTSE 1.4.3, Limit]",
        "2 messages, 1 invalid, 1 violations",
    ]
    assert run("validate", "--venue", "ltse", "--waive", "tick-size", str(path)).exit_code == 0


@pytest.mark.parametrize("command", ["validate", "decode"])
def test_a_wrong_call_or_no_message_exits_2(command):
    assert run(command, "--venue", "ltse", lines=[ORDER]).exit_code == 0
    assert run(command, "--venue", "ltse", lines=["hello"]).exit_code == 2
    assert run(command, lines=[ORDER]).exit_code == 2
    assert run(command, "--venue", "ltse", "no-such.log").exit_code == 2


def test_a_dictionary_serves_in_place_of_a_venue():
    result = run("validate", "--dictionary", str(ltse.Venue.dictionaries[0]), lines=[edit(ORDER, t54="9")])
    assert (result.exit_code, "side (54): '9' is not valid" in result.output) == (1, True)


def test_decode_shows_names_meanings_and_groups():
    lines = [" ".join(line.split()) for line in run("decode", "--venue", "lme", lines=[LME_ORDER]).output.splitlines()]
    assert lines[:5] == [
        "<stdin>:1: NewOrderSingle 35=D",
        "cl_ord_id (11) C1",
        "parties (453) 3",
        "[0]",
        "party_id (448) TRADER1",
    ]
    assert "side (54) BUY (1)" in lines


@pytest.mark.parametrize("form", [[], ["--json"]])
def test_passwords_are_masked_and_control_characters_escaped(form):
    lines = [
        "35=A|98=0|108=30|789=1|1402=hunter2|554=hunter2|1137=9|",
        "35=A|108=x|1402=hunter2|",
        "35=5|58=\x1b[2J\x9b|",
    ]
    output = run("decode", "--venue", "lme", *form, lines=lines).output
    assert "hunter2" not in output
    assert "[2J" in output and output.replace("\n", "").isprintable()


def test_filters_follow_an_order_through_its_replace():
    def found(*filters):
        output = run("decode", "--venue", "ltse", "--json", *filters, lines=STORY).output
        return [json.loads(line)["line"] for line in output.splitlines()]

    assert found("--order", "A1") == [1, 3, 4, 5]
    assert found("--type", "G", "--type", "ExecutionReport") == [3, 4, 5]
    assert "did you mean 'ExecutionReport'" in run("decode", "--venue", "ltse", "--type", "ExecReport").output


def test_stories_cannot_be_filtered_by_type():
    result = run("decode", "--venue", "ltse", "--orders", "--type", "8", lines=STORY)
    assert (result.exit_code, "--type does not go with --orders" in result.output) == (2, True)


def test_each_orders_story():
    assert run("decode", "--venue", "ltse", "--orders", lines=STORY).output.splitlines()[:7] == [
        "A1: buy 100 ZVZZT: FILLED, 100 filled at 10.25",
        "  <stdin>:1: -> new A1 100 at 10.25; 0 filled, 100 open",
        "  <stdin>:3: -> replace A2 100 at 10.26; 0 filled, 100 open",
        "  <stdin>:4: <- replaced; 0 filled, 100 open",
        "  <stdin>:5: <- fill 100 at 10.25; 100 filled, 0 open",
        "",
        "B1: buy 100 ZVZZT: PENDING_NEW, 0 filled",
    ]


def test_a_closed_pipe_ends_it_quietly(tmp_path):
    (tmp_path / "big.log").write_text(f"{ORDER}\n" * 5000)
    command = [sys.executable, "-m", "fixsdk", "decode", "--venue", "ltse", str(tmp_path / "big.log")]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 0


@pytest.mark.parametrize(
    ("venue", "name", "expected"),
    [
        ("ltse", "D", "rule tick-size (section Limit"),
        ("ltse", "59", "GTT (6)"),
        ("ltse", "115", "in the header"),
        ("lme", "StopPx", "rule stop-price"),
        ("lseg", "limit-price", "Error 501"),
        ("lightspeed", "RashOrder", "algorithm (57/4)"),
        ("ltse", "pirce", "did you mean 'price'"),
    ],
)
def test_explain(venue, name, expected):
    assert expected in run("explain", venue, name).output


def test_every_field_of_every_message_is_documented():
    from fixsdk.cli.reference import Reference

    reference = Reference(lme.Venue())
    assert all(doc for cls in reference.venue.catalog for _, _, doc in reference.fields(cls))


@pytest.mark.parametrize("command", ["validate", "decode"])
def test_a_file_with_no_message_says_what_was_looked_for(command, tmp_path):
    (empty := tmp_path / "empty.log").write_text("35=D,11=A1\n")
    (full := tmp_path / "full.log").write_text(ORDER.replace("|", ";"))
    assert "8=FIX or 35=, then tag=value fields delimited by SOH" in run(command, "--venue", "ltse", str(empty)).output
    result = run(command, "--venue", "ltse", str(empty), str(full))
    assert (result.exit_code, "empty.log: found no" in result.output) == (0, True)


@pytest.mark.parametrize("delimiter", ["^", ";", "\u2401", r"\x01"])
def test_passwords_are_masked_with_any_delimiter(delimiter):
    lines = ["8=FIXT.1.1|9=5|35=A|554=hun;ter2|10=000|", "8=FIXT.1.1|35=A|554=hun^ter2|"]
    output = run("decode", "--venue", "lme", lines=[line.replace("|", delimiter) for line in lines]).output
    assert output.count("554=***") == 2 and "ter2" not in output


@pytest.mark.parametrize("picked", [(), ("--order", "A1")])
def test_a_story_shows_the_mass_cancel_that_ended_it(simulate, tmp_path, picked):
    client = (sim := simulate(lme.Venue())).connect(state_dir=tmp_path)
    client.send(sim.sample_order("A1", 2, Decimal(9500)))
    client.cancel_all()
    story = run("decode", "--venue", "lme", "--orders", *picked, str(next(tmp_path.glob("journal-*")))).output
    assert [line.split(": ")[1].split()[1].rstrip(";") for line in story.splitlines()[1:5]] == [
        "new",
        "accepted",
        "mass",
        "cancelled",
    ]


def test_an_order_that_is_not_in_the_log_is_said_not_to_be():
    result = run("decode", "--venue", "ltse", "--order", "A1", "--order", "nosuch", lines=STORY)
    assert (result.exit_code, result.stderr) == (1, "no message names the order 'nosuch'\n")
