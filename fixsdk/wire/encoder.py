"""Only an old import path, kept for programs that use it."""

from .compiled.encoder import Encoder as Encoder
