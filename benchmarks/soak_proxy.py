"""A proxy on loopback that cuts connections at seeded bytes."""

import random
import select
import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Self

_LOOPBACK, _TICK_SECONDS = "127.0.0.1", 0.05


class CuttingProxy:
    """Serves one connection at a time. `reach` gives the most bytes that the next one may carry in one direction."""

    def __init__(self, target: int, cuts: int, reach: Callable[[], int], seed: int) -> None:
        self._target, self._reach, self._chance = target, reach, random.Random(seed)
        self.cuts, self._most, self._is_closing = 0, cuts, False
        self._listener = socket.create_server((_LOOPBACK, 0))
        self.port: int = self._listener.getsockname()[1]
        self._thread = threading.Thread(target=self._serve, daemon=True)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._is_closing = True
        self._thread.join()
        self._listener.close()

    def stop_cutting(self) -> None:
        self._most = 0

    def _serve(self) -> None:
        while not self._is_closing:
            if select.select([self._listener], [], [], _TICK_SECONDS)[0]:
                with (
                    suppress(OSError),
                    self._listener.accept()[0] as client,
                    socket.create_connection((_LOOPBACK, self._target)) as venue,
                ):
                    self._relay(client, venue)

    def _relay(self, client: socket.socket, venue: socket.socket) -> None:
        peers, waiting = {client: venue, venue: client}, {client: bytearray(), venue: bytearray()}
        doomed, share = self._chance.choice((client, venue)), self._chance.random()
        # Reports take about four times the bytes of what they answer. One cut in four falls in the logon or recovery.
        reach = 1500 if self._chance.random() < 0.25 else self._reach() * (4 if doomed is client else 1)
        left = int(share * reach)
        for each in peers:
            each.setblocking(False)
            each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while not self._is_closing:
            readable, writable, _ = select.select(peers, [each for each in peers if waiting[each]], [], _TICK_SECONDS)
            for each in writable:
                is_counted = each is doomed and self.cuts < self._most
                sent = each.send(waiting[each][:left] if is_counted else waiting[each])
                del waiting[each][:sent]
                if is_counted and not (left := left - sent):
                    self.cuts += 1
                    return
            for each in readable:
                if data := each.recv(1 << 16):
                    waiting[peers[each]] += data
                elif not waiting[peers[each]]:
                    return
