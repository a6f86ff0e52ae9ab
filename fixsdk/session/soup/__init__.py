"""Only an old import path, kept for programs that use it."""
