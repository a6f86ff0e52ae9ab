import json
from random import Random

import pytest

from fixsdk import ConversionError, from_dict, from_json, to_dict, to_json, venues
from fixsdk.venues import lme, ltse

from ..rules.test_conformance import cases
from .test_tagvalue import LME_ORDER

MORE = [
    ("ltse", b"35=3\x0145=2\x01354=2\x01355=\xff\x01\x01"),
    ("ltse", "35=8|39=Z|"),
    ("lme", "35=D|18=6 o|432=20261217|"),
]


@pytest.mark.parametrize(("name", "wire"), [(name, wire) for name, _, _, wire in cases()] + MORE)
def test_json_is_exact(name, wire):
    venue = venues.load(name)
    message = venue.decode(wire)
    assert from_json(to_json(message), venue) == from_dict(to_dict(message), type(message)) == message


def test_the_plain_form():
    data = json.loads(to_json(lme.Venue().decode(LME_ORDER)))
    assert (data["@type"], data["price"], data["side"], data["order_qty"]) == ("NewOrderSingle", "9500.5", "1", 10)
    assert data["parties"][0] == {"party_id": "TRADER1", "party_id_source": "D", "party_role": "11"}
    assert from_dict(data | {"side": "SELL"}, lme.Venue()).side is lme.Side.SELL


def test_errors_give_the_path_and_the_name_that_was_meant():
    data = to_dict(lme.Venue().decode(LME_ORDER)) | {"price": 1.5, "side": "BYU"}
    data["parties"][1]["partyid"] = data["parties"][1].pop("party_id")
    with pytest.raises(ConversionError) as error:
        from_dict(data, lme.Venue())
    assert str(error.value).splitlines() == [
        "parties[1].partyid: is not a field of Party; did you mean 'party_id'?",
        "parties[1].party_id: is required",
        "side: 'BYU' is not a Side; did you mean 'BUY'?",
        'price: the float 1.5 is not exact; write "1.5"',
    ]
    with pytest.raises(ConversionError, match="did you mean 'NewOrderSingle'"):
        from_dict({"@type": "NewOrder"}, ltse.Venue())


def test_a_masked_password_does_not_load_as_a_real_one():
    with pytest.raises(ConversionError, match="encrypted_password: is masked"):
        from_dict(to_dict(lme.Venue().decode("35=A|1402=hunter2|")), lme.Venue())


def test_passwords_are_masked_unless_asked_for():
    logon = lme.Venue().decode("35=A|1402=hunter2|")
    assert (to_dict(logon)["encrypted_password"], to_dict(logon, secrets=True)["encrypted_password"]) == (
        "***",
        "hunter2",
    )


@pytest.mark.parametrize("seed", range(3))
def test_whatever_is_left_of_a_message_comes_back_from_json(seed):
    venue, random, fields = lme.Venue(), Random(seed), LME_ORDER.rstrip("|").split("|")
    for _ in range(150):
        kept = [each for each in fields[1:] for _ in range(random.choices((0, 1, 2), (3, 20, 1))[0])]
        message = venue.decode("|".join((fields[0], *kept, "")))
        assert from_json(to_json(message), venue) == message
