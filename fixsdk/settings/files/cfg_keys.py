"""The keys of QuickFIX, QuickFIX/J, QuickFIX/n and QuickFIX/Go, and what becomes of each."""

import re
from collections.abc import Callable, Iterable
from difflib import get_close_matches
from typing import Any

from ...transport.options import PASSED_THROUGH, flag, up_to


def _seconds(text: str) -> float:
    """QuickFIX/Go writes a unit."""
    found = re.fullmatch(r"([0-9]{1,9}(?:\.[0-9]+)?)(ms|s|m)?", text)
    if not found:
        raise ValueError("a number of seconds")
    # QuickFIX looks at its timers once a second, so 0 acts as 1 there.
    return float(found[1]) * {"ms": 0.001, "m": 60}.get(found[2], 1) or 1.0


def _limit(text: str) -> int | None:
    """The engines write 0 for none."""
    return up_to(2**31 - 1)(text) or None


SETTINGS: dict[str, tuple[str, Callable[[str], Any]]] = {
    "BeginString": ("begin_string", str),
    "DefaultApplVerID": ("default_appl_ver_id", str),
    "SocketConnectHost": ("host", str),
    "SocketConnectPort": ("port", up_to(65535)),
    "SenderCompID": ("sender_comp_id", str),
    "TargetCompID": ("target_comp_id", str),
    "SessionQualifier": ("session_qualifier", str),
    "HeartBtInt": ("heartbeat", up_to(2**31 - 1)),
    "ReconnectInterval": ("reconnect_interval", _seconds),
    "LogonTimeout": ("logon_timeout", _seconds),
    "LogoutTimeout": ("logout_timeout", _seconds),
    "FileStorePath": ("state_dir", str),
    "FileStoreSync": ("fsync", flag),
    **dict.fromkeys(
        ("ResetOnLogon", "SendResetSeqNumFlag", "ResetSeqNumFlag", "ResetOnLogout", "ResetOnDisconnect"),
        ("reset_on_logon", flag),
    ),
    # The first is that of QuickFIX/J and QuickFIX/Go, the second that of QuickFIX/n.
    **dict.fromkeys(("ResendRequestChunkSize", "MaxMessagesInResendRequest"), ("max_resend_request", _limit)),
    "Username": ("username", str),
    "Password": ("password", str),
    "NewPassword": ("new_password", str),
    **dict.fromkeys(("SocketUseSSL", "SSLEnable"), ("tls", flag)),
    **dict.fromkeys(
        ("CertificationAuthoritiesFile", "SSLCACertificate", "SocketCAFile", "SSLCAFile"), ("tls_ca_file", str)
    ),
    **dict.fromkeys(("ClientCertificateFile", "SSLCertificate", "SocketCertificateFile"), ("tls_cert_file", str)),
    **dict.fromkeys(("ClientCertificateKeyFile", "SocketPrivateKeyFile"), ("tls_key_file", str)),
    **dict.fromkeys(("SSLServerName", "SocketServerName", "SNIHostName"), ("tls_server_name", str)),
}
HEADER_TAGS = {"SenderSubID": 50, "TargetSubID": 57, "SenderLocationID": 142, "TargetLocationID": 143}
PROXY_KEYS = ("ProxyType", "ProxyVersion", "ProxyHost", "ProxyPort", "ProxyUser", "ProxyPassword")
SECRETS = ("Password", "NewPassword")
NEEDS_PEM = "give tls_ca_file, tls_cert_file and tls_key_file as PEM files"

