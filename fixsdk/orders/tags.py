"""Only an old import path, kept for programs that use it."""

from .fix.tags import describe as describe
from .fix.tags import facts as facts
from .fix.tags import read as read
