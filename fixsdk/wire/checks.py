"""One value -> its text, with every way in which it breaks the dictionary.

This is the complete and plain version. Compiled encoders inline the common valid cases and come here
for all others, so a fast path can never accept more than this does.
"""

import re
from datetime import date
from decimal import Decimal
from enum import Enum
from typing import Any
from unicodedata import category

from . import scalars
from .layout import Spec
from .message import Fault
from .scalars import show

_MONTH_YEAR = re.compile(scalars.MONTH_YEAR)
_CLOCK = r"(?:[01][0-9]|2[0-3]):[0-5][0-9](?::(?:[0-5][0-9]|60)(?:\.(?:[0-9]{3}){1,4})?)?"
_ZONE = r"(?:Z|[+-](?:0[0-9]|1[0-4])(?::[0-5][0-9])?)?"
FORMS = {
    "tztimeonly": (_CLOCK + _ZONE, "a time of the form HH:MM[:SS][Z or +hh[:mm]]"),
    "tztimestamp": (f"[0-9]{{8}}-{_CLOCK}{_ZONE}", "a time of the form YYYYMMDD-HH:MM[:SS][Z or +hh[:mm]]"),
    "localmkttime": (r"(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9]", "a time of the form HH:MM:SS"),
    "country": ("[A-Z]{2}", "a two-letter ISO country code"),
    "currency": ("[A-Z]{2}[A-Za-z]", "a three-letter ISO currency code"),
    "language": ("[a-z]{2}", "a two-letter ISO language code"),
    "tenor": ("[DMWY][1-9][0-9]*", "a tenor such as D5, W13, M3 or Y1"),
}
NUMBER_KINDS = ("int", "day", "quantity", "decimal")
TEXT_KINDS = ("text", "char", "monthyear")


def checked_text(
    spec: Spec, value: object, outgoing: bool, faults: list[Fault], encoding: str | None = None
) -> str | None:
    """The value as it goes on the wire; None if it is absent or cannot be written.

    With no `encoding`, only ASCII goes out.
    """
    if value is None or (spec.many and value == ()):
        if spec.required:
            faults.append(spec.fault("required", "is required"))
        return None
    try:
        if spec.enum:
            return _codes(spec, value, faults)
        if spec.kind in TEXT_KINDS or spec.kind == "data":
            return _text(spec, value, outgoing, faults, encoding)
        if spec.kind in NUMBER_KINDS:
            return _number(spec, value, outgoing, faults)
        if spec.kind in ("timestamp", "time"):
            write = scalars.write_timestamp if spec.kind == "timestamp" else scalars.write_time
            return write(value, spec.precision)
        text = scalars.WRITERS[spec.kind](value)
        _check_only(spec, text, faults)
        return text
    except TypeError as error:
        faults.append(spec.fault("type", "has the wrong type" if spec.secret else str(error)))
        return None


def _codes(spec: Spec, value: Any, faults: list[Fault]) -> str | None:
    name = spec.enum.__name__
    if spec.many and not isinstance(value, tuple):
        raise scalars.wrong_type(value, f"a tuple of {name}")
    texts = []
    for code in value if spec.many else (value,):
        if not isinstance(code, str) or (isinstance(code, Enum) and not isinstance(code, spec.enum)):
            raise scalars.wrong_type(code, f"one of this venue's {name}")
        text = scalars.write_text(code)
        if text in texts:
            faults.append(spec.fault("value", f"lists {show(text)} twice"))
        if text not in spec.legal_codes():
            faults.append(illegal_code(spec, text))
            # This check can be waived for a value that the venue has added, but never to inject a tag.
            if not (text and text.isascii() and text.isprintable()):
                faults.append(spec.fault("characters", f"{show(text)} is not printable ASCII"))
                return None
        texts.append(text)
    return " ".join(texts)


def illegal_code(spec: Spec, value: object) -> Fault:
    legal = [f"{code.name} ({code.value})" for code in spec.legal_codes()]
    listed = ", ".join(legal[:12]) + (", ..." if len(legal) > 12 else "")
    others = f"0 to {spec.up_to}, or " if spec.up_to else ""
    return spec.fault("value", f"{show(value)} is not valid here; it takes {others}{listed}")


