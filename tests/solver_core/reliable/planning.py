"""Small instances for the method `reliable`, and their checked plans."""

import solver_core
from api_schemas.validation.plans import read_simulation_request
from api_schemas.validation.reading import read_instance
from tests.solver_core.reliable.limits_check import check_reliable_plan


def shed(kind=None, door=None, fit=None, **more):
    """A door that takes 20 days, for a shed that is due in 10."""
    project_type = {"id": "shed", "rate": 0.1, "due": 10, "on_time_target": 0.9}
    need = {"materials": [{"material": "door"}]}
    return {
        "project_types": [project_type | (kind or {})],
        "materials": [{"id": "door", "holding_cost": 1} | (door or {"lead_time": 20})],
        "activities": [{"id": "fit", "duration": 10} | need | (fit or {})],
    } | more


def planned(document, *, options=None, **arguments):
    checked = read_instance(document | {"options": {"method": "reliable"} | (options or {})})
    plan = solver_core.solve(checked, **arguments)
    if plan.cost is not None:
        check_reliable_plan(checked.instance, plan)
    return plan


def simulated(document, plan, **options):
    instance = document | {"options": {"method": "reliable"} | options}
    return solver_core.simulate(read_simulation_request({"instance": instance, "plan": plan}))


def codes(plan):
    return [warning.code for warning in plan.warnings]
