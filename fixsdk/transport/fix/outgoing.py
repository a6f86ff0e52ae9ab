"""Bodies -> whole frames, for the first time or again. No I/O."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import UTC, datetime

from ...wire.fields import DataTags, fields
from ...wire.frame import checksum
from ...wire.scalars import THREE_DIGITS

_CHUNK_BYTES, _CHUNK_MESSAGES = 16 << 10, 100


def joined(values: Mapping[int, str]) -> str:
    return "".join(f"{tag}={value}\x01" for tag, value in values.items())


class FrameWriter:
    """Text here is the wire's bytes read as Latin-1."""

    def __init__(
        self, begin_string: str, comp_ids: tuple[str, str], header: Mapping[int, str], digits: int, data_tags: DataTags
    ) -> None:
        self._begin_string, self._header, self._data_tags = begin_string, dict(header), data_tags
        self._sender, self._target = (id.encode().decode("latin-1") for id in comp_ids)
        self._header_text = joined(header)
        # Fractions of a second came with FIX 4.2.
        self._digits = 0 if begin_string in ("FIX.4.0", "FIX.4.1") else digits
        self._second = (0, "")

    def stamp(self, now: float) -> str:
        whole, micros = divmod(int(now * 1e6), 1_000_000)
        second = self._second
        if second[0] != whole:
            second = self._second = whole, f"{datetime.fromtimestamp(whole, UTC):%Y%m%d-%H:%M:%S}"
        return f"{second[1]}.{str((1_000_000 + micros) * 1000)[1 : self._digits + 1]}" if self._digits else second[1]

    def header(self, msg_type: str, seq: int, stamp: str) -> dict[int, str]:
        """What `frame` writes ahead of a body, without BodyLength."""
        ours = {8: self._begin_string, 35: msg_type, 34: str(seq), 49: self._sender, 52: stamp, 56: self._target}
        return ours | self._header

    def frame(self, msg_type: str, seq: int, stamp: str, body: str) -> str:
        """A header field in `body` takes the place of the same one in the settings."""
        header = self._header_text
        if header and any(f"\x01{tag}=" in f"\x01{body}" for tag in self._header):
            taken = {tag.decode("latin-1") for tag, _ in fields(body.encode("latin-1"), self._data_tags)}
            header = joined({tag: value for tag, value in self._header.items() if str(tag) not in taken})
        return self._wrap(
            f"35={msg_type}\x0134={seq}\x0149={self._sender}\x0152={stamp}\x0156={self._target}\x01{header}{body}"
        )

    def _wrap(self, body: str) -> str:
        start = f"8={self._begin_string}\x019={len(body)}\x01{body}"
        return f"{start}10={THREE_DIGITS[checksum(start.encode('latin-1'))]}\x01"

    def again(self, frame: str, stamp: str) -> str:
        """One of our frames as a possible duplicate. Past SendingTime and TargetCompID, not a byte changes."""
        _, _, msg_type, seq, sender, first_sent, target, rest = frame[: -len("10=000|")].split("\x01", 7)
        # The clock may have been set back since, and a venue logs out if a repeat seems older than its original.
        original = min(first_sent[3:], stamp)
        return self._wrap(
            f"{msg_type}\x01{seq}\x0143=Y\x01{sender}\x0152={stamp}\x01{target}\x01122={original}\x01{rest}"
        )

    def gap_fill(self, first: int, end: int, stamp: str) -> str:
        return self.again(self.frame("4", first, stamp, f"123=Y\x0136={end}\x01"), stamp)

    def resend(
        self, first: int, end: int, sent: Iterable[tuple[int, bytes | None]], now: Callable[[], float]
    ) -> Iterator[list[str]]:
        """Frames that cover every number from `first` up to `end`, a few at a time."""
        frames: list[str] = []
        size = 0
        for count, (seq, frame) in enumerate(sent, 1):
            if frame:
                stamp = self.stamp(now())
                if first < seq:
                    frames.append(self.gap_fill(first, seq, stamp))
                frames.append(self.again(frame.decode("latin-1"), stamp))
                first, size = seq + 1, size + len(frame)
            if size >= _CHUNK_BYTES or not count % _CHUNK_MESSAGES:
                yield frames
                frames, size = [], 0
        yield [*frames, self.gap_fill(first, end, self.stamp(now()))] if first < end else frames
