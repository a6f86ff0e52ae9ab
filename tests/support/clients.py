"""A Client or an AsyncClient behind one face, so that one test serves both.

The test calls the face and blocks. Callbacks are written as coroutines, and await the client that they are given.
"""

import asyncio
import inspect
import threading
from concurrent.futures import Future, wait
from functools import partial

from fixsdk import Application, AsyncApplication, AsyncClient, Client
from fixsdk.session.arguments import CALLBACKS
from fixsdk.session.waiting import finish

from .recorder import WAIT, Recorder

_WAITING = {name for name, _ in inspect.getmembers(AsyncClient, inspect.iscoroutinefunction)}


def in_thread(function, *arguments, **keywords):
    """A Future. The thread is a daemon, so a call that hangs fails its test and no more."""
    future = Future()

    def run():
        try:
            future.set_result(function(*arguments, **keywords))
        except BaseException as error:
            future.set_exception(error)

    threading.Thread(target=run, daemon=True).start()
    return future


def outcome(future):
    """Unlike `result(timeout)`, it cannot be taken for a TimeoutError of the call's own."""
    assert wait([future], WAIT).done, f"the call has not returned in {WAIT} seconds"
    return future.result()


async def blocking(function, *arguments):
    """For a callback that must block, on an event loop or off it."""
    try:
        asyncio.get_running_loop()
    except RuntimeError:
        return function(*arguments)
    return await asyncio.to_thread(function, *arguments)


class _Awaitable:
    """A Client whose methods can be awaited. They block, and never suspend."""

    def __init__(self, client):
        vars(self)["_client"] = client

    def __setattr__(self, name, value):
        setattr(self._client, name, value)

    def __getattr__(self, name):
        async def call(*arguments, **keywords):
            return member(*arguments, **keywords)

        member = getattr(self._client, name)
        return call if name in _WAITING else member


class Face:
    def __init__(self, client, loop, heard):
        vars(self).update(client=client, loop=loop, heard=heard, awaitable=client if loop else _Awaitable(client))

    def begin(self, name, *arguments, **keywords):
        """Call a method in a thread or a task of its own. Returns a Future."""
        method = getattr(self.client, name)
        if self.loop:
            return asyncio.run_coroutine_threadsafe(method(*arguments, **keywords), self.loop)
        return in_thread(method, *arguments, **keywords)

    def __getattr__(self, name):
        if name in _WAITING:
            return lambda *arguments, **keywords: outcome(self.begin(name, *arguments, **keywords))
        return getattr(self.client, name)

    def __setattr__(self, name, value):
        setattr(self.client, name, value)


class Clients:
    """Makes clients of one kind, and stops them at the end."""

    def __init__(self, kind):
        self._faces, self._loop = [], asyncio.new_event_loop() if kind is AsyncClient else None
        self._running = self._loop and in_thread(self._loop.run_forever)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        try:
            for face in self._faces:
                face.stop()
        finally:
            if loop := self._loop:
                loop.call_soon_threadsafe(loop.stop)
                outcome(self._running)
                loop.close()

    def make(self, sim, **keywords):
        """The keywords are callbacks and settings. `heard` on the result records each callback as it begins."""
        callbacks = {name: keywords.pop(name) for name in CALLBACKS if name in keywords}
        venue, settings, wiring = sim._arguments(keywords)
        return self.of(venue, settings, callbacks, **wiring)

    def of(self, venue, settings, callbacks=(), **wiring):
        heard = Recorder()

        async def call(name, client, *arguments):
            getattr(heard, name)(client, *arguments)
            if name in callbacks:
                await callbacks[name](face.awaitable, *arguments)

        if self._loop:
            vars(application := AsyncApplication()).update({name: partial(call, name) for name in CALLBACKS})
            client = AsyncClient(venue, settings, application, **wiring)
        else:
            plain = {name: lambda *arguments, name=name: finish(call(name, *arguments)) for name in CALLBACKS}
            vars(application := Application()).update(plain)
            client = Client(venue, application, settings, **wiring)
        self._faces.append(face := Face(client, self._loop, heard))
        return face

    def connect(self, sim, **keywords):
        (face := self.make(sim, **keywords)).start()
        return face
