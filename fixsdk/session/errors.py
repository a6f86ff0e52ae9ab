"""Only an old import path, kept for programs that use it."""

from ..errors import SettingsError as SettingsError
from ..journal.errors import JournalError as JournalError
from ..journal.errors import TornRecord as TornRecord
from ..transport.errors import Cause as Cause
from ..transport.errors import EngineMissing as EngineMissing
from ..transport.errors import LogonError as LogonError
from ..transport.errors import NotConnected as NotConnected
from ..transport.errors import NotResent as NotResent
from ..transport.errors import Reason as Reason
from ..transport.errors import Throttled as Throttled
from ..transport.errors import WireError as WireError
