"""Only an old import path, kept for programs that use it."""

from ..exchange import Dialect as Dialect
from ..exchange import News as News
from ..exchange import Refusal as Refusal
