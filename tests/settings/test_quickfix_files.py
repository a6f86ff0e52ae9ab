"""The kinds of .cfg file that users of the four QuickFIX engines have."""

import re
from pathlib import Path

import pytest

from fixsdk import Client, Settings, SettingsError
from fixsdk.transport.options import read_options
from fixsdk.venues import lme, ltse

from ..support.dictionaries import dictionary_xml, generated
from ..support.scripted import ScriptedFix

BASE = "[SESSION]\nSenderCompID=DESK\nTargetCompID=BROKER\n"
LOGON_FIELDS = (
    "98 EncryptMethod INT; 108 HeartBtInt INT; 141 ResetSeqNumFlag BOOLEAN; 553 Username STRING; 554 Password STRING"
)
MESSAGES = {"A Logon": "EncryptMethod HeartBtInt ResetSeqNumFlag? Username? Password?", "5 Logout": "Text?"}


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with generated(tmp_path_factory.mktemp("cfg"), "cfg_broker", dictionary_xml(MESSAGES, LOGON_FIELDS)) as package:
        yield package


@pytest.fixture
def log_on(load, broker, app):
    def run(text, session=None):
        with ScriptedFix("BROKER", begin_string="FIX.4.4") as peer:
            settings = load(text, session, host="127.0.0.1", port=peer.port, backup_addresses=())
            peer.client_id = settings.sender_comp_id
            logon = peer.start(client := Client(broker.Venue(), app, settings))
            peer.stop(client)
        return logon

    return run


KINDS = {
    "c++": "[DEFAULT]\nConnectionType=initiator \nFileStorePath=store\nHttpAcceptPort=9911\n#ClientCertificateFile=\nTimestampPrecision=6\nSendBufferSize=8192\n",
    "java": "[default]\nFileStorePath=target/data\nReconnectInterval=2x5;60\nSocketTcpNoDelay=Y\nJdbcPassword=x\nSLF4JLogEventCategory=${senderCompID}.events\nAppDataDictionary.FIX.4.4=a.xml\nSocketConnectProtocol1=TCP\n",
    ".net": "[DEFAULT]\nFileStorePath=C:\\fix\\store\nSocketIgnoreProxy=Y\nDataDictionary=..\\spec\\FIX44.xml\n   # or another\nSSLEnable=N\nSSLCertificate=CN=Desk\n",
    "go": "[DEFAULT]\nResetOnLogon=Y\nFileLogPath=tmp\nLogonTimeout=10s\nSQLStoreDriver=sqlite3\nSocketConnectPort=${UNSET_PORT}\n",
    "own keys": "Trading gateway\nApplicationID=client\nTimeInForce=Day\nPersistMessage=Y\nAccessLevel=2\nMDPassword=x\nEncryptMethod=0\nSenderSubID=\n[risk]\nPort=none\n",
    "windows": "[DEFAULT] ; shared\r\nFileStorePath=.\\Sessions\\\r\nResetOnDisconnect=Y\r\n;ScreenLogEvents=N\r\n",
    "mixed": "[SESSION]\nConnectionType=acceptor\nSenderCompID=BROKER\nTargetCompID=DESK\n[SESSION]\nSocketAcceptPort=7001\n",
}


@pytest.mark.engine
@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_of_file_logs_on(log_on, kind):
    logon = log_on(KINDS[kind] + BASE + "HeartBtInt=25 # seconds\nUsername=me\nPassword=a#b;c\n")
    assert [logon[tag] for tag in (49, 108, 553, 554)] == ["DESK", "25", "me", "a#b;c"]


@pytest.mark.engine
@pytest.mark.parametrize(
    ("line", "digits"),
    [
        ("TimestampPrecision=9", 9),
        ("TimeStampPrecision=SECONDS", 0),
        ("TimeStampPrecision=MICROS", 6),
        ("TimestampPrecision=Nanosecond", 9),
        ("MillisecondsInTimeStamp=N", 0),
        ("TimestampPrecision=Milli\nMillisecondsInTimeStamp=N", 3),
    ],
)
def test_timestamp_precision_in_each_spelling(log_on, line, digits):
    assert len(log_on(BASE + line)[52].partition(".")[2]) == digits


