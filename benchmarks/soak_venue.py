"""A venue made of stock QuickFIX, for the soak. It imports nothing of fixsdk, and keeps the true books."""

import os
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

# QuickFIX has no setting for the address, and listens on all. The port is a spare one, and only the proxy dials it.
CONFIG = """[DEFAULT]
ConnectionType=acceptor
SocketAcceptPort={port}
SocketNodelay=Y
FileStorePath={folder}
NonStopSession=Y
UseDataDictionary=N
[SESSION]
BeginString=FIX.4.2
SenderCompID=LTSE
TargetCompID=SOAK
"""


@dataclass
class Books:
    open_qty: dict[str, int] = field(default_factory=dict)
    """Of every order that the application was given."""
    fills: list[tuple[str, str, int]] = field(default_factory=list)
    """The order, the ExecID and the quantity."""
    cancels: set[str] = field(default_factory=set)
    """Their own ClOrdIDs."""
    repeats: int = 0
    """Orders and cancels that it was given a second time."""


def serve(port: int, folder: str, pipe: Connection) -> None:
    """Says when it listens, and gives its books when asked. Orders fill share by share; an even one leaves one."""
    import quickfix as fix

    books, sizes, reports = Books(), dict[str, int](), iter(range(1, 1 << 62))

    def send(session: Any, msg_type: str, tags: dict[int, object]) -> None:
        message = fix.Message()
        message.getHeader().setField(35, msg_type)
        for tag, value in tags.items():
            message.setField(tag, str(value))
        fix.Session.sendToTarget(message, session)

    def report(session: Any, id: str, status: str, filled: int, more: dict[int, object]) -> str:
        exec_id = f"E{next(reports)}"
        order = {11: id, 37: f"V{id}", 38: sizes[id], 40: 2, 44: 10, 54: 1, 55: "ZVZZT", 59: 0}
        figures = {6: 10 if filled else 0, 14: filled, 31: 0, 32: 0, 151: books.open_qty[id]}
        send(session, "8", order | figures | {17: exec_id, 20: 0, 39: status, 150: status} | more)
        return exec_id

    def enter(session: Any, id: str, qty: int) -> None:
        sizes[id] = books.open_qty[id] = qty
        report(session, id, "0", 0, {})
        for filled in range(1, qty + qty % 2):
            books.open_qty[id] -= 1
            books.fills.append((id, report(session, id, "1" if filled < qty else "2", filled, {31: 10, 32: 1}), 1))

    def cancel(session: Any, id: str, target: str) -> None:
        books.cancels.add(id)
        if left := books.open_qty.get(target):
            books.open_qty[target] = 0
            report(session, target, "4", sizes[target] - left, {11: id, 41: target})
        else:
            send(session, "9", {11: id, 41: target, 37: "NONE", 39: 8, 102: 1 if left is None else 0, 434: 1})

    def ignore(*_: object) -> None:
        pass

    class Venue(fix.Application):  # type: ignore[misc]
        onCreate = onLogon = onLogout = toAdmin = fromAdmin = toApp = ignore

        def fromApp(self, message: Any, session: Any) -> None:
            id = message.getField(11)
            if id in sizes or id in books.cancels:
                books.repeats += 1
            elif message.getHeader().getField(35) == "D":
                enter(session, id, int(message.getField(38)))
            else:
                cancel(session, id, message.getField(41))

    (path := Path(folder, "venue.cfg")).write_text(CONFIG.format(port=port, folder=folder))
    settings, venue = fix.SessionSettings(str(path)), Venue()
    store = fix.FileStoreFactory(settings)
    acceptor = fix.SocketAcceptor(venue, store, settings)
    acceptor.start()
    try:
        pipe.send("listening")
        pipe.recv()
        pipe.send(books)
    finally:
        # The acceptor's `stop` can end in a segmentation fault, and nothing here needs saving.
        os._exit(0)
