from datetime import time
from decimal import Decimal

import pytest

from fixsdk import Settings, SettingsError

TOML = """
[lme]
port = 9878
state_dir = "state"
password = { env = "LME_PASSWORD" }
backup_addresses = ["127.0.0.2:9879"]
max_order_notional = 1000.10
reconnect_interval = 0.5
day_starts_at = 01:00:00
header = { 50 = "DESK" }
engine_options = { CheckLatency = true }
"""
CFG = """# migrated
[DEFAULT]
ConnectionType=initiator
HeartBtInt = 45
FileStorePath=store
StartTime=00:00:00
SocketSendBufferSize=65536
[SESSION]
SenderCompID=DESK
TargetCompID=LTSE
SenderSubID=T1
SocketConnectHost=127.0.0.1
SocketConnectPort=9878
SocketConnectHost1=127.0.0.2
SocketConnectPort1=9879
Password=a=b#c
"""


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "settings").write_bytes(text.encode(encoding))
        return tmp_path / "settings"

    return write


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_toml_with_a_secret_from_the_environment(file, monkeypatch, tmp_path, encoding):
    monkeypatch.setenv("LME_PASSWORD", "hunter2")
    settings = Settings.from_toml(file(TOML.replace("\n", "\r\n"), encoding), "lme", heartbeat=40)
    assert settings == Settings(
        port=9878,
        state_dir=tmp_path / "state",
        password="hunter2",
        backup_addresses=[("127.0.0.2", 9879)],
        max_order_notional=Decimal("1000.10"),
        reconnect_interval=0.5,
        day_starts_at=time(1),
        header={50: "DESK"},
        engine_options={"CheckLatency": "Y"},
        heartbeat=40,
    )
    assert "hunter2" not in repr(settings)


@pytest.mark.parametrize(
    ("text", "error"),
    [
        ("hartbeat = 30", "did you mean 'heartbeat'"),
        ('password = { env = "NOT_SET_ANYWHERE" }', "NOT_SET_ANYWHERE is not set"),
        ("port = ", "line 1|end of document"),
        ('heartbeat = "30"', "settings:1: heartbeat must be a whole number"),
        ('tls = "no"', "tls must be True or False"),
        ('tls_ca_file = "ca.pem"', "tls is off"),
    ],
)
def test_bad_toml(file, text, error):
    with pytest.raises(SettingsError, match=error):
        Settings.from_toml(file(text))


def test_a_quickfix_file(file, caplog):
    assert Settings.from_quickfix(file(CFG, "utf-16")) == Settings(
        port=9878,
        state_dir="store",
        sender_comp_id="DESK",
        target_comp_id="LTSE",
        password="a=b#c",
        heartbeat=45,
        header={50: "T1"},
        backup_addresses=[("127.0.0.2", 9879)],
        engine_options={"SocketSendBufferSize": "65536"},
    )
    assert "settings:6: StartTime is not used" in caplog.text


@pytest.mark.parametrize(
    "line", ["SocketUseSSL=Y", "SSLEnable=Y", "SSLProtocol=all", "CertificationAuthoritiesFile=ca.pem"]
)
def test_a_file_that_speaks_of_tls_is_never_plain_text(file, line):
    assert Settings.from_quickfix(file(CFG + line)).tls


def test_one_of_several_sessions(file):
    path = file(CFG + "[SESSION]\nSenderCompID=COPY\n")
    assert Settings.from_quickfix(path, "COPY").sender_comp_id == "COPY"
    with pytest.raises(SettingsError, match="DESK/T1->LTSE, COPY->"):
        Settings.from_quickfix(path)


@pytest.mark.parametrize(("line", "error"), [("HeartBeatInt=30", "17: .*did you mean 'HeartBtInt'"), ("HeartBtInt=x", "17: HeartBtInt cannot be 'x'")])  # fmt: skip
def test_bad_cfg(file, line, error):
    with pytest.raises(SettingsError, match=error):
        Settings.from_quickfix(file(CFG + line))


def test_a_mistyped_password_line_is_not_quoted(file):
    with pytest.raises(SettingsError, match="Key=Value") as error:
        Settings.from_quickfix(file(CFG + "Password: hunter2==\n"))
    assert "hunter2" not in str(error.value)


def test_other_reset_flags_say_what_they_become(file, caplog):
    assert Settings.from_quickfix(file(CFG + "ResetOnLogout=Y\n")).reset_on_logon
    assert "ResetOnLogout is taken as reset_on_logon" in caplog.text


def test_a_toml_error_names_the_line_in_its_own_table(file):
    with pytest.raises(SettingsError, match="settings:4: day_starts_at"):
        Settings.from_toml(file('[a]\nday_starts_at = "17:00"\n[b]\nday_starts_at = "teatime"\n'), "b")


@pytest.mark.parametrize(("read", "text"), [(Settings.from_toml, 'port=1 # é\npassword="%s"'), (Settings.from_quickfix, "SocketConnectPort=1 ; é\nPassword=%s")])  # fmt: skip
def test_a_legacy_code_page_may_be_in_a_comment_but_not_in_a_password(file, read, text):
    assert read(file(text % "a#e", "cp1252")).password == "a#e"
    with pytest.raises(SettingsError, match=r"settings:2: .*not UTF-8"):
        read(file(text % "a#é", "cp1252"))


def test_numbers_and_flags_from_the_environment(file, monkeypatch):
    monkeypatch.setenv("NUMBER", "20")
    monkeypatch.setenv("FLAG", "true")
    settings = Settings.from_toml(file('heartbeat.env = "NUMBER"\npassword.env = "NUMBER"\ntls.env = "FLAG"'))
    assert (settings.heartbeat, settings.password, settings.tls) == (20, "20", True)


def test_an_empty_toml_file_is_a_warning(file, caplog):
    assert Settings.from_toml(file("")) == Settings()
    assert "there are no settings" in caplog.text
