"""QuickFIX's schedule keys as a Schedule."""

from contextlib import suppress
from datetime import time

from ...errors import SettingsError
from ..schedule import WEEKDAYS, Schedule
from .cfg_syntax import Entry, Section

KEYS = ("StartTime", "EndTime", "StartDay", "EndDay", "Weekdays", "TimeZone", "UseLocalTime")


def schedule_of(section: Section) -> Schedule | None:
    """None for a session that never stops."""
    given = {key: section[key.lower()].value() for key in (*KEYS, "NonStopSession") if key.lower() in section}
    if given.get("NonStopSession", "").upper() == "Y":
        return None
    if missing := [key for key in ("StartTime", "EndTime") if not given.get(key)]:
        raise SettingsError(f"schedule=True needs {missing[0]}, which the session does not have")
    # QuickFIX/J lets a zone follow the time.
    (start, _, zone), (end, _, end_zone) = (given[key].partition(" ") for key in ("StartTime", "EndTime"))
    zones = {_iana(each.strip()) for each in (zone, end_zone, given.get("TimeZone", "")) if each.strip()}
    place = section["starttime"]
    if len(zones) > 1:
        raise place.error("the schedule has more than one time zone")
    if not zones and given.get("UseLocalTime", "").upper() == "Y":
        zones = {_local_zone(section["uselocaltime"])}
    try:
        return Schedule(
            time.fromisoformat(start.zfill(8)),
            time.fromisoformat(end.zfill(8)),
            zones.pop() if zones else "UTC",
            days=tuple(day.strip() for day in given["Weekdays"].split(",")) if given.get("Weekdays") else WEEKDAYS,
            start_day=given.get("StartDay") or None,
            end_day=given.get("EndDay") or None,
        )
    except SettingsError as error:
        raise place.error(str(error)) from None
    except ValueError:
        raise place.error("StartTime and EndTime must be times of the form HH:MM:SS") from None


def _iana(zone: str) -> str:
    """QuickFIX/n names a zone as Windows does."""
    from tzlocal.windows_tz import win_tz

    return next((iana for name, iana in win_tz.items() if name.lower() == zone.lower() != "utc"), zone)


def _local_zone(entry: Entry) -> str:
    import tzlocal

    with suppress(LookupError, ValueError):
        if name := tzlocal.get_localzone_name():
            return name
    raise entry.error("this machine's time zone has no name; give it, as in TimeZone=Europe/London")
