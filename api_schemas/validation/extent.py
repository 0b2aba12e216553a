"""How far demand and time can grow through the networks, and whether that is within limits.

The solver works out the same figures exactly. These are upper bounds in plain Python, since the
API checks an instance without loading NumPy. A test holds the two together.
"""

import math
from typing import NamedTuple

from api_schemas import limits
from api_schemas.instance import (
    PERIODS_PER_YEAR,
    Input,
    Instance,
    normal_duration,
    safety_factor_of,
)
from api_schemas.instance.materials import Terms, terms_of
from api_schemas.validation.findings import Findings, show
from api_schemas.validation.references import References

COARSER = "Use a longer `time_unit`, or correct a time that is too long."

# Each line of every bill of materials as (parent, input, line), parents before their inputs.
Bill = list[tuple[int, int, Input]]


class Extent(NamedTuple):
    horizon: int  # the latest period with no stock anywhere and nothing sped up
    node_periods: int  # that period for each material, and each activity of each type, summed
    demand: list[float]  # each material's mean, per period
    reach: list[float]  # above each material's usage, mean and deviation; 0 if nothing uses it


def check_extent(instance: Instance, references: References, findings: Findings) -> Extent:
    materials, inputs = instance.materials, references.inputs
    bill = [
        (i, inputs[i][j], line)
        for i in references.material_order
        if inputs[i]
        for j, line in enumerate(materials[i].inputs)
    ]
    demand, reach = _pool_demand(instance, references, bill, findings)
    ready = _latest_deliveries(instance, bill, demand, findings)
    findings.refuse_if_faulty()
    finishes = _latest_finishes(instance, references, ready)
    horizon = max(ready + finishes)
    if horizon > limits.MAX_PERIODS:
        table, times = ("materials", ready) if horizon in ready else ("activities", finishes)
        findings.fault(
            f"/{table}/{times.index(horizon)}",
            f"The times along the chain that ends here add up to {horizon:,} periods, and the "
            f"limit is {limits.MAX_PERIODS:,}. {COARSER}",
        )
    node_periods = sum(ready) + sum(finishes) * len(instance.project_types)
    if node_periods > limits.MAX_NODE_PERIODS:
        findings.fault(
            "",
            f"Nodes times periods come to {node_periods:,}, and the limit is "
            f"{limits.MAX_NODE_PERIODS:,}. {COARSER}",
        )
    findings.refuse_if_faulty()
    return Extent(horizon, node_periods, demand, reach)


def _pool_demand(
    instance: Instance, references: References, bill: Bill, findings: Findings
) -> tuple[list[float], list[float]]:
    materials = instance.materials
    demand, reach = [0.0] * len(materials), [0.0] * len(materials)
    rates = {kind.id: kind.rate for kind in instance.project_types}
    all_rates = sum(rates.values())
    scale = sum(max(1, kind.rate, (kind.variance or 0) ** 0.5) for kind in instance.project_types)
    for activity, needed in zip(instance.activities, references.needs, strict=True):
        for need, k in zip(activity.materials, needed, strict=True):
            rate = all_rates
            if activity.project_types or need.project_types:
                users = set(need.project_types or rates) & set(activity.project_types or rates)
                rate = math.fsum(rates[user] for user in users)
            demand[k] += need.quantity * rate
            reach[k] += need.quantity * scale
    for i, material in enumerate(materials):
        if outside := material.external_demand:
            demand[i] += outside.mean
            reach[i] += max(1, outside.mean, outside.std)
    for i, k, line in bill:
        quantity = line.quantity
        demand[k] += quantity * demand[i]
        reach[k] += quantity * reach[i]
    for i in references.material_order:
        if reach[i] > limits.MAX_POOLED_DEMAND:
            findings.fault(
                f"/materials/{i}",
                f"The quantities on the way to {show(materials[i].id)} multiply to a demand above "
                f"{limits.MAX_POOLED_DEMAND:g}. Check them, or count it in a larger unit.",
            )
            findings.refuse_if_faulty()
    return demand, reach


def _latest_deliveries(
    instance: Instance, bill: Bill, demand: list[float], findings: Findings
) -> list[int]:
    own, ready = [], []
    for i, material in enumerate(instance.materials):
        time = 0
        for j, terms in enumerate(terms_of(material)):
            lead = terms.lead_time
            if material.review_period:
                lead += material.review_period - 1
            elif (terms.order_cost or terms.min_order_quantity) and demand[i]:
                is_own = material.sources and material.sources[j].min_order_quantity is not None
                at = f"/materials/{i}/sources/{j}" if is_own else f"/materials/{i}"
                lead += _longest_review(terms, at, demand[i], instance, findings) - 1
            if not material.stockable:
                lead += math.ceil(safety_factor_of(material, instance) * terms.lead_time_std)
            if lead > time:
                time = lead
        own.append(time)
        time += material.inbound_service_time
        least = material.min_service_time
        ready.append(time if time > least else least)
    for i, k, line in reversed(bill):
        time = ready[k] + line.transit_time + own[i]
        if time > ready[i]:
            ready[i] = time
    return ready


def _longest_review(
    terms: Terms, at: str, demand: float, instance: Instance, findings: Findings
) -> int:
    periods = terms.min_order_quantity / demand
    if periods > limits.MAX_PERIODS:
        findings.fault(
            f"{at}/min_order_quantity",
            f"At {demand:g} units a period, the minimum order lasts more than "
            f"{limits.MAX_PERIODS:,} periods. Check its unit, or give a `review_period`.",
        )
        return 1
    year = PERIODS_PER_YEAR[instance.time_unit]
    return max(math.ceil(periods), year if terms.order_cost else 1)


def _latest_finishes(instance: Instance, references: References, ready: list[int]) -> list[int]:
    """An upper bound for all types at once, so an overlap that a skip could undo is not counted."""
    starts, finishes = [0] * len(instance.activities), [0] * len(instance.activities)
    for i in reversed(references.activity_order):
        activity = instance.activities[i]
        start = max([activity.earliest_start, *map(ready.__getitem__, references.needs[i])])
        for link, k in zip(activity.predecessors, references.predecessors[i], strict=True):
            since = finishes[k] if link.type[0] == "F" else starts[k]
            start = max(start, since, since + link.lag)
        starts[i], finishes[i] = start, start + normal_duration(activity)
    return finishes
