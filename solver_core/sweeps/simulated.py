"""Points that are simulated. That takes far longer than solving, so each is planned in full."""

from api_schemas.faults import Notice
from api_schemas.instance import Options
from api_schemas.plan.plan import Plan
from api_schemas.plan.simulation import Simulation
from api_schemas.sweeps.points import CheckedSweep
from api_schemas.sweeps.sweep import PointSimulation, PointType, SweepRow


def is_simulated_point(options: Options) -> bool:
    """Unlike a solve, a point is simulated only on request, or by the method `reliable`."""
    return bool(options.simulate) or options.method == "reliable"


def row_of_plan(sweep: CheckedSweep, index: int, plan: Plan) -> SweepRow:
    """The main figures of a point's plan."""
    scenario, values = sweep.labels(index)
    return SweepRow(
        index=index,
        scenario=scenario,
        values=values,
        status=plan.status,
        cost=plan.cost,
        gap=plan.gap,
        finishes={schedule.project_type: schedule.finish for schedule in plan.schedules},
        baseline_total=plan.baseline.cost.total if plan.baseline else None,
        saving_percent=plan.baseline.saving_percent if plan.baseline else None,
        simulation=_main_figures(plan.simulation, plan.warnings) if plan.simulation else None,
        error=next((each.detail for each in plan.warnings if each.code == "not_simulated"), None),
    )


def _main_figures(simulation: Simulation, warnings: list[Notice]) -> PointSimulation:
    codes = {notice.code for notice in warnings}
    promised = [each for each in simulation.project_types if None not in (each.due, each.on_time)]
    worst = min(promised, key=lambda each: each.on_time or 0, default=None)
    return PointSimulation(
        projects=simulation.projects,
        cost=simulation.cost,
        on_time=worst.on_time if worst else None,
        on_time_error=worst.on_time_error if worst else None,
        target_missed="target_missed" in codes,
        cut_short=bool(codes & {"search_cut_short", "simulation_cut_short"}),
        project_types=[
            PointType.model_validate(each, from_attributes=True)
            for each in simulation.project_types
        ],
    )
