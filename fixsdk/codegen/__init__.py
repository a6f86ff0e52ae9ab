"""Dictionary -> readable modules of attrs classes and enums."""

from .module import render_messages
from .package import drift, render_package, write_files

__all__ = ["drift", "render_messages", "render_package", "write_files"]
