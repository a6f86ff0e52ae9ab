"""LSEG derivatives on SOLA: FIX 4.2, specification 5.4.1."""

from .error_codes import ErrorCode as ErrorCode
from .error_codes import error_code as error_code
from .messages import *  # noqa: F403
from .mifid import SpecialCode as SpecialCode
from .mifid import mifid as mifid
from .venue import Venue as Venue
