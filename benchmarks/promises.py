"""The rows of the method `reliable`. Every plan is judged on draws that no search has seen."""

import math
import time
from collections.abc import Callable
from functools import partial
from statistics import geometric_mean
from typing import NamedTuple

import pdsc
from api_schemas.plan.simulation import Simulation
from benchmarks import enumeration, yardsticks
from benchmarks.bench import Bench, figure, line, table
from benchmarks.generators import (
    Document,
    composed_network,
    tiny_project,
    with_loose_durations,
    with_types,
)
from benchmarks.memory import in_fresh_process
from benchmarks.simulating import decisions_of, formula_plan, simulated
from benchmarks.yardsticks import margin
from pdsc.examples import load_examples

FRESH_SEED = 20_090_301
ALLOWED_MISS = 0.01
OVERRUN = 1.1  # a solve may pass its time limit by this factor


class Trial(NamedTuple):
    """One plan beside its yardstick."""

    seconds: float
    margin: float
    ratio: float  # 0 if the yardstick has no plan that is on time

    @property
    def is_on_time(self) -> bool:
        """Whether every type is near its target, or above it."""
        return self.margin >= -ALLOWED_MISS


def uncertain(bench: Bench) -> None:
    """Cases with few projects and loose durations, beside four minutes of random search."""
    cases = bench.cases("uncertain")
    trials = _beside_search(bench, cases, "cases with on-time targets", 20 if bench.quick else 60)
    mean = geometric_mean(trial.ratio for trial in trials)
    bench.judge("7% cheaper by geometric mean", f"{1 - mean:.1%}", mean <= 0.93)


def houses(bench: Bench) -> None:
    """The two prefabricated houses among those, in less time."""
    _beside_search(bench, bench.cases("uncertain", pattern="^prefab"), "prefabricated houses", 10)


def serial(bench: Bench) -> None:
    """Shang and Song's chains, without a target, beside their published optima."""
    cases, known = bench.cases("shang-song"), bench.recorded("shang-song")

    def optimum(case: Document) -> float:
        return known[case["name"]]["published_total"] - known[case["name"]]["in_transit"]

    trials = _try(bench, cases, optimum, 60, projects=8_000_000)
    _sum_up(bench, trials, "serial chains without a target", "The published optima", 60, most=1.01)


def enumerated(bench: Bench) -> None:
    """Tiny instances, beside the best of all their plans."""
    cases = bench.chosen(tiny_project(seed=seed) for seed in range(4 if bench.quick else 12))
    best = partial(_cost_of, bench, enumeration.best_plan, projects=2_000_000)
    trials = _try(bench, cases, best, 60, projects=2_000_000)
    _sum_up(bench, trials, "tiny instances", "The best of all their plans", 60, most=1.01)


def varied(bench: Bench) -> None:
    """Other seeds, rates and targets, beside one service level and an earlier due date."""
    settings = [(0.02, 0.99), (0.5, 0.8), (0.1, 0.9), (2, 0.95), (0.05, 0.7), (0.25, 0.98)]
    cases = []
    for seed, (rate, target) in enumerate(settings[: 4 if bench.quick else None], start=1):
        base = load_examples()["prefab-house"]
        if seed > 2:
            base = composed_network(materials=10 * seed, activities=8 * seed, seed=100 + seed)
        case = with_types(with_loose_durations(base, seed=seed), rate=rate, variance=1.5 * rate)
        name = f"{'generated' if seed > 2 else 'house'}-rate-{rate}-target-{target}-seed-{seed}"
        cases.append(_promising(case, target) | {"name": name, "options": {"seed": seed}})
    dials = partial(_cost_of, bench, yardsticks.by_dials, projects=200_000)
    trials = _try(bench, bench.chosen(cases), dials, 10)
    beside = "The best single service level and earlier due date"
    _sum_up(bench, trials, "houses and networks at other rates and targets", beside, 10, most=1)


