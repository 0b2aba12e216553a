"""What a plan does against random demand, lead times and durations. Errors are standard errors."""

from pydantic import BaseModel, Field

from api_schemas.faults import Notice
from api_schemas.plan.costs import SimulatedCost


class FinishCount(BaseModel):
    """One bar of the distribution of finishes."""

    finish: int = Field(description="Periods from confirmation.")
    count: int = Field(description="Simulated projects that finished then.")


class SimulatedType(BaseModel):
    """How one type's projects finished. The figures are null if none of them was drawn."""

    id: str = Field(description="The project type's id.")
    projects: int = Field(description="How many of its projects were simulated.")
    due: int | None = Field(
        None, description="What on time means: its `due`, or else its `deadline`. Null if neither."
    )
    on_time: float | None = Field(None, description="The share finished by then; 1 if no `due`.")
    on_time_error: float | None = Field(None, description="The standard error of that share.")
    mean_finish: float | None = Field(None, description="Mean periods to the finish.")
    mean_delay: float | None = Field(None, description="Mean periods late, over all its projects.")
    finish_p50: int | None = Field(None, description="The finish that half of them keep.")
    finish_p80: int | None = Field(None, description="The finish that 80% of them keep.")
    finish_p95: int | None = Field(None, description="The finish that 95% of them keep.")
    finish_counts: list[FinishCount] = Field(description="Each finish that occurred, in order.")


class SimulatedMaterial(BaseModel):
    """How one material served its orders."""

    id: str = Field(description="The material's id.")
    fill_rate: float = Field(
        description="The share of orders handed over at its service time; 1 if it had none."
    )
    mean_stock: float = Field(description="Mean units that have arrived and are not yet used.")
    delay_share: float = Field(
        description="The share of late projects whose critical chain begins at this material."
    )


class SimulatedActivity(BaseModel):
    """How often one activity decided the finish."""

    id: str = Field(description="The activity's id.")
    criticality: float = Field(
        description="The share of projects in which it is on a chain that sets the finish."
    )


class Simulation(BaseModel):
    """Long-run averages of a plan, run as an MRP system would run it, with no expediting."""

    projects: int = Field(description="Projects simulated; for materials alone, periods.")
    seed: int = Field(description="The seed of the draws.")
    cost: SimulatedCost = Field(description="Mean cost per period.")
    project_types: list[SimulatedType] = Field(description="In the given order.")
    materials: list[SimulatedMaterial] = Field(description="In the given order.")
    activities: list[SimulatedActivity] = Field(description="In the given order.")
    warnings: list[Notice] = Field(
        default_factory=list, description="What was left out or cut short, and missed targets."
    )


class Current(BaseModel):
    """Today's practice: each `current_base_stock`, the usual sources and normal durations."""

    simulation: Simulation = Field(description="On the same draws as the plan.")
    saving: float = Field(description="Its simulated total less the plan's, per period.")
    saving_error: float = Field(description="The standard error of that saving.")
    saving_percent: float = Field(description="The saving as a percentage of its total.")
