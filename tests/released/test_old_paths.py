"""Every import path that is kept only for programs that were written against an earlier release."""

from importlib import import_module

import pytest

from ..support.processes import ROOT

FIRST_LINE = '"""Only an old import path, kept for programs that use it."""'
ERRORS = "Cause EngineMissing JournalError LogonError NotConnected NotResent Reason SettingsError Throttled WireError"
OLD_PATHS = {
    "orders.fix_requests": {"adapter": "Holders"},
    "orders.states": {"orders": "OrderStatus"},
    "orders.tags": {"adapter": "describe facts read"},
    "session.application": {"": "Application AsyncApplication"},
    "session.errors": {"": f"{ERRORS} TornRecord"},
    "session.fix": {},
    "session.fix.engine": {"transport.fix.engine": "load"},
    "session.journal": {"journal.file": "Journal"},
    "session.link": {"adapter": "Link Sink"},
    "session.risk": {"": "RiskLimits"},
    "session.schedule": {"": "Schedule"},
    "session.settings": {"": "Settings", "adapter": "FilePath Signer"},
    "session.soup": {},
    "session.soup.link": {"adapter": "SoupLink"},
    "session.soup.protocol": {"adapter": "LoginRejection"},
    "session.status": {"": "Status"},
    "session.venue": {"adapter": "Credentials FixVenue Venue VenueState shipped"},
    "session.venue.base": {"adapter": "Venue shipped"},
    "session.venue.fix": {"adapter": "FixVenue"},
    "session.venue.logon": {"adapter": "Credentials"},
    "session.venue.state": {"adapter": "VenueState"},
    "testing.dialects.base": {"testing": "Dialect News Refusal"},
    "wire.encoder": {"adapter": "Encoder"},
}
STILL_OFFER_WHAT_LEFT = {
    "orders.fix": {"adapter": "FixOrders describe read"},
    "testing.book": {"testing": "BookOrder Execution Terms"},
    "transport.link": {"adapter": "Sink"},
    "wire.fixed": {"adapter": "FixedWidthCodec"},
}


def module(path):
    return import_module(f"fixsdk.{path}".rstrip("."))


@pytest.mark.parametrize(("path", "homes"), (OLD_PATHS | STILL_OFFER_WHAT_LEFT).items())
def test_an_old_path_gives_todays_objects(path, homes):
    old = module(path)
    pairs = [(home, name) for home, names in homes.items() for name in names.split()]
    assert [name for home, name in pairs if getattr(old, name) is not getattr(module(home), name)] == []


def test_the_files_that_say_so_are_those_listed():
    marked = (path for path in (ROOT / "fixsdk").rglob("*.py") if path.read_text().startswith(FIRST_LINE))
    names = {".".join(path.relative_to(ROOT / "fixsdk").with_suffix("").parts) for path in marked}
    assert {name.removesuffix(".__init__") for name in names} == set(OLD_PATHS)
