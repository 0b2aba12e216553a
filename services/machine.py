"""What this process may use of the machine it runs on."""

import os
import socket
from pathlib import Path


def usable_cores() -> int:
    """The cores allowed by both the affinity mask and a container's CPU quota."""
    if hasattr(os, "sched_getaffinity"):
        cores = len(os.sched_getaffinity(0))
    else:
        cores = os.cpu_count() or 1
    try:
        quota, period = Path("/sys/fs/cgroup/cpu.max").read_text().split()
        return max(1, min(cores, int(quota) // int(period)))
    except (OSError, ValueError):  # no such file, or a quota of "max"
        return cores


def machine_id() -> str:
    """A name that containers on one host share, unlike their host names."""
    try:
        return Path("/proc/sys/kernel/random/boot_id").read_text().strip()
    except OSError:
        return socket.gethostname()
