"""Brings a sound instance to the one form that the solver reads."""

from api_schemas.instance import Instance, ResourceUse
from api_schemas.limits import RESOURCE_DECIMALS
from api_schemas.validation.findings import Findings
from api_schemas.validation.scalars import round_safely

STEPS = 10**RESOURCE_DECIMALS


def settle(instance: Instance, findings: Findings) -> None:
    _settle_penalties(instance, findings)
    if instance.resources:
        _settle_capacities(instance, findings)
        _settle_amounts(instance, findings)


def _settle_penalties(instance: Instance, findings: Findings) -> None:
    undated = []
    for i, kind in enumerate(instance.project_types):
        kind.delay_tiers.sort(key=lambda tier: tier.after)
        if kind.due is None and (kind.delay_penalty or kind.delay_tiers):
            kind.due = 0
            undated.append(f"/project_types/{i}/due")
    findings.warn(
        "penalty_without_due",
        "There is a delay penalty but no `due`, so the penalty runs from period 0. Give `due`.",
        undated,
    )


def _settle_capacities(instance: Instance, findings: Findings) -> None:
    rounded = []
    for i, resource in enumerate(instance.resources):
        steps, moved = round_safely(resource.capacity * STEPS, down=True)
        resource.capacity = steps / STEPS
        if moved:
            rounded.append(f"/resources/{i}/capacity")
    findings.warn("rounded_amount", "`capacity` was rounded down to three decimals.", rounded)


def _settle_amounts(instance: Instance, findings: Findings) -> None:
    rounded = []

    def round_up(uses: list[ResourceUse], at: str) -> None:
        for j, use in enumerate(uses):
            if use.amount % 1:
                steps, moved = round_safely(use.amount * STEPS, down=False)
                use.amount = steps / STEPS
                if moved:
                    rounded.append(f"{at}/resources/{j}/amount")

    for i, activity in enumerate(instance.activities):
        round_up(activity.resources, f"/activities/{i}")
        for m, mode in enumerate(activity.modes):
            round_up(mode.resources or [], f"/activities/{i}/modes/{m}")
    findings.warn("rounded_amount", "`amount` was rounded up to three decimals.", rounded)