def _text(spec: Spec, value: Any, outgoing: bool, faults: list[Fault], encoding: str | None) -> str | None:
    text = scalars.WRITERS[spec.kind](value)
    shown = "the value" if spec.secret else show(text)
    if not text:
        faults.append(spec.fault("empty", "is empty; leave it out or give it a value"))
        return None
    wire = text if spec.kind == "data" else wire_text(text, outgoing, encoding)
    if outgoing:
        check_length(spec, wire or text, faults)
    if spec.kind == "data":
        return text
    if wire is None:
        what = f"a control character, or one that {encoding} lacks" if encoding else "a control or non-ASCII character"
        faults.append(spec.fault("characters", f"{shown} holds {what}"))
        return None
    if spec.kind == "char" and len(text) > 1:
        faults.append(spec.fault("length", f"{shown} is more than one character"))
    if spec.kind == "monthyear" and not _MONTH_YEAR.fullmatch(text):
        faults.append(spec.fault("format", f"{shown} is not a month of the form YYYYMM"))
    elif outgoing and spec.form in FORMS and not re.fullmatch(FORMS[spec.form][0], text):
        faults.append(spec.fault("form", f"{shown} is not {FORMS[spec.form][1]}"))
    elif (spec.kind == "monthyear" or (outgoing and spec.form == "tztimestamp")) and not _day_exists(text[:8]):
        faults.append(spec.fault("format", f"{shown} names a day that does not exist"))
    _check_only(spec, text, faults)
    return wire


def wire_text(text: str, outgoing: bool, encoding: str | None) -> str | None:
    """The text's bytes read as Latin-1, or None if it cannot go on the wire."""
    if "\x01" in text or (outgoing and not (text.isascii() or encoding)):
        return None
    if outgoing and not (
        text.isprintable() or all(category(char)[0] not in "CZ" or category(char) == "Zs" for char in text)
    ):
        return None
    try:
        return text.encode(encoding or "utf-8", "strict" if outgoing else "replace").decode("latin-1")
    except UnicodeError:
        return None


def _day_exists(text: str) -> bool:
    try:
        return len(text) < 8 or not text.isdigit() or bool(date.fromisoformat(text))
    except ValueError:
        return False


def _number(spec: Spec, value: object, outgoing: bool, faults: list[Fault]) -> str:
    text = scalars.WRITERS[spec.kind](value)
    _check_only(spec, text, faults)
    if not outgoing:
        return text
    trial: list[Fault] = []
    check_digits(spec, text, trial)
    if trial and "." in text:
        # Dropping zeros at the end changes no value, and may make it fit.
        text = text.rstrip("0").removesuffix(".")
    check_digits(spec, text, faults)
    number = Decimal(text)
    if spec.min is not None and number < spec.min:
        faults.append(spec.fault("range", f"{text} is below the minimum of {spec.min:,}"))
    if spec.max is not None and number > spec.max:
        faults.append(spec.fault("range", f"{text} is above the maximum of {spec.max:,}"))
    return text


def check_digits(spec: Spec, text: str, faults: list[Fault]) -> None:
    whole, _, fraction = text.lstrip("-").partition(".")
    if spec.digits is not None and len(whole) > spec.digits:
        faults.append(spec.fault("digits", f"{text} has more than {spec.digits} digits before the point"))
    if spec.decimals is not None and len(fraction) > spec.decimals:
        faults.append(spec.fault("decimals", f"{text} has more than {spec.decimals} decimal places"))
    check_length(spec, text, faults)


def check_length(spec: Spec, text: str, faults: list[Fault]) -> None:
    if spec.max_length and len(text) > spec.max_length:
        faults.append(spec.fault("length", f"is {len(text)} characters long; the most is {spec.max_length}"))
    if spec.min_length and len(text) < spec.min_length:
        faults.append(spec.fault("length", f"is {len(text)} characters long; the least is {spec.min_length}"))


def _check_only(spec: Spec, text: str, faults: list[Fault]) -> None:
    if spec.only and text not in spec.only:
        faults.append(spec.fault("value", f"must be {' or '.join(spec.only)}, not {show(text)}"))
