"""Which instrument a report or a replace puts its order in."""

from collections.abc import Hashable

from .events import EventKind, OrderEvent, OrderStatus, Request, RequestKind
from .instruments import SYMBOL, Instruments, Naming, keyed
from .machine.statements import is_fuller_name
from .order import Order


def naming_in(event: OrderEvent) -> Naming:
    return event.naming or keyed(event.instrument)


def key_after(event: OrderEvent, order: Order, instruments: Instruments) -> Hashable:
    """Learns what the report shows of the instrument's names, and returns the order's key from now on."""
    belief, said = order.belief, naming_in(event)
    key = belief.identity.instrument
    if key is None:
        return instruments.learn(said)
    if event.kind is EventKind.REJECTED:
        # It repeats our words, and those may be what was wrong.
        return key
    if belief.identity.order_id is None and belief.phase is OrderStatus.PENDING_NEW:
        asked = next((each.naming for each in belief.pending if each.kind is RequestKind.NEW), None)
        return instruments.learn(_first_word(Naming(*asked) if asked else Naming((key,)), said))
    known = instruments.get(key) or Naming((key,))
    if instruments.key_for(said) == known.names[0]:
        return instruments.learn(said)
    # A later report may say more, such as an id or a day. Any other name is a leg's, or the underlying's.
    has_same_symbol = said.mark(SYMBOL) and (said.mark(SYMBOL) == known.mark(SYMBOL) or key in said.names)
    says_more = is_fuller_name(said.names[0], key) or (has_same_symbol and said.ids and b"\x0148=" not in order.wire)
    if says_more and len(str(said.names[0]).split()) == len(str(key).split()) and event.naming:
        return instruments.learn(said.plus(Naming((key,))))
    return known.names[0]


def _first_word(asked: Naming, said: Naming) -> Naming:
    """The venue's name for an instrument is the same on every order; ours need not be."""
    if asked.names == said.names and asked.marks in ((), said.marks):
        return said
    if is_fuller_name(asked.names[0], said.names[0]):
        return asked
    return said if said.differs_from(asked, but=[SYMBOL]) else said.plus(asked)


def moves(replace: Request, order: Order, instruments: Instruments) -> bool:
    """Whether the replace would give the order another instrument or side."""
    if replace.instrument is None or order.instrument is None:
        return False
    if replace.has_side and order.belief.identity.has_side and replace.buys != order.buys:
        return True
    named = replace.naming or Naming((replace.instrument,))
    known = instruments.get(order.instrument) or Naming((order.instrument,))
    known = next((known.plus(Naming(*each.naming)) for each in order.pending if each.naming and not each.target), known)
    if instruments.key_for(named) == known.names[0] or order.instrument in named.names:
        # Our symbol need not be the venue's, as long as it is one that the instrument is known by.
        return named.differs_from(known, but=[SYMBOL] if set(named.names) <= set(known.names) else [])
    is_vaguer = any(is_fuller_name(ours, name) for ours in known.names for name in named.names)
    return not is_vaguer and order.instrument not in instruments.keys_for(named)
