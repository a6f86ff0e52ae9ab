"""Only an old import path, kept for programs that use it."""

from ..settings.schedule import Schedule as Schedule
