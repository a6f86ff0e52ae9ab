"""How each venue's specification words its requests and reports, and what it can and cannot say."""

import re
from decimal import Decimal
from typing import ClassVar

from .market import Ask

TIME = "60=20270301-12:00:00.000000|"
STATUS = {"NEW": "0", "PARTIALLY_FILLED": "1", "FILLED": "2", "CANCELLED": "4", "REJECTED": "8", "EXPIRED": "C"}
EXEC_TYPE = {
    "accepted": "0",
    "done for day": "3",
    "cancelled": "4",
    "replaced": "5",
    "rejected": "8",
    "expired": "C",
    "restated": "D",
    "fill": "F",
    "correction": "G",
    "bust": "H",
    "status": "I",
}


def joined(tags):
    return "".join(f"{tag}={value}|" for tag, value in tags.items())


class Standard:
    """FIX 4.4."""

    instruments: ClassVar = {
        "ACME": "55=ACME|",
        "ES 202703": "55=ES|200=202703|",
        "ES 202706": "55=ES|200=202706|",
    }
    on_orders = on_reports = ""
    always_has_status = True
    has_gtc = reopens = corrects = busts_yesterday = has_mass_cancel = chains_changes = gives_status = True
    replaces_what_is_open = renumbers = has_sessions = has_only_gtc = has_rest = False
    closes_with = ("expired",)
    losable = ("accepted", "fill", "replaced", "cancelled")

    def has_status(self, order):
        return True

    def may_lose(self, kind, order):
        """Only what a later report can make good."""
        return kind in self.losable and bool(order.open or self.has_status(order))

    def can_tell_of_bust(self, trade):
        """After lost fills of its own size a bust leaves CumQty as it was, like that of a venue which never lowers it."""
        return trade.order.unheard != trade.qty

    def order(self, ask):
        terms = f"54={2 - ask.buys}|38={ask.qty}|40=2|44={ask.price}|59={int(ask.gtc)}|"
        return f"35=D|11={ask.id}|{self.instruments[ask.instrument]}{terms}{self.on_orders}"

    def mass_cancel(self, id):
        return f"35=q|11={id}|530=7|"

    def read(self, wire):
        tags = dict(pair.split("=", 1) for pair in wire.split("|") if pair)
        kind = {"D": "new", "F": "cancel", "G": "replace", "q": "mass"}[tags["35"]]
        instrument = tags.get("48") or " ".join(tags[tag] for tag in ("55", "200") if tag in tags)
        qty, price = int(tags.get("38", 0)), Decimal(tags.get("44", 0))
        return Ask(
            kind, tags["11"], tags.get("41", ""), instrument, tags.get("54") == "1", qty, price, tags.get("59") == "1"
        )

    def report(self, kind, order, exec_id, **details):
        tags = self.tags(kind, order, exec_id, **details)
        return f"35=8|{joined(tags)}{self.instruments[order.instrument]}{self.on_reports}"

    def tags(self, kind, order, exec_id, trade=None, answers="", left=0):
        tags = {11: order.id, 37: order.order_id, 17: exec_id, 150: EXEC_TYPE[kind], 39: STATUS[order.status]}
        tags |= {54: 2 - order.buys, 38: order.qty, 40: 2, 44: order.price, 59: int(order.gtc)}
        tags |= {14: order.filled, 151: order.open}
        if answers:
            tags |= {11: answers, 41: order.id}
        if trade:
            tags |= {32: trade.qty, 31: trade.price}
        special = {
            "replaced": {41: order.ids[-2:][0]},
            "bust": {19: trade and trade.id},
            "correction": {19: trade and trade.id},
            "status": {17: 0},
            "done for day": {39: 3, 151: 0},
            "restated": {378: 1},
        }
        return tags | special.get(kind, {})

    def refusal(self, ask, order, why):
        tags = {11: ask.id, 41: ask.target, 434: 1 if ask.kind == "cancel" else 2}
        tags |= {37: order.order_id, 39: STATUS[order.status]} if order else {37: "NONE", 39: 8}
        return f"35=9|{joined(tags)}{self.reason(why)}"

    def reason(self, why):
        return {"late": "102=0|", "unknown": "102=1|", "other": "102=99|"}[why]

    def mass_report(self, id, count):
        return f"35=r|11={id}|531=7|"


class Naming(Standard):
    """It gives an instrument's ISIN too on some messages, and so does the desk."""

    isins: ClassVar = {"ACME": "US0000000010", "ES 202703": "US0000000028", "ES 202706": "US0000000036"}

    def _isin(self, instrument, number):
        return f"48={self.isins[instrument]}|22=4|" * (number % 3 == 0)

    def order(self, ask):
        return super().order(ask) + self._isin(ask.instrument, ask.qty)

    def read(self, wire):
        return super().read(re.sub(r"\|48=\w+", "", wire))

    def report(self, kind, order, exec_id, **details):
        return super().report(kind, order, exec_id, **details) + self._isin(order.instrument, int(exec_id))


