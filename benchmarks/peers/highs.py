"""The baseline that a good analyst would write: HiGHS, with secants refined until the gap closes.

Each round solves a relaxation, so its bound is true. Its solutions are costed by the real
formulas, and the net lead times that they use become new ends of secants. Early rounds are
solved loosely, and each starts from the best plan so far. Reading and pooling are not timed.
"""

import math
import time
from collections.abc import Sequence

import highspy

from api_schemas.validation.reading import read_instance
from benchmarks.generators import Document
from benchmarks.outcome import Outcome
from benchmarks.peers.highs_model import Model, Network

SCALED_TOTAL = 1e4


def solve(document: Document, *, gap: float, seconds: float, threads: int) -> Outcome:
    search = _Search(Network(read_instance(document).instance))
    # HiGHS keeps one thread pool per process, and our own solver sizes it differently.
    highspy.Highs.resetGlobalScheduler(True)
    while search.outcome.gap > gap and search.elapsed() < seconds:
        search.refine(max(gap / 2, min(search.outcome.gap / 10, 0.01)), seconds, threads)
    search.outcome.seconds = search.elapsed()
    search.outcome.proved = search.outcome.gap <= gap
    highspy.Highs.resetGlobalScheduler(True)
    return search.outcome


class _Search:
    def __init__(self, network: Network) -> None:
        self.started = time.perf_counter()
        self.network = network
        self.best = network.useful(network.slowest), network.longest
        self.outcome = Outcome(total=network.total(*self.best))
        self.breaks = {
            name: {
                max(0, item.replenishment(network.at_once) - network.slowest[name]),
                item.replenishment(network.slowest),
            }
            for name, item in network.items.items()
        }

    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def refine(self, gap: float, seconds: float, threads: int) -> None:
        model = Model(self.network, self.breaks, *self.best)
        scale = SCALED_TOTAL / self.outcome.total
        highs = highspy.Highs()
        highs.silent()
        is_mip = model.load(highs, scale)
        time_limit = max(seconds - self.elapsed(), 1e-3)
        for option in {"mip_rel_gap": gap, "threads": threads, "time_limit": time_limit}.items():
            highs.setOptionValue(*option)
        highs.cbMipImprovingSolution.subscribe(
            lambda event: self._offer(model, event.data_out.mip_solution)
        )
        if highs.run() == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS could not solve the baseline's model")
        info = highs.getInfo()
        if is_mip:
            self.outcome.bound = max(self.outcome.bound, info.mip_dual_bound / scale)
        elif highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
            self.outcome.bound = max(self.outcome.bound, info.objective_function_value / scale)
        if info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
            values = highs.getSolution().col_value
            self._offer(model, values)
            self._add_breaks(model, values)

    def _offer(self, model: Model, values: Sequence[float]) -> None:
        decisions = model.decisions(values)
        total = self.network.total(*decisions)
        if total < self.outcome.total:
            self.best, self.outcome.total = decisions, total
            self.outcome.plans.append((self.elapsed(), total))

    def _add_breaks(self, model: Model, values: Sequence[float]) -> None:
        for name, breaks in self.breaks.items():
            low, high = min(breaks), max(breaks)
            if self.network.stock_cost(name, high) > self.network.stock_cost(name, low):
                exposure = low + sum(values[segment] for segment in model.segments[name])
                breaks |= {math.floor(exposure + 1e-5), math.ceil(exposure - 1e-5)}
