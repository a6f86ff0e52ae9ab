"""Binance Spot. A section is a heading of its fix-api.md. Required tags, ranges and codes are in the dictionary."""

import re
from decimal import Decimal

from fixsdk import Message
from fixsdk.adapter import History, order_rule
from fixsdk.rules import Absent, Is, IsNot, Present, Problems, forbids, requires, rule

from . import messages as m
from .forms import Order, instructions_for, losing_direction
from .lists import Lists
from .messages import MDEntryType, OrdType
from .orders import filled_earlier

NEW = m.NewOrderSingle
CANCEL = m.OrderCancelRequest
CANCEL_AND_NEW = m.OrderCancelRequestAndNewOrderSingle
AMEND = m.OrderAmendKeepPriorityRequest
LIST = m.NewOrderList
SUBSCRIBE = m.MarketDataRequest
ORDERS = (NEW, CANCEL_AND_NEW, m.ListOrder)

TYPES, LIST_TYPES = "Supported Order Types", "Supported Order List Types"
ID = re.compile("[A-Za-z0-9_-]+")
_ID_FIELDS = ("cl_ord_id", "orig_cl_ord_id", "md_req_id", "cl_list_id", "orig_cl_list_id", "cancel_cl_ord_id")
_TRIGGER = ("trigger_type", "trigger_action", "trigger_price_type")
_TRIGGER_TERMS = ("trigger_price", "trigger_price_direction", "trigger_trailing_delta_bips")
_STOP = Is("ord_type", OrdType.STOP, OrdType.STOP_LIMIT) | (Is("ord_type", OrdType.PEGGED) & Present("trigger_price"))
_LIMITED = Is("ord_type", OrdType.LIMIT, OrdType.STOP_LIMIT)
_UNPRICED = Is("ord_type", OrdType.MARKET, OrdType.STOP)
_PEGGED = Is("ord_type", OrdType.PEGGED) | Present("peg_price_type")
_SUBSCRIBING = Is("subscription_request_type", m.SubscriptionRequestType.SUBSCRIBE)


@rule("client-logon", "Logon Request", m.Logon)
def client_logon(logon: m.Logon) -> Problems:
    """The client's Logon has the signature, the API key, ResetSeqNumFlag and MessageHandling."""
    if logon.uuid is None:
        for field in ("raw_data", "reset_seq_num_flag", "username", "message_handling"):
            if getattr(logon, field) is None:
                yield field, "is required"


@rule("id-characters", "Types", (*ORDERS, CANCEL, AMEND, LIST, SUBSCRIBE, m.OrderMassCancelRequest))
def id_characters(holder: Message | m.ListOrder) -> Problems:
    """An id of yours has only letters, digits, underscores and hyphens."""
    for field in _ID_FIELDS:
        if (id := getattr(holder, field, None)) and not ID.fullmatch(id):
            yield field, "takes only ASCII letters, digits, underscores and hyphens"


@rule("above-zero", "Types", (*ORDERS, AMEND))
def above_zero(order: Order | AMEND) -> Problems:
    """Prices and quantities are above 0."""
    for field in ("order_qty", "cash_order_qty", "max_floor", "price", "trigger_price"):
        if (value := getattr(order, field, None)) is not None and value <= 0:
            yield field, "must be above 0"


@rule("quantity", TYPES, (NEW, CANCEL_AND_NEW, LIST))
def quantity(message: NEW | CANCEL_AND_NEW | LIST) -> Problems:
    """An order has a quantity, or else at market a cash amount. The pending orders of an OPO list need neither."""
    orders: dict[str, Order]
    if isinstance(message, LIST):
        orders = {f"orders[{n}].": order for n, order in enumerate(message.orders) if not (n and message.opo)}
    else:
        orders = {"": message}
    for path, order in orders.items():
        if order.order_qty is None and order.cash_order_qty is None:
            yield f"{path}order_qty", "is required" + ", or cash_order_qty" * (order.ord_type == OrdType.MARKET)


@rule("iceberg", "NewOrderSingle", ORDERS, when=Present("max_floor"))
def iceberg(order: Order) -> Problems:
    """An iceberg is good till cancelled, and shows no more than its quantity (errors.md)."""
    if order.time_in_force not in (None, m.TimeInForce.GTC):
        yield "time_in_force", "must be GTC when max_floor is given"
    if order.order_qty and (order.max_floor or 0) > order.order_qty:
        yield "max_floor", f"must not be above order_qty, {order.order_qty}"


@rule("peg-terms", "NewOrderSingle", ORDERS, when=Present("peg_price_type"))
def peg_terms(order: Order) -> Problems:
    """A peg sets a limit, and is not smart-routed. A maker follows its own side, and whatever does so is good till
    cancelled. An offset has its type, and is of 100 levels at most (pegged_orders.md, rest-api.md)."""
    is_primary = order.peg_price_type == m.PegPriceType.read("5")
    if order.ord_type in (OrdType.MARKET, OrdType.STOP) or getattr(order, "sor", None):
        yield "peg_price_type", "must not be given for a market order, a stop without a limit, or with sor"
    if order.exec_inst and not is_primary:
        yield "peg_price_type", "must be the primary peg for a maker order"
    if is_primary and not order.trigger_type and order.time_in_force not in (None, m.TimeInForce.GTC):
        yield "time_in_force", "must be GTC with a primary peg"
    if (order.peg_offset_value is None) != (order.peg_offset_type is None):
        yield "peg_offset_type", "must be given with peg_offset_value, and only then"
    if (order.peg_offset_value or 0) > 100:
        yield "peg_offset_value", "must be at most 100"


