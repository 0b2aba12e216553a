from api_schemas.validation.reading import read_instance
from solver_core import solve
from tests.solver_core.judge.plan_check import check_plan


def solved(document, *, should_stop=None, on_progress=None, threads=1, **options):
    """The plan for a document under these options, checked figure by figure."""
    defaults = {"gap": 1e-7, "time_limit": 600, "simulate": False}
    checked = read_instance(document | {"options": defaults | options})
    plan = solve(checked, should_stop=should_stop, on_progress=on_progress, threads=threads)
    check_plan(checked.instance, plan)
    return plan
