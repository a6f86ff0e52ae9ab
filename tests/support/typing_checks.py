"""Strict mypy on a user's program."""

import re
import subprocess
import sys

from .processes import ROOT


def mypy(folder, source):
    (path := folder / "user.py").write_text(source)
    command = [sys.executable, "-m", "mypy", "--strict", "--follow-imports=silent", path]
    result = subprocess.run(command, capture_output=True, text=True, cwd=ROOT)
    assert result.returncode in (0, 1) and result.stdout, result.stdout + result.stderr
    return result.stdout


def assert_faults_only_the_wrong_lines(folder, source):
    """Those end with `# wrong`."""
    output = mypy(folder, source)
    wrong = {number for number, line in enumerate(source.split("\n"), 1) if line.endswith("# wrong")}
    assert set(map(int, re.findall(r"user\.py:(\d+): error", output))) == wrong, output
