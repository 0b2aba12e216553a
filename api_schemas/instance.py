"""The planning problem, in its clean form."""

from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

TimeUnit = Literal["day", "workday", "week", "month"]
Method = Literal["joint", "sequential", "common_schedule"]
LinkType = Literal["FS", "SS", "FF", "SF"]

PERIODS_PER_YEAR: dict[TimeUnit, int] = {"day": 365, "workday": 260, "week": 52, "month": 12}
DEFAULT_SERVICE_LEVEL = 0.95


class Part(BaseModel):
    model_config = ConfigDict(extra="forbid")


class DelayTier(Part):
    after: int
    penalty: float


class ProjectType(Part):
    id: str
    name: str | None = None
    rate: float
    variance: float | None = None
    due: int | None = None
    delay_penalty: float = 0
    delay_tiers: list[DelayTier] = Field(default_factory=list)
    deadline: int | None = None
    indirect_cost: float = 0
    metadata: dict[str, Any] | None = None


class Input(Part):
    material: str
    quantity: float = 1
    transit_time: int = 0


class ExternalDemand(Part):
    mean: float
    std: float


class Material(Part):
    id: str
    name: str | None = None
    lead_time: int
    holding_cost: float | None = None
    unit_cost: float | None = None
    inputs: list[Input] = Field(default_factory=list)
    inbound_service_time: int = 0
    min_service_time: int = 0
    max_service_time: int | None = None
    lead_time_std: float = 0
    stockable: bool = True
    external_demand: ExternalDemand | None = None
    demand_std: float | None = None
    service_level: float | None = None
    safety_factor: float | None = None
    order_cost: float = 0
    min_order_quantity: float = 0
    review_period: int | None = None
    metadata: dict[str, Any] | None = None


class ResourceUse(Part):
    resource: str
    amount: float = 1


class Mode(Part):
    duration: int
    cost: float = 0
    resources: list[ResourceUse] | None = None


class Link(Part):
    activity: str
    type: LinkType = "FS"
    lag: int = 0


class Need(Part):
    material: str
    quantity: float = 1
    project_types: list[str] | None = None


class Activity(Part):
    id: str
    name: str | None = None
    duration: int | None = None
    cost: float = 0
    min_duration: int | None = None
    crash_cost: float = 0
    modes: list[Mode] = Field(default_factory=list)
    predecessors: list[Link] = Field(default_factory=list)
    earliest_start: int = 0
    materials: list[Need] = Field(default_factory=list)
    resources: list[ResourceUse] = Field(default_factory=list)
    project_types: list[str] | None = None
    metadata: dict[str, Any] | None = None


class Resource(Part):
    id: str
    name: str | None = None
    capacity: float


class Options(Part):
    method: Method = "joint"
    time_limit: float = 60
    gap: float = 1e-4
    baseline: bool = True


class Instance(Part):
    name: str | None = None
    currency: str | None = None
    time_unit: TimeUnit = "day"
    service_level: float | None = None
    safety_factor: float | None = None
    annual_holding_rate: float | None = None
    project_types: list[ProjectType] = Field(default_factory=list)
    materials: list[Material] = Field(default_factory=list)
    activities: list[Activity] = Field(default_factory=list)
    resources: list[Resource] = Field(default_factory=list)
    options: Options = Field(default_factory=Options)
    metadata: dict[str, Any] | None = None
