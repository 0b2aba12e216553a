"""The formulas of docs/model.md, written out plainly. The judge shares no code with the solver."""

import math
from collections import Counter
from dataclasses import dataclass, replace
from graphlib import TopologicalSorter
from statistics import NormalDist
from typing import NamedTuple

YEAR = {"day": 365, "workday": 260, "week": 52, "month": 12}


def does(kind, activity):
    return activity.project_types is None or kind.id in activity.project_types


def needs_of(kind, activity):
    if not does(kind, activity):
        return []
    return [need for need in activity.materials if kind.id in (need.project_types or [kind.id])]


def rate_of(instance, activity):
    return sum(kind.rate for kind in instance.project_types if does(kind, activity))


class Pace(NamedTuple):
    """One way to do an activity."""

    duration: int
    mode: int | None
    cost: float
    uses: dict[str, int]  # thousandths of each resource


def paces_of(activity):
    def uses(resources):
        held = activity.resources if resources is None else resources
        return {use.resource: round(use.amount * 1000) for use in held}

    if activity.modes:
        return [
            Pace(m.duration, i, m.cost, uses(m.resources)) for i, m in enumerate(activity.modes)
        ]
    normal = activity.duration
    shortest = normal if activity.min_duration is None else activity.min_duration
    return [
        Pace(length, None, activity.cost + activity.crash_cost * (normal - length), uses(None))
        for length in range(shortest, normal + 1)
    ]


def delay_of(kind, finish):
    return 0 if kind.due is None else max(0, finish - kind.due)


def penalty_of(kind, finish):
    """Per project: each late period at the rate of the last tier that began before it."""
    total = 0
    for late in range(1, delay_of(kind, finish) + 1):
        begun = [(tier.after, tier.penalty) for tier in kind.delay_tiers if tier.after < late]
        total += max(begun)[1] if begun else kind.delay_penalty
    return total


def finish_cost(kind, finish):
    if kind.deadline is not None and finish > kind.deadline:
        return math.inf
    return kind.rate * (penalty_of(kind, finish) + kind.indirect_cost * finish)


@dataclass
class Item:
    """A material with its pooled demand."""

    material: object
    mean: float
    std: float
    order_rate: float
    holding: float
    z: float
    year: int
    extra_cost: float = 0

    def by_source(self):
        """Itself as bought from each source, by that source's id; None stands for its own terms."""
        if not self.material.sources:
            return {None: self}
        fields = {"lead_time", "lead_time_std", "order_cost", "min_order_quantity"}
        return {
            source.id: replace(
                self,
                material=self.material.model_copy(
                    update=source.model_dump(include=fields, exclude_none=True)
                ),
                extra_cost=source.extra_cost,
            )
            for source in self.material.sources
        }

    def usual(self):
        return min(self.by_source().values(), key=lambda item: item.extra_cost)

    def reviews(self):
        material = self.material
        if material.review_period is not None:
            return [material.review_period]
        if self.mean == 0:
            return [1]
        least = 1
        while least * self.mean < material.min_order_quantity * (1 - 1e-12):
            least += 1
        return list(range(least, max(least, self.year if material.order_cost else 1) + 1))

    def replenishment(self, service_times):
        material = self.material
        arrivals = [service_times[line.material] + line.transit_time for line in material.inputs]
        return max([material.inbound_service_time, *arrivals]) + material.lead_time

    def margin(self):
        """How much earlier than needed a made-to-order item is ordered."""
        return 0 if self.material.stockable else math.ceil(self.z * self.material.lead_time_std)

    def longest_useful(self, replenishment, review):
        return max(self.material.min_service_time, replenishment + review - 1 + self.margin())

    def allows(self, service_time, exposure):
        most = self.material.max_service_time
        return (
            self.material.min_service_time <= service_time
            and (most is None or service_time <= most)
            and (self.material.stockable or exposure <= -self.margin())
        )

    def safety_stock(self, exposure):
        spread = self.mean * self.material.lead_time_std
        return self.z * math.sqrt(max(exposure, 0) * self.std**2 + spread**2)

    def costs(self, exposure, review):
        return {
            "safety_stock": self.holding * self.safety_stock(exposure),
            "cycle_stock": self.holding * self.mean * (review - 1) / 2,
            "ordering": self.material.order_cost * -math.expm1(-self.order_rate * review) / review,
            "purchasing": self.mean * self.extra_cost,
        }


def items_of(instance):
    """Every material's `Item`, each after its inputs."""
    materials = {material.id: material for material in instance.materials}
    bill = {name: [line.material for line in m.inputs] for name, m in materials.items()}
    order = list(TopologicalSorter(bill).static_order())
    sources = []  # mean, variance, and how often it causes an order
    usage = {name: Counter() for name in order}
    for kind in instance.project_types:
        for activity in instance.activities:
            for need in needs_of(kind, activity):
                usage[need.material][len(sources)] += need.quantity
        sources.append(
            (kind.rate, kind.rate if kind.variance is None else kind.variance, kind.rate)
        )
    for name, material in materials.items():
        if material.external_demand:
            usage[name][len(sources)] = 1
            sources.append(
                (material.external_demand.mean, material.external_demand.std**2, math.inf)
            )
    for name in reversed(order):
        for line in materials[name].inputs:
            for source, units in usage[name].items():
                usage[line.material][source] += units * line.quantity
    return {name: _item(instance, materials[name], usage[name], sources) for name in order}


def _item(instance, material, usage, sources):
    used = [(units, *sources[source]) for source, units in usage.items() if units > 0]
    pooled_std = math.sqrt(sum(units**2 * variance for units, _, variance, _ in used))
    year = YEAR[instance.time_unit]
    holding = material.holding_cost
    if holding is None:
        holding = material.unit_cost * instance.annual_holding_rate / year
    has_own = material.safety_factor is not None or material.service_level is not None
    setter = material if has_own else instance
    z = setter.safety_factor
    if z is None:
        z = NormalDist().inv_cdf(setter.service_level or 0.95)
    return Item(
        material,
        mean=sum(units * mean for units, mean, _, _ in used),
        std=pooled_std if material.demand_std is None else material.demand_std,
        order_rate=sum(rate for *_, rate in used),
        holding=holding,
        z=z,
        year=year,
    )
