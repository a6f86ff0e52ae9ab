"""The messages in QuickFIX's file store, which its Python binding gives no way to reach."""

import mmap
import re
from pathlib import Path

from ...wire.frame import checksum


class SentMessages:
    """`.header` lists `number,offset,size ` for each frame in `.body`; the last entry for a number counts."""

    def __init__(self, folder: Path, ids: tuple[str, str, str]) -> None:
        self._index, self._body = (folder / f"{'-'.join(ids)}.{kind}" for kind in ("header", "body"))
        self._begin_string = ids[0]

    def _place(self, seq: int) -> tuple[int, int] | None:
        if not self._index.stat().st_size:
            return None
        with self._index.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as index:
            start = index.rfind(b" %d," % seq) + 1
            found = re.match(rb"%d,([0-9]+),([0-9]+) " % seq, index[start : start + 64])
        return (int(found[1]), int(found[2])) if found else None

    def get(self, seq: int) -> bytes | None:
        place = self._place(seq)
        if place is None:
            return None
        with self._body.open("rb") as file:
            file.seek(place[0])
            return file.read(place[1])

    def erase(self, seq: int) -> None:
        """Overwrite a frame with a Heartbeat of the same size, which the engine will gap-fill, never resend."""
        place = self._place(seq)
        if place is None:
            return
        body = b"35=0\x0134=%d\x01" % seq
        start = b"8=%b\x019=" % self._begin_string.encode()
        # Leading zeros in BodyLength take up the slack.
        start += b"%0*d\x01%b" % (place[1] - len(start) - len(body) - len(b"|10=000|"), len(body), body)
        with self._body.open("r+b") as file:
            file.seek(place[0])
            file.write(b"%b10=%03d\x01" % (start, checksum(start)))
