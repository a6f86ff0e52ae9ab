"""Only an old import path, kept for programs that use it."""

from .events import OrderStatus as OrderStatus
from .machine.state import FINISHED as FINISHED