_SCHEDULE = "StartTime EndTime StartDay EndDay LogonTime LogoutTime LogonDay LogoutDay Weekdays TimeZone UseLocalTime"
_UNUSED_TLS = {
    NEEDS_PEM: """
        SocketKeyStore SocketKeyStorePassword KeyStoreType KeyManagerFactoryAlgorithm SocketTrustStore
        SocketTrustStorePassword TrustStoreType TrustManagerFactoryAlgorithm SSLCertificatePassword
        CertificationAuthoritiesDirectory SocketPrivateKeyBytes SocketCertificateBytes SocketCABytes""",
    "the venue's certificate is always verified, against tls_ca_file or the system's authorities": """
        SSLValidateCertificates SocketInsecureSkipVerify CertificateVerifyLevel EndpointIdentificationAlgorithm""",
    "TLS runs with Python's defaults": """
        SSLProtocol SSLProtocols EnabledProtocols SocketMinimumTLSVersion SSLCipherSuite TLSCipherSuites CipherSuites
        CertificateRevocationListFile CertificateRevocationListDirectory SSLCheckCertificateRevocation UseSNI
        ServerCertificateFile ServerCertificateKeyFile SSLRequireClientCertificate NeedClientAuth""",
}
_UNUSED = {
    **_UNUSED_TLS,
    "a proxy gets only ProxyUser and ProxyPassword": "ProxyDomain ProxyWorkstation",
    "the system's proxy never is": "SocketIgnoreProxy",
    "see docs/settings.md": f"""
        {_SCHEDULE}
        UseDataDictionary DataDictionary TransportDataDictionary AppDataDictionary AllowUnknownMsgFields
        AllowUnknownEnumValues ValidateFieldsHaveValues ValidateFieldsOutOfOrder ValidateIncomingMessage
        ValidateLengthAndChecksum ValidateUserDefinedFields ValidateUnorderedGroupFields ValidateSequenceNumbers
        ValidateChecksum FirstFieldInGroupIsDelimiter PreserveMessageFieldsOrder RejectGarbledMessage
        RejectInvalidMessage RejectMessageOnUnhandledException RequiresOrigSendingTime CheckUserDefinedFields

        Description PersistMessages RefreshOnLogon ResetOnError DisconnectOnError ResetSeqTime ClosedResendInterval
        IgnorePossDupResendRequests ResendSessionLevelRejects
        EnableLastMsgSeqNumProcessed SendLogoutBeforeDisconnectFromTimeout TestRequestDelayMultiplier Encoding
        HeartBeatTimeoutMultiplier HeartBtIntOverride DisableHeartBeatCheck ForceResendWhenCorruptedStore

        SocketAcceptPort SocketAcceptHost SocketAcceptAddress SocketAcceptProtocol HttpAcceptPort AcceptorTemplate
        AllowedRemoteAddresses DynamicSession DynamicSessions DynamicQualifier UseTCPProxy HostSelectionPolicy
        HostSelectionPolicyPriorityStartOverInterval SocketConnectProtocol SocketConnectTimeout SocketTimeout
        SocketSendTimeout SocketReceiveTimeout SocketKeepAlive SocketLinger SocketOobInline SocketReuseAddress
        SocketTrafficClass SocketSynchronousWrites SocketSynchronousWriteTimeout MaxScheduledWriteRequests

        FileStoreMaxCachedMsgs FileLogPath FileLogBackupPath DebugFileLogPath FileLogHeartbeats FileIncludeMilliseconds
        FileIncludeTimeStampForMessages ScreenIncludeMilliseconds ScreenLogEvents ScreenLogShowEvents
        ScreenLogShowHeartBeats ScreenLogShowIncoming ScreenLogShowOutgoing""",
}
ADVICE = {name: advice for advice, names in _UNUSED.items() for name in names.split()}
"""For each key that has no effect here."""
TLS_KEYS = frozenset(" ".join(_UNUSED_TLS.values()).split()).union(
    name for name, (setting, _) in SETTINGS.items() if setting.startswith("tls")
)
_MATTERS = (
    *SETTINGS,
    *HEADER_TAGS,
    *PROXY_KEYS,
    *PASSED_THROUGH,
    *_SCHEDULE.split(),
    "LogonTag",
    "ConnectionType",
    "NonStopSession",
)
_BY_LOWER_CASE = {name.lower(): name for name in (*_MATTERS, *ADVICE)}
_NUMBERED = re.compile(r"(socketconnect(?:host|port|protocol)|logontag)([0-9]{1,9})|(appdatadictionary)(\..+)")
_OTHER_STORES = re.compile(r"jdbc|odbc|mysql|postgresql|sql|mongo|slf4j|sleepycat", re.IGNORECASE)
# AccessLevel has the letters too.
_LIKE_TLS = re.compile(
    r"(?!ssL[a-z])(?i:ssl|tls|certif|cert_?(file|path|key)|cacert|ca_?file|(key|trust)_?store|cipher"
    r"|cert$|private_?key|key_?file|^(use|is)?secure(?!data)|^(use|enable)_?encrypt)"
)


def known(key: str) -> tuple[str | None, str]:
    """A key's usual spelling, and the number or version that follows it."""
    numbered = _NUMBERED.fullmatch(key.lower())
    name, suffix = filter(None, numbered.groups()) if numbered else (key.lower(), "")
    return _BY_LOWER_CASE.get(name), suffix


def looks_like_tls(key: str) -> bool:
    return known(key)[0] in TLS_KEYS or bool(_LIKE_TLS.search(key) and not _OTHER_STORES.match(key))


def closest(key: str, names: Iterable[str] = _BY_LOWER_CASE.values(), cutoff: float = 0.85) -> str | None:
    by_lower_case = {name.lower(): name for name in names}
    close = get_close_matches(re.sub("[^a-z]", "", key.lower()), by_lower_case, 1, cutoff)
    return by_lower_case[close[0]] if close else None


def misspelt(key: str) -> str | None:
    """The key that this is a near miss of, if to pass over it would change the session."""
    name = closest(key)
    if name is None or not (name in _MATTERS or name in TLS_KEYS):
        return None
    # MDPassword and Password2 are somebody's own.
    return None if re.fullmatch(rf"\w{{2,}}{name}|{name}_?[0-9]+", key, re.IGNORECASE) else name
