"""Only an old import path, kept for programs that use it."""

from .fix.requests import Holders as Holders
