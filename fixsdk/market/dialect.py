"""Market data as standard FIX has it. A venue overrides the places where it differs."""

import re
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, ClassVar, cast

from attrs import evolve

from ..errors import suggestion
from ..orders.fix.changes import derived, in_its_type
from ..orders.fix.dialect import FixOrders
from ..orders.fix.naming import naming_of
from ..orders.instruments import as_text
from ..wire.declare import Catalog
from ..wire.layout import Spec, layout_of
from ..wire.message import Message

BID, OFFER, TRADE, EMPTY_BOOK = "012J"
"""The values of MDEntryType that a book heeds."""
REQUEST = "V"
_SUBSCRIBE, _UNSUBSCRIBE = "12"
_FULL_REFRESH, _INCREMENTAL = "01"
_WITH_A_MONTH = re.compile(r"(\S+) (\d{6})(\d\d)?")


class FixBooks:
    """Words a venue's subscriptions, and says how its books are kept."""

    update_id_tags: ClassVar[tuple[int, int]] = (83, 83)
    """The tags of the first and the last update id that an entry covers. A hole between entries loses the book."""
    depth_limits_updates: ClassVar[bool] = True
    """False where the depth is only that of the snapshot, and updates come for every price."""
    is_lenient: ClassVar[bool] = False
    """Whether the venue may change or delete an entry that it has not shown."""
    starts_with_a_snapshot: ClassVar[bool] = True
    """False where the first increment builds the book from nothing."""

    def __init__(self, catalog: Catalog, orders: FixOrders) -> None:
        self._catalog, self._orders = catalog, orders

    def depth(self, wanted: int) -> int:
        """The MarketDepth to ask for, where 0 is the whole book."""
        spec = layout_of(cast(Any, self._catalog.get(REQUEST))).by_tag.get(264)
        if spec is None or _takes(spec, str(wanted)):
            return wanted
        # The dictionary lists the depths that there are.
        listed = sorted(int(code) for code in (spec.legal_codes() if spec.enum else spec.only or ()) if code.isdigit())
        return next((each for each in listed if each >= wanted > 0), 0 if 0 in listed else max(listed, default=wanted))

    def requests(
        self, id: str, instrument: Hashable, depth: int, trades: bool, fields: Mapping[str, Any]
    ) -> Sequence[Message]:
        """The messages that begin a subscription. The first is for the book, and has `id` as its MDReqID."""
        return [self.request(id, instrument, depth, (BID, OFFER, TRADE) if trades else (BID, OFFER), fields)]

    def request(
        self, id: str, instrument: Hashable, depth: int, entry_types: Sequence[str], fields: Mapping[str, Any]
    ) -> Message:
        """A MarketDataRequest. Each of `fields` is its own, or else its instrument's."""
        cls: Any = self._catalog.get(REQUEST)
        layout = layout_of(cls)
        specs, group = layout.by_tag, layout.by_tag.get(146)
        holder = layout_of(group.entry) if group else layout
        inner = {name: value for name, value in fields.items() if name not in layout.by_name}
        for name in inner.keys() - holder.by_name.keys():
            known = [*layout.by_name, *holder.by_name]
            raise TypeError(f"{name!r} is not a field of {cls.__name__}{suggestion(name, known)}")
        for name in fields.keys() & {specs[tag].name for tag in (262, 263) if tag in specs}:
            raise TypeError(f"{name} cannot be given, since the client keeps the subscription itself")
        given: dict[int, Any] = {262: id, 263: _SUBSCRIBE, 264: str(depth)}
        naming = _naming_tags(instrument, holder.by_tag)
        given |= {146: (derived(group.entry, (), naming, (), inner),)} if group else naming
        if types := specs.get(267):
            given[267] = tuple(derived(types.entry, (), {269: each}, (), {}) for each in entry_types)
        if kind := specs.get(265):
            given[265] = _INCREMENTAL if self._catalog.get("X") and _takes(kind, _INCREMENTAL) else _FULL_REFRESH
        if 266 in specs and specs[266].required:
            given[266] = True if specs[266].kind == "bool" else "Y"
        return derived(cls, (), given, (), {name: value for name, value in fields.items() if name not in inner})

    def ending(self, request: Any) -> Message:
        """The message that ends what this one began."""
        spec = layout_of(type(request)).by_tag[263]
        ending: Message = evolve(request, **{spec.name: in_its_type(spec, _UNSUBSCRIBE)})
        return ending

    def names(self, holder: Any) -> set[Hashable]:
        """What a message or an entry calls its instrument; nothing if it names none."""
        naming = naming_of(holder)
        return {as_text(name) for name in (*naming.names, self._orders.instrument(holder))} if naming else set()


def _takes(spec: Spec, code: str) -> bool:
    return code in spec.legal_codes() if spec.enum else code in (spec.only or (code,))


def _naming_tags(instrument: Hashable, specs: Mapping[int | None, Spec]) -> dict[int, Any]:
    """From a key such as those of `client.positions`."""
    text = str(instrument)
    if 48 in specs and (55 not in specs or (isinstance(instrument, int) and not specs[55].required)):
        return {48: text}
    if (found := _WITH_A_MONTH.fullmatch(text)) and 200 in specs:
        return {55: found[1], 200: found[2] + ("" if 205 in specs else found[3] or ""), 205: found[3]}
    return {55: text}


def with_symbol(entry: Any, symbol: str) -> Any:
    layout = layout_of(type(entry))
    return layout.build({spec.name: symbol if spec.tag == 55 else getattr(entry, spec.name) for spec in layout.specs})