@pytest.mark.engine
def test_logon_tags_go_out(log_on, monkeypatch):
    monkeypatch.setenv("DESK_KEY", "from outside")
    logon = log_on(BASE + "LogonTag=553=me # who\nLogonTag1=554=a=b#c\nLogonTag2=9001=${DESK_KEY}")
    assert [logon[tag] for tag in (553, 554, 9001)] == ["me", "a=b#c", "from outside"]


@pytest.mark.engine
def test_sessions_that_share_a_store_keep_their_own_numbers_as_the_file_changes(log_on):
    start, copy = "FileStorePath=store\n", BASE.replace("DESK", "COPY")
    assert log_on(start + BASE)[34] == "1"
    assert log_on(start + BASE + copy, "COPY")[34] == "1"
    # The venue's numbers start again in each run, so only the folders are compared from here on.
    assert Settings.from_quickfix("my.cfg", "DESK").state_dir == "store"
    Path("my.cfg").write_text(start + copy)
    assert Path(Settings.from_quickfix("my.cfg").state_dir) == Path("store/COPY-BROKER")


def test_the_state_goes_beside_a_file_that_names_no_folder(load, tmp_path, caplog):
    assert Path(load(BASE, sender_comp_id="OTHER").state_dir) == tmp_path / "my.cfg.state/OTHER-BROKER"
    assert "no FileStorePath, so the state is kept in" in caplog.text
    assert Path(load(BASE + "FileStorePath=.\\a\\b\\").state_dir) == Path("a/b")


SESSIONS = f"""
{BASE}BeginString=FIX.4.2\nSocketConnectPort=1
{BASE}BeginString=FIX.4.4\nSocketConnectPort=2
{BASE}BeginString=FIX.4.4\nSocketConnectPort=3\nSenderSubID=T1\nTargetSubID=QUOTE
{BASE}BeginString=FIX.4.4\nSocketConnectPort=4\nSessionQualifier=late
[SESSION]\nBeginString=FIXT.1.1\nDefaultApplVerID=FIX.5.0\nSenderCompID=BROKER\nTargetCompID=DESK\nSocketConnectPort=5
"""


@pytest.mark.parametrize(
    ("session", "port"),
    {"FIX.4.2": 1, "FIX.4.4:DESK->BROKER": 2, "FIX.4.4:DESK/T1->BROKER/QUOTE": 3, "QUOTE": 3, "DESK/T1": 3, "late": 4, "DESK->BROKER:late": 4, "->DESK": 5, "FIX.5.0": 5}.items(),
)  # fmt: skip
def test_any_part_of_an_id_picks_a_session(load, session, port):
    assert load(SESSIONS, session).port == port


@pytest.mark.parametrize("session", [None, "FIX.4.4", "NOBODY"])
def test_the_error_lists_ids_that_each_pick_one(load, session):
    with pytest.raises(SettingsError) as error:
        load(SESSIONS, session)
    choices = str(error.value).partition("one of: ")[2].split(", ")
    assert [load(SESSIONS, choice).port for choice in choices] == [1, 2, 3, 4, 5]


@pytest.mark.parametrize("password", ["#a", ";a", "a #b", "a ; b", "a${b}", "a//b", '"a"'])
def test_a_password_survives(load, password):
    assert load(f"{BASE}Password={password}").password == password


