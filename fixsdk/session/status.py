"""Only an old import path, kept for programs that use it."""

from ..runtime.status import Status as Status
