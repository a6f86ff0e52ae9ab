"""Only an old import path, kept for programs that use it."""

from ...transport.fix.engine import load as load
