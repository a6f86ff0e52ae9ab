"""What the writer of the format 2 folders and their tests share: the settings, the dates and the venues' words."""

import asyncio
import inspect
import threading
from datetime import UTC, datetime, time

from fixsdk import Schedule, Settings

from ..support.recorder import WAIT

TUESDAY, WEDNESDAY, THURSDAY, MONDAY = (datetime(2026, 12, day, 15, tzinfo=UTC).timestamp() for day in (15, 16, 17, 21))
WEEK = Schedule(time(17), time(22), start_day="Sunday", end_day="Friday")


class OnLoop:
    """Drives an AsyncClient with blocking calls."""

    def __init__(self, client):
        self.client, self.loop = client, asyncio.new_event_loop()
        self.thread = threading.Thread(target=self.loop.run_forever, daemon=True)
        self.thread.start()

    def close(self):
        self.loop.call_soon_threadsafe(self.loop.stop)
        self.thread.join()
        self.loop.close()

    def __getattr__(self, name):
        found = getattr(self.client, name)
        if not inspect.iscoroutinefunction(found):
            return found
        return lambda *arguments: asyncio.run_coroutine_threadsafe(found(*arguments), self.loop).result(WAIT)


def settings(name, folder, port, **more):
    more |= {"port": port, "state_dir": folder, "keep_kill_switch": True, "reconnect_interval": None}
    if name == "soup":
        return Settings(username="desk", password="x", **more)
    schedule = WEEK if name == "weekly" else None
    return Settings(sender_comp_id="DESK", target_comp_id="BROKER", day_starts_at=time(0), schedule=schedule, **more)


def fix_accepted(id, qty):
    return f"35=8|11={id}|37=V{id}|17=N{id}|150=0|39=0|55=ZVZZT|54=1|38={qty}|14=0|151={qty}|"


def fix_fill(id, exec_id, qty, filled, left):
    figures = f"38={filled + left}|32={qty}|31=10|14={filled}|151={left}"
    return f"35=8|11={id}|37=V{id}|17={exec_id}|150=F|39={1 if left else 2}|55=ZVZZT|54=1|{figures}|"


def soup_accepted(id, number, qty):
    return f"S36000000A{id:<16}{number:>9}IB{qty:>6}{qty:>6}ZVZZT 00001000000000099999Y{0:>26}NN    \n".encode()


def soup_fill(id, exec_id, qty):
    return f"S36000000E{id:<16}{qty:>6}0000100000{exec_id:>9}NSDQA             II\n".encode()
