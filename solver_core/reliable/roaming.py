"""A wider look around a small instance's plan.

With few decisions, each in large steps, the cheapest plan that keeps the promises may be several
moves away, past plans that are worse, and at no price on lateness be the best.
"""

import heapq
from itertools import count

from solver_core.reliable.appraising import BUNCHING
from solver_core.reliable.descent import fingerprint
from solver_core.reliable.editing import Draft
from solver_core.reliable.promises import Score
from solver_core.reliable.sample import Sample
from solver_core.reliable.setting import Setting
from solver_core.simulation.policy import Policy

MOST_TRIALS, MOST_VISITS = 1500, 80
LATENESS = 0.25
"""The share of its cost that a plan is marked up by, for twice the misses that are allowed."""


def roam(setting: Setting, sample: Sample, start: Policy) -> list[Policy]:
    """Plans that may keep the promises and cost less than `start`, the cheapest first.

    It always goes on from the most promising plan that it has not yet gone on from.
    """
    allowed, turns = setting.promises.allowed, count()
    seen: dict[int, tuple[Score, Policy]] = {}
    waiting: list[tuple[float, int, Policy]] = []

    def note(score: Score, policy: Policy) -> None:
        seen[fingerprint(policy)] = score, policy
        excess = float((score.missed / allowed - 1).clip(min=0).sum())
        heapq.heappush(waiting, (score.cost * (1 + LATENESS * excess), next(turns), policy))

    note(first := sample.exactly(start).score, start)
    for _ in range(MOST_VISITS):
        if not waiting or len(seen) >= MOST_TRIALS:
            break
        trial = sample.exactly(heapq.heappop(waiting)[-1])
        draft = Draft(setting.editor, trial.policy)
        moves = setting.neighbourhood.moves(draft, sample.slips(trial), sample.periods, False, 1)
        for make, size in moves:
            policy = make(draft, size)
            if policy is None or fingerprint(policy) in seen:
                continue
            if tried := sample.beside(policy, trial):
                note(tried.score, policy)
    most = allowed + BUNCHING * sample.noise(allowed)
    near = [pair for pair in seen.values() if (pair[0].missed <= most).all()]
    return [
        plan
        for score, plan in sorted(near, key=lambda pair: pair[0].cost)
        if score.cost < first.cost
    ]
