"""The sockets, and the thread that waits on them. A simulation passes its own."""

import socket
import threading
from collections.abc import Callable, Iterator

from .dialling import Dialler
from .options import Options
from .settings import LinkSettings
from .waiting import Waiter


class Network:
    """The system's."""

    def run(self, steps: Iterator[None]) -> threading.Thread | None:
        """Take a link through its steps, each of which waits a moment at most. Returns the thread that does."""

        def take_all() -> None:
            for _ in steps:
                pass

        thread = threading.Thread(target=take_all, name="fixsdk-link", daemon=True)
        thread.start()
        return thread

    def waiter(self) -> Waiter:
        return Waiter()

    def dial(
        self,
        address: tuple[str, int],
        settings: LinkSettings,
        options: Options,
        waiter: Waiter,
        is_stopping: Callable[[], bool],
    ) -> socket.socket:
        """A connected socket that never blocks. Raises LogonError."""
        return Dialler(settings, options, waiter, is_stopping).dial(*address)
