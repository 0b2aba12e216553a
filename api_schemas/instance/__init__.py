"""The planning problem and its parts, in their clean form."""

from api_schemas.instance.calendar import WEEKDAYS, Calendar, Weekday
from api_schemas.instance.fields import InstanceModel
from api_schemas.instance.instance import (
    DEFAULT_SERVICE_LEVEL,
    PERIODS_PER_YEAR,
    Instance,
    Method,
    Options,
    TimeUnit,
    holding_cost_of,
    holding_rate,
    is_simulated,
    safety_factor_of,
)
from api_schemas.instance.materials import ExternalDemand, Input, Material, Source, terms_of
from api_schemas.instance.projects import (
    Activity,
    DelayTier,
    Link,
    LinkType,
    Mode,
    Need,
    ProjectType,
    Resource,
    ResourceUse,
    normal_duration,
    promised_finish,
)
from api_schemas.instance.stock_multiples import stock_multiples

__all__ = [
    "DEFAULT_SERVICE_LEVEL",
    "PERIODS_PER_YEAR",
    "WEEKDAYS",
    "Activity",
    "Calendar",
    "DelayTier",
    "ExternalDemand",
    "Input",
    "Instance",
    "InstanceModel",
    "Link",
    "LinkType",
    "Material",
    "Method",
    "Mode",
    "Need",
    "Options",
    "ProjectType",
    "Resource",
    "ResourceUse",
    "Source",
    "TimeUnit",
    "Weekday",
    "holding_cost_of",
    "holding_rate",
    "is_simulated",
    "normal_duration",
    "promised_finish",
    "safety_factor_of",
    "stock_multiples",
    "terms_of",
]
