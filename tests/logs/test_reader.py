import gzip
import io

import pytest

from fixsdk import Unparsed, read_log
from fixsdk.logs import LogError
from fixsdk.venues import lightspeed, ltse

from ..support.wire import framed

FRAMES = [framed(f"35=5|49=A|56=B|34={n}|58=text {n}|") for n in (1, 2, 3)]
LOG = b"".join(frame + b"\n" for frame in FRAMES)
PIPED = LOG.replace(b"\x01", b"|")


class Trickle(io.RawIOBase):
    def __init__(self, data, size):
        self.source, self.size = io.BytesIO(data), size

    def read(self, _):
        return self.source.read(self.size)


def read(data, size=1 << 20, venue=ltse):
    return [(line, "damaged" if isinstance(m, Unparsed) else getattr(m, "text", None) or m) for line, m in read_log(Trickle(data, size), venue.Venue())]  # fmt: skip


@pytest.mark.parametrize("size", [1, 7, 1 << 20])
@pytest.mark.parametrize(
    ("data", "lines"),
    [
        (LOG, [1, 2, 3]),
        (PIPED, [1, 2, 3]),
        (PIPED.replace(b"|\n", b"\n"), [1, 2, 3]),
        (LOG.replace(b"\x01", b"^A"), [1, 2, 3]),
        (LOG.replace(b"\n", b""), [1, 1, 1]),
        (LOG.replace(b"\n", b"\r\n\r\n"), [1, 3, 5]),
        (PIPED.replace(b"\n", b"\r"), [1, 2, 3]),
        (b"Caf\xe9 log, 135=x\n" + LOG.replace(b"8=FIX", b"20261217-15:00:00.000 : 8=FIX"), [2, 3, 4]),
        (LOG.replace(b"8=FIX", b"<20261217, FIX.4.2:A->B, incoming> (8=FIX").replace(b"\n", b")\n"), [1, 2, 3]),
        (b"\xef\xbb\xbf" + LOG, [1, 2, 3]),
        (LOG.decode().encode("utf-16"), [1, 2, 3]),
        (PIPED.decode().encode("utf-16-be"), [1, 2, 3]),
        (gzip.compress(LOG[:50], mtime=0) + gzip.compress(LOG[50:], mtime=0), [1, 2, 3]),
        (b"35=5|58=text 1|\n-> 35=5|58=text 2  \r\n35=5\x0158=text 3", [1, 2, 3]),
    ],
    ids=lambda value: "",
)
def test_logs_as_people_have_them(data, lines, size):
    assert read(data, size) == list(zip(lines, ["text 1", "text 2", "text 3"], strict=True))


def test_a_value_may_hold_a_bar_a_newline_or_latin_1():
    odd = framed(b"35=5|58=a~b\n8=FIX.4.2 \xe9|").replace(b"~", b"|")
    odd = odd[:-4] + b"%03d\x01" % (sum(odd[:-7]) % 256)
    assert read(odd + b"\n" + FRAMES[0]) == [(1, "a|b\n8=FIX.4.2 \xe9"), (3, "text 1")]


def test_a_bar_log_may_sum_its_bars_and_pad_its_length():
    start = b"8=FIX.4.2|9=0000010|35=5|58=x|"
    assert read(start + b"10=%03d|" % (sum(start) % 256)) == [(1, "x")]


@pytest.mark.parametrize("size", [5, 1 << 20])
@pytest.mark.parametrize("log", [LOG, PIPED], ids=["soh", "bars"])
def test_damage_is_reported_in_its_place_and_the_rest_is_read(log, size):
    first, second, third = log.splitlines(keepends=True)
    data = first[:30] + b"\n" + second.replace(b"text", b"longer text") + third + first[:-9]
    assert read(data, size) == [(1, "damaged"), (2, "damaged"), (3, "text 3"), (4, "damaged")]


def test_a_cut_gzip_file_gives_what_it_has_and_then_says_so():
    log = read_log(io.BytesIO(gzip.compress(LOG)[:-6]), ltse.Venue())
    assert [next(log).line for _ in range(3)] == [1, 2, 3]
    with pytest.raises(LogError, match="cut short"):
        next(log)


def test_fixed_width_lines_with_or_without_their_envelope():
    cancel, status = b"XT1                   0", b"34200000SN"
    data = b"Gateway log\nLUSER  SECRET1234                   1\nH\nU%b\r\nS%b\n12:00:01 fixsdk.wire <- %b\n34200000?x" % (cancel, status, status)  # fmt: skip
    venue = lightspeed.Venue()
    expected = [(4, lightspeed.Cancel(token="T1")), (5, venue.decode(status)), (6, venue.decode(status))]
    assert read(data.replace(b"?", b"Z"), 3, lightspeed) == [*expected, (7, "damaged")]


@pytest.mark.parametrize("prefix", [b"", b"S", b"[DESK] <- 7 ", b"12:00:00 <- ", b"INFO: "])
@pytest.mark.parametrize("millis", [b"       5", b"  228573", b" 9999999", b"36000000"])
def test_a_lightspeed_time_of_the_small_hours_keeps_its_padding(prefix, millis):
    venue = lightspeed.Venue()
    assert read(prefix + millis + b"SN\n", 3, lightspeed) == [(1, venue.decode(millis + b"SN"))]
