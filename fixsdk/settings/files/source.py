"""The text of a settings file, however it was saved."""

import re
from pathlib import Path

from ...errors import SettingsError, printable
from ...text import marked_encoding

NOT_UTF_8 = "not UTF-8; save the file as UTF-8"


def read_text(path: Path) -> str:
    """A comment may be in any code page, so bytes that are not UTF-8 are kept for `is_undecoded` to find."""
    try:
        data = path.read_bytes()
        text = data.decode(marked_encoding(data) or "utf-8", "surrogateescape")
    except OSError as error:
        raise SettingsError(printable(f"{path}: {error.strerror}")) from None
    except UnicodeError:
        raise SettingsError(printable(f"{path}: {NOT_UTF_8}")) from None
    return re.sub(r"\r+\n?", "\n", text.lstrip("\ufeff").rstrip("\x1a\0"))


def is_undecoded(text: str) -> bool:
    """Guessing the code page could turn a password into another one."""
    return re.search("[\udc80-\udcff]", text) is not None
