"""Where a file may be written through a mapping.

A mapped write that finds the disk full kills the process with SIGBUS. That cannot happen where the blocks that were
allocated are written in place. A file system that copies on write, or that may share blocks, needs new ones.
"""

import os
from functools import cache
from pathlib import Path

_WRITE_IN_PLACE = ("ext4", "tmpfs")


def writes_in_place(file: int) -> bool:
    return _kind_of(os.fstat(file).st_dev) in _WRITE_IN_PLACE


@cache
def _kind_of(device: int) -> str | None:
    """Only Linux tells."""
    try:
        mounts = Path("/proc/self/mountinfo").read_text(errors="replace").splitlines()
    except OSError:
        return None
    wanted = f"{os.major(device)}:{os.minor(device)}"
    return next((line.partition(" - ")[2].split()[0] for line in mounts if line.split()[2] == wanted), None)
