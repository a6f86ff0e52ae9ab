from pathlib import Path

import pytest

from fixsdk import Settings


@pytest.fixture
def load(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(text, session=None, **overrides):
        Path("my.cfg").write_text(text, encoding="utf-8")
        return Settings.from_quickfix("my.cfg", session, **overrides)

    return read
