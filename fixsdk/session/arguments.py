"""What a client's methods take: the types that say what `send` returns, and the check of the constructor's."""

from typing import Literal, Protocol

from ..adapter.venue import Venue
from ..settings.settings import Settings
from ..wire.message import Message
from .application import CALLBACKS

Until = Literal["acknowledged", "done"]


class ChangesAnOrder(Protocol):
    @property
    def orig_cl_ord_id(self) -> object: ...


class _IsFixOrder(Protocol):
    @property
    def cl_ord_id(self) -> object: ...
    @property
    def ord_type(self) -> object: ...


class _IsFixedWidthOrder(Protocol):
    @property
    def token(self) -> object: ...
    @property
    def side(self) -> object: ...


class NewOrder(Message):
    """For type checkers alone: a new order of a venue that is known only at run time."""


MakesAnOrder = NewOrder | _IsFixOrder | _IsFixedWidthOrder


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
