"""Which moves a round tries: for each part of the plan a few, with their variants drawn by lot."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from solver_core.model.arrays import Floats
from solver_core.reliable import schedule_moves, supply_moves
from solver_core.reliable.editing import Draft, Guess, Taker
from solver_core.reliable.schedule_moves import Along, Kin
from solver_core.simulation.policy import Policy
from solver_core.simulation.world import World

TAKERS = (Taker.NEAREST, Taker.FARTHEST)
FEWEST_MOVES, MOST_DRAWS = 120, 5
"""A small instance has few moves, so its variants are drawn several times."""
FEWEST_LOOKS = 100
"""A sample that holds fewer net lead times says too little of one material's stock."""


class Move(NamedTuple):
    """A change that can be made to any plan, in any size."""

    make: Callable[[Draft, int], Policy | None]
    size: int


class Neighbourhood:
    """The moves of one instance."""

    def __init__(self, world: World, lots: Random) -> None:
        self._world, self._lots, self._kin = world, lots, Kin(world)
        self._widest, self._is_fine = 1.0, True

    @staticmethod
    def whole(slips: Floats) -> list[Move]:
        """The moves that change all stocks, or all starts, at once."""
        stocks = [Move(supply_moves.all_restocked, steps) for steps in (4, -4, 1, -1)]
        later = partial(schedule_moves.started_as_it_goes, slips=slips)
        sooner = Move(schedule_moves.all_started_later, -1)
        return [sooner, *stocks[:2], Move(later, 3), Move(later, -3), sooner, *stocks]

    def moves(
        self, draft: Draft, slips: Floats, periods: int, is_fine: bool, draws: int = MOST_DRAWS
    ) -> list[Move]:
        """Those for the whole plan, then the rest in a random order.

        `slips` are the mean periods by which starts come after their plan, in a sample of so many
        `periods`. Fine moves are all of the least size.
        """
        horizon = max(draft.policy.starts.max(initial=0), draft.covers.max(initial=0))
        self._widest = 1 if is_fine else max(horizon / 12, 2)
        self._is_fine = is_fine
        used = self._world.supply.materials["demand_mean"] > 0
        seen = periods >= FEWEST_LOOKS * np.abs(draft.covers).max(initial=1)
        done, moves = self._world.project.does.any(axis=0), list[Move]()
        for _ in range(draws):
            for index in np.flatnonzero(used & seen).tolist():
                moves += self._of_material(draft, index)
            for index in np.flatnonzero(done).tolist():
                moves += self._of_activity(draft, index)
            if len(moves) >= FEWEST_MOVES:
                break
        self._lots.shuffle(moves)
        return self.whole(slips) + moves

    def _size(self) -> int:
        """Small sizes as often as large ones, on a scale of ratios."""
        return int(math.exp(self._lots.uniform(0, math.log(self._widest + 0.999))))

    def _guess(self) -> Guess:
        return Guess(self._lots.choice((-0.5, 0, 0, 0.5)), self._lots.random() < 0.3)

    def _of_material(self, draft: Draft, index: int) -> Iterator[Move]:
        world, lots, policy = self._world, self._lots, draft.policy
        cover, has_stock = draft.covers.item(index), policy.base_stocks[index] > 0
        is_risky = has_stock or cover < 0 or draft.spreads[index] > 0
        parts = [line.part for line in world.inputs[index]]

        def timed(move: Callable[..., Policy | None], size: int, **more: object) -> Move:
            taker = lots.choice((*TAKERS, None))
            return Move(
                partial(move, material=index, taker=taker, guess=self._guess(), **more), size
            )

        if world.stockable[index] and (is_risky or lots.random() < 0.25):
            steps = 1 if self._is_fine else lots.choice((1, 1, 2, 4))
            yield from (
                Move(partial(supply_moves.restocked, material=index), s) for s in (steps, -steps)
            )
            for part in [part for part in parts if has_stock and policy.base_stocks[part] > 0][:2]:
                swap = partial(supply_moves.stock_moved, material=index, part=part)
                yield from (Move(swap, steps) for steps in (1, -1))
        # The same change of the net lead time can come from upstream, or go downstream.
        for move, sign in [(supply_moves.promised_later, -1)] + [
            (supply_moves.inputs_later, 1)
        ] * bool(parts):
            if is_risky:
                yield timed(move, sign * self._size())
                yield timed(move, -sign * min(self._size(), cover if cover > 0 else 1 << 20))
            elif lots.random() < 0.25:
                yield timed(move, -sign * self._size())
            if not self._is_fine and cover > 1:
                yield timed(move, -sign * cover)
            elif not self._is_fine and world.stockable[index] and lots.random() < 0.3:
                most = draft.inbound[index] if sign < 0 else policy.service_times[index]
                yield timed(move, sign * lots.randint(1, max(int(most), int(self._widest) * 4, 1)))
        material = world.supply.materials[index]
        for source in range(material["first_source"], material["end_source"]):
            if source != policy.sources[index]:
                yield timed(supply_moves.bought_otherwise, 0, source=source)
            elif world.supply.sources["order_cost"][source] > 0 and not material["review_period"]:
                size = 1 + (not self._is_fine) * lots.randrange(
                    policy.review_periods[index] // 3 + 1
                )
                yield from (
                    timed(supply_moves.bought_otherwise, s, source=None) for s in (size, -size)
                )

    def _of_activity(self, draft: Draft, index: int) -> Iterator[Move]:
        lots, has_needs = self._lots, draft.editor.has_needs
        for sign in (1, -1) * int(has_needs[:, index].any()):
            for along in (Along.NONE, lots.choice((Along.SUCCESSORS, Along.PREDECESSORS))):
                moved = self._kin.of(index, along)
                moved[index] = True
                if len(has_needs) > 1 and lots.random() < 0.6:
                    moved = np.outer(
                        np.arange(len(has_needs)) == lots.randrange(len(has_needs)), moved
                    )
                move = partial(
                    schedule_moves.started_later,
                    activities=moved,
                    pulls=sign < 0 and lots.random() < 0.7,
                    taker=lots.choice(TAKERS),
                    guess=self._guess(),
                )
                yield Move(move, sign * self._size())
        record, length = self._world.project.activities[index], draft.policy.durations[index]
        has_modes = record["end_mode"] - record["first_mode"] > 1
        signs = [1] * bool(length < record["longest"] or has_modes)
        for sign in signs + [-1] * bool(length > record["shortest"] or has_modes):
            for along in lots.sample(list(Along), 2 if sign > 0 else 1):
                move = partial(
                    schedule_moves.lengthened,
                    activity=index,
                    along=along,
                    kin=self._kin,
                    taker=lots.choice(TAKERS),
                    guess=self._guess(),
                )
                yield Move(move, sign * lots.choice((1, 1, self._size())))
        if length < record["longest"]:
            related = self._kin.of(index, Along.SUCCESSORS) | self._kin.of(
                index, Along.PREDECESSORS
            )
            related &= draft.policy.durations > self._world.project.activities["shortest"]
            others = np.flatnonzero(related).tolist()
            others.sort(key=self._world.project.activities["crash_cost"].__getitem__)
            for other in lots.sample(others[:6], min(len(others), 2)):
                yield Move(
                    partial(schedule_moves.crash_moved, activity=index, other=other, kin=self._kin),
                    1,
                )


def ever_safer(draft: Draft) -> Iterator[Policy]:
    """The plan with more and more stock, and in the end with earlier starts as well."""
    for steps in (3, 7, 14):
        yield supply_moves.all_restocked(draft, steps)
    for periods in (1, 3, 9):
        if earlier := schedule_moves.all_started_later(draft, -periods):
            yield supply_moves.all_restocked(Draft(draft.editor, earlier), 7 + periods)
    if shorter := schedule_moves.all_crashed(draft):
        yield supply_moves.all_restocked(Draft(draft.editor, shorter), 14)
