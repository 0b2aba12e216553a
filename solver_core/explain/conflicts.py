"""Why an instance has no plan: which of its limits clash, and by how much."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from api_schemas.instance import Instance
from api_schemas.plan.plan import Conflict
from solver_core.explain.overruns import deadlines_together
from solver_core.methods import with_usual_sources
from solver_core.model.compiling import CompiledInstance
from solver_core.model.costs import stockless_lead
from solver_core.model.solution import Goal
from solver_core.resources.usage import shortages

MOST_CONFLICTS = 20
MOST_STEPS = 30
"""A longer chain is told by its two ends."""


@dataclass(frozen=True, slots=True, eq=False)
class Earliest:
    """A time that nothing can beat, and the last step of the chain that sets it."""

    time: int
    step: str = ""
    pointer: str = ""
    after: "Earliest | None" = None

    def then(self, periods: int, step: str, pointer: str) -> "Earliest":
        return Earliest(self.time + periods, step, pointer, self)


ZERO = Earliest(0)


def explain_infeasibility(compiled: CompiledInstance, goal: Goal) -> list[Conflict]:
    """The limits that clash in an instance which is proved to have no plan."""
    if compiled.instance.options.method == "sequential":
        compiled = with_usual_sources(compiled)
    service = _earliest_service(compiled)
    chains = [*_broken_promises(compiled.instance, service), *_missed_deadlines(compiled, service)]
    conflicts = [*shortages(compiled), *(_conflict(*chain) for chain in chains[:MOST_CONFLICTS])]
    return conflicts[:MOST_CONFLICTS] or [deadlines_together(compiled, goal)]


def _latest(*times: Earliest) -> Earliest:
    return max(times, key=lambda earliest: earliest.time)


def _conflict(claim: str, limit_pointer: str, earliest: Earliest) -> Conflict:
    chain, link = [], earliest
    while True:
        if link.step:
            chain.append(link)
        if link.after is None:
            break
        link = link.after
    chain.reverse()
    if len(chain) > MOST_STEPS:
        gap = Earliest(chain[-MOST_STEPS // 2 - 1].time, f"{len(chain) - MOST_STEPS} more steps")
        chain = [*chain[: MOST_STEPS // 2], gap, *chain[-MOST_STEPS // 2 :]]
    steps = "; ".join(f"{link.step} (to {link.time})" for link in chain)
    pointers = dict.fromkeys([limit_pointer, *(link.pointer for link in chain if link.pointer)])
    return Conflict(detail=f"{claim} The chain: {steps}.", pointers=list(pointers))


def _earliest_service(compiled: CompiledInstance) -> dict[str, Earliest]:
    service: dict[str, Earliest] = {}
    for index in compiled.supply.order.tolist():
        item, record = compiled.instance.materials[index], compiled.supply.materials[index]
        at, name = f"/materials/{index}", repr(item.id)
        step = f"{name} is promised in no less than {item.min_service_time}"
        time = ZERO.then(item.min_service_time, step, f"{at}/min_service_time")
        if not item.stockable:
            step = f"the supplier of {name} quotes {item.inbound_service_time}"
            ready = [ZERO, ZERO.then(item.inbound_service_time, step, f"{at}/inbound_service_time")]
            for place, part in enumerate(item.inputs):
                step = f"{part.material!r} travels for {part.transit_time}" * (
                    part.transit_time > 0
                )
                pointer = f"{at}/inputs/{place}/transit_time"
                ready.append(service[part.material].then(part.transit_time, step, pointer))
            sources = compiled.supply.sources[record["first_source"] : record["end_source"]]
            lead, fastest = min(
                (stockless_lead(record, source, source["least_review"]), int(source["position"]))
                for source in sources
            )
            step = f"{name} cannot be stocked and takes {lead}"
            if fastest >= 0:
                step, at = f"{step} from {item.sources[fastest].id!r}", f"{at}/sources/{fastest}"
            time = _latest(time, _latest(*ready).then(lead, step, f"{at}/lead_time"))
        service[item.id] = _latest(ZERO, time)
    return service


def _broken_promises(
    instance: Instance, service: dict[str, Earliest]
) -> Iterator[tuple[str, str, Earliest]]:
    for index, item in enumerate(instance.materials):
        earliest, promise = service[item.id], item.max_service_time
        if promise is not None and earliest.time > promise:
            claim = (
                f"Material {item.id!r} cannot be served before {earliest.time}, which is "
                f"{earliest.time - promise} past its `max_service_time` of {promise}."
            )
            yield claim, f"/materials/{index}/max_service_time", earliest


def _missed_deadlines(
    compiled: CompiledInstance, service: dict[str, Earliest]
) -> Iterator[tuple[str, str, Earliest]]:
    instance, does = compiled.instance, compiled.project.does
    dated = [
        (i, a, a.deadline) for i, a in enumerate(instance.activities) if a.deadline is not None
    ]
    told = set()
    for index, project_type in enumerate(instance.project_types):
        if project_type.deadline is None and not dated:
            continue
        finishes = _earliest_finishes(compiled, index, service)
        for place, activity, deadline in dated:
            earliest = finishes[activity.id]
            if does[index, place] and earliest.time > deadline and place not in told:
                told.add(place)
                subject = f"In project type {project_type.id!r}, activity {activity.id!r}"
                yield _too_late(subject, earliest, deadline, f"/activities/{place}")
        earliest = _latest(ZERO, *finishes.values())
        if project_type.deadline is not None and earliest.time > project_type.deadline:
            subject = f"Project type {project_type.id!r}"
            yield _too_late(subject, earliest, project_type.deadline, f"/project_types/{index}")


def _too_late(
    subject: str, earliest: Earliest, deadline: int, at: str
) -> tuple[str, str, Earliest]:
    claim = (
        f"{subject} cannot finish before {earliest.time}, which is "
        f"{earliest.time - deadline} past its deadline of {deadline}."
    )
    return claim, f"{at}/deadline", earliest


def _earliest_finishes(
    compiled: CompiledInstance, type_index: int, service: dict[str, Earliest]
) -> dict[str, Earliest]:
    """A forward pass that leaves durations open and keeps its reasons, unlike `timing`'s."""
    project, activities = compiled.project, compiled.instance.activities
    done = dict(zip((a.id for a in activities), project.does[type_index].tolist(), strict=True))
    times: dict[tuple[str, str], Earliest] = {}
    for index in project.order.tolist():
        activity, record = activities[index], project.activities[index]
        at, name = f"/activities/{index}", repr(activity.id)
        holds = {"S": [ZERO], "F": [ZERO]}
        for place, link in enumerate(activity.predecessors):
            lag = link.lag * (done[activity.id] and done[link.activity])
            step = f"{name} follows {link.activity!r} by {link.type}{lag:+}" * (lag != 0)
            before = times[link.activity, link.type[0]]
            holds[link.type[1]].append(before.then(lag, step, f"{at}/predecessors/{place}/lag"))
        if not done[activity.id]:
            times[activity.id, "S"] = times[activity.id, "F"] = _latest(*holds["S"], *holds["F"])
            continue
        step = f"{name} may not start before {activity.earliest_start}"
        holds["S"].append(ZERO.then(activity.earliest_start, step, f"{at}/earliest_start"))
        needed = project.needed[type_index, record["first_need"] : record["end_need"]]
        holds["S"] += [service[activity.materials[i].material] for i in np.flatnonzero(needed)]
        shortest, longest = int(record["shortest"]), int(record["longest"])
        field = "modes" if activity.modes else "min_duration" if shortest < longest else "duration"
        start, finish = _latest(*holds["S"]), _latest(*holds["F"])
        step = f"{name} takes at least {shortest}"
        times[activity.id, "F"] = _latest(start.then(shortest, step, f"{at}/{field}"), finish)
        step = f"{name} starts at most {longest} before it finishes"
        times[activity.id, "S"] = _latest(start, finish.then(-longest, step, at))
    return {name: time for (name, end), time in times.items() if end == "F"}
