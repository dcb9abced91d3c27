"""Looks at running processes."""
import contextlib
import os
from pathlib import Path


def children(pid):
    """Those of all its threads."""
    found = []
    for listing in Path(f"/proc/{pid}/task").glob("*/children"):
        with contextlib.suppress(OSError):
            found += map(int, listing.read_text().split())
    return found


def status(pid):
    """The fields of /proc/PID/stat that follow its name; none if it is gone."""
    try:
        return Path(f"/proc/{pid}/stat").read_text().rsplit(")", 1)[1].split()
    except OSError:
        return []


def alive(pid):
    return status(pid)[:1] not in ([], ["Z"])


def cpu_seconds(pid):
    return sum(map(int, status(pid)[11:13])) / os.sysconf("SC_CLK_TCK")
