"""SoupTCP with no socket."""

import pytest

from fixsdk.session.errors import Cause
from fixsdk.session.link import Position
from fixsdk.session.soup.protocol import MAX_PACKET_BYTES, Data, Debug, SoupClient

DAY = "      DAY1"


def test_packets_may_be_split_anywhere():
    stream = b"+hi\nA      DAY1         1\nSone\nH\nStwo\nS\n"
    for cut in range(len(stream)):
        soup = SoupClient(Position(), 0, 10)
        debug, accepted, *data, closed = (*soup.receive(stream[:cut], 0), *soup.receive(stream[cut:], 0))
        assert (debug, accepted.position, data) == (Debug(b"hi"), (1, DAY), [Data(1, b"one"), Data(2, b"two")])
        assert closed.reason.cause is Cause.END_OF_SESSION


@pytest.mark.parametrize(("start", "numbers", "missed"), [(2, [3], []), (3, [3, 4], []), (5, [5, 6], [3, 4])])
def test_a_server_may_resume_at_any_number(start, numbers, missed):
    soup = SoupClient(Position(3, DAY), 0, 10)
    assert soup.login("me", "pw") == b"Lme    pw              DAY1         3\n"
    accepted, *data = soup.receive(b"A      DAY1%10d\nSa\nSb\n" % start, 0)
    assert ([each.seq for each in data], list(accepted.missed)) == (numbers, missed)


@pytest.mark.parametrize(("code", "final"), [(b"A", True), (b"S", False)])
def test_only_a_bad_password_is_final(code, final):
    (closed,) = SoupClient(Position(), 0, 10).receive(b"J%b\n" % code, 0)
    assert (closed.reason.status, closed.reason.final) == (code.decode(), final)


def test_an_overlong_packet_closes():
    (closed,) = SoupClient(Position(), 0, 10).receive(b"+" * (MAX_PACKET_BYTES + 1), 0)
    assert "longer than" in closed.reason.text
