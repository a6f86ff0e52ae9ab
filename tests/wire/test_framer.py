import re
from unittest import mock

import pytest
from hypothesis import given
from hypothesis import strategies as st

from fixsdk.wire.framer import Damage, Framer, FrameTooLong
from fixsdk.wire.secrets import without_credentials

from ..support.wire import framed

ONE, TWO = framed("35=0|34=1|"), framed("35=B|34=2|148=two|")
LIMIT = 400


def with_data(data, length_tag=212):
    body = b"35=n\x01%d=%d\x01%d=%b\x0134=9\x01" % (length_tag, len(data), length_tag + 1, data)
    start = b"8=FIX.4.2\x019=%d\x01%b" % (len(body), body)
    return start + b"10=%03d\x01" % (sum(start) % 256)


def with_length(frame, length):
    return re.sub(rb"\x019=\d+", b"\x019=" + length, frame, count=1)


def read(stream, cuts=(), limit=LIMIT):
    framer, found, places = Framer(limit=limit), [], sorted(cuts)
    try:
        for start, end in zip([0, *places], [*places, None], strict=True):
            for piece in framer.feed(stream[start:end]):
                found.append(piece)  # Not extend: an error must keep what came before it.
            assert len(framer.waiting) <= limit
    except FrameTooLong:
        found.append("too long")
    return found


WRAPPER = with_data(ONE + TWO)
DAMAGED = [
    TWO.replace(b"two", b"owl"),
    WRAPPER.replace(b"34=9", b"34=8"),
    *(with_length(frame, length) for frame in (TWO, WRAPPER) for length in (b"6x", b"", b"5", b"300", b"-1")),
    WRAPPER.replace(b"8=FIX", b"8=FOX", 1),
    TWO[:-7],
    TWO[:20],
    b"junk",
]


@pytest.mark.parametrize("data", [ONE + TWO, b"\0\x01\xff", b"\x0110=000\x01", b"8=FIX.4.2\x019=999999999\x01"])
def test_data_may_hold_anything(data):
    stream = ONE + with_data(data) + b"\r\n" + TWO
    assert read(stream) == read(stream, range(len(stream))) == [ONE, with_data(data), TWO]


def test_a_message_in_a_data_field_that_we_do_not_know_stays_whole():
    assert read(with_data(ONE, 20000)) == [with_data(ONE, 20000)]
    assert read(with_data(ONE + TWO, 9000)) == [with_data(ONE + TWO, 9000)]


@pytest.mark.parametrize("damaged", DAMAGED)
def test_the_frames_after_damage_are_found_and_none_inside_it(damaged):
    first, damage, *rest = read(ONE + damaged + TWO + ONE)
    assert (first, damage.raw, rest) == (ONE, damaged, [TWO, ONE])


def test_the_limit_is_exact():
    assert read(TWO, limit=len(TWO)) == [TWO]
    assert read(ONE + TWO[:16], limit=len(TWO) - 1) == [ONE, "too long"]
    assert read(b"x" * LIMIT) == ["too long"]


MISPLACED_TYPE = framed("34=1|35=0|")
PIECES = st.sampled_from(
    [ONE, TWO, WRAPPER, MISPLACED_TYPE, *DAMAGED, b"8=FIX.4.2\x019=", b"\x01", b"\x01212=9\x01213=", b"\n"]
)
STREAMS = st.lists(PIECES | st.binary(max_size=30), max_size=10).map(b"".join)


@given(STREAMS, st.sets(st.integers(0, 600), max_size=30))
def test_any_split_of_any_stream_gives_the_same_frames(stream, cuts):
    whole = read(stream)
    assert whole == read(stream, cuts) == read(stream, range(len(stream)))
    for frame in (piece for piece in whole if not isinstance(piece, Damage | str)):
        assert int(frame[-4:-1]) == sum(frame[:-7]) % 256


@given(STREAMS, st.sets(st.integers(0, 600), max_size=5), st.sampled_from([len(TWO) - 1, len(TWO), LIMIT]))
def test_the_fast_path_finds_what_the_careful_one_does(stream, cuts, limit):
    with mock.patch("fixsdk.wire.framer._SOUND_HEAD", re.compile(b"(?!)")):
        careful = read(stream, cuts, limit)
    assert read(stream, cuts, limit) == careful


@given(st.lists(st.binary(min_size=1, max_size=100), max_size=5), st.sets(st.integers(0, 600)))
def test_sound_frames_come_back_whatever_they_carry(datas, cuts):
    frames = list(map(with_data, datas))
    assert read(b"".join(frames), cuts) == frames


@pytest.mark.parametrize(
    ("wire", "kept"),
    [
        ("35=A|95=5|96=a|b=c|554=x|58=y|", "35=A|95=3|96=***|554=***|58=y|"),
        ("35=BE|553=me|925=new|", "35=BE|553=me|925=***|"),
        ("35=B|95=7|96=a|554=b|", None),
        ("35=8|58=554=x|90=1|91=y|", None),
    ],
)
def test_only_true_credentials_are_masked(wire, kept):
    assert without_credentials(wire.replace("|", "\x01").encode()) == (kept or wire).replace("|", "\x01").encode()
