"""A program that has a signal land at chosen moments of a client's calls, and checks what the venue gets.

    python -m tests.support.interrupting tcp|memory COUNT [CALL,... [HANDLER,...]]

Python runs a handler as a function begins and after a call into C returns. A profile function sees both, and raises
the signal at the Nth. COUNT is how many moments to try for each call and handler; 0 is all of them.
"""

import faulthandler
import logging
import random
import signal
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from decimal import Decimal

from fixsdk import Client, FixsdkError, NotConnected, ValidationError
from fixsdk.testing import Simulator
from fixsdk.testing.acceptors import FixAcceptor
from fixsdk.venues import ltse

from .recorder import WAIT, Recorder
from .wire import pairs

CALLS = {
    "send": lambda run: run.client.send(run.buy("B")),
    "cancel": lambda run: run.client.cancel("A"),
    "replace": lambda run: run.client.replace("A", qty=200),
    "cancel_all": lambda run: run.client.cancel_all(),
    "kill_switch": lambda run: setattr(run.client, "kill_switch", False),
    "wait": lambda run: run.client.wait("A", timeout=0.001),
    "caught_up": lambda run: run.client.wait_until_caught_up(0.001),
    "status": lambda run: (run.client.status, run.client.orders["A"].status, run.client.positions),
    "new_id": lambda run: run.client.new_id(),
    "start": lambda run: run.client.start(),
    "stop": lambda run: run.client.stop(),
}
HANDLERS = {
    "stop": ["stop"],
    "cancel": ["kill_switch", "cancel_all"],
    "wind_down": ["wind_down", "stop"],
    "exit": ["cancel_all", "stop", "exit"],
}
VENUE = ltse.Venue()
frames = []


class Run:
    def __init__(self, sim, folder, call, steps):
        self.sim, self.call, self.steps, self.heard = sim, call, steps, Recorder()
        self.place = {"state_dir": folder, "sender_comp_id": "DESK", "keep_kill_switch": True}
        venue, settings, wiring = sim._arguments(self.place)
        self.client = Client(venue, self.heard, settings, **wiring)
        self.moments, self.where = 0, None

    def buy(self, id):
        return self.sim.sample_order(id, 100, Decimal(10))

    def handle(self, number, frame):
        self.where = "".join(traceback.format_stack(frame.f_back, 5))
        for step in self.steps:
            if step == "exit":
                sys.exit()
            elif step == "kill_switch":
                self.client.kill_switch = True
            else:
                with suppress(NotConnected):
                    getattr(self.client, step)()

    def interrupt(self, moment):
        def count(frame, event, argument):
            if event in ("call", "c_return"):
                self.moments += 1
                if self.moments == moment:
                    signal.raise_signal(signal.SIGTERM)

        if self.call != "start":
            self.client.start()
            self.client.wait(self.client.send(self.buy("A")), "acknowledged")
            self.client.wait_until_caught_up()
        signal.signal(signal.SIGTERM, self.handle)
        with suppress(FixsdkError, TimeoutError, SystemExit):
            try:
                sys.setprofile(count)
                CALLS[self.call](self)
            finally:
                sys.setprofile(None)

    def check(self):
        client, sim, steps = self.client, self.sim, self.steps if self.where else ()
        if "stop" in steps and self.call != "start":
            assert not client.is_running
            if "exit" not in steps:
                # With no help from a second stop.
                self.heard.logouts.next()
        # As `with` or the end of the process does.
        client.stop()
        sim.wait_until(lambda: not sim.exchange.participant("DESK").connection)
        sent = [dict(pairs(frame)) for frame in frames]
        types, numbers = "".join(tags[35] for tags in sent), [int(tags[34]) for tags in sent if 43 not in tags]
        expected = list(range(1, len(numbers) + 1))
        assert numbers == expected, f"{types} has the numbers {numbers}"
        if sim.server and self.call != "start":
            assert types.endswith("5") and types.count("5") == 1, f"{types} does not end with the one Logout"
        if {"cancel_all", "wind_down"} & set(steps) and self.call not in ("start", "stop"):
            self.check_cancels()
        due = NotConnected | ValidationError
        errors = [error for error in self.heard.errors.rest() if not isinstance(error, due)]
        assert not errors, errors
        with sim.connect(**self.place) as again:
            if "kill_switch" in steps and self.call not in ("stop", "kill_switch"):
                assert again.kill_switch
        for thread in threading.enumerate():
            if thread.name in ("fixsdk-link", "fixsdk-callbacks"):
                thread.join()

    def check_cancels(self):
        types = "".join(message.MSG_TYPE for message in self.sim.received)
        assert types.endswith("F") and types.count("F") >= types.count("D"), f"the venue got {types}"


def attempt(tcp, call, handler, moment):
    faulthandler.dump_traceback_later(2 * WAIT, exit=True)
    frames.clear()
    with tempfile.TemporaryDirectory() as folder, Simulator(VENUE, tcp=tcp) as sim:
        run = Run(sim, folder, call, HANDLERS[handler])
        try:
            run.interrupt(moment)
            run.check()
        except BaseException as error:
            error.add_note(f"{handler} at moment {moment} of {call}:\n{run.where}")
            raise
    return run.moments


def main(transport, count, calls=None, handlers=None):
    FixAcceptor._take = lambda self, raw, take=FixAcceptor._take: (frames.append(raw), take(self, raw))
    logging.disable()
    tcp, chance = transport == "tcp", random.Random(0)
    for call in calls.split(",") if calls else CALLS:
        # The first compiles, and so has moments that no later one does.
        total = min(attempt(tcp, call, "stop", 0) for _ in range(2))
        for handler in handlers.split(",") if handlers else HANDLERS:
            for moment in sorted(chance.sample(range(1, total + 1), min(int(count) or total, total))):
                print(call, handler, moment, flush=True)
                attempt(tcp, call, handler, moment)


if __name__ == "__main__":
    main(*sys.argv[1:])
