"""Single fixed-width values <-> text. A value that does not fit is refused, never cut or rounded."""

import re
from decimal import Decimal
from enum import Enum
from typing import Any

from .. import scalars
from ..checks import checked_text, illegal_code
from ..layout import Spec
from ..message import Fault, Market, NumberCode
from ..scalars import show

IMPLIED_DECIMALS = {"price": 4, "alphaprice": 4, "cash": 2}
_NUMBER = re.compile(r" *[0-9]+")
_PRICE = re.compile(r" *(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
# Zeros after the word say how the gateway is to write this order's prices in its answers.
_MARKET = re.compile(r"M(?:KT)?(?:0*\.?0*)")


def is_numeric(spec: Spec) -> bool:
    return spec.kind == "int" or bool(spec.enum and issubclass(spec.enum, NumberCode))


def read_column(spec: Spec, text: str) -> Any:
    """None for a blank column. Raises ValueError."""
    trimmed = text.rstrip(" ")
    if not trimmed:
        return None
    if is_numeric(spec):
        if not _NUMBER.fullmatch(text):
            raise ValueError(f"{show(text)} is not a whole number padded with spaces on the left")
        return spec.enum._value2member_map_.get(int(text), int(text)) if spec.enum else int(text)
    if spec.enum:
        return spec.enum.read(trimmed)
    if spec.kind == "bool":
        return scalars.PARSERS["bool"](text)
    if spec.kind == "text":
        return trimmed.lstrip(" ") if spec.digits else trimmed
    if spec.kind == "alphaprice" and _MARKET.fullmatch(trimmed):
        return Market.read(trimmed)
    if not _PRICE.fullmatch(text):
        raise ValueError(f"{show(text)} is not a price")
    return Decimal(text) if "." in text else implied(text, IMPLIED_DECIMALS[spec.kind])


def implied(digits: str, places: int) -> Decimal:
    """`0000102500` -> 10.25. Built from text, so that the caller's decimal context cannot round it."""
    digits = digits.replace(" ", "0")
    return Decimal(f"{digits[:-places]}.{digits[-places:].rstrip('0'):0<2}")


def write_column(spec: Spec, outgoing: bool, value: object, faults: list[Fault]) -> str:
    text = None
    try:
        if value is None:
            text = checked_text(spec, None, outgoing, faults)
        elif is_numeric(spec):
            text = _number(spec, value, outgoing, faults)
        elif spec.kind in IMPLIED_DECIMALS:
            text = _price(spec, value, faults)
        else:
            text = _letters(spec, value, outgoing, faults)
    except TypeError as error:
        faults.append(spec.fault("type", str(error)))
    if text is not None and len(text) > spec.width:
        faults.append(spec.fault("width", f"{show(text.strip())} does not fit in {spec.width} characters"))
    return (text or "").ljust(spec.width)


def _number(spec: Spec, value: object, outgoing: bool, faults: list[Fault]) -> str:
    if isinstance(value, Enum) and not (spec.enum and isinstance(value, spec.enum)):
        raise scalars.wrong_type(value, f"a {spec.enum.__name__} or an int" if spec.enum else "an int")
    text = scalars.write_int(value)
    least = spec.min if outgoing and spec.min else 0
    if int(text) < 0:
        faults.append(spec.fault("width", f"{text} is negative, and the field has no sign"))
    elif int(text) < least:
        faults.append(spec.fault("range", f"{text} is below the minimum of {least}"))
    elif spec.enum and int(text) not in spec.legal_codes() and int(text) > (spec.up_to or -1):
        faults.append(illegal_code(spec, int(text)))
    return text.rjust(spec.width)


def _letters(spec: Spec, value: object, outgoing: bool, faults: list[Fault]) -> str | None:
    text: str | None
    if spec.kind == "text" and not outgoing and isinstance(value, str) and "\n" not in value:
        text = value.encode("latin-1", "replace").decode("latin-1")
    elif (text := checked_text(spec, value, True, faults)) and text != text.strip(" "):
        faults.append(spec.fault("characters", f"{show(text)} starts or ends with a space"))
    # A text column with `digits` holds a number or a wildcard, and numbers stand on the right.
    return text.rjust(spec.width) if text and spec.digits and text.isdigit() else text


def _price(spec: Spec, value: object, faults: list[Fault]) -> str | None:
    if isinstance(value, Market):
        if spec.kind != "alphaprice" or not _MARKET.fullmatch(value):
            raise TypeError(f"takes a price, not {show(value.value)}")
        return value.value
    plain = scalars.write_decimal(value)
    if plain.startswith("-"):
        faults.append(spec.fault("width", f"{plain} is negative, and the field has no sign"))
        return None
    whole, _, fraction = plain.partition(".")
    whole, fraction, places = whole.lstrip("0"), fraction.rstrip("0"), IMPLIED_DECIMALS[spec.kind]
    if len(fraction) <= places and len(whole) + places <= spec.width:
        return (whole + fraction.ljust(places, "0")).zfill(spec.width)
    if not fraction and len(whole) + 2 <= spec.width:
        fraction = "0"
    return f"{whole}.{fraction}".zfill(spec.width)
