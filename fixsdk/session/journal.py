"""Only an old import path, kept for programs that use it."""

from ..journal.file import Journal as Journal
from ..journal.records import Record as Record
