"""One field -> a pattern that only faultless text matches, and the code that converts such text.

A field that no pattern can vouch for raises NotImplementedError.
"""

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from .. import scalars
from ..checks import FORMS
from ..layout import Function, Spec

_PRINTABLE = "[ -~]"
# A header time is never parsed, so its pattern alone must refuse impossible dates. Leap days go the slow way.
_REAL_DATE = "2[0-9]{3}(?:(?:0[1-9]|1[0-2])(?:0[1-9]|1[0-9]|2[0-8])|(?:0[13-9]|1[0-2])(?:29|30)|(?:0[13578]|1[02])31)"
_REAL_TIMESTAMP = _REAL_DATE + r"-(?:[01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](?:\.[0-9]{1,12}+)?+"


def header_pattern(spec: Spec, text: str, outgoing: bool) -> str:
    if spec.tag in (8, 35):
        return re.escape(text)
    if spec.only or spec.kind not in ("text", "int", "bool", "timestamp"):
        return re.escape(text) if spec.kind in ("text", "char") else _unsupported()
    if spec.kind == "int" and outgoing and (spec.min or spec.max is not None):
        return "(?!0)" + value_pattern(spec, outgoing) if (spec.min, spec.max) == (1, None) else _unsupported()
    if spec.kind == "timestamp":
        return _REAL_TIMESTAMP
    return value_pattern(spec, outgoing)


def _unsupported() -> str:
    raise NotImplementedError


def value_pattern(spec: Spec, outgoing: bool) -> str:
    least, most = (spec.min_length or 1, spec.max_length) if outgoing else (1, None)
    if spec.only and not spec.enum:
        return "|".join(map(re.escape, spec.only))
    if spec.enum:
        # Looking the code up checks it.
        return "[^\x01]++"
    if outgoing and spec.form in FORMS:
        return _unsupported()
    if spec.kind == "monthyear":
        return f"(?=[^\x01]{{{least},{most or ''}}}\x01)(?:{_REAL_DATE}|[0-9]{{4}}(?:0[1-9]|1[0-2])(?:w[1-5])?)"
    if spec.kind in ("text", "char"):
        most = 1 if spec.kind == "char" else most
        return f"{_PRINTABLE}{{{least},{most or ''}}}+"
    if spec.kind in ("int", "day", "quantity"):
        digits = min(most or 18, (spec.digits if outgoing else None) or 19)
        return f"[0-9]{{{least},{digits if most or spec.digits else 19}}}+"
    if spec.kind == "decimal":
        digits, decimals = (spec.digits or 19, 19 if spec.decimals is None else spec.decimals)
        size = f"(?=[^\x01]{{{least},{most}}}\x01)" if most else ""
        return rf"{size}-?[0-9]{{1,{digits}}}+(?:\.[0-9]{{0,{decimals}}}+)?+"
    time = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.%s)?+" % ("(?:[0-9]{3}){1,4}+" if outgoing else "[0-9]{1,12}+")
    simple = {"bool": "[YN]", "timestamp": f"{scalars.DATE}-{time}", "date": scalars.DATE, "time": time}
    return simple.get(spec.kind) or _unsupported()


def conversion(function: Function, spec: Spec, text: str) -> str:
    constant = function.constant
    if spec.enum:
        codes = {code.value: code for code in spec.legal_codes()}
        return f"{constant(_several)}({constant(codes)}, {text})" if spec.many else f"{constant(codes)}[{text}]"
    match spec.kind:
        case "int" | "day" | "quantity":
            return f"int({text})"
        case "decimal":
            return f"{constant(Decimal)}({text})"
        case "bool":
            return f"{text} == 'Y'"
        case "timestamp":
            return f"{constant(datetime.fromisoformat)}({text} + 'Z')"
        case "date":
            return f"{constant(date.fromisoformat)}({text})"
        case "time":
            return f"{constant(scalars.PARSERS['time'])}({text})"
    return text


def _several(codes: dict[str, Any], text: str) -> tuple[Any, ...]:
    found = tuple(codes[code] for code in text.split(" "))
    if len(set(found)) < len(found):
        raise ValueError
    return found
