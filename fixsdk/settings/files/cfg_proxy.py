"""The proxy keys of QuickFIX/J and QuickFIX/Go as a URL."""

from urllib.parse import quote

from ...errors import SettingsError
from ...transport.proxy import parts_of
from .cfg_keys import PROXY_KEYS
from .cfg_syntax import Section


def proxy_of(section: Section) -> str | None:
    """Both engines connect directly unless there is a ProxyType."""
    entries = {key: section[key.lower()] for key in PROXY_KEYS if key.lower() in section}
    given = {key: entry.secret() if key == "ProxyPassword" else entry.value() for key, entry in entries.items()}
    if not given.get("ProxyType"):
        for entry in (entries[key] for key in given if given[key]):
            entry.warn(f"{entry.key} is not used; without ProxyType, the connection is direct")
        return None
    place, kind = entries["ProxyType"], given["ProxyType"].lower()
    if kind not in ("http", "socks"):
        raise place.error("ProxyType must be http or socks")
    scheme = f"socks{given.get('ProxyVersion') or 5}" if kind == "socks" else kind
    user, password = (quote(given.get(key, ""), safe="") for key in ("ProxyUser", "ProxyPassword"))
    host = f"[{host.strip('[]')}]" if ":" in (host := given.get("ProxyHost", "")) else host
    url = f"{scheme}://{f'{user}:{password}@' * bool(user)}{host}:{given.get('ProxyPort', '')}"
    try:
        parts_of(url)
    except SettingsError:
        raise place.error("a proxy needs ProxyHost and ProxyPort, and a SOCKS ProxyVersion is 4, 4a or 5") from None
    return url
