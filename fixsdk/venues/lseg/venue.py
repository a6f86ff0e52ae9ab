"""How SOLA's session differs from standard FIX."""

from attrs import evolve

from fixsdk import Message, Reason
from fixsdk.adapter import Fault, FixVenue, shipped

from .error_codes import ErrorCode, error_code
from .messages import CATALOG, TradeCaptureReport
from .orders import LsegOrders
from .rules import RULES
from .state import Queries

_CODE_OF_FIELD = {"open_close": ErrorCode.OPEN_CLOSE_INVALID, "ord_type": ErrorCode.PRICE_TYPE_INVALID}
_CODE_OF_CHECK = {"characters": ErrorCode.BINARY_DATA, "format": ErrorCode.SYNTAX}
_WRONG_USER = (ErrorCode.USER_ID_INVALID, ErrorCode.USER_DEACTIVATED)


class Venue(FixVenue):
    """LSEG's derivatives market on SOLA, specification 5.4.1."""

    catalog = CATALOG
    dictionaries = shipped("lseg.xml")
    standard_rules = RULES
    simulator = f"{__package__}.simulator:Answers"
    dialect_class = LsegOrders
    timezone_name = "Europe/London"
    target_comp_id = "LSE1"
    max_session_text = 26

    def new_state(self) -> Queries:
        return Queries()

    def is_outgoing(self, message: Message) -> bool:
        if isinstance(message, TradeCaptureReport):
            return message.exec_type is None
        return super().is_outgoing(message)

    def reason_for(self, message: Message, at_logon: bool, has_password: bool) -> Reason:
        code = error_code(message) if at_logon else None
        reason = super().reason_for(message, at_logon, has_password and code is not ErrorCode.SESSION_INACTIVE)
        return evolve(reason, final=reason.final or code in _WRONG_USER)

    def error_code(self, fault: Fault) -> int | None:
        name = fault.field.rpartition(".")[2]
        code = _CODE_OF_CHECK.get(fault.check)
        if fault.check in ("required", "value"):
            code = _CODE_OF_FIELD.get(name)
        elif fault.check in ("length", "range"):
            too_small = "below" in fault.text or "least" in fault.text
            code = ErrorCode.VALUE_TOO_SMALL if too_small else ErrorCode.VALUE_TOO_BIG
        elif fault.check == "entries":
            code = ErrorCode.LEG_COUNT_INVALID if name == "legs" else ErrorCode.ENTRY_COUNT_INVALID
        elif fault.check == "unknown" and fault.tag == 110:
            code = ErrorCode.MIN_QTY_FIXED
        return None if code is None else code.value