@rule("names-an-order", "OrderCancelRequest", (CANCEL, CANCEL_AND_NEW, AMEND))
def names_an_order(request: CANCEL | CANCEL_AND_NEW | AMEND) -> Problems:
    """A change names its order by OrigClOrdID or OrderID. A cancel may name a list instead."""
    others = ("order_id", "orig_cl_list_id", "list_id") if isinstance(request, CANCEL) else ("order_id",)
    if all(getattr(request, field) is None for field in ("orig_cl_ord_id", *others)):
        yield "orig_cl_ord_id", f"is required, or else {' or '.join(others)}"


def type_of(order: m.ListOrder) -> str:
    """What Binance calls the order, leaving aside whether a stop has a limit."""
    if order.ord_type in (OrdType.STOP, OrdType.STOP_LIMIT) or order.trigger_type:
        return "STOP_LOSS" if order.trigger_price_direction == losing_direction(order.side) else "TAKE_PROFIT"
    return "MARKET" if order.ord_type == OrdType.MARKET else "LIMIT_MAKER" if order.exec_inst else "LIMIT"


@rule("list-shape", LIST_TYPES, LIST, when=Present("contingency_type"))
def list_shape(message: LIST) -> Problems:
    """A list is in one symbol. It has a working limit order and one pending order, or a pair on one side, or a working
    order and such a pair. A pair is a stop loss and a maker or take-profit order of one size, the lower one first. An
    OPO buys with its working order and sells with the others."""
    orders, has_working = message.orders, message.contingency_type == m.ContingencyType.ONE_TRIGGERS_THE_OTHER
    for index, order in enumerate(orders):
        if order.symbol != orders[0].symbol:
            yield f"orders[{index}].symbol", "must be that of the first order"
        if message.opo and order.side != (side := m.Side.SELL if index else m.Side.BUY):
            yield f"orders[{index}].side", f"must be {side.name} in an OPO list"
    if not has_working and (message.opo or len(orders) > 2):
        yield "contingency_type", "must be ONE_TRIGGERS_THE_OTHER in an OPO list, and in a list of three"
        return
    if has_working and type_of(orders[0]) not in ("LIMIT", "LIMIT_MAKER"):
        yield "orders[0].ord_type", "the working order must be a LIMIT or LIMIT_MAKER order"
    if len(orders) - has_working == 2:
        below, above = range(has_working, len(orders))
        stop, other = (below, above) if orders[below].side == m.Side.SELL else (above, below)
        if orders[above].side != orders[below].side:
            yield f"orders[{above}].side", "must be that of the other order of the pair"
        elif orders[above].order_qty != orders[below].order_qty:
            yield f"orders[{above}].order_qty", "must be that of the other order of the pair"
        elif type_of(orders[stop]) != "STOP_LOSS":
            yield f"orders[{stop}].ord_type", f"must be a STOP_LOSS order here, not {type_of(orders[stop])}"
        elif type_of(orders[other]) not in ("LIMIT_MAKER", "TAKE_PROFIT"):
            yield f"orders[{other}].ord_type", f"must be LIMIT_MAKER or TAKE_PROFIT here, not {type_of(orders[other])}"
        elif (low := _level(orders[below])) and (high := _level(orders[above])) and low >= high:
            yield f"orders[{below}]", f"is at {low}, and must be below the other order of the pair, at {high}"


def _level(order: m.ListOrder) -> Decimal | None:
    return order.trigger_price if order.trigger_type else order.price


@rule("list-instructions", LIST_TYPES, LIST, when=Present("contingency_type"))
def list_instructions(message: LIST) -> Problems:
    """Each order has the instructions of its place in the list, as the helpers for lists give them."""
    orders, has_working = message.orders, message.contingency_type == m.ContingencyType.ONE_TRIGGERS_THE_OTHER

    def steps(instructions: tuple[m.ListInstruction, ...]) -> list[tuple[str, int, str]]:
        found = [(i.list_trigger_type, i.list_trigger_trigger_index, i.list_trigger_action) for i in instructions]
        # For a list of three the page prints CANCEL where the working order must release, so either will do.
        return [(kind, n, "" if len(orders) == 3 and n == 0 else action) for kind, n, action in found]

    for index, order in enumerate(orders if has_working or len(orders) == 2 else ()):
        if steps(order.instructions) != steps(wanted := instructions_for(orders, index, has_working)):
            words = (
                f"{i.list_trigger_action.name} when order {i.list_trigger_trigger_index} is {i.list_trigger_type.name}"
                for i in wanted
            )
            yield f"orders[{index}].instructions", f"must be: {', then '.join(words) or 'none'}"


