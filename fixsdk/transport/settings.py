"""The settings that a connection reads. `fixsdk.Settings` adds the rest, and checks them all."""

from collections.abc import Mapping, Sequence
from os import PathLike

from attrs import field, frozen

from .proxy import shown

FilePath = str | PathLike[str]
"""A path, as text or as an object."""
LogonFields = Mapping[int, "str | Sequence[LogonFields]"]


def hidden(value: object) -> str:
    return "'***'" if value else repr(value)


@frozen(kw_only=True)
class LinkSettings:
    host: str = "127.0.0.1"
    """A name, or an IPv4 or IPv6 address."""
    port: int = 0
    """The venue's TCP port."""
    backup_addresses: Sequence[tuple[str, int]] = ()
    """Hosts and ports that are tried in turn when `host` cannot be reached."""
    proxy: str | None = field(default=None, repr=shown)
    """`http://host:port` or `socks5://host:port`, with `user:password@` before the host if it needs that."""
    sender_comp_id: str | None = None
    """Your name on a FIX session."""
    target_comp_id: str | None = None
    """The venue's name on it."""
    session_qualifier: str | None = None
    """Tells apart two sessions whose ids are all the same. It is not sent."""
    username: str | None = field(default=None, repr=hidden)
    """Hidden too, since at many venues it is the API key."""
    password: str | None = field(default=None, repr=hidden)
    """It goes in the logon, and in no log or file."""
    new_password: str | None = field(default=None, repr=hidden)
    """Changes the password at the next logon."""

    heartbeat: int = 30
    """Seconds of silence after which each side of a FIX session shows that it is still there."""
    reconnect_interval: float | None = 5.0
    """Seconds between attempts; None to stay disconnected."""
    logon_timeout: float = 10.0
    """Seconds to wait for the answer to a logon."""
    logout_timeout: float = 2.0
    """Seconds to wait for the answer to a logout."""
    dead_link_after: float = 10.0
    """Seconds of silence after which a SoupTCP link counts as dead."""
    reset_on_logon: bool = False
    """Ask the venue to start both sequence numbers again at every logon."""
    max_resend_request: int | None = None
    """The most messages to ask for in one Resend Request. A larger gap is asked for in pieces."""
    max_unsent_bytes: int = 1 << 20
    """While this much waits for the venue to read it, `send` raises Throttled. Cancels still queue."""
    max_unsent_seconds: float | None = 1.0
    """`send` does the same once something has waited this long and the venue has read none of it."""

    tls: bool = False
    """Encrypt the connection, and verify the venue's certificate and name."""
    tls_ca_file: FilePath | None = None
    """The authority to trust, be it an intermediate one, or the venue's own certificate; as PEM."""
    tls_cert_file: FilePath | None = None
    """Your client certificate, as PEM."""
    tls_key_file: FilePath | None = None
    """Its private key, as PEM."""
    tls_key_password: str | None = field(default=None, repr=hidden)
    """If that key is encrypted."""
    tls_server_name: str | None = None
    """The name to ask for and expect, if that is not `host`."""

    header: Mapping[int, str] = field(factory=dict)
    """Header fields for every FIX message, such as `{50: "DESK"}`."""
    logon_fields: LogonFields = field(factory=dict, repr=hidden)
    """Further fields for the Logon, by tag, which are kept secret. A group's count tag takes a list of entries."""
    engine_options: Mapping[str, str] = field(factory=dict)
    """Further QuickFIX settings, by their own names."""
    transcript: FilePath | None = None
    """A file to which every frame is added, with its time and direction and without secrets."""


def without_passwords(text: str, settings: LinkSettings) -> str:
    """A venue may quote one. One too short to tell from ordinary words is left alone."""
    for secret in filter(None, (settings.password, settings.new_password)):
        text = text.replace(secret, "***") if len(secret) > 3 else text
    return text
