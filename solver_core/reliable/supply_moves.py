"""Changes to how one material is supplied. Each gives a whole plan, or None past a limit."""

import numpy as np

from solver_core.model.arrays import NEVER, Records
from solver_core.reliable.editing import Draft, Guess, Taker
from solver_core.reliable.service_times import pushed_downstream
from solver_core.simulation.policy import Policy

STEP = 0.2
"""The least change of a stock that is worth a trial, in standard deviations."""


def restocked(draft: Draft, steps: int, *, material: int) -> Policy:
    """So many steps more of one material, or fewer."""
    levels, stocks = draft.editor.levels, draft.policy.base_stocks.copy()
    step = max(levels.steps[material], STEP * draft.spreads[material] / 2)
    if stocks[material] == 0 or draft.spreads[material] == 0:
        step = max(step, levels.orders[material] / 4)
    stocks[material] += steps * step
    if steps > 0 and draft.policy.base_stocks[material] == 0:
        stocks[material] = max(stocks[material], levels.orders[material])
    return draft.policy._replace(base_stocks=levels.rounded(stocks, draft.covers))


def stock_moved(draft: Draft, steps: int, *, material: int, part: int) -> Policy:
    """More of a material and less of one of its inputs, or the other way round."""
    return restocked(
        Draft(draft.editor, restocked(draft, steps, material=material)), -steps, material=part
    )


def all_restocked(draft: Draft, steps: int) -> Policy:
    """Every stock raised or lowered by the same z."""
    levels, stocks = draft.editor.levels, draft.policy.base_stocks
    stocks = stocks + steps * STEP / 2 * draft.spreads * (stocks > 0)
    return draft.policy._replace(
        base_stocks=levels.rounded(stocks, draft.covers, 0.25 * np.sign(steps))
    )


def inputs_later(
    draft: Draft, periods: int, *, material: int, taker: Taker | None, guess: Guess
) -> Policy | None:
    """A material's stock covers more time, so that those upstream cover less; or the reverse.

    With no `taker`, its own inputs take the change up, whether they have stock or not.
    """
    stances = draft.stances(taker or Taker.NEAREST)
    if taker is None:
        parts = [line.part for line in draft.editor.world.inputs[material]]
        stances["passes"][parts] &= ~draft.editor.stockable[parts]
    stance = stances[material]
    stance["inbound"] += periods
    stance["early"], stance["is_pinned"] = max(-draft.covers[material] - periods, 0), True
    return draft.refitted(draft.policy, stances, guess)


def promised_later(
    draft: Draft, periods: int, *, material: int, taker: Taker | None, guess: Guess
) -> Policy | None:
    """A material's stock covers less time, so that those downstream wait or cover more; or the
    reverse. With no `taker`, its own parents take the change up.
    """
    editor, stances = draft.editor, draft.stances(taker or Taker.NEAREST)
    if taker is None:
        parents = [line.parent for line in editor.world.uses[material]]
        stances["passes"][parents] &= ~editor.stockable[parents]
    stance = stances[material]
    stance["early"], stance["passes"] = max(periods - draft.covers[material], 0), False
    time = draft.policy.service_times[material] + periods
    if periods > 0:
        return _pushed(draft, draft.policy, stances, material, time, guess)
    limits = np.full(len(stances), NEVER)
    limits[material], stance["passes"] = time, not editor.stockable[material]
    return draft.refitted(draft.policy, stances, guess, limits)


def bought_otherwise(
    draft: Draft,
    periods: int,
    *,
    material: int,
    source: int | None,
    taker: Taker | None,
    guess: Guess,
) -> Policy | None:
    """From another source, or with a review period longer by `periods`.

    With no `taker`, the material's own stock takes up the change in its lead time.
    """
    policy, editor = draft.policy, draft.editor
    sources, reviews = policy.sources.copy(), policy.review_periods.copy()
    terms = editor.world.supply.sources[sources[material] if source is None else source]
    if source is None:
        reviews[material] += periods
    else:
        sources[material] = source
    is_fixed = editor.world.supply.materials["review_period"][material] > 0
    longest = terms["least_review"] if is_fixed else 2 * terms["most_review"]
    reviews[material] = min(max(reviews[material], terms["least_review"]), longest)
    policy, stances = (
        policy._replace(sources=sources, review_periods=reviews),
        draft.stances(taker or Taker.NEAREST),
    )
    stance, lead = stances[material], editor.levels.leads(policy)[material]
    time = policy.service_times[material] + lead - stance["lead"]
    stance["lead"] = lead
    if taker is None and editor.stockable[material]:
        stance["passes"] = False
        return draft.refitted(policy, stances, guess)
    return _pushed(draft, policy, stances, material, time, guess)


def _pushed(
    draft: Draft, policy: Policy, stances: Records, material: int, time: int, guess: Guess
) -> Policy | None:
    editor, times = draft.editor, policy.service_times.copy()
    times[material] = max(time, times[material])
    times = pushed_downstream(editor.world.supply, stances, times)
    stances["cover"] = stances["inbound"] + stances["lead"] - times
    releases = editor.releases(times)
    if (releases > policy.starts).any():
        return draft.refitted(
            editor.scheduled(policy, np.maximum(policy.starts, releases)), stances, guess
        )
    return draft.refitted(policy, stances, guess)
