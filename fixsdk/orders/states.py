"""Only an old import path, kept for programs that use it."""

from .events import OrderStatus as OrderStatus
from .machine.belief import FINISHED as FINISHED
