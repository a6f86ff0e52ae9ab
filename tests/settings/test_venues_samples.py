"""What venues' own guides and sample files ask for."""

from datetime import UTC, datetime

import pytest

from fixsdk import Client, Settings, SettingsError

from ..support.dictionaries import dictionary_xml, generated
from ..support.scripted import ScriptedFix
from .test_quickfix_files import BASE, LOGON_FIELDS

GROUP_FIELDS = "384 NoMsgTypes NUMINGROUP; 372 RefMsgType STRING; 385 MsgDirection CHAR; 126 ExpireTime UTCTIMESTAMP"


@pytest.mark.parametrize(
    ("lines", "setting", "value"),
    [
        ("ResetSeqNumFlag=Y", "reset_on_logon", True),
        ("SSLCAFile=ca.pem", "tls_ca_file", "ca.pem"),
        ("ProxyType=http\nProxyHost=gate\nProxyPort=3128", "proxy", "http://gate:3128"),
        (
            "ProxyType=socks\nProxyHost=::1\nProxyPort=1\nProxyUser=a\nProxyPassword=p@#/",
            "proxy",
            "socks5://a:p%40%23%2F@[::1]:1",
        ),
        ("ProxyType=socks\nProxyVersion=4a\nProxyHost=gate\nProxyPort=1", "proxy", "socks4a://gate:1"),
    ],
)
def test_keys_of_other_engines(load, lines, setting, value):
    assert getattr(load(BASE + lines), setting) == value


@pytest.mark.parametrize("lines", ["ProxyType=ftp", "ProxyType=http\nProxyHost=gate"])
def test_a_proxy_that_cannot_be_used_is_an_error_at_its_line(load, lines):
    with pytest.raises(SettingsError, match=r"my.cfg:4: .*Proxy"):
        load(BASE + lines)


@pytest.mark.parametrize(("name", "zone"), [("Eastern Standard Time", "America/New_York"), ("UTC", "UTC")])
def test_a_zone_may_have_its_windows_name(load, name, zone):
    settings = load(f"{BASE}StartTime=08:00:00\nEndTime=17:00:00\nTimeZone={name}", schedule=True)
    assert settings.schedule.timezone == zone


@pytest.mark.parametrize(
    ("text", "encoding"),
    [('host = "表"', "shift_jis"), ("hôte = 1", "cp1252"), ('"hôte" = 1', "cp1252"), ("port = 1", "cp037")],
)
def test_toml_in_a_legacy_encoding_says_so(tmp_path, text, encoding):
    (path := tmp_path / "my.toml").write_bytes(text.encode(encoding))
    with pytest.raises(SettingsError, match="not UTF-8"):
        Settings.from_toml(path)


@pytest.mark.engine
def test_a_logon_has_a_group_with_several_entries(tmp_path, app):
    (path := tmp_path / "my.toml").write_text('[logon_fields]\n384 = [{385 = "S", 372 = "D"}, {372 = "8", 385 = "R"}]')
    xml = dictionary_xml(
        {"A Logon": "EncryptMethod HeartBtInt NoMsgTypes?( RefMsgType MsgDirection? ) Username?"},
        f"{LOGON_FIELDS};{GROUP_FIELDS}",
    )
    with generated(tmp_path, "grouped", xml) as package, ScriptedFix("B", "A", "FIX.4.4") as peer:
        more = {"sender_comp_id": "A", "target_comp_id": "B", "port": peer.port, "state_dir": tmp_path / "state"}
        peer.start(client := Client(package.Venue(), app, Settings.from_toml(path, username="me", **more)))
        assert b"|108=30|384=2|372=D|385=S|372=8|385=R|553=me|" in peer.last_raw.replace(b"\x01", b"|")
        peer.stop(client)
        for entries in ([], [{}], [{372: 1}], [{385: "S"}], ["D"]):
            with pytest.raises(SettingsError):
                Client(package.Venue(), app, Settings(logon_fields={384: entries}, **more)).start()


@pytest.mark.engine
def test_fix_40_has_whole_seconds_and_resets_by_agreement(tmp_path, app):
    xml = dictionary_xml(
        {"A Logon": "EncryptMethod HeartBtInt", "D Order": "ExpireTime"}, f"{LOGON_FIELDS};{GROUP_FIELDS}"
    )
    with (
        generated(tmp_path, "forty", xml.replace('minor="4"', 'minor="0"')) as package,
        ScriptedFix("B", "A", "FIX.4.0") as peer,
    ):
        more = {"sender_comp_id": "A", "target_comp_id": "B", "reset_on_logon": True, "reconnect_interval": 0.01}
        peer.start(
            client := Client(package.Venue(), app, Settings(port=peer.port, state_dir=tmp_path / "state", **more))
        )
        client.send(package.Order(expire_time=datetime(2027, 1, 5, 1, 2, 3, 456, UTC)))
        assert peer.expect("D")[126] == "20270105-01:02:03"
        peer.next_out = 1
        logon = peer.answer_logon()
        assert (logon[34], 141 in logon, peer.sync()) == ("1", False, [])
        peer.stop(client)
