"""Only an old import path, kept for programs that use it."""

from ..settings.settings import FilePath as FilePath
from ..settings.settings import Settings as Settings
from ..settings.settings import Signer as Signer
from ..settings.settings import _Unstated as _Unstated  # Pickles of Settings name it.
