"""Puts estimates into an instance, in place of its own figures."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import TypeVar

from api_schemas.estimates import DurationEstimate, LeadTimeEstimate, RateEstimate
from api_schemas.instance import Activity, Instance, Material, ProjectType, Source
from api_schemas.instance.projects import normal_duration
from services.history.durations import three_points
from services.history.lead_times import LeadTimes
from services.history.pooling import rounded
from services.history.records import name_key
from services.importing.findings import ImportFindings
from services.importing.origins import enumerate_some, quote

Found = TypeVar("Found")

_CODE_AND_NAME = re.compile(r"\[(.+?)\] .*")


def apply_lead_times(instance: Instance, history: LeadTimes, findings: ImportFindings) -> None:
    """Set each bought material's. One without sources is bought where it was bought last."""
    items = _by_name((item, item) for item in history.last_supplier)
    suppliers = _by_name((supplier, supplier) for supplier in history.variation)
    estimates = {(each.item, each.supplier): each for each in history.of_items}
    unknown = []
    for material in instance.materials if estimates else ():
        item = _find(items, material)
        offers: Sequence[Material | Source] = material.sources or [material]
        for terms in () if material.inputs else offers:
            if isinstance(terms, Source):
                supplier = _find(suppliers, terms)
            else:
                supplier = history.last_supplier.get(item or "")
            is_clear = supplier is not None or len(material.sources) < 2
            if is_clear and (estimate := estimates.get((item, supplier))):
                _set_lead_time(material, terms, estimate)
            else:
                unknown.append(material.id + f" from {terms.id}" * (terms is not material))
                if not (terms.lead_time_std or material.lead_time_std):
                    whole = (terms.lead_time or 0) + material.inbound_service_time
                    terms.lead_time_std = rounded(whole * history.variation[supplier])
    what = "keep their lead times. Those without a deviation get their supplier's or the file's"
    _warn_of(unknown, f"materials {what}, in proportion", findings)


def apply_rates(
    instance: Instance, rates: Sequence[RateEstimate], findings: ImportFindings
) -> None:
    """Set each type's. Confirmations without a type are those of an instance's only type."""
    by_name = _by_name((each.project_type, each) for each in rates)
    untyped = next((each for each in rates if each.project_type is None), None)
    unknown = []
    for project_type in instance.project_types if rates else ():
        sole = untyped if len(instance.project_types) == 1 else None
        if estimate := _find(by_name, project_type) or sole:
            project_type.rate, project_type.variance = estimate.rate, estimate.variance
        else:
            unknown.append(project_type.id)
    _warn_of(unknown, "project types keep their rates", findings)


def apply_durations(
    instance: Instance, durations: Sequence[DurationEstimate], findings: ImportFindings
) -> None:
    """Set each activity's least and most, around the length that it has in the instance."""
    by_name = _by_name((each.activity, each) for each in durations)
    unknown = []
    for activity in instance.activities if durations else ():
        if not (length := normal_duration(activity)):
            continue
        if not (estimate := _find(by_name, activity)):
            unknown.append(activity.id)
            if (activity.optimistic_duration, activity.pessimistic_duration) != (None, None):
                continue
            estimate = durations[0]
        ends = three_points(length, estimate.ratio, estimate.ratio_std)
        activity.optimistic_duration, activity.pessimistic_duration = ends
    what = "get the spread of all activities, unless they have three points already"
    _warn_of(unknown, f"activities {what}", findings)


def _set_lead_time(
    material: Material, terms: Material | Source, estimate: LeadTimeEstimate
) -> None:
    """The records run from order to receipt, and so include what the supplier quotes first."""
    terms.lead_time = max(0, math.ceil(estimate.lead_time) - material.inbound_service_time)
    terms.lead_time_std = estimate.lead_time_std


def _by_name(named: Iterable[tuple[str | None, Found]]) -> dict[str, Found]:
    """Under each name's key, and under the code of one written `[CODE] Name`."""

    def keys(name: str) -> Iterator[str]:
        yield name_key(name)
        if coded := _CODE_AND_NAME.fullmatch(name):
            yield name_key(coded[1])

    return {key: found for name, found in reversed(list(named)) if name for key in keys(name)}


def _find(
    by_name: dict[str, Found], part: Material | Source | ProjectType | Activity
) -> Found | None:
    names = (name_key(name) for name in (part.id, part.name) if name)
    return next((by_name[name] for name in names if name in by_name), None)


def _warn_of(ids: list[str], what: str, findings: ImportFindings) -> None:
    if ids:
        detail = f"Without history under their id or name, these {what}: "
        findings.warn("no_history", f"{detail}{enumerate_some([*map(quote, ids)])}.")
