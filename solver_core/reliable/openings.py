"""Plans to start from: the exact solver's, for instances that are nearer to what really happens."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from solver_core.clock import Clock
from solver_core.methods import optimise, without_material_costs
from solver_core.model.arrays import NEVER, Floats, Ints
from solver_core.model.compiling import CompiledInstance, compile_types
from solver_core.model.solution import Goal, Solution
from solver_core.reliable.appraising import statistics_of
from solver_core.reliable.editing import Draft, Editor, Guess, Taker
from solver_core.reliable.promises import floors_of, within_reach
from solver_core.reliable.schedule_moves import all_crashed
from solver_core.reliable.setting import Setting
from solver_core.simulation.policy import Policy, policy_of

PLENTY = 8
"""A z at which stock never runs out."""
BUFFERS = (0.02, 0, -0.03, 0.06, 0.12, 0.25)
"""The openings finish earlier than they must by these shares of the due date, likeliest first."""
OPENING_GAP = 0.01


class Openings:
    """It first runs the fastest plan, and fits the setting's promises to what that can keep."""

    def __init__(self, setting: Setting, hurried: Solution, clock: Clock) -> None:
        world, editor = setting.world, setting.editor
        self._setting, self._least_finishes = setting, hurried.timing.finishes
        earliest = policy_of(world.compiled, hurried)
        self._fastest = all_crashed(Draft(editor, earliest)) or earliest
        self.safest = _stocked(editor, self._fastest, np.full(len(editor.factors), PLENTY))
        self._statistics = statistics_of(setting, self.safest, clock)
        setting.promises = within_reach(setting.promises, self._statistics)
        setting.floors = floors_of(setting.promises, self._statistics)
        self.was_cut_short = False

    def plans(
        self, neighbour: Policy | None, clock: Clock, merits: Callable[[], list[float]]
    ) -> Iterator[Policy]:
        """Plans with more or less time to spare, until the `merits` show that it is too much."""
        world, editor = self._setting.world, self._setting.editor
        if neighbour is not None and (adapted := _adapted(editor, neighbour)):
            yield adapted
        mean_slips, dates, latest = self._slips_and_dates()
        spans = np.where(world.dues < NEVER, world.dues, 0)
        distinct = dict.fromkeys(tuple(np.rint(share * spans).tolist()) for share in BUFFERS)
        for buffers in np.array(list(distinct), np.int64):
            deadlines = np.where(dates < NEVER, np.minimum(dates - buffers, latest), NEVER)
            deadlines, earlier = (
                deadlines.clip(min=self._least_finishes),
                (buffers + mean_slips).clip(min=0),
            )
            goal = Goal(clock.share(0.3), OPENING_GAP)
            solution = optimise(_with_buffers(editor, earlier, deadlines), goal).solution
            self.was_cut_short |= goal.clock.expired()
            if solution is not None:
                yield _stocked(editor, policy_of(world.compiled, solution), editor.factors)
                if (buffers > spans * BUFFERS[0] + 1).any() and merits()[-1] > 1.15 * min(merits()):
                    break
        yield _stocked(editor, self._fastest, editor.factors)

    def _slips_and_dates(self) -> tuple[Ints, Ints, Ints]:
        """By type: its mean slip, the finish to plan for its promise, and the promised one.

        Slips grow with the durations, so the fastest plan's are scaled up to the date.
        """
        world, seen, promises = self._setting.world, self._statistics, self._setting.promises
        ends = self._fastest.starts + self._fastest.durations * world.project.does
        planned = ends.max(axis=1, initial=0)
        dates, latest = np.full((2, len(planned)), NEVER)
        for kind, date, allowed in zip(
            promises.types, promises.dates, promises.allowed, strict=False
        ):
            kept = max(seen.finish_kept_by(kind, 1 - allowed) or 0, planned[kind])
            dates[kind] = min(dates[kind], round(date * planned[kind] / kept) if kept else date)
            latest[kind] = min(latest[kind], date)
        means = (seen.total.finishes / seen.total.projects.clip(min=1)).clip(min=1)
        slips = np.where(world.dues < NEVER, world.dues, 0) * (1 - planned / means).clip(0, 1)
        return np.rint(slips).astype(np.int64), dates, latest


def hurried(compiled: CompiledInstance) -> CompiledInstance:
    """The instance in which only an early finish counts."""
    types, activities = compiled.project.types.copy(), compiled.project.activities.copy()
    types["rate"], types["indirect_cost"], types["end_tier"] = 1, 1, types["first_tier"]
    activities["rate"] = 0
    project = compiled.project._replace(types=types, activities=activities)
    return without_material_costs(replace(compiled, project=project))


def _with_buffers(editor: Editor, buffers: Ints, deadlines: Ints) -> CompiledInstance:
    """The instance with due dates earlier by `buffers`, and with stock as the search holds it."""
    world, levels = editor.world, editor.levels
    kinds = [
        kind.model_copy(update={"due": None if kind.due is None else max(kind.due - buffer, 0)})
        for kind, buffer in zip(
            world.compiled.instance.project_types, buffers.tolist(), strict=True
        )
    ]
    types, tiers = compile_types(kinds)
    types["deadline"] = np.minimum(types["deadline"], deadlines)
    materials = world.supply.materials.copy()
    lead_times = world.supply.sources["lead_time"][materials["first_source"]].clip(min=1)
    # The formula has no term for the order in hand, so a wider deviation stands in for it.
    stds = levels.stds + levels.orders / (editor.factors * np.sqrt(lead_times))
    materials["demand_std"] = np.where(materials["demand_mean"] > 0, stds, 0)
    materials["safety_factor"] = np.where(
        editor.stockable, editor.factors, materials["safety_factor"]
    )
    supply, project = (
        world.supply._replace(materials=materials),
        world.project._replace(types=types, tiers=tiers),
    )
    return replace(world.compiled, supply=supply, project=project)


def _stocked(editor: Editor, policy: Policy, factors: Floats) -> Policy:
    """The policy with base stocks for these z, and for demand that comes in lumps."""
    levels, draft = editor.levels, Draft(editor, policy)
    lumps = np.divide(levels.orders, draft.spreads, np.zeros(len(factors)), where=draft.spreads > 0)
    skew = (factors * factors - 1).clip(min=0) / 6 * lumps.clip(max=1)  # Cornish and Fisher's term
    return policy._replace(base_stocks=levels.guess(policy, draft.covers, factors + skew))


def _adapted(editor: Editor, policy: Policy) -> Policy | None:
    """Another instance's plan, brought within this one's limits."""
    supply = editor.world.supply
    least, is_fixed = (
        supply.sources["least_review"][policy.sources],
        supply.materials["review_period"] > 0,
    )
    reviews = np.where(is_fixed, least, np.maximum(policy.review_periods, least))
    draft = Draft(editor, policy._replace(review_periods=reviews))
    planned = editor.scheduled(draft.policy, policy.starts, resequences=True)
    if (fitted := draft.refitted(planned, draft.stances(Taker.NEAREST), Guess())) is None:
        return None
    stocks = editor.levels.rounded(fitted.base_stocks, Draft(editor, fitted).covers)
    return fitted._replace(base_stocks=stocks)