@rule("stream", "MarketDataRequest", SUBSCRIBE, when=_SUBSCRIBING & Present("entry_types"))
def stream(request: SUBSCRIBE) -> Problems:
    """A subscription is for trades alone, or for bids and offers together with a depth."""
    kinds = sorted(entry.md_entry_type for entry in request.entry_types)
    if kinds not in ([MDEntryType.TRADE], [MDEntryType.BID, MDEntryType.OFFER]):
        yield "entry_types", "must be TRADE alone, or BID and OFFER"
    elif len(kinds) == 2 and request.market_depth is None:
        yield "market_depth", "is required for bids and offers"


@order_rule("amend-reduces", "OrderAmendKeepPriorityRequest", AMEND, when=Present("order_qty"))
def amend_reduces(amendment: AMEND, history: History) -> Problems:
    """An amendment makes its order smaller."""
    if (
        (order := history.target)
        and order.qty
        and (amendment.order_qty or 0) >= (now := order.qty - filled_earlier(order))
    ):
        yield "order_qty", f"must be below the order's {now}"


@order_rule("order-matches", "OrderCancelRequest", (CANCEL, CANCEL_AND_NEW, AMEND), when=Present("orig_cl_ord_id"))
def order_matches(request: CANCEL | CANCEL_AND_NEW | AMEND, history: History) -> Problems:
    """The symbol, and the OrderID if it is given, are those of the order that OrigClOrdID names."""
    order = history.orders.get(request.orig_cl_ord_id or "")
    if order and not order.adopted and request.symbol != order.instrument:
        yield "symbol", f"must be the order's own, {order.instrument}"
    elif order and order.order_id and request.order_id is not None and str(request.order_id) != order.order_id:
        yield "order_id", f"must be the order's own, {order.order_id}"


@order_rule("list-matches", "OrderCancelRequest", CANCEL, when=Present("orig_cl_list_id") & Present("list_id"))
def list_matches(cancel: CANCEL, history: History[Lists]) -> Problems:
    """A ListID is that of the list which OrigClListID names."""
    known = history.venue_state.by_id.get(cancel.orig_cl_list_id or "")
    if known and known.list_id not in (None, cancel.list_id):
        yield "list_id", f"must be the list's own, {known.list_id}"


@order_rule("list-id-reused", "order history", LIST, source="fixsdk")
def list_id_reused(message: LIST, history: History[Lists]) -> Problems:
    """A list does not take the ClListID of one that still has a live order."""
    known = history.venue_state.by_id.get(message.cl_list_id)
    if known and any((order := history.orders.get(id)) and not order.is_done for id in known.order_ids):
        yield "cl_list_id", "is that of a list which is still live"


RULES = (
    client_logon,
    id_characters,
    above_zero,
    # Order types.
    quantity,
    forbids("cash-at-market", TYPES, ORDERS, "cash_order_qty", when=IsNot("ord_type", OrdType.MARKET)),
    forbids("cash-or-quantity", TYPES, ORDERS, "cash_order_qty", when=Present("order_qty")),
    requires("limit-price", TYPES, ORDERS, "price", when=_LIMITED & Absent("peg_price_type")),
    requires("limit-validity", TYPES, ORDERS, "time_in_force", when=_LIMITED & Absent("exec_inst")),
    forbids("market-no-price", TYPES, ORDERS, "price", when=_UNPRICED),
    forbids("maker-is-limit", TYPES, ORDERS, "exec_inst", when=IsNot("ord_type", OrdType.LIMIT, OrdType.PEGGED)),
    requires("stop-trigger", TYPES, ORDERS, *_TRIGGER, when=_STOP),
    requires("stop-price", TYPES, ORDERS, "trigger_price", when=_STOP & Absent("trigger_trailing_delta_bips")),
    requires("stop-direction", TYPES, ORDERS, "trigger_price_direction", when=_STOP & Present("trigger_price")),
    forbids(
        "no-trigger", TYPES, ORDERS, *_TRIGGER, *_TRIGGER_TERMS, when=Is("ord_type", OrdType.MARKET, OrdType.LIMIT)
    ),
    forbids("market-no-validity", TYPES, ORDERS, "time_in_force", "max_floor", when=_UNPRICED),
    iceberg,
    requires("peg", "NewOrderSingle", ORDERS, "peg_price_type", "peg_move_type", when=_PEGGED),
    peg_terms,
    # Changes.
    names_an_order,
    requires("amend-quantity", "OrderAmendKeepPriorityRequest", AMEND, "order_qty"),
    amend_reduces,
    order_matches,
    # Lists.
    requires("list-kind", LIST_TYPES, LIST, "contingency_type"),
    list_shape,
    list_instructions,
    list_matches,
    list_id_reused,
    # Market data.
    requires(
        "one-instrument",
        "InstrumentListRequest",
        m.InstrumentListRequest,
        "symbol",
        when=Is("instrument_list_request_type", m.InstrumentListRequestType.SINGLE_INSTRUMENT),
    ),
    requires("subscription", "MarketDataRequest", SUBSCRIBE, "instruments", "entry_types", when=_SUBSCRIBING),
    stream,
)
