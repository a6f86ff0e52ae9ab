"""docs/tutorial.md, followed as it is written."""

import re
import shlex
import shutil
import signal
import subprocess
import sys

import pytest

from .support.processes import ROOT, run
from .support.recorder import WAIT

PAGE = (ROOT / "docs/tutorial.md").read_text()


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    shutil.copy(ROOT / "examples/broker.xml", folder := tmp_path_factory.mktemp("tutorial"))
    for text, name in re.findall(r"(?ms)^```(?:py|toml)\n(# (\S+)\n.*?)^```", PAGE):
        (folder / name).write_text(text)
    return folder


@pytest.fixture(scope="module")
def outputs(folder):
    commands = "".join(re.findall(r"(?ms)^```sh\n(.*?)^```", PAGE)).splitlines()
    return [run("-m", *shlex.split(command), cwd=folder) for command in commands]


def test_its_commands_work_and_its_tests_pass(outputs):
    assert ("cl_ord_id (11)" in outputs[1], "2 passed" in outputs[2]) == (True, True)


@pytest.mark.engine
def test_the_rehearsal(folder, outputs):
    simulate, desk, state = (shlex.split(each) for each in re.findall(r"`((?:fixsdk|python) [^`]+)`", PAGE))
    piped = {"cwd": folder, "stdout": subprocess.PIPE, "text": True}
    with subprocess.Popen([sys.executable, "-um", *simulate, "--port", "0"], **piped) as simulator:
        try:
            port = re.search(r":(\d+)", simulator.stdout.readline())[1]
            (folder / "desk.toml").write_text((folder / "desk.toml").read_text().replace("9878", port))
            with subprocess.Popen([sys.executable, *desk[1:]], **piped) as program:
                assert any("35=V" in line for line in simulator.stdout)
                program.send_signal(signal.SIGINT)
                assert program.wait(WAIT) == 0
        finally:
            simulator.terminate()
    assert "DESK->BROKER" in run("-m", *state, cwd=folder)
