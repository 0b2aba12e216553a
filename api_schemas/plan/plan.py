"""The answer: what to do, what it costs, and how sure that is."""

from datetime import date
from typing import Any, Literal

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.instance import Method, TimeUnit
from api_schemas.plan.costs import Cost
from api_schemas.plan.simulation import Current, Simulation

PlanStatus = Literal["optimal", "feasible", "infeasible", "unknown"]
Holdup = Literal["activity", "material", "resource", "earliest_start"]


def _if_confirmed(description: str) -> Any:
    """A date that is in a plan only when it is asked for with `confirmed`."""
    return Field(None, exclude_if=lambda day: day is None, description=description)


class Change(BaseModel):
    """One decision that differs from the sequential plan."""

    kind: Literal["material", "activity", "project_type"] = Field(description="What `id` names.")
    id: str = Field(description="Id of the material, activity or project type.")
    field: Literal[
        "service_time",
        "safety_stock",
        "review_period",
        "duration",
        "mode",
        "finish",
        "source",
    ] = Field(
        description="The figure that differs, named as in the plan. A mode or a source is given "
        "by its position in the instance's list, from 0."
    )
    sequential: float = Field(description="Its value in the sequential plan.")
    planned: float = Field(description="Its value in this plan.")
    cost_effect: float | None = Field(
        None,
        description="What it adds to the cost per period. One of the changes to a material or an "
        "activity carries the effect of all of them, so the effects sum to minus the `saving`. "
        "For `reliable` it is simulated, and a part whose cost moves only through the others' "
        "changes is listed with equal values.",
    )


class Baseline(BaseModel):
    """The sequential plan: the schedule first, then the materials to fit it."""

    status: PlanStatus = Field(description="`feasible` if time ran out before it was proved.")
    cost: Cost = Field(description="Its cost per period.")
    saving: float = Field(description="Its total less this plan's total, per period.")
    saving_percent: float = Field(description="The saving as a percentage of its total.")
    changes: list[Change] = Field(description="What to change to get from it to this plan.")
    simulation: Simulation | None = Field(None, description="On the same draws as this plan's.")
    simulated_saving: float | None = Field(
        None, description="Its simulated total less this plan's, per period."
    )
    simulated_saving_error: float | None = Field(None, description="The standard error of that.")
    simulated_saving_percent: float | None = Field(
        None, description="The simulated saving as a percentage of its simulated total."
    )
    base_stocks: list[float] = Field(
        default_factory=list, description="Its base stock of each material, in the given order."
    )


class MaterialPlan(BaseModel):
    """How to stock one material."""

    id: str = Field(description="The material's id.")
    name: str | None = Field(None, description="The material's name.")
    source: str | None = Field(None, description="Id of the chosen source; null if it lists none.")
    service_time: int = Field(description="Periods from an order to its delivery, as promised.")
    replenishment_time: int = Field(description="Periods to get the inputs and make it.")
    net_lead_time: int = Field(description="Periods of demand that stock must cover.")
    review_period: int = Field(description="Periods between orders.")
    demand_mean: float = Field(description="Units per period, from all sources.")
    demand_std: float = Field(description="Standard deviation of that demand, in units.")
    safety_stock: float = Field(description="Units held against variation.")
    base_stock: float = Field(description="The order-up-to level, in units.")
    cost: float = Field(description="Stock, ordering and purchasing, per period.")
    critical: bool = Field(
        description="With no stock anywhere and no crashing, a path through it misses a due "
        "date, a deadline or a promised service time."
    )
    metadata: dict[str, Any] | None = Field(None, description="The material's, unchanged.")


class ActivityPlan(BaseModel):
    """How fast to do one activity, in every project type."""

    id: str = Field(description="The activity's id.")
    name: str | None = Field(None, description="The activity's name.")
    duration: int = Field(description="Chosen length, in periods.")
    mode: int | None = Field(description="Index into its `modes`; null if it has none.")
    crashed_by: int = Field(description="Periods saved on its normal length or longest mode.")
    cost: float = Field(description="Its cost per period, over all types that do it.")
    metadata: dict[str, Any] | None = Field(None, description="The activity's, unchanged.")


class ScheduledActivity(BaseModel):
    """One activity in one type's schedule, in periods from the project's confirmation."""

    id: str = Field(description="The activity's id.")
    start: int = Field(
        description="The earliest start that the plan allows; `reliable` may plan a later one."
    )
    finish: int = Field(description="Start plus duration; the start itself if skipped.")
    latest_start: int = Field(
        description="The latest start that keeps the project's finish and every deadline."
    )
    slack: int = Field(description="Latest start less start.")
    skipped: bool = Field(description="This type does not do it, and keeps it as a milestone.")
    waits_for: str | None = Field(
        description="Id of the predecessor, material or resource that holds it back, if one does."
    )
    waits_for_kind: Holdup | None = Field(
        description="What `waits_for` names, or `earliest_start` if that alone holds it back."
    )
    start_date: date | None = _if_confirmed("With `confirmed`: the first day of its work.")
    finish_date: date | None = _if_confirmed("With `confirmed`: the last day of its work.")


