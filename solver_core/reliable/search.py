"""The course of the search: openings, rounds of descent, and a landing."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from solver_core.clock import Clock, OutOfTimeError
from solver_core.model.solution import Solution
from solver_core.reliable.appraising import Appraisal, confirmation, first_look
from solver_core.reliable.descent import Descent, fingerprint
from solver_core.reliable.editing import Draft
from solver_core.reliable.incumbent import Incumbent
from solver_core.reliable.landing import Landing
from solver_core.reliable.neighbourhood import Move, ever_safer
from solver_core.reliable.openings import Openings
from solver_core.reliable.promises import Gauge, Prices, Score, first_prices
from solver_core.reliable.roaming import roam
from solver_core.reliable.sample import Sample, Trial
from solver_core.reliable.setting import Setting
from solver_core.simulation.policy import Policy
from solver_core.simulation.world import World

# Shares of the time that is left when each stage begins:
OPENING, DESCENDING = 0.35, 0.6
RIVALS, RIVAL_ROUNDS, RIVALS_WITHIN = 3, 2, 0.06
"""So many openings get so many rounds each, if their merit is within this share of the best."""
SMALL = 20
"""With fewer materials and activities, trials are cheap, and the search casts a wider net."""
GAINING, PATIENCE = 0.004, 3
"""The descent goes on while so many rounds together gain this share of the merit on fresh draws."""
LOSING = 0.005
"""A round that loses this share is undone."""
MOST_ROUNDS, MOST_LANDINGS, MOST_CONFIRMED = 40, 4, 12


class Search:
    """Looks for the cheapest plan that keeps the promises. `best` is whole whenever it stops."""

    def __init__(self, world: World, threads: int, on_kept: Callable[[Appraisal], None]) -> None:
        self._setting = Setting(world, threads)
        self._incumbent = Incumbent(self._setting, on_kept)
        self._plans: list[Policy] = []
        """Those that are being improved, the best first."""
        self._prices: Prices
        self._is_small = len(world.order) + len(world.project.activities) < SMALL
        self.was_cut_short = False

    @property
    def best(self) -> Appraisal | None:
        """The plan to give, and what the search saw of it."""
        return self._incumbent.best

    def run(self, hurried: Solution, neighbour: Policy | None, clock: Clock) -> None:
        """Search until nothing more is gained. `hurried` is a plan with the earliest finishes."""
        with self._in_time():
            self._open(hurried, neighbour, clock)
        if self._plans:
            with self._in_time():
                self._descend(clock.share(DESCENDING))
            with self._in_time():
                self._land(self._plans[0], clock)
            if self._is_small:
                with self._in_time():
                    self._roam(clock)

    @contextmanager
    def _in_time(self) -> Iterator[None]:
        try:
            yield
        except OutOfTimeError:
            self.was_cut_short = True

    def _look(self, sample: Sample, policy: Policy) -> Trial:
        """The trial of a plan on a sample that it was not tuned on.

        A plan under way is on the edge of its promises. If the search were stopped now, a safer
        copy would have to stand for it, so the first that keeps them is put aside.
        """
        trial, best = sample.exactly(policy), self._incumbent.best
        if self._incumbent.offer(first_look(sample, trial)):
            return trial
        for safer in ever_safer(Draft(self._setting.editor, policy)):
            tried = sample.beside(safer, trial)
            assert tried is not None
            is_no_gain = best and self._incumbent.keeps(best) and tried.score.cost > best.score.cost
            if is_no_gain or self._incumbent.offer(first_look(sample, tried)):
                break
        return trial

    def _open(self, hurried: Solution, neighbour: Policy | None, clock: Clock) -> None:
        setting, share = self._setting, clock.share(OPENING)
        openings = Openings(setting, hurried, clock)
        sample = setting.fresh_sample(setting.sample_periods()[0], clock)
        self._look(sample, openings.safest)
        merits: dict[int, float] = {}
        tuned: list[tuple[float, Policy]] = []
        for policy in openings.plans(neighbour, share, lambda: list(merits.values())):
            if fingerprint(policy) not in merits:
                merit, tuned_policy = self._dial(sample, policy, is_first=not merits)
                merits[fingerprint(policy)] = merit
                tuned = sorted([*tuned, (merit, tuned_policy)], key=lambda pair: pair[0])[:RIVALS]
                most = math.inf if self._is_small else tuned[0][0] * (1 + RIVALS_WITHIN)
                self._plans = [plan for of, plan in tuned if of <= most]
                sample.clock = share
        self.was_cut_short |= openings.was_cut_short

    def _dial(self, sample: Sample, policy: Policy, is_first: bool) -> tuple[float, Policy]:
        """Tune all of an opening's stocks and starts at once, and give its merit then."""
        setting, trial = self._setting, sample.exactly(policy)
        if is_first:
            self._prices = first_prices(setting.promises, setting.floors, trial.score)
            self._plans = [policy]
        descent = Descent(setting.editor, sample, trial, self._prices)
        descent.run(setting.neighbourhood.whole(sample.slips(trial)))
        policy = descent.trial.policy
        del descent, trial  # memory has room for one plan's orders
        return self._prices.merit(self._look(sample, policy).score), policy

    def _descend(self, clock: Clock) -> None:
        setting, lengths = self._setting, self._setting.sample_periods()
        if len(self._plans) > 1:
            self._choose_among_rivals(lengths[0], clock)
        gauge, previous, gains = Gauge(), None, list[float]()
        for _ in range(MOST_ROUNDS):
            sample = setting.fresh_sample(lengths[0], clock)
            before = None if previous is None else sample.exactly(previous).score
            trial = self._look(sample, self._plans[0])
            likeliest = gauge.read(trial.score.missed)
            if previous is not None and before is not None:
                merit = gauge.adjusted(self._prices).merit
                gains.append(1 - merit(trial.score) / merit(before) if merit(before) else 0)
                if gains[-1] < -LOSING:
                    del trial  # memory has room for one plan's orders
                    self._plans[0], trial = previous, sample.exactly(previous)
                if len(gains) >= PATIENCE and sum(gains[-PATIENCE:]) < GAINING:
                    if len(lengths) == 1:
                        return
                    lengths, gains = lengths[1:], [0.0]
                self._prices = self._prices.after(likeliest)
            previous = trial.policy
            gauge.expect(self._round(sample, trial, gauge.adjusted(self._prices), 0).missed)
            del trial

    def _choose_among_rivals(self, periods: int, clock: Clock) -> None:
        """An opening's merit says little of what a descent makes of it, so several get a start."""
        for _ in range(RIVAL_ROUNDS * (1 + self._is_small)):
            sample = self._setting.fresh_sample(periods, clock)
            for place, policy in enumerate(self._plans):
                self._round(sample, self._look(sample, policy), self._prices, place)
        sample = self._setting.fresh_sample(periods, clock)
        best = min(self._plans, key=lambda plan: self._prices.merit(self._look(sample, plan).score))
        self._plans = [best]

    def _round(self, sample: Sample, trial: Trial, prices: Prices, place: int) -> Score:
        descent = Descent(self._setting.editor, sample, trial, prices)
        try:
            descent.run(self._moves(sample, trial, is_fine=False))
        finally:
            self._plans[place] = descent.trial.policy
        return descent.trial.score

    def _moves(self, sample: Sample, trial: Trial, is_fine: bool) -> list[Move]:
        draft = Draft(self._setting.editor, trial.policy)
        return self._setting.neighbourhood.moves(
            draft, sample.slips(trial), sample.periods, is_fine
        )

    def _land(self, policy: Policy, clock: Clock) -> None:
        """Confirm the plan, and use up its room or repair it, until it just keeps the promises."""
        setting = self._setting
        for attempt in range(MOST_LANDINGS + 1):
            share = clock.share(0.4 if attempt else 0.25)
            appraisal = confirmation(setting, policy, share, clock)
            self.was_cut_short |= share.expired()
            keeps = self._incumbent.offer(appraisal)
            # Each failure asks for more room, so that the repairs come to an end.
            aims = self._incumbent.limits(appraisal) - appraisal.errors * (0.3 + 0.7 * attempt)
            if attempt == MOST_LANDINGS or not len(aims) or (keeps and attempt):
                return
            prices = replace(self._prices, aims=np.maximum(aims, setting.floors * 0.7))
            policy, before = self._landed(appraisal, prices, attempt < 2, clock), policy
            if keeps and fingerprint(policy) == fingerprint(before):
                return

    def _roam(self, clock: Clock) -> None:
        setting, incumbent = self._setting, self._incumbent
        assert incumbent.best is not None
        sample = setting.fresh_sample(setting.sample_periods()[0], clock, is_raced=False)
        for policy in roam(setting, sample, incumbent.best.policy)[:MOST_CONFIRMED]:
            if incumbent.offer(confirmation(setting, policy, clock, clock, may_fail_early=True)):
                return

    def _landed(self, appraisal: Appraisal, prices: Prices, may_save: bool, clock: Clock) -> Policy:
        setting = self._setting
        sample = setting.fresh_sample(setting.sample_periods()[-1], clock)
        landing = Landing(setting.editor, sample, sample.exactly(appraisal.policy))
        with self._in_time():
            sample.clock = clock.share(0.35)
            landing.measure(self._moves(sample, landing.trial, is_fine=True))
        with self._in_time():
            sample.clock = clock.share(0.3)
            landing.land(prices, appraisal.score.missed, may_save)
        return landing.trial.policy
