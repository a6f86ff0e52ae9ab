"""What a client's methods take: the types that say what `send` returns, and the check of the constructor's."""

from typing import Literal, Protocol

from ..adapter.venue import Venue
from ..settings.settings import Settings
from ..wire.message import MayMakeOrder

CALLBACKS = ("on_logon", "on_logout", "on_message", "on_order", "on_book", "on_trade", "on_error")
Until = Literal["acknowledged", "done"]


# A package that an earlier release generated has only Message as its base, so `send` must go by its fields.
class _HasOrigClOrdID(Protocol):
    @property
    def orig_cl_ord_id(self) -> object: ...


class _HasOrderID(Protocol):
    @property
    def order_id(self) -> object: ...


MayBeAnOrder = MayMakeOrder | _HasOrigClOrdID | _HasOrderID
"""A message that names an existing order may still enter a new one, as a cancel-and-new does."""


class HasOrderFields(Protocol):
    """Requires a ClOrdID and an OrdType. If it names no existing order, it is a new one."""

    @property
    def cl_ord_id(self) -> str | int: ...
    @property
    def ord_type(self) -> str | int: ...


def check_arguments(call: str, venue: object, application: object, settings: object) -> None:
    is_application = any(hasattr(application, name) for name in CALLBACKS) and not isinstance(application, type)
    fits = {
        "venue": isinstance(venue, Venue),
        "settings": isinstance(settings, Settings),
        "application": is_application,
    }
    for (name, is_right), value in zip(fits.items(), (venue, settings, application), strict=True):
        if not is_right:
            what = f"the class {value.__name__} itself" if isinstance(value, type) else f"a {type(value).__name__}"
            raise TypeError(f"{name} is {what}; the call is {call}")