class Order(BaseModel):
    """What one project orders for one activity, in periods from its confirmation."""

    material: str = Field(description="The material's id.")
    activity: str = Field(description="Id of the activity that needs it.")
    quantity: float = Field(description="Units.")
    order_at: int = Field(description="The planned start less the material's service time.")
    needed_at: int = Field(description="The activity's planned start.")
    order_date: date | None = _if_confirmed("With `confirmed`: the day to order it.")
    needed_date: date | None = _if_confirmed("With `confirmed`: the day it must be there.")


class Schedule(BaseModel):
    """When one project type does what."""

    project_type: str = Field(description="The project type's id.")
    name: str | None = Field(None, description="The project type's name.")
    finish: int = Field(description="Its latest activity finish, in periods.")
    delay: int = Field(description="Periods past its due date; 0 if on time or it has none.")
    critical_path: list[str] = Field(
        description="Ids of a chain of activities without slack that ends at the finish, in order."
    )
    activities: list[ScheduledActivity] = Field(description="All, in the instance's order.")
    orders: list[Order] = Field(
        default_factory=list, description="What to order for each project, earliest first."
    )
    confirmed: date | None = _if_confirmed("The day of confirmation, if dates were asked for.")
    finish_date: date | None = _if_confirmed("With `confirmed`: the project's last day of work.")
    due_date: date | None = _if_confirmed("With `confirmed`: the last day that is on time.")
    finish_p50_date: date | None = _if_confirmed("With `confirmed`: the simulation's `finish_p50`.")
    finish_p80_date: date | None = _if_confirmed("With `confirmed`: the simulation's `finish_p80`.")
    finish_p95_date: date | None = _if_confirmed("With `confirmed`: the simulation's `finish_p95`.")
    metadata: dict[str, Any] | None = Field(None, description="The project type's, unchanged.")


class ResourcePlan(BaseModel):
    """How much of one resource the plan uses."""

    id: str = Field(description="The resource's id.")
    name: str | None = Field(None, description="The resource's name.")
    capacity: float = Field(description="What each single project has at hand.")
    peak_use: float = Field(description="The most that one project uses in one period.")
    average_use: float = Field(
        description="Mean amount in use over all running projects: rate × amount × duration, "
        "summed."
    )


class Conflict(BaseModel):
    """Limits that cannot all hold."""

    detail: str = Field(description="Which limits clash, and by how much.")
    pointers: list[str] = Field(description="JSON Pointers to those limits in the instance.")


class Plan(BaseModel):
    """Where to hold stock, what to speed up and when to finish."""

    name: str | None = Field(None, description="The instance's name.")
    currency: str | None = Field(None, description="The instance's currency.")
    time_unit: TimeUnit = Field(description="The length of a period.")
    status: PlanStatus = Field(
        description="`optimal`: proved within `options.gap`. `feasible`: a plan without that "
        "proof. `infeasible`: proved to have none. `unknown`: none found in time."
    )
    method: Method = Field(description="The method that was asked for.")
    engine: str = Field(
        description="The algorithm chosen from the instance's structure; `checkpoint` for a plan "
        "kept from a solve that could not end."
    )
    solve_seconds: float = Field(description="Wall-clock time of the solve, baseline included.")
    lower_bound: float | None = Field(
        None,
        description="No plan of this method costs less per period. Null if infeasible, and "
        "for `reliable`.",
    )
    gap: float | None = Field(None, description="(total − lower_bound) / total; 0 if total is 0.")
    warnings: list[Notice] = Field(default_factory=list, description="What deserves a look.")
    cost: Cost | None = Field(None, description="Null when there is no plan.")
    baseline: Baseline | None = Field(
        None, description="Null if `options.baseline` is off or there is no sequential plan."
    )
    simulation: Simulation | None = Field(
        None, description="What the plan does against random demand. Null if it was not simulated."
    )
    current: Current | None = Field(
        None, description="Null unless it was simulated and a material has a `current_base_stock`."
    )
    materials: list[MaterialPlan] = Field(default_factory=list, description="In the given order.")
    activities: list[ActivityPlan] = Field(default_factory=list, description="In the given order.")
    schedules: list[Schedule] = Field(default_factory=list, description="One per project type.")
    resources: list[ResourcePlan] = Field(default_factory=list, description="In the given order.")
    conflicts: list[Conflict] = Field(default_factory=list, description="Why it is infeasible.")
    metadata: dict[str, Any] | None = Field(None, description="The instance's, unchanged.")


class SolveProgress(BaseModel):
    """How far a running solve has come."""

    best_total: float | None = Field(None, description="Cost per period of the best plan so far.")
    lower_bound: float | None = Field(None, description="The best proved bound so far.")
    gap: float | None = Field(None, description="Their relative difference.")
    simulated_share: float | None = Field(
        None, description="Once a plan is being simulated: how much of that is done, from 0 to 1."
    )