@pytest.mark.parametrize(
    ("line", "warning"),
    [
        ("Colour=hunter2", "'Colour' is not a setting"),
        ("hunter2==", "this line is not used|this key is not a setting"),
        ("Password=hunter2 # old", "Password is taken whole"),
        ("MaxLatency=5", "not used without CheckLatency=Y"),
        ("ProxyPassword=hunter2", "the connection is direct"),
        ("SSLCertificate=desk.pfx", "PEM"),
        ("SocketInsecureSkipVerify=Y", "always verified"),
        ("SocketCAFile=ca.pem\nSocketUseSSL=N", "TLS is switched off"),
        ("SenderCompID=OTHER", "replaces my.cfg:2"),
    ],
)
def test_warnings_name_the_line_and_no_secret(load, caplog, line, warning):
    load(BASE + line)
    assert re.search(f"my.cfg:4: .*({warning})", caplog.text) and "hunter2" not in caplog.text


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("Pasword=hunter2", "did you mean 'Password'"),
        ("SocketConectHost1=a", "did you mean 'SocketConnectHost'"),
        ("UseSSL=Y", "TLS"),
        ("tls_enabled=Y", "TLS"),
        ("SocketUseSSL Y", "Key=Value"),
        ("SocketUseSSL=", "must be Y or N"),
        ("[SESION]", r"did you mean \[SESSION\]"),
        ("ConnectionType=acceptor", "fixsdk is an initiator"),
        ("SocketConnectPort=70000", "0 to 65535"),
        ("HeartBtInt=30 Password=hunter2", "whole number"),
        ("TimeStampPrecision=PICOS", "NANOS"),
        ("LogonTag=hunter2", "tag=value"),
        ("Password=${NOT_SET_ANYWHERE}", "NOT_SET_ANYWHERE is not set"),
    ],
)
def test_errors_name_the_line_and_no_secret(load, line, cause):
    with pytest.raises(SettingsError, match=f"my.cfg:4: .*{cause}") as error:
        load(BASE + line)
    assert "hunter2" not in str(error.value)


@pytest.mark.parametrize(
    "names",
    [
        ("CertificationAuthoritiesFile", "ClientCertificateFile", "ClientCertificateKeyFile", "SNIHostName"),
        ("SocketCAFile", "SocketCertificateFile", "SocketPrivateKeyFile", "SocketServerName"),
        ("SSLCACertificate", "SSLCertificate", "ClientCertificateKeyFile", "SSLServerName"),
    ],
)
def test_tls_keys_in_each_spelling(load, names):
    got = load(BASE + "{}=ca.pem\n{}=me.pem\n{}=me.key\n{}=venue".format(*names))
    assert got.tls
    assert (got.tls_ca_file, got.tls_cert_file, got.tls_key_file, got.tls_server_name) == ("ca.pem", "me.pem", "me.key", "venue")  # fmt: skip


def test_a_sessions_option_beats_a_default_in_another_spelling(load):
    settings = load(f"SocketTcpNoDelay=Y\n{BASE}SocketNodelay=N#off\nSocketLocalPort=${{UNSET_PORT:7000}}")
    options = read_options(settings.engine_options)
    assert (options.no_delay, options.source_port) == (False, 7000)


@pytest.mark.parametrize(
    ("venue", "line", "warns"),
    [
        (ltse, "BeginString=FIX.4.4", True),
        (ltse, "BeginString=FIX.4.2\nDefaultApplVerID=FIX.4.2", False),
        (lme, "DefaultApplVerID=7", True),
        (lme, "BeginString=FIXT.1.1\nDefaultApplVerID=FIX.5.0SP2", False),
        (lme, "DefaultApplVerID=9", False),
    ],
)
def test_a_version_that_is_not_the_venues(load, caplog, venue, line, warns):
    venue.Venue().complete(load(f"[SESSION]\nSenderCompID=DESK\nPassword=x\n{line}"))
    assert ("speaks" in caplog.text) == warns


SESSION = "[SESSION]\nSenderCompID=DESK\nTargetCompID=BROKER\nSocketConnectPort=7001\n"


@pytest.mark.parametrize(
    "line", ["ClientCert=c.pem", "PrivateKey=k.pem", "KeyFile=k.pem", "Secure=Y", "UseEncryption=Y"]
)
def test_home_made_keys_for_tls_never_mean_plain_text(load, line):
    with pytest.raises(SettingsError, match=r"TLS|did you mean"):
        load(SESSION + line)


def test_timers_of_zero_and_half_a_backup_address_load(load, caplog):
    settings = load(f"{SESSION}ReconnectInterval=0\nLogoutTimeout=0\nSocketConnectPort1=7002\n")
    assert (settings.reconnect_interval, settings.logout_timeout, settings.backup_addresses) == (1, 1, [])
    assert "SocketConnectPort1 is not used" in caplog.text
