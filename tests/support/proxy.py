"""A real HTTP and SOCKS5 proxy on loopback, whose user is `desk` with the password `p@ss`."""

import asyncio
from contextlib import contextmanager

import pproxy

from .clients import in_thread, outcome


@contextmanager
def proxy_server():
    """Gives its host:port."""
    server, loop = pproxy.Server("http+socks5://127.0.0.1:1#desk:p@ss"), asyncio.new_event_loop()
    server.port = 0
    # With no memory of who has signed in, each connection must do so.
    listener = loop.run_until_complete(server.start_server({"rserver": [], "authtime": -1}))
    running = in_thread(loop.run_forever)
    try:
        yield f"127.0.0.1:{listener.sockets[0].getsockname()[1]}"
    finally:
        loop.call_soon_threadsafe(loop.stop)
        outcome(running)
        listener.close()
        for task in (tasks := asyncio.all_tasks(loop)):
            task.cancel()
        loop.run_until_complete(asyncio.wait([*tasks, loop.create_task(asyncio.sleep(0))]))
        loop.close()
