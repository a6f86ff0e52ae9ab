"""Wrong arguments and settings are named."""

import pytest

from fixsdk import Application, Client, Settings, SettingsError
from fixsdk.venues import ltse


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((ltse.Venue(), Settings(), Application()), "settings is a Application; the call is Client"),
        ((ltse.Venue, Application(), Settings()), "venue is the class Venue itself"),
        ((ltse.Venue(), Application, Settings()), "application is the class"),
    ],
)
def test_wrong_arguments_are_named(arguments, words):
    with pytest.raises(TypeError, match=words):
        Client(*arguments)


@pytest.mark.parametrize(
    "name", ["state_dir", "header", "backup_addresses", "schedule", "risk_limits", "keep_journal_days"]
)
def test_a_setting_of_the_wrong_type_is_named(name):
    with pytest.raises(SettingsError, match=name):
        Settings(**{name: -5})
