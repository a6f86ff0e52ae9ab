"""A file as it was saved -> plain bytes: gzip is unpacked, and UTF-16 and UTF-32 become UTF-8."""

import codecs
import zlib
from collections.abc import Iterator
from itertools import chain
from typing import IO

from ..errors import FixsdkError
from ..text import marked_encoding

_CHUNK = 1 << 18
_GZIP = b"\x1f\x8b"


class LogError(FixsdkError, OSError):
    pass


def chunks(file: IO[bytes]) -> Iterator[bytes]:
    # read1 hands over what a pipe has now, rather than waiting for a full chunk.
    read = getattr(file, "read1", file.read)
    start, stream = _peeked(iter(lambda: read(_CHUNK), b""))
    if start.startswith(_GZIP):
        start, stream = _peeked(_unzipped(stream))
    encoding = marked_encoding(start)
    if encoding is None or encoding == "utf-8-sig":
        yield next(stream, b"").removeprefix(codecs.BOM_UTF8)
        yield from stream
    else:
        yield from (text.encode() for text in codecs.iterdecode(stream, encoding, "replace"))


def _peeked(stream: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    start = b""
    while len(start) < 4 and (more := next(stream, None)) is not None:
        start += more
    return start, chain([start], stream)


def _unzipped(stream: Iterator[bytes]) -> Iterator[bytes]:
    member = zlib.decompressobj(wbits=31)
    try:
        for data in stream:
            while data:
                if member.eof:
                    if not data.strip(b"\0"):
                        break
                    member = zlib.decompressobj(wbits=31)
                yield member.decompress(data, _CHUNK)
                data = member.unused_data if member.eof else member.unconsumed_tail
        yield member.flush()
    except zlib.error as error:
        raise LogError(f"the gzip data is damaged: {error}") from None
    if not member.eof:
        raise LogError("the gzip data is cut short")
