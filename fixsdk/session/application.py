"""Only an old import path, kept for programs that use it."""

from typing import TYPE_CHECKING

from ..lazy import lazily
from .client import Application as Application

if TYPE_CHECKING:
    from .aio import AsyncApplication as AsyncApplication
else:
    __getattr__ = lazily(globals(), {"AsyncApplication": "..aio"})