class Lme(Standard):
    instruments: ClassVar = {id: f"48={id}|22=8|" for id in ("1001", "1002", "1003")}
    on_orders = on_reports = (
        f"453=3|448=TRADER1|447=D|452=11|448=RISK1|447=D|452=81|448=77|447=P|452=301|581=3|528=P|529=E|{TIME}"
    )
    reopens = corrects = chains_changes = always_has_status = False
    closes_with = ("expired", "done for day")
    losable = ("accepted", "fill", "replaced")

    def has_status(self, order):
        return False

    def reason(self, why):
        return super().reason(why) + TIME

    def mass_cancel(self, id):
        return super().mass_cancel(id) + TIME

    def mass_report(self, id, count):
        return f"35=r|11={id}|1369=M{id}|530=7|531=7|533={count}|{TIME}"


class Fix42(Standard):
    reopens = corrects = has_mass_cancel = always_has_status = False
    losable = ("accepted", "fill", "replaced")

    def tags(self, kind, order, exec_id, **details):
        tags = super().tags(kind, order, exec_id, **details) | {20: 0, 6: order.price if order.filled else 0}
        return tags | ({150: tags[39]} if kind == "fill" else {})


class Ltse(Fix42):
    instruments: ClassVar = {symbol: f"55={symbol}|" for symbol in ("ZVZZT", "ZWZZT", "ZXZZT")}
    on_orders = f"18=i|21=1|47=A|{TIME}"
    on_reports = f"18=i|47=A|{TIME}"
    has_gtc = False
    closes_with = ()

    def has_status(self, order):
        return False

    # The specification leaves open whether a bust lowers CumQty, so next to one CumQty cannot show a lost fill.

    def may_lose(self, kind, order):
        return super().may_lose(kind, order) and not (kind == "fill" and order.is_busted)

    def can_tell_of_bust(self, trade):
        return not trade.order.unheard

    def tags(self, kind, order, exec_id, **details):
        if kind == "bust":
            # All but CumQty "will match original value".
            then = details["trade"].then
            return super().tags(kind, then, exec_id, **details) | {20: 1, 150: 4, 14: order.filled}
        return super().tags(kind, order, exec_id, **details) | ({39: 5} if kind == "replaced" else {})

    def refusal(self, ask, order, why):
        return super().refusal(ask, None, why)

    def reason(self, why):
        return "" if why == "other" else "102=1|"


class Lseg(Fix42):
    instruments: ClassVar = {f"FTSE {month}": f"167=FUT|55=FTSE|200={month}|" for month in (202703, 202706, 202709)}
    on_orders = (
        f"{TIME}77=O|47=F|2593=2|2594=2|2595=N|2594=4|2595=N|"
        "453=3|448=0|452=3|2376=0|448=2002|452=122|2376=24|448=3003|452=12|2376=24|"
    )
    on_reports = f"{TIME}77=O|47=F|"
    replaces_what_is_open = renumbers = True

    def has_status(self, order):
        return bool(order.open)

    def tags(self, kind, order, exec_id, **details):
        tags = super().tags(kind, order, exec_id, **details)
        special = {
            "bust": {20: 1, 150: 1 if order.open else 2, 39: 4},
            "status": {20: 3, 150: tags[39]},
            "replaced": {39: 1 if order.filled else 5},
        }
        return tags | special.get(kind, {})

    def reason(self, why):
        return f"58={why}|"


class Lightspeed:
    """INET orders on a single-account gateway. No report has a running total, so a fill cannot be lost."""

    instruments = ("ZVZZT", "ZWZZT", "ZXZZT")
    has_sessions = chains_changes = True
    has_gtc = reopens = corrects = busts_yesterday = has_mass_cancel = replaces_what_is_open = renumbers = False
    gives_status = always_has_status = has_only_gtc = has_rest = False
    closes_with = ()
    losable = ("accepted",)

    def has_status(self, order):
        return False

    def may_lose(self, kind, order):
        return kind in self.losable

    def can_tell_of_bust(self, trade):
        return True

    def _terms(self, order):
        what = f"I{'SB'[order.buys]}{order.qty:>6}{order.qty:>6}{order.instrument:<6}"
        return f"{what}{int(order.price * 10_000):010}0000099999Y"

    def order(self, ask):
        return f"O{ask.id:<16}{self._terms(ask)}{'':10}"

    def read(self, wire):
        token = wire[1:17].strip()
        if wire[0] == "X":
            return Ask("cancel", token, token)
        if wire[0] == "R":
            return Ask("replace", token, wire[17:33].strip(), qty=int(wire[33:39]), price=Decimal(wire[39:49]) / 10_000)
        return Ask(
            "new", token, "", wire[31:37].strip(), wire[18] == "B", int(wire[19:25]), Decimal(wire[37:47]) / 10_000
        )

    def report(self, kind, order, exec_id, trade=None, answers="", left=0):
        if kind == "fill":
            code, rest = "E", f"{trade.qty:>6}{int(trade.price * 10_000):010}{exec_id:>9}INETA{'':13}II"
        elif kind == "bust":
            return f"43200000B{trade.then.id:<16}{trade.id:>9}E"
        elif kind == "cancelled":
            code, rest = "C", f"{left:>6}U"
        elif kind == "rejected":
            code, rest = "J", "O"
        else:
            code, rest = "A", f"{order.order_id:>9}{self._terms(order)}{'':20}"
        return f"43200000{code}{order.id:<16}{rest}"

    def refusal(self, ask, order, why):
        if ask.kind == "replace":
            return f"43200000J{ask.id:<16}O"
        # Section 4.3: a cancel that a fill has beaten gets no answer.
        return "" if order and order.filled and order.status == "FILLED" else f"43200000Q{ask.id:<16}N"
