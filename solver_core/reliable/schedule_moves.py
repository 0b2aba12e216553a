"""Changes to durations and planned starts. Each gives a whole plan, or None past a limit."""

from enum import Enum, auto

import numpy as np

from solver_core.model.arrays import Flags, Floats
from solver_core.reliable.editing import Draft, Guess, Taker
from solver_core.simulation.policy import Policy
from solver_core.simulation.world import World


class Along(Enum):
    """Which other planned starts move with an activity."""

    NONE = auto()
    SUCCESSORS = auto()
    SUCCESSORS_IF_FREE = auto()
    """Its successors, but none sooner than its materials' service times allow."""
    PREDECESSORS = auto()


class Kin:
    """The activities that come before or after each one, by any chain of links."""

    def __init__(self, world: World) -> None:
        project = world.project
        ends, befores = (
            project.activities[["first_link", "end_link"]].tolist(),
            project.links["activity"].tolist(),
        )
        self._before = [befores[first:end] for first, end in ends]
        self._after: list[list[int]] = [[] for _ in ends]
        for after, earlier in enumerate(self._before):
            for before in earlier:
                self._after[before].append(after)

    def of(self, activity: int, along: Along) -> Flags:
        """Those that move along, without the activity itself."""
        neighbours = self._before if along is Along.PREDECESSORS else self._after
        found, waiting = set[int](), [activity] * (along is not Along.NONE)
        while waiting:
            fresh = set(neighbours[waiting.pop()]) - found
            found |= fresh
            waiting += fresh
        flags = np.zeros(len(neighbours), bool)
        flags[list(found)] = True
        return flags


def started_later(
    draft: Draft, periods: int, *, activities: Flags, pulls: bool, taker: Taker, guess: Guess
) -> Policy | None:
    """Some planned starts, marked by activity or by type and activity, later or earlier."""
    policy, wishes = draft.policy, draft.policy.starts + periods * activities
    return draft.refitted(
        draft.editor.scheduled(policy, wishes, pulls=pulls), draft.stances(taker), guess
    )


def all_started_later(draft: Draft, periods: int) -> Policy | None:
    """Every start planned later or earlier, as far as the links allow."""
    every = np.ones(len(draft.policy.durations), bool)
    return started_later(
        draft, periods, activities=every, pulls=True, taker=Taker.NEAREST, guess=Guess(0.5)
    )


def all_crashed(draft: Draft) -> Policy | None:
    """Every activity as short as it can be, and as early as its materials' service times allow."""
    editor, policy = draft.editor, draft.policy
    shortest, modes = editor.world.project.activities["shortest"], policy.modes.copy()
    durations = np.where(modes < 0, shortest, policy.durations)
    if not editor.world.compiled.instance.resources:  # with them, a shorter mode may have to wait
        for index in np.flatnonzero(modes >= 0).tolist():
            modes[index], durations[index] = min(
                editor.resources.modes(index), key=lambda way: way[1]
            )
    shorter = policy._replace(durations=durations, modes=modes)
    return editor.scheduled(shorter, editor.releases(policy.service_times))


def started_as_it_goes(draft: Draft, tenths: int, *, slips: Floats) -> Policy | None:
    """Every start planned later by so many tenths of what it usually slips."""
    policy, wishes = (
        draft.policy,
        draft.policy.starts + np.rint(slips * tenths / 10).astype(np.int64),
    )
    return draft.refitted(
        draft.editor.scheduled(policy, wishes), draft.stances(Taker.NEAREST), Guess()
    )


def lengthened(
    draft: Draft, periods: int, *, activity: int, along: Along, kin: Kin, taker: Taker, guess: Guess
) -> Policy | None:
    """An activity longer or shorter by so many periods, or by so many of its modes."""
    editor, policy = draft.editor, _with_length(draft, activity, periods)
    if policy is None:
        return None
    change = policy.durations[activity] - draft.policy.durations[activity]
    moved, wishes = kin.of(activity, along), policy.starts
    if along is Along.PREDECESSORS:
        moved[activity] = True
        wishes = wishes - change * moved
    else:
        wishes = wishes + change * moved
    if along is Along.SUCCESSORS_IF_FREE:
        wishes = np.maximum(wishes, editor.releases(policy.service_times))
    # Another mode may hold other resources, and work that takes no time holds none.
    resequences = policy.modes[activity] >= 0 or draft.policy.durations[activity] == 0
    planned = editor.scheduled(
        policy, wishes, pulls=along is Along.PREDECESSORS, resequences=resequences
    )
    return draft.refitted(planned, draft.stances(taker), guess)


def crash_moved(
    draft: Draft, periods: int, *, activity: int, other: int, kin: Kin
) -> Policy | None:
    """One activity longer and another shorter, which leaves a path through both as long."""
    policy: Policy | None = draft.policy
    for index, change in ((other, -periods), (activity, periods)):
        if policy is not None:
            draft = Draft(draft.editor, policy)
            policy = lengthened(
                draft,
                change,
                activity=index,
                along=Along.SUCCESSORS,
                kin=kin,
                taker=Taker.NEAREST,
                guess=Guess(),
            )
    return policy


def _with_length(draft: Draft, activity: int, change: int) -> Policy | None:
    world, resources, policy = draft.editor.world, draft.editor.resources, draft.policy
    record, durations, modes = (
        world.project.activities[activity],
        policy.durations.copy(),
        policy.modes.copy(),
    )
    if modes[activity] < 0:
        length = min(max(durations[activity] + change, record["shortest"]), record["longest"])
        if length == durations[activity] or (
            length and resources.lacking(resources.use(activity, -1))
        ):
            return None
        durations[activity] = length
    else:
        ways = sorted(resources.possible_modes(activity), key=lambda way: way[1])
        place = ways.index((modes[activity], durations[activity])) + change
        modes[activity], durations[activity] = ways[min(max(place, 0), len(ways) - 1)]
    return policy._replace(durations=durations, modes=modes)
