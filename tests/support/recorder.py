"""An Application that a test can wait on."""

from queue import Empty, Queue

from fixsdk import Application

WAIT = 15


class Inbox(Queue):
    def next(self):
        try:
            return self.get(timeout=WAIT)
        except Empty:
            raise AssertionError(f"nothing came within {WAIT} seconds") from None

    def rest(self):
        return [self.get() for _ in range(self.qsize())]


class Recorder(Application):
    def __init__(self):
        self.logons, self.logouts, self.messages, self.events, self.errors = (Inbox() for _ in range(5))

    def on_logon(self, client):
        self.logons.put(client)

    def on_logout(self, client, reason):
        self.logouts.put(reason)

    def on_message(self, client, message):
        self.messages.put(message)

    def on_order(self, client, order, event):
        self.events.put((order, event))

    def on_error(self, client, error):
        self.errors.put(error)
