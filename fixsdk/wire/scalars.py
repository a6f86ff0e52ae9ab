"""Single FIX values <-> text. Text here is the wire's bytes read as Latin-1.

A parser raises ValueError, and a writer TypeError or ValueError, with text that reads on from the field's name.
"""

import re
from collections.abc import Callable
from datetime import UTC, date, datetime, time
from decimal import Decimal
from typing import Any

MAX_NUMBER_DIGITS = 64
# Looking digits up is several times as fast as formatting them.
TWO_DIGITS = [f"{number:02}" for number in range(60)]
THREE_DIGITS = [f"{number:03}" for number in range(1000)]

INT = rf"-?[0-9]{{1,{MAX_NUMBER_DIGITS}}}+"
DECIMAL = (
    rf"-?(?:[0-9]{{1,{MAX_NUMBER_DIGITS}}}+(?:\.[0-9]{{0,{MAX_NUMBER_DIGITS}}}+)?|\.[0-9]{{1,{MAX_NUMBER_DIGITS}}}+)"
)
DATE = r"[0-9]{8}"
TIME = r"[0-9]{2}:[0-9]{2}:[0-9]{2}(?:\.[0-9]{0,12}+)?+"
STANDARD_FRACTIONS = (0, 3, 6, 9, 12)
"""How many digits may follow the seconds in what we send."""
TIMESTAMP = f"{DATE}-{TIME}"
MONTH_YEAR = r"[0-9]{4}(?:0[1-9]|1[0-2])(?:0[1-9]|[12][0-9]|3[01]|w[1-5])?"


def show(value: object) -> str:
    """A value for an error message: escaped, and short whatever its size."""
    if isinstance(value, int) and abs(value) >= 10**MAX_NUMBER_DIGITS:
        return "a huge number"
    text = repr(value)
    return text if len(text) <= 60 else text[:57] + "..."


def parse_text(text: str, encoding: str | None = None) -> str:
    """What does not fit the encoding, UTF-8 by default, is read as Latin-1, which loses no byte."""
    if text.isascii():
        return text
    try:
        return text.encode("latin-1").decode(encoding or "utf-8")
    except UnicodeError:
        return text


def _parser(pattern: str, convert: Callable[[str], Any], expected: str) -> Callable[[str], Any]:
    matches = re.compile(pattern).fullmatch

    def parse(text: str) -> Any:
        try:
            if matches(text):
                return convert(text)
        except ValueError:
            pass
        raise ValueError(f"{show(text)} is not {expected}")

    return parse


def _without_leap_second(text: str) -> str:
    return re.sub(r"(?<=:59:)60.*", "59.999999", text).removesuffix(".") + "Z"


parse_int = _parser(INT, int, "a whole number")
parse_timestamp: Callable[[str], datetime] = _parser(
    TIMESTAMP,
    lambda text: datetime.fromisoformat(_without_leap_second(text)),
    "a time of the form YYYYMMDD-HH:MM:SS.sss",
)
PARSERS: dict[str, Callable[[str], Any]] = {
    "text": parse_text,
    "char": parse_text,
    "monthyear": parse_text,
    "int": parse_int,
    "day": parse_int,
    "quantity": _parser(INT + r"(?:\.0*)?", lambda text: int(text.partition(".")[0]), "a whole number"),
    "decimal": _parser(DECIMAL, Decimal, "a decimal number"),
    "bool": _parser("[YN]", "Y".__eq__, "Y or N"),
    "timestamp": parse_timestamp,
    "date": _parser(DATE, date.fromisoformat, "a date of the form YYYYMMDD"),
    "time": _parser(TIME, lambda text: time.fromisoformat(_without_leap_second(text)), "a time HH:MM:SS"),
    "data": lambda text: text.encode("latin-1"),
}


def parse_nanoseconds(text: str) -> int:
    """Since 1970 for a timestamp, and since midnight for a time of day."""
    whole, _, fraction = text.partition(".")
    parse_timestamp(text if "-" in text else f"19700101-{text}")
    seconds = parse_timestamp(whole if "-" in whole else f"19700101-{whole}").timestamp()
    return round(seconds) * 10**9 + int(fraction[:9].ljust(9, "0"))


def wrong_type(value: object, wanted: str) -> TypeError:
    return TypeError(f"must be {wanted}, not the {type(value).__name__} {show(value)}")


def write_text(value: object) -> str:
    if not isinstance(value, str):
        raise wrong_type(value, "a str")
    # Not str(value): a subclass, such as an enum, may print as something other than what it holds.
    return str.__str__(value)


def exact_decimal(value: object) -> Decimal:
    if isinstance(value, float):
        raise TypeError(f'the float {value} is not exact; write Decimal("{value}")')
    if isinstance(value, bool) or not isinstance(value, Decimal | int):
        raise wrong_type(value, "a Decimal")
    number = Decimal(value)
    if not number.is_finite():
        raise TypeError(f"{number} is not a number that can be sent")
    exponent = int(number.as_tuple().exponent)
    if number.adjusted() >= MAX_NUMBER_DIGITS or exponent < -MAX_NUMBER_DIGITS:
        raise TypeError(f"has more than {MAX_NUMBER_DIGITS} digits before or after the point")
    return number


def write_decimal(value: object) -> str:
    number = exact_decimal(value)
    return format(number if number else number.copy_abs(), "f")


def write_int(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, Decimal | int):
        raise wrong_type(value, "an int")
    number = exact_decimal(value)
    if number != int(number):
        raise TypeError(f"{number} is not a whole number")
    return str(int(number))


def write_bool(value: object) -> str:
    if not isinstance(value, bool):
        raise wrong_type(value, "True or False")
    return "Y" if value else "N"


def _clock(value: datetime | time, precision: int) -> str:
    # More digits than the venue's own come only from a decoded message, which must go back out unchanged.
    if value.microsecond % 10 ** (6 - min(precision, 6)):
        precision = 6
    fraction = f".{value.microsecond:06}000"[: precision + 1] if precision else ""
    return f"{value.hour:02}:{value.minute:02}:{value.second:02}{fraction}"


def write_timestamp(value: object, precision: int = 3) -> str:
    if not isinstance(value, datetime):
        raise wrong_type(value, "a datetime")
    if value.utcoffset() is None:
        raise TypeError("has no time zone; write datetime.now(UTC), or pass tzinfo")
    try:
        value = value.astimezone(UTC)
    except OverflowError:
        raise TypeError("is outside the years 1 to 9999 in UTC") from None
    return f"{write_date(value.date())}-{_clock(value, precision)}"


def write_date(value: object) -> str:
    if isinstance(value, datetime) or not isinstance(value, date):
        raise wrong_type(value, "a date")
    return f"{value.year:04}{value.month:02}{value.day:02}"


def write_time(value: object, precision: int = 3) -> str:
    if not isinstance(value, time):
        raise wrong_type(value, "a time")
    if value.utcoffset() is None or value.utcoffset():
        raise TypeError("must be in UTC; pass tzinfo=UTC")
    return _clock(value, precision)


def write_data(value: object) -> str:
    if not isinstance(value, bytes):
        raise wrong_type(value, "bytes")
    return value.decode("latin-1")


WRITERS: dict[str, Callable[[object], str]] = {
    "text": write_text,
    "char": write_text,
    "monthyear": write_text,
    "int": write_int,
    "day": write_int,
    "quantity": write_int,
    "decimal": write_decimal,
    "bool": write_bool,
    "date": write_date,
    "data": write_data,
}
