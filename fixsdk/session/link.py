"""Only an old import path, kept for programs that use it."""

from ..journal.numbers import Position as Position
from ..transport.errors import STOPPED as STOPPED
from ..transport.link import Link as Link
from ..transport.link import Sink as Sink
