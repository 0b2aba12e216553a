"""Steady work, for a fault to strike into."""

import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from tests.faults import workloads
from tests.faults.integrator import until


@contextmanager
def under_load(integrator):
    """Keep solves, sweeps and imports coming for as long as the block runs."""
    over = threading.Event()
    makers = [workloads.solve, lambda cost: workloads.sweep(cost, 60), workloads.solve]

    def feed():
        for cost, make in enumerate(itertools.cycle([*makers, workloads.table_import]), 1):
            integrator.submit(make(cost))
            if over.wait(0.4):
                return

    before = len(integrator.accepted)
    with ThreadPoolExecutor(1) as pool:
        feeding = pool.submit(feed)
        try:
            until(lambda: len(integrator.accepted) >= before + 2 or feeding.done())
            yield
        finally:
            over.set()
        feeding.result()
