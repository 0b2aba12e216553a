"""The last steps to a plan that just keeps its promises.

A price on lateness leaves a plan somewhat short of its aims, or past them. This measures every
small move once, and takes those, alone or in pairs, that end nearest on the right side.
"""

from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Floats
from solver_core.reliable.descent import fingerprint
from solver_core.reliable.editing import Draft, Editor
from solver_core.reliable.neighbourhood import Move
from solver_core.reliable.promises import Prices, Score
from solver_core.reliable.sample import Sample, Trial

MOST_PAIRED = 60
MOST_TRIES = 150
STEEPNESS = (3, 15, 100, 10_000)
"""Times the descent's price that it pays to come back to an aim."""


class Menu(NamedTuple):
    """Moves and pairs of moves, with what each should do to the cost and the shares."""

    picks: list[tuple[int, ...]]
    costs: Floats
    changes: Floats


class Landing:
    """The moves around a plan, with what each does to its cost and its shares."""

    def __init__(self, editor: Editor, sample: Sample, trial: Trial) -> None:
        self._editor, self._sample, self.trial = editor, sample, trial
        self._moves: list[Move] = []
        self._costs: list[float] = []
        self._changes: list[Floats] = []

    def measure(self, moves: list[Move]) -> None:
        """Add to the menu."""
        base, draft = self.trial, Draft(self._editor, self.trial.policy)
        seen = {fingerprint(base.policy)}
        for move in moves:
            policy = move.make(draft, move.size)
            if policy is None or (mark := fingerprint(policy)) in seen:
                continue
            seen.add(mark)
            if (trial := self._sample.beside(policy, base)) is not None:
                self._moves.append(move)
                self._costs.append(trial.score.cost - base.score.cost)
                self._changes.append(trial.score.missed - base.score.missed)

    def land(self, prices: Prices, truth: Floats, may_save: bool) -> None:
        """Bring the shares to their aims. `truth` is what a larger sample says that they are."""
        if not self._moves:
            return
        aims = prices.aims - truth + self.trial.score.missed
        slopes = np.maximum(prices.marginal(), 0.005 * prices.wall / prices.aims)
        menu = self._menu(slopes)
        # Cheap repairs come first. Where stock comes in large steps, only a dear one may do.
        for steepness in STEEPNESS:
            self._choose(menu, aims, steepness * slopes, may_save)
            if (self.trial.score.missed <= aims).all():
                return

    def _menu(self, slopes: Floats) -> Menu:
        costs, changes = np.array(self._costs), np.array(self._changes)
        # The best of many noisy figures flatters itself, so each is taken for a little worse.
        changes = changes + self._sample.noise(changes) * (changes != 0) / 2
        useful = np.flatnonzero((costs < 0) | (changes < 0).any(axis=1))
        best = useful[np.argsort((costs + changes @ slopes)[useful], kind="stable")[:MOST_PAIRED]]
        first, second = (best[places] for places in np.triu_indices(len(best)))
        return Menu(
            [*zip(useful.tolist()), *zip(first.tolist(), second.tolist(), strict=True)],
            np.concatenate([costs[useful], costs[first] + costs[second]]),
            np.concatenate([changes[useful], changes[first] + changes[second]]),
        )

    def _choose(self, menu: Menu, aims: Floats, slopes: Floats, may_save: bool) -> None:
        def merit(score: Score) -> float:
            return score.cost + float((score.missed - aims).clip(min=0) @ slopes)

        costs = menu.costs.copy()
        for _ in range(MOST_TRIES if menu.picks else 0):
            score = self.trial.score
            if not may_save and (score.missed <= aims).all():
                return
            hopes = score.cost + costs + (score.missed + menu.changes - aims).clip(min=0) @ slopes
            if hopes[best := int(hopes.argmin())] >= merit(score) * (1 - 1e-4):
                return
            trial = self._after(menu.picks[best])
            if trial is not None and merit(trial.score) < merit(score):
                self.trial = trial
            else:
                costs[best] = np.inf

    def _after(self, pick: tuple[int, ...]) -> Trial | None:
        policy = self.trial.policy
        for make, size in map(self._moves.__getitem__, pick):
            if (changed := make(Draft(self._editor, policy), size)) is None:
                return None
            policy = changed
        return self._sample.beside(policy, self.trial)
