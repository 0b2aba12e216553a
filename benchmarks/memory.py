"""Two measures of the memory that a call takes, in MiB."""

import multiprocessing
import re
import resource
import tracemalloc
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import TypeVar

MIB = 2**20

Result = TypeVar("Result")


def peak_allocation(call: Callable[[], object]) -> float:
    """Python's, NumPy's and Numba's own, without the libraries that would hide any growth."""
    tracemalloc.start()
    try:
        call()
        return tracemalloc.get_traced_memory()[1] / MIB
    finally:
        tracemalloc.stop()


def in_fresh_process(call: Callable[[], Result]) -> tuple[Result, float]:
    """The call's result, and the peak resident memory of a process that did nothing else."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as fresh:
        return fresh.submit(_with_peak_resident, call).result()


def _with_peak_resident(call: Callable[[], Result]) -> tuple[Result, float]:
    result, status = call(), Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage would start from the parent's peak
        return result, int(re.findall(r"VmHWM:\s*(\d+)", status.read_text())[0]) / 1024
    return result, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / MIB
