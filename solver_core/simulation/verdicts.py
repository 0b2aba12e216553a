"""What a simulation adds to a plan, and the simulation of anyone's plan."""

from collections.abc import Callable, Iterator
from time import monotonic
from typing import Any, NamedTuple

import numpy as np

from api_schemas import limits
from api_schemas.faults import Fault, InvalidInputError, Notice
from api_schemas.instance import Instance, promised_finish
from api_schemas.plan.plan import SolveProgress
from api_schemas.plan.simulation import Current, Simulation
from api_schemas.validation.plans import CheckedPlan
from solver_core.clock import Clock, OutOfTimeError
from solver_core.explain.comparison import saving_percent
from solver_core.model.compiling import CompiledInstance, compile_instance
from solver_core.simulation.figures import Statistics, standard_error
from solver_core.simulation.judging import Verdict, judge
from solver_core.simulation.policy import Policy, current_policy, given_policy
from solver_core.simulation.sizing import blocking_of, traffic_of
from solver_core.simulation.warming import warm_up_simulation
from solver_core.simulation.world import TooLargeError, World

SECONDS_PER_ORDER = 4e-8
"""On a slow machine. It only decides how much of a time limit a solve leaves over."""
MOST_RESERVED = 0.25


class Judgement(NamedTuple):
    """The simulated parts of a plan. Without a `simulation`, the warnings say why."""

    warnings: list[Notice]
    simulation: Simulation | None = None
    current: Current | None = None
    baseline: dict[str, Any] | None = None
    """The simulated fields of the plan's `baseline`."""


def clock_before_simulating(compiled: CompiledInstance, clock: Clock) -> Clock:
    """A clock that leaves a plan and its baseline the time to be simulated."""
    try:
        load = traffic_of(World(compiled))
    except TooLargeError:
        return clock
    size = blocking_of(load, compiled.instance.options.simulated_projects)
    seconds = 2 * size.blocks * load.work(size.periods) * SECONDS_PER_ORDER
    return Clock(clock.ends_at - min(seconds, MOST_RESERVED * clock.remaining()), clock.should_stop)


def judge_plan(
    compiled: CompiledInstance,
    plan: Policy,
    baseline: Policy | None,
    clock: Clock,
    threads: int = 1,
    report: Callable[[float], None] = lambda share: None,
) -> Judgement:
    """Simulate a plan, its baseline and today's practice on the same draws."""
    current = current_policy(compiled)
    others = [policy for policy in (baseline, current) if policy is not None and policy is not plan]
    try:
        verdict = judge(World(compiled), [plan, *others], clock, threads, report)
    except TooLargeError as error:
        return _not_simulated(str(error), "/options/simulate")
    except OutOfTimeError:
        reason = "It was stopped, or time ran out. Raise `time_limit`, or simulate the plan later."
        return _not_simulated(reason, "/options/time_limit")
    own, warnings = verdict.statistics[0], _warnings(compiled.instance, verdict)
    judgement = Judgement(warnings, own.simulation(warnings))
    if baseline is not None:
        simulation, saving = _beside(own if baseline is plan else verdict.statistics[1], own)
        fields = {f"simulated_{name}": value for name, value in saving.items()}
        judgement = judgement._replace(baseline={"simulation": simulation, **fields})
    if current is not None:
        simulation, saving = _beside(verdict.statistics[-1], own)
        judgement = judgement._replace(current=Current(simulation=simulation, **saving))
    return judgement


def simulate(
    plan: CheckedPlan,
    *,
    should_stop: Callable[[], bool] | None = None,
    on_progress: Callable[[SolveProgress], None] | None = None,
    threads: int = 1,
) -> Simulation:
    """What anyone's plan does against random demand, lead times and durations.

    If it is stopped, or time runs out, it gives the figures so far with a warning; or raises
    OutOfTimeError if they are too few to have an error.
    """
    warm_up_simulation()  # before the clock starts
    instance = plan.checked.instance
    clock = Clock(monotonic() + instance.options.time_limit, should_stop)
    compiled = compile_instance(instance)

    def report(share: float) -> None:
        if on_progress is not None:
            on_progress(SolveProgress(simulated_share=share))

    try:
        verdict = judge(
            World(compiled), [given_policy(compiled, plan.decisions)], clock, threads, report
        )
    except TooLargeError as error:
        detail = f"This is too large to simulate. {error}"
        raise InvalidInputError([Fault(pointer="/instance", detail=detail)]) from None
    return verdict.statistics[0].simulation(plan.warnings + _warnings(instance, verdict))


def _not_simulated(reason: str, pointer: str) -> Judgement:
    detail = f"The plan was not simulated, so how often it is on time is not known. {reason}"
    return Judgement([Notice(code="not_simulated", detail=detail, pointers=[pointer])])


def _beside(other: Statistics, own: Statistics) -> tuple[Simulation, dict[str, float]]:
    """Both met the same draws, so the saving is surer than either cost."""
    error = standard_error(other.cost_deviations() - own.cost_deviations())
    return other.simulation([]), {
        "saving": other.cost - own.cost,
        "saving_error": float(error),
        "saving_percent": saving_percent(other.cost, own.cost),
    }


def _warnings(instance: Instance, verdict: Verdict) -> list[Notice]:
    warnings = list(_missed_targets(instance, verdict.statistics[0]))
    stated = [i for i, item in enumerate(instance.materials) if item.demand_std is not None]
    if stated:
        detail = (
            "The simulation leaves `demand_std` out: it draws only projects and "
            "`external_demand`. Give any other variation as one of those."
        )
        pointers = [f"/materials/{i}/demand_std" for i in stated[: limits.MAX_WARNING_POINTERS]]
        warnings.append(Notice(code="demand_std_not_simulated", detail=detail, pointers=pointers))
    if verdict.cut_short:
        detail = (
            "The simulation was stopped, or time ran out, so it has fewer projects and larger "
            "errors, and may differ from run to run. Raise `time_limit`."
        )
        pointers = ["/options/time_limit"]
        warnings.append(Notice(code="simulation_cut_short", detail=detail, pointers=pointers))
    return warnings


def _missed_targets(instance: Instance, own: Statistics) -> Iterator[Notice]:
    shares, errors = own.on_time, own.on_time_errors()
    for index in np.flatnonzero(own.total.projects).tolist():
        kind = instance.project_types[index]
        if kind.on_time_target is None or shares[index] >= kind.on_time_target:
            continue
        target = kind.on_time_target
        detail = (
            f"{shares[index]:.1%} (± {errors[index]:.1%}) of the {kind.id!r} projects finish by "
            f"{promised_finish(kind)}, short of the target of {100 * target:g}%. That share can be "
            f"promised a finish of {own.finish_kept_by(index, target)}."
        )
        pointers = [f"/project_types/{index}/on_time_target"]
        yield Notice(code="target_missed", detail=detail, pointers=pointers)
