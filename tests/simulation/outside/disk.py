"""A real folder behind a disk that fills up, dies at any write, and forgets in a power cut what was not synced."""

import errno
import os

from fixsdk.journal.disk import Disk

_EXPENDABLE = ("delivered", "checkpoint")


class Hardware:
    """What outlasts a process."""

    def __init__(self, random, seen, has_power_cuts):
        self.random, self.seen, self.has_power_cuts = random, seen, has_power_cuts
        self.boots, self.maps = 1, random.random() < 0.7
        self.free = None
        """Bytes; None for plenty."""
        self.was_full = False
        self.writes_left = None
        """Until the process dies."""
        self.unsynced = {}
        """All that each file has held since it was last synced. None stands for no file."""

    def note(self, path):
        """Before a change."""
        if self.has_power_cuts:
            self.unsynced.setdefault(path, []).append(path.read_bytes() if path.exists() else None)

    def cut_power(self):
        self.boots += 1
        for path, versions in self.unsynced.items():
            if self.random.random() < 0.8:
                self.seen["unsynced data lost"] += 1
                if (data := self.random.choice([*versions, *[None] * (path.name in _EXPENDABLE)])) is None:
                    path.unlink(missing_ok=True)
                else:
                    path.write_bytes(data)
        self.unsynced.clear()


class SimulatedDisk(Disk):
    def __init__(self, hardware, life):
        self._hardware, self._life, self._paths = hardware, life, {}

    def boot(self):
        return self._hardware.boots

    def _change(self, path, partly=lambda: None):
        """Where a crash is due, only `partly` is done."""
        self._life.check()
        hardware = self._hardware
        hardware.note(path)
        if hardware.writes_left == 0:
            hardware.writes_left = None
            hardware.seen["crash at a write"] += 1
            partly()
            self._life.end()
        elif hardware.writes_left:
            hardware.writes_left -= 1

    def _use(self, count):
        hardware = self._hardware
        if hardware.free is not None:
            if count > hardware.free:
                hardware.seen["no space"] += 1
                hardware.was_full = True
                raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
            hardware.free -= count

    def _grow(self, file, end):
        self._use(max(end - os.fstat(file).st_size, 0))

    def open(self, path, is_new=False):
        self._life.check()
        if is_new or not path.exists():
            self._change(path)
            self._use(-path.stat().st_size if path.exists() else 0)
        self._paths[file := super().open(path, is_new)] = path
        return file

    def write(self, file, data, offset):
        def tear():
            count = self._hardware.random.choice([0, len(data), *[self._hardware.random.randint(0, len(data))] * 2])
            self._hardware.seen["torn write"] += 0 < count < len(data)
            os.pwrite(file, data[:count], offset)

        self._life.check()
        self._grow(file, offset + len(data))
        self._change(self._paths[file], tear)
        super().write(file, data, offset)

    def allocate(self, file, start, end):
        self._life.check()
        self._change(self._paths[file])
        self._grow(file, end)
        super().allocate(file, start, end)

    def truncate(self, file, size):
        self._life.check()
        self._change(self._paths[file])
        self._use(size - os.fstat(file).st_size)
        super().truncate(file, size)

    def sync(self, file):
        self._life.check()
        self._hardware.unsynced.pop(self._paths[file], None)

    def close(self, file):
        del self._paths[file]
        super().close(file)

    def map(self, file, size):
        return _Mapped(super().map(file, size), lambda path=self._paths[file]: self._change(path))

    def window(self, file, start, end):
        return _Window(lambda data, place: self.write(file, data, start + place)) if self._hardware.maps else None

    def rename(self, path, new):
        self._change(path)
        path.replace(new)
        # It syncs the folder, so every name now stands, though not what its file holds.
        unsynced = self._hardware.unsynced
        unsynced[new] = unsynced.pop(path, [])[:-1]
        for each, versions in list(unsynced.items()):
            unsynced[each] = [data or b"" for data in versions]
            if not (versions and each.exists()):
                del unsynced[each]

    def remove(self, path):
        self._life.check()
        if path.exists():
            self._change(path)
            self._use(-path.stat().st_size)
            super().remove(path)

    def close_all(self):
        for file in list(self._paths):
            self.close(file)


class _Window:
    def __init__(self, write):
        self._write, self.close = write, lambda: None

    def __setitem__(self, place, data):
        self._write(data, place.start)


class _Mapped:
    def __init__(self, memory, before_change):
        self._memory, self._before_change, self.close = memory, before_change, memory.close

    def __getitem__(self, place):
        return self._memory[place]

    def __setitem__(self, place, data):
        self._before_change()
        self._memory[place] = data