def large(bench: Bench) -> None:
    """The two largest joint cases, given loose durations and a target."""
    limit = 30 if bench.quick else 60
    table("Case", "Seconds", "Peak, MiB", "On time", "Error", "Cost")
    for given in bench.cases("composed", pattern="activities-(500|1000)$"):
        case = _promising(with_loose_durations(given, seed=1), 0.9)
        (plan, seconds), peak = in_fresh_process(partial(_plan, case, limit, bench.threads))
        run = _fresh(bench, case, plan, 10_000)
        (kind,) = run.project_types
        line(case["name"], seconds, peak, kind.on_time, kind.on_time_error, run.cost.total)
        result = f"{kind.on_time:.1%} ± {100 * kind.on_time_error:.1f} on time"
        result += f", in {figure(seconds)} s and {figure(peak)} MiB"
        size = f"{len(case['activities']):,} activities"
        bench.summarise(f"{size}, a target of 90%, up to {limit} s", "", result)
        met = margin(case, run) >= -ALLOWED_MISS and seconds <= OVERRUN * limit and peak < 2048
        bench.judge(f"{size}: on time, within the limit, under 2 GiB", result, met)


def _plan(case: Document, limit: float, threads: int) -> tuple[Document, float]:
    pdsc.solve(tiny_project(seed=0) | {"options": {"time_limit": 0.1}})  # loads the kernels
    options = case.get("options", {}) | {"method": "reliable", "time_limit": limit}
    started = time.perf_counter()
    plan = pdsc.solve(case | {"options": options}, threads=threads)
    seconds = time.perf_counter() - started
    return decisions_of(plan), seconds


def _fresh(bench: Bench, case: Document, plan: Document, projects: int) -> Simulation:
    return simulated(case, plan, projects, seed=FRESH_SEED, threads=bench.threads)


def _cost_of(
    bench: Bench, yardstick: Callable[[Document], Document | None], case: Document, projects: int
) -> float:
    plan = yardstick(case)
    return math.inf if plan is None else _fresh(bench, case, plan, projects).cost.total


def _promising(case: Document, target: float) -> Document:
    """With a target, and the due date that normal durations would keep with stock to spare."""
    unhurried = with_types(case, due=0, delay_penalty=1e-6)
    plan = formula_plan(unhurried, "sequential")
    for material, row in zip(case["materials"], plan["materials"], strict=True):
        row["base_stock"] = 1e9 * material.get("stockable", True)
    (kind,) = simulated(unhurried, plan, 1000).project_types
    return with_types(case, due=kind.finish_p95 + 1, on_time_target=target)


def _beside_search(bench: Bench, cases: list[Document], what: str, limit: float) -> list[Trial]:
    known = bench.recorded("uncertain")
    trials = _try(bench, cases, lambda case: known[case["name"]]["search"], limit)
    _sum_up(bench, trials, what, "Four minutes of random search", limit, most=1)
    return trials


def _try(
    bench: Bench,
    cases: list[Document],
    yardstick: Callable[[Document], float],
    limit: float,
    projects: int = 200_000,
) -> list[Trial]:
    trials = []
    table("Case", "Seconds", "On time less the target", "Cost", "Error", "Yardstick", "Ratio")
    for case in cases:
        plan, seconds = _plan(case, limit, bench.threads)
        run, theirs = _fresh(bench, case, plan, projects), yardstick(case)
        trial = Trial(seconds, margin(case, run), run.cost.total / theirs)
        costs = f"{run.cost.total:.5g}", run.cost.error, f"{theirs:.5g}", f"{trial.ratio:.4f}"
        line(case["name"], seconds, f"{trial.margin:+.4f}", *costs)
        trials.append(trial)
    return trials


def _sum_up(
    bench: Bench, trials: list[Trial], what: str, beside: str, limit: float, most: float
) -> None:
    on_time, worst = sum(t.is_on_time for t in trials), max(t.ratio for t in trials)
    ratios, slowest = [t.ratio for t in trials if t.ratio], max(t.seconds for t in trials)
    mean = geometric_mean(ratios)
    result = f"{mean:.3f} times the cost by geometric mean, {worst:.3f} at worst"
    if len(ratios) < len(trials):
        result += f", on the {len(ratios)} where the yardstick keeps the target too"
    result += f"; the slowest takes {figure(slowest)} s"
    if any(trial.margin for trial in trials):
        result = f"{on_time} keep their targets; {result}"
        bench.judge("all on time", f"{on_time} of {len(trials)}", on_time == len(trials))
    bench.summarise(f"{len(trials)} {what}, up to {limit:g} s each", beside, result)
    bench.judge(f"each at most {most} times the cost", f"{worst:.3f} at worst", worst <= most)
    bench.judge(f"each within {limit:g} s", f"{figure(slowest)} s", slowest <= OVERRUN * limit)


ROWS = (uncertain, houses, serial, enumerated, varied, large)
