"""A faster `__init__` for the classes that an application builds again and again.

A frozen attrs class sets each field through a function call. This one borrows the class's thawed twin,
where setting a field is a single instruction.
"""

import sys
from typing import Any

import attrs

from ..evolving import EVOLVE, being_evolved
from ..layout import Function, layout_of
from ..message import NO_ORIGIN, Message, inherit_origin

_SET_CLASS = vars(object)["__class__"].__set__


def speed_up(cls: Any) -> None:
    fields, plain = attrs.fields(cls), cls.__init__
    if not fields or hasattr(plain, "__wrapped__"):
        return
    for spec in layout_of(cls).specs:
        if spec.entry:
            speed_up(spec.entry)
    function = Function(f"build {cls.__name__}", "self, *, " + ", ".join(field.name for field in fields))
    constant, defaults = function.constant, {}
    # `attrs.evolve` gives every field, so a call that leaves this one out cannot be from there.
    telltale = next((field for field in reversed(fields) if field.default is None and not field.converter), None)
    if telltale:
        function.add(f"if _is_partial := {telltale.name} is {constant(attrs.NOTHING)}: {telltale.name} = None")
    everything = ", ".join(f"{field.name}={field.name}" for field in fields)
    function.add(f"if self.__class__ is not {constant(cls)}: {constant(plain)}(self, {everything})", "else:")
    lines = []
    for field in fields:
        name, default = field.name, field.default
        if isinstance(default, attrs.Factory):  # type: ignore[arg-type]
            defaults[name] = attrs.NOTHING
            lines.append(f"if {name} is {constant(attrs.NOTHING)}: {name} = {constant(default.factory)}()")
        elif default is not attrs.NOTHING:
            defaults[name] = attrs.NOTHING if field is telltale else default
        if field.converter:
            may_change = f"{name} is not None and {name}.__class__ is not {constant(tuple)}"
            lines.append(f"if {may_change}: {name} = {constant(field.converter)}({name})")
    lines.append(f"{constant(_SET_CLASS)}(self, {constant(layout_of(cls).builder)})")
    lines += (f"self.{field.name} = {field.name}" for field in fields)
    lines += [f"self._origin = {constant(NO_ORIGIN)}"] * issubclass(cls, Message)
    function.add(*(f"    {line}" for line in (*lines, f"self.__class__ = {constant(cls)}")))
    if issubclass(cls, Message):
        is_copy = f"{constant(sys._getframe)}().f_back.f_code is {constant(EVOLVE)}"
        is_copy = f"not _is_partial and {is_copy}" if telltale else is_copy
        function.add(f"if {is_copy}: {constant(inherit_origin)}(self, {constant(being_evolved)}(2))")
    fast: Any = function.compile()
    fast.__kwdefaults__, fast.__wrapped__ = defaults, plain
    fast.__name__, fast.__qualname__ = plain.__name__, plain.__qualname__
    cls.__init__ = fast
